package escape

import (
	"slices"
	"strings"
)

// A url follows a URL as far as it decides a hole's place.
type url struct {
	part     urlPart
	scheme   name     // while it may become one that is looked for
	host     hostText // what the template's own text has of the host
	followed bool     // a hole stands before the first slash
	quote    byte     // after "javascript:", that of the string that is open, or lostQuote
}

// lostQuote stands for a quote from the first byte on that could hide where strings start and end.
const lostQuote = '?'

type urlPart uint8

const (
	urlStart    urlPart = iota // nothing but holes and blanks so far
	urlFirst                   // in text that is a scheme or the first segment
	urlWeb                     // right after "http:" or "https:"
	urlOpaque                  // after another scheme, as in "mailto:"
	urlSlash                   // right after the first slash
	urlRoot                    // after that and holes, which may be empty
	urlHost                    // after "//"
	urlPath                    // after any later slash
	urlKey                     // after "?" or "&"
	urlValue                   // after the "=" that follows
	urlFragment                // after "#"
	urlCode                    // after "javascript:"
)

type hostText uint8

const (
	noHost    hostText = iota
	hostLabel          // "shop-"
	hostOpen           // "www." or "example.org:", which cannot be all of it
	hostWhole          // "example.org"
)

const inScriptURL = "in a javascript: URL"

func (u *url) read(c byte) {
	atStart := u.part <= urlFirst
	switch {
	case u.part == urlCode:
		u.readCode(c)
	case c == '?' && u.part != urlValue, c == '&':
		*u = url{part: urlKey}
	case c == '=' && u.part == urlKey:
		u.part = urlValue
	case c == '#':
		*u = url{part: urlFragment}
	case u.part >= urlPath:
	case isSlash(c) && u.part == urlSlash:
		u.part = urlHost
	case isSlash(c) && (u.part == urlStart || u.part == urlWeb || u.part == urlOpaque && !u.scheme.is("data")):
		*u = url{part: urlSlash}
	case u.part == urlOpaque:
	case u.part == urlHost && !isSlash(c):
		u.readHost(c)
	case atStart && c == ':':
		u.endScheme()
	case !atStart || isSlash(c):
		*u = url{part: urlPath}
	case c > ' ':
		u.part = urlFirst
		u.scheme.addToward(c, "javascript", "vbscript", "https", "data")
	}
}

// readCode follows the strings of a javascript: URL, as long as it has no escape, comment, pattern or template literal.
func (u *url) readCode(c byte) {
	switch {
	case u.quote == lostQuote:
	case c == '\\' || c == '%' || u.quote == 0 && (c == '/' || c == '`' || c == '<'):
		u.quote = lostQuote
	case c == u.quote:
		u.quote = 0
	case u.quote == 0 && (c == '\'' || c == '"'):
		u.quote = c
	}
}

func (u *url) endScheme() {
	switch u.scheme.String() {
	case "javascript", "vbscript":
		*u = url{part: urlCode}
	case "http", "https":
		*u = url{part: urlWeb}
	default:
		u.part, u.followed = urlOpaque, false
	}
}

func (u *url) readHost(c byte) {
	switch {
	case c == '.' || c == ':' || c == '@' || c == '-' && u.host >= hostOpen:
		u.host = hostOpen
	case u.host >= hostOpen:
		u.host = hostWhole
	default:
		u.host = hostLabel
	}
}

// skipHole goes past a value that a hole writes.
func (u *url) skipHole() {
	if u.part <= urlFirst {
		u.followed = true
	} else if u.part == urlSlash {
		u.part = urlRoot
	}
}

// place returns the place in the URL of an attribute or property. At its start the given rule holds.
func (u *url) place(start rules, of string) Place {
	inPath := Place{rules: pathText | segments, where: "in the path of the URL in " + of}
	switch u.part {
	case urlStart:
		if u.followed {
			start |= oneSlash | afterHole
		}
		return Place{rules: start, where: "at the start of the URL in " + of}
	case urlFirst:
		return Place{rules: start | inPath.rules, where: "at the start of the URL in " + of}
	case urlOpaque:
		return Place{rules: pathText, where: inPath.where}
	case urlSlash, urlRoot:
		return inPath.with(oneSlash)
	case urlHost:
		rule := [...]rules{noHost: hostStart, hostLabel: hostPart, hostOpen: hostPart, hostWhole: hostEnd}[u.host]
		return Place{rules: rule, where: "in the host of the URL in " + of}
	case urlPath:
		return inPath
	case urlKey:
		return Place{rules: query | urlTail, where: "in the query of the URL in " + of}
	case urlValue:
		return Place{rules: parameter, where: "in a parameter of the URL in " + of}
	case urlFragment:
		return Place{rules: urlTail, where: "after the # of the URL in " + of}
	case urlCode:
		if u.quote == '\'' || u.quote == '"' { // as where a bookmarklet has its site's address
			return Place{rules: plainLink, where: inScriptURL}
		}
		return Place{rules: words, where: inScriptURL}
	}
	return Place{}
}

func isSlash(c byte) bool { return c == '/' || c == '\\' }

