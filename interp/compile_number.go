package interp

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// operand compiles an expression that must be a number. Pass the results to [run.number].
func (c *compiler) operand(e ast.Expr, who fault.Consumer) (slot int, eval numberFunc) {
	if inner := node.Unparen(e); c.isArithmetic(inner) {
		return noSlot, c.arithmetic(inner)
	}
	x, n := c.value(e), &requirement{e.Span(), who, builtin.Number}
	return c.slotOf(e), c.directRead(e).number(func(r *run) float64 {
		v := x(r)
		if !v.is(kindNumber) {
			r.wrongType(v, n)
		}
		return v.num
	})
}

// isArithmetic reports whether e is an operation that can be done on bare numbers.
func (c *compiler) isArithmetic(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.UnaryExpr:
		_, isFloat := c.goFloat(e)
		return e.Op != ast.Not && !isFloat
	case *ast.BinaryExpr:
		op := e.Rest[0].Op
		return op == ast.Plus || op == ast.Minus || op == ast.Times || op == ast.Divide
	case *ast.PostfixExpr:
		return len(e.Suffixes) <= longestNested && c.isMathCall(e.Suffixes[len(e.Suffixes)-1])
	}
	return false
}

// isNumber reports whether e can only give a number.
func (c *compiler) isNumber(e ast.Expr) bool {
	_, isLiteral := node.Unparen(e).(*ast.NumberLit)
	return isLiteral || c.isArithmetic(node.Unparen(e))
}

func (c *compiler) arithmetic(e ast.Expr) numberFunc {
	switch e := e.(type) {
	case *ast.UnaryExpr:
		return c.prefix(e)
	case *ast.BinaryExpr:
		return c.infix(e)
	}
	return c.mathCall(e.(*ast.PostfixExpr))
}

// longestNested is how many links of a chain become closures that call each other.
// A chain may have 100,000, which not every platform's stack would bear.
const longestNested = 32

func (c *compiler) infix(e *ast.BinaryExpr) numberFunc {
	var parts []action // of a long chain; each leaves its result in a slot for the next
	slot, x := c.operand(e.X, fault.Operator(e.Rest[0].Op))
	for i, o := range e.Rest {
		if i > 0 && i%longestNested == 0 {
			slot = c.temporary()
			parts = append(parts, storeNumber(slot, x))
		}
		slot, x = noSlot, c.infixStep(slot, x, o)
	}
	if parts == nil {
		return x
	}
	before := inTurn(parts)
	return func(r *run) float64 {
		before(r)
		return x(r)
	}
}

func (c *compiler) infixStep(xSlot int, x numberFunc, o ast.Operation) numberFunc {
	ySlot, y := c.operand(o.Y, fault.Operator(o.Op))
	at := &o.OpAt
	switch o.Op {
	case ast.Plus, ast.Minus:
		return (&addition{xSlot: xSlot, ySlot: ySlot, x: x, y: y, at: o.OpAt}).number(o.Op)
	case ast.Times:
		return func(r *run) float64 { return r.finite(r.number(xSlot, x)*r.number(ySlot, y), at) }
	}
	divisor := o.Y.Span()
	return func(r *run) float64 {
		a, b := r.number(xSlot, x), r.number(ySlot, y)
		if b != 0 {
			return r.finite(a/b, at)
		}
		if a != 0 {
			r.FailAt(divisor, "%s cannot be divided by zero", showNumber(a))
		}
		return 0
	}
}

// add is a + b for a sum that may have a fraction, or be too large.
//
//go:noinline
func (r *run) add(a, b float64, at *source.Span) float64 { return r.finite(builtin.Add(a, b), at) }

func (r *run) finite(x float64, at *source.Span) float64 {
	if x-x != 0 { // the cheapest test for both infinity and NaN
		r.notFinite(x, at)
	}
	return x
}

func (r *run) notFinite(x float64, at *source.Span) {
	if x != x {
		r.FailAt(*at, "the result of %s is not a number", r.Unit.File.Slice(*at))
	}
	r.FailAt(*at, "the result of %s is infinite, or too large for a number", r.Unit.File.Slice(*at))
}

func (c *compiler) prefix(e *ast.UnaryExpr) numberFunc {
	if e.Op == ast.Minus {
		slot, x := c.operand(e.X, fault.Operator(ast.Minus))
		return func(r *run) float64 { return -r.number(slot, x) }
	}
	if e.Op == ast.Length && c.unit.isFromGo {
		x, at := c.typed(e.X, fault.Operator(e.Op), builtin.Vector|builtin.Record|builtin.String), siteOf(e.X)
		return func(r *run) float64 { return float64(r.goLength(x(r), at)) }
	}
	x := c.typed(e.X, fault.Operator(e.Op), builtin.Vector)
	if e.Op == ast.Length {
		return func(r *run) float64 { return float64(x(r).length()) }
	}
	at, who := siteOf(e.X), string(e.Op)
	if e.Op == ast.Count {
		return func(r *run) (n float64) {
			v := x(r)
			r.enter(at)
			for i := range v.length() {
				n += oneIf(builtin.IsTrue(r.numberItem(v, i, who)))
			}
			return n
		}
	}
	return func(r *run) float64 {
		v := x(r)
		r.enter(at)
		total := r.sum(v, e)
		if e.Op == ast.Average && v.length() > 0 {
			total /= float64(v.length())
		}
		return total
	}
}

// sum adds up the items of v for "sum v" or "average v".
func (r *run) sum(v value, e *ast.UnaryExpr) (total float64) {
	for i := range v.length() {
		r.Step(1)
		item := r.item(v, i)
		if !item.is(kindNumber) {
			r.wrongItem(item, i, fault.Consumer{Name: string(e.Op)}, builtin.Number)
		}
		if isWhole(total + item.num) {
			total += item.num
		} else {
			total = r.add(total, item.num, &e.OpAt)
		}
	}
	return total
}

// numberItem returns item i of a vector that must hold only numbers.
func (r *run) numberItem(v value, i int, who string) float64 {
	r.Step(1)
	item := r.item(v, i)
	if !item.is(kindNumber) {
		r.wrongItem(item, i, fault.Consumer{Name: who}, builtin.Number)
	}
	return item.num
}

// bounds compiles the first "E,..F" of e to its first integer and how many there are.
func (c *compiler) bounds(e *ast.BinaryExpr) func(*run) (first float64, n int) {
	fromSlot, from := c.operand(e.X, fault.Operator(ast.Range))
	toSlot, to := c.operand(e.Rest[0].Y, fault.Operator(ast.Range))
	return func(r *run) (float64, int) {
		first := builtin.Whole(r.number(fromSlot, from))
		return first, max(0, toInt(builtin.Whole(r.number(toSlot, to))-first))
	}
}

func (c *compiler) rangeValue(e *ast.BinaryExpr) valueFunc {
	bounds, span := c.bounds(e), e.X.Span().To(e.Rest[0].Y.Span())
	at := &errorSite{at: span}
	for _, o := range e.Rest[1:] {
		c.value(o.Y) // never reached, but its functions must exist
	}
	return func(r *run) value {
		first, n := bounds(r)
		r.enter(at)
		vec := r.newVector(n)
		for i := range n {
			r.Step(1)
			vec.items = append(vec.items, number(first+float64(i)))
		}
		if len(e.Rest) > 1 {
			r.wrongType(vec.value(), &requirement{span, fault.Operator(ast.Range), builtin.Number})
		}
		return vec.value()
	}
}
