package escape

import (
	"math/bits"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// A Place is where in a document a hole stands. It decides which strings may be written
// there, and how. The zero Place takes any string, with its mode's table.
type Place struct {
	rules rules
	where string // for messages: "in the value of onclick"
	// after has the texts that may follow, if a rule looks at them. A pointer keeps a Place small enough for registers.
	after *[]string
}

// rules is a set. A place after an if has those of every branch.
type rules uint64

const (
	// These say which strings are refused.
	words        rules = 1 << iota // all but ASCII letters, digits and _ . # -
	plainLink                      // all but those, : and /
	scriptName                     // all, as the string would be part of a name in a script
	styleValue                     // all but words and a few more that keep it one CSS value
	knownScheme                    // a URL with a scheme that is not on a short list
	noCodeScheme                   // a URL with a scheme that runs code
	urlList                        // a list of URLs with such a one
	refresh                        // "5; url=…" with such a one
	xmlName                        // what cannot be in a name
	xmlNameStart                   // what cannot start one
	xmlComment                     // "--"
	xmlCharacters
	latex
	nonEmpty

	// These say how a string is written.
	parameter // of a URL
	query     // of a URL, outside a parameter's value
	urlTail   // the query outside a parameter's value, or the fragment, of which a hole may write all
	pathText
	scriptValue // as JSON
	scriptString
	templateLiteral // with scriptString, as the next two are
	pattern
	blockComment // of a script or a style
	styleString
	propertyStart // with styleValue, where a whole "color: red" may stand
	bareURL       // one that a blank would end, in url(…) or in a list
	unquoted      // an attribute's value without quotes
	afterAmpersand
	afterLess // a "<" that is meant as text
	xmlValue
	cdata
	notText // of HTML, which matters only to the text of a function, a block or a file
	handler // an on… value, where JSON is escaped as any attribute is

	// These look at the text around the hole; see around.go.
	segments  // of a path, none of which may be ".."
	oneSlash  // the URL may not come to start with "//"
	afterHole // with it, if another hole may have written the first slash
	hostStart // the template has nothing of the host before the hole
	hostPart  // it has some
	hostEnd   // it has all
	elementName
	attributeNamed
	patternAtom // in a regular expression, outside […]
	firstLine   // of a <pre> or its like

	// The text around the hole could make one mark with an end of the string, as "-" and "->" do.
	tightBefore
	tightAfter
	afterKeyword   // of a script, such as return
	afterMinus     // in a script
	afterHexEscape // of CSS, such as \201C, which would go on into the string
	beforeAngle    // in XML text, where "]]>" is an error

	anyScheme   = knownScheme | noCodeScheme | urlList
	looksAround = segments | oneSlash | hostStart | hostPart | hostEnd | elementName | attributeNamed | patternAtom |
		firstLine
	neighbours = tightBefore | tightAfter | afterKeyword | afterMinus | afterHexEscape | beforeAngle | looksAround |
		afterHole | afterAmpersand | pathText | query | urlTail | scriptName | propertyStart
	refusing = parameter - 1
	encoding = parameter | urlTail | pathText | scriptString | styleString | unquoted | afterAmpersand | afterLess |
		xmlValue | cdata | beforeAngle | latex
	// exclusive are the rules whose output is wrong in a place without them.
	exclusive = scriptValue | scriptString | styleString | cdata | handler
)

// Text returns the place of ordinary text in a mode.
func (m Mode) Text() Place {
	switch m {
	case XML:
		return Place{rules: xmlCharacters, where: "in XML"}
	case LaTeX:
		return Place{rules: latex, where: "in LaTeX"}
	}
	return Place{}
}

func (p Place) has(r rules) bool { return p.rules&r != 0 }

func (p Place) with(r rules) Place {
	p.rules |= r
	return p
}

// differs reports whether the rules differ in more than the care that they take of the neighbouring text.
func (p Place) differs(q Place) bool { return (p.rules^q.rules)&^neighbours != 0 }

// meet returns the place that keeps the rules of both.
func (p Place) meet(q Place) Place {
	if (p.rules^q.rules)&exclusive != 0 {
		p.rules |= words
		if (p.rules^q.rules)&scriptValue != 0 { // a word would be code on one of the ways
			p.rules |= scriptName
		}
	}
	if p.has(anyScheme) != q.has(anyScheme) { // see [Place.After]
		p.rules |= oneSlash | afterHole
	}
	if p.where == "" || q.has(words|plainLink|scriptValue|styleValue) {
		p.where = q.where
	}
	return p.with(q.rules)
}

// Special reports whether p needs more than its mode's table.
func (p Place) Special() bool { return p.rules&^notText != 0 }

// TakesPieces reports whether a string may be written at p piece by piece, as no rule looks at the whole of it.
func (p Place) TakesPieces() bool {
	return p.rules&^(notText|query|urlTail|parameter|handler|xmlCharacters|xmlValue|latex|scriptString) == 0
}

// IsText reports whether p is outside every tag, comment, script and the like of HTML.
func (p Place) IsText() bool { return !p.has(notText) }

// Encodes reports whether s is written with [Place.Append], and not with the mode's table.
func (p Place) Encodes(s string) bool {
	return p.has(encoding) || p.has(xmlCharacters) && strings.Contains(s, "\r")
}

// NeedsText reports whether a hole at p must write something.
func (p Place) NeedsText() bool { return p.has(nonEmpty) }

// TakesJSON reports whether a value is written at p as JSON.
func (p Place) TakesJSON() bool { return p.rules&(scriptValue|words|scriptName) == scriptValue }

// TakesNumber reports whether a plain number needs no care at p.
func (p Place) TakesNumber() bool { return !p.has(pattern | afterKeyword | afterMinus | tightAfter) }

// InPattern reports whether p is in a regular expression, where even the dot of a number needs an escape.
func (p Place) InPattern() bool { return p.has(pattern) }

// IsPlain reports whether s, which is short, needs no more at p than the mode's table. It knows the commonest
// cases, which are links, and may say no to any other.
func (p *Place) IsPlain(s string) bool {
	switch p.rules &^ notText {
	case knownScheme:
		return s != "" && s[0] == '/' || IsSafeURL(s)
	case knownScheme | oneSlash:
		return len(s) > 1 && s[0] == '/' && s[1] > ' ' || strings.HasPrefix(s, "https://")
	case firstLine:
		return s != "" && s[0] > '\r'
	case parameter, urlTail, unquoted, unquoted | nonEmpty:
		return IsWord(s) && !strings.Contains(s, "#")
	case pathText | segments, pathText | segments | oneSlash, pathText:
		return isPlainPath(s)
	}
	return !p.has(looksAround|scriptValue) && !p.Encodes(s) && p.Refusal(s) == ""
}

// ForEncoded returns p for the result of url(), which a parameter takes as it is.
func (p Place) ForEncoded() Place {
	p.rules &^= parameter
	return p
}

// InHandler reports whether p is in the value of an attribute such as onclick.
func (p Place) InHandler() bool { return p.has(handler) }

// InScriptString reports whether p is between quotes in JavaScript.
func (p Place) InScriptString() bool { return p.has(scriptString) }

// WordsOnly reports whether p refuses every plain string but a word, or words with : and / between them.
func (p Place) WordsOnly() bool { return p.has(words | plainLink | scriptName) }

// InStyle reports whether p takes only one CSS value.
func (p Place) InStyle() bool { return p.has(styleValue) }

// String names the place, to follow a verb: "in the value of onclick".
func (p Place) String() string {
	if p.where == "" {
		return "in text"
	}
	return p.where
}

// Refusal returns the rule that s breaks at p, with a way out, or "" if s may be written.
func (p Place) Refusal(s string) string {
	left := p.rules & (refusing | styleString)
	for ; left != 0; left &= left - 1 {
		rule := rules(1) << bits.TrailingZeros64(uint64(left))
		if !p.allows(rule, s) {
			return p.explain(rule, s)
		}
	}
	return ""
}

// Rule is the refusal of a string that is more than a word, at a place that is WordsOnly or InStyle.
func (p Place) Rule() string { return p.Refusal("<>") }

func (p Place) allows(rule rules, s string) bool {
	switch rule {
	case words:
		return IsWord(s)
	case plainLink:
		return IsWord(strings.ReplaceAll(strings.ReplaceAll(s, ":", ""), "/", ""))
	case scriptName:
		return strings.Trim(s, "0123456789") == ""
	case styleValue:
		property, value, _ := strings.Cut(s, ":")
		return isStyleValue(s) || p.has(propertyStart) && IsWord(property) && isStyleValue(value)
	case styleString:
		return !strings.Contains(s, "\x00")
	case knownScheme:
		return IsSafeURL(s)
	case noCodeScheme:
		return !hasCodeScheme(s)
	case urlList:
		return !listsCodeScheme(s)
	case refresh:
		return !hasCodeScheme(refreshTarget(s))
	case xmlName:
		return isXMLName(strings.Trim(s, " \t\r\n/"))
	case xmlNameStart:
		return startsXMLName(s)
	case xmlComment:
		return !strings.Contains(s, "--") && !(p.has(tightBefore) && strings.HasPrefix(s, "-")) &&
			!(p.has(tightAfter) && strings.HasSuffix(s, "-"))
	case xmlCharacters:
		return notInXML(s) == ""
	case latex:
		return notInLaTeX(s) == ""
	}
	return true // The interpreter sees to nonEmpty, as a vector or the trivial value may be empty too.
}

// EmptyValue is the rule that a hole breaks if it writes nothing at a place that NeedsText.
const EmptyValue = "the next attribute would be taken for the value; put the value in quotes"

func (p Place) explain(rule rules, s string) string {
	switch rule {
	case words:
		return "only ASCII letters, digits and _ . # - are allowed there; " + p.wayOut()
	case plainLink:
		return "only ASCII letters, digits and _ . # - : / are allowed there; " + p.wayOut()
	case scriptName:
		return "data would become part of the code, so only digits are allowed there; " +
			"look the name up, as in object[{name}], or put the hole in quotes"
	case styleValue:
		return "only ASCII letters, digits, blanks, _ . # - % , and rgb(…) or hsl(…) of numbers are allowed " +
			"there; give each value a hole of its own, or use raw() for CSS that you trust"
	case styleString:
		return "CSS has no way to write U+0000; take it out with replace()"
	case knownScheme:
		return "a URL must be relative, or have a scheme such as https:, mailto: or tel: that runs no code; " +
			`use safeUrl("#") to replace such a link, url() for a part of a URL, or raw() for one that you trust`
	case xmlName:
		return "a name holds only letters, digits and _ . : -; " +
			"put a value in quotes, or use raw() for markup that you trust"
	case xmlNameStart:
		return "a name starts with a letter or _, and holds only letters, digits and _ . : -; " +
			"write the name out, and put the data in a value"
	case xmlComment:
		return `a comment cannot hold two hyphens in a row; write .replace("-", "–") after the value`
	case xmlCharacters:
		return "XML has no way to write " + notInXML(s) + "; take it out of the data"
	case latex:
		return "LaTeX cannot print the control character " + notInLaTeX(s) + "; take it out of the data"
	}
	return "a URL must not start with javascript:, vbscript: or data:, unless it is a png, jpeg, gif or webp image; " +
		"use url() for a part of a URL"
}

// wayOut says how to write any string in place of a word. It never advises what could run the data.
func (p Place) wayOut() string {
	switch {
	case p.where == inTag:
		return "put the value in quotes, or use raw() for a string that you trust"
	case strings.Contains(p.where, "<script>"):
		return "set a variable to the value at the top of a script, and use the variable here"
	case p.has(handler) || p.where == inScriptURL:
		return "pass the value in a data- attribute"
	}
	return "move the hole to the text, or to an ordinary attribute"
}

// IsWord reports whether s is safe in any place, as it holds only ASCII letters, digits and _ . # -.
func IsWord(s string) bool {
	for i := range len(s) {
		if !isWordByte(s[i]) {
			return false
		}
	}
	return true
}

func isWordByte(c byte) bool {
	return isAlphanumeric(c) || c == '_' || c == '.' || c == '#' || c == '-'
}

func isDigit(c byte) bool        { return '0' <= c && c <= '9' }
func isAlphanumeric(c byte) bool { return lexicon.IsASCIILetter(c) || isDigit(c) }
func isHexDigit(c byte) bool     { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }
func isSpace(c byte) bool        { return c == ' ' || c == '\t' || c == '\n' || c == '\r' || c == '\f' }
