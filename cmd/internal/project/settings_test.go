package project

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/source"
)

func finderIn(t *testing.T, tree map[string]string) *Finder {
	t.Chdir(t.TempDir())
	for path, text := range tree {
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
	}
	return NewFinder([]string{"unused", "no-effect"})
}

// Projects keep such files, so this one must open in every release.
const stored = "\uFEFF# settings\r\n" + `enable = ["unused"]
"disable" = [
  'no-effect', # why
]
exclude = ["gen/", "*.min.sscript", "/top.sscript", "./a/*.esc", "old/**/x.sscript"]
functions = ["money", "caf\u00e9"]
`

func TestNearestFileCounts(t *testing.T) {
	f := finderIn(t, map[string]string{"p/" + FileName: stored, "p/own/" + FileName: ""})
	c, err := f.For("p/a/b/x.sscript")
	require.NoError(t, err)
	assert.Equal(t, []string{"unused"}, c.Enable)
	assert.Equal(t, []string{"no-effect"}, c.Disable)
	assert.Equal(t, []string{"money", "café"}, c.Functions)
	assert.FileExists(t, c.Path)

	for _, path := range []string{"p/own/x.sscript", "x.sscript"} {
		c, err = f.For(path)
		require.NoError(t, err)
		assert.Empty(t, c.Enable, path)
	}
}

func TestExcluded(t *testing.T) {
	f := finderIn(t, map[string]string{"gen/p/" + FileName: stored})
	for path, want := range map[string]bool{
		"gen": true, "gen/x.sscript": true, "a/gen/b/x.sscript": true, "general/x.sscript": false,
		"a/b.min.sscript": true, "top.sscript": true, "a/top.sscript": false, "a/x.esc": true, "a/b/x.esc": false,
		"old/x.sscript": true, "old/1/2/x.sscript": true, "old/y.sscript": false, "x.sscript": false,
	} {
		got, err := f.Excluded("gen/p/" + path)
		require.NoError(t, err)
		assert.Equal(t, want, got, path)
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"\ndisabel = []":               `2:1: error: unknown key "disabel"; did you mean disable?`,
		"[vet]":                        `1:2: error: unknown key "vet"; the keys are enable, disable, exclude and functions`,
		`enable = ["unused", "unusd"]`: `1:21: error: unknown rule "unusd"; did you mean unused?`,
		`enable = "unused"`:            `1:1: error: enable must be a list of strings, as in enable = ["a", "b"]`,
		"functions = [1]":              "1:1: error: functions must be a list",
		"[enable]":                     "1:2: error: enable must be a list",
		"enable.x = []":                "1:1: error: enable must be a list",
		"enable = []\nenable = []":     "2:1: error: enable is given twice",
		`exclude = ["a["]`:             `1:12: error: "a[" is not a glob`,
		"enable = [unused]":            "1:11: error: this is not TOML",
		"enable = [":                   "error: this is not TOML",
		"enable":                       "error: this is not TOML",
		"enable = " + strings.Repeat("[", 100_000): "1:1: error: this has too many brackets",
	} {
		_, err := finderIn(t, map[string]string{FileName: text}).For("a/x.sscript")
		assert.ErrorContains(t, err, want)
		assert.Empty(t, source.Diagnostics(err), "it is no fault of the source")
	}
}

func TestSample(t *testing.T) {
	finderIn(t, map[string]string{"a.txt.sample.toml": "", "a.txt.sample.yml": "", "b.sample.json/x": ""})
	assert.Equal(t, "a.txt.sample.yml", Sample("a.txt.sscript"))
	assert.Empty(t, Sample("b.sscript"))
}
