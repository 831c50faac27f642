package esc

import "github.com/sscript-lang/sscript/source"

func (c *compiler) assign(n *assign) evalFn {
	if n.Op != "=" {
		return c.update(n)
	}
	i, at := c.localSlot(n.Target), n.Target.span()
	var from evalFn
	switch x := bare(n.Value).(type) {
	case *binary:
		if isSum(x) {
			return c.assignSum(n.Target, x)
		}
	case *postfix:
		from = c.postfix(x, i)
	}
	if from == nil {
		from = c.eval(n.Value)
	}
	if i >= 0 {
		return func(f *frame) value {
			v := from(f)
			f.locals[i].set(v.hold())
			return v
		}
	}
	target := c.target(n.Target)
	return func(f *frame) value {
		mark := f.r.mark()
		_, p := target(f, locating)
		v := from(f)
		f.store(p, v.hold(), &at)
		f.r.dropKeys(mark)
		return v
	}
}

// target compiles what is written to.
func (c *compiler) target(x expr) refFn {
	if !is[*variable](x) {
		c.nodes += nodesInStep / 2
	}
	return c.ref(x)
}

func isSum(n *binary) bool {
	for _, o := range n.Rest {
		if o.Op != "+" {
			return false
		}
	}
	return true
}

// assignSum compiles "p = a + b + c". If a is an array it joins the others first,
// so that a can grow in place where it is what p holds.
func (c *compiler) assignSum(x expr, n *binary) evalFn {
	i, at, target := c.localSlot(x), x.span(), c.target(x)
	first, rest := c.eval(n.X), c.operators(n)
	join := func(f *frame, head value, p place) value {
		var tail value
		for _, o := range rest {
			switch v := o.y(f); {
			case !v.is(arrayType | voidType):
				o.fail(f.r, head, v)
			case tail.isVoid():
				tail = v
			default:
				tail = o.apply(f.r, tail, v)
			}
		}
		return f.storeJoined(p, head, tail, &at)
	}
	return func(f *frame) value {
		mark := f.r.mark()
		p := place{inLocal, int32(i), mark, mark}
		if i < 0 {
			_, p = target(f, locating)
		}
		v := first(f)
		if v.is(arrayType) {
			v = join(f, v, p)
		} else {
			for _, o := range rest {
				v = o.apply(f.r, v, o.y(f))
			}
			if i >= 0 {
				f.locals[i].set(v)
				return v
			}
			f.store(p, v, &at) // only a number gets here
		}
		f.r.dropKeys(mark)
		return v
	}
}

// update compiles += and its like.
func (c *compiler) update(n *assign) evalFn {
	i, at, target := c.localSlot(n.Target), n.Target.span(), c.target(n.Target)
	o := c.operator(n.Op, n.At, n.Target, n.Value)
	general := func(f *frame) (v value) {
		mark := f.r.mark()
		old, p := target(f, reading|locating)
		switch y := o.y(f); {
		case old.isNumber() && y.isNumber():
			v = o.apply(f.r, old, y)
			f.store(p, v, &at)
		case o.code == opAdd && old.is(arrayType) && y.is(arrayType|voidType):
			v = f.storeJoined(p, old, y, &at)
		default:
			o.fail(f.r, old, y)
		}
		f.r.dropKeys(mark)
		return v
	}
	if i < 0 {
		return general
	}
	return func(f *frame) value {
		old := f.locals[i]
		if !old.isNumber() {
			return general(f)
		}
		y := o.y(f)
		if !y.isNumber() {
			o.fail(f.r, old, y)
		}
		if o.code == opAdd {
			old.num += y.num
		} else {
			old = o.apply(f.r, old, y)
		}
		f.locals[i].set(old)
		return old
	}
}

// A stepper is ++ or -- on a compiled place.
type stepper struct {
	at     source.Span
	op     string
	by     float64
	local  int // or -1
	target refFn
	of     operand
}

func (c *compiler) stepper(op string, x expr) *stepper {
	s := &stepper{at: x.span(), op: op, by: 1, local: c.localSlot(x), target: c.target(x), of: c.operand(x)}
	if op == "--" {
		s.by = -1
	}
	return s
}

// step returns the old number.
func (s *stepper) step(f *frame) float64 {
	mark := f.r.mark()
	old, p := s.target(f, reading|locating)
	if !old.isNumber() {
		f.r.FailAt(s.at, "%s%s", needsNumber(s.op, describe(old)), f.r.unsetHint(old, s.of))
	}
	f.store(p, number(old.num+s.by), &s.at)
	f.r.dropKeys(mark)
	return old.num
}

// set stores v, with its hold, in the same place.
func (s *stepper) set(f *frame, v value) {
	mark := f.r.mark()
	_, p := s.target(f, locating)
	f.store(p, v, &s.at)
	f.r.dropKeys(mark)
}

func (c *compiler) increment(n *increment) evalFn {
	s := c.stepper(n.Op, n.X)
	i, by, prefix := s.local, s.by, n.Prefix
	return func(f *frame) value {
		var x float64
		if i >= 0 && f.locals[i].isNumber() {
			x = f.locals[i].num
			f.locals[i].num = x + by
		} else {
			x = s.step(f)
		}
		if prefix {
			x += by
		}
		return number(x)
	}
}

// shifts compiles a chain of << and >>, which appends if it starts with an array.
func (c *compiler) shifts(n *binary) refFn {
	at, first, rest := n.X.span(), c.ref(n.X), c.operators(n)
	return func(f *frame, want purpose) (value, place) {
		r := f.r
		mark := r.mark()
		v, p := first(f, reading|locating)
		for _, o := range rest {
			if o.code == opShiftLeft && v.is(arrayType) {
				v = o.append(f, v, p, &at)
			} else {
				v, p = o.apply(r, v, o.y(f)), place{}
			}
		}
		if want&locating == 0 {
			r.dropKeys(mark)
			p = place{}
		} else if want&reading == 0 {
			v.set(value{})
		}
		return v, p
	}
}

// append evaluates the right side of a <<, and appends it to what is at p by then.
// The array v is what was there before; the result is what is there after.
func (o *operator) append(f *frame, v value, p place, at *source.Span) value {
	if p.root != nowhere {
		v.release() // or the right side would have to copy it to change it
	}
	tail := o.y(f)
	if p.root != nowhere {
		f.r.At = at
		v = f.fetch(p)
	}
	switch {
	case tail.isVoid():
		return v
	case !v.is(arrayType) || !tail.is(arrayType):
		o.fail(f.r, v, tail)
	}
	return f.storeJoined(p, v, tail, at)
}
