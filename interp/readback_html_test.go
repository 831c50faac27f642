package interp_test

import (
	"fmt"
	"io"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/interp"
)

// readHTML lists the nodes and attributes of a page, with their text.
func readHTML(page string) (parts []string) {
	root, err := html.Parse(strings.NewReader(page))
	if err != nil {
		return []string{err.Error()}
	}
	for n := range root.Descendants() {
		parts = append(parts, fmt.Sprint(n.Type), n.Data)
		for _, a := range n.Attr {
			parts = append(parts, a.Key, a.Val)
		}
	}
	return parts
}

const imageURL = `data:image/(png|jpeg|gif|webp)[;,]`

var (
	urlStart = only(matching(`^((?i:(https?|mailto|tel|sms|cid|s?ftp|ftps|magnet|gemini|ircs?|xmpp|geo|webcal):|` + imageURL + `)|[^:/?#]*([/?#]|$))`))
	cssValue = placeRule{
		takes:   matching(`^([\w.#%, -]*|rgb\([\d ,/%]+\)|hsl\([\d ,%]+\))$`),
		refuses: func(s string) bool { return notInCSSValue(cssColour.ReplaceAllString(s, "")) },
	}
	cssColour     = regexp.MustCompile(`(rgb|hsl)\([\d ,/%.+-]*\)`)
	notInCSSValue = matching(`[^\w.#%, \t-]`)

	codeScheme = matching(`^[\x00- ]*(?i:javascript|vbscript|data):`)
	image      = matching(`^[\x00- ]*(?i:` + imageURL + `)`)
	// mayRunCode also holds the end of such a scheme, as the hole before may have its start.
	mayRunCode = matching(`(?i)(^|[\x00- ,;='"at]):`)
)

// runsCode reports whether a browser, which skips tabs and line ends, takes s for a URL that may hold a script.
func runsCode(s string) bool {
	s = strings.NewReplacer("\t", "", "\n", "", "\r", "").Replace(s)
	return codeScheme(s) && !image(s)
}

// noCode is the rule of an attribute in whose value find gives the URLs.
func noCode(find func(string) []string) placeRule {
	return placeRule{
		takes: func(s string) bool { return !mayRunCode(s) || s == "data:image/png;base64," },
		refuses: func(s string) bool {
			for _, address := range find(s) {
				if runsCode(address) {
					return true
				}
			}
			return false
		},
	}
}

