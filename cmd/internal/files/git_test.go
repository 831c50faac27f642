package files

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func git(t *testing.T, args ...string) string {
	out, err := exec.Command("git", args...).Output()
	require.NoError(t, err, args)
	return string(out)
}

// inRepository moves to a new repository with sources, which end in .s, and with patterns of every kind.
func inRepository(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("git is not installed")
	}
	t.Chdir(t.TempDir())
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	for _, name := range []string{"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"} { // a hook may run the tests
		t.Setenv(name, "")
		require.NoError(t, os.Unsetenv(name))
	}
	git(t, "init", "-q")
	texts := map[string]string{
		".gitignore":        "build/\n*.gen.s\n!keep.gen.s\n/top.s\n",
		"sub/.gitignore":    "local.s\n!mine.gen.s\n",
		".git/info/exclude": "private.s\n",
	}
	for name := range strings.FieldsSeq(`a.s top.s x.gen.s keep.gen.s tracked.gen.s private.s local.s build/b.s build/deep/c.s build/keep.gen.s
		sub/top.s sub/local.s sub/mine.gen.s sub/é.gen.s sub/private.s sub/build/d.s sub/new/e.s sub/new/e.gen.s only/f.gen.s`) {
		texts[name] = ""
	}
	for name, text := range texts {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o777))
		require.NoError(t, os.WriteFile(name, []byte(text), 0o666))
	}
	git(t, "add", "-f", "tracked.gen.s")
}

func unignored(t *testing.T, paths ...string) (all []string) {
	for found := range Find(paths, Filter{
		Wanted:   func(path string) bool { return filepath.Ext(path) == ".s" },
		Excluded: func(string) (bool, error) { return false, nil },
		AsksGit:  true,
	}) {
		require.NoError(t, found.Err)
		all = append(all, filepath.ToSlash(found.Path))
	}
	return all
}

func TestFindAgreesWithGit(t *testing.T) {
	inRepository(t)
	assert.Equal(t, []string{"a.s", "keep.gen.s", "local.s", "sub/mine.gen.s", "sub/new/e.s", "sub/top.s", "tracked.gen.s"}, unignored(t, "."))
	for _, dir := range []string{".", "sub", "sub/new", "only"} {
		added := git(t, "ls-files", "--cached", "--others", "--exclude-standard", dir+"/*.s")
		assert.ElementsMatch(t, strings.Fields(added), unignored(t, dir), dir)
	}
}

func TestNamedPathsAreNotIgnored(t *testing.T) {
	inRepository(t)
	assert.Equal(t, []string{"top.s", "build/deep/c.s"}, unignored(t, "top.s", "build/deep"))
	assert.Subset(t, unignored(t, ".", "build"), []string{"build/b.s", "build/deep/c.s"})
}

func TestNestedRepositoryHasItsOwnPatterns(t *testing.T) {
	inRepository(t)
	git(t, "init", "-q", "sub")
	t.Setenv("GIT_DIR", ".git") // as in a hook
	found := unignored(t, ".")
	assert.Contains(t, found, "sub/build/d.s")
	assert.NotContains(t, found, "sub/local.s")
	assert.NotContains(t, unignored(t, "sub/new", "only"), "only/f.gen.s")
}

func TestFindWithoutGit(t *testing.T) {
	inRepository(t)
	t.Setenv("PATH", "")
	assert.Contains(t, unignored(t, "."), "build/b.s")
}

func TestFindRunsNoMonitor(t *testing.T) {
	inRepository(t)
	git(t, "config", "core.fsmonitor", "echo >ran")
	assert.NotContains(t, unignored(t, "."), "top.s")
	assert.NoFileExists(t, "ran")
	git(t, "ls-files", "--others")
	assert.FileExists(t, "ran", "git on its own runs it")
}
