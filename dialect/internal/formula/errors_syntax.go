package formula

import "github.com/sscript-lang/sscript/internal/syntax"

var classes = syntax.Classes{
	"Atom":    isAtom,
	"Operand": endsOperand,
	"Bar":     func(t syntax.Token) bool { return t.Is("|") },
}

// habits is the advice for what people bring to either language from others.
var habits = []syntax.Advice{
	{When: "{ … • =", Say: "a key is followed by a colon, and values are compared with =="},
	{When: "Operand • =", Fix: "=="},
	{When: "Operand • &", Fix: "&&"},
	{When: "Operand • Bar", Fix: "||"},
	{When: "• “|”|„|‘|’|`", Say: `a string stands in straight quotes; write " or ' in place of $0`},
	{When: "• #", Say: "# has no meaning here; a comment starts with //"},
	{When: "• ;|:=", Say: "$0 has no meaning here; the source is one expression, without statements"},
	{When: "«.» • ¬Foreign", Say: "a name must follow the dot"},
}

// afterOperand is the advice for a token that cannot follow a whole operand.
var afterOperand = []syntax.Advice{
	{When: "«Number • Name»", If: syntax.Touching, Say: "$0 is neither a number nor a name; to multiply, write *"},
	{When: "[|{ … • Atom|Opener|@", Say: "a comma or an operator is missing before $0"},
	{When: "Operand ( … • Atom|Opener|@", Say: "a comma or an operator is missing before $0"},
	{When: "• Atom|Opener|@", Say: "an operator is missing before $0"},
	{When: "• ,", Say: "a comma only separates items, entries or arguments; a number has a point, as in 1.5"},
}

// explain reports why the parser got stuck.
func (g Grammar[G]) explain(m *syntax.Mismatch, tooLong bool) {
	switch {
	case tooLong:
		m.RefuseTooLong(m.Prev.Span)
	case m.This.Kind == Unclosed:
		g.Unclosed(m.Errors, m.This)
	case m.Advise(g.Advice), m.Advise(syntax.OperatorAdvice), m.Advise(habits):
	case m.This.Kind == syntax.Foreign:
		m.Stray()
	case !endsOperand(m.Prev):
		m.MissingOperand()
	case m.Bracket(), m.Advise(afterOperand):
	default:
		m.Stray()
	}
}