func TestHTMLReadsBack(t *testing.T) {
	delay := regexp.MustCompile(`^\d+;(?:url=)?((?s).*)`)
	for _, group := range []struct {
		placeRule
		templates []string
	}{
		{anyString, []string{
			`<p>({s})</p>`, `<title>({s})</title>`, `<textarea><a href="{s}"></textarea>`, `<p><!--({s})-->`,
			`<svg><title>({s})</title><text>({s})</text></svg>`,
			`<p title="{s}" id="b">`, `<p title='{s}' id='b'>`, `<p data-href="{s}" data-{"k"}="{s}">`, `<meta name="description" content="{s}">`,
			`<meta name="a" content="{if yes then}{s}{end}">`, `<meta content="{s}" name="description">`, `<meta content="{yes}, {s}" id="{s}" property="og:title"/>`,
			`<p {"title"}="{s}">`,
			`<p>R&{s}.</p>`, `<p>R&{a}{b};</p>`, `<p>&am{s}.</p>`, `<p>&#{s}.</p>`, `<p title="R&{s}">`, `<title>R&{s}.</title>`,
			`<p>1 <{s}.</p>`, `<p>1 <{a}{b} </p>`, `<p>1 <{yes} {s}</p>`, `<textarea><{s}.</textarea>`, `<textarea>{s}.</textarea>`, `<pre class="a">{a}{b}.</pre>`,
			`<pre>{for x in [a, b] do}{x}{end}.</pre>`, `<pre>{["<b>".raw()]}{s}.</b></pre>`, `<{"p"} {"id"}="{s}">`,
			`<p>{t := if yes then}({s}){end; t ++ s ++ [s, ")"].join("<br>(".raw())}</p>`,
			`<p>{("(" ++ s ++ "@zq@)").replace("@zq@", ")<br>".raw())}</p>`,
			// What stands before the hole must not lead to the wrong place.
			`<input size={yes} title="{s}">`, `<input size={yes}px id=a{no} title='{s}'>({s})`, `<h{yes} title="{s}">({s})</h{yes}>`,
			`<{"p"} title="{s}">({s})</{"p"}>`, `<p>1 <{yes} ({s})`, `<input {if yes then "checked" end} title="{s}">`,
			`<input{if yes then} checked{end}{if no then} disabled{end} title="{s}">`,
			`{if yes then}<p title="{else}<p class="{end}{s}">`, `{if no then}<script>{else}({s}){end}`,
			`<ul>{for i in 0,..2 do}<li id={i} title="{s}">({s}){end}</ul>`,
			`<script>a = /'/</script>({s})`, `<style>a::after {"{"} content: "'" }</style>({s})`, `<!-- <script> -->({s})`,
			`<math><title><a id="{s}">({s})</a></title></math>`, `<svg><script href="a.js"/><text id="{s}">({s})</text></svg>`, `<svg><style/><text id="{s}">({s})</text></svg>`,
		}},
		{urlStart, []string{
			`<a href="{s}">`, `<img src='{s}'>`, `<form action="{s}"><button formaction="{s}">`, `<svg><use xlink:href="{s}">`,
			`<A id={yes} HREF = "{s}">`, `<a href="{if no then}/{end}{s}">`, `<a href="{for i in [] do}/{end}{s}">`,
			`<a {if yes then}href{else}title{end}="{s}">`, `<a href="{if no then}/a{else}{s}{end}">`, `<{"a"} href="{s}">`,
			`<svg><a x:href="{s}">`, `<a href="{if no then}https://example.test{end}{s}">`, `<a href="{if no then}mailto:{end}{s}">`,
		}},
		{noCode(func(s string) []string { return []string{s} }), []string{
			`<object data="{s}">`, `<video poster="{s}">`, `<q cite="{s}">`, `<body background="{s}">`,
			`<meta http-equiv="refresh" content="0; url={s}">`, `<meta content="{yes};URL='{s}'" http-equiv="refresh">`,
		}},
		{noCode(func(s string) []string { return strings.SplitAfter(s, ";") }), []string{
			`<svg><a><set attributeName="href" to="{s}"/>`, `<svg><a><animate values="#a;{s}" attributeName="href"/>`,
		}},
		{placeRule{matching(`:|[/\\]\s*[/\\]`).not(), runsCode}, []string{`<object data="{a}{b}">`, `<a href="{a}{b}">`}},
		{noCode(strings.Fields), []string{`<a ping="{s}">`, `<img srcset="{s}">`, `<img srcset="/a?w=1 1x, {s} 2x">`}},
		{noCode(delay.FindStringSubmatch), []string{
			`<meta http-equiv="refresh" content="{s}">`, `<meta content="{s}" name="a" http-equiv="refresh">`,
			`<meta http-equiv="refresh" content="{s}" name="a">`, `<meta name="a" content="{s}" http-equiv="refresh">`,
			`<meta name="a" http-equiv="refresh" content="{s}">`, `<meta name="a" content="{if yes then}{s}{end}" http-equiv="refresh">`,
			`<meta content="{s}" name="a" id=">" http-equiv="refresh">`,
		}},
		{cssValue, []string{`<p style="margin: {s}">`, `<style>p {"{"} margin: {s} }</style>`, `<style>p.{s} a</style>`}},
		{only(matching(`^[\w.#:/-]*$`)), []string{
			`<a href="javascript:f('{s}')">`, `<a href=" JavaScript:f('/a?b={s}')">`, `<a href="java&#115;cript&colon;f('{s}')">`,
		}},
		{plainWords, []string{
			`<a href="javascript:f({s})">`, `<iframe srcdoc="{s}"></iframe>`,
			`<math><style><s id=a{s}></style>`, `<svg><script><![CDATA[a]]><a id="{s}"></a></script>`,
			`<script type="text/template"><p title="{s}"></script>`, `<script type={"text"}>"{s}"</script>`,
			`{if yes then}<p title="{else}<p onclick="{end}f('{s}')">`,
		}},
	} {
		for _, template := range group.templates {
			readBack(t, group.documents(t, "t.html", template), readHTML, withLF)
		}
	}
	// Without quotes even a CR is kept, as it is written as a reference.
	for template, rule := range map[string]placeRule{
		`<p id=a{s} class=b>`: anyString, `<p id={yes}{s} class=b>`: anyString,
		`<input value={s} name=b>`: only(matching(`(?s).`)), `<input value={if yes then}{s}{end} name=b>`: only(matching(`(?s).`)),
	} {
		readBack(t, rule.documents(t, "t.html", template), readHTML, unchanged)
	}
}

