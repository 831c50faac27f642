package yasl

import (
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

	usages    map[string]*usage
	order     []*usage
	untracked bool // It changes a variable whose name has holes, which may be any of them.
}

// check walks a body that has been surveyed.
func (c *checker) check() {
	for i, u := range c.order {
		u.fact = c.initial(u)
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
	dead := c.dead
	for _, s := range body {
		c.stmt(s)
		c.dead = dead
	}
}

func (c *checker) stmt(s stmt) {
	switch s := s.(type) {
	case *chain:
		for _, l := range s.Links {
			c.branch(c.take(l.Condition, needBoolean), l.Action)
		}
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
		c.assign(s.Target, c.argument(s.Value))
	case *arrowStmt:
		c.arrow(s)
	case *exprStmt:
		c.value(s.X)
	}
}

// branch walks the action of a condition. If that surely holds, the rest of the statement is dead.
func (c *checker) branch(condition fact, action stmt) {
	dead := c.dead
	c.dead = dead || condition.exact == boolean(false)
	c.perhaps(func() { c.stmt(action) })
	c.dead = dead || condition.exact == boolean(true)
}

func (c *checker) loop(s *loop, clauses []clause) {
	if len(clauses) == 0 {
		c.stmts(s.Body)
		return
	}
	element, name := c.take(clauses[0].Over, needSequence), clauses[0].Var
	c.repeat(func() {
		c.write(name.variable(), true, func(old fact) fact { return fact{function: old.function}.storing(element) })
		c.usage(name.Name).given = true
		c.loop(s, clauses[1:])
	})
}

func (c *checker) choice(s *choice) {
	subjects := each(s.Subjects, c.argument)
	for _, k := range s.Cases {
		against := subjects[len(subjects)-1]
		if k.Operand != nil {
			against = c.argument(k.Operand)
		}
		c.branch(c.test(k.Test, subjects[0], against), k.Action)
	}
	c.branch(anyBoolean, s.Else)
}

func (c *checker) arrow(s *arrowStmt) {
	value := c.argument(s.Value)
	for _, target := range s.Targets {
		if kindOf(s.Value) != kindSequence {
			c.assign(target, value)
			continue
		}
		if !target.accepts(kindText) {
			c.report(lint.Type, target.At, textScattered(c.File, target))
		}
		c.store(target, value.fact)
	}
}

func (c *checker) assign(target *ref, value argument) {
	switch k := kindOf(value.e); {
	case !target.accepts(k):
		c.report(lint.Type, value.e.span(), wrongForTarget(c.File, target, value.e))
		c.store(target, anyText)
	case k == kindFunction:
		if target.isSelf() && len(target.Path) == 0 {
			c.rebinds[c.function] = true
		}
		c.write(target, len(target.Path) == 0, func(old fact) fact {
			old.function = value.function
			return old
		})
	default:
		c.store(target, c.aspect(value, target.needs()))
	}
}

func (c *checker) store(target *ref, value fact) {
	c.write(target, target.isHead(), func(old fact) fact { return old.storing(value) })
}

// write checks a target, and changes the fact about its variable: with to if the target is
// a part that the facts follow, and otherwise by forgetting what the write may have changed.
func (c *checker) write(target *ref, followed bool, to func(fact) fact) {
	if !followed {
		to = fact.scrambled
	}
	name, plain := target.Name.plain()
	first := plain && c.usages[name] == nil
	u := c.path(target, true)
	if u != nil && !exists(u.assigned) {
		whole := target.isHead() || len(target.Path) == 0 && target.Shape == shapeColumn && target.Column == nil
		u.assigned = target.Name.At
		u.startsAssigned = first && whole && c.before == nil
	}
	c.update(u, to)
}
