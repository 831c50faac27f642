package simplex

import (
	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/source"
)

// A Tree is a parsed expression or template. It is only for printing, as "sscript ast" does; its inside may change.
type Tree struct{ root expr }

// An expr is one of the nodes below, or of package formula. "a ^ b" is a chain of one operation.
type expr = formula.Expr

type (
	intLit struct {
		Value int64
		At    source.Span
	}
	floatLit struct {
		Value float64
		At    source.Span
	}
	stringLit struct {
		Value string
		At    source.Span
	}
	booleanLit struct {
		Value bool
		At    source.Span
	}
	// A template is only ever the root.
	template struct {
		Pieces []piece
		At     source.Span
	}
	// A piece is text or "${X}".
	piece struct {
		Text string
		X    expr // nil for text
		At   source.Span
	}
)

func (n *intLit) Span() source.Span     { return n.At }
func (n *floatLit) Span() source.Span   { return n.At }
func (n *stringLit) Span() source.Span  { return n.At }
func (n *booleanLit) Span() source.Span { return n.At }
func (n *template) Span() source.Span   { return n.At }

func (*intLit) IsLiteral()     {}
func (*floatLit) IsLiteral()   {}
func (*stringLit) IsLiteral()  {}
func (*booleanLit) IsLiteral() {}