// readParameters lists the parts of the URL that ends the attributes of a page's last element.
func readParameters(page string) []string {
	parts := readHTML(page)
	last := len(parts) - 1
	return append(parts[:last], parameterParts(strings.TrimPrefix(parts[last], "0; url="))...)
}

func parameterParts(text string) []string {
	address, err := url.Parse(text)
	if err != nil {
		return []string{err.Error()}
	}
	// Go refuses a ";", which no browser takes for a separator.
	query, err := url.ParseQuery(strings.ReplaceAll(address.RawQuery, ";", "%3B"))
	return []string{address.Path, address.Fragment, fmt.Sprint(len(query), err), query.Get("n"), strings.Join(query["q"], " and ")}
}

func TestParametersReadBack(t *testing.T) {
	for _, template := range []string{
		`<a href="/p?q={s}">`, `<a href='/p?n=1&q=({s})#top'>`, `<a href="/p?n=1&amp;q={s}&amp;z=2">`, `<img src="{"/p"}?q={s}&n=1">`,
		`<a href="{"/p?n=1"}&q={s}">`, `<a href="/p?{"q"}={s}">`, `<a href="mailto:a@example.test?q={s}">`, `<form id={yes} action="?q={s}">`,
		`<a href="/p?{for i in 0,..2 do}q={s}&{end}n=1">`, `<a href="/p?{if yes then}n=1&{end}q={s}">`, `<a href="{if yes then}/p?q={s}{else}#{end}">`,
		`<a href=/p?q={s}&n=1>`, `<video poster="/p?q={s}">`, `<img srcset="/p?q={s}">`,
		`<body><meta http-equiv="refresh" content="0; url=/p?q={s}">`,
	} {
		readBack(t, anyString.documents(t, "t.html", template), readParameters, unchanged)
		readBack(t, anyString.documents(t, "t.html", strings.ReplaceAll(template, "{s}", "{s.url()}")), readParameters, unchanged)
	}
}

// A hole for a whole query or fragment keeps the signs that give it its form, such as & and =.
func TestQueriesAndFragments(t *testing.T) {
	checkWritten(t, "t.html", []writtenCase{
		{`<a href="/p?{x}&n=1">`, "a=C#&b=%20\n", `<a href="/p?a=C%23&amp;b=%20%0A&n=1">`},
		{`<a href="/p#{x}">`, "/a?b=\"\t#", `<a href="/p#/a?b=&#34;%09#">`},
		{`<a href="{if 0 then}/p?{end}{x}">`, "/a#b", `<a href="/a#b">`},
	})
}

func TestNamesFromData(t *testing.T) {
	for _, c := range []struct {
		templates      []string
		taken, refused string
	}{
		{
			[]string{`<{s}>`, `<{a}{b} id=1>`, `<{[a, b]} {"hidden"}>`, `<{if 1 then}{a}{end}{b}/>`},
			"p h2 my-card table", "script SCRIPT style iframe object embed base link meta svg set textarea plaintext",
		},
		{
			[]string{`<p {s}="1">`, `<p id=1 {a}{b}>`, `<{"p"} {s}>`, `<p {for x in [a, b] do}{x}{end}="1">`},
			"title aria-label data-id checked", "onclick ONLOAD style href src srcdoc srcset x-data v-html hx-get data-hx-on-click http-equiv",
		},
	} {
		for _, template := range c.templates {
			p, err := interp.Compile("t.html", template)
			require.NoError(t, err)
			for _, s := range strings.Fields(c.taken + " " + c.refused) {
				_, err := p.Render(t.Context(), map[string]any{"s": s, "a": s[:len(s)/2], "b": s[len(s)/2:]})
				require.Equal(t, slices.Contains(strings.Fields(c.refused), s), err != nil, "%s with %s: %v", template, s, err)
			}
		}
	}
}

