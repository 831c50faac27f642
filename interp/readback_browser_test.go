package interp_test

import (
	"net/url"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/testkit/browser"
)

// readPages loads each page into a frame, and lists its elements, its errors, what its scripts and
// handlers pass to f, what its blocks of JSON hold, and the properties that its styles set.
const readPages = `pages => {
	const frame = document.body.appendChild(document.createElement("iframe")).contentWindow
	const unescapeCSS = s => s.replace(/\\([0-9a-f]+) |\\(.)/gs, (_, hex, c) => c ?? String.fromCodePoint(parseInt(hex, 16)))
	return pages.map(page => {
		const found = [], doc = frame.document
		const note = v => v instanceof Object || typeof v == "object" ? Object.entries(v).flat().forEach(note) : found.push(String(v))
		const noteStyle = style => { for (const name of style) found.push(name, unescapeCSS(style.getPropertyValue(name))) }
		doc.open()
		frame.f = (...values) => values.forEach(note)
		frame.onerror = message => { found.push("failed: " + message); return true }
		doc.write("<!DOCTYPE html><body>" + page)
		doc.close()
		for (const element of doc.body.querySelectorAll("*")) {
			found.push(element.localName, ...element.getAttributeNames())
			if (element.hasAttribute("onclick")) element.dispatchEvent(new frame.Event("click"))
			for (const {name, value} of element.attributes) try { // as Alpine, Vue and htmx do
				if (/hx-(vals|headers)$/.test(name)) note(JSON.parse(value))
				else if (/^(@|:|x-|v-|hx-on)/.test(name)) doc.head.appendChild(doc.createElement("script")).text = value
			} catch (e) { found.push("failed: " + e) }
			if (/json/.test(element.type)) try { note(JSON.parse(element.text)) } catch (e) { found.push("failed: " + e) }
			noteStyle(element.style)
			for (const rule of element.sheet?.cssRules ?? []) noteStyle(rule.style)
		}
		return found
	})
}`

// before is JavaScript that is easy to misread, after which the place of a string is still certain.
var before = []string{
	"// it's\n", `/* " */`, `/* / * ' **/`, `x = 6 / 2 / 3;`, `x = (6) / 2, y = [4][0] / 2;`, `x = 1; x /= 2;`, `x = {yes} / 2;`,
	`x = "it's", y = 'a "b';`, `x = 'it\'s', y = "\\";`, `x = "//", y = '/*';`, "x = 'a\\\nb';", "x = `it's`;", "x = `a${\"{\"}`'` + '`'}\"`;",
	"x = `${\"{\".raw()}`'`}`;", `x = {"{"}in: 4}.in / 2;`, `if (1 <{yes}) x = "'";`, "<!-- it's\n", `x = {"it's".json()};`,
	`{if yes then}x = "a";{else}x = 'b';{end}`, `x = [{for i in 0,..2 do}"{i}",{end}];`, `x = {if no then}null{else}"a"{end};`,
	`x = /'/;`, `x = "a".replace(/["/]/g, "");`, `if (1) /"/.test("");`, `x = typeof /'/;`, `{"{"}} /'/.test("");`, `x = /\/'/;`,
	`x = 1; x++ / 2;`, `var New = 1, of = New / 2; of / 2;`, `x = 1 + /'/.lastIndex;`, "/* {s} */ // {s}\n", `/*{a}{b}*/`,
}

