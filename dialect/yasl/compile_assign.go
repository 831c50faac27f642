package yasl

// needs returns what a target takes its value as. One of shapeMorph takes a function too.
func (x *ref) needs() need {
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
		fail := refuse[text](c, e, wrongForTarget(c.file, target, e))
		return func(r *run) { fail(r) }
	case k == kindFunction:
		value, put := c.function(e), c.putFunction(target)
		return func(r *run) { put(r, value(r)) }
	case k == kindSequence:
		return c.assignSequence(target, e)
	}
	var value textCode
	switch needed := target.needs(); needed {
	case needText:
		value = c.text(e)
	default:
		value = c.aspect(e, needed)
	}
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

func (c *compiler) putFunction(target *ref) func(*run, *function) {
	a := c.access(target)
	return func(r *run, f *function) {
		m, _ := a.locate(r)
		m.tag = r.retag(*m, f)
	}
}

// putText compiles the assignment of a text that is what the target needs.
func (c *compiler) putText(target *ref) func(*run, text) {
	a := c.access(target)
	c.nodes += 2
	switch target.Shape {
	case shapeString, shapeRowText:
		return func(r *run, t text) {
			m, last := a.locate(r)
			r.putRow(m, last.row, r.relabelled(m.row(last.row), t))
		}
	case shapeRows:
		return func(r *run, t text) {
			m, _ := a.locate(r)
			n := r.countAt(&a.at, "$nrow", t)
			r.resize(r.own(m), n)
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
	switch needed := target.needs(); {
	case scattered && !target.accepts(kindText):
		return func(r *run, _ morph) { r.FailAt(target.At, "%s", textScattered(r.Unit.File, target)) }
	case !scattered && !target.accepts(kindOf(e)):
		return func(r *run, _ morph) { r.FailAt(e.span(), "%s", wrongForTarget(r.Unit.File, target, e)) }
	case kindOf(e) == kindFunction:
		put := c.putFunction(target)
		return func(r *run, m morph) { put(r, m.function()) }
	case needed == needText:
		put := c.putText(target)
		return func(r *run, m morph) { put(r, m.text()) }
	default:
		put, take := c.putText(target), taker(e.span(), needed)
		return func(r *run, m morph) { put(r, take(r, m.row(1))) }
	}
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
