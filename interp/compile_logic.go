package interp

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// isTest reports whether e can only give 1 or 0.
func isTest(e ast.Expr) bool {
	switch e := node.Unparen(e).(type) {
	case *ast.ChainExpr:
		return true
	case *ast.UnaryExpr:
		return e.Op == ast.Not
	case *ast.BinaryExpr:
		return node.IsLogical(e) && isTest(e.Rest[len(e.Rest)-1].Y)
	}
	return false
}

// condition compiles an expression for its truth. Who is for messages, and may be empty if e isTest.
func (c *compiler) condition(e ast.Expr, who fault.Consumer) boolFunc {
	switch e := node.Unparen(e).(type) {
	case *ast.ChainExpr:
		return c.chain(e)
	case *ast.PresenceExpr:
		return c.presence(e.X)
	case *ast.UnaryExpr:
		if e.Op == ast.Not {
			x := c.condition(e.X, fault.Condition("after ~"))
			return func(r *run) bool { return !x(r) }
		}
	case *ast.BinaryExpr:
		if node.IsLogical(e) {
			decides, result := c.shortCut(e)
			return decides.orElse(result, c.condition(e.Rest[len(e.Rest)-1].Y, who))
		}
	}
	slot, x, n := c.slotOf(e), c.value(e), &requirement{e.Span(), who, builtin.Number}
	return c.directRead(e).condition(func(r *run) bool {
		v := r.get(slot, x)
		if !v.is(kindNumber) {
			r.wrongType(v, n)
		}
		return builtin.IsTrue(v.num)
	})
}

// deciders are the operands that can short-circuit a logical operator: all but the last.
type deciders struct {
	tests []boolFunc
	when  bool // the truth value that short-circuits
}

func (d *deciders) any(r *run) bool {
	for _, test := range d.tests {
		if test(r) == d.when {
			return true
		}
	}
	return false
}

// orElse returns the condition that is result if d decides, and last otherwise.
func (d *deciders) orElse(result bool, last boolFunc) boolFunc {
	switch first := d.tests[0]; {
	case len(d.tests) == 1 && d.when:
		return func(r *run) bool { return first(r) || last(r) }
	case len(d.tests) == 1 && !result:
		return func(r *run) bool { return first(r) && last(r) }
	}
	return func(r *run) bool {
		if d.any(r) {
			return result
		}
		return last(r)
	}
}

// shortCut compiles the operands that can decide e, and returns the result if one does.
func (c *compiler) shortCut(e *ast.BinaryExpr) (_ *deciders, result bool) {
	op := e.Rest[0].Op
	who := fault.Condition("before " + string(op))
	d := &deciders{[]boolFunc{c.condition(e.X, who)}, op == ast.Or}
	for _, o := range e.Rest[:len(e.Rest)-1] {
		d.tests = append(d.tests, c.condition(o.Y, who))
	}
	return d, op != ast.And
}

func (c *compiler) logicValue(e *ast.BinaryExpr) valueFunc {
	decides, result := c.shortCut(e)
	last := c.value(e.Rest[len(e.Rest)-1].Y)
	return func(r *run) value {
		if decides.any(r) {
			return answer(result)
		}
		return last(r)
	}
}

func isEquality(op ast.Op) bool { return op == ast.Equal || op == ast.NotEqual }

func (c *compiler) chain(e *ast.ChainExpr) boolFunc {
	switch o := e.Rest[0]; {
	// The fast paths allow for the fuzz, which Go's rules do not.
	case len(e.Rest) > 1, c.unit.isFromGo && !(isEquality(o.Op) && node.Is[*ast.StringLit](o.Y)):
		return c.longChain(e)
	case isEquality(o.Op) && !(c.isNumber(e.X) && c.isNumber(o.Y)):
		return c.directRead(e.X).relation(o, c.equality(e.X, o))
	case c.unit.assigns && c.slotOf(e.X) != noSlot: // probably a loop counter, for which a directRead would always miss
		return c.numberRelation(e.X, o)
	default:
		return c.directRead(e.X).relation(o, c.numberRelation(e.X, o))
	}
}

func (c *compiler) equality(left ast.Expr, o ast.Operation) boolFunc {
	xSlot, x, ySlot, y := c.slotOf(left), c.value(left), c.slotOf(o.Y), c.value(o.Y)
	at, want := &errorSite{at: o.OpAt}, o.Op == ast.Equal
	isPlain := !c.unit.isFromGo // see goCompared
	return func(r *run) bool {
		a, b := r.get(xSlot, x), r.get(ySlot, y)
		switch {
		case a.is(kindNumber) && b.is(kindNumber):
			return builtin.Near(a.num, b.num) == want
		case isPlain && a.is(kindString) && b.is(kindString) && a.size() < shortString && (a.kind|b.kind)&markup == 0:
			return (a.string() == b.string()) == want
		}
		r.enter(at)
		return r.equal(a, b, true, 0) == want
	}
}

func (c *compiler) numberRelation(left ast.Expr, o ast.Operation) boolFunc {
	xSlot, x := c.operand(left, fault.Operator(o.Op))
	ySlot, y := c.operand(o.Y, fault.Operator(o.Op))
	relation := builtin.RelationOf(o.Op)
	return func(r *run) bool { return relation.Holds(r.number(xSlot, x), r.number(ySlot, y)) }
}

// A comparison is one step of a chain such as a < b <= c: an operator and its right operand.
type comparison struct {
	op          ast.Op
	relation    builtin.Relation
	at          errorSite
	operand     valueFunc
	left, right source.Span // of the operands
}

func (c *compiler) longChain(e *ast.ChainExpr) boolFunc {
	first, left := c.value(e.X), e.X.Span()
	steps := make([]comparison, len(e.Rest))
	for i, o := range e.Rest {
		steps[i] = comparison{o.Op, builtin.RelationOf(o.Op), errorSite{at: o.OpAt}, c.value(o.Y), left, o.Y.Span()}
		left = o.Y.Span()
	}
	return func(r *run) bool {
		v, holds := first(r), true
		for i := 0; holds && i < len(steps); i++ {
			v, holds = steps[i].test(r, v)
		}
		return holds
	}
}

// test compares a with the right operand, which it returns for the next step.
func (s *comparison) test(r *run, a value) (b value, holds bool) {
	if isEquality(s.op) {
		b = s.operand(r)
		r.enter(&s.at)
		return b, r.equal(a, b, true, 0) == (s.op == ast.Equal)
	}
	if r.isFromGo() {
		b = s.operand(r)
		r.enter(&s.at)
		if order, ok := r.goOrder(a, b); ok {
			return b, s.relation.Holds(order, 0)
		}
	}
	if !a.is(kindNumber) {
		r.wrongType(a, &requirement{s.left, fault.Operator(s.op), builtin.Number})
	}
	if b.kind == unset {
		b = s.operand(r)
	}
	if !b.is(kindNumber) {
		r.wrongType(b, &requirement{s.right, fault.Operator(s.op), builtin.Number})
	}
	return b, s.relation.Holds(a.num, b.num)
}
