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

func (n *template) Span() source.Span { return n.At }
