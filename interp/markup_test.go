package interp_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

// A markupCase is a template with its result, or with a part of its error after "error: ".
type markupCase struct{ src, want string }

// checkMarkup runs templates that have the data n captured as t, and in tags as card.
func checkMarkup(t *testing.T, name string, cases []markupCase) {
	t.Helper()
	files := fstest.MapFS{
		"a.js": {Data: []byte("if (a < b && c) f({n}, '</script>')\n")}, "part": {Data: []byte("f({n});\ng();\n")},
		"a.css": {Data: []byte(`a > b {"{"} content: "{n}" }`)}, "card.html": {Data: []byte("<b>{n}</b>")},
	}
	data := map[string]any{
		"n": "A & <B>", "u": "javascript:go()//", "xs": []string{"a'", "b"}, "m": interp.Markup("javascript:a&amp;b"),
	}
	for _, c := range cases {
		out, src := "", "{t := do}{n}{end}{card := do}<b>{n}</b>{end}"+c.src
		p, err := interp.Compile(name, src, interp.WithFiles(files, name), interp.WithFunc("shout", strings.ToUpper))
		if err == nil {
			out, err = p.Render(t.Context(), data)
		}
		if fault, ok := strings.CutPrefix(c.want, "error: "); ok {
			assert.ErrorContains(t, err, fault, c.src)
			continue
		}
		require.NoError(t, err, c.src)
		assert.Equal(t, c.want, out, c.src)
	}
}

func TestMarkupOutsideText(t *testing.T) {
	const refused = "error: cannot be written at the start of the URL"
	checkMarkup(t, "t.html", []markupCase{
		{`<a href="{u ++ "?a=1".raw()}">`, refused},
		{`<a href="{[u, "a"].join("?".raw())}">`, refused},
		{`<a href="{(if 1 then} {end).trim() ++ u}">`, refused},
		{`{v := if 1 then}{u}{end}<a href="{v}">`, refused},
		{`<a href="{m}">`, refused},
		{`<a href="{(for x in [u] do}{x}{end).join("")}">`, refused},
		{`<a href="{"/" ++ "?a=1&copy=2&amp;b".raw()}">`, `<a href="/?a=1&amp;copy=2&amp;b">`},
		{`{v := u.raw()}<a href="{v.default("").trim().indent(1)}">`, `<a href="javascript:go()//">`},
		{`<p title="{m}{card}">`, `<p title="javascript:a&amp;b&lt;b&gt;A &amp; &lt;B&gt;&lt;/b&gt;">`},
		{`<script>{v := if 1 then}{n}{end}f('{v}')</script>{v}`,
			`<script>f('A \u0026 \u003cB\u003e')</script>A &amp; &lt;B&gt;`},
		{`<script>[{(for x in xs do}"{x}"{end).join(", ")}]</script>`, `<script>["a\u0027", "b"]</script>`},
		{`<b onclick="f({xs.map(x -> if 1 then}'{x}'{end).join(",") ++ ""})">`, `<b onclick="f('a\u0027','b')">`},
		{`<b {(for x in xs do}a="{x}"{end).join(" ").trim()}>`, `<b a="a&#39;" a="b">`},
		{`{v := if 1 then}<a href="{end}{v}{u}">`, "error: must end in text"},
	})
}

func TestFunctionsOnMarkup(t *testing.T) {
	everywhere := []markupCase{
		{`{t.length()} {t = n} {[n].contains(t)} {n.endsWith(t)} {t.indexOf("<")} {#[t, n].unique()}`, "7 1 1 1 4 1"},
		{`{t.lower() = n.lower()} {t.shout() = n} {t.sha256() = n.sha256()} {[t].json() = [n].json()}`, "1 1 1 1"},
		{`{t.truncate(4) = "A &…"} {t.split(" ") = n.split(" ")} {[a: 2].with(n, 1)[t]}`, "1 1 1"},
		{`{t.replace("amp", "").replace("text", "").trimSuffix(";").trimSuffix("}") = n}`, "1"},
		{`{t.trimPrefix("A &").trimSuffix(">").replace("<", "") = " B"} {t.replace("", "-").length()}`, "1 15"},
	}
	for _, name := range []string{"t.html", "t.xml", "t.tex"} {
		checkMarkup(t, name, everywhere)
	}
	checkMarkup(t, "t.html", []markupCase{
		{`{t.lower()}`, "a &amp; &lt;b&gt;"},
		{`{card.replace("&", "<")}`, "<b>A &lt; &lt;B&gt;</b>"},
		{`{card.replaceMatches(" ", "<br>").raw()}`, "<b>A<br>&amp;<br>&lt;B&gt;</b>"},
		{`{("<i>" ++ t.lower()).raw()}`, "<i>a &amp; &lt;b&gt;"},
		{`{v := t.lower()}{v.raw()} {v := t.shout()}{v.raw()}`, "a &amp; &lt;b&gt; A &amp; &lt;B&gt;"},
		{`{for line in t.lines() do line.raw() end}`, "A &amp; &lt;B&gt;"},
		{`{card.base64() = "<b>A &amp; &lt;B&gt;</b>".base64()}`, "1"},
		{`<script>{card.json()}</script>`,
			`<script>"\u003cb\u003eA \u0026amp; \u0026lt;B\u0026gt;\u003c/b\u003e"</script>`},
	})
}
