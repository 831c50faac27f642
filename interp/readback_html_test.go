package interp_test

import (
	"fmt"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/net/html"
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
	urlStart = only(matching(`^((?i:(https?|mailto|tel|sms|cid):|` + imageURL + `)|[^:/?#]*([/?#]|$))`))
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
			`<a href="/a/{s}">`, `<a href="/a?{s}">`, `<a href="/a?b=c#{s}">`, `<a href="mailto:{s}">`,
			`<p>{t := if yes then}({s}){end; t ++ s ++ [s, ")"].join("<br>(".raw())}</p>`,
			`<p>{("(" ++ s ++ "@zq@)").replace("@zq@", ")<br>".raw())}</p>`,
			// What stands before the hole must not lead to the wrong place.
			`<input size={yes} title="{s}">`, `<input size={yes}px id=a{no} title='{s}'>({s})`, `<h{yes} title="{s}">({s})</h{yes}>`,
			`<{"p"} title="{s}">({s})</{"p"}>`, `<p>1 <{yes} ({s})`, `<input {if yes then "checked" end} title="{s}">`,
			`<input{if yes then} checked{end}{if no then} disabled{end} title="{s}">`,
			`{if yes then}<p title="{else}<p class="{end}{s}">`, `{if no then}<script>{else}({s}){end}`,
			`<a href="{if yes then}/a/{else}#{end}{s}">`, `<ul>{for i in 0,..2 do}<li id={i} title="{s}">({s}){end}</ul>`,
			`<script>a = /'/</script>({s})`, `<style>a::after {"{"} content: "'" }</style>({s})`, `<!-- <script> -->({s})`,
			`<math><title><a id="{s}">({s})</a></title></math>`, `<svg><script href="a.js"/><text id="{s}">({s})</text></svg>`, `<svg><style/><text id="{s}">({s})</text></svg>`,
		}},
		{urlStart, []string{
			`<a href="{s}">`, `<img src='{s}'>`, `<form action="{s}"><button formaction="{s}">`, `<svg><use xlink:href="{s}">`,
			`<A id={yes} HREF = "{s}">`, `<a href="{if no then}/{end}{s}">`, `<a href="{for i in [] do}/{end}{s}">`,
			`<a {if yes then}href{else}title{end}="{s}">`, `<a href="{if no then}/a{else}{s}{end}">`, `<{"a"} href="{s}">`,
		}},
		{noCode(func(s string) []string { return []string{s} }), []string{
			`<object data="{s}">`, `<video poster="{s}">`, `<q cite="{s}">`, `<body background="{s}">`,
			`<meta http-equiv="refresh" content="0; url={s}">`, `<meta content="{yes};URL='{s}'" http-equiv="refresh">`,
		}},
		{placeRule{matching(`:`).not(), runsCode}, []string{`<object data="{a}{b}">`, `<a href="{a}{b}">`}},
		{noCode(strings.Fields), []string{`<a ping="{s}">`, `<img srcset="{s}">`, `<img srcset="/a?w=1 1x, {s} 2x">`}},
		{noCode(delay.FindStringSubmatch), []string{
			`<meta http-equiv="refresh" content="{s}">`, `<meta content="{s}" name="a" http-equiv="refresh">`,
			`<meta http-equiv="refresh" content="{s}" name="a">`, `<meta name="a" content="{s}" http-equiv="refresh">`,
			`<meta name="a" http-equiv="refresh" content="{s}">`, `<meta name="a" content="{if yes then}{s}{end}" http-equiv="refresh">`,
			`<meta content="{s}" name="a" {"http"}-equiv="refresh">`, `<meta content="{s}" name="a" id=">" http-equiv="refresh">`,
		}},
		{cssValue, []string{`<p style="margin: {s}">`, `<style>p {"{"} margin: {s} }</style>`, `<style>p.{s} a</style>`}},
		{only(matching(`^[\w.#-]+$`)), []string{`<input value={s} name=b>`, `<a href={s}>`, `<input value={if yes then}{s}{end} name=b>`}},
		{plainWords, []string{
			`<p id=a{s} class=b>`, `<p id={yes}{s} class=b>`, `<iframe srcdoc="{s}"></iframe>`, `<p {"title"}="{s}">`,
			`<a href="javascript:f('{s}')">`, `<a href=" JavaScript:f('/a?b={s}')">`, `<a href="java&#115;cript&colon;f('{s}')">`,
			`<script>f({s})</script>`, `<p onclick="f({s})">`, `<script>// '{s}'</script>`, `<script>/* "{s}" */</script>`, `<script>a = /'{s}'/</script>`,
			`<math><style><s id=a{s}></style>`, `<svg><script><![CDATA[a]]><a id="{s}"></a></script>`,
			`<script type="text/template"><p title="{s}"></script>`, `<script type={"text"}>"{s}"</script>`,
			`{if yes then}<p title="{else}<p onclick="{end}f('{s}')">`,
		}},
	} {
		for _, template := range group.templates {
			readBack(t, group.documents(t, "t.html", template), readHTML, withLF)
		}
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

// asParameter gives s as a server sees it, since "+" and "%41" are taken to be encoded already.
func asParameter(s string) string {
	return encodedByte.ReplaceAllStringFunc(s, func(code string) string {
		decoded, _ := url.QueryUnescape(code)
		return decoded
	})
}

var encodedByte = regexp.MustCompile(`\+|%[[:xdigit:]]{2}`)

func TestParametersReadBack(t *testing.T) {
	for _, template := range []string{
		`<a href="/p?q={s}">`, `<a href='/p?n=1&q=({s})#top'>`, `<a href="/p?n=1&amp;q={s}&amp;z=2">`, `<img src="{"/p"}?q={s}&n=1">`,
		`<a href="{"/p?n=1"}&q={s}">`, `<a href="/p?{"q"}={s}">`, `<a href="mailto:a@example.test?q={s}">`, `<form id={yes} action="?q={s}">`,
		`<a href="/p?{for i in 0,..2 do}q={s}&{end}n=1">`, `<a href="/p?{if yes then}n=1&{end}q={s}">`, `<a href="{if yes then}/p?q={s}{else}#{end}">`,
		`<a href="/p{if yes then}?q={else}/{end}{s}">`, `<video poster="/p?q={s}">`, `<img srcset="/p?q={s}">`,
		`<body><meta http-equiv="refresh" content="0; url=/p?q={s}">`,
	} {
		readBack(t, anyString.documents(t, "t.html", template), readParameters, asParameter)
		readBack(t, anyString.documents(t, "t.html", strings.ReplaceAll(template, "{s}", "{s.url()}")), readParameters, unchanged)
	}
}
