package escape

import (
	"slices"
	"strings"
)

// A script follows JavaScript as far as it decides a hole's place. Where only a parser
// could tell what comes next, it gives up for the rest of the script.
type script struct {
	state     scriptState
	quote     byte // of the string or template literal
	last      byte // a "\", "$" or "*" that may give the next byte another meaning
	operand   bool // the code so far ends in a value, so that a "/" divides
	condition bool // it ends in a keyword that takes a condition
	word      name // the name that is being read, while it may become a keyword

	// open has a byte for each bracket that matters: "$" for the "${" of a template literal,
	// "k" for the "(" after if and its like, and "(" or "{" for those inside either.
	open name
}

type scriptState uint8

const (
	inCode scriptState = iota
	afterSlash
	inString
	inLineComment
	inBlockComment
	uncertain
)

// keywords are those that an expression follows. The first four take a condition in parentheses.
var keywords = []string{
	"if", "while", "for", "with", "await", "case", "default", "delete", "do", "else", "extends",
	"in", "instanceof", "new", "of", "return", "throw", "typeof", "void", "yield", "break", "continue",
}

func (s *script) read(c byte) {
	last := s.last
	s.last = 0
	switch s.state {
	case inCode:
		s.readCode(c)
	case afterSlash:
		switch {
		case c == '/':
			s.state = inLineComment
		case c == '*':
			s.state = inBlockComment
		case s.operand:
			s.state, s.operand = inCode, false
			s.readCode(c)
		default: // a regular expression
			*s = script{state: uncertain}
		}
	case inString:
		switch {
		case last == '\\':
			if c == '\r' { // the LF of a CRLF belongs to the escape too
				s.last = c
			}
		case c == s.quote:
			s.state, s.quote, s.operand = inCode, 0, true
		case c == '\\', c == '$' && s.quote == '`':
			s.last = c
		case c == '{' && last == '$':
			s.state, s.quote, s.operand = inCode, 0, false
			s.push('$')
		case c == '\n' && last != '\r' && s.quote != '`':
			*s = script{state: uncertain}
		}
	case inLineComment:
		if c == '\n' || c == '\r' {
			s.state = inCode
		}
	case inBlockComment:
		if c == '/' && last == '*' {
			s.state = inCode
		} else if c == '*' {
			s.last = c
		}
	}
}

func (s *script) readCode(c byte) {
	if isAlphanumeric(c) || c == '_' || c == '$' || c == '.' || c >= 0x80 {
		s.word.addToward(c, keywords...)
		s.operand = true
		return
	}
	if s.word != (name{}) {
		keyword := slices.Index(keywords, s.word.String())
		s.word, s.operand = name{}, keyword < 0
		s.condition = 0 <= keyword && keyword < 4
	}
	if isSpace(c) {
		return
	}
	condition := s.condition
	s.condition = false
	switch c {
	case '/':
		s.state = afterSlash
	case '"', '\'', '`':
		s.state, s.quote = inString, c
	case ')', '}':
		opener := s.open.pop()
		s.operand = c == ')' && opener != 'k'
		if opener == '$' {
			s.state, s.quote = inString, '`'
		}
	default:
		s.operand = c == ']'
		if c == '(' && condition {
			s.push('k')
		} else if (c == '(' || c == '{') && s.open != (name{}) {
			s.push(c)
		}
	}
}

func (s *script) push(opener byte) {
	s.open.add(opener)
	if s.open.full() {
		*s = script{state: uncertain}
	}
}

// skipHole goes past a value that a hole writes.
func (s *script) skipHole() { s.read('0') }

// place returns the place in the script, which stands where the argument says.
func (s *script) place(where string) Place {
	after := *s
	after.skipHole()
	switch {
	case s.quote == '`' || strings.Contains(s.open.String(), "$"):
		return Place{words, where + ", in a template literal"}
	case after.state == uncertain:
		return Place{words, where + ", after a regular expression or other text that hides where strings start"}
	case after.state == inCode:
		return Place{scriptValue, where}
	case s.state != inString:
		return Place{words, where + ", in a comment"}
	case s.last == '\\':
		return Place{words, where + ", after a backslash"}
	}
	return Place{scriptString, where + ", in a string"}
}