// TestValuesInHTML has what the strings of the other tests cannot show. An empty result stands for a refusal.
func TestValuesInHTML(t *testing.T) {
	data := map[string]any{"n": -1, "f": 1.5, "null": nil, "v": []int{1, 2}, "dot": ".", "bad": "javascript:go()", "site": "https://a.test"}
	for template, want := range map[string]string{
		`<script>f({v}, {null}, {1 < 2}, {[a: "0123"]}, {v.json()}, ...{v})`:             `<script>f([1,2], null, true, {"a":"0123"}, [1,2], ...[1,2])`,
		`<script>a-{n}; a-{f}; a<!-{0 - 1}; typeof{null}; {n}in a; {n}.toFixed()`:        `<script>a- -1; a-1.5; a<!- -1; typeof null; -1 in a; -1 .toFixed()`,
		`<script>{if 0 then 1 end}{x := 1}{@def g() do 1 end}{for i in v do x := i end}`: `<script>`,
		`<script>{for i in v do i * 2 end}; {for i in v do}row{i}; {end}`:                `<script>[2,4]; row1; row2; `,
		`<script>/{null}/; /[{null}]/; /{f}/; /{f * 1}/; New / {dot}; i++ / {dot}`:       `<script>/(?:)/; /[]/; /1\u002e5/; /1\u002e5/; New / "."; i++ / "."`,
		`<script>a.{"b"}`: "",
		`<p hx-vals='{[a: "it's"]}' :title="{dot}">`:                                                          `<p hx-vals='{&#34;a&#34;:&#34;it&#39;s&#34;}' :title="&#34;.&#34;">`,
		`<a href="{bad.safeUrl("#")}"><a href="{site.safeUrl("#")}/a">`:                                       `<a href="#"><a href="https://a.test/a">`,
		`<a href="{"https"}://{"a"}.test/{dot}a/{"a%20b"}"><a href="{".."}/a">`:                               `<a href="https://a.test/.a/a%20b"><a href="../a">`,
		`<a href="/{null}{"a"}"><a href="/{"en"}{"/a"}"><a href="{null}/a"><a href="https://a.test{"/b?c"}">`: `<a href="/a"><a href="/en/a"><a href="/a"><a href="https://a.test/b?c">`,
		`<a href="{"javascript"}://a">`:                                                                       "", `<a href="java{"script"}:a">`: "", `<a href="{"java"}{null}script:a">`: "",
		`<a href="/{null}/a">`: "", `<a href="/{[]}/a">`: "", `<a href="/{if 1 then}{null}{end}/a">`: "", `<a href="/a/{dot}{null}./b">`: "",
		`<a href="https://a.test{".b.test"}">`: "", `<a href="https://{null}/a">`: "", `<p hidden {null}="a">`: "",
		`<a href="https://www.{"a.test"}{"/b"}">`: `<a href="https://www.a.test/b">`, `<a href="{"javascript"}&#58;a">`: "",
		`<p>R&{"D"} R&{"amp;"}`: `<p>R&D R&&#97;mp;`,
	} {
		p, err := interp.Compile("t.html", template)
		require.NoError(t, err, template)
		got, err := p.Render(t.Context(), data)
		if want == "" {
			require.ErrorContains(t, err, "cannot be written", template)
		} else {
			require.NoError(t, err, template)
			require.Equal(t, want, got)
		}
	}
}

// The output before a hole counts although it has gone to the writer, or lies in an earlier piece.
func TestAURLIsJudgedAcrossPieces(t *testing.T) {
	p, err := interp.Compile("t.html", `{if hold then}{t := do}{pad}<a href="/{""}{s}">{end}{else}{pad}<a href="/{""}{s}">{end}`)
	require.NoError(t, err)
	for n := engine.PieceSize - 16; n <= engine.PieceSize; n++ {
		for hold := range 2 {
			data := map[string]any{"pad": strings.Repeat("a", n), "s": "/b.test", "hold": hold}
			require.ErrorContains(t, p.Execute(t.Context(), io.Discard, data), "another host", n)
		}
	}
}

func TestSVGRefusesControlCharacters(t *testing.T) {
	characters := only(matching(`[\x00-\x08\x0b\x0c\x0e-\x1f\x{FFFE}\x{FFFF}]`).not())
	readBack(t, characters.documents(t, "t.svg", `<svg><text id="{s}">({s})</text></svg>`), readXML, unchanged)
}
