package yasl

import "slices"

func nothing(*run) {}

func (c *compiler) body(body []stmt) action {
	var actions []action
	for _, s := range body {
		if _, isDefinition := s.(*definition); !isDefinition {
			actions = append(actions, c.stmt(s))
		}
	}
	switch len(actions) {
	case 0:
		return nothing
	case 1:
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
		return c.arrow(s)
	case *exprStmt:
		return c.drop(s.X)
	}
	return nothing
}

// drop evaluates e for its effects.
func (c *compiler) drop(e expr) action {
	if kindOf(e) == kindSequence {
		value := c.sequence(e) // taking it as a morph might copy it
		return func(r *run) { r.release(value(r).table) }
	}
	value := c.morph(e)
	return func(r *run) { r.release(value(r).table) }
}

func (c *compiler) chain(s *chain) action {
	type compiled struct {
		holds truthCode
		do    action
	}
	links := make([]compiled, len(s.Links))
	for i, l := range s.Links {
		links[i] = compiled{c.condition(l.Condition), c.stmt(l.Action)}
	}
	return func(r *run) {
		for _, l := range links {
			if l.holds(r) {
				l.do(r)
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
		if cases[i].test = c.test(k.Test); k.Operand != nil {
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
		// Before the action, which may then change the subjects without a copy.
		r.release(x.table)
		r.release(y.table)
		do(r)
	}
}

// loop compiles the loop s from the first of clauses on.
func (c *compiler) loop(s *loop, clauses []clause) action {
	defer c.enter()()
	if len(clauses) == 0 && s.Choice != nil {
		return c.choice(s.Choice)
	} else if len(clauses) == 0 {
		return c.body(s.Body)
	}
	var (
		slot, at = c.scope.slot(clauses[0].Var), new(clauses[0].Over.span())
		bounds   rangeCode
		over     sequenceCode
	)
	// A loop over a single range just counts, since the program cannot tell that no sequence was built.
	if it, ok := bare(clauses[0].Over).(*iterator); ok && len(it.Funs) == 0 && len(it.Items) == 1 && it.Items[0].To != nil {
		bounds = c.bounds(it.Items[0])
	} else {
		over = c.sequence(clauses[0].Over)
	}
	outside := c.nodes
	rest := c.loop(s, clauses[1:])
	steps := 1 + (c.nodes-outside)/nodesPerStep
	c.nodes = outside
	pass := func(r *run, element text) {
		r.StepAt(at, steps)
		if v := &r.vars[slot]; !v.storesInPlace(element) {
			r.At = at
			r.putRow(v, 1, row(element)) // not a store, which would keep the aspects of an earlier element
		}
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

// An operand is an evaluated operand of print, or a hole: a sequence if that has a table, and otherwise a text.
type operand struct {
	text     text
	sequence sequence
}

const operandSize = 32

func (r *run) pushOperand(o operand) {
	r.operands = append(room(r, r.operands, len(r.operands)+1, operandSize), o)
}

func (c *compiler) operand(e expr) func(*run) operand {
	if kindOf(e) == kindSequence {
		value := c.sequence(e)
		return func(r *run) operand { return operand{sequence: value(r)} }
	}
	value := c.text(e)
	return func(r *run) operand { return operand{text: value(r)} }
}

// refusePrint compiles a print of a function, which fails only when all its operands are evaluated.
func (c *compiler) refusePrint(s *printStmt, function expr) action {
	var operands []stmt
	for _, e := range s.Operands {
		operands = append(operands, &exprStmt{e})
	}
	evaluate, message := c.body(operands), wrongKind(c.file, function, needText)
	return func(r *run) {
		evaluate(r)
		r.FailAt(function.span(), "%s", message)
	}
}

func (c *compiler) print(s *printStmt) action {
	if i := slices.IndexFunc(s.Operands, func(e expr) bool { return kindOf(e) == kindFunction }); i >= 0 {
		return c.refusePrint(s, s.Operands[i])
	}
	operands := make([]func(*run) operand, len(s.Operands))
	for i, e := range s.Operands {
		operands[i] = c.operand(e)
	}
	return func(r *run) {
		base := len(r.operands)
		for _, value := range operands {
			o := value(r)
			r.At = &s.At
			r.pushOperand(o)
		}
		r.At = &s.At
		r.print(r.operands[base:])
		r.operands = r.operands[:base]
	}
}

func (r *run) print(operands []operand) {
	started := false
	write := func(t text) {
		if r.Step(1); started {
			r.Write(" ")
		}
		if started = true; t.isSpelled() || t.form.class == classBig {
			r.Write(r.spell(t))
		} else {
			r.scratch = t.appendTo(r.scratch[:0])
			r.WriteBytes(r.scratch)
		}
	}
	for _, o := range operands {
		if o.sequence.table == nil {
			write(o.text)
			continue
		}
		for i := range o.sequence.len() {
			write(o.sequence.at(i))
		}
		r.release(o.sequence.table)
	}
	r.Write("\n")
}
