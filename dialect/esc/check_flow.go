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
	heads     map[stmt]*state // of the loops, from all walks so far
	explained map[stmt]bool   // the for-in loops whose variable a finding has explained
	changed   bool            // a head has changed in this walk
	reporting bool
	inDefault bool
	bareKey   expr // the key of a map literal that was met last
	testing   bool // what is read is only asked whether it is set

	breaks, continues *state // nil outside a loop or switch
	labels            *state // what the innermost switch jumps with; nil outside one
}

func (c *checker) follow(fn *outline) {
	w := &walker{checker: c, fn: fn, heads: map[stmt]*state{}, explained: map[stmt]bool{}, changed: true}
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
	w.now = make(state, len(w.fn.uses), len(w.fn.uses)+1)
	w.allowed -= len(w.now)
	for i, u := range w.fn.uses {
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
func (w *walker) report(r Rule, at source.Span, message string, on ...fact) *source.Diagnostic {
	if !w.reporting || w.now == nil {
		return &source.Diagnostic{}
	}
	d := w.findings.Add(r, at, "%s", message)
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

// quietly analyses body without reporting findings. It is for code that a run may evaluate a second
// time at this point, or not at all.
func (w *walker) quietly(body func()) {
	was := w.reporting
	w.reporting = false
	body()
	w.reporting = was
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
		w.write(n.Target, w.eval(n.Func))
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
			w.report(misplaced(), n.At, strayLabel)
		} else {
			w.merge(&w.now, *w.labels)
		}
	case *jump:
		to := w.breaks
		if n.Word == "continue" {
			to = w.continues
		}
		if to == nil {
			w.report(misplaced(), n.At, strayJump(n.Word))
		} else {
			w.merge(to, w.now)
		}
		w.now = nil
	}
}

// loop follows one pass. What comes before and after the body may be nil, and returns the paths that leave the loop there.
func (w *walker) loop(n stmt, before func() state, body stmt, after func() state) {
	if w.heads[n] == nil {
		w.heads[n] = new(state)
	}
	head := w.heads[n]
	w.merge(head, w.now)
	w.now = w.copyOf(*head)

	var breaks, continues state
	outerBreaks, outerContinues := w.breaks, w.continues
	w.breaks, w.continues = &breaks, &continues
	if before != nil {
		breaks = before()
	}
	w.statement(body)
	if w.merge(&w.now, continues); after != nil {
		w.merge(&breaks, after())
	}
	w.changed = w.merge(head, w.now) || w.changed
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
		w.quietly(func() {
			w.write(n.Key, key)
			w.merge(&leaves, w.now)
			if over.types&arrayType != 0 {
				before := w.copyOf(w.now)
				w.eval(n.Over)
				w.merge(&w.now, before)
			}
		})
		w.merge(&leaves, w.now)
		if isEmpty {
			w.now = nil
		}
		return leaves
	}, n.Body, nil)
	w.judgeLoopVariable(n, over)
}

func (w *walker) switchStmt(n *switchStmt) {
	var jumps, breaks state
	subject := w.eval(n.X)
	hasDefault := false
	inspect(n.Body, func(n node) bool {
		switch n := n.(type) {
		case *label:
			w.eval(n.X)
			w.judgeEquality(subject, n.X)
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
			otherwise = w.test(n.X)
			w.now, otherwise = otherwise, w.now
			return otherwise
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
	if a.exact && !a.guessed {
		if a.size == 0 {
			w.now, otherwise = nil, w.now
		}
		return otherwise
	}
	otherwise = w.copyOf(w.now)
	if subject != nil && !w.inDefault && subject.Scope == local {
		i := w.fn.slots[subject.Name]
		w.now, otherwise = w.now.narrowed(i, holds), otherwise.narrowed(i, fails)
	}
	return otherwise
}

// subject returns the variable whose type a condition tells, with its types either way.
func (w *walker) subject(x expr) (_ *variable, holds, fails types) {
	switch n := bare(x).(type) {
	case *variable:
		return n, anyType &^ voidType, anyType &^ lambdaType
	case *binary:
		if v, ok := n.X.(*variable); ok && len(n.Rest) == 1 && is[*voidLit](n.Rest[0].Y) {
			if op := n.Rest[0].Op; op == "==" {
				return v, voidType, anyType &^ voidType
			} else if op == "!=" {
				return v, anyType &^ voidType, voidType
			}
		}
	case *postfix:
		name := localNamed(n.X)
		call, ok := n.Suffixes[0].(*call)
		if !ok || name == nil || len(n.Suffixes) > 1 || len(call.Args) != 1 || call.Target != nil {
			break
		}
		t := map[string]types{"is_void": voidType, "is_number": numberType, "is_array": arrayType, "is_map": mapType}[name.Name]
		if v, ok := call.Args[0].(*variable); ok && t != 0 {
			if target := w.resolve(name); target.builtin != nil && !target.guessed {
				return v, t, anyType &^ t
			}
		}
	}
	return nil, 0, 0
}

func (s state) narrowed(slot int, to types) state {
	switch {
	case s == nil:
	case s[slot].types&to != 0:
		s[slot].types &= to
	case s[slot].guessed:
		s[slot] = fact{types: to}
	default:
		return nil
	}
	return s
}

// logic analyses a chain of && or ||, which stops at the first operand whose truth equals decisive.
func (w *walker) logic(n *binary, decisive bool) (otherwise state) {
	var decided state
	operand := func(x expr) {
		other := w.test(x)
		if decisive {
			w.now, other = other, w.now
		}
		w.merge(&decided, other)
	}
	operand(n.X)
	for _, o := range n.Rest {
		operand(o.Y)
	}
	if decisive {
		w.now, decided = decided, w.now
	}
	return decided
}
