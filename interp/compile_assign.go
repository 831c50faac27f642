package interp

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

func (c *compiler) assign(e *ast.AssignExpr) action {
	slot := c.target(e.Name)
	if len(e.Indexes) > 0 {
		return c.assignItem(e)
	}
	sum, ok := node.Unparen(e.Value).(*ast.BinaryExpr)
	if ok && len(sum.Rest) == 1 && (sum.Rest[0].Op == ast.Plus || sum.Rest[0].Op == ast.Minus) {
		return c.storeSum(slot, sum.X, sum.Rest[0])
	}
	if x := node.Unparen(e.Value); c.isArithmetic(x) {
		return storeNumber(slot, c.arithmetic(x))
	}
	x := c.value(e.Value)
	return func(r *run) { r.vars[slot] = x(r) }
}

// A subscript is one "[…]". The subject of its errorSite is the expression before it.
type subscript struct {
	errorSite
	index valueFunc
}

func (c *compiler) subscript(subject source.Span, index *ast.Index) *subscript {
	return &subscript{errorSite{index.X.Span(), subject}, c.value(index.X)}
}

func (c *compiler) assignItem(e *ast.AssignExpr) action {
	c.unit.shared.assignsItems = true
	x, name := c.value(e.Value), c.variableUse(e.Name)
	subscripts, subject := make([]*subscript, len(e.Indexes)), e.Name.At
	for i, index := range e.Indexes {
		subscripts[i], subject = c.subscript(subject, index), subject.To(index.At)
	}
	return func(r *run) {
		item, base := x(r), len(r.stack)
		for _, s := range subscripts {
			index := s.index(r)
			r.stack = append(r.stack, index)
		}
		v := r.vars[name.slot]
		if v.kind == unset {
			v = name.fromData(r, false)
		}
		if v.kind == unset {
			r.enter(&name.errorSite)
			v = r.newVector(0).value()
			r.vars[name.slot] = v
		}
		for depth, s := range subscripts {
			vec, i := r.locate(v, r.stack[base+depth], s)
			switch last := depth == len(subscripts)-1; {
			case last && i < len(vec.items):
				vec.items[i] = item
			case last:
				r.push(vec, item)
			case i < len(vec.items):
				v = r.item(v, i)
			default:
				v = r.newVector(0).value()
				r.push(vec, v)
			}
		}
		r.stack = r.stack[:base]
	}
}

// locate checks one subscript of an assignment. It returns the vector, ready to be changed,
// and a position that is at most one past its end.
func (r *run) locate(v, index value, s *subscript) (*vector, int) {
	r.enter(&s.errorSite)
	switch {
	case v.is(kindRecord):
		r.FailAt(s.subject, "%s", fault.ReadOnlyRecord(r.nameOf(s.subject)))
	case v.is(readOnly):
		r.FailAt(s.subject, "%s", fault.ReadOnlyVector(r.nameOf(s.subject), "is"))
	case !v.is(kindVector):
		r.wrongType(v, &requirement{s.subject, fault.Store, builtin.Vector})
	case !index.is(kindNumber):
		r.wrongType(index, &requirement{s.at, fault.VectorIndex, builtin.Number})
	}
	vec, i, n := v.vector(), toInt(index.num), v.length()
	if i < 0 {
		r.outOfRange(index.num, n)
	}
	if i > n {
		r.Fail("%s", fault.Gap(index.num, r.nameOf(s.subject), n, n))
	}
	if len(vec.items) < n {
		r.Alloc(n, valueSize)
		vec.items = make([]value, n) // still unset, so still read from the source
	}
	return vec, i
}
