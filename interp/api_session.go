package interp

import (
	"context"
	"maps"
	"slices"

	"github.com/sscript-lang/sscript/internal/budget"
)

// A Session evaluates expressions that share their variables and functions, as a REPL does.
// It is not safe for concurrent use.
type Session struct {
	config *config
	data   any
	vars   map[string]value
	random random
	last   *compiler // of the last entry that compiled, which knows the functions so far
}

// NewSession returns a session whose variables start as data. The limits hold for each expression anew.
func NewSession(data any, opts ...Option) *Session {
	config := newConfig("expression", opts)
	config.common.TakeContext() // each entry is compiled under the context of its own call
	return &Session{config: config, data: data, vars: map[string]value{}}
}

// Eval compiles and evaluates the inside of one hole; the name is for messages.
// What it assigned stays, even if it then fails. So does the state of a [Seed].
func (s *Session) Eval(ctx context.Context, name, src string, opts ...RunOption) (Value, error) {
	return s.eval(ctx, name, src, opts, (*Expr).result)
}

// Render is like Eval, but returns the value as text: its [Value.String], with the strings that
// are not markup escaped in the session's mode. For the trivial value, hasValue is false.
func (s *Session) Render(ctx context.Context, name, src string, opts ...RunOption) (_ string, hasValue bool, _ error) {
	v, err := s.eval(ctx, name, src, opts, (*Expr).rendered)
	return v.String(), v.value().kind != kindTrivial, err
}

// eval compiles src, and calls result to run it.
func (s *Session) eval(
	ctx context.Context, name, src string, opts []RunOption, result func(*Expr, *run) Value,
) (_ Value, err error) {
	defer budget.Stopped(compiling, name, &err)
	c := exprCompiler(ctx, s.config, name, src, s.last)
	top := c.names.Scopes[0]
	c.shared.assignsItems = true // a later entry may assign into a vector that this one reads
	for _, name := range slices.Sorted(maps.Keys(s.vars)) {
		slot := c.slot(top.Variable(name))
		c.unitOf(top).initial[slot] = s.vars[name]
	}
	e, err := c.wholeExpr()
	if err != nil {
		return Value{}, err
	}
	r := e.unit.newRun()
	vars := r.vars
	defer r.finish(&err)
	defer func() {
		s.random, s.last = r.random, c
		for _, v := range top.Variables {
			if slot := c.slots[v]; vars[slot].kind != unset {
				s.vars[v.Name] = vars[slot]
			}
		}
	}()
	r.random, r.InSession = s.random, true
	r.Start(ctx, e.unit.Unit, s.data)
	r.bind(opts)
	return result(e, r), nil
}
