package editors_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
)

const hooksFile = ".pre-commit-hooks.yaml"

func TestHooksTakeEveryLanguage(t *testing.T) {
	data, err := os.ReadFile(filepath.Join(conformance.Root(t), hooksFile))
	require.NoError(t, err)
	var hooks []struct{ Files string }
	require.NoError(t, yaml.Unmarshal(data, &hooks))
	require.Len(t, hooks, 2)
	for _, hook := range hooks {
		for _, language := range dialect.All() {
			assert.Regexp(t, hook.Files, "a.html"+language.Extension())
		}
		assert.NotRegexp(t, hook.Files, "a.json")
	}
	for _, name := range []string{"a.sample.json", "a.schema.yml", ".sscript.toml", "letter.docx", "de.po"} {
		assert.NotRegexp(t, hooks[0].Files, name)
		assert.Regexp(t, hooks[1].Files, name)
	}
}

func TestPreCommit(t *testing.T) { withEach(t, "pre-commit", "TEST_PRE_COMMIT", commitThroughHooks) }

// commitThroughHooks lets pre-commit build the hooks from a copy of the working tree, and commits through them.
func commitThroughHooks(t *testing.T, program string) {
	skipWithout(t, "git")
	root, hooks, user := repository(t), t.TempDir(), t.TempDir()
	t.Setenv("GOMODCACHE", strings.TrimSpace(must(t, root, "go", "env", "GOMODCACHE"))) // else it downloads every module again
	t.Setenv("PRE_COMMIT_HOME", t.TempDir())
	t.Setenv("GIT_CONFIG_GLOBAL", filepath.Join(t.TempDir(), "config"))
	for _, name := range []string{"GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"} { // set if the tests run in a hook themselves
		t.Setenv(name, "")
		require.NoError(t, os.Unsetenv(name))
	}
	must(t, user, "git", "config", "--global", "user.name", "test")
	must(t, user, "git", "config", "--global", "user.email", "test@example.com")

	must(t, hooks, "git", "init")
	must(t, root, "git", "--git-dir", filepath.Join(hooks, ".git"), "--work-tree", root, "add", ".")
	must(t, hooks, "git", "commit", "-m", "hooks")
	rev := strings.TrimSpace(must(t, hooks, "git", "rev-parse", "HEAD"))

	write := func(name, text string) {
		require.NoError(t, os.WriteFile(filepath.Join(user, name), []byte(text), 0o666))
	}
	commit := func() (string, int) {
		must(t, user, "git", "add", ".")
		return run(t, user, "git", "commit", "-m", "letter")
	}
	must(t, user, "git", "init")
	write(".pre-commit-config.yaml", fmt.Sprintf("repos:\n- repo: %q\n  rev: %q\n  hooks:\n  - id: sscript-fmt\n  - id: sscript-vet\n    args: [--strict]\n", hooks, rev))
	must(t, user, program, "install")
	write("notes.txt", "{ not a template")
	write("my letter.sample.json", `{"total": 3}`)
	write("my letter.sscript", "{totl+1}\n")

	out, code := commit()
	assert.Equal(t, 1, code, out)
	assert.Regexp(t, `(?s)sscript-fmt\.+Failed.*files were modified.*sscript-vet\.+Failed.*my letter.sscript:1:2: error: .*\[undefined\]`, out)
	formatted, err := os.ReadFile(filepath.Join(user, "my letter.sscript"))
	require.NoError(t, err)
	assert.Equal(t, "{totl + 1}\n", string(formatted))

	write("my letter.sscript", "{total + 1}\n")
	out, code = commit()
	assert.Equal(t, 0, code, out)
	assert.Regexp(t, `(?s)sscript-fmt\.+Passed.*sscript-vet\.+Passed`, out)

	write(".sscript.toml", `exclude = ["old.*"]`)
	write("old.sscript", "{1/0}")
	write("-draft.sscript", `{unused := 1}{@read("notes.txt")}`)
	out, code = commit()
	assert.Equal(t, 1, code, out)
	assert.Regexp(t, `(?s)sscript-fmt\.+Passed.*-draft.sscript:1:2: warning`, out)
	write("-draft.sscript", `{@read("notes.txt")}`)
	out, code = commit()
	assert.Equal(t, 0, code, out)

	// No source is among these changes, and -a stages them in an index of its own.
	write("my letter.sample.json", `{"sum": 3}`)
	require.NoError(t, os.Remove(filepath.Join(user, "notes.txt")))
	out, code = run(t, user, "git", "commit", "-a", "-m", "data")
	assert.Equal(t, 1, code, out)
	assert.Regexp(t, `(?s)"notes.txt" cannot be read.*total is not set`, out)
}
