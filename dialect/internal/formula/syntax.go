package formula

import (
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/syntax"
)

// The kinds of token that both languages have, beside syntax.Comment and syntax.Foreign.
const (
	Name    syntax.Kind = "Name"
	Keyword syntax.Kind = "Keyword"
	Number  syntax.Kind = "Number"
	String  syntax.Kind = "String"
	Punct   syntax.Kind = "Punct"

	Unclosed syntax.Kind = "Unclosed" // a string that lacks its last quote
)

// A Grammar is the syntax of a language whose root rule is G.
type Grammar[G any] struct {
	Parser *syntax.Parser[G]
	// RightGrouping is the infix operator that groups to the right and binds tightest, if any.
	RightGrouping string
	// Advice words the syntax errors that are the language's own.
	Advice []syntax.Advice
	// Unclosed reports a token of the kind [Unclosed], if the lexer gives such.
	Unclosed func(*syntax.Errors, syntax.Token)
}

// Parse reads tokens, a part of r's, as one expression. It returns nil after adding an error to r.
func (g Grammar[G]) Parse(r *syntax.Reader, tokens []syntax.Token, lower func(*Lowerer, *G) Expr) Expr {
	if at := g.tooDeep(tokens, r.Limits.Nesting); at >= 0 {
		r.Refuse(tokens[at].Span, budget.NestingError(r.Limits))
		return nil
	}
	rule, stuck := g.Parser.Parse(r.Context, tokens)
	if stuck != nil {
		g.explain(syntax.NewMismatch(&r.Errors, classes, tokens, stuck.At), stuck.TooLong)
		return nil
	}
	before := len(r.List)
	x := lower(&Lowerer{syntax.Cursor{Tokens: tokens, Context: r.Context}, &r.Errors}, rule)
	if len(r.List) > before {
		return nil
	}
	return x
}

// tooDeep returns the index of the first token that is nested beyond the limit, or -1.
func (g Grammar[G]) tooDeep(tokens []syntax.Token, limit int) int {
	const infix, prefix = 1, 2
	var (
		nesting syntax.Nesting
		open    []syntax.Token // brackets, and each ? that waits for its :
	)
	for i, t := range tokens {
		switch {
		case t.Kind != Punct || t.Is(".", "@"):
		case t.Opens() || t.Is("?"):
			if t.Is("?") {
				nesting.Separate()
			}
			nesting.Open()
			open = append(open, t)
		case len(open) > 0 && (t.Closes() || t.Is(":") && open[len(open)-1].Is("?")):
			nesting.Close()
			open = open[:len(open)-1]
		case i == 0 || !endsOperand(tokens[i-1]):
			nesting.Wait(prefix)
		case t.Is(g.RightGrouping):
			nesting.Binary(infix)
			nesting.Wait(infix)
		default:
			nesting.Separate()
		}
		if nesting.Depth() > limit {
			return i
		}
	}
	return -1
}

// endsOperand reports whether an infix operator could follow t.
func endsOperand(t syntax.Token) bool { return isAtom(t) || t.Closes() }

func isAtom(t syntax.Token) bool {
	return t.Kind == Name || t.Kind == Keyword || t.Kind == Number || t.Kind == String
}
