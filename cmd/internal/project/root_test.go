package project

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// site makes some folders, files and links, and returns the real path of the folder that holds them.
func site(t *testing.T) string {
	top, err := filepath.EvalSymlinks(t.TempDir())
	require.NoError(t, err)
	t.Chdir(top)
	for name, text := range map[string]string{
		"project/" + FileName: "not TOML", "project/pages/a": "", "work/.hidden/a": "", "other/deep/a": "secret",
		"work/wide": "\xFF\xFEh\x00\xE9\x00", "work/western": "\ncaf\xE9", "work/zip": "PK\x03\x04",
	} {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o777))
		require.NoError(t, os.WriteFile(name, []byte(text), 0o666))
	}
	for link, target := range map[string]string{"work/folder": "../other/deep", "work/file": "../other/deep/a", "alias": "work"} {
		if err := os.Symlink(filepath.FromSlash(target), link); err != nil {
			t.Skip("there are no symbolic links here:", err)
		}
	}
	return top
}

func TestFindRoot(t *testing.T) {
	top := site(t)
	for _, c := range []struct{ workDir, template, flag, root, path string }{
		{"work", "../project/pages/a", "", "project", "pages/a"},
		{"work", "../project/pages/a", "..", ".", "project/pages/a"},
		{"project/pages", "a", "", "project", "pages/a"},
		{"project/pages", "-", "", "project", "pages/<stdin>"},
		{"project/pages", "-", "..", "project", "pages/<stdin>"},
		{"work", "-", "../other", "other", "<stdin>"},
		{"work", "-", "", "work", "<stdin>"},
		{"work", ".hidden/a", "", "work", ".hidden/a"},
		{"work", "not/yet/saved", "", "work", "not/yet/saved"},
		{"work", "../other/deep/a", "", "other/deep", "a"},
		{"work", "file", "", "work", "file"},
		{"work", "folder/a", "", "other/deep", "a"},
		{"work", "folder/../b", "", "other", "b"},
		{"alias", top + "/work/.hidden/a", "", "work", ".hidden/a"},
		{"work", top + "/alias/new/a", "", "work", "new/a"},
		{".", "work/wide", "alias", "work", "wide"},
	} {
		t.Chdir(filepath.Join(top, c.workDir))
		root, path, err := FindRoot(c.template, c.flag)
		require.NoError(t, err, c)
		assert.Equal(t, []string{filepath.Join(top, c.root), c.path}, []string{root.Dir, path}, c)
	}

	t.Chdir(top)
	for _, c := range [][3]string{
		{"other/deep/a", "work", "other/deep/a lies outside --root work"},
		{"work/folder/a", "work", "work/folder/a lies outside --root work"},
		{"-", "nowhere", "cannot use --root nowhere: there is no such folder"},
		{"-", "work/wide", "it is a file, not a folder"},
	} {
		_, _, err := FindRoot(c[0], c[1])
		assert.ErrorContains(t, err, c[2])
	}
}

func TestRootReads(t *testing.T) {
	site(t)
	root, _, err := FindRoot("-", "work")
	require.NoError(t, err)
	root.Watch, root.Encoding = new(Watcher), "windows-1252"
	for path, want := range map[string]string{"wide": "hé", "western": "\ncafé"} {
		text, err := fs.ReadFile(root, path)
		require.NoError(t, err)
		assert.Equal(t, want, string(text))
	}
	for _, path := range []string{"zip", "file", "folder/a", "../other/deep/a"} {
		_, err := fs.ReadFile(root, path)
		assert.Error(t, err, path)
	}
	assert.Subset(t, root.Watch.Paths(), []string{filepath.Join("work", "western"), filepath.Join("work", "wide")})
	root.Encoding = ""
	_, err = fs.ReadFile(root, "western")
	assert.ErrorContains(t, err, "line 2: this text is not UTF-8")
}
