package esc

import (
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// A walker follows the flow of one function.
type walker struct {
	*checker
	fn        *outline
	now       state
	heads     map[stmt]state // of the loops, from all walks so far
	explained map[stmt]bool  // the for-in loops whose variable a finding has explained
	changed   bool           // a head has changed in this walk
	reporting bool           // this is the last walk
	inDefault bool           // the code is a parameter's default, where a bare name is a global
	bareKey   expr           // the key of a map literal that was met last
	testing   bool           // what is read is only asked whether it is set

	breaks, continues *state // nil outside a loop or switch
	labels            *state // the state in which the innermost switch jumps to a label; nil outside one
}

func (c *checker) follow(fn *outline) {
	w := &walker{checker: c, fn: fn, heads: map[stmt]state{}, explained: map[stmt]bool{}, changed: true}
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
		w.inDefault = true
		for _, p := range w.fn.lambda.Params {
			w.eval(p.Default)
		}
		w.inDefault = false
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
		if loop := a.indexOf; loop != nil && r.Name == lint.Type.Name && a.types == numberType {
			d.Message, w.explained[loop] = message+"; "+w.notTheItem(loop), true
		}
	}
	return d
}

// local returns the fact of x if that is a local variable in code that is reached, and otherwise nil.
func (w *walker) local(x expr) *fact {
	v := localNamed(x)
	if v == nil || w.inDefault || w.now == nil {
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
	case *returnStmt:
		w.eval(n.X)
		w.now = nil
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
	case *whileStmt:
		w.loop(n, func() state { return w.test(n.Cond) }, n.Body, nil)
	case *doStmt:
		w.loop(n, nil, n.Body, func() state { return w.test(n.Cond) })
	case *forStmt:
		w.eval(n.Init)
		w.loop(n, func() state { return w.test(n.Cond) }, n.Body, func() state {
			w.eval(n.Step)
			return nil
		})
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
		to := w.breaks
		if n.Word == "continue" {
			to = w.continues
		}
		if to == nil {
			w.report(misplaced, n.At, strayJump(n.Word))
		} else {
			w.merge(to, w.now)
		}
		w.now = nil
	}
}

// loop follows one pass. The functions before and after follow what stands around the body, and
// return the state in which the loop is left there. Either may be nil.
func (w *walker) loop(n stmt, before func() state, body stmt, after func() state) {
	head := w.heads[n]
	w.merge(&head, w.now)
	w.now = w.copyOf(head)

	var breaks, continues state
	outerBreaks, outerContinues := w.breaks, w.continues
	w.breaks, w.continues = &breaks, &continues
	if before != nil {
		breaks = before()
	}
	w.statement(body)
	w.merge(&w.now, continues)
	if after != nil {
		w.merge(&breaks, after())
	}
	w.changed = w.merge(&head, w.now) || w.changed
	w.heads[n] = head
	w.now, w.breaks, w.continues = breaks, outerBreaks, outerContinues
}

func (w *walker) forIn(n *forInStmt) {
	over, key := w.eval(n.Over), unknown()
	w.want(over, voidType|containers, n.Over.span(), notIterable)
	if over.types&mapType == 0 {
		key = fact{types: numberType, guessed: over.guessed, indexOf: n}
	}
	isEmpty := !over.guessed && (over.types == voidType || over.types == arrayType && over.exact && over.size == 0)
	w.loop(n, func() (leaves state) {
		w.merge(&leaves, w.now)
		// Each pass sets the key, and over an array evaluates n.Over again. There may be no pass, so neither reports.
		reporting := w.reporting
		w.reporting = false
		w.locate(n.Key)
		w.store(n.Key, key)
		if over.types&arrayType != 0 {
			before := w.copyOf(w.now)
			w.eval(n.Over)
			w.merge(&w.now, before)
		}
		w.reporting = reporting
		w.merge(&leaves, w.now)
		if isEmpty {
			w.now = nil
		}
		return leaves
	}, n.Body, nil)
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
			return false
		case *switchStmt, *lambda:
			return false
		}
		return true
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
