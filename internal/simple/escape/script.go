package escape

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/node"
)

// A script follows JavaScript as far as it decides a hole's place. Where only a parser
// could tell what comes next, it gives up for the rest of the script.
type script struct {
	state     scriptState
	quote     byte // of the string or template literal
	last      byte // a byte that may give the next another meaning, such as "\" or "$"
	inClass   bool // between the [ and ] of a regular expression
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
	inPattern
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
		s.readCode(last, c)
	case afterSlash:
		switch {
		case c == '/':
			s.state = inLineComment
		case c == '*':
			s.state = inBlockComment
		case s.operand:
			s.state, s.operand = inCode, false
			s.readCode(0, c)
		default:
			s.state = inPattern
			s.readPattern(0, c)
		}
	case inPattern:
		s.readPattern(last, c)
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

func (s *script) readPattern(last, c byte) {
	switch {
	case c == '\n' || c == '\r': // so it was none
		*s = script{state: uncertain}
	case last == '\\':
	case c == '\\':
		s.last = c
	case c == '[' || c == ']':
		s.inClass = c == '['
	case c == '/' && !s.inClass:
		s.state, s.operand = inCode, true
	}
}

func (s *script) readCode(last, c byte) {
	if c == '.' || c == '#' {
		s.last = c
	}
	if c == '.' && last == '.' { // the "..." before a list
		s.word, s.operand = name{}, false
		return
	}
	if isAlphanumeric(c) || c == '_' || c == '$' || c == '.' || c >= 0x80 {
		s.word.addToward(c, keywords...)
		s.operand = true
		return
	}
	if s.word != (name{}) {
		keyword := slices.Index(keywords, s.word.String())
		s.operand = keyword < 0 || s.word.is("of") // which may be a variable, and no pattern is looped over
		s.word = name{}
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
	case '+', '-':
		s.last, s.operand = c, last == c // a "/" after "i++" divides
	case '!':
		s.operand = false
		if last == '#' {
			s.state = inLineComment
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
func (s *script) skipHole() {
	s.read('0')
	s.word = name{}
}

// place returns the place in the script, which stands where the argument says.
func (s *script) place(where string) Place {
	after := *s
	after.skipHole()
	switch {
	case after.state == uncertain:
		return Place{rules: words | scriptName, where: where + ", after text that hides where strings start"}
	case after.state == inCode:
		return s.placeInCode(where)
	case after.state == inLineComment:
		return Place{rules: scriptString, where: where + ", in a comment"}
	case after.state == inBlockComment:
		return Place{rules: scriptString | blockComment, where: where + ", in a comment"}
	case s.last == '\\':
		return Place{rules: words, where: where + ", after a backslash"}
	case after.inClass:
		return Place{rules: scriptString | pattern, where: where + ", in a regular expression"}
	case after.state == inPattern:
		return Place{rules: scriptString | pattern | patternAtom, where: where + ", in a regular expression"}
	case s.quote == '`':
		return Place{rules: scriptString | templateLiteral, where: where + ", in a template literal"}
	}
	return Place{rules: scriptString, where: where + ", in a string"}
}

func (s *script) placeInCode(where string) Place {
	switch {
	case slices.Contains(keywords, s.word.String()):
		return Place{rules: scriptValue | afterKeyword, where: where}
	case s.word != (name{}):
		return Place{rules: scriptValue | scriptName, where: where + ", as part of a name or a number"}
	case s.last == '-':
		return Place{rules: scriptValue | afterMinus, where: where}
	}
	return Place{rules: scriptValue, where: where}
}

// joinsValue reports whether code that starts with text would make one word with a number, true or null before it.
func joinsValue(text string) bool {
	return strings.HasPrefix(text, "in") || len(text) > 1 && text[0] == '.' && lexicon.IsASCIILetter(text[1])
}

// Blanks reports on which sides JSON needs a blank at p, so as not to give "returnnull", "--1" or "1.toFixed()".
func (p Place) Blanks(json string) (before, after bool) {
	if json == "" {
		return false, false
	}
	return p.has(afterKeyword) && isAlphanumeric(json[0]) || p.has(afterMinus) && json[0] == '-',
		p.has(tightAfter) && isAlphanumeric(json[len(json)-1])
}

// IsValue reports whether a hole at a place that TakesJSON writes x as one value. If not, it writes the text or
// the values inside x, or nothing.
func IsValue(x ast.Expr) bool {
	switch node.Unparen(x).(type) {
	case *ast.SeqExpr, *ast.IfExpr:
		return false
	}
	return node.MayEndIn(x, node.HasValue) && !node.MayEndIn(x, isText)
}

// isText reports whether x is a text block, or a while loop over one.
func isText(x ast.Expr) bool {
	if loop, ok := x.(*ast.WhileExpr); ok {
		x = loop.Body
	}
	return node.Is[*ast.TextBlock](x)
}
