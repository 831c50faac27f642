package escape

import (
	"html"
	"slices"
	"strings"
	"unicode/utf8"
)

// A language is what the value of an attribute, or the text of an element, is written in.
type language uint8

const (
	plainText language = iota
	javaScript
	css
	link         // a URL that is followed or loaded
	otherURL     // one in an attribute that may also hold other things
	urls         // several, parted by commas or blanks
	animated     // values that SVG may give to an href
	refreshDelay // the content of a <meta>, up to its ";"
	refreshURL
	unknownLanguage
)

// A content follows the value of an attribute, or the text of a <script> or <style>.
type content struct {
	language language
	script   script
	style    style
	url      url
}

// languageOfValue says how the value of the open attribute is read.
func (p *page) languageOfValue() language {
	switch attribute, element := p.attribute.String(), localName(p.element.String()); {
	case p.xml:
		return plainText
	case attribute == "content" && element == "meta": // see findMetaName
		return refreshDelay
	case (element == "set" || element == "animate") &&
		slices.Contains([]string{"to", "from", "by", "values"}, attribute):
		return animated
	default:
		return languageOf(attribute)
	}
}

// localName returns a name without its prefix, such as "xlink:".
func localName(s string) string { return s[strings.LastIndexByte(s, ':')+1:] }

// languageOf says how the value of an attribute is read on any element. It knows those that Alpine, Vue and htmx run.
func languageOf(attribute string) language {
	if strings.HasPrefix(attribute, "data-hx-") {
		attribute = attribute[len("data-"):]
	}
	for _, prefix := range [...]string{"on", "@", ":", "v-", "hx-on"} {
		if attribute != "" && attribute[0] == prefix[0] && strings.HasPrefix(attribute, prefix) {
			return javaScript
		}
	}
	switch endsDirective.before(attribute) {
	case "x-data", "x-init", "x-show", "x-bind", "x-on", "x-text", "x-html", "x-model", "x-modelable", "x-for", "x-if",
		"x-effect", "x-id", "x-intersect", "x-trap", "x-resize", "x-anchor", "x-sort",
		"hx-vals", "hx-vars", "hx-headers", "hx-request":
		return javaScript
	}
	switch attribute {
	case "x-mask:dynamic":
		return javaScript
	case "src", "action", "formaction":
		return link
	case "data", "poster", "cite", "background", "hx-get", "hx-post", "hx-put", "hx-patch", "hx-delete":
		return otherURL
	case "srcset", "imagesrcset", "ping":
		return urls
	case "style":
		return css
	case "srcdoc":
		return unknownLanguage
	}
	if localName(attribute) == "href" {
		return link
	}
	return plainText
}

func (t *content) read(c byte) {
	if t.language == javaScript { // the only one in which case matters
		t.script.read(c)
		return
	}
	switch c = lower(c); t.language {
	case css:
		t.style.read(c)
	case refreshDelay:
		if c == ';' || c == ',' {
			t.language = refreshURL
		} else if c > ' ' && !isDigit(c) && c != '.' {
			t.language = plainText
		}
	case urls, refreshURL:
		if t.language == urls && isSpace(c) || t.url.part <= urlFirst && strings.IndexByte(`=,'"`, c) >= 0 {
			t.url = url{}
		} else {
			t.url.read(c)
		}
	case link, otherURL:
		t.url.read(c)
	}
}

func (t *content) skipHole() {
	switch t.language {
	case javaScript:
		t.script.skipHole()
	case css:
		t.style.skipHole()
	case link, otherURL, urls, refreshURL:
		t.url.skipHole()
	}
}

// place returns the place in the content of the named attribute or element.
func (t *content) place(of, where string) Place {
	switch t.language {
	case javaScript:
		return t.script.place(where)
	case css:
		return t.style.place(where)
	case link:
		return t.url.place(knownScheme, of)
	case otherURL:
		return t.url.place(noCodeScheme, of)
	case urls:
		if t.url.part == urlStart {
			return Place{rules: urlList, where: where}
		}
		return t.url.place(urlList, of).with(bareURL)
	case animated:
		return Place{rules: urlList, where: where}
	case refreshDelay:
		return Place{rules: refresh, where: "in a refresh"}
	case refreshURL:
		return t.url.place(refresh|noCodeScheme, "a refresh")
	case unknownLanguage:
		return Place{rules: words, where: where}
	}
	return Place{}
}

// longestReference is more bytes than any character reference has.
const longestReference = 40

// referenceAt returns what the character reference at the start of a value's text stands for, and its length, or 0.
// A number and a few old names, such as "&quot", need no ";".
func referenceAt(s string) (text string, n int) {
	n = 1
	for n < len(s) && n < longestReference && (isAlphanumeric(s[n]) || n == 1 && s[n] == '#') {
		n++
	}
	if n == len(s) || s[n] == '=' && n > 1 && s[1] != '#' {
		return "", 0
	}
	if s[n] == ';' {
		n++
	}
	text = html.UnescapeString(s[:n])
	if text == s[:n] || utf8.RuneCountInString(text) > 1 {
		return "", 0
	}
	return text, n
}

// endsDirective has what follows the x-on of x-on:click.prevent.
var endsDirective = setOf(":.")
