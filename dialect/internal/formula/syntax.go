package formula

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// The kinds of token that both languages have, beside syntax.Comment and syntax.Foreign.
const (
	Name    syntax.Kind = "Name"
	Keyword syntax.Kind = "Keyword"
	Number  syntax.Kind = "Number"
	String  syntax.Kind = "String"
	Punct   syntax.Kind = "Punct"
)

// A Grammar is the syntax of a language whose root rule is G.
type Grammar[G any] struct {
	Parser *syntax.Parser[G]
	// RightGrouping is the infix operator that groups to the right and binds tightest, if any.
	RightGrouping string
	// Explain words the faults that are the language's own, and reports whether it did.
	Explain func(*syntax.Mismatch) bool
}

// Parse reads tokens, a part of r's, as one expression. It returns nil after adding an error to r.
func (g Grammar[G]) Parse(r *syntax.Reader, tokens []syntax.Token) *G {
	if at := g.tooDeep(tokens, r.Limits.Nesting); at >= 0 {
		r.Refuse(tokens[at].Span, budget.NestingError(r.Limits))
		return nil
	}
	shape, stuck := g.Parser.Parse(r.Context, tokens)
	if stuck == nil {
		return shape
	}
	f := syntax.NewMismatch(&r.Errors, tokens, stuck.At)
	if stuck.TooLong {
		r.RefuseTooLong(f.Prev.Span)
	} else if !g.Explain(f) {
		explain(f)
	}
	return nil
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
		case i == 0 || !EndsOperand(tokens[i-1]):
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

// EndsOperand reports whether an infix operator could follow t.
func EndsOperand(t syntax.Token) bool { return isAtom(t) || t.Closes() }

func isAtom(t syntax.Token) bool {
	return t.Kind == Name || t.Kind == Keyword || t.Kind == Number || t.Kind == String
}

// Enclosing returns the text of the innermost bracket that is open at the fault, or "".
func Enclosing(f *syntax.Mismatch) string { return f.Token(f.Inside() - f.At).Text }

// InCall reports whether the fault lies directly among the arguments of a call.
func InCall(f *syntax.Mismatch) bool {
	return Enclosing(f) == "(" && EndsOperand(f.Token(f.Inside()-f.At-1))
}

// Item returns the tokens of the item, entry or argument that ends at the fault, without those in brackets.
func Item(f *syntax.Mismatch) (item []syntax.Token) {
	depth := 0
	for _, t := range f.Tokens[f.Inside()+1 : f.At] {
		switch {
		case t.Opens():
			depth++
		case t.Closes():
			depth--
		case depth == 0 && t.Is(","):
			item = item[:0]
		case depth == 0:
			item = append(item, t)
		}
	}
	return item
}

// operatorFor returns how both languages write an operator from elsewhere, or "".
func operatorFor(foreign string) string {
	switch strings.ToLower(foreign) {
	case "=", "===":
		return "=="
	case "!==", "<>", "≠":
		return "!="
	case "=<", "≤":
		return "<="
	case "≥":
		return ">="
	case "and", "&":
		return "&&"
	case "or", "|":
		return "||"
	case "mod":
		return "%"
	case "×":
		return "*"
	case "÷":
		return "/"
	case "−", "–":
		return "-"
	}
	return ""
}

func explain(f *syntax.Mismatch) {
	foreign, shown := f.This.Kind == syntax.Foreign, wording.Shorten(f.This.Text)
	switch right := operatorFor(f.This.Text); {
	case f.This.Is("=") && Enclosing(f) == "{":
		f.Report(f.This.Span, "a key is followed by a colon, and values are compared with ==")
	case right != "" && EndsOperand(f.Prev) && (foreign || f.This.Kind == Name):
		f.Instead(f.This, right)
	case f.This.Is("“", "”", "„", "‘", "’", "`"):
		f.Report(f.This.Span, `a string stands in straight quotes; write " or ' in place of %s`, shown)
	case f.This.Is("#"):
		f.Report(f.This.Span, "# has no meaning here; a comment starts with //")
	case f.This.Is(";", ":="):
		f.Report(f.This.Span, "%s has no meaning here; the source is one expression, without statements", shown)
	case foreign:
		f.Stray()
	case f.Prev.Is("."):
		f.Report(f.Prev.Span, "a name must follow the dot")
	case f.Prev.Is(",") && f.This.Closes() && f.Bracket():
	case f.Prev.Is(",") && f.This.Closes():
		f.Report(f.Prev.Span, "no comma may stand before this %s; take it out", shown).Fix =
			&source.Fix{Title: "Remove the comma", Edits: []source.Edit{{Span: f.Prev.Span}}}
	case !EndsOperand(f.Prev):
		f.MissingOperand()
	case f.Bracket():
	case f.Prev.Is("not") && (isAtom(f.This) || f.This.Opens()):
		f.Instead(f.Prev, "!")
	case f.Prev.Kind == Number && f.This.Kind == Name && f.Prev.Span.End == f.This.Span.Start:
		f.Report(f.Prev.Span.To(f.This.Span), "%s is neither a number nor a name; to multiply, write *", wording.Shorten(f.Prev.Text+f.This.Text))
	case (isAtom(f.This) || f.This.Opens() || f.This.Is("@")) && (InCall(f) || Enclosing(f) == "[" || Enclosing(f) == "{"):
		f.Report(f.This.Span, "a comma or an operator is missing before %s", shown)
	case isAtom(f.This) || f.This.Opens() || f.This.Is("@"):
		f.Report(f.This.Span, "an operator is missing before %s", shown)
	case f.This.Is(","):
		f.Report(f.This.Span, "a comma only separates items, entries or arguments; a number has a point, as in 1.5")
	default:
		f.Stray()
	}
}
