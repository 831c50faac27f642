package escape

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// A page follows HTML or XML byte by byte, by the tokenizer states of the HTML standard
// as far as they decide a hole's place. An HTML library will not do, as none
// tells its state in the middle of a tag.
//
// Pages are compared, to see where the branches of an if come together again.
// So each field is cleared as soon as it no longer matters.
type page struct {
	xml     bool
	foreign uint8 // open <svg> and <math> elements, in which even a <title> or a <style> has tags inside

	state state
	tag
	content content

	reference uint8 // how much of what may become a character reference the text ends in: 1 for "&", 2 for more
	fresh     bool  // nothing but holes has come since the start tag of a <pre> or its like

	mark name  // the start of "<!--", "<![CDATA[" or a tag that may end raw text
	run  uint8 // how many of "-" end a comment so far, or of "]" a CDATA section, up to 2; 3 after "--!"

	scriptComment, scriptNested bool // after "<!--" in a script, and after "<script" in that

	// These are for a script or a style in foreign content.
	tagged bool  // a tag has started in it
	cdata  uint8 // in a CDATA section, 1 and the number of "]" so far, up to 3
}

// A tag is what is known of the open HTML tag. Names are in lower case.
type tag struct {
	element    name
	attribute  name
	quote      byte
	endTag     bool
	selfClosed bool
	scriptType name // its last part: "+json" of "application/ld+json"
	namedMeta  bool // it has a name or a property, so it is no refresh, unless
	equivMeta  bool // it has http-equiv too
}

type state uint8

const (
	text        state = iota
	tagOpen           // after "<"
	endTagOpen        // after "</"
	declaration       // after "<!"
	comment
	bogusComment // a doctype, or anything else that ends at ">"
	cdataSection
	tagName
	beforeName
	attributeName
	afterName
	beforeValue
	unquotedValue
	quotedValue
	rawText // of an element that has no tags inside
	lost    // the branches before it go too many ways to follow
)

const inTag = "inside a tag, outside quotes"

// enter goes to a state outside any tag.
func (p *page) enter(s state) { *p = page{xml: p.xml, foreign: p.foreign, state: s} }

// place returns the place of a hole. Next is the text after it, or "" if that is not known.
func (p *page) place(next string) Place {
	if p.xml {
		return p.xmlPlace(next)
	}
	switch p.state {
	case text:
		return p.inText(Place{})
	case comment, bogusComment:
		return Place{}
	case declaration:
		return Place{rules: xmlComment | tightBefore, where: "after <!"}
	case lost:
		return Place{rules: words, where: "after branches that leave too many tags or quotes open"}
	case rawText:
		return p.rawTextPlace()
	case quotedValue, unquotedValue:
		return p.valuePlace()
	case beforeValue:
		opened := *p
		opened.openValue(unquotedValue)
		return opened.valuePlace().with(nonEmpty)
	case tagOpen:
		if !startsTag(next) {
			return Place{rules: afterLess, where: "after <"}
		}
		return Place{rules: words | elementName, where: inTag}
	case tagName:
		if !p.endTag {
			return Place{rules: words | elementName, where: inTag}
		}
	case attributeName:
		if languageOf(p.attribute.String()) == plainText { // in on{event} the template itself asks for a handler
			return Place{rules: words | attributeNamed, where: inTag}
		}
	case beforeName, afterName:
		return Place{rules: words | attributeNamed, where: inTag}
	}
	return Place{rules: words, where: inTag}
}

// inText adds the rules of a place where character references are read, and a first line end may be dropped.
func (p *page) inText(place Place) Place {
	if p.fresh {
		place.rules |= firstLine
	}
	if p.reference > 0 {
		place.rules |= afterAmpersand
	}
	if p.reference > 1 {
		place.rules |= tightBefore
	}
	return place
}

