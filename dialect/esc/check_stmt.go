package esc

import (
	"github.com/sscript-lang/sscript/source"
)

// A walker follows the flow of one function.
type walker struct {
	*checker
	fn        *outline
	now       state
	heads     map[source.Span]state // of the loops, from all walks so far
	changed   bool                  // a head has changed in this walk
	reporting bool                  // this is the last walk
	bareKey   expr                  // the key of a map literal that was met last
	testing   bool                  // what is read is only asked whether it is set

	breaks, continues *state // nil outside a loop or switch
	labels            *state // the state in which the innermost switch jumps to a label; nil outside one
}

func (c *checker) follow(fn *outline) {
	w := &walker{checker: c, fn: fn, heads: map[source.Span]state{}, changed: true}
	for w.changed && c.allowed > 0 {
		w.changed = false
		w.walk()
	}
	if c.allowed > 0 {
		// The last walk reports the findings. It gets a fresh budget, as it must not be cut short.
		left := c.allowed
		c.allowed, w.reporting = mostWork, true
		w.walk()
		c.allowed = left
	}
}

func (w *walker) walk() {
	w.now = make(state, len(w.fn.usages))
	w.allowed -= len(w.now)
	for i, u := range w.fn.usages {
		switch {
		case w.fn.lambda == nil:
			w.now[i] = w.input(u.name)
		case !u.isParam:
			w.now[i] = fact{types: voidType}
		case u.name == "argv" && w.fn.lambda.Variadic:
			w.now[i] = fact{types: arrayType}
		default:
			w.now[i] = unknown()
		}
	}
	if w.fn.lambda != nil {
		for _, p := range w.fn.lambda.Params {
			w.eval(p.Default)
		}
	}
	for _, s := range w.fn.body {
		w.statement(s)
	}
}

// report adds a finding, if this walk reports, and returns it. It is only a warning if one of the
// facts that it depends on is a guess.
func (w *walker) report(r source.Rule, at source.Span, message string, on ...fact) *source.Diagnostic {
	if !w.reporting || w.now == nil {
		return &source.Diagnostic{}
	}
	d := w.Add(r, at, "%s", message)
	for _, a := range on {
		if a.guessed {
			d.Severity = source.Warning
		}
	}
	return d
}

// local returns the fact of x if that is a local variable in code that is reached, and otherwise nil.
func (w *walker) local(x expr) *fact {
	v := localNamed(x)
	if v == nil || w.now == nil {
		return nil
	}
	return &w.now[w.fn.byName[v.Name].slot]
}

func (w *walker) statement(s stmt) {
	w.allowed--
	switch n := s.(type) {
	case *block:
		for _, s := range n.Body {
			w.statement(s)
		}
	case *exprStmt:
		w.eval(n.X)
	case *definition:
		w.locate(n.Target)
		w.store(n.Target, w.eval(n.Func))
	case *ifStmt:
		var after state
		for _, b := range n.Branches {
			otherwise := w.test(b.Cond)
			w.statement(b.Body)
			w.merge(&after, w.now)
			w.now = otherwise
		}
		w.statement(n.Else)
		w.merge(&w.now, after)
	case *loopStmt:
		w.eval(n.Init)
		w.loop(n, func() state { return w.test(n.Cond) })
	case *forInStmt:
		w.forIn(n)
	case *switchStmt:
		w.switchStmt(n)
	case *label:
		if w.labels == nil {
			w.report(misplaced, n.At, strayLabel)
		} else {
			w.merge(&w.now, *w.labels)
		}
	case *jump:
		w.jump(n)
	}
}

func (w *walker) jump(n *jump) {
	to := w.breaks
	if n.Word == "continue" {
		to = w.continues
	}
	switch {
	case n.Word == "return":
		w.eval(n.X)
	case to == nil:
		w.report(misplaced, n.At, strayJump(n.Word))
	default:
		w.merge(to, w.now)
	}
	w.now = nil
}

// loop follows one pass. The function test follows the condition, and returns the state in which that ends the loop.
func (w *walker) loop(n *loopStmt, test func() state) {
	head := w.heads[n.At]
	w.merge(&head, w.now)
	w.now = w.copyOf(head)

	var breaks, continues state
	outerBreaks, outerContinues := w.breaks, w.continues
	w.breaks, w.continues = &breaks, &continues
	if n.Word != "do" {
		breaks = test()
	}
	w.statement(n.Body)
	w.merge(&w.now, continues)
	w.eval(n.Step)
	if n.Word == "do" {
		w.merge(&breaks, test())
	}
	w.changed = w.merge(&head, w.now) || w.changed
	w.heads[n.At] = head
	w.now, w.breaks, w.continues = breaks, outerBreaks, outerContinues
}