func TestScriptsAndStylesReadBack(t *testing.T) {
	var templates [][]document
	add := func(rule placeRule, sources ...string) {
		for _, source := range sources {
			templates = append(templates, rule.documents(t, "t.html", source))
		}
	}
	add(anyString,
		`<script>f("{s}", '{s}', "{a}{b}", '{[a, b]}')</script>`, `<script type="text/javascript">f("<{s}>", '</{s}>', "<!{s}", "${s}")</script>`,
		`<script>f({s.json()}, {[s, [s]].json()}, 1 <{s.json()} && 0 || 0, {s.json().raw()}, JSON.parse('{s.json()}'))</script>`,
		`<script>{for i in 0,..2 do}f("{s}");{end} f({if yes then}'{s}'{else}0{end}, {if yes then s.json() else 0 end})</script>`,
		`<script>if (1) {"{"} f("{s}") }</script>`, "<script><!--\nf('{s}')\n//--></script>", `<svg><script>f("{s}", {s.json()})</script></svg>`,
		`<script type="application/json">{[s].json()}</script>`, `<script type="application/ld+json">{"{"}"name": "{s}", "b": {s.json()}}</script>`,
		`<script type='application/vnd.example.settings+json'>["{s}"]</script>`, `<script type="application/x-javascript">f("{s}")</script>`,
		`<p onclick="f('{s}', {s.json()})">`, `<p onclick='f("{s}", {s.json()})'>`, `<p id={yes} ONCLICK="if (1 > 0) f('{s}')">`, `<p on{"click"}="f('{s}')">`,
		`<p onclick="f(&quot;{s}&quot;, &#39;{s}&#x27;, &apos;{s}&apos;)">`, `<p onclick="1 &amp;&amp; f('&quot;', '{s}', &#34 {s}&quot, {s.json()})">`,
		`<p onclick="f('/p?a=1&{s}')">`, `<p onclick='f("/p?a=1&{""}{s}")'>`,

		`<style>p::after {"{"} content: "{s}"; quotes: '{s}' "{a}{b}"; top: 0 }</style>`, `<style>/* it's */ p {"{"} content: "\"<{s}>"; top: 0 }</style>`,
		`<p style="content: '{s}'; top: 0">`, `<p style="content: '\201C{s}\201D'">`, `<p style='content: "a&{s}"; top: 0'>`, `<p style="content: &quot;{s}&quot;; top: 0">`,
		`<p style="background-image: url(//a/*); content: '{s}'">`,
	)
	for _, code := range before {
		// Only the place is in question here, so the browser is spared the strings without a quote.
		written := anyString.documents(t, "t.html", `<script>`+code+` f('{s}', "{s}", {s.json()})</script>`)
		templates = append(templates, slices.DeleteFunc(written, func(d document) bool { return d.s != harmless && !strings.ContainsAny(d.s, `'"`) }))
	}
	add(anyString, "<script>f(`{s}`, `${s}`.slice(1), `{a}{b}`)</script>", "<script>f(`'{s}'`, `${\"{\"}'{s}'}`, `${\"{\"}{s}}`)</script>",
		`<script>f({s}, {[s, [k: s]]}, ...{[s]}, 1 <{s} && 0 || 0, {for x in [s] do x end})</script>`,
		`<p onclick="f({s})">`, `<p onclick=f({s},'{s}')>`, `<script type="application/json">{[k: s]}</script>`,
		`<script>f({s}.match(/^{s}$/)[0], {s}.match(/^{a}{b}$/u)[0], {s}.match(/^[{s}]*$/u)[0], /{s}/.test({s}))</script>`,
		`<p @click="f('{s}')" :title="f({s})" x-data="f({s})" x-on:click.once="f({s})" v-if="f({s})" hx-on::load="f('{s}')">`,
		`<p hx-vals='{"{"}"a": "{s}", "b": {s}}' data-hx-headers="{[k: s]}">`,
		`<p style="/* {s} */ content: '{s}'; top: 0">`, `<p style=content:'{s}';top:0>`)
	add(urlStart, `<p style="background-image: url({s}); top: 0">`, `<p style="background-image: URL( '{s}' ); top: 0">`,
		`<style>p {"{"} background-image: url("{s}"); top: 0 }</style>`, `<style>p {"{"} background-image: url( {s} ); top: 0 }</style>`)
	add(cssValue, `<p style="--v: a {s} b; top: 0">`, `<style>p {"{"} content: "'"; --v: a {s} b; top: 0 }</style>`)
	parameters := len(templates)
	add(anyString, `<p style="background-image: url(/p?q={s}&n=1)">`, `<style>p {"{"} background-image: url("/p?n=1&q={s}") }</style>`)
	fragment := len(templates)
	add(anyString, `<p style="background-image: url(/a#{s}); top: 0">`)

	read := readInBrowser(t, templates)
	readBack(t, templates[fragment], read, func(s string) (encoded string) {
		for _, c := range s {
			if unicode.IsControl(c) || c == ' ' { // A browser would drop some of these from a URL.
				encoded += url.PathEscape(string(c))
			} else {
				encoded += string(c)
			}
		}
		return encoded
	})
	for _, written := range templates[:parameters] {
		readBack(t, written, read, unchanged)
	}
	for _, written := range templates[parameters:fragment] {
		readBack(t, written, func(page string) []string {
			found := read(page)
			last := len(found) - 1
			address := strings.TrimSuffix(strings.TrimPrefix(found[last], `url("`), `")`)
			return append(found[:last:last], parameterParts(address)...)
		}, unchanged)
	}
}