// isPlainPath reports whether s, as part of a path, needs no encoding and is harmless whatever stands around it.
func isPlainPath(s string) bool {
	for i := range len(s) {
		c := s[i]
		if !notPlainInPath[c] {
			continue
		}
		if c != '.' && c != '/' && c != ' ' || i == 0 || i == len(s)-1 || s[i-1] == '.' {
			return false
		}
	}
	return s != ""
}

var notPlainInPath = func() (set [256]bool) {
	for c := range set {
		set[c] = c < 0x80 && !isAlphanumeric(byte(c)) && c != '-' && c != '_'
	}
	set[0xC2] = true // the first byte of U+0080 to U+009F, which are control characters
	return set
}()

// urlBefore returns the end of a page from where its last URL may start.
func urlBefore(before string) string { return beforeURL.after(before) }

var beforeURL, eitherSlash, endsSegment = setOf("\"'(=,; \t\n\r\f"), setOf(`/\`), setOf("/\\?#\"') \t\n\r\f>")

// climbs reports whether s, in a path between the two texts, makes or is part of a segment "..".
func climbs(before, s, after string) bool {
	before, after = eitherSlash.after(urlBefore(before)), endsSegment.before(after)
	for {
		segment, rest, more := strings.Cut(s, "/")
		if !more {
			return dots(before)+dots(strings.TrimRight(segment, " "))+dots(after) == 2
		}
		if dots(before)+dots(segment) == 2 {
			return true
		}
		before, s = "", rest
	}
}

// dots counts the dots of s, in either of their spellings. It gives more than 2 if s has anything else.
func dots(s string) (n int) {
	for ; s != "" && n <= 2; n++ {
		switch {
		case s[0] == '.':
			s = s[1:]
		case len(s) >= 3 && equalASCII(s[:3], "%2e"):
			s = s[3:]
		default:
			return 3
		}
	}
	return n
}

// doublesSlash reports whether s makes a URL start with "//", which neither s nor the text after it does by itself.
func (p Place) doublesSlash(before, s, after string) bool {
	if n := len(before); n > 0 && isAlphanumeric(before[n-1]) {
		return false
	}
	before = urlBefore(before)
	if before == "" {
		s = strings.TrimLeftFunc(s, func(c rune) bool { return c <= ' ' })
	}
	if len(before) > 1 || before != "" && !isSlash(before[0]) {
		return false
	}
	slashes := len(before)
	for i := range len(s) {
		switch c := s[i]; {
		case p.has(pathText) && c != '/': // it is encoded
			return false
		case isSlash(c) && slashes == 1:
			return before != ""
		case isSlash(c):
			slashes++
		case !isLineSpace(rune(c)): // a browser skips those
			return false
		}
	}
	return slashes == 1 && after != "" && isSlash(after[0])
}

// changesHost reports whether s ends a host of which the template has more, or adds to one that is complete.
func (p Place) changesHost(before, s, after string) bool {
	if i := strings.LastIndex(before, "//"); i >= 0 {
		before = before[i+2:]
	}
	if strings.ContainsAny(before, "/?") { // An earlier hole has ended it. A "#" or "\" may be part of an escape.
		return false
	}
	goesOn := continuesHost(after)
	switch {
	case s == "":
		return before == "" && after != "" && isSlash(after[0]) // the path would be taken for the host
	case strings.Contains("/?#", s[:1]) && (p.has(hostEnd) || !goesOn):
		return false
	case p.has(hostEnd) && !goesOn:
		port, _, _ := strings.Cut(s, "/")
		return strings.Trim(port, ":0123456789") != "" || s[0] != ':' && !strings.Contains(before, ":")
	case goesOn:
		return strings.ContainsAny(s, `/\?#@ `) || s[0] != '[' && strings.Contains(s, ":")
	}
	return p.has(hostPart) && strings.ContainsAny(s, `/\?#@`)
}

func continuesHost(text string) bool {
	return text != "" && (isAlphanumeric(text[0]) || text[0] >= 0x80 || strings.Contains(".-_:@", text[:1]))
}

// withScheme returns s with the text around it, if that is part of the URL's scheme.
func withScheme(before, s, after string) string {
	end := strings.IndexFunc(after, func(c rune) bool {
		return c > 0x7f || !isWordByte(byte(c)) && c != '+' && !isLineSpace(c)
	})
	if end < 0 || after[end] != ':' || strings.ContainsAny(s, ":/?#") {
		return s
	}
	return urlBefore(before) + s + after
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

var knownSchemes = []string{
	"https", "http", "mailto", "tel", "sms", "cid", "ftp", "ftps", "sftp", "magnet", "gemini", "irc", "ircs", "xmpp",
	"geo", "webcal",
}

// IsSafeURL reports whether a link may be s: it is relative, or its scheme is known to run no code.
func IsSafeURL(s string) bool {
	scheme, ok := schemeOf(s)
	return !ok || slices.ContainsFunc(knownSchemes, func(known string) bool { return equalASCII(scheme, known) }) ||
		isImage(s)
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
	for s != "" {
		end := strings.IndexAny(s, ",; \t\n\r\f") + 1
		if end == 0 {
			end = len(s)
		}
		if hasCodeScheme(s[:end]) {
			return true
		}
		s = s[end:]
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
