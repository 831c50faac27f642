package escape

import "strings"

// A page follows HTML byte by byte, by the tokenizer states of the HTML standard
// as far as they decide a hole's place. An HTML library will not do, as none
// tells its state in the middle of a tag.
type page struct {
	state      state
	element    []byte // the name of the tag that is or was last open, in lower case
	attribute  []byte
	endTag     bool
	selfClosed bool
	quote      byte
	tail       []byte // the last bytes of a comment or of an element's raw text, in lower case

	svgs int // open <svg> elements, in which a <title> has tags inside

	scriptComment, scriptNested bool // after "<!--" in a script, and after "<script" in that

	// A ":", "/", "?" or "#" in a text block that starts inside the value may
	// not be written at all, so it does not end the start of an address.
	pastScheme    bool
	blocksInValue int
}

type state uint8

const (
	text        state = iota
	tagOpen           // after "<"
	endTagOpen        // after "</"
	declaration       // after "<!"
	comment
	bogusComment // a doctype, or anything else that ends at ">"
	tagName
	beforeName
	attributeName
	afterName
	beforeValue
	unquotedValue
	quotedValue
	rawText // of an element that has no tags inside
)

func (p *page) enterBlock() { p.blocksInValue++ }
func (p *page) leaveBlock() { p.blocksInValue = max(0, p.blocksInValue-1) }

func (p *page) place() Place {
	switch p.state {
	case text, comment, bogusComment, declaration:
		return Place{}
	case rawText:
		if name := string(p.element); name == "script" || name == "style" {
			return Place{codeElement, name}
		}
		if i := strings.LastIndexByte(string(p.tail), '<'); i < 0 || !strings.HasPrefix("</"+string(p.element), string(p.tail[i:])) {
			return Place{}
		}
	case quotedValue:
		switch name := string(p.attribute); {
		case strings.HasPrefix(name, "on") || name == "style" || name == "srcdoc":
			return Place{codeValue, name}
		case !p.pastScheme && (name == "href" || name == "src" || name == "action" || name == "formaction" || name == "xlink:href"):
			return Place{urlStart, name}
		}
		return Place{}
	}
	return Place{kind: inTag}
}

func (p *page) read(s string) {
	for i := range len(s) {
		c := s[i]
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		switch p.state {
		case text, tagOpen, endTagOpen:
			p.readText(c)
		case declaration, comment, bogusComment:
			p.readComment(c)
		case rawText:
			p.readRawText(c)
		case quotedValue:
			if c == p.quote {
				p.state = beforeName
			} else if p.blocksInValue == 0 && strings.IndexByte(":/?#", c) >= 0 {
				p.pastScheme = true
			}
		default:
			p.readTag(c)
		}
	}
}

func (p *page) readText(c byte) {
	switch {
	case p.state != text && isLetter(c):
		p.endTag, p.selfClosed = p.state == endTagOpen, false
		p.state, p.element = tagName, append(p.element[:0], c)
	case p.state == endTagOpen && c != '>', p.state == tagOpen && c == '?':
		p.state = bogusComment
	case p.state == tagOpen && c == '/':
		p.state = endTagOpen
	case p.state == tagOpen && c == '!':
		p.state, p.tail = declaration, p.tail[:0]
	case c == '<':
		p.state = tagOpen
	default:
		p.state = text
	}
}

func (p *page) readComment(c byte) {
	p.remember(c)
	switch {
	case p.state == comment:
		if p.tailIs("-->") || p.tailIs("--!>") && len(p.tail) >= len("----!>") {
			p.state = text
		}
	case c == '>':
		p.state = text
	case p.state == declaration && c != '-':
		p.state = bogusComment
	case p.state == declaration && p.tailIs("--"):
		p.state = comment
	}
}

func (p *page) readTag(c byte) {
	switch {
	case c == '>':
		p.closeTag()
	case p.state == beforeValue && (c == '"' || c == '\''):
		p.state, p.quote, p.pastScheme, p.blocksInValue = quotedValue, c, false, 0
	case isSpace(c):
		if p.state == attributeName {
			p.state = afterName
		} else if p.state == tagName || p.state == unquotedValue {
			p.state = beforeName
		}
	case p.state == beforeValue || p.state == unquotedValue:
		p.state = unquotedValue
	case c == '/':
		p.state = beforeName
	case p.state == tagName:
		p.element = appendName(p.element, c)
	case c == '=' && p.state != beforeName:
		p.state = beforeValue
	case p.state == attributeName:
		p.attribute = appendName(p.attribute, c)
	default:
		p.state, p.attribute = attributeName, append(p.attribute[:0], c)
	}
	p.selfClosed = c == '/' && p.state == beforeName
}

func (p *page) closeTag() {
	p.state, p.tail = text, p.tail[:0]
	p.scriptComment, p.scriptNested = false, false
	if p.endTag {
		if string(p.element) == "svg" {
			p.svgs = max(0, p.svgs-1)
		}
		return
	}
	switch string(p.element) {
	case "svg":
		if !p.selfClosed {
			p.svgs++
		}
	case "script", "style":
		p.state = rawText
	case "textarea", "title", "xmp", "iframe", "noembed", "noframes":
		if p.svgs == 0 {
			p.state = rawText
		}
	}
}

func (p *page) readRawText(c byte) {
	if isSpace(c) || c == '/' || c == '>' {
		switch {
		case p.tailIs("</" + string(p.element)):
			if !p.scriptNested {
				p.state, p.endTag = beforeName, true
				p.readTag(c)
				return
			}
			p.scriptNested = false
		case p.scriptComment && p.tailIs("<script"):
			p.scriptNested = true
		}
	}
	p.remember(c)
	if p.tailIs("<!--") && string(p.element) == "script" {
		p.scriptComment = true
	} else if p.tailIs("-->") {
		p.scriptComment, p.scriptNested = false, false
	}
}

// longestName is more than any name or mark that is looked for.
const longestName = 32

func appendName(name []byte, c byte) []byte {
	if len(name) == longestName {
		return name
	}
	return append(name, c)
}

func (p *page) remember(c byte) {
	if len(p.tail) == 2*longestName {
		p.tail = append(p.tail[:0], p.tail[longestName:]...)
	}
	p.tail = append(p.tail, c)
}

func (p *page) tailIs(s string) bool {
	return len(p.tail) >= len(s) && string(p.tail[len(p.tail)-len(s):]) == s
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isSpace(c byte) bool  { return c == ' ' || c == '\t' || c == '\n' || c == '\r' || c == '\f' }