func (p *page) rawTextPlace() Place {
	where := "inside <" + p.element.String() + ">"
	if p.tagged {
		return Place{rules: words, where: where + " in <svg> or <math>, after what starts a tag there"}
	}
	place := p.inText(p.content.place("", where))
	switch {
	case p.mark.n == 0:
		return place
	case place.has(scriptString | styleString | scriptValue):
		return place.with(tightBefore)
	case p.mark.is("<") && p.content.language == plainText:
		return Place{rules: afterLess, where: where + ", after <"}
	}
	return Place{rules: words, where: where + ", after <"} // the string could finish the end tag
}

func (p *page) valuePlace() Place {
	attribute := p.attribute.String()
	place := p.inText(p.content.place(attribute, "in the value of "+attribute))
	if p.reference > 0 && place.has(scriptString|styleString) {
		place.rules = place.rules&^afterAmpersand | tightBefore // they have escapes of their own
	}
	if p.content.language == javaScript {
		place.rules |= handler
	}
	if p.state == unquotedValue {
		place.rules |= unquoted
		place.where = cmp.Or(place.where, inTag)
	}
	return place
}

// startsTag reports whether "<", a hole and the text next are meant as a tag, and not as in "1 <{n} (at most)".
func startsTag(next string) bool {
	end := strings.IndexFunc(next, func(c rune) bool {
		return c > 0x7f || !isAlphanumeric(byte(c)) && !isSpace(byte(c)) && !strings.ContainsRune("-:@/", c)
	})
	if end < 0 || next[end] == '>' {
		return true
	}
	end = strings.IndexAny(next, "=<>")
	return end > 0 && next[end] == '=' && lexicon.IsASCIILetter(next[end-1])
}

func (p *page) xmlPlace(next string) Place {
	place := XML.Text()
	switch p.state {
	case text:
		if strings.HasPrefix(next, ">") {
			place.rules |= beforeAngle
		}
	case bogusComment, declaration:
	case comment:
		place.rules |= xmlComment
		if p.run > 0 {
			place.rules |= tightBefore
		}
		if next == "" || next[0] == '-' {
			place.rules |= tightAfter
		}
	case cdataSection:
		place.rules |= cdata
		if rest := strings.TrimPrefix(next, "]"); rest == "" || rest[0] == '>' {
			place.rules |= tightAfter
		}
	case quotedValue:
		place.rules |= xmlValue
	default:
		// Where other text or holes may be part of the name, a string may be empty or a "/".
		whole := next != "" && (isSpace(next[0]) || strings.ContainsAny(next[:1], "/>"))
		if whole && (p.state == tagOpen || p.state == endTagOpen) ||
			p.state == beforeName && strings.HasPrefix(next, "=") {
			return Place{rules: xmlNameStart, where: inTag}
		}
		return Place{rules: xmlName, where: inTag}
	}
	return place
}

// skipHole goes past a value that a hole writes.
func (p *page) skipHole(next string) {
	if p.reference > 0 {
		p.reference = 2
	}
	switch p.state {
	case tagOpen, endTagOpen:
		if p.xml || startsTag(next) {
			p.readText('x')
		}
	case comment, cdataSection:
		p.run = 0
	case beforeName, afterName:
		p.state, p.attribute = afterName, otherName
	case beforeValue:
		p.openValue(unquotedValue)
		p.readContent(0)
	case unquotedValue, quotedValue, rawText:
		p.readContent(0)
	}
}

func (p *page) read(ctx context.Context, s string) {
	for i, pollAt := 0, 1<<16; i < len(s) && p.state != lost; i++ {
		if i > pollAt {
			budget.Poll(ctx)
			pollAt = i + 1<<16
		}
		p.fresh = false
		if p.state == text {
			skip := strings.IndexByte(s[i:], '<')
			if skip < 0 {
				for _, c := range []byte(s[max(i, len(s)-longestReference):]) {
					p.noteReference(c)
				}
				return
			}
			i, p.reference = i+skip, 0
		}
		switch c := lower(s[i]); p.state {
		case text, tagOpen, endTagOpen:
			p.readText(c)
		case declaration, comment, bogusComment, cdataSection:
			p.readComment(c)
		case rawText:
			p.readRawText(s[i])
		case quotedValue, unquotedValue:
			i += p.readValue(s[i:]) - 1
		default:
			p.readTag(c)
		}
	}
}

