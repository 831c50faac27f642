package formula

import (
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// An Operand is what one suffix hands to the next: a value, or a list or dict of the host that is not
// converted yet. So a run pays only for what it reaches, and nothing else in the data can fail it.
type Operand struct {
	Value Value
	View  host.Value // a List or Fields, or else Null
	// Changes says that the view comes from a function or an object, which may give it again with other contents.
	Changes bool

	at *source.Span // the source that names the view
}

// A path is an expression compiled to give an operand.
type path func(*Run) Operand

// A Step is a compiled suffix. At is the source up to its end.
type Step func(r *Run, x Operand, at *source.Span) Operand

// Reach returns the operand for a part of x. Messages about it quote the source at the given span.
func (r *Run) Reach(x Operand, part host.Value, at *source.Span) Operand {
	if part.Kind == host.List || part.Kind == host.Fields {
		return Operand{View: part, at: at, Changes: x.Changes}
	}
	return Operand{Value: r.read(part, at)}
}

// Whole returns the value of x, and converts all of it.
func (r *Run) Whole(x Operand) Value {
	switch {
	case x.View.Kind == host.Null:
		return x.Value
	case x.Changes:
		r.At = x.at
		return r.convert(wording.Shorten(r.Unit.File.Slice(*x.at)), x.View)
	}
	return r.read(x.View, x.at)
}

// Subscript compiles "[key]".
func (c *Compiler) Subscript(subject source.Span, key Expr) Step {
	index, s := c.Expr(key), &Subscript{subject, key.Span()}
	return func(r *Run, x Operand, at *source.Span) Operand { return r.subscript(x, index(r), s, at) }
}

// Postfix compiles n, given its suffixes as steps.
func (c *Compiler) Postfix(n *Postfix, steps []Step) Eval {
	c.program.nodes += len(steps)
	value := c.Expr(n.X)
	head := c.paths[n.X]
	if head == nil {
		head = func(r *Run) Operand { return Operand{Value: value(r)} }
	}
	reached := make([]source.Span, len(steps))
	for i := range steps {
		reached[i] = n.Subject(i + 1)
	}
	follow := func(r *Run) Operand {
		x := head(r)
		for i, step := range steps {
			x = step(r, x, &reached[i])
		}
		return x
	}
	c.paths[n] = follow
	return func(r *Run) Value { return r.Whole(follow(r)) }
}
