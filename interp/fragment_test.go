package interp_test

import (
	"context"
	"io"
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

func fragments(t *testing.T, pattern string) *interp.Set {
	set, err := interp.CompileSet(files(
		"p.html", `{@def row(name, mark: name ++ "!") do}<li>{name} {mark} {site}</li>{end}`+
			`{@def plain(name) do name end}{@def list(n) do if n then @list(n - 1) ++ n else "" end end}`+
			`{@row("a")}{@fail("the page is not run")}`,
		"p.yaml", "{@def row(name) do}\nname: {name}\n{end}\n{@def plain(name) do [name] end}",
		"p.json", `{@def plain(name) do [name] end}`,
		"p.js", `{@def row(name) do}f({name}){end}{@def plain(name) do name end}`,
	), pattern)
	require.NoError(t, err)
	return set
}

func TestFragments(t *testing.T) {
	set := fragments(t, "*")
	type data = map[string]any
	for _, c := range []struct {
		name string
		data data
		want string
	}{
		{"p.html#row", data{"name": "<", "mark": "-", "site": 1}, "<li>&lt; - 1</li>"},
		{"p.html#row", data{"name": "b", "site": 2}, "<li>b b! 2</li>"},
		{"p.html#row", data{"name": "c", "mark": nil, "site": 3}, "<li>c  3</li>"},
		{"p.html#plain", data{"name": "<"}, "&lt;"},
		{"p.html#list", data{"n": 3}, "123"},
		{"p.yaml#row", data{"name": "a: b"}, `name: "a: b"`},
		{"p.json#plain", data{"name": `"`}, `["\""]`},
		{"p.js#row", data{"name": "a"}, `f("a")`},
		{"p.js#plain", data{"name": "f()"}, `"f()"`},
	} {
		var out strings.Builder
		require.NoError(t, set.Execute(context.Background(), &out, c.name, c.data), c.name)
		assert.Equal(t, c.want, out.String(), c.name)
	}
	assert.EqualError(t, set.Execute(context.Background(), io.Discard, "p.html#row", nil), "p.html:1:11: run-time "+
		"error: row(name, mark?) needs the argument name; a fragment takes it from the data, which has no such name")
	err := set.Execute(context.Background(), io.Discard, "p.html#rwo", nil)
	assert.ErrorIs(t, err, fs.ErrNotExist)
	assert.ErrorContains(t, err, "did you mean p.html#row?")
}

func TestAFragmentWritesWhatItsCallWrites(t *testing.T) {
	bodies := []string{
		"}{s}{", "}a {s}\nb {s}\n{", " s ", " [s, s] ", " null ", " 2 ", " s.raw() ", " s.json() ",
		" if s? then}a({s}){end ", " for x in [s, s] do}a({x});{end ", " for x in [] do}a{end ",
	}
	modes := []string{"txt", "html", "xml", "tex", "js", "css", "yaml", "json", "toml", "csv", "sql", "sh", "conf"}
	data := map[string]any{"s": `<a href="x">'&: #`}
	for _, mode := range modes {
		for _, body := range bodies {
			name := "p." + mode
			set, err := interp.CompileSet(files(name, "{@def f(s) do"+body+"end}{@f(s)}"), name)
			require.NoError(t, err, name+body)
			var page, fragment strings.Builder
			pageErr := set.Execute(t.Context(), &page, name, data)
			fragmentErr := set.Execute(t.Context(), &fragment, name+"#f", data)
			assert.Equal(t, pageErr == nil, fragmentErr == nil, name+body)
			assert.Equal(t, page.String(), fragment.String(), name+body)
		}
	}
}

func TestAPatternMayNameAFragment(t *testing.T) {
	set := fragments(t, "*#list")
	assert.Equal(t, []string{"p.html#list"}, set.Names())
	assert.ErrorIs(t, set.Execute(context.Background(), io.Discard, "p.html", nil), fs.ErrNotExist)
	_, err := interp.CompileSet(files("p", ""), "p#row")
	assert.EqualError(t, err, "p:1:1: error: no file that the pattern finds defines the function row")
}

func TestAFragmentAllocatesNoMoreThanAPage(t *testing.T) {
	set, err := interp.CompileSet(files("p.html", `{@def row(Name, n: 1) do}<li>{Name}{n}{end}<li>{Name}`), "*")
	require.NoError(t, err)
	data := &struct{ Name string }{"a"}
	allocations := func(name string) float64 {
		return testing.AllocsPerRun(200, func() { err = set.Execute(context.Background(), io.Discard, name, data) })
	}
	assert.LessOrEqual(t, allocations("p.html#row"), allocations("p.html"))
	assert.NoError(t, err)
}
