package infer

import (
	"cmp"
	"maps"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// This file follows calls into a template's functions and included files.

// A frame is the analysis of one scope for one chain of calls.
// A loop around those calls uses the same frame in each round.
type frame struct {
	scope *resolve.Scope
	call  *resolve.Call  // nil if the scope is followed on its own
	via   *source.Caller // nil for the template itself, and for its functions on their own

	inner   map[*resolve.Call]*frame
	sites   map[siteKey]*vectorSite
	shapes  map[siteKey]*shape
	loops   map[ast.Node]*loop
	origins map[*ast.Ident]*origin
	reads   map[*ast.Ident]Read
	result  value // what a recursive call gives, as far as the rounds so far have shown
}

func newFrame(s *resolve.Scope, via *source.Caller) *frame {
	return &frame{
		scope: s, via: via, inner: map[*resolve.Call]*frame{},
		sites: map[siteKey]*vectorSite{}, shapes: map[siteKey]*shape{},
		loops: map[ast.Node]*loop{}, origins: map[*ast.Ident]*origin{}, reads: map[*ast.Ident]Read{},
	}
}

// followed returns the frames of the calls in f, in the order in which they end.
func (f *frame) followed() []*frame {
	return slices.SortedFunc(maps.Values(f.inner), func(x, y *frame) int {
		return cmp.Or(cmp.Compare(x.end(), y.end()), cmp.Compare(x.scope.File.Path, y.scope.File.Path))
	})
}

// end returns where the call of f ends, with its block.
func (f *frame) end() source.Pos {
	if args := f.call.Args; len(args) > 0 && args[len(args)-1].Value != nil {
		return max(f.call.Span.End, args[len(args)-1].Value.Span().End)
	}
	return f.call.Span.End
}

// A callee is what all the frames of one called scope share.
type callee struct {
	visits int
	open   int // how many calls of it have not returned
	// While a recursion is being settled, this is its frame, and the state in which that starts.
	recursion *frame
	head      state
}

// These bound the work of following calls. Beyond the bound a scope still gets a few visits, so that one costly
// group of functions does not hide the faults of all that comes after it. The height keeps Go's stack small.
const (
	leastCallWork   = 100_000
	callWorkPerByte = 16
	mostCallWork    = 500_000
	spareVisits     = 8
	mostHeight      = 1_000
)

func (a *analyzer) mayFollow(c *callee) bool {
	work := a.Work - a.startWork
	isAllowed := c.visits == 0 || work < a.callWork || c.visits < spareVisits && work < 2*a.callWork
	return isAllowed && a.height < mostHeight
}

// ruledOut reports whether the place is dead inside a call. A function has branches for
// arguments that this call does not give, so there not even a missing field is a fault.
func (a *analyzer) ruledOut() bool { return a.now.dead && a.call != nil }

// invoke follows a call or an include. Its first arguments may have been followed already.
func (a *analyzer) invoke(called resolve.Callee, first ...value) value {
	call := called.Call
	args := make([]value, len(call.Args))
	for i, arg := range call.Args {
		if i < len(first) {
			args[i] = first[i]
		} else {
			args[i] = a.eval(arg.Value)
		}
		a.noteArgument(arg.Param, args[i])
	}
	if a.callees[call.To] == nil {
		a.callees[call.To] = &callee{}
	}
	c := a.callees[call.To]
	if !a.mayFollow(c) {
		delete(a.inner, call) // what an earlier round of a loop found there may be out of date
		if a.proving {
			a.warn(WrongType, call.Span,
				"there are too many ways through the calls here to follow this one, so it is not proved")
		}
		if a.names.Effects(called)&resolve.Stores != 0 {
			a.forget(false)
		}
		return a.anything
	}
	if a.inner[call] == nil {
		f := newFrame(call.To, call.Caller())
		f.call, f.via.Next, a.inner[call] = call, a.via, f
	}

	caller, before, hole, editor, testing, branches := a.frame, a.now, a.hole, a.editor, a.testing, a.branches
	a.frame, a.editor, a.testing, a.branches = a.inner[call], nil, 0, 0
	a.now.bindings, a.now.bindingEpoch = nil, 0
	for i, arg := range call.Args {
		a.give(arg.Param, args[i])
	}
	c.visits, c.open, a.Work = c.visits+1, c.open+1, a.Work+len(call.To.Params)+frameCost
	a.defaults()
	result := a.run(c)
	c.open--
	a.now.bindings, a.now.bindingEpoch, a.now.dead = before.bindings, before.bindingEpoch, before.dead || a.now.ended
	a.frame, a.hole, a.editor, a.testing, a.branches = caller, hole, editor, testing, branches
	result.literal = false
	return result
}

// includeAny follows an include with a computed path into each file that fits, as an if follows its branches.
func (a *analyzer) includeAny(n *ast.CallExpr, called resolve.Callee) (result value) {
	a.eval(n.Args[0])
	var args []value
	for _, arg := range called.Call.Args {
		args = append(args, a.eval(arg.Value))
	}
	before := a.now
	var exits []state
	for _, call := range called.Calls() {
		a.now = before
		result = result.join(a.invoke(resolve.Callee{Call: call}, args...))
		exits = append(exits, a.now)
	}
	a.now = a.join(n, exits...)
	return result
}

// frameCost is about how many nodes take as long as making a frame.
const frameCost = 8

// give binds a variable to an argument.
func (a *analyzer) give(param *resolve.Variable, v value) {
	target := a.track(param)
	a.now.bind(target, binding{value: a.withIdentity(v), set: true, origin: target.initial.origin})
}

// defaults gives their values to the parameters that have no argument.
func (a *analyzer) defaults() {
	for i, param := range a.scope.Params {
		if x := a.scope.Def.Params[i].Default; x != nil && a.now.bindings.get(a.track(param).id) == nil {
			a.give(param, a.eval(x))
		}
	}
}

// run follows the scope of the present frame, whose arguments are bound.
func (a *analyzer) run(c *callee) value {
	var def ast.Node = a.scope.File.Tree // a computed path may lead back to its own file
	if a.scope.Def != nil {
		def = a.scope.Def
	}
	switch {
	case c.open == 1:
		return a.scopeBody()
	case c.recursion != nil:
		// The recursion starts from these arguments too, and this call does what any pass of it does.
		a.learn(def, c.recursion.loops[def], c.head)
		a.now = a.join(def, a.now, c.head)
		if a.round >= widenAfter || a.joinsLeft < 0 {
			return a.anything
		}
		return c.recursion.result
	}
	var result value
	a.repeat(def, func(*loop) {
		c.recursion, c.head = a.frame, a.now
		result = a.scopeBody()
		a.now.bindings, a.now.bindingEpoch = c.head.bindings, c.head.bindingEpoch // the next call has its own
		if seen := a.result.join(result); !seen.same(a.result) {
			a.result, a.unsettled = seen, true
		}
	})
	c.recursion = nil
	return result
}

func (a *analyzer) scopeBody() value {
	if a.scope.Def != nil {
		return a.eval(a.scope.Def.Body)
	}
	a.hole = nil
	return a.rendered(a.scope.File.Tree.Items, nil)
}

// alone follows a scope that no call has led to, with unknown arguments.
func (a *analyzer) alone(s *resolve.Scope) {
	a.frame, a.hole = newFrame(s, s.File.Via), nil
	a.roots, a.now = append(a.roots, a.frame), state{}
	if a.editor != nil {
		a.now.cells = a.editor.cells
	}
	for i, param := range s.Params {
		p := s.Def.Params[i]
		if p.Default != nil {
			a.body(p.Default)
		}
		a.define(p.Name, a.argument(param), nil)
	}
	if s.Def != nil {
		a.mark(s.Def.Body.DoAt.Start)
	}
	a.scopeBody()
}
