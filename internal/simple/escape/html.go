package escape

import (
	"context"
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
	reference  bool // a handler or a style so far ends in what may become a character reference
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
	case text, comment, bogusComment, declaration:
		return Place{}
	case lost:
		return Place{words, "after branches that leave too many tags or quotes open"}
	case rawText:
		where := "inside <" + p.element.String() + ">"
		if p.tagged {
			return Place{words, where + " in <svg> or <math>, after what starts a tag there"}
		}
		place := p.content.place("", where)
		if p.mark.n == 0 {
			return place
		}
		if place.has(scriptString | styleString | scriptValue) {
			return place.with(tightBefore)
		}
		return Place{words, where + ", after <"} // the string could finish the end tag
	case quotedValue:
		attribute := p.attribute.String()
		where := "in the value of " + strings.Replace(attribute, "?", "an attribute that a hole names", 1)
		place := p.content.place(attribute, where)
		if p.reference {
			place = place.with(tightBefore)
		}
		if p.content.language == javaScript {
			return place.with(handler)
		}
		return place
	case beforeValue:
		return Place{words | nonEmpty, inTag}
	case unquotedValue:
		return Place{words | p.content.place("", "").rules&parameter, inTag}
	}
	return Place{words, inTag}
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
			return Place{xmlNameStart, inTag}
		}
		return Place{xmlName, inTag}
	}
	return place
}

// skipHole goes past a value that a hole writes.
func (p *page) skipHole(next string) {
	switch p.state {
	case tagOpen, endTagOpen:
		// In HTML "<{n}" may be a comparison, so it takes an attribute to make it a tag.
		if i := strings.IndexAny(next, "=<>"); p.xml || i > 0 && next[i] == '=' && lexicon.IsASCIILetter(next[i-1]) {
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
		if p.state == text {
			skip := strings.IndexByte(s[i:], '<')
			if skip < 0 {
				return
			}
			i += skip
		}
		switch c := lower(s[i]); p.state {
		case text, tagOpen, endTagOpen:
			p.readText(c)
		case declaration, comment, bogusComment, cdataSection:
			p.readComment(c)
		case rawText:
			p.readRawText(c)
		case quotedValue, unquotedValue:
			i += p.readValue(s[i:]) - 1
		default:
			p.readTag(c)
		}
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
		p.state, p.attribute, p.quote, p.reference, p.content = beforeName, name{}, 0, false, content{}
		if c == '>' {
			p.closeTag()
		}
		return 1
	}
	if c == '&' && p.content.language != plainText {
		if decoded, n := referenceAt(s); n > 0 {
			p.reference = false
			for i := range len(decoded) {
				p.readContent(lower(decoded[i]))
			}
			return n
		}
	}
	if p.content.language == javaScript || p.content.language == css {
		p.reference = c == '&' || p.reference && (isAlphanumeric(c) || c == '#')
	}
	p.readContent(lower(c))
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
		p.scriptType.add(c)
	}
}

func (p *page) closeTag() {
	t := p.tag
	p.enter(text)
	element := t.element.String()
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
	case p.foreign == 0 && textElements[element]:
		p.state, p.element = rawText, t.element
	}
}

var textElements = map[string]bool{
	"textarea": true, "title": true, "xmp": true, "iframe": true, "noembed": true, "noframes": true,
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

func (p *page) readRawText(c byte) {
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
	p.readContent(c)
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
