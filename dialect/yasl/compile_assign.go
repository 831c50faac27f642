package yasl

// needs returns what a value is taken as when it is assigned to x. A whole morph also takes a function.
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

// assign compiles "target := e".
func (c *compiler) assign(target *ref, e expr) action {
	switch k := kindOf(e); {
	case k == kindSequence && target.accepts(k):
		return c.assignSequence(target, e)
	case k == kindSequence || k == kindFunction || target.needs() != needText:
		return c.assignEach(e, []*ref{target})
	}
	value := c.text(e)
	if !target.isHead() {
		put := c.put(target, e, kindText)
		return func(r *run) { put(r, morphOf(value(r))) }
	}
	// A target without suffixes is the usual one, and has no path to follow.
	head := c.access(target).head
	return func(r *run) {
		t := value(r)
		m := head(r)
		r.At = &target.At
		r.store(m, 1, t)
	}
}

// put compiles the assignment to a target of a value of kind k, which is that of e or one of its elements.
// Even an assignment that must fail locates its target first, as the indices may print.
func (c *compiler) put(target *ref, e expr, k kind) func(*run, morph) {
	a, needed, at := c.access(target), target.needs(), new(e.span())
	c.nodes += 2
	accepted := target.accepts(k)
	return func(r *run, value morph) {
		m, last := a.locate(r)
		switch {
		case !accepted && k == kindText && kindOf(e) == kindSequence:
			r.Fail("%s", textScattered(r.Unit.File, target))
		case !accepted:
			r.FailAt(*at, "%s", wrongForTarget(r.Unit.File, target, e))
		case k == kindFunction:
			m.tag = r.retag(*m, value.function())
		case target.Shape == shapeRows:
			n := r.count(r.take(value.row(1), needed, at), "$nrow", &target.At)
			r.resize(r.own(m), n)
		case needed != needText:
			r.store(m, last.row, r.take(value.row(1), needed, at))
		case target.Shape == shapeString || target.Shape == shapeRowText:
			r.putRow(m, last.row, r.withString(m.row(last.row), value.text()))
		default:
			r.store(m, last.row, value.text())
		}
	}
}

// assignEach compiles the assignment of the whole of e to each target.
func (c *compiler) assignEach(e expr, targets []*ref) action {
	value := c.morph(e)
	puts := each(targets, func(target *ref) func(*run, morph) { return c.put(target, e, kindOf(e)) })
	return func(r *run) {
		// A target takes only row 1 and the tag. Releasing the table first saves a copy if a target changes it.
		whole := value(r)
		m := morph{only: whole.row(1), tag: whole.tag}
		r.release(whole.table)
		for _, put := range puts {
			put(r, m)
		}
	}
}

// arrow compiles "e -> targets", which scatters the elements of a sequence.
func (c *compiler) arrow(e expr, targets []*ref) action {
	if kindOf(e) != kindSequence {
		return c.assignEach(e, targets)
	}
	value := c.sequence(e)
	puts := each(targets, func(target *ref) func(*run, morph) { return c.put(target, e, kindText) })
	return func(r *run) {
		elements := value(r)
		if elements.len() != len(puts) {
			r.FailAt(e.span(), "%s", wrongScatter(elements.len(), len(puts)))
		}
		for i, put := range puts {
			put(r, morphOf(elements.at(i)))
		}
		r.release(elements.table)
	}
}

// assignSequence compiles the assignment of a sequence to a column, or to the attributes of a row.
func (c *compiler) assignSequence(target *ref, e expr) action {
	it, ok := bare(e).(*iterator)
	if ok && target.Shape == shapeColumn && len(it.Funs) == 0 && len(it.Items) > 0 && it.Items[0].To == nil {
		// This may append, as in t[] := [t[], x]. Only the run can tell whether both columns are the same.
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
		m, last := a.locate(r)
		if target.Shape == shapeColumn {
			r.assignColumn(m, last.name, s)
		} else {
			r.assignFields(m, last.row, s)
		}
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
