package files

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// inFolderWith moves the test to a new folder of files that each hold "old".
func inFolderWith(t *testing.T, paths ...string) {
	t.Chdir(t.TempDir())
	for _, path := range paths {
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, []byte("old"), 0o666))
	}
}

func assertHolds(t *testing.T, path, want string) {
	t.Helper()
	got, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, want, string(got))
	left, err := filepath.Glob(filepath.Join(filepath.Dir(path), ".sscript-*"))
	require.NoError(t, err)
	assert.Empty(t, left, "temporary files")
}

func find(paths ...string) (got []string) {
	for found := range Find(paths, Filter{
		Wanted: func(path string) bool { return filepath.Ext(path) == ".s" },
		Excluded: func(path string) (bool, error) {
			if strings.Contains(path, "broken") {
				return false, errors.New("broken settings")
			}
			return filepath.Base(path) == "gen", nil
		},
	}) {
		if found.Err != nil {
			found.Path = found.Err.Error()
		}
		got = append(got, filepath.ToSlash(found.Path))
	}
	return got
}

func TestFind(t *testing.T) {
	inFolderWith(t, "b.s", "a/z.s", "a.txt", ".git/x.s", "a/node_modules/x.s", "vendor/x.s", "gen/x.s", "broken1.s", "broken2.s", "c.s/d.s")
	assert.Equal(t, []string{"a/z.s", "b.s", "broken settings", "c.s/d.s"}, find("."))
	assert.Equal(t, []string{"a.txt", "cannot read nope: there is no such file", "-", ".git/x.s", "vendor/x.s", "gen/x.s", "a/z.s"},
		find("a.txt", "nope", "-", ".git", "vendor", "gen/x.s", "a", "./a/z.s", "-"))
}

func TestDraft(t *testing.T) {
	inFolderWith(t, "a")
	d, err := Create("a")
	require.NoError(t, err)
	_, err = d.Write([]byte("half"))
	require.NoError(t, err)
	d.Discard()
	assertHolds(t, "a", "old")

	for _, name := range []string{"a", "fresh", strings.Repeat("n", 200)} {
		require.NoError(t, Replace(name, []byte("new")))
		assertHolds(t, name, "new")
	}
	assert.EqualError(t, Replace("no/a", nil), "cannot write no/a: its folder does not exist")
	assert.EqualError(t, Replace(".", nil), "cannot write .: it is a folder")
}

func TestCommitAfterFailedWrite(t *testing.T) {
	inFolderWith(t, "a")
	d, err := Create("a")
	require.NoError(t, err)
	readOnly, err := os.Open(d.temp.Name())
	require.NoError(t, err)
	require.NoError(t, d.temp.Close())
	d.temp = readOnly
	_, err = d.Write([]byte("new"))
	require.ErrorContains(t, err, "cannot write a: ")
	assert.Equal(t, err, d.Commit())
	assertHolds(t, "a", "old")
}

func TestReplaceAfterSync(t *testing.T) {
	inFolderWith(t, "a")
	failing := func(cause error) func(*os.File) error {
		return func(f *os.File) error { return &os.PathError{Op: "sync", Path: f.Name(), Err: cause} }
	}
	for cause, reason := range diskFaults {
		err := replace("a", []byte("new"), failing(cause))
		assert.EqualError(t, err, "cannot write a: "+reason)
		assert.True(t, DiskRefuses(err), reason)
		assertHolds(t, "a", "old")
	}

	err := replace("a", []byte("new"), failing(syscall.EIO))
	assert.EqualError(t, err, "cannot write a: input/output error")
	assert.False(t, DiskRefuses(err))
	assertHolds(t, "a", "old")

	assert.ErrorIs(t, replace("a", []byte("new"), (*os.File).Close), os.ErrClosed, "a failed close")
	assertHolds(t, "a", "old")

	for _, cause := range syncUnsupported {
		require.NoError(t, replace("a", []byte(cause.Error()), failing(cause)))
		assertHolds(t, "a", cause.Error())
	}
}

func TestInputsKnowHardLinks(t *testing.T) {
	inFolderWith(t, "a", "b")
	if err := os.Link("a", "link"); err != nil {
		t.Skip(err)
	}
	inputs := NewInputs([]string{"missing", ".", "a"})
	for path, want := range map[string]string{"link": "a", "b": "", "missing": "", ".": ""} {
		name, found := inputs.Find(path)
		assert.Equal(t, want, name, path)
		assert.Equal(t, want != "", found, path)
	}
}

func TestUnchangedFileIsLeftAlone(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out.txt")
	require.NoError(t, os.WriteFile(path, []byte("same"), 0o666))
	long := time.Unix(1e9, 0)
	require.NoError(t, os.Chtimes(path, long, long))
	for _, text := range []string{"same", "sane"} {
		require.NoError(t, Replace(path, []byte(text)))
		info, err := os.Stat(path)
		require.NoError(t, err)
		assert.Equal(t, text == "same", info.ModTime().Equal(long), text)
		entries, err := os.ReadDir(dir)
		require.NoError(t, err)
		assert.Len(t, entries, 1)
	}
}
