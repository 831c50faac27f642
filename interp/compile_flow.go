package interp

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/node"
)

// effect compiles an expression whose value nobody sees.
func (c *compiler) effect(e ast.Expr) action {
	switch e := node.Unparen(e).(type) {
	case *ast.SeqExpr:
		return c.effects(e.List)
	case *ast.AssignExpr:
		return c.assign(e)
	case *ast.DefExpr:
		return func(*run) {}
	case *ast.IfExpr:
		return c.ifAction(e, c.effect)
	case *ast.WhileExpr:
		return c.while(e, c.effect(e.Body))
	case *ast.ForExpr:
		return c.forAction(e, c.effect, c.effect)
	case *ast.TextBlock:
		write, at := c.items(e.Items), siteOf(e)
		return func(r *run) {
			start, from := r.hold(), len(r.queue)
			write(r)
			r.enter(at)
			r.discard(start)
			r.dequeue(from)
		}
	}
	x := c.value(e)
	return func(r *run) { x(r) }
}

func (c *compiler) effects(list []ast.Expr) action { return inTurn(compileAll(list, c.effect)) }

func inTurn(actions []action) action {
	switch len(actions) {
	case 1:
		return actions[0]
	case 2:
		first, second := actions[0], actions[1]
		return func(r *run) {
			first(r)
			second(r)
		}
	}
	return func(r *run) {
		for _, do := range actions {
			do(r)
		}
	}
}

// branches compiles the conditions of an if, and its bodies with the else last.
func branches[F any](c *compiler, e *ast.IfExpr, body func(ast.Expr) F, none F) (tests []boolFunc, bodies []F) {
	for _, b := range e.Branches {
		tests = append(tests, c.condition(b.Cond, fault.Condition("of "+c.unit.File.Slice(b.IfAt))))
		bodies = append(bodies, body(b.Body))
	}
	if e.Else != nil {
		none = body(e.Else)
	}
	return tests, append(bodies, none)
}

// firstTrue returns the index of the first test that holds, or their number.
func firstTrue(r *run, tests []boolFunc) int {
	for i, test := range tests {
		if test(r) {
			return i
		}
	}
	return len(tests)
}

func (c *compiler) ifValue(e *ast.IfExpr) valueFunc {
	tests, bodies := branches(c, e, c.value, constant(trivial))
	return func(r *run) value { return bodies[firstTrue(r, tests)](r) }
}

func (c *compiler) ifAction(e *ast.IfExpr, body func(ast.Expr) action) action {
	tests, bodies := branches(c, e, body, func(*run) {})
	if len(tests) > 1 {
		return func(r *run) { bodies[firstTrue(r, tests)](r) }
	}
	test, then, otherwise := tests[0], bodies[0], bodies[1]
	return func(r *run) {
		if test(r) {
			then(r)
		} else {
			otherwise(r)
		}
	}
}

// passSteps returns the steps of one pass through the given parts of a loop or a call.
// An inner loop's passes pay for themselves.
func passSteps(parts ...ast.Node) int {
	nodes := 0
	var count func(ast.Node) bool
	count = func(n ast.Node) bool {
		switch n := n.(type) {
		case nil, *ast.DefExpr:
			return false
		case *ast.ForExpr:
			ast.Inspect(n.Over, count)
			ast.Inspect(n.Else, count)
			nodes += 4
			return false
		case *ast.WhileExpr, *ast.ArrowExpr:
			nodes++
			return false
		case *ast.Field:
			nodes += len(n.Name.Name) // a long name is slow to look up
		}
		nodes++
		return true
	}
	for _, part := range parts {
		ast.Inspect(part, count)
	}
	return 1 + nodes/8
}

func (c *compiler) while(e *ast.WhileExpr, body action) action {
	test, at := c.condition(e.Cond, fault.Condition("of while")), &errorSite{at: e.WhileAt}
	steps, lastTest := passSteps(e.Cond, e.Body), passSteps(e.Cond)-1
	return func(r *run) {
		for test(r) {
			r.StepAt(&at.at, steps)
			body(r)
		}
		r.StepAt(&at.at, lastTest)
	}
}

// forAction compiles a for loop whose body and else are compiled by the given functions.
func (c *compiler) forAction(e *ast.ForExpr, body, otherwise func(ast.Expr) action) action {
	if e.Else == nil {
		return c.forEach(e, body(e.Body), nil)
	}
	pass, instead := body(e.Body), otherwise(e.Else)
	return c.forEach(e, pass, func(r *run, passes int) {
		if passes == 0 {
			instead(r)
		}
	})
}

// forEach compiles a for loop around body. If begin is not nil it is told the number of passes first.
func (c *compiler) forEach(e *ast.ForExpr, body action, begin func(r *run, passes int)) action {
	slot, steps, at := c.target(e.Var), passSteps(e.Body), &errorSite{e.ForAt, e.Over.Span()}
	if begin == nil {
		begin = func(*run, int) {}
	}
	if c.unit.isFromGo {
		return c.goRange(e, body, begin, steps, at)
	}
	if e.Key != nil {
		return c.forPairs(e, body, begin, steps, at)
	}
	if over, ok := node.Unparen(e.Over).(*ast.BinaryExpr); ok && len(over.Rest) == 1 && over.Rest[0].Op == ast.Range {
		bounds := c.bounds(over) // nobody else can see this vector, so it is not built
		return func(r *run) {
			first, n := bounds(r)
			begin(r, n)
			for i := range n {
				r.StepAt(&at.at, steps)
				r.setNumber(slot, first+float64(i))
				body(r)
			}
		}
	}
	over := c.typed(e.Over, fault.For, builtin.Vector)
	return func(r *run) {
		v := over(r)
		n := v.length()
		begin(r, n)
		for i := range n {
			r.StepAt(&at.at, steps)
			r.vars[slot] = r.readItem(v, i, at, 0)
			body(r)
		}
	}
}

// forPairs is forEach for a loop with two variables.
func (c *compiler) forPairs(e *ast.ForExpr, body action, begin func(*run, int), steps int, at *errorSite) action {
	key, slot, over := c.target(e.Key), c.target(e.Var), c.typed(e.Over, fault.For, builtin.Vector|builtin.Record)
	return func(r *run) {
		v := over(r)
		if v.is(kindVector) {
			n := v.length()
			begin(r, n)
			for i := range n {
				r.StepAt(&at.at, steps)
				r.setNumber(key, float64(i))
				r.vars[slot] = r.readItem(v, i, at, 0)
				body(r)
			}
			return
		}
		r.enter(at)
		names := r.names(v)
		begin(r, len(names))
		for _, name := range names {
			r.enter(at)
			r.Step(steps)
			r.vars[key], r.vars[slot] = text(name), r.fieldAt(v, name, 0)
			body(r)
		}
	}
}

func (c *compiler) forValue(e *ast.ForExpr) valueFunc {
	// No loop can run inside itself, so one slot serves for the vector that it is filling.
	result, pass, at := c.temporary(), c.value(e.Body), &errorSite{at: e.ForAt}
	var instead valueFunc
	if e.Else != nil {
		instead = c.value(e.Else)
	}
	loop := c.forEach(e, func(r *run) {
		item, vec := pass(r), r.vars[result].vector()
		vec.items = append(vec.items, item)
	}, func(r *run, passes int) {
		r.enter(at)
		if passes == 0 && instead != nil {
			r.vars[result] = instead(r)
		} else {
			r.vars[result] = r.newVector(passes).value()
		}
	})
	bits := c.textBits(e.Body)
	return func(r *run) value {
		loop(r)
		return r.vars[result].ifEmpty(bits)
	}
}
