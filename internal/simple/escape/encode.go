package escape

import (
	"fmt"
	"html"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// Append appends s[from:to] to buf, as a place that Encodes has it. The caller can thus take
// a long string in pieces of whole characters, although a character's form depends on its neighbours.
func (p Place) Append(buf []byte, s string, from, to int) []byte {
	for i := from; i < to; {
		if i > 0 && isAlphanumeric(s[i]) {
			buf, i = append(buf, s[i]), i+1
			continue
		}
		c, size := utf8.DecodeRuneInString(s[i:])
		char, plain := s[i:i+size], len(buf)
		buf = p.appendEscape(buf, s, i, c)
		if len(buf) == plain {
			buf = append(buf, char...)
		}
		i += size
	}
	return buf
}

// splitCDATA ends a CDATA section and starts the next.
const splitCDATA = "]]><![CDATA["

// appendEscape appends what stands for c, the character at s[i], or nothing if it stays.
// No escape for a URL, a script or a style holds a character that HTML would have to escape again.
func (p Place) appendEscape(buf []byte, s string, i int, c rune) []byte {
	special := unicode.IsControl(c) || xmlTable[s[i]] != ""
	joins := i == 0 && p.joinsTextBefore(s)
	switch {
	case p.percentEncodes(s, i, c, special):
		for _, b := range []byte(string(c)) {
			buf = append(buf, '%', upperHex[b>>4], upperHex[b&15])
		}
	case p.has(scriptString) && c == '\\':
		return append(buf, `\\`...)
	case p.has(scriptString) && c == '\n':
		return append(buf, `\n`...)
	case p.has(scriptString) && (special || joins || c == '\u2028' || c == '\u2029' || p.isMarkInCode(i, c)):
		// JSON has this form too, so the script may be a block of data.
		return append(buf, '\\', 'u', lowerHex[c>>12], lowerHex[c>>8&15], lowerHex[c>>4&15], lowerHex[c&15])
	case p.has(styleString) && (special || joins || strings.ContainsRune(`\()`, c) || c == ' ' && p.has(bareURL) ||
		p.isMarkInCode(i, c)):
		buf = strconv.AppendInt(append(buf, '\\'), int64(c), 16)
		if p.has(unquoted) {
			return appendReference(buf, ' ')
		}
		return append(buf, ' ')
	case p.has(unquoted) && c < utf8.RuneSelf && (isSpace(byte(c)) || c == '=' || c == '`'),
		i == 0 && p.finishesMarkup(s):
		return appendReference(buf, c)
	case p.has(cdata) && c == '\r': // Only a reference keeps a reader from taking it for LF.
		return append(buf, "]]>&#13;<![CDATA["...)
	case p.has(cdata):
		// The text before the string may end in "]", and the text after it may start with ">".
		if c == '>' && (i < 2 && s[:i] == "]]"[:i] || strings.HasSuffix(s[:i], "]]")) {
			return append(buf, splitCDATA+">"...)
		}
		if c == ']' && i == len(s)-1 && p.has(tightAfter) {
			return append(buf, "]"+splitCDATA...)
		}
	case p.has(xmlValue) && (c == '\n' || c == '\r' || c == '\t'),
		c == '\r' && p.has(xmlCharacters) && !p.has(xmlComment|xmlName):
		return appendReference(buf, c)
	case p.has(beforeAngle) && i == len(s)-1 && strings.HasSuffix(s, "]]"):
		return append(buf, "&#93;"...)
	case p.has(latex) && i == 0 && (c == '[' || c == '*'): // a \\ before the hole would take it
		return append(buf, '{', byte(c), '}')
	case p.has(latex):
		return append(buf, latexTable[s[i]]...)
	default:
		return append(buf, xmlTable[s[i]]...)
	}
	return buf
}

const upperHex, lowerHex = "0123456789ABCDEF", "0123456789abcdef"

func appendReference(buf []byte, c rune) []byte {
	return append(strconv.AppendInt(append(buf, "&#"...), int64(c), 10), ';')
}

// percentEncodes reports whether c, the character at s[i], is encoded for a URL.
// A path keeps "%41", since paths are often stored in that form.
func (p Place) percentEncodes(s string, i int, c rune, special bool) bool {
	if p.has(parameter) && (special || c == '#' || c == ' ' || c == '%' || c == '+' || c == '=' && p.has(query)) {
		return true
	}
	if p.has(urlTail) && (unicode.IsControl(c) || c == '#' && p.has(query) || c == ' ' && p.has(bareURL)) {
		return true
	}
	return p.has(pathText) && (unicode.IsControl(c) || c == '?' || c == '#' || c == '\\' ||
		c == '%' && !startsWithHexPair(s[i+1:]) || c == ' ' && p.has(bareURL))
}

// isMarkInCode reports whether c, at offset i, means something in the literal or comment that p is in.
func (p Place) isMarkInCode(i int, c rune) bool {
	return p.has(templateLiteral) && strings.ContainsRune("`${}", c) ||
		p.has(pattern) && strings.ContainsRune("$()*+,-./:=!?[]^{|}", c) ||
		p.has(blockComment) && (c == '*' || c == '/' && i == 0)
}

// finishesMarkup reports whether the start of s may make a tag of the "<" before it, or a reference of the "&".
func (p Place) finishesMarkup(s string) bool {
	switch c := s[0]; {
	case p.has(afterLess) && (lexicon.IsASCIILetter(c) || strings.Contains("/!?", s[:1])):
		return true
	case !p.has(afterAmpersand) || !isAlphanumeric(c) && c != '#' && c != ';':
		return false
	case c == '#' || p.has(tightBefore|tightAfter):
		return true
	}
	reference := "&" + s[:min(len(s), longestReference)]
	return len(s) > 1 && html.UnescapeString(reference) != reference
}

// joinsTextBefore reports whether the start of s, in a string of a script or a style, may finish a mark that
// the text before it has begun: "#39;" after "&" is a quote, and "/script " after "<" ends the script.
func (p Place) joinsTextBefore(s string) bool {
	if p.has(afterHexEscape) && (isHexDigit(s[0]) || s[0] == ' ') {
		return true
	}
	if !p.has(tightBefore) || s[0] >= utf8.RuneSelf {
		return false
	}
	_, reference := referenceAt("&" + s[:min(len(s), longestReference)] + " ")
	numeric := s[0] == '#' && (len(s) == 1 || isDigit(s[1]) || lower(s[1]) == 'x')
	return reference > 0 || numeric || !IsWord(s) || equalASCII(s, "script") || equalASCII(s, "style")
}

func startsWithHexPair(s string) bool { return len(s) >= 2 && isHexDigit(s[0]) && isHexDigit(s[1]) }

// notInXML names the first character of s that XML 1.0 forbids, or is "" if there is none.
func notInXML(s string) string {
	for i, c := range s {
		if c < ' ' && !isLineSpace(c) || c == 0xFFFE || c == 0xFFFF {
			return fmt.Sprintf("%U", c)
		}
		if c == utf8.RuneError && !strings.HasPrefix(s[i:], "\uFFFD") {
			return fmt.Sprintf("the byte %#x, which is not UTF-8", s[i])
		}
	}
	return ""
}

// notInLaTeX names the first control character of s, or is "" if there is none.
func notInLaTeX(s string) string {
	for _, c := range s {
		if unicode.IsControl(c) && !isLineSpace(c) {
			return fmt.Sprintf("%U", c)
		}
	}
	return ""
}

func isLineSpace(c rune) bool { return c == '\t' || c == '\n' || c == '\r' }

func isXMLName(s string) bool {
	return !strings.ContainsFunc(s, func(c rune) bool {
		return strings.ContainsRune("ªµº", c) ||
			!unicode.In(c, unicode.L, unicode.M, unicode.Nd) && !strings.ContainsRune("_.:-·", c)
	})
}

func startsXMLName(s string) bool {
	first, _ := utf8.DecodeRuneInString(s)
	return (first == '_' || unicode.IsLetter(first)) && isXMLName(s)
}
