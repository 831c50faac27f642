package yasl

// bounds compiles an item that is a range.
func (c *compiler) bounds(it item) func(*run) progression {
	defer c.enter()()
	c.nodes += nodesPerStep
	first, step, at := c.number(it.From), textCode(func(*run) text { return integer(1) }), new(it.span())
	if it.Step != nil {
		step = c.number(it.Step)
	}
	last := c.number(it.To)
	return func(r *run) progression {
		from, by, to := first(r), step(r), last(r)
		r.At = at
		return r.progression(from, by, to)
	}
}

// item compiles what adds the elements of one item to a table.
func (c *compiler) item(it item) func(*run, *table) {
	defer c.enter()()
	at := new(it.From.span())
	switch {
	case it.To != nil:
		bounds := c.bounds(it)
		return func(r *run, t *table) {
			p := bounds(r)
			r.reserve(t, len(t.rows)+p.length)
			r.Step(p.length / 4)
			for i := range p.length {
				t.rows = append(t.rows, row(r.element(&p, i)))
			}
		}
	case kindOf(it.From) == kindSequence:
		value := c.sequence(it.From)
		return func(r *run, t *table) {
			s := value(r)
			r.At = at
			r.pushAll(t, s)
		}
	}
	value := c.text(it.From)
	return func(r *run, t *table) {
		x := value(r)
		r.At = at
		r.push(t, x)
	}
}

// iterator compiles stages that each work on one table: the items add its rows, and then each $fun replaces them.
func (c *compiler) iterator(e *iterator) sequenceCode {
	stages := each(e.Items, c.item)
	for _, fun := range e.Funs {
		outside := c.nodes
		callee, from := c.access(fun), c.callSite(fun.At)
		steps := 1 + (c.nodes-outside)/nodesPerStep
		stages = append(stages, func(r *run, t *table) {
			for i, element := range t.rows {
				r.At = &from.at
				r.Step(steps)
				r.pushArg(morph{only: element})
				self, _ := callee.locate(r)
				r.invoke(from, self, 1)
				t.rows[i] = row(self.text())
			}
		})
	}
	return func(r *run) sequence {
		r.At = &e.At
		t := r.newTable()
		for _, stage := range stages {
			stage(r, t)
		}
		return sequenceOf(t)
	}
}