func (p *page) noteReference(c byte) {
	switch {
	case c == '&' && !p.xml:
		p.reference = 1
	case p.reference > 0 && (isAlphanumeric(c) || c == '#'):
		p.reference = 2
	default:
		p.reference = 0
	}
}

func lower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c + 'a' - 'A'
	}
	return c
}

func (p *page) readText(c byte) {
	switch {
	case p.state != text && (lexicon.IsASCIILetter(c) || p.xml && (c == '_' || c >= 0x80)):
		p.endTag, p.state = p.state == endTagOpen, tagName
		p.element.add(c)
	case p.state == endTagOpen && c != '>', p.state == tagOpen && c == '?':
		p.state = bogusComment
	case p.state == tagOpen && c == '/':
		p.state = endTagOpen
	case p.state == tagOpen && c == '!':
		p.state = declaration
	case c == '<':
		p.state = tagOpen
	default:
		p.state = text
	}
}

func (p *page) readComment(c byte) {
	switch {
	case c == '>' && (p.run >= 2 || p.state != comment && p.state != cdataSection):
		p.enter(text)
	case p.state == comment && c == '-', p.state == cdataSection && c == ']':
		p.run = min(p.run%3+1, 2)
	case p.state == comment && c == '!' && p.run == 2:
		p.run = 3
	case p.state != declaration:
		p.run = 0
	case !p.mark.addToward(c, "--", "[cdata["):
		p.enter(bogusComment)
	case p.mark.is("--"):
		p.enter(comment)
		if !p.xml {
			p.run = 2 // HTML takes "<!-->" for a whole comment
		}
	case p.mark.is("[cdata[") && p.xml:
		p.enter(cdataSection)
	}
}

// longPrefix is the most of a prefix that leaves room for ":href" in a [name].
const longPrefix = 16

func (p *page) readTag(c byte) {
	switch {
	case c == '>':
		p.closeTag()
		return
	case p.state == beforeValue && (c == '"' || c == '\''):
		p.openValue(quotedValue)
		p.quote = c
	case isSpace(c):
		if p.state == attributeName {
			p.state = afterName
		} else if p.state == tagName {
			p.state = beforeName
		}
	case p.state == beforeValue:
		p.openValue(unquotedValue)
		p.readContent(c)
	case c == '/':
		p.state, p.attribute = beforeName, name{}
	case p.state == tagName:
		p.element.add(c)
	case c == '=' && p.state != beforeName:
		p.state = beforeValue
	case p.state == attributeName:
		if c == ':' && p.attribute.n > longPrefix && languageOf(p.attribute.String()) == plainText {
			p.attribute = otherName
		}
		p.attribute.add(c)
	default:
		p.state, p.attribute = attributeName, name{}
		p.attribute.add(c)
	}
	p.selfClosed = c == '/' && p.state == beforeName
}

func (p *page) openValue(s state) {
	p.state, p.content = s, content{language: p.languageOfValue()}
	if p.element.is("meta") {
		p.namedMeta = p.namedMeta || p.attribute.is("name") || p.attribute.is("property") || p.attribute.is("itemprop")
		p.equivMeta = p.equivMeta || p.attribute.is("http-equiv")
	}
}

// readValue reads the byte or character reference at the start of s, and returns its length.
func (p *page) readValue(s string) int {
	c := s[0]
	if p.state == quotedValue && c == p.quote || p.state == unquotedValue && (isSpace(c) || c == '>') {
		p.state, p.attribute, p.quote, p.reference, p.content = beforeName, name{}, 0, 0, content{}
		if c == '>' {
			p.closeTag()
		}
		return 1
	}
	if c == '&' && p.content.language != plainText {
		if decoded, n := referenceAt(s); n > 0 {
			p.reference = 0
			for i := range len(decoded) {
				p.readContent(decoded[i])
			}
			return n
		}
	}
	p.noteReference(c)
	p.readContent(c)
	return 1
}

