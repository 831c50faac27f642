package yasl

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// A checker walks the top level or the body of one function.
type checker struct {
	*analysis
	flow
	body     []stmt
	function *function // nil at the top level
	params   []ident

	usages                  map[string]*usage
	order                   []*usage
	readWords, writtenWords prefixes
	nested                  int // in how many actions and loops the walk is
}

// check walks a body that has been surveyed.
func (c *checker) check() {
	for i, u := range c.order {
		u.fact, u.untracked = c.initial(u), c.writtenWords.match(u.name)
		if i < len(c.params) {
			u.fact = unknown
		}
	}
	c.flow = flow{dead: c.function != nil && !c.hasWords && !c.mentions[c.function.name]}
	c.stmts(c.body)
}

// report adds a finding, unless the walk is blind. Code that never runs fails no run, so it gets only warnings.
func (c *checker) report(rule source.Rule, at source.Span, message string) *source.Diagnostic {
	if c.blind {
		return &source.Diagnostic{}
	}
	if c.dead {
		rule.Severity = source.Warning
	}
	return c.Add(rule, at, "%s", message)
}

func (c *checker) stmts(body []stmt) {
	for _, s := range body {
		c.stmt(s)
	}
}

func (c *checker) action(s stmt) {
	c.nested++
	c.stmt(s)
	c.nested--
}

func (c *checker) stmt(s stmt) {
	switch s := s.(type) {
	case *chain:
		c.branches(len(s.Links), constant(s.Links[len(s.Links)-1].Condition) == boolean(true),
			func(i int) guess { return c.take(s.Links[i].Condition, needBoolean) },
			func(i int) { c.action(s.Links[i].Action) })
	case *block:
		c.stmts(s.Body)
	case *loop:
		c.loop(s, s.Clauses)
	case *choice:
		c.choice(s)
	case *printStmt:
		for _, e := range s.Operands {
			c.elements(e)
		}
	case *setStmt:
		value := c.value(s.Value)
		c.write(s.Target, s.Target.isHead(), func(fact) fact { return value })
	case *assignStmt:
		c.assign(s.Target, s.Value, c.value(s.Value))
	case *arrowStmt:
		c.arrow(s)
	case *exprStmt:
		c.value(s.X)
	}
}

func (c *checker) loop(s *loop, clauses []clause) {
	if len(clauses) == 0 {
		if s.Choice != nil {
			c.choice(s.Choice)
		}
		c.stmts(s.Body)
		return
	}
	element := c.take(clauses[0].Over, needSequence)
	defer func(dead bool) { c.dead = dead }(c.dead)
	c.dead = c.dead || isEmpty(clauses[0].Over)
	c.repeat(func() {
		c.nested++
		fresh := func(old fact) fact { return blank(emptyText(), old.function).storing(element) }
		c.write(clauses[0].Var.variable(), true, fresh)
		c.usage(clauses[0].Var.Name).given = true
		c.loop(s, clauses[1:])
		c.nested--
	})
}

// isEmpty reports whether e is an iterator that has no elements, as its form shows.
func isEmpty(e expr) bool {
	list, ok := bare(e).(*iterator)
	return ok && !slices.ContainsFunc(list.Items, func(it item) bool {
		if it.To == nil {
			return !isEmpty(it.From)
		}
		outcome, known := compareExact(constant(it.From), constant(it.To))
		return it.Step != nil || !known || outcome <= 0
	})
}

func (c *checker) choice(s *choice) {
	subjects := []argument{c.argument(s.Subjects[0]), {}}
	if len(s.Subjects) == 2 {
		subjects[1] = c.argument(s.Subjects[1])
	}
	c.branches(len(s.Cases)+1, true, func(i int) guess {
		if i == len(s.Cases) {
			return anyBoolean
		}
		if operand := s.Cases[i].Operand; operand != nil {
			subjects[1] = c.argument(operand)
		}
		return c.test(s.Cases[i].Test, subjects)
	}, func(i int) {
		if i == len(s.Cases) {
			c.action(s.Else)
		} else {
			c.action(s.Cases[i].Action)
		}
	})
}

func (c *checker) arrow(s *arrowStmt) {
	value := c.value(s.Value)
	if kindOf(s.Value) != kindSequence {
		for _, target := range s.Targets {
			c.assign(target, s.Value, value)
		}
		return
	}
	it, ok := bare(s.Value).(*iterator)
	for i := 0; ok && i < len(it.Items); i++ {
		ok = it.Items[i].To == nil && kindOf(it.Items[i].From) != kindSequence
	}
	if ok && len(it.Items) != len(s.Targets) {
		c.report(lint.Type, s.Value.span(), wrongScatter(len(it.Items), len(s.Targets)))
	}
	for _, target := range s.Targets {
		if !target.accepts(kindText) {
			c.report(lint.Type, target.At, textScattered(c.File, target))
		}
		c.store(target, value.text)
	}
}

// assign checks that e, whose fact is given, is assigned to a target.
func (c *checker) assign(target *ref, e expr, value fact) {
	switch needed := target.needs(); {
	case !target.accepts(kindOf(e)):
		c.report(lint.Type, e.span(), wrongForTarget(c.File, target, e))
		c.store(target, anyText)
	case kindOf(e) == kindFunction:
		if target.isSelf() && len(target.Path) == 0 {
			c.rebinds[c.function] = true
		}
		c.write(target, len(target.Path) == 0, func(old fact) fact {
			old.function = value.function
			return old
		})
	case needed == needNumber || needed == needBoolean:
		g := c.aspect(argument{value, e}, needed)
		if target.Shape == shapeRows {
			c.checkCount(e, g, "$nrow", true)
		}
		c.store(target, g)
	default:
		c.store(target, value.text)
	}
}

func (c *checker) store(target *ref, g guess) {
	c.write(target, target.isHead(), func(old fact) fact { return old.storing(g) })
}

// write checks a target, and changes the fact about its variable: with to if the target is
// a part that the facts follow, and otherwise by forgetting what the write may have changed.
func (c *checker) write(target *ref, followed bool, to func(fact) fact) {
	if !followed {
		to = fact.scrambled
	}
	name, plain := target.Name.plain()
	first := plain && c.usages[name] == nil
	u := c.locate(target)
	if u != nil && !exists(u.assigned) {
		whole := target.isHead() || len(target.Path) == 0 && target.Shape == shapeColumn && target.Column == nil
		u.assigned = target.Name.At
		u.startsAssigned = first && whole && c.nested == 0
	}
	c.update(u, to)
}
