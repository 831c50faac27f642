package interp_test

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

func blocksWith(name, src string) fstest.MapFS {
	return files(name, src,
		"blocks/card.html", "<b>{title}</b>{content.default(\"\")}\n", "blocks/2.html", "<i>{content}{title}</i>\n",
		"blocks/plain.txt", "<{title}>", "blocks/.hidden.html", "{", "blocks/sub.html/x.html", "{",
		"themes/dark/head.html", "dark", "themes/light/head.html", "light", "themes/none/foot.html", "{",
		"themes/readme", "{", "ports/a.yaml", "port: {title}\nhost: a\n", "ports/b.yaml", "port: 1\n",
		"mixed/a.html.sscript", "<b>{title}</b>", "mixed/b.txt.sscript", "<b>{title}</b>",
	)
}

func TestComputedPaths(t *testing.T) {
	for _, c := range []struct{ name, src, want string }{
		{"p.html", `{@include("blocks/" ++ "card" ++ ".html")}`, "<b>a: &lt;</b>"},
		{"p.html", `{for k in ["card", 2] do}{@include("blocks/" ++ k ++ ".html", title: k) do}<hr>{end}{end}`,
			"<b>card</b><hr><i><hr>2</i>"},
		{"p.html", `{x := @include("blocks/c" ++ "ar" ++ "d.html", title: 1)}{x}{x}`, "<b>1</b><b>1</b>"},
		{"p.html", `{k := do}card{end}{@include("blocks/" ++ k ++ ".html", title: 1)}`, "<b>1</b>"},
		{"p.html", `{@include("themes/" ++ "light" ++ "/head.html")}`, "light"},
		{"p.html", `{@read("blocks/" ++ "plain" ++ ".txt")}`, "&lt;{title}&gt;"},
		{"p.html", `{for k in ["a.html", "b.txt"] do @include("mixed/" ++ k ++ ".sscript", title: 1) end}`,
			"<b>1</b>&lt;b&gt;1&lt;/b&gt;"},
		{"p.yaml", "{k := \"a\"}spec:\n  {@include(\"ports/\" ++ k ++ \".yaml\")}\n",
			"spec:\n  port: \"a: <\"\n  host: a\n"},
	} {
		got, err := renderFS(blocksWith(c.name, c.src), c.name, map[string]any{"title": "a: <"})
		require.NoError(t, err, c.src)
		assert.Equal(t, c.want, got, c.src)
	}
}

func TestAComputedPathNamesAFileThatFitsOrFails(t *testing.T) {
	fsys := blocksWith("p.html", `{@include("blocks/" ++ kind ++ ".html", title: 1)}`)
	for kind, want := range map[string]string{
		"crad":           `"blocks/crad.html" cannot be included: there is no such file; did you mean blocks/card.html?`,
		".hidden":        "there is no such file",
		"":               "there is no such file",
		"../blocks/card": "the computed part of a path cannot hold /",
		"sub.html/x":     "the computed part of a path cannot hold /",
	} {
		_, err := renderFS(fsys, "p.html", map[string]any{"kind": kind})
		assert.ErrorContains(t, err, "p.html:1:11: run-time error: ")
		assert.ErrorContains(t, err, want)
	}
}

func TestAComputedPathIsRefusedBeforeTheRun(t *testing.T) {
	for src, want := range map[string]string{
		`{@include("blocks/" ++ k ++ ".htm")}`:                      `"blocks/….htm" cannot be included: no file fits`,
		`{@include("../" ++ k ++ ".html")}`:                         "outside the root",
		`{@include("/" ++ k ++ ".html")}`:                           "cannot be absolute",
		`{@include("themes/" ++ k ++ "/foot.html")}`:                "themes/none/foot.html:1:1: error",
		`{@include("blocks/" ++ k ++ ".html")}{@include("p.html")}`: "this file includes itself",
		`{@include("blocks/" ++ k)}`:                                "only its middle may be computed",
		`{@import("blocks/" ++ k ++ ".html")}`:                      "needs a path that is written out",
	} {
		_, err := interp.CompileFS(blocksWith("p.html", src), "p.html")
		assert.ErrorContains(t, err, want, src)
	}
}

func TestABlockMayHoldOthersOfItsKind(t *testing.T) {
	fsys := files("row.html", `<div>{for b in b.parts do @include("" ++ b.kind ++ ".html", b: b) end}</div>`,
		"text.html", "{b.text}")
	type block = map[string]any
	row := func(parts ...any) block { return block{"kind": "row", "parts": parts} }
	got, err := renderFS(fsys, "row.html", block{"b": row(row(block{"kind": "text", "text": "<"}))})
	require.NoError(t, err)
	assert.Equal(t, "<div><div>&lt;</div></div>", got)

	_, err = renderFS(files("a.html", `{@include("" ++ "a" ++ ".html")}`), "a.html", nil)
	assert.ErrorIs(t, err, interp.ErrLimit)
}

func TestTheFilesThatFitCountAgainstTheLimit(t *testing.T) {
	fsys := files("p", strings.Repeat(`{@include("b/" ++ k ++ "")}`, 600))
	for i := range 1000 {
		fsys[fmt.Sprint("b/", i)] = &fstest.MapFile{}
	}
	_, err := interp.CompileFS(fsys, "p")
	assert.ErrorIs(t, err, interp.ErrLimit)
}

func TestReloadingNoticesAFileThatNowFits(t *testing.T) {
	fsys := blocksWith("p.html", `{@include("blocks/" ++ "new" ++ ".html")}`)
	set, err := interp.CompileSet(fsys, "p.html", interp.WithReload())
	require.NoError(t, err)
	require.Error(t, set.Execute(context.Background(), io.Discard, "p.html", nil))
	fsys["blocks/new.html"] = &fstest.MapFile{}
	assert.NoError(t, set.Execute(context.Background(), io.Discard, "p.html", nil))
}
