package esc

import (
	"cmp"
	"strings"

	"github.com/sscript-lang/sscript/source"
)

type opcode uint8

const (
	opAdd opcode = iota
	opSubtract
	opMultiply
	opDivide
	opRemainder
	opAnd
	opOr
	opXor
	opShiftLeft
	opShiftRight
	opEquality
	opOrder
)

// comparisons has, for each comparison, the orderings that make it true.
var comparisons = map[string]ordering{
	"==": level, "!=": below | above | unordered,
	"<": below, "<=": below | level, ">": above, ">=": above | level,
}

// decode returns the opcode of an infix operator, and its entry in comparisons.
func decode(op string) (opcode, ordering) {
	switch accepts := comparisons[op]; {
	case op == "==" || op == "!=":
		return opEquality, accepts
	case accepts != 0:
		return opOrder, accepts
	}
	return opcode(strings.IndexByte("+-*/%&|^<>", op[0])), 0
}

// An operator is a compiled infix operator with its right side.
type operator struct {
	code        opcode
	accepts     ordering
	y           evalFn
	at          source.Span
	text        string
	left, right operand
}

// operator compiles op with its right side y. The left side x is only for messages, and may be nil.
func (c *compiler) operator(op string, at source.Span, x, y expr) *operator {
	c.nodes++
	o := &operator{y: c.eval(y), at: at, text: op, left: c.operand(x), right: c.operand(y)}
	o.code, o.accepts = decode(op)
	return o
}

func (c *compiler) operators(n *binary) (list []*operator) {
	x := n.X
	for _, o := range n.Rest {
		list = append(list, c.operator(o.Op, o.At, x, o.Y))
		x = nil
	}
	return list
}

// apply returns a op b, and releases both.
func (o *operator) apply(r *run, a, b value) value {
	if !a.isNumber() || !b.isNumber() {
		return o.onOthers(r, a, b)
	}
	x, y := a.num, b.num
	switch o.code {
	case opAdd:
		return number(x + y)
	case opSubtract:
		return number(x - y)
	case opMultiply:
		return number(x * y)
	case opDivide:
		if y == 0 {
			r.FailAt(o.at, "%s", byZero(o.text))
		}
		return number(x / y)
	case opEquality, opOrder:
		return truth(orderNumbers(x, y)&o.accepts != 0)
	}
	r.At = &o.at
	return number(float64(o.onIntegers(r, r.cut(x), r.cut(y))))
}

func (o *operator) onIntegers(r *run, x, y int64) int64 {
	switch o.code {
	case opRemainder:
		if y == 0 {
			r.Fail("%s", byZero(o.text))
		}
		return x % y
	case opAnd:
		return x & y
	case opOr:
		return x | y
	case opXor:
		return x ^ y
	case opShiftLeft:
		return x << (y & 63)
	}
	return x >> (y & 63)
}

// onOthers is apply for operands that are not both numbers.
func (o *operator) onOthers(r *run, a, b value) value {
	r.At = &o.at
	var holds bool
	switch {
	case o.code == opEquality:
		holds = r.equal(a, b, 0) == (o.accepts == level)
	case o.code == opOrder:
		holds = r.order(a, b, 0)&o.accepts != 0
	case o.code == opAdd && a.is(arrayType) && b.is(arrayType):
		return r.join(a, b)
	case o.code == opAdd && a.is(arrayType) && b.isVoid():
		return a
	case o.text == "*" && a.is(arrayType) && b.isNumber():
		return r.repeat(a, b.num)
	case o.text == "*" && a.isNumber() && b.is(arrayType):
		return r.repeat(b, a.num)
	default:
		o.fail(r, a, b)
	}
	a.release()
	b.release()
	return truth(holds)
}

func (o *operator) fail(r *run, a, b value) {
	hint := cmp.Or(
		r.unsetHint(a, o.left), r.unsetHint(b, o.right),
		r.columnHint(a, b), operatorHint(o.text, a.typ(), b.typ()),
	)
	r.FailAt(o.at, "%s%s", mismatch(o.text, describe(a), describe(b)), hint)
}

func (c *compiler) binary(n *binary) evalFn {
	switch op := n.Rest[0].Op; op {
	case "&&", "||":
		return c.logic(n, op == "||")
	case "<<", ">>":
		return c.shifts(n).value
	}
	first, rest := c.eval(n.X), c.operators(n)
	return func(f *frame) value {
		v := first(f)
		for _, o := range rest {
			v = o.apply(f.r, v, o.y(f))
		}
		return v
	}
}

// logic compiles a chain of && or ||, which stops at the first operand whose truth equals decisive.
func (c *compiler) logic(n *binary, decisive bool) evalFn {
	operands := []testFn{c.test(n.X)}
	for _, o := range n.Rest {
		operands = append(operands, c.test(o.Y))
	}
	return func(f *frame) value {
		for _, operand := range operands {
			if operand(f) == decisive {
				return truth(decisive)
			}
		}
		return truth(!decisive)
	}
}

func (c *compiler) unary(n *unary) evalFn {
	if n.changes() {
		return c.increment(n)
	}
	if n.Op == "!" {
		test := c.test(n.X)
		return func(f *frame) value { return truth(!test(f)) }
	}
	x, of, op := c.eval(n.X), c.operand(n.X), n.Op[0]
	return func(f *frame) value {
		v := x(f)
		switch {
		case !v.isNumber():
			f.r.FailAt(n.At, "%s%s", needsNumber(n.Op, describe(v)), f.r.unsetHint(v, of))
		case op == '-':
			v.num = -v.num
		case op == '~':
			f.r.At = &n.At
			v.num = float64(^f.r.cut(v.num))
		}
		return v
	}
}

// test compiles a condition. A comparison has a fast path, which saves a fifth of the time of a tight loop.
func (c *compiler) test(x expr) testFn {
	defer c.descend()()
	if n, ok := bare(x).(*binary); ok && len(n.Rest) == 1 && comparisons[n.Rest[0].Op] != 0 {
		first, o := c.eval(n.X), c.operators(n)[0]
		return func(f *frame) bool {
			a, b := first(f), o.y(f)
			if a.isNumber() && b.isNumber() {
				return orderNumbers(a.num, b.num)&o.accepts != 0
			}
			return o.onOthers(f.r, a, b).isTrue()
		}
	}
	eval := c.eval(x)
	return func(f *frame) bool {
		v := eval(f)
		isTrue := v.isTrue()
		v.release()
		return isTrue
	}
}
