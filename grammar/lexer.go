package grammar

import (
	"regexp"
	"sync"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/syntax"
)

const (
	kindText    syntax.Kind = "Text"
	kindOpen    syntax.Kind = "Open"
	kindClose   syntax.Kind = "Close"
	kindName    syntax.Kind = "Name"
	kindKeyword syntax.Kind = "Keyword"
	kindNumber  syntax.Kind = "Number"
	kindString  syntax.Kind = "String"
	kindComment             = syntax.Comment
	kindPunct   syntax.Kind = "Punct"
	kindForeign             = syntax.Foreign
)

// newLexer returns the lexer for the inside of a hole, which ends at the closing delimiter if there is one.
// The first rule that matches wins, and each that is tried costs, so the usual tokens come first.
// A string or comment also matches unclosed, so that the error can say what is missing.
func newLexer(closing string) *syntax.Lexer {
	var rules []lexer.Rule
	if closing != "" {
		rules = append(rules, lexer.Rule{Name: "Close", Pattern: regexp.QuoteMeta(closing)})
	}
	rules = append(rules, []lexer.Rule{
		{Name: "Bracket", Pattern: `[()\[\];@#]`}, // marks that start no longer token
		{Name: "Name", Pattern: `\pL(?:[\pL\pM\p{Nd}_]*[\pL\pM\p{Nd}])?`},
		{Name: "space", Pattern: `[ \t\r\n\f]+`},
		{Name: "Number", Pattern: `[0-9]+\.?[0-9]*|\.[0-9]+`},
		{Name: "Dot", Pattern: `\.`},
		{Name: "String", Pattern: `"(?:[^"\\]|\\(?s:.))*"?`},
		{Name: "Comment", Pattern: `//[^\r\n]*|/\*(?s:.*?)(?:\*/|$)`},
	}...)
	if closing != "" {
		rules = append(rules, lexer.Rule{Name: "TrimClose", Pattern: "-" + regexp.QuoteMeta(closing)})
	}
	return syntax.NewLexer(append(rules, []lexer.Rule{
		// Other languages' operators, none of which could be two of ours in a row.
		{Name: "Slip", Pattern: `[=!]==?|[-+*/<>]=|<>|=<|&&|\|\||\*\*|\?\?`},
		{Name: "Punct", Pattern: `:=|=>|->|\\/|/\\|~=|_<|>_|,\.\.|\+\+|[-+*/~=<>,?]`},
	}...))
}

// kindOf returns the kind of token that a rule of the lexer gives.
func kindOf(rule syntax.Kind) syntax.Kind {
	switch rule {
	case "Bracket", "Dot":
		return kindPunct
	case "TrimClose":
		return kindClose
	}
	return rule
}

// A pair is delimiters with the lexer for what follows the opening one.
type pair struct {
	ast.Delims
	lexer func() *syntax.Lexer
}

func newPair(opening, closing string) *pair {
	return &pair{
		Delims: ast.Delims{Open: opening, Close: closing},
		lexer:  sync.OnceValue(func() *syntax.Lexer { return newLexer(closing) }),
	}
}

var (
	braces     = newPair("{", "}")
	otherPairs = []*pair{newPair("{{", "}}"), newPair("<<", ">>"), newPair("<%", "%>"), newPair("${", "}")}
	noPair     = newPair("", "") // reads the inside of one hole
)

// is reports whether t is one of the given keywords or marks.
func is(t syntax.Token, texts ...string) bool {
	if t.Kind == kindKeyword || t.Kind == kindPunct {
		for _, text := range texts {
			if t.Text == text {
				return true
			}
		}
	}
	return false
}