func (w *walker) forIn(n *forInStmt) {
	over, key := w.eval(n.Over), unknown()
	w.want(over, voidType|containers, n.Over.span(), notIterable)
	if over.types&mapType == 0 {
		key = fact{types: numberType, guessed: over.guessed}
	}
	isEmpty := !over.guessed && (over.types == voidType || over.exact && over.size == 0)
	w.loop(&loopStmt{At: n.At, Body: n.Body}, func() (leaves state) {
		w.perhaps(func() { w.locate(n.Key) })
		leaves = w.copyOf(w.now)
		if mayBePlace(n.Key) { // Otherwise the run fails, but only if there is a pass.
			w.store(n.Key, key)
		}
		if over.types&arrayType != 0 { // Each pass may evaluate it again.
			w.perhaps(func() { w.eval(n.Over) })
		}
		w.merge(&leaves, w.now)
		if isEmpty {
			w.now = nil
		}
		return leaves
	})
	w.checkLoopVariable(n, over)
}

func (w *walker) switchStmt(n *switchStmt) {
	var jumps, breaks state
	subject := w.eval(n.X)
	hasDefault := false
	inspect(n.Body, func(n node) bool {
		switch n := n.(type) {
		case *label:
			w.eval(n.X)
			w.checkEquality(subject, n.X)
			w.merge(&jumps, w.now)
			hasDefault = hasDefault || n.X == nil
		case *block, *ifStmt, *loopStmt, *forInStmt:
			return true
		}
		return false
	})
	if !hasDefault {
		breaks = w.now
	}
	outerBreaks, outerLabels := w.breaks, w.labels
	w.now, w.breaks, w.labels = nil, &breaks, &jumps
	w.statement(n.Body)
	w.merge(&w.now, breaks)
	w.breaks, w.labels = outerBreaks, outerLabels
}

// test analyses a condition. It leaves the walker in the state where the condition is true, and
// returns the state where it is false.
func (w *walker) test(x expr) (otherwise state) {
	switch n := bare(x).(type) {
	case nil:
		return nil
	case *unary:
		if n.Op == "!" {
			return w.switchTo(w.test(n.X))
		}
	case *binary:
		if op := n.Rest[0].Op; op == "&&" || op == "||" {
			return w.logic(n, op == "||")
		}
	}
	subject, holds, fails := w.subject(x)
	w.testing = subject != nil
	a := w.eval(x)
	w.testing = false
	switch {
	case a.exact && !a.guessed && a.size == 0:
		return w.switchTo(nil)
	case a.exact && !a.guessed:
		return nil
	}
	whenTrue := w.copyOf(w.now)
	w.narrow(subject, fails)
	otherwise = w.switchTo(whenTrue)
	w.narrow(subject, holds)
	return otherwise
}

// switchTo goes on in another state, and returns the one that it leaves.
func (w *walker) switchTo(other state) state {
	w.now, other = other, w.now
	return other
}

// subject returns the variable whose type a condition tells, with its types if the condition holds and if it fails.
func (w *walker) subject(x expr) (_ expr, holds, fails types) {
	switch n := bare(x).(type) {
	case *variable:
		return n, anyType &^ voidType, anyType &^ lambdaType
	case *binary:
		withVoid := is[*variable](n.X) && len(n.Rest) == 1 && is[*voidLit](n.Rest[0].Y)
		if withVoid && n.Rest[0].Op == "==" {
			return n.X, voidType, anyType &^ voidType
		} else if withVoid && n.Rest[0].Op == "!=" {
			return n.X, anyType &^ voidType, voidType
		}
	case *postfix:
		name := localNamed(n.X)
		call, ok := n.Suffixes[0].(*call)
		if !ok || name == nil || len(n.Suffixes) > 1 || len(call.Args) != 1 || call.Target != nil {
			break
		}
		t, target := typeTests[name.Name], w.resolve(name)
		if t != 0 && is[*variable](call.Args[0]) && target.builtin != nil && !target.guessed {
			return call.Args[0], t, anyType &^ t
		}
	}
	return nil, 0, 0
}

var typeTests = map[string]types{"is_void": voidType, "is_number": numberType, "is_array": arrayType, "is_map": mapType}

// narrow keeps only the paths on which x, if it is a local, has one of the types.
func (w *walker) narrow(x expr, to types) {
	switch a := w.local(x); {
	case a == nil:
	case a.types&to != 0:
		a.types &= to
	case a.guessed:
		*a = fact{types: to}
	default:
		w.now = nil
	}
}

// logic is test for a chain of && or ||, which stops at the first operand whose truth equals decisive.
func (w *walker) logic(n *binary, decisive bool) (otherwise state) {
	var decided state
	for _, o := range append([]operation{{Y: n.X}}, n.Rest...) {
		other := w.test(o.Y)
		if decisive {
			other = w.switchTo(other)
		}
		w.merge(&decided, other)
	}
	if decisive {
		return w.switchTo(decided)
	}
	return decided
}
