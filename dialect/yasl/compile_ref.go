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
	head func(*run) *morph // gives the variable, $ or the morph that it has invoked
	path []hopCode
	last hopCode

	isBare bool // Nothing is evaluated after its head, as in most refs.
}

func (c *compiler) access(x *ref) *access {
	defer c.enter()()
	c.nodes += nodesPerStep * len(x.Path)
	return &access{
		at:   x.At,
		head: c.head(x),
		path: each(x.Path, c.hop),
		last: c.hop(step{x.Row, x.Column}),

		isBare: len(x.Path) == 0 && x.Row == nil && x.Column == nil,
	}
}

func (c *compiler) head(x *ref) func(*run) *morph {
	switch name, plain := x.Name.plain(); {
	case plain:
		slot := c.scope.slot(ident{name, x.Name.At})
		return func(r *run) *morph { return &r.vars[slot] }
	case x.Name != nil:
		word := c.word(x.Name)
		return func(r *run) *morph { return r.variable(word(r)) }
	case x.Call != nil:
		return c.invocation(x.Call)
	}
	return func(r *run) *morph { return r.self }
}

func (c *compiler) hop(s step) hopCode {
	h := hopCode{fixed: hop{row: 1}}
	if s.Row != nil {
		index, at := c.number(s.Row), new(s.Row.span())
		h.row = func(r *run) int { return r.count(index(r), "an index", at) }
	}
	if name, ok := s.Name.plain(); ok {
		h.fixed.name = name
	} else if s.Name != nil {
		h.name = c.word(s.Name)
	}
	return h
}

// word compiles a name that has holes.
func (c *compiler) word(p *pattern) func(*run) string {
	defer c.enter()()
	value := c.substitution(p)
	return func(r *run) string {
		t := value(r)
		r.At = &p.At
		name := r.spell(t)
		r.Step(1 + len(name)/16)
		if !engine.IsName(name) {
			r.Fail("this spells %v, but a name has only the letters A to Z, digits and _, "+
				"and does not start with a digit", t)
		}
		return name
	}
}

func (c *compiler) invocation(e *invocation) func(*run) *morph {
	defer c.enter()()
	args, callee, from := each(e.Args, c.morph), c.access(e.Callee), c.callSite(e.At)
	return func(r *run) *morph {
		r.pushArgs(args, &e.At)
		self, _ := callee.locate(r)
		r.invoke(from, self, len(args))
		return self
	}
}

// evalPath evaluates all the holes and indices before any is used, as they may change the tables on the path.
// The path is valid until the next evaluation.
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

// locate returns the morph of a target, and adds the rows and columns that are missing on the way to it.
func (a *access) locate(r *run) (*morph, hop) {
	m := a.head(r)
	if a.isBare {
		r.At = &a.at
		return m, a.last.fixed
	}
	path, last := a.evalPath(r)
	for _, h := range path {
		t := r.reach(m, h.row)
		k := r.column(t, h.name)
		m = r.cell(&t.columns[k], h.row-1)
	}
	return m, last
}

// reading compiles the reading of x: it finds the morph, and gives that part of it which the shape of x names.
func reading[T any](c *compiler, x *ref, part func(r *run, m morph, last hop) T) func(*run) T {
	a := c.access(x)
	if a.isBare {
		return func(r *run) T {
			m := a.head(r)
			r.At = &a.at
			return part(r, *m, a.last.fixed)
		}
	}
	return func(r *run) T {
		head := a.head(r)
		var result morph
		if x.Call != nil { // Copy the result, as an index may invoke the function again.
			result = head.share()
			head = &result
		}
		path, last := a.evalPath(r)
		m := *head
		for _, h := range path {
			if k := r.find(m.table, h.name); k != noColumn {
				m = r.attribute(&m.table.columns[k], h.row)
			} else {
				m = morph{}
			}
		}
		value := part(r, m, last)
		r.release(result.table)
		return value
	}
}

// variableSlot returns the slot of a ref that is only the name of a variable.
// Most reads are of this form, and skip [reading].
func (c *compiler) variableSlot(x *ref) (slot int, ok bool) {
	name, ok := x.Name.plain()
	if !ok || !x.isHead() {
		return 0, false
	}
	return c.scope.slot(ident{name, x.At}), true
}

// readMorph compiles a ref that is a morph, or a row or a function taken as one.
func (c *compiler) readMorph(x *ref) morphCode {
	if slot, ok := c.variableSlot(x); ok {
		return func(r *run) morph { return r.vars[slot].share() }
	}
	switch x.Shape {
	case shapeRow:
		return reading(c, x, func(r *run, m morph, last hop) morph { return r.rowOf(m, last.row) })
	case shapeFunction:
		return reading(c, x, func(r *run, m morph, _ hop) morph { return morph{tag: r.retag(morph{}, m.function())} })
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
	case shapeNumber, shapeBoolean:
		return c.readAspect(x, x.needs())
	case shapeRows:
		return reading(c, x, func(_ *run, m morph, _ hop) text { return integer(int64(m.rows())) })
	case shapeColumns:
		return reading(c, x, func(_ *run, m morph, _ hop) text { return integer(int64(1 + len(m.columns()))) })
	}
	return reading(c, x, func(_ *run, m morph, _ hop) text { return m.text() })
}

// readAspect compiles a morph or a row taken as a number or as a boolean.
func (c *compiler) readAspect(x *ref, needed requirement) textCode {
	defer c.enter()()
	at := new(x.subject())
	if slot, ok := c.variableSlot(x); ok && needed == needNumber {
		return func(r *run) text {
			if t := text(r.vars[slot].only); t.isInteger() {
				return t
			}
			return r.take(r.vars[slot].row(1), needed, at)
		}
	}
	return reading(c, x, func(r *run, m morph, last hop) text { return r.take(m.row(last.row), needed, at) })
}
