package yasl

import (
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A Tree is a parsed program. It is only for printing, as "sscript ast" does; what its fields hold may change.
type Tree struct {
	Body     []stmt
	Comments []source.Span
}

// A stmt is a statement, or at the top level a definition.
type stmt interface{ isStmt() }

// An expr is an expression. What it gives is known from its form alone; see [kindOf].
type expr interface{ span() source.Span }

type (
	// A definition is "function Name Params…" with its body.
	definition struct {
		Name   ident
		Params []ident
		Body   []stmt
	}
	// A chain is neighbouring "condition => action" statements.
	chain struct{ Links []link }
	// A block is "begin" with its body.
	block struct{ Body []stmt }
	// A loop is "loop Clauses" with its body. A select after the clauses is the one statement of that.
	loop struct {
		Clauses []clause
		Body    []stmt
	}
	// A choice is a select, as a statement or as a loop's clause.
	choice struct {
		Subjects []expr // one or two
		Cases    []selectCase
		Else     stmt // may be nil
	}
	// A printStmt is "print Operands…".
	printStmt struct {
		At       source.Span // of the keyword
		Operands []expr
	}
	// A setStmt is "set Target = Value".
	setStmt struct {
		Target *ref
		Value  expr
	}
	// An assignStmt is "Target := Value".
	assignStmt struct {
		Target *ref
		Value  expr
	}
	// An arrowStmt is "Value -> Targets".
	arrowStmt struct {
		Value   expr
		Targets []*ref
	}
	// An exprStmt is an expression whose value is dropped.
	exprStmt struct{ X expr }
)

type (
	ident struct {
		Name string
		At   source.Span
	}
	link struct {
		Condition expr
		Action    stmt
	}
	clause struct {
		Var  ident
		Over expr
	}
	selectCase struct {
		Test    ident // without its ?
		Operand expr  // nil under two subjects
		Action  stmt
	}
)

type (
	// A literal is a number, true, false or else.
	literal struct {
		Text string
		At   source.Span
	}
	// A pattern is a string, a name or a word: Texts, with a hole between each two.
	pattern struct {
		Texts []string
		Holes []expr
		At    source.Span
	}
	paren struct {
		X  expr
		At source.Span
	}
	negation struct {
		X  expr
		At source.Span
	}
	// An arithmetic is operators of one precedence, grouped to the left.
	arithmetic struct {
		X    expr
		Rest []operation
	}
	// An infix is "X f? y g? z", grouped to the left.
	infix struct {
		X    expr
		Rest []operation
	}
	// An iterator is "[$fun f; $fun g: Items]".
	iterator struct {
		Funs  []*ref
		Items []item
		At    source.Span
	}
	// A ref is a head, the Path to a morph, and the part of that morph which Shape names.
	ref struct {
		Name   *pattern    // the head; nil for $ and for an invocation
		Call   *invocation // the head; may be nil
		Path   []step
		Shape  shape
		Row    expr     // of a row, an aspect or fields; nil for row 1
		Column *pattern // of a column; nil for $v
		At     source.Span
	}
)

type (
	operation = syntax.Operation[expr]

	// An item is From alone, "From...To" or "From..Step..To".
	item struct{ From, Step, To expr }

	invocation struct {
		Callee *ref
		Args   []expr
		At     source.Span
	}
	// A step is "[Row].Name", or ".Name" if Row is nil.
	step struct {
		Row  expr
		Name *pattern
	}
)

// A shape says what part of a morph a ref stands for.
type shape string

const (
	shapeMorph    shape = "morph"
	shapeRow      shape = "row"
	shapeColumn   shape = "column"
	shapeFields   shape = "fields"
	shapeString   shape = "$s" // of a morph, which gives its label if it has no rows
	shapeRowText  shape = "$s of a row"
	shapeNumber   shape = "$r"
	shapeBoolean  shape = "$b"
	shapeFunction shape = "$f"
	shapeRows     shape = "$nrow"
	shapeColumns  shape = "$ncol"
)

// A kind is what an expression gives, in the words of a message.
type kind string

const (
	kindText     kind = "a text"
	kindSequence kind = "a sequence"
	kindFunction kind = "a function"
	kindMorph    kind = "a morph"
)

func kindOf(e expr) kind {
	switch e := bare(e).(type) {
	case *iterator:
		return kindSequence
	case *ref:
		switch e.Shape {
		case shapeMorph, shapeRow:
			return kindMorph
		case shapeColumn, shapeFields:
			return kindSequence
		case shapeFunction:
			return kindFunction
		}
	}
	return kindText
}

// bare returns e without the parentheses around it.
func bare(e expr) expr {
	for {
		p, ok := e.(*paren)
		if !ok {
			return e
		}
		e = p.X
	}
}

// plain returns the text of a pattern that has no holes.
func (p *pattern) plain() (_ string, ok bool) {
	if p == nil || len(p.Holes) > 0 {
		return "", false
	}
	return p.Texts[0], true
}

// isSelf reports whether the head of x is $.
func (x *ref) isSelf() bool { return x.Name == nil && x.Call == nil }

// isHead reports whether x is a head with no suffix.
func (x *ref) isHead() bool { return len(x.Path) == 0 && x.Shape == shapeMorph }

// subject returns where x stands, without a last .$r or .$b.
func (x *ref) subject() source.Span {
	at := x.At
	if x.Shape == shapeNumber || x.Shape == shapeBoolean {
		at.End -= source.Pos(len(".") + len(x.Shape))
	}
	return at
}

// variable returns the ref that is just this name.
func (id ident) variable() *ref {
	return &ref{Name: &pattern{Texts: []string{id.Name}, At: id.At}, Shape: shapeMorph, At: id.At}
}

// tester returns the name of an infix function.
func tester(op string, at source.Span) ident { return ident{op[:len(op)-1], at} }

func (it item) span() source.Span { return it.From.span().To(it.To.span()) }

func (e *literal) span() source.Span    { return e.At }
func (e *pattern) span() source.Span    { return e.At }
func (e *paren) span() source.Span      { return e.At }
func (e *negation) span() source.Span   { return e.At }
func (e *arithmetic) span() source.Span { return e.X.span().To(e.Rest[len(e.Rest)-1].Y.span()) }
func (e *infix) span() source.Span      { return e.X.span().To(e.Rest[len(e.Rest)-1].Y.span()) }
func (e *iterator) span() source.Span   { return e.At }
func (e *ref) span() source.Span        { return e.At }

func (*definition) isStmt() {}
func (*chain) isStmt()      {}
func (*block) isStmt()      {}
func (*loop) isStmt()       {}
func (*choice) isStmt()     {}
func (*printStmt) isStmt()  {}
func (*setStmt) isStmt()    {}
func (*assignStmt) isStmt() {}
func (*arrowStmt) isStmt()  {}
func (*exprStmt) isStmt()   {}
