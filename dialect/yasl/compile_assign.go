package yasl

import "github.com/sscript-lang/sscript/source"

// needs returns what a target takes its value as. One of shapeMorph takes a function too.
func (x *ref) needs() requirement {
	switch x.Shape {
	case shapeNumber, shapeRows:
		return needNumber
	case shapeBoolean:
		return needBoolean
	case shapeFunction:
		return needFunction
	case shapeColumn, shapeFields:
		return needSequence
	}
	return needText
}

// accepts reports whether a value of a kind can be assigned to x.
func (x *ref) accepts(k kind) bool {
	switch x.needs() {
	case needFunction:
		return k == kindFunction
	case needSequence:
		return k == kindSequence
	}
	return k == kindText || k == kindMorph || k == kindFunction && x.Shape == shapeMorph
}

func (c *compiler) assign(target *ref, e expr) action {
	switch k := kindOf(e); {
	case !target.accepts(k):
		evaluate, fail := c.drop(e), c.refuseTarget(target, e.span(), wrongForTarget(c.file, target, e))
		return func(r *run) {
			evaluate(r)
			fail(r, morph{})
		}
	case k == kindFunction:
		value, put := c.function(e), c.putFunction(target)
		return func(r *run) { put(r, value(r)) }
	case k == kindSequence:
		return c.assignSequence(target, e)
	case target.needs() != needText:
		return c.arrow(&arrowStmt{e, []*ref{target}})
	}
	value := c.text(e)
	if target.isHead() && (target.isSelf() || len(target.Name.Holes) == 0) {
		a := c.access(target)
		return func(r *run) {
			t := value(r)
			if m := r.head(a.slot); !m.storesInPlace(t) {
				r.At = &a.at
				r.store(m, 1, t)
			}
		}
	}
	put := c.putText(target)
	return func(r *run) { put(r, value(r)) }
}

// refuseTarget compiles an assignment that must fail. The target is located first, as its indices may print.
func (c *compiler) refuseTarget(target *ref, at source.Span, message string) func(*run, morph) {
	a := c.access(target)
	return func(r *run, _ morph) {
		a.locate(r)
		r.FailAt(at, "%s", message)
	}
}

// putAspect compiles the assignment of e to a target that takes it, once located, as a number or as a boolean.
func (c *compiler) putAspect(target *ref, e expr) func(*run, morph) {
	a, take := c.access(target), taker(e.span(), target.needs())
	c.nodes += 2
	return func(r *run, value morph) {
		m, last := a.locate(r)
		if t := take(r, value.row(1)); target.Shape == shapeRows {
			n := r.countAt(&a.at, "$nrow", t)
			r.resize(r.own(m), n)
		} else {
			r.store(m, last.row, t)
		}
	}
}

func (c *compiler) putFunction(target *ref) func(*run, *function) {
	a := c.access(target)
	return func(r *run, f *function) {
		m, _ := a.locate(r)
		m.tag = r.retag(*m, f)
	}
}

// putText compiles the assignment to a target that needs a text.
func (c *compiler) putText(target *ref) func(*run, text) {
	a := c.access(target)
	c.nodes += 2
	if target.Shape == shapeString || target.Shape == shapeRowText {
		return func(r *run, t text) {
			m, last := a.locate(r)
			r.putRow(m, last.row, r.relabelled(m.row(last.row), t))
		}
	}
	return func(r *run, t text) {
		m, last := a.locate(r)
		r.store(m, last.row, t)
	}
}

func (c *compiler) assignSequence(target *ref, e expr) action {
	it, ok := bare(e).(*iterator)
	if ok && target.Shape == shapeColumn && len(it.Funs) == 0 && len(it.Items) > 0 && it.Items[0].To == nil {
		// This may be the way to append, t[] := [t[], x]. Only the run can tell.
		if first, ok := bare(it.Items[0].From).(*ref); ok && first.Shape == shapeColumn {
			head, tail, a := c.sequence(first), c.sequence(&iterator{Items: it.Items[1:], At: it.At}), c.access(target)
			return func(r *run) {
				old, added := head(r), tail(r)
				m, last := a.locate(r)
				r.assignJoined(m, last.name, old, added)
			}
		}
	}
	value, a := c.sequence(e), c.access(target)
	return func(r *run) {
		s := value(r)
		if m, last := a.locate(r); target.Shape == shapeColumn {
			r.assignColumn(m, last.name, s)
		} else {
			r.assignFields(m, last.row, s)
		}
	}
}

// putMorph compiles the assignment of e, already evaluated and taken as a morph, or of an element of e.
func (c *compiler) putMorph(target *ref, e expr, scattered bool) func(*run, morph) {
	defer c.enter()()
	switch {
	case scattered && !target.accepts(kindText):
		return c.refuseTarget(target, target.At, textScattered(c.file, target))
	case !scattered && !target.accepts(kindOf(e)):
		return c.refuseTarget(target, e.span(), wrongForTarget(c.file, target, e))
	case kindOf(e) == kindFunction:
		put := c.putFunction(target)
		return func(r *run, m morph) { put(r, m.function()) }
	case target.needs() == needText:
		put := c.putText(target)
		return func(r *run, m morph) { put(r, m.text()) }
	}
	return c.putAspect(target, e)
}

func (c *compiler) arrow(s *arrowStmt) action {
	scattered, puts := kindOf(s.Value) == kindSequence, make([]func(*run, morph), len(s.Targets))
	for i, target := range s.Targets {
		puts[i] = c.putMorph(target, s.Value, scattered)
	}
	if !scattered {
		value := c.morph(s.Value)
		return func(r *run) {
			// No target takes more than row 1 and the tag, so the table can go before one of them changes it.
			whole := value(r)
			m := morph{only: whole.row(1), tag: whole.tag}
			r.release(whole.table)
			for _, put := range puts {
				put(r, m)
			}
		}
	}
	value := c.sequence(s.Value)
	return func(r *run) {
		elements := value(r)
		if elements.len() != len(puts) {
			r.FailAt(s.Value.span(), "%s", wrongScatter(elements.len(), len(puts)))
		}
		for i, put := range puts {
			put(r, morphOf(elements.at(i)))
		}
		r.release(elements.table)
	}
}

func (c *compiler) set(s *setStmt) action {
	value, a := c.morph(s.Value), c.access(s.Target)
	keepsFunction := s.Target.isSelf() && s.Target.isHead()
	return func(r *run) {
		copied := value(r)
		m, last := a.locate(r)
		if s.Target.Shape == shapeRow {
			r.setRow(m, last.row, copied)
			r.release(copied.table)
			return
		}
		if keepsFunction {
			copied.tag = r.retag(copied, m.function())
		}
		r.replace(m, copied)
	}
}
