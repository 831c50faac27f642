package resolve

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
)

// Effects is a set of the things that a call may do beside giving a value.
type Effects uint8

// The effects.
const (
	Stores    Effects = 1 << iota // it assigns into a vector, which its caller may share
	CallsHost                     // the host's function may do anything
	Draws                         // it makes a random draw
	Fails                         // it ends the run on purpose
)

// Effects returns what a call may do, with all the calls that it leads to. The arguments are not part of it.
func (n *Names) Effects(c Callee) (effects Effects) {
	if c.Call == nil {
		return c.Function.effects()
	}
	if n.effects == nil {
		n.effects = map[*Scope]Effects{}
		for _, s := range n.Scopes {
			n.spread(s, s.ownEffects())
		}
	}
	for _, call := range c.Calls() {
		effects |= n.effects[call.To]
	}
	return effects
}

func (f Function) effects() Effects {
	switch {
	case f.Host, f.Method:
		return CallsHost
	case f.Has(func(f *builtin.Func) bool { return f.Random }):
		return Draws
	case f.Has(func(f *builtin.Func) bool { return f.Gives == builtin.Nothing }):
		return Fails
	}
	return 0
}

func (s *Scope) ownEffects() (effects Effects) {
	if s.File.Broken {
		return ^effects
	}
	for _, f := range s.Callees {
		effects |= f.effects()
	}
	if slices.ContainsFunc(s.Variables, func(v *Variable) bool { return v.Has(AssignItem) }) {
		effects |= Stores
	}
	return effects
}

// spread adds effects to s, and to every scope that leads to it.
func (n *Names) spread(s *Scope, effects Effects) {
	for todo := []*Scope{s}; len(todo) > 0; todo = todo[1:] {
		if s := todo[0]; effects&^n.effects[s] != 0 {
			n.effects[s] |= effects
			for _, c := range s.Callers {
				todo = append(todo, c.From)
			}
		}
	}
}
