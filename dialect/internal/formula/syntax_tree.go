// Package formula is what Adam and simplex share, as languages whose source is one
// expression in the manner of C: their values, the nodes that both have, and how those are read,
// laid out, compiled and checked. Each language adds its operators and its own nodes to every
// stage, and says in a [Language] which of the values it has.
package formula

import (
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// An Expr is a node of this package or of a language.
type Expr interface{ Span() source.Span }

// A Suffix is what follows a value in a [Postfix]: an [*Index], [*Member] or [*Arguments].
type Suffix interface{ Span() source.Span }

// An Operation is an infix operator with its right side.
type Operation syntax.Operation[Expr]

type (
	// A Literal is a value as it stands. Its kind is [Number], [String], [Keyword], or [Name] for Adam's @name.
	Literal struct {
		Kind syntax.Kind
		Text string // of a string, what it holds
		At   source.Span
	}
	// A Variable is a bare name.
	Variable struct {
		Name string
		At   source.Span
	}
	// A Paren is "(X)".
	Paren struct {
		X  Expr
		At source.Span
	}
	// A List is "[a, b]".
	List struct {
		Items []Expr
		At    source.Span
	}
	// A Dict is "{k: a, l: b}".
	Dict struct {
		Entries []Entry
		At      source.Span
	}
	// An Entry is "Key: Value".
	Entry struct{ Key, Value Expr }
	// A Unary is a prefix operator and its operand.
	Unary struct {
		Op string
		X  Expr
		At source.Span
	}
	// A Chain is "X + a - b": operators of one level, applied from the left.
	// It is a list so that no pass recurses along it.
	Chain struct {
		X    Expr
		Rest []Operation
		At   source.Span
	}
	// A Postfix is a value with one suffix or more.
	Postfix struct {
		X        Expr
		Suffixes []Suffix
		At       source.Span
	}
	// An Index is "[X]".
	Index struct {
		X  Expr
		At source.Span
	}
	// A Member is ".Name". Its span is that of the name.
	Member struct {
		Name string
		At   source.Span
	}
	// Arguments are "(a, b)".
	Arguments struct {
		Items []Expr
		At    source.Span
	}
)

func (n *Literal) Span() source.Span   { return n.At }
func (n *Variable) Span() source.Span  { return n.At }
func (n *Paren) Span() source.Span     { return n.At }
func (n *List) Span() source.Span      { return n.At }
func (n *Dict) Span() source.Span      { return n.At }
func (n *Unary) Span() source.Span     { return n.At }
func (n *Chain) Span() source.Span     { return n.At }
func (n *Postfix) Span() source.Span   { return n.At }
func (n *Index) Span() source.Span     { return n.At }
func (n *Member) Span() source.Span    { return n.At }
func (n *Arguments) Span() source.Span { return n.At }

// Operands are the places of one operator of a chain.
type Operands struct {
	Op              string
	At, Left, Right source.Span // Left is all of the chain before the operator
}

// Operands returns the places of n.Rest[i].
func (n *Chain) Operands(i int) *Operands {
	left := n.X.Span()
	if i > 0 {
		left = left.To(n.Rest[i-1].Y.Span())
	}
	return &Operands{n.Rest[i].Op, n.Rest[i].At, left, n.Rest[i].Y.Span()}
}

// isLogic reports whether n is a chain of && or of ||.
func (n *Chain) isLogic() bool { return n.Rest[0].Op == "&&" || n.Rest[0].Op == "||" }

// conditions returns the operands of a chain of && or ||, and what each must be.
func (n *Chain) conditions(types Types) (operands []Expr, needs []*Need) {
	operands = []Expr{n.X}
	for _, o := range n.Rest {
		operands = append(operands, o.Y)
	}
	for _, x := range operands {
		needs = append(needs, &Need{n.Rest[0].Op, types, x.Span()})
	}
	return operands, needs
}

// Subject returns the span of all that stands before n.Suffixes[i].
func (n *Postfix) Subject(i int) source.Span {
	if i == 0 {
		return n.X.Span()
	}
	return n.X.Span().To(n.Suffixes[i-1].Span())
}
