package check_test

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
)

func TestEveryFileThatFitsIsChecked(t *testing.T) {
	blocks := check.WithFiles(fstest.MapFS{
		"blocks/a.html": {Data: []byte("{n + 1}{Title}")},
		"blocks/b.html": {Data: []byte("{n.abs()}{content}{Note.upper()}")},
	}, "p.html")
	type data struct{ Kind, Title, Note string }
	findings := func(call string) (found []string) {
		src := `{@include("blocks/" ++ ` + call + ` do}x{end}`
		for _, d := range check.Source("p.html", []byte(src), blocks, check.WithType[data]()) {
			found = append(found, d.File.Name()+" "+d.Rule)
		}
		return found
	}
	assert.Empty(t, findings(`Kind ++ ".html", n: 1)`), "one file that reads the block is enough")
	assert.Equal(t, []string{"blocks/a.html type", "blocks/b.html type"}, findings(`Kind ++ ".html", n: Title)`))
	assert.Equal(t, []string{"p.html unused"}, findings(`Kind ++ ".html", n: 1, m: 2)`))
	assert.Equal(t, []string{"p.html undefined"}, findings(`Knid ++ ".html", n: 1)`))

	inputs, err := check.Inputs("p.html", []byte(`{@include("blocks/" ++ Kind ++ ".html", n: 1) do}x{end}`), blocks)
	require.NoError(t, err)
	var names []string
	for _, in := range inputs {
		names = append(names, in.Name)
	}
	assert.Equal(t, []string{"Kind", "Title", "Note"}, names)
}

func TestAComputedPathThatLeadsBackIsProved(t *testing.T) {
	type block struct {
		Kind, Text string
		Parts      []block
	}
	fsys := fstest.MapFS{
		"page.html":   {Data: []byte(`{for b in Parts do @include("b/" ++ b.Kind ++ ".html", b: b) end}`)},
		"b/row.html":  {Data: []byte(`{for p in b.Parts do @include("" ++ p.Kind ++ ".html", b: p) end}`)},
		"b/grid.html": {Data: []byte(`{for p in b.Parts do @include("" ++ p.Kind ++ ".html", b: p) end}`)},
		"b/text.html": {Data: []byte("{b.Text}")},
	}
	assert.Empty(t, check.FS(fsys, "page.html", check.WithType[block]()))
	fsys["b/row.html"].Data = []byte(`{for p in b.Parts do @include("" ++ p.Kind ++ ".html", b: p.Text) end}`)
	assert.NotEmpty(t, check.FS(fsys, "page.html", check.WithType[block]()))
}
