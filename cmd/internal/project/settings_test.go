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

func TestLineEnds(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		c, err := finderIn(t, map[string]string{FileName: "# why" + end + "enable = ['unused']" + end + "\x1a"}).For("x.sscript")
		require.NoError(t, err)
		assert.Equal(t, []string{"unused"}, c.Enable)
	}
}

func TestSchema(t *testing.T) {
	for _, settings := range []string{
		"enable = []\n[schemas]\n'mails/a*' = 's/a.json'\nmails = 's/b.json'",
		"schemas = {'mails/a*' = 's/a.json', mails = 's/b.json'}\nenable = []",
		"schemas.'mails/a*' = 's/a.json'\nschemas.mails = 's/b.json'\nenable = []",
	} {
		f := finderIn(t, map[string]string{"p/" + FileName: settings, "p/mails/all.schema.yml": ""})
		for path, want := range map[string]string{
			"p/mails/all.sscript": "p/mails/all.schema.yml", "p/mails/any.sscript": "p/s/a.json", "p/mails/de/x.sscript": "p/s/b.json", "p/x.sscript": "", "-": "",
		} {
			assert.Equal(t, want, filepath.ToSlash(f.Schema(path)), path)
		}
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
		"\ndisabel = []":                           `2:1: error: unknown key "disabel"; did you mean disable?`,
		"[vet]":                                    `1:2: error: unknown key "vet"; the keys are enable, disable, exclude, functions, translations and schemas`,
		"[schemas]\nenable = []":                   `2:1: error: under [schemas], a line looks like "mails/*.sscript" = "order.schema.json"; other settings go above it`,
		"[schemas]\na.sscript = 'a'":               `2:1: error: under [schemas], a line looks like "mails/*.sscript" = "order.schema.json"`,
		"[schemas]\na = ''":                        `2:1: error: under [schemas], a line looks like "mails/*.sscript" = "order.schema.json"`,
		"[schemas]\na = 'a'\na = 'b'":              `3:1: error: the key "a" is given twice`,
		"[schemas]\n'[' = 'a'":                     `2:1: error: "[" is not a glob; close each [ and {, and write / between folders`,
		"[schemas]\n[schemas]":                     `2:2: error: the key "schemas" is given twice`,
		"schemas = 'a'":                            `1:1: error: schemas must be a table; under [schemas], a line looks like "mails/*.sscript" = "order.schema.json"`,
		`enable = ["unused", "unusd"]`:             `1:21: error: unknown rule "unusd"; did you mean unused?`,
		`enable = "unused"`:                        `1:1: error: enable must be a list of strings, as in enable = ["a", "b"]`,
		"functions = [1]":                          "1:1: error: functions must be a list",
		"[enable]":                                 "1:2: error: enable must be a list",
		"enable.x = []":                            "1:1: error: enable must be a list",
		"enable = []\nenable = []":                 `2:1: error: the key "enable" is given twice`,
		`exclude = ["a["]`:                         `1:12: error: "a[" is not a glob`,
		"enable = [unused]":                        "1:11: error: a value is missing or wrong here",
		"enable = [":                               "error: a comma, a value or a closing bracket is missing",
		"enable":                                   "error: a key needs =",
		"enable = " + strings.Repeat("[", 100_000): "error: the data is nested more than 200 levels deep",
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
