package escape

import (
	"html"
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
	switch attribute := p.attribute.String(); {
	case p.xml:
	case strings.HasPrefix(attribute, "on"):
		return javaScript
	case attribute == "content" && p.element.is("meta"): // see findMetaName
		return refreshDelay
	default:
		return valueLanguages[attribute]
	}
	return plainText
}

var valueLanguages = map[string]language{
	"href": link, "src": link, "action": link, "formaction": link, "xlink:href": link,
	"data": otherURL, "poster": otherURL, "cite": otherURL, "background": otherURL,
	"srcset": urls, "imagesrcset": urls, "ping": urls,
	"style": css, "srcdoc": unknownLanguage, "?": unknownLanguage, // a hole has written the name
}

func (t *content) read(c byte) {
	switch t.language {
	case javaScript:
		t.script.read(c)
	case css:
		t.style.read(c)
	case refreshDelay:
		if c == ';' || c == ',' {
			t.language = refreshURL
		} else if c > ' ' && !isDigit(c) && c != '.' {
			t.language = plainText
		}
	case urls, refreshURL:
		if t.language == urls && isSpace(c) || t.url.part == urlStart && (c == '=' || c == '\'' || c == '"') {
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
		if t.url.part < urlValue {
			return Place{urlList, where}
		}
		return t.url.place(0, of)
	case refreshDelay:
		return Place{refresh, "in a refresh"}
	case refreshURL:
		return t.url.place(refresh|noCodeScheme, "a refresh")
	case unknownLanguage:
		return Place{words, where}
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
