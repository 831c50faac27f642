package infer

import (
	"cmp"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// A state is what is known at one place.
type state struct {
	bindings *trie[binding] // by the id of a variable
	cells    *trie[cell]    // by the id of a site
	facts    facts
	known    known // what tests have shown, by identity, so that it is the same in every scope
	// Bindings and cells from before these epochs are out of date, and count as unknown.
	bindingEpoch, cellEpoch int
	dead                    bool // constants or types rule this place out
	ended                   bool // every run that comes this way has called fail()
}

// A variable is what the analysis keeps of a [resolve.Variable].
type variable struct {
	id      int
	name    string
	initial binding // before any assignment
	*input
	arguments value // all that calls give it, for an editor
}

// A binding is what is known of a variable at one place. It never changes once it is in a state.
type binding struct {
	value      value // includes the data's value if the variable may be unassigned
	epoch      int
	set        bool        // some path to here assigns it
	unset      bool        // on some path it is neither assigned nor found in the data by a test
	skipped    ast.Node    // see [Read.Skipped]
	absentIf   known       // holds on every path on which it is unset or null
	failed     bool        // on every path to here, reading it has already ended the run
	origin     *origin     // the other names that hold the same vector; may be nil
	aliasStore *aliasStore // a store through one of those; may be nil
	definition *definition // for an editor
}

// variable returns what is kept of the variable that a name means.
func (a *analyzer) variable(name *ast.Ident) *variable { return a.track(a.names.Variable(name)) }

// track returns what is kept of a variable, which starts as the data's value of its name.
func (a *analyzer) track(resolved *resolve.Variable) *variable {
	budget.Poll(a.names.Context)
	v := a.variables[resolved]
	if v == nil {
		v = &variable{id: len(a.byID), name: resolved.Name, input: a.input(resolved.Name)}
		if !v.given && resolved.Scope == a.main.scope && slices.Contains(a.Use.Arguments, v.name) {
			v.input = &input{field: field{a.unknownArgument, unknowable}, given: true}
		}
		if resolved.IsPassed && !a.KnowsData() {
			v.input = &input{field: field{a.unknownArgument, unknowable}, given: true, need: v.need}
			v.value.inputs = []*dataPart{v.need}
		}
		v.initial = binding{value: v.value, unset: true, origin: &origin{names: []*variable{v}}}
		a.introduceConstant(v, resolved)
		a.variables[resolved], a.byID = v, append(a.byID, v)
	}
	return v
}

// binding returns what s knows of v.
func (a *analyzer) binding(s state, v *variable) *binding {
	b := cmp.Or(s.bindings.get(v.id), &v.initial)
	if b.epoch < s.bindingEpoch {
		return &binding{value: a.anything, epoch: s.bindingEpoch, set: true, unset: true, definition: b.definition}
	}
	if b == &v.initial && b.unset && len(s.known) > 0 {
		if value, kinds := s.known.apply(v.name, a.ifThere(v)); kinds&missing == 0 {
			return &binding{value: value, origin: b.origin}
		} else if v.given {
			return &binding{value: value, origin: b.origin, unset: true}
		}
	}
	return b
}

// ifThere returns what the data has for a variable, if it has anything. A test may find more than the sample has.
func (a *analyzer) ifThere(v *variable) value {
	if v.given || a.data.isExact() {
		return v.value
	}
	return a.unknown
}

// narrow records in s that v, or its field at path, is of the given kinds. A nil v is the record of the data.
func (a *analyzer) narrow(s *state, v *variable, path string, kinds builtin.Type) {
	if v == nil {
		s.known = s.known.with(path, kinds)
		return
	}
	b := *a.binding(*s, v)
	if !b.set {
		s.known = s.known.with(pathTo(v.name)+path, kinds)
		if s.bindings.get(v.id) == nil {
			return
		}
	}
	if b.unset && path == "" && kinds&missing == 0 {
		b.value, b.unset, b.skipped = b.value.join(a.ifThere(v)), false, nil
	}
	if !b.unset && b.value.identity != "" {
		s.known = s.known.with(b.value.identity+path, kinds)
	}
	if path == "" {
		b.value = b.value.only(kinds)
	} else if b.value.may(holders) {
		b.value.known = b.value.known.with(path, kinds)
	}
	s.bind(v, b)
}

func (s *state) bind(v *variable, b binding) {
	b.epoch = s.bindingEpoch
	s.bindings = s.bindings.with(v.id, &b)
}

// forget starts a new epoch for the vectors, and if wanted for the variables too.
func (a *analyzer) forget(variables bool) {
	a.epochs++
	a.now.cellEpoch = a.epochs
	if variables {
		a.now.bindingEpoch = a.epochs
	}
}

// These set how many bindings and cells may be joined in all, by the size of the source.
const (
	leastJoins   = 250_000
	joinsPerByte = 4
)

// spend accounts for the join of one binding or cell.
func (a *analyzer) spend() {
	a.step()
	a.joinsLeft--
}

// join returns a state that covers those that leave the construct at.
// It works by halves, so that a long row of branches costs no more than it changes.
func (a *analyzer) join(at ast.Node, states ...state) state {
	if len(states) == 1 {
		return states[0]
	}
	s, t := a.join(at, states[:len(states)/2]...), a.join(at, states[len(states)/2:]...)
	switch {
	case t.ended:
		return s
	case s.ended:
		return t
	}
	joined := state{
		bindingEpoch: max(s.bindingEpoch, t.bindingEpoch), cellEpoch: max(s.cellEpoch, t.cellEpoch),
		facts: s.facts.common(t.facts), known: s.known.common(t.known), dead: s.dead && t.dead,
	}
	if a.joinsLeft < 0 {
		a.epochs++
		joined.bindingEpoch, joined.cellEpoch = a.epochs, a.epochs
		return joined
	}
	joined.bindings = s.bindings.merge(t.bindings, func(id int, _, _ *binding) *binding {
		x, y := a.binding(s, a.byID[id]), a.binding(t, a.byID[id])
		b := a.joinBindings(at, new(x.leaving(s)), new(y.leaving(t)))
		b.epoch = joined.bindingEpoch
		for _, old := range [...]*binding{x, y} {
			if b.same(old) && b.epoch == old.epoch && b.definition == old.definition &&
				slices.Equal(b.value.inputs, old.value.inputs) {
				return old
			}
		}
		return new(b)
	})
	joined.cells = s.cells.merge(t.cells, func(_ int, x, y *cell) *cell {
		a.spend()
		if x == nil || y == nil {
			return cmp.Or(x, y)
		}
		if c := x.join(y); !c.same(x) || c.epoch != x.epoch {
			return &c
		}
		return x
	})
	return joined
}

func (b *binding) mayBeAbsent() bool { return b.unset || b.value.may(trivial) }

// leaving returns b for a join with another path. If it has no value in s, then a later test can rule that path out.
func (b *binding) leaving(s state) binding {
	left := *b
	if len(b.absentIf) == 0 {
		left.absentIf = s.known
	}
	return left
}

func (a *analyzer) joinBindings(at ast.Node, x, y *binding) binding {
	a.spend()
	switch {
	case y.failed && !x.failed:
		return *x
	case x.failed && !y.failed:
		return *y
	}
	b := binding{
		value: x.value.join(y.value), set: x.set || y.set, unset: x.unset || y.unset, failed: x.failed,
		aliasStore: cmp.Or(x.aliasStore, y.aliasStore), definition: x.definition.or(y.definition),
	}
	// Of the constructs that may skip the assignment, the one that starts first is blamed.
	b.skipped = cmp.Or(x.skipped, y.skipped)
	if x.set != y.set || b.skipped != nil && b.skipped.Span().Start > at.Span().Start {
		b.skipped = at
	}
	if !b.unset {
		b.skipped = nil
	}
	switch {
	case !b.set:
	case x.mayBeAbsent() && y.mayBeAbsent():
		b.absentIf = x.absentIf.common(y.absentIf)
	case x.mayBeAbsent():
		b.absentIf = x.absentIf
	case y.mayBeAbsent():
		b.absentIf = y.absentIf
	}
	switch {
	case x.origin == y.origin || !y.value.may(vector):
		b.origin = x.origin
	case !x.value.may(vector):
		b.origin = y.origin
	}
	return b
}

// same reports whether b and c lead to the same findings.
func (b *binding) same(c *binding) bool {
	return b.value.same(c.value) && b.set == c.set && b.unset == c.unset && b.failed == c.failed &&
		(b.skipped == nil) == (c.skipped == nil) && (b.aliasStore == nil) == (c.aliasStore == nil) &&
		b.origin == c.origin && b.absentIf.same(c.absentIf)
}
