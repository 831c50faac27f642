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
	numberLit struct {
		Value float64
		At    source.Span
	}
	// A stringLit is one piece or several that stand side by side.
	stringLit struct {
		Pieces []string // without their quotes
		At     source.Span
	}
	// A keywordLit is true, false or empty.
	keywordLit struct {
		Word string
		At   source.Span
	}
	// A nameLit is "@Name", or the key of an entry, which has no @.
	nameLit struct {
		Name string
		At   source.Span
	}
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

func (n *numberLit) Span() source.Span   { return n.At }
func (n *stringLit) Span() source.Span   { return n.At }
func (n *keywordLit) Span() source.Span  { return n.At }
func (n *nameLit) Span() source.Span     { return n.At }
func (n *call) Span() source.Span        { return n.At }
func (n *conditional) Span() source.Span { return n.At }

func (*numberLit) IsLiteral()  {}
func (*stringLit) IsLiteral()  {}
func (*keywordLit) IsLiteral() {}
func (*nameLit) IsLiteral()    {}
