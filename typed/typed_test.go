package typed_test

import (
	"context"
	"io"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/check/checktest"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/locale"
	"github.com/sscript-lang/sscript/typed"
)

type item struct{ Name string }

type page struct {
	Title string `json:"title"`
	Items []item
	Gift  *item
}

func templates(src string) fstest.MapFS {
	return fstest.MapFS{
		"page.html":   {Data: []byte(src)},
		"layout.html": {Data: []byte("<h1>{heading}</h1>{content}")},
	}
}

const shop = `{@def row(it) do}<li>{it.Name}{end}` +
	`{@def list(Items, Title: 0, mark: "") do}{Title.upper()}{for i in Items do @row(i) end}{mark}{end}` +
	`{@include("layout.html", heading: Title.shout()) do}{@list(Items, "")}{end}`

var options = []interp.Option{
	interp.WithFunc("shout", strings.ToUpper), locale.Tables(), interp.WithLimits(interp.Limits{Steps: 1000}), nil,
}

func render[T any](set *typed.Set[T], name string, data T) (string, error) {
	var out strings.Builder
	err := set.Execute(context.Background(), &out, name, data)
	return out.String(), err
}

func TestOneListOfOptionsServesAll(t *testing.T) {
	checktest.FS[page](t, templates(shop), "*.html", options...)
	checktest.FS[page](t, templates(shop), "*.html#list", options...)
	set, err := typed.CompileSet[page](templates(shop), "*.html", options...)
	require.NoError(t, err)
	assert.Empty(t, set.Warnings())
	text, err := render(set, "page.html", page{Title: "tea", Items: []item{{"<"}}})
	require.NoError(t, err)
	assert.Equal(t, "<h1>TEA</h1><li>&lt;", text)
}

func TestErrorsFailAndWarningsAreKept(t *testing.T) {
	_, err := typed.CompileSet[page](templates("{if Gift? then Gift.Nmae end}"), "page.html")
	assert.EqualError(t, err, "page.html:1:21: error: Gift has no field Nmae; did you mean Name?")
	_, err = typed.CompileSet[page](templates("{Titel}"), "page.html")
	assert.ErrorContains(t, err, "Titel is not")
	_, err = typed.CompileSet[int](templates(""), "page.html")
	assert.ErrorContains(t, err, "the data must be a record")

	set, err := typed.CompileSet[page](templates("{Gift.Name}"), "page.html")
	require.NoError(t, err)
	require.Len(t, set.Warnings(), 1)
	assert.Equal(t, "maybe-missing", set.Warnings()[0].Rule)
	set, err = typed.CompileSet[page](templates("{Gift.Name}"), "page.html", check.Disable("maybe-missing"))
	require.NoError(t, err)
	assert.Empty(t, set.Warnings())
}

func TestFragmentsAndPartsAreCheckedBeforeTheyRun(t *testing.T) {
	fsys := templates(shop)
	set, err := typed.CompileSet[page](fsys, "*.html", options...)
	require.NoError(t, err)
	clear(fsys) // no run reads a file
	text, err := render(set, "page.html#list", page{Title: "tea", Items: []item{{"a"}}})
	require.NoError(t, err)
	assert.Equal(t, "TEA<li>a", text)
	_, err = render(set, "page.html#row", page{})
	assert.ErrorContains(t, err, "#row of page.html:2:11: error: it is not")
	text, err = render(set, "layout.html", page{})
	assert.ErrorContains(t, err, "layout.html:1:6: error: heading is not")
	assert.Empty(t, text)
}

func TestFirstRunsMayOverlap(t *testing.T) {
	set, err := typed.CompileSet[page](templates(shop), "*.html", options...)
	require.NoError(t, err)
	var runs sync.WaitGroup
	for range 4 {
		for name, fails := range map[string]bool{"page.html#list": false, "page.html#row": true, "layout.html": true} {
			runs.Go(func() {
				_, err := render(set, name, page{})
				assert.Equal(t, fails, err != nil, name)
			})
		}
	}
	runs.Wait()
}

func TestAFragmentMayHaveItsOwnType(t *testing.T) {
	type row struct {
		Item item `sscript:"it"`
	}
	checktest.FS[row](t, templates(shop), "page.html#row", options...)
	set, err := typed.CompileSet[row](templates(shop), "page.html#row", options...)
	require.NoError(t, err)
	text, err := render(set, "page.html#row", row{item{"a"}})
	require.NoError(t, err)
	assert.Equal(t, "<li>a", text)

	type wrong struct {
		Item page `sscript:"it"`
	}
	_, err = typed.CompileSet[wrong](templates(shop), "page.html#row", options...)
	assert.ErrorContains(t, err, "page.html:1:26: error: it has no field Name")
}

func TestAReloadIsCheckedUnderItsOwnContext(t *testing.T) {
	fsys := templates("{Title}")
	ctx, cancel := context.WithCancel(context.Background())
	set, err := typed.CompileSet[page](fsys, "page.html", interp.WithReload(), interp.WithContext(ctx))
	require.NoError(t, err)
	cancel()
	fsys["page.html"].Data = []byte("{if Title? then Titel end}")
	assert.ErrorContains(t, set.Execute(context.Background(), io.Discard, "page.html", page{}), "Titel is not")
	fsys["page.html"].Data = []byte("{if Title? then Gift.Name end}")
	assert.NoError(t, set.Execute(context.Background(), io.Discard, "page.html", page{}))
	assert.Len(t, set.Warnings(), 1)
}
