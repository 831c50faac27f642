package interp_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/interp"
)

// A markupCase is a template with its result, or with a part of its error after "error: ".
type markupCase struct{ src, want string }

// captures has the data n as the markup t, and in tags as card.
const captures = "{t := do}{n}{end}{card := do}<b>{n}</b>{end}"

// checkMarkup runs each case after the given start.
func checkMarkup(t *testing.T, name, start string, cases []markupCase) {
	t.Helper()
	files := fstest.MapFS{
		"a.js": {Data: []byte("if (a < b && c) f({n}, '</script>')\n")}, "part": {Data: []byte("f({n});\ng();\n")},
		"a.json": {Data: []byte(`["</script>", {n.length()}]`)}, "lib.js": {Data: []byte("if (a) { b() }")},
		"a.css": {Data: []byte(`a > b {"{"} content: "{n}" }`)}, "card.html": {Data: []byte("<b>{n}</b>")},
	}
	data := map[string]any{
		"n": "A & <B>", "u": "javascript:go()//", "xs": []string{"a'", "b"}, "m": interp.Markup("javascript:a&amp;b"),
	}
	for _, c := range cases {
		out, src := "", start+c.src
		p, err := interp.Compile(name, src, interp.WithFiles(files, name), interp.WithFunc("shout", strings.ToUpper))
		if err == nil {
			out, err = p.Render(t.Context(), data)
		}
		if fault, ok := strings.CutPrefix(c.want, "error: "); ok {
			assert.ErrorContains(t, err, fault, c.src)
			continue
		}
		assert.NoError(t, err, c.src)
		assert.Equal(t, c.want, out, c.src)
	}
}

func TestMarkupOutsideText(t *testing.T) {
	const refused = "error: cannot be written at the start of the URL"
	checkMarkup(t, "t.html", captures, []markupCase{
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
		{`<script>[{(for x in [] do}"{x}"{end).join(", ")}], {[].join("")}</script>`, `<script>[], ""</script>`},
		{`<script>{(for x in [1, 2] do}f({x});{end).reverse()}</script>`, `<script>f(2);f(1);</script>`},
		{`<script>f({[t, card]})</script>`, `<script>f(["A \u0026amp; \u0026lt;B\u0026gt;",` +
			`"\u003cb\u003eA \u0026amp; \u0026lt;B\u0026gt;\u003c/b\u003e"])</script>`},
		{`<script>{(for x in [1, 2] do}f({x}){end).join(" && ")}</script>`, `<script>f(1) && f(2)</script>`},
		{`<b onclick="f({xs.map(x -> if 1 then}'{x}'{end).join(",") ++ ""})">`, `<b onclick="f('a\u0027','b')">`},
		{`<b {(for x in xs do}a="{x}"{end).join(" ").trim()}>`, `<b a="a&#39;" a="b">`},
		{`{v := if 1 then}<a href="{end}{v}{u}">`, "error: must end in text"},
	})
}

func TestRawKeepsDataSafe(t *testing.T) {
	const n, refused = `A \u0026 \u003cB\u003e`, "error: escaped only for HTML's text"
	checkMarkup(t, "t.html", "", []markupCase{
		// Text that can be written at only one place is read there.
		{`{t := do}a = "{n}", b = {u};{end}<script>{t.raw()}</script>`,
			`<script>a = "` + n + `", b = "javascript:go()//";</script>`},
		{"<script>{t := do}if (a<b) f({n}){end}{t.raw()}</script>", `<script>if (a<b) f("` + n + `")</script>`},
		{`{t := for x in xs do}f('{x}');{end}<b onclick="{t.raw()}">`, `<b onclick="f('a\u0027');f('b');">`},
		{`<script>{(for x in xs do}'{x}'{end).join(" && ").raw()}</script>`, `<script>'a\u0027' && 'b'</script>`},
		{`{t := do}color: {n}{end}<style>{t.raw()}</style>`, `error: the string "A & <B>" cannot be written`},
		{`{t := do}href="{u}"{end}<a {t.raw()}>`, "error: at the start of the URL"},
		// Any other is refused, unless it has no data or the escapes of HTML are enough.
		{`{t := do}f("{n}"){end}{t}<script>{t.raw()}</script>`, refused},
		{`{t := do}{u}{end}<a href="{t.raw()}">`, refused},
		{`{t := do}{u}{end}<a id={t.raw()}>`, refused},
		{`{t := do}{u}{end}<script>'{t.raw()}'</script>`, refused},
		{`{t := do}{u}{end}<script>{t.upper().string().raw().trim()}</script>`, refused},
		{`{t := do}{u}{end}<script>{[1, [t]].raw()}</script>`, refused},
		{`{t := do}<script>{u}{t.raw()}</script>{end}`, "error: t is not set"},
		{`{t := do}{u}{end}<script>{("f(".raw() ++ t).raw()}</script>`, refused},
		{`<script>{["f()".raw(), "g()"].join(";").raw()}</script>`, `<script>f();g()</script>`},
		{`{@def f() do}f({n.json().raw()}){end}<script>{@f().raw()}</script>`, `<script>f("` + n + `")</script>`},
		{`<script>{@include("card.html").raw()}</script>`, refused},
		{`{@def f() do}href="{u}"{end}<a {@f().raw()}>`, refused},
		{`{@def f() do}id={n}{end}<a {@f().raw()}>`, refused},
		{`{@def f() do}id="{n}" hidden{end}<a {@f().raw()}>`, `<a id="A &amp; &lt;B&gt;" hidden>`},
		{`{@def f() do}f({if n? then}'a'{end}){end}<script>{@f().raw()}{m.raw()}</script>`,
			`<script>f('a')javascript:a&amp;b</script>`},
		{`<script type="text/template">{@include("card.html").raw()}</script>`,
			`<script type="text/template"><b>A &amp; &lt;B&gt;</b></script>`},
		{`{t := do}{n}{end}<a href="/{t.raw()}" id="{t.raw()}">`, `<a href="/A &amp; &lt;B&gt;" id="A &amp; &lt;B&gt;">`},
	})
	checkMarkup(t, "t.js", "", []markupCase{
		{"`{@include(\"card.html\").raw()}`", refused},
		{`{@include("card.html").raw() ++ ";"}`, refused},
	})
}

