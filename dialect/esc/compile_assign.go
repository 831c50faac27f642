package esc

import (
	"slices"

	"github.com/sscript-lang/sscript/source"
)

// A target is a compiled expression that is written to.
//
// Writing to a plain local needs no place. That fast path saves a quarter or more of the time of an
// ordinary loop, so =, += and ++ each have it.
type target struct {
	at    source.Span
	ref   refFn
	local int // the slot, if the target is a plain local; or else -1
	of    operand
}

func (c *compiler) target(x expr) *target {
	if !is[*variable](x) {
		c.nodes += nodesInStep / 2
	}
	t := &target{at: x.span(), ref: c.ref(x), local: -1, of: c.operand(x)}
	if v := t.of.variable; v != nil && v.Scope == local {
		t.local = c.locals.slot(v, false)
	}
	return t
}

// holdsNumber reports whether t is a plain local that holds a number.
func (t *target) holdsNumber(f *frame) bool { return t.local >= 0 && f.locals[t.local].isNumber() }

func (c *compiler) assign(n *assign) evalFn {
	if n.Op != "=" {
		return c.update(n)
	}
	if sum, ok := bare(n.Value).(*binary); ok && isSum(sum) {
		return c.assignSum(n.Target, sum)
	}
	t := c.target(n.Target)
	var from evalFn
	if x, ok := bare(n.Value).(*postfix); ok {
		from = c.postfix(x, t.local)
	} else {
		from = c.eval(n.Value)
	}
	if i := t.local; i >= 0 {
		return func(f *frame) value {
			v := from(f)
			f.locals[i].set(v.hold())
			return v
		}
	}
	return func(f *frame) value {
		height := len(f.r.keys)
		_, p := t.ref(f, false)
		v := from(f)
		f.r.store(p, v.hold(), &t.at)
		f.r.dropKeys(height)
		return v
	}
}

func isSum(n *binary) bool {
	return !slices.ContainsFunc(n.Rest, func(o operation) bool { return o.Op != "+" })
}

// assignSum compiles x = a + b + c. If a is an array, the others are joined first, so that in s = s + b + c
// the array can grow in place.
func (c *compiler) assignSum(x expr, n *binary) evalFn {
	t, first, rest := c.target(x), c.eval(n.X), c.operators(n)
	return func(f *frame) value {
		r, height := f.r, len(f.r.keys)
		_, p := t.ref(f, false)
		head, tail := first(f), value{}
		for _, o := range rest {
			y := o.y(f)
			switch {
			case !head.is(arrayType) || !y.is(arrayType):
				head = o.apply(r, head, y)
			case tail.isVoid():
				tail = y
			default:
				tail = o.apply(r, tail, y)
			}
		}
		v := r.storeJoined(p, head, tail, &t.at)
		r.dropKeys(height)
		return v
	}
}

// update compiles += and its like.
func (c *compiler) update(n *assign) evalFn {
	t, o := c.target(n.Target), c.operator(n.Op, n.At, n.Target, n.Value)
	return func(f *frame) value {
		r := f.r
		if t.holdsNumber(f) {
			old := f.locals[t.local]
			v := o.apply(r, old, o.y(f))
			f.locals[t.local].set(v)
			return v
		}
		height := len(r.keys)
		v, p := t.ref(f, true)
		y := o.y(f)
		if o.code != opAdd || !v.is(arrayType) || !y.is(arrayType|voidType) {
			v, y = o.apply(r, v, y), value{}
		}
		v = r.storeJoined(p, v, y, &t.at)
		r.dropKeys(height)
		return v
	}
}

func (c *compiler) increment(n *unary) evalFn {
	t, by := c.target(n.X), 1.0
	if n.Op == "--" {
		by = -1
	}
	return func(f *frame) value {
		x := t.add(f, n.Op, by)
		if !n.After {
			x += by
		}
		return number(x)
	}
}

// set stores v in t, and takes over the caller's hold on v.
func (t *target) set(f *frame, v value) {
	height := len(f.r.keys)
	_, p := t.ref(f, false)
	f.r.store(p, v, &t.at)
	f.r.dropKeys(height)
}

// add adds to the number in t for the operator op, and returns the old number.
func (t *target) add(f *frame, op string, by float64) float64 {
	if t.holdsNumber(f) {
		old := f.locals[t.local].num
		f.locals[t.local].num += by
		return old
	}
	height := len(f.r.keys)
	old, p := t.ref(f, true)
	if !old.isNumber() {
		f.r.FailAt(t.at, "%s%s", needsNumber(op, describe(old)), f.r.unsetHint(old, t.of))
	}
	f.r.store(p, number(old.num+by), &t.at)
	f.r.dropKeys(height)
	return old.num
}

// shifts compiles a chain of << and >>, which appends if it starts with an array.
func (c *compiler) shifts(n *binary) refFn {
	at, first, rest := n.X.span(), c.ref(n.X), c.operators(n)
	return func(f *frame, read bool) (value, place) {
		v, p := first(f, true)
		for _, o := range rest {
			if o.code == opShiftLeft && v.is(arrayType) {
				v = o.append(f, v, p, &at)
			} else {
				v, p = o.apply(f.r, v, o.y(f)), place{}
			}
		}
		if !read {
			v.set(value{})
		}
		return v, p
	}
}

// append evaluates the right side of a <<, and appends it to the array that p then holds.
// It releases v, the array that p held before, and returns the new one.
func (o *operator) append(f *frame, v value, p place, at *source.Span) value {
	if p.variable != nil {
		v.release() // Otherwise the right side would have to copy the array to change it.
	}
	tail := o.y(f)
	if p.variable != nil {
		f.r.At = at
		v = f.r.fetch(p)
	}
	switch {
	case tail.isVoid():
		return v
	case !v.is(arrayType) || !tail.is(arrayType):
		o.fail(f.r, v, tail)
	}
	return f.r.storeJoined(p, v, tail, at)
}
