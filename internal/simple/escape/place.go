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
}

// rules is a set. A place after an if has those of every branch.
type rules uint32

const (
	// These say which strings are refused.
	words        rules = 1 << iota // all but ASCII letters, digits and _ . # -
	scriptValue                    // all but those and the value of json()
	styleValue                     // all but those and a few more that keep it one CSS value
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
	scriptString
	styleString
	bareURL // url(…) without quotes, which a blank would end
	xmlValue
	cdata
	notText // of HTML, which matters only to the text of a function, a block or a file
	handler // an on… value, where JSON is escaped as any attribute is

	// The text around the hole could make one mark with an end of the string, as "-" and "->" do.
	tightBefore
	tightAfter
	afterHexEscape // of CSS, such as \201C, which would go on into the string
	beforeAngle    // in XML text, where "]]>" is an error

	neighbours = tightBefore | tightAfter | afterHexEscape | beforeAngle
	refusing   = parameter - 1
	encoding   = parameter | scriptString | styleString | xmlValue | cdata | beforeAngle | latex
	// exclusive are the rules whose output is wrong in a place without them.
	exclusive = scriptValue | scriptString | styleString | cdata | handler
)

// Text returns the place of ordinary text in a mode.
func (m Mode) Text() Place {
	switch m {
	case XML:
		return Place{xmlCharacters, "in XML"}
	case LaTeX:
		return Place{latex, "in LaTeX"}
	}
	return Place{}
}

func (p Place) has(r rules) bool { return p.rules&r != 0 }

func (p Place) with(r rules) Place { return Place{p.rules | r, p.where} }

// differs reports whether the rules differ in more than the care that they take of the neighbouring text.
func (p Place) differs(q Place) bool { return (p.rules^q.rules)&^neighbours != 0 }

// meet returns the place that keeps the rules of both.
func (p Place) meet(q Place) Place {
	if (p.rules^q.rules)&exclusive != 0 {
		p.rules |= words
	}
	if p.where == "" || q.has(words|scriptValue|styleValue) {
		p.where = q.where
	}
	return p.with(q.rules)
}

// Special reports whether p needs more than its mode's table.
func (p Place) Special() bool { return p.rules&^notText != 0 }

// IsText reports whether p is outside every tag, comment, script and the like of HTML.
func (p Place) IsText() bool { return !p.has(notText) }

// Encodes reports whether a string is written with [Place.Append], and not with the mode's table.
func (p Place) Encodes() bool { return p.has(encoding) }

// NeedsText reports whether a hole at p must write something.
func (p Place) NeedsText() bool { return p.has(nonEmpty) }

// TakesJSON reports whether the value of json() may be written at p, as code.
func (p Place) TakesJSON() bool { return p.has(scriptValue) && !p.has(words) }

// InHandler reports whether p is in the value of an attribute such as onclick.
func (p Place) InHandler() bool { return p.has(handler) }

// InScriptString reports whether p is between quotes in JavaScript.
func (p Place) InScriptString() bool { return p.has(scriptString) }

// InParameter reports whether p is in the value of a URL's parameter.
func (p Place) InParameter() bool { return p.has(parameter) }

// WordsOnly reports whether p refuses every plain string but a word.
func (p Place) WordsOnly() bool { return p.has(words | scriptValue) }

// InStyle reports whether p takes only one CSS value.
func (p Place) InStyle() bool { return p.has(styleValue) }

// Kinds is more than any result of [Place.Kind].
const Kinds = 9

// Kind sorts places, so that text which was escaped for one is right in all of its kind.
func (p Place) Kind() int {
	for i, r := range [Kinds - 1]rules{words, scriptValue, styleValue, scriptString, styleString, parameter, cdata,
		knownScheme | noCodeScheme | urlList} {
		if p.has(r) {
			return i + 1
		}
	}
	return 0
}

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
	if left == knownScheme && hasKnownScheme(s) { // a link, which is by far the commonest case
		return ""
	}
	for ; left != 0; left &= left - 1 {
		rule := rules(1) << bits.TrailingZeros32(uint32(left))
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
	case words, scriptValue:
		return IsWord(s)
	case styleValue:
		return isStyleValue(s)
	case styleString:
		return !strings.Contains(s, "\x00")
	case knownScheme:
		return hasKnownScheme(s)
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
	const onlyWords = "only ASCII letters, digits and _ . # - are allowed there; "
	switch rule {
	case words:
		return onlyWords + p.wayOut()
	case scriptValue:
		return onlyWords + "write .json() after the value, or put the hole in quotes"
	case styleValue:
		return "only ASCII letters, digits, blanks, _ . # - % , and rgb(…) or hsl(…) of numbers are allowed there; " +
			"give each value a hole of its own, or use raw() for CSS that you trust"
	case styleString:
		return "CSS has no way to write U+0000; take it out with replace()"
	case knownScheme:
		return "a URL must be relative or start with http:, https:, mailto:, tel:, sms:, " +
			"cid: or the data:image/ of a png, jpeg, gif or webp; " +
			"use url() for a part of a URL, or raw() for one that you trust"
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
		return "set a variable to the value's json() at the top of a script, and use the variable here"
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