// readLinks lists the parts of each page's first link, as the browser resolves it.
const readLinks = `pages => pages.map(page => {
	const href = new DOMParser().parseFromString(page, "text/html").links[0].getAttribute("href")
	const u = URL.parse(href, "https://site.test/in/here/")
	return u ? [u.protocol, u.hostname, u.pathname, u.search + u.hash] : []
})`

// A link keeps the scheme, host, folder and query that its template gives it, whatever the data.
func TestLinksReadBack(t *testing.T) {
	inPath := placeRule{matching(`^$|^[/\s]|\.\s*($|/)|^\.|%2[eE]`).not(), matching(`^(.*/)?\.\./`)}
	inHost := placeRule{matching(`^[\w.-]+$`), matching(`[/\\?#@]`)}
	changes := matching(`%[[:xdigit:]]{2}|(^|/)\.(/|$)`) // "%41" is "A", and "/./" is "/"
	var all []document
	var pages, hosts, paths []string
	add := func(rule placeRule, host, path string, links ...string) {
		for _, link := range links {
			for _, d := range rule.documents(t, "t.html", `<a href="`+link+`">`) {
				all, pages, hosts = append(all, d), append(pages, d.text), append(hosts, host)
				paths = append(paths, strings.ReplaceAll(path, "*", d.s))
			}
		}
	}
	add(inPath, "site.test", "/*/z", `/{s}/z?q`, `/{if no then}en/{end}{s}/z?q`, `{""}/{""}{s}/z?q`)
	add(inPath, "site.test", "/a/*/z", `/a/{s}/z?q`, `https://site.test/a/{s}/z?q`)
	add(placeRule{matching(`^(?s:.?)$|[./]|^\s`).not(), inPath.refuses}, "site.test", "", `/{a}{b}/z?q`, `/{[a, b]}/z?q`, `/{for x in [a, b] do}{x}{end}/z?q`)
	add(inHost, ".site.test", "/z", `https://{s}.site.test/z?q`, `//a{a}{b}.site.test/z?q`, `https://{a}{b}.site.test/z?q`)
	for i, parts := range browser.Call[[][]string](t, readLinks, pages) {
		d := all[i]
		if len(parts) == 0 && hosts[i][0] == '.' { // no such host can exist
			continue
		}
		require.Len(t, parts, 4, d.text)
		require.True(t, strings.HasSuffix(parts[1], hosts[i]), "%s leads to %s", d.text, parts[1])
		require.Equal(t, "?q", parts[3], d.text)
		if paths[i] != "" && !changes(d.s) {
			path, err := url.PathUnescape(parts[2])
			require.NoError(t, err, d.text)
			require.Equal(t, paths[i], path, d.text)
		}
	}
}

// readInBrowser has the browser read all the documents at once, and returns a reader that knows them.
func readInBrowser(t *testing.T, templates [][]document) reader {
	var pages []string
	for _, written := range templates {
		for _, d := range written {
			pages = append(pages, d.text)
		}
	}
	found := map[string][]string{}
	for i, parts := range browser.Call[[][]string](t, readPages, pages) {
		found[pages[i]] = parts
	}
	for _, written := range templates {
		require.NotContains(t, strings.Join(found[written[0].text], " "), "failed: ", "%s is wrong whatever the string", written[0].template)
	}
	return func(page string) []string { return found[page] }
}
