package yasl

import (
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/source"
)

// A hop is one step of a path, such as [i].name, after evaluation. In the last hop of a ref, the row
// and the name say which part of the morph is meant, and an empty name means $v.
type hop struct {
	row  int
	name string
}

const hopSize = 24

// A hopCode is a compiled hop. If row or name is nil, that part is constant and comes from fixed.
type hopCode struct {
	fixed hop
	row   func(*run) int
	name  func(*run) string
}

func (h *hopCode) eval(r *run) hop {
	out := h.fixed
	if h.row != nil {
		out.row = h.row(r)
	}
	if h.name != nil {
		out.name = h.name(r)
	}
	return out
}

// An access is a compiled ref, apart from the last suffix, which its shape describes.
type access struct {
	at   source.Span
	slot int               // of the head, or selfSlot
	word func(*run) string // the head instead, if not nil
	call func(*run) *morph // the head instead, if not nil; it gives the invoked morph itself
	path []hopCode
	last hopCode
}

const selfSlot = -1

func (r *run) head(slot int) *morph {
	if slot == selfSlot {
		return r.self
	}
	return &r.vars[slot]
}

// isDirect reports whether the morph is a variable with a slot, or $.
func (a *access) isDirect() bool { return a.word == nil && a.call == nil && len(a.path) == 0 }

func (c *compiler) access(x *ref) *access {
	defer c.enter()()
	a := &access{at: x.At, slot: selfSlot}
	if name, ok := x.Name.plain(); ok {
		a.slot = c.scope.slot(ident{name, x.Name.At})
	} else if x.Name != nil {
		a.word = c.word(x.Name)
	} else if x.Call != nil {
		a.call = c.invocation(x.Call)
	}
	for _, s := range x.Path {
		c.nodes += nodesPerStep
		a.path = append(a.path, c.hop(s.Row, s.Name))
	}
	a.last = c.hop(x.Row, x.Column)
	return a
}

func (c *compiler) hop(index expr, name *pattern) hopCode {
	h := hopCode{fixed: hop{row: 1}}
	if index != nil {
		h.row = c.count(index, "an index")
	}
	if plain, ok := name.plain(); ok {
		h.fixed.name = plain
	} else if name != nil {
		h.name = c.word(name)
	}
	return h
}

// count compiles e taken as an index or a number of rows, which a message calls what.
func (c *compiler) count(e expr, what string) func(*run) int {
	defer c.enter()()
	value, at := c.number(e), new(e.span())
	return func(r *run) int { return r.countAt(at, what, value(r)) }
}

func (r *run) countAt(at *source.Span, what string, x text) int {
	if x.isInteger() && x.n >= 0 {
		return int(min(x.n, mostRows+1))
	}
	r.At = at
	r.Step(2)
	n, ok := r.count(x)
	if !ok {
		r.Fail("%s", wrongCount(what, x))
	}
	return n
}

func (c *compiler) word(p *pattern) func(*run) string {
	defer c.enter()()
	value := c.substitution(p)
	return func(r *run) string {
		t := value(r)
		r.At = &p.At
		name := r.spell(t)
		if r.Step(1 + len(name)/16); !engine.IsName(name) {
			r.Fail("this spells %v, but a name has only the letters A to Z, digits and _, and does not start with a digit", t)
		}
		return name
	}
}

func (c *compiler) invocation(e *invocation) func(*run) *morph {
	defer c.enter()()
	args := make([]morphCode, len(e.Args))
	for i, arg := range e.Args {
		args[i] = c.morph(arg)
	}
	callee, from := c.access(e.Callee), c.callSite(e.At)
	return func(r *run) *morph {
		for _, arg := range args {
			m := arg(r)
			r.At = &from.at
			r.pushArg(m)
		}
		self, _ := callee.locate(r)
		r.invoke(from, self, len(args))
		return self
	}
}

// evalPath evaluates the holes and indices. The hops are good until the next evaluation.
func (a *access) evalPath(r *run) (path []hop, last hop) {
	base := len(r.hops)
	for i := range a.path {
		h := a.path[i].eval(r)
		r.At = &a.at
		r.hops = append(room(r, r.hops, len(r.hops)+1, hopSize), h)
	}
	last = a.last.eval(r)
	path, r.hops, r.At = r.hops[base:], r.hops[:base], &a.at
	return path, last
}