// readContent reads a byte of a value or of raw text; 0 stands for what a hole writes.
func (p *page) readContent(c byte) {
	if c == 0 {
		p.content.skipHole()
	} else {
		p.content.read(c)
	}
	if p.attribute.is("type") && p.element.is("script") {
		if c == '/' || c == '+' {
			p.scriptType = name{}
		}
		p.scriptType.add(lower(c))
	}
}

func (p *page) closeTag() {
	t := p.tag
	p.enter(text)
	element := localName(t.element.String())
	p.fresh = !p.xml && !t.endTag && p.foreign == 0 && dropsLineEnd(t.element.String())
	switch isForeign := element == "svg" || element == "math"; {
	case p.xml:
	case isForeign && t.endTag:
		p.foreign = max(1, p.foreign) - 1
	case isForeign && !t.selfClosed:
		p.foreign = min(p.foreign+1, 8) // so that a loop's states settle
	case t.endTag, t.selfClosed && p.foreign > 0:
	case element == "script":
		p.state, p.element, p.content.language = rawText, t.element, scriptLanguage(t.scriptType.String())
	case element == "style":
		p.state, p.element, p.content.language = rawText, t.element, css
	case p.foreign == 0 && isTextElement(t.element.String()):
		p.state, p.element = rawText, t.element
	}
}

func isTextElement(element string) bool {
	return slices.Contains([]string{"textarea", "title", "xmp", "iframe", "noembed", "noframes"}, element)
}

// dropsLineEnd reports whether HTML skips a line end right after the element's start tag.
func dropsLineEnd(element string) bool {
	return element == "pre" || element == "textarea" || element == "listing"
}

// scriptLanguage says how a script of the given type is read. JSON has the strings of JavaScript.
func scriptLanguage(kind string) language {
	kind, _, _ = strings.Cut(kind, ";")
	switch strings.TrimSpace(kind) {
	case "", "module", "importmap", "speculationrules", "/javascript", "/x-javascript", "/ecmascript", "json",
		"/json", "+json":
		return javaScript
	}
	return unknownLanguage
}

func (p *page) readRawText(asWritten byte) {
	c := lower(asWritten)
	endTag := "</" + p.element.String()
	if isSpace(c) || c == '/' || c == '>' {
		switch {
		case p.mark.is(endTag) && !p.scriptNested:
			element := p.element
			p.enter(beforeName)
			p.element, p.endTag = element, true
			p.readTag(c)
			return
		case p.mark.is(endTag):
			p.scriptNested = false
		case p.mark.is("<script"):
			p.scriptNested = true
		}
	}
	p.readContent(asWritten)
	if p.content.language == plainText {
		p.noteReference(c)
	}
	if p.foreign > 0 {
		p.readForeignText(c)
	}
	if c == '<' {
		p.mark = name{}
	}
	marks := []string{endTag, "<!--", "<script"}
	if !p.element.is("script") {
		marks = marks[:1]
	} else if !p.scriptComment {
		marks = marks[:2]
	}
	if p.foreign > 0 {
		marks = append(marks, "<![cdata[")
	}
	if !p.mark.addToward(c, marks...) {
		p.mark = name{}
	}
	switch {
	case p.mark.is("<![cdata["):
		p.mark, p.cdata = name{}, 1
	case p.mark.is("<!--"):
		p.mark, p.scriptComment, p.run = name{}, true, 2
		if p.content.script.state == inCode { // JavaScript takes it for "//"
			p.content.script.state = inLineComment
		}
	case c == '>' && p.run == 2:
		p.scriptComment, p.scriptNested, p.run = false, false, 0
	case c == '-' && p.scriptComment:
		p.run = min(p.run+1, 2)
	default:
		p.run = 0
	}
}

// readForeignText notes a tag inside a script or a style of foreign content.
// Only CDATA keeps "<a" from being one there.
func (p *page) readForeignText(c byte) {
	switch {
	case p.cdata == 0:
		p.tagged = p.tagged || p.mark.is("<") && lexicon.IsASCIILetter(c)
	case c == ']':
		p.cdata = min(p.cdata+1, 3)
	case c == '>' && p.cdata == 3:
		p.cdata = 0
	default:
		p.cdata = 1
	}
}
