package yasl

func (c *compiler) body(body []stmt) action {
	actions := each(body, c.stmt)
	if len(actions) == 1 {
		return actions[0]
	}
	return func(r *run) {
		for _, do := range actions {
			do(r)
		}
	}
}

func (c *compiler) stmt(s stmt) action {
	defer c.enter()()
	switch s := s.(type) {
	case *chain:
		return c.chain(s)
	case *block:
		return c.body(s.Body)
	case *loop:
		return c.loop(s, s.Clauses)
	case *choice:
		return c.choice(s)
	case *printStmt:
		return c.print(s)
	case *setStmt:
		return c.set(s)
	case *assignStmt:
		return c.assign(s.Target, s.Value)
	case *arrowStmt:
		return c.arrow(s.Value, s.Targets)
	case *exprStmt:
		value := c.morph(s.X)
		return func(r *run) { r.release(value(r).table) }
	}
	return func(*run) {} // It is a definition, which is compiled apart, or a missing else.
}

func (c *compiler) chain(s *chain) action {
	conditions, actions := make([]textCode, len(s.Links)), make([]action, len(s.Links))
	for i, l := range s.Links {
		conditions[i], actions[i] = c.aspect(l.Condition, needBoolean), c.stmt(l.Action)
	}
	return func(r *run) {
		for i, condition := range conditions {
			if condition(r).n != 0 {
				actions[i](r)
				return
			}
		}
	}
}

func (c *compiler) choice(s *choice) action {
	type compiled struct {
		test    *test
		operand morphCode
		do      action
	}
	first, second := c.morph(s.Subjects[0]), morphCode(func(*run) morph { return morph{} })
	if len(s.Subjects) == 2 {
		second = c.morph(s.Subjects[1])
	}
	cases, otherwise := make([]compiled, len(s.Cases)), c.stmt(s.Else)
	for i, k := range s.Cases {
		cases[i].test = c.test(k.Test)
		if k.Operand != nil {
			cases[i].operand = c.morph(k.Operand)
		}
		cases[i].do = c.stmt(k.Action)
	}
	return func(r *run) {
		x, y, do := first(r), second(r), otherwise
		for _, k := range cases {
			against := y.share()
			if k.operand != nil {
				against = k.operand(r)
			}
			if k.test.holds(r, x.share(), against) {
				do = k.do
				break
			}
		}
		// Release the subjects first, so that the action can change them without a copy.
		r.release(x.table)
		r.release(y.table)
		do(r)
	}
}

// loop compiles the loop s from the first of clauses on.
func (c *compiler) loop(s *loop, clauses []clause) action {
	defer c.enter()()
	if len(clauses) == 0 {
		return c.body(s.Body)
	}
	slot, at := c.scope.slot(clauses[0].Var), new(clauses[0].Over.span())
	var bounds func(*run) progression
	var over sequenceCode
	// A loop over a single range just counts, since the program cannot tell that no sequence was built.
	it, ok := bare(clauses[0].Over).(*iterator)
	if ok && len(it.Funs) == 0 && len(it.Items) == 1 && it.Items[0].To != nil {
		bounds = c.bounds(it.Items[0])
	} else {
		over = c.sequence(clauses[0].Over)
	}
	outside := c.nodes
	rest := c.loop(s, clauses[1:])
	steps := 1 + (c.nodes-outside)/nodesPerStep
	c.nodes = outside
	pass := func(r *run, element text) {
		r.At = at
		r.Step(steps)
		r.putRow(&r.vars[slot], 1, row(element)) // A store would keep the aspects of an earlier element.
		rest(r)
	}
	if bounds != nil {
		return func(r *run) {
			p := bounds(r)
			for i := range p.length {
				r.At = at
				pass(r, r.element(&p, i))
			}
		}
	}
	return func(r *run) {
		elements := over(r)
		for i := range elements.len() {
			pass(r, elements.at(i))
		}
		r.release(elements.table)
	}
}

// print compiles a statement that evaluates all its operands before it writes any.
func (c *compiler) print(s *printStmt) action {
	operands := each(s.Operands, func(e expr) morphCode {
		if kindOf(e) == kindSequence {
			return c.morph(e)
		}
		return c.textMorph(e)
	})
	return func(r *run) {
		r.At = &s.At
		r.pushArgs(operands, &s.At)
		separator := ""
		for _, m := range r.popArgs(len(operands)) {
			for i := range m.rows() {
				r.Step(1)
				r.Write(separator)
				r.Write(r.spell(m.row(i + 1).text()))
				separator = " "
			}
			r.release(m.table)
		}
		r.Write("\n")
	}
}
