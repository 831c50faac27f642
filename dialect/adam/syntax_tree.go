package adam

import (
	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/source"
)

// A Tree is a parsed expression. It is only for printing, as "sscript ast" does; its inside may change.
type Tree struct{ root expr }

// An expr is one of the nodes below, or of package formula.
type expr = formula.Expr

type (
	// A call has positional arguments or named ones.
	call struct {
		Function   string
		Args       []expr
		Named      *formula.Dict // nil for positional arguments
		NameAt, At source.Span
	}
	// A conditional is "a ? b : c ? d : Else".
	conditional struct {
		Branches []branch
		Else     expr
		At       source.Span
	}
	branch struct{ If, Then expr }
)

func (n *call) Span() source.Span        { return n.At }
func (n *conditional) Span() source.Span { return n.At }
