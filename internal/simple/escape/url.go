package escape

import "strings"

// A url follows a URL as far as it decides a hole's place.
type url struct {
	part   urlPart
	scheme name // while it may become one that runs code
}

type urlPart uint8

const (
	urlStart urlPart = iota // a scheme may still come
	urlPath                 // or the fragment
	urlKey                  // after "?" or "&"
	urlValue                // after the "=" that follows
	urlCode                 // after "javascript:"
)

const inScriptURL = "in a javascript: URL"

func (u *url) read(c byte) {
	switch {
	case u.part == urlCode:
	case c == '?' && u.part != urlValue, c == '&':
		*u = url{part: urlKey}
	case c == '=' && u.part == urlKey:
		u.part = urlValue
	case c == ':' && (u.scheme.is("javascript") || u.scheme.is("vbscript")):
		*u = url{part: urlCode}
	case c == '#', u.part == urlStart && (c == ':' || c == '/'):
		*u = url{part: urlPath}
	case u.part == urlStart && c > ' ':
		u.scheme.addToward(c, "javascript", "vbscript")
	}
}

// place returns the place in the URL of an attribute or property. At its start the given rule holds.
func (u *url) place(start rules, of string) Place {
	switch u.part {
	case urlStart:
		return Place{start, "at the start of the URL in " + of}
	case urlValue:
		return Place{parameter, "in a parameter of the URL in " + of}
	case urlCode:
		return Place{words, inScriptURL}
	}
	return Place{}
}

// schemeOf returns what a browser may take for the scheme of s.
func schemeOf(s string) (scheme string, ok bool) {
	for i := range len(s) {
		switch s[i] {
		case ':':
			return s[:i], true
		case '/', '?', '#':
			return "", false
		}
	}
	return "", false
}

func hasKnownScheme(s string) bool {
	scheme, ok := schemeOf(s)
	if !ok {
		return true
	}
	for _, known := range [...]string{"https", "http", "mailto", "tel", "sms", "cid"} {
		if equalASCII(scheme, known) {
			return true
		}
	}
	return isImage(s)
}

// isImage reports whether s is a data: URL of a format that holds no script.
func isImage(s string) bool {
	end := strings.IndexAny(s, ";,")
	for _, format := range [...]string{"data:image/png", "data:image/jpeg", "data:image/gif", "data:image/webp"} {
		if end >= 0 && equalASCII(s[:end], format) {
			return true
		}
	}
	return false
}

// equalASCII ignores the case of ASCII letters only. The length keeps "ſ" from passing as "s".
func equalASCII(s, lower string) bool { return len(s) == len(lower) && strings.EqualFold(s, lower) }

// hasCodeScheme reports whether s starts with a scheme that runs code, or with the end of
// one, as the text or a hole before it may have the rest.
func hasCodeScheme(s string) bool {
	scheme, ok := schemeOf(s)
	if !ok || isImage(s) {
		return false
	}
	scheme = strings.ToLower(strings.Map(func(c rune) rune {
		if c <= ' ' { // a browser skips these
			return -1
		}
		return c
	}, scheme))
	return strings.HasSuffix("javascript", scheme) || strings.HasSuffix("vbscript", scheme) ||
		strings.HasSuffix("data", scheme)
}

func listsCodeScheme(s string) bool {
	for item := range strings.FieldsSeq(s) {
		for part := range strings.SplitAfterSeq(item, ",") {
			if hasCodeScheme(part) {
				return true
			}
		}
	}
	return false
}

// refreshTarget returns the URL in "5; url='…'", or in what follows the delay; "" if s is neither.
func refreshTarget(s string) string {
	const blanks = " \t\n\r\f"
	afterDelay := strings.TrimLeft(s, "0123456789.")
	rest := strings.TrimLeft(afterDelay, "0123456789.;,"+blanks)
	if afterDelay != s && rest == afterDelay { // such as "10:30"
		return ""
	}
	if key, value, ok := strings.Cut(rest, "="); ok && equalASCII(strings.TrimRight(key, blanks), "url") {
		rest = value
	}
	rest = strings.TrimLeft(rest, `'"`+blanks)
	if rest == s {
		return ""
	}
	return rest
}
