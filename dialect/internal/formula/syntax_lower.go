package formula

import (
	"github.com/sscript-lang/sscript/internal/syntax"
)

// A Lowerer turns the structs of a grammar into nodes, taking their tokens in order.
type Lowerer struct {
	syntax.Cursor
	*syntax.Errors
}

// LowerList lowers items and the brackets around them.
func LowerList[Rule any](l *Lowerer, rules []Rule, lower func(Rule) Expr) *List {
	items, at := syntax.List(&l.Cursor, rules, lower)
	return &List{items, at}
}

// LowerDict lowers entries and the brackets around them.
func LowerDict[Rule any](l *Lowerer, rules []Rule, lower func(Rule) Entry) *Dict {
	entries, at := syntax.List(&l.Cursor, rules, lower)
	return &Dict{entries, at}
}

// Level lowers one level of precedence.
func Level[Rule any](l *Lowerer, operands []Rule, lower func(Rule) Expr) Expr {
	return syntax.Chain(&l.Cursor, operands, lower, NewChain)
}

// NewChain returns the node for operators of one level.
func NewChain(first Expr, operations []syntax.Operation[Expr]) Expr {
	rest := Map(operations, func(o syntax.Operation[Expr]) Operation { return Operation(o) })
	return &Chain{first, rest, first.Span().To(rest[len(rest)-1].Y.Span())}
}

// Suffixed lowers the suffixes of x, of which there may be none.
func Suffixed[Rule any](x Expr, rules []Rule, lower func(Rule) Suffix) Expr {
	if len(rules) == 0 {
		return x
	}
	suffixes := Map(rules, lower)
	return &Postfix{x, suffixes, x.Span().To(suffixes[len(suffixes)-1].Span())}
}

// Literal lowers a number or a keyword.
func (l *Lowerer) Literal(t syntax.Token, language *Language) Expr {
	if t.Kind == Number {
		if _, fault := language.Number(t.Text); fault != "" {
			l.Add(t.Span, "%s", fault)
		}
	}
	return &Literal{t.Kind, t.Text, t.Span}
}

// Unary lowers a prefix operator and its operand.
func (l *Lowerer) Unary(operand func() Expr) Expr {
	op, x := l.Take(), operand()
	return &Unary{op.Text, x, op.Span.To(x.Span())}
}

// Paren lowers an expression in parentheses.
func (l *Lowerer) Paren(inner func() Expr) *Paren {
	open, x := l.Take(), inner()
	return &Paren{x, open.Span.To(l.Take().Span)}
}

// Index lowers a subscript.
func (l *Lowerer) Index(inner func() Expr) Suffix { return (*Index)(l.Paren(inner)) }

// Member lowers a dot and a name.
func (l *Lowerer) Member() Suffix {
	l.Take()
	name := l.Take()
	return &Member{name.Text, name.Span}
}

// Map returns f of each item, called in order.
func Map[From, To any](items []From, f func(From) To) []To {
	out := make([]To, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}
