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

// holeRules are the tokens inside a hole; the first that matches wins. A string
// or comment also matches unclosed, so that the error can say what is missing.
func holeRules() []lexer.Rule {
	return []lexer.Rule{
		{Name: "Name", Pattern: `\pL(?:[\pL\pM\p{Nd}_]*[\pL\pM\p{Nd}])?`},
		{Name: "space", Pattern: `[ \t\r\n\f]+`},
		{Name: "Number", Pattern: `[0-9]+\.?[0-9]*|\.[0-9]+`},
		{Name: "String", Pattern: `"(?:[^"\\]|\\(?s:.))*"?`},
		{Name: "Comment", Pattern: `//[^\r\n]*|/\*(?s:.*?)(?:\*/|$)`},
		// Other languages' operators, none of which could be two of ours in a row.
		{Name: "ForeignOperator", Pattern: `[=!]==?|[-+*/<>]=|<>|=<|&&|\|\||\*\*|\?\?`},
		{Name: "Punct", Pattern: `:=|=>|->|\\/|/\\|~=|_<|>_|,\.\.|\+\+|[-+*/#~=<>()\[\],;.@?]`},
		{Name: "Foreign", Pattern: `(?s:.)`},
	}
}

// A pair is delimiters with the lexer for one tag written in them.
type pair struct {
	ast.Delims
	lexer func() *syntax.Lexer
}

func newPair(opening, closing string) *pair {
	return &pair{ast.Delims{Open: opening, Close: closing}, sync.OnceValue(func() *syntax.Lexer {
		return syntax.NewLexer(lexer.Rules{
			"Root": {{Name: "Open", Pattern: regexp.QuoteMeta(opening), Action: lexer.Push("Hole")}},
			"Hole": append([]lexer.Rule{{Name: "Close", Pattern: "-?" + regexp.QuoteMeta(closing), Action: lexer.Pop()}}, holeRules()...),
		})
	})}
}

var (
	braces     = newPair("{", "}")
	otherPairs = []*pair{newPair("{{", "}}"), newPair("<<", ">>"), newPair("<%", "%>"), newPair("${", "}")}

	// noPair reads the inside of one hole.
	noPair = &pair{lexer: sync.OnceValue(func() *syntax.Lexer {
		return syntax.NewLexer(lexer.Rules{"Root": holeRules()})
	})}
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
