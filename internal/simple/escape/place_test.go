package escape_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

func TestForName(t *testing.T) {
	for name, want := range map[string]escape.Mode{
		"a.HTML.SScript": escape.HTML, "a.htm": escape.HTML, "a.svg": escape.HTML, "a.xml.sscript": escape.XML, "a.tex": escape.LaTeX,
		"a.html.txt": escape.None, "a.html/b": escape.None, "html": escape.None, "a.sscript": escape.None,
	} {
		require.Equal(t, want, escape.ForName(name), name)
	}
}

// A word needs no escape beside a mark that it cannot finish.
func TestWordsKeepTheirBytes(t *testing.T) {
	for _, page := range []string{`<script>"<{x}>`, `<script>"</{x}>`, `<a onclick="f('?a=1&{x}=2')">`, `<p style="content: '\201C{x}'">`, `<p style="content: '\f{x}'">`} {
		for _, word := range []string{"region", "td", "row-1.x", "#top"} {
			require.Equal(t, word, string(placeOfX(t, page).Append(nil, word, 0, len(word))), page)
		}
	}
}

func placeOfX(t *testing.T, page string) escape.Place {
	tree, err := grammar.Parse("t", page)
	require.NoError(t, err, page)
	var x *ast.Hole
	ast.Inspect(tree, func(n ast.Node) bool {
		if h, ok := n.(*ast.Hole); ok && tree.File.Slice(h.At) == "{x}" {
			x = h
		}
		return true
	})
	require.NotNil(t, x, page)
	return escape.FindPlaces(context.Background(), tree, escape.HTML).Of(x)
}

func TestPlaceOfTheHoleX(t *testing.T) {
	for want, pages := range map[string][]string{
		"in text": {
			`{x}`, `1 < {x}`, `<p>{x}`, `<!-- <script> {x}`, `<!-- <a --> {x}`, `<!DOCTYPE html>{x}`, `<a title="a > {x}`, `<a title='"{x}`,
			`<a data-href="{x}`, `<script></SCRIPT >{x}`,
			`<textarea><script>{x}`, `<title><a {x}`, `<title><script></title>{x}`, `<scripts>{x}`, `</script>{x}`, `<a b=c/>{x}`,
			`<script><!-- --></script>{x}`, `<a x-ref="{x}`, `<a hx-target="{x}`, `<a to="{x}`,
		},
		"in the path of the URL in href": {
			`<a href="/{x}`, `<a href="mailto:{x}`, `{if a then}<a href="/{x}{end}`, `<a href="{if a then}/{x}{end}`, `<a href="{if a then}b{end}/{x}`,
		},
		"in the host of the URL in href":  {`<a href="//{x}`, `<a href="https://a.{x}`, `<a href="{y}://{x}`},
		"in the query of the URL in href": {`<a href="?{x}`},
		"at the start of the URL in href": {
			`<a href="{x}`, `<A HREF = 'a{x}`, `<a href="{y}{x}`, `<a href="{if a then}/{end}{x}`,
			`<a title="/" href="{x}`, `<a/href="{x}`, `<!--><a href="{x}`, `<!-- --!><a href="{x}`, `<noscript><a href="{x}`, `<svg><title/><a href="{x}`,
		},
		"at the start of the URL in xlink:href": {`<use xlink:href="{x}`},
		"at the start of the URL in ?:href":     {`<use a-prefix-of-more-bytes-than-a-name:href="{x}`},
		"inside a tag, outside quotes":          {`<{x}`, `</{x}`, `<h{x}`, `<a {x}`, `<a b={x}`, `<a b=c{x}`, `<a b="c"{x}`, `<{tag} id=1 a={x}`, `<a b=c"{x}`},
		"inside <title>, after <":               {`<title></ti{x}`},
		"in the value of onclick":               {`<a onClick="{x}`},
		"in the value of style":                 {`<a style='a:{x}`},
		"in the value of srcdoc":                {`<iframe srcdoc="{x}`},
		"inside <script>":                       {`<script>{x}`, `<script/>{x}`, `<svg><title><script>{x}`},
		"inside <script>, in a string":          {`<script a=">">"</scriptx>{x}`},
		"inside <script>, in a comment":         {`<script><!--<script></script>{x}`},
		"inside <style>":                        {`<style></script>{x}`},
	} {
		for _, page := range pages {
			require.Equal(t, want, placeOfX(t, page).String(), page)
		}
	}
}
