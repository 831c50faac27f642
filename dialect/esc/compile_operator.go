package esc

import (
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

// decode returns what an infix operator does and, for a comparison, when it gives 1.
func decode(op string) (opcode, ordering) {
	switch op {
	case "==":
		return opEquality, level
	case "!=":
		return opEquality, below | above | unordered
	case "<":
		return opOrder, below
	case "<=":
		return opOrder, below | level
	case ">":
		return opOrder, above
	case ">=":
		return opOrder, above | level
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

// operator compiles op and y. The left side x is only for messages, and may be nil.
func (c *compiler) operator(op string, at source.Span, x, y expr) *operator {
	c.nodes++
	o := &operator{y: c.eval(y), at: at, text: op, left: c.operand(x), right: c.operand(y)}
	o.code, o.accepts = decode(op)
	return o
}

func (c *compiler) operators(n *binary) (list []*operator) {
	x := n.X
	for _, o := range n.Rest {
		list, x = append(list, c.operator(o.Op, o.At, x, o.Y)), nil
	}
	return list
}

// apply returns a op b, and releases both.
func (o *operator) apply(r *run, a, b value) value {
	if !a.isNumber() || !b.isNumber() {
		return o.applyToOthers(r, a, b)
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
	if !canCut(x) || !canCut(y) {
		r.At = &o.at
		r.cut(x)
		r.cut(y)
	}
	if o.code == opRemainder && int64(y) == 0 {
		r.FailAt(o.at, "%s", byZero(o.text))
	}
	return number(float64(wholeOperation(o.code, int64(x), int64(y))))
}

func wholeOperation(code opcode, x, y int64) int64 {
	switch code {
	case opRemainder:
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

func (o *operator) applyToOthers(r *run, a, b value) (v value) {
	r.At = &o.at
	switch {
	case o.code == opEquality:
		v = truth(r.equal(a, b, 0) == (o.accepts == level))
	case o.code == opOrder:
		v = truth(r.order(a, b, 0)&o.accepts != 0)
	case o.code == opAdd && a.is(arrayType) && b.is(arrayType):
		return r.join(a, b)
	case o.code == opAdd && a.is(arrayType) && b.isVoid():
		return a
	case o.code == opMultiply && a.is(arrayType) && b.isNumber():
		return r.repeat(a, b.num)
	case o.code == opMultiply && a.isNumber() && b.is(arrayType):
		return r.repeat(b, a.num)
	default:
		o.fail(r, a, b)
	}
	a.release()
	b.release()
	return v
}

func (o *operator) fail(r *run, a, b value) {
	hint := r.unsetHint(a, o.left)
	if hint == "" {
		hint = r.unsetHint(b, o.right)
	}
	if hint == "" {
		hint = r.columnHint(a, b)
	}
	if hint == "" {
		hint = operatorHint(o.text, a.typ(), b.typ())
	}
	r.FailAt(o.at, "%s%s", mismatch(o.text, describe(a), describe(b)), hint)
}

func (c *compiler) binary(n *binary) evalFn {
	switch n.Rest[0].Op {
	case "&&", "||":
		test := c.test(n)
		return func(f *frame) value { return truth(test(f)) }
	case "<<", ">>":
		return c.shifts(n).value
	}
	if i, o, k := c.localAndNumber(n); o != nil && (o.code == opAdd || o.code == opSubtract) {
		by := k
		if o.code == opSubtract {
			by = -k
		}
		return func(f *frame) value {
			if v := f.locals[i]; v.isNumber() {
				return number(v.num + by)
			}
			return o.apply(f.r, f.locals[i].hold(), number(k))
		}
	}
	first, rest := c.eval(n.X), c.operators(n)
	if o := rest[0]; len(rest) == 1 {
		return func(f *frame) value {
			a := first(f)
			return o.apply(f.r, a, o.y(f))
		}
	}
	return func(f *frame) value {
		v := first(f)
		for _, o := range rest {
			v = o.apply(f.r, v, o.y(f))
		}
		return v
	}
}

// localAndNumber takes apart the commonest shape, as in "i < 10" and "n - 1". The operator is nil for any other.
func (c *compiler) localAndNumber(n *binary) (slot int, _ *operator, _ float64) {
	k, ok := n.Rest[0].Y.(*numberLit)
	if slot = c.localSlot(n.X); !ok || slot < 0 || len(n.Rest) > 1 {
		return 0, nil, 0
	}
	return slot, c.operators(n)[0], k.Value
}

func (c *compiler) unary(n *unary) evalFn {
	if n.Op == "!" {
		test := c.test(n)
		return func(f *frame) value { return truth(test(f)) }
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

// test compiles a condition. One that is left out, as in "for (;;)", is true.
func (c *compiler) test(x expr) testFn {
	defer c.descend()()
	switch n := bare(x).(type) {
	case nil:
		return func(*frame) bool { return true }
	case *unary:
		if n.Op == "!" {
			test := c.test(n.X)
			return func(f *frame) bool { return !test(f) }
		}
	case *binary:
		if op := n.Rest[0].Op; op == "&&" || op == "||" {
			return c.logic(n, op == "||")
		} else if _, accepts := decode(op); accepts != 0 && len(n.Rest) == 1 {
			return c.comparison(n, accepts)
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

// logic compiles a chain of && or ||, which stops at the first operand whose truth equals decisive.
func (c *compiler) logic(n *binary, decisive bool) testFn {
	tests := []testFn{c.test(n.X)}
	for _, o := range n.Rest {
		tests = append(tests, c.test(o.Y))
	}
	return func(f *frame) bool {
		for _, test := range tests {
			if test(f) == decisive {
				return decisive
			}
		}
		return !decisive
	}
}

func (c *compiler) comparison(n *binary, accepts ordering) testFn {
	if i, o, k := c.localAndNumber(n); o != nil {
		return func(f *frame) bool {
			if v := f.locals[i]; v.isNumber() {
				return orderNumbers(v.num, k)&accepts != 0
			}
			return o.apply(f.r, f.locals[i].hold(), number(k)).num != 0
		}
	}
	x, o := c.eval(n.X), c.operators(n)[0]
	return func(f *frame) bool {
		a, b := x(f), o.y(f)
		if a.isNumber() && b.isNumber() {
			return orderNumbers(a.num, b.num)&accepts != 0
		}
		return o.apply(f.r, a, b).num != 0
	}
}