// locate returns the morph of a target, having appended the rows and columns on the way to it.
func (a *access) locate(r *run) (*morph, hop) {
	if a.isDirect() {
		last := a.last.eval(r)
		r.At = &a.at
		return r.head(a.slot), last
	}
	m := a.variable(r)
	path, last := a.evalPath(r)
	for _, h := range path {
		t := r.reach(m, h.row)
		k := r.column(t, h.name)
		m = r.cell(&t.columns[k], h.row-1)
	}
	return m, last
}

func (a *access) variable(r *run) *morph {
	if a.word != nil {
		return r.variable(a.word(r))
	}
	return r.head(a.slot)
}

// follow returns the morph that a ref reads, without a reference. Held is for the caller to release after use.
func (a *access) follow(r *run) (m morph, last hop, held *table) {
	var path []hop
	if a.call != nil {
		m = a.call(r).share() // an index may invoke it again
		held = m.table
		path, last = a.evalPath(r)
	} else {
		v := a.variable(r)
		path, last = a.evalPath(r)
		m = *v
	}
	for _, h := range path {
		k := r.find(m.table, h.name)
		if k == noColumn {
			return morph{}, last, held
		}
		m = r.attribute(&m.table.columns[k], h.row)
	}
	return m, last, held
}

// reading compiles a ref whose shape is given by part.
func reading[T any](c *compiler, x *ref, part func(r *run, m morph, last hop) T) func(*run) T {
	a := c.access(x)
	if a.isDirect() {
		return func(r *run) T {
			last := a.last.eval(r)
			r.At = &a.at
			return part(r, *r.head(a.slot), last)
		}
	}
	return func(r *run) T {
		m, last, held := a.follow(r)
		value := part(r, m, last)
		r.release(held)
		return value
	}
}

// variableSlot returns the slot of a ref that is only the plain name of a variable.
func (c *compiler) variableSlot(x *ref) (slot int, ok bool) {
	name, ok := x.Name.plain()
	if !ok || !x.isHead() {
		return 0, false
	}
	return c.scope.slot(ident{name, x.At}), true
}

func (c *compiler) readMorph(x *ref) morphCode {
	if slot, ok := c.variableSlot(x); ok {
		return func(r *run) morph { return r.vars[slot].share() }
	}
	if x.Shape == shapeRow {
		return reading(c, x, func(r *run, m morph, last hop) morph { return r.rowOf(m, last.row) })
	}
	return reading(c, x, func(_ *run, m morph, _ hop) morph { return m.share() })
}

// readText compiles a ref that is a text, or a morph taken as text.
func (c *compiler) readText(x *ref) textCode {
	if slot, ok := c.variableSlot(x); ok {
		return func(r *run) text { return r.vars[slot].text() }
	}
	switch x.Shape {
	case shapeRow, shapeRowText:
		return reading(c, x, func(_ *run, m morph, last hop) text { return m.row(last.row).text() })
	case shapeNumber:
		return c.readAspect(x, needNumber)
	case shapeBoolean:
		return c.readAspect(x, needBoolean)
	case shapeRows:
		return reading(c, x, func(_ *run, m morph, _ hop) text { return integer(int64(m.rows())) })
	case shapeColumns:
		return reading(c, x, func(_ *run, m morph, _ hop) text { return integer(int64(1 + len(m.columns()))) })
	}
	return reading(c, x, func(_ *run, m morph, _ hop) text { return m.text() })
}

// readAspect compiles a morph or a row taken as a number or as a boolean.
func (c *compiler) readAspect(x *ref, needed requirement) textCode {
	take := taker(x.subject(), needed)
	if slot, ok := c.variableSlot(x); ok && needed == needNumber {
		return func(r *run) text {
			v := &r.vars[slot]
			if t := text(v.only); t.isInteger() {
				return t
			}
			return take(r, v.row(1))
		}
	}
	if x.Call != nil && x.isHead() {
		call := c.invocation(x.Call)
		return func(r *run) text { return take(r, call(r).row(1)) }
	}
	return reading(c, x, func(r *run, m morph, last hop) text { return take(r, m.row(last.row)) })
}