func TestJSONOfMarkupHasNoTagsFromData(t *testing.T) {
	checkMarkup(t, "t.html", "{@def f(x) do}{x}{end}", []markupCase{
		{`<script>{@f(n).json()}</script>`, `<script>"A \u0026amp; \u0026lt;B\u0026gt;"</script>`},
		{`<script>{[a: @f("<")]}</script>`, `<script>{"a":"\u0026lt;"}</script>`},
		{`<script>{@f("&lt;").json()}</script>`, `<script>"\u0026amp;lt;"</script>`},
		{`<script>{@f("a < b & c").json()}</script>`, `<script>"a \u003c b \u0026 c"</script>`},
	})
}

func TestFunctionsOnMarkup(t *testing.T) {
	everywhere := []markupCase{
		{`{t.length()} {t = n} {[n].contains(t)} {n.endsWith(t)} {t.indexOf("<")} {#[t, n].unique()}`, "7 1 1 1 4 1"},
		{`{t.lower() = n.lower()} {t.shout() = n} {t.sha256() = n.sha256()}`, "1 1 1"},
		{`{t.truncate(4) = "A &…"} {t.split(" ") = n.split(" ")} {[a: 2].with(n, 1)[t]}`, "1 1 1"},
		{`{t.replace("amp", "").replace("text", "").trimSuffix(";").trimSuffix("}") = n}`, "1"},
		{`{t.trimPrefix("A &").trimSuffix(">").replace("<", "") = " B"} {t.replace("", "-").length()}`, "1 15"},
	}
	for _, name := range []string{"t.html", "t.xml", "t.tex"} {
		checkMarkup(t, name, captures, everywhere)
	}
	checkMarkup(t, "t.html", captures, []markupCase{
		{`{v := [t, [t]].string()}{v.length()} {v.raw()}`, "14 A &amp; &lt;B&gt;A &amp; &lt;B&gt;"},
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

func TestScriptsAndStyles(t *testing.T) {
	const n = `"A \u0026 \u003cB\u003e"`
	checkMarkup(t, "t.js", "", []markupCase{
		{`f({n}, '</script>', '{xs[0]}')`, `f(` + n + `, '</script>', 'a\u0027')`},
		{"{@def call(x) do}f({x}){end}{@call(n)}; {[@call(1), @call(2)].join(\" && \")}", "f(" + n + "); f(1) && f(2)"},
		{"{@def all() do for x in [1, 2] do}f({x});{end end}{@all()}", "f(1);f(2);"},
		{"{v := for x in [1, 2] do}f({x});{end}{v}{@include(\"part\") ++ n}", "f(1);f(2);f(" + n + ");\ng();" + n},
		{"a\n  {@include(\"part\")}\n", "a\n  f(" + n + ");\n  g();\n"},
		{`{@read("lib.js")} f({@include("a.json")})`, `if (a) { b() } f(["</script>", 7])`},
		{`{@def f(x) do}f({x});{end}{for x in [1] do @f(x) end}{for x in [] do @f(x) end}`, "f(1);"},
		{`{@def f(x) do}{x}{end}{@def g() do if 0 then}a{end end}[{[].map(x -> @f(x)).join(",")}{@g()}]`, "[]"},
		{"#!/usr/local/bin/node\nf({xs.join(\"\")}, {[1]}, {null})", "#!/usr/local/bin/node\nf(\"a'b\", [1], null)"},
		{`{@def q() do}'{end}`, "error: must end in code"},
		{`{@def q() do}'a'{end}"{@q()}{"'".raw()}"`, `"\u0027a\u0027'"`},
		{`{@include("card.html")}`, `"\u003cb\u003eA \u0026amp; \u0026lt;B\u0026gt;\u003c/b\u003e"`},
	})
	checkMarkup(t, "t.css", "", []markupCase{
		{`{@def box(w) do}width: {w}px;{end}a {"{"} {@box(2)} }`, "a { width: 2px; }"},
		{`a {"{"} color: {n} }`, "error: cannot be written"},
	})
	checkMarkup(t, "t.html", captures, []markupCase{
		{`<script>{@include("a.js")}</script>`, `<script>if (a < b && c) f(` + n + `, '<\/script>')</script>`},
		{`<script>{@read("lib.js")} {@include("a.json")}</script>`, `<script>if (a) { b() } ["<\/script>", 7]</script>`},
		{`<style>{@include("a.css")}</style>`, `<style>a > b { content: "A \26  \3c B\3e " }</style>`},
		{`<p style="{@include("a.css")}">`, "error: cannot be written"},
		{`<pre>{@include("a.css")}`, `<pre>a &gt; b { content: &#34;A \26  \3c B\3e &#34; }`},
	})
}
