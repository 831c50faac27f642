package esc

import (
	"strconv"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/source"
)

// A function is what a lambda runs. Parameter i is local i.
type function struct {
	at       source.Span
	unit     *unit // nil for the library's and the host's
	params   int
	required int
	variadic bool
	argv     int      // the local that gets the arguments beyond the parameters
	defaults []evalFn // of the parameters after the required ones
	inOut    []int    // for each parameter, the local to copy back, or -1; nil if none has an &
	slots    int
	cost     int // steps of one call
	code     []instruction
	native   evalFn // in place of code
}

func (fn *function) value() value { return value{obj: &object{typ: lambdaType, frozen: true, fn: fn}} }

// Recursion ends at whichever bound it meets first. The second keeps calls
// from deep inside expressions within about 100 MB of Go's stack.
const (
	deepestCalls = 20_000
	tallestStack = 500_000
	hostHeight   = 100 // what a call through Go counts as, in closures
)

// A callSite is one call in the source.
type callSite struct {
	at     source.Span
	name   string         // the callee as written
	caller *source.Caller // its line in a trail; nil if no source has the call
	args   []argument
	target *argument // what follows a !; may be nil
	height int       // closures on the Go stack between the start of the caller and that of the callee
	// overwrites is the local that the result is assigned to, or -1. The callee need not share with it.
	overwrites int
}

type argument struct {
	at   source.Span
	eval evalFn
	ref  refFn // nil if it cannot be a place
}

// A receiver is where the instance of a call comes from: a place, or else a map that it holds, or nowhere.
type receiver struct {
	place place
	held  *object
}

// call calls callee.
func (s *callSite) call(f *frame, callee value, from receiver) value {
	r := f.r
	if !callee.is(lambdaType) {
		r.FailAt(s.at, "%s", notCallable(s.name, describe(callee)))
	}
	fn := callee.obj.fn
	g := r.newFrame(fn.slots, &s.at)
	if len(s.args) != fn.params || fn.variadic || fn.inOut != nil || from != (receiver{}) || s.target != nil {
		return s.callFully(f, g, fn, from)
	}
	for i := range s.args {
		g.locals[i] = s.args[i].eval(f)
	}
	if s.overwrites >= 0 && !f.lasting {
		f.locals[s.overwrites].set(value{})
	}
	result := s.run(f, g, fn, value{})
	g.leave()
	return result
}

// callFully is the slow path of call, for the cases that its fast path leaves out.
func (s *callSite) callFully(f, g *frame, fn *function, from receiver) value {
	r := f.r
	mark, firstDebt := r.mark(), len(r.debts)
	s.pass(f, g, fn)
	self, home := s.instance(f, from)
	if g.self = self; home.root != nowhere {
		r.debts = append(r.debts, debt{place: home, from: &g.self})
	}
	r.StepAt(&s.at, 1+2*(len(r.debts)-firstDebt))
	f.lend(r.debts[firstDebt:])
	g.self = value{}

	result := s.run(f, g, fn, self)

	r.At = &s.at
	f.reclaim(r.debts[firstDebt:])
	for i := firstDebt; i < len(r.debts); i++ {
		if d := &r.debts[i]; !f.has(d.place, *d.from) {
			f.store(d.place, d.from.hold(), &s.at)
		}
	}
	r.debts = r.debts[:firstDebt]
	r.dropKeys(mark)
	g.self.set(value{})
	g.leave()
	return result
}

// pass evaluates the arguments into the callee's frame g.
func (s *callSite) pass(f, g *frame, fn *function) {
	r := f.r
	var surplus *object
	if fn.variadic {
		r.At = &s.at
		surplus = r.newArray(max(len(s.args)-fn.params, 0))
	}
	for i := range s.args {
		switch a := &s.args[i]; {
		case i >= fn.params:
			if v := a.eval(f); surplus != nil {
				surplus.items = append(surplus.items, v)
			}
		case fn.inOut == nil || fn.inOut[i] < 0 || a.ref == nil:
			g.locals[i] = a.eval(f)
		default:
			var p place
			if g.locals[i], p = a.ref(f, reading|locating); p.root != nowhere {
				r.debts = append(r.debts, debt{place: p, from: &g.locals[fn.inOut[i]]})
			}
		}
	}
	r.At = &s.at
	if n := len(s.args); n < fn.required || n > fn.params && !fn.variadic {
		most := fn.params
		if fn.variadic {
			most = -1
		}
		r.Fail("%s", engine.WrongCount(s.name, n, fn.required, most))
	}
	if surplus != nil {
		g.locals[fn.argv] = surplus.value()
	}
}

// instance returns the instance, or void, and the place to copy it back to.
func (s *callSite) instance(f *frame, from receiver) (self value, home place) {
	r := f.r
	switch {
	case s.target != nil:
		value{obj: from.held}.release()
		if self, home = s.target.ref(f, reading|locating); home.root == nowhere {
			r.FailAt(s.target.at, "%s", targetNotAPlace)
		}
		r.At = &s.target.at
	case from.place.root != nowhere:
		self, home = f.fetch(from.place), from.place
		r.At = &s.at
	default:
		return value{obj: from.held}, place{}
	}
	if self.isVoid() {
		self = r.newMap().value()
	} else if !self.is(mapType) {
		r.Fail("%s", wrongInstance(describe(self)))
	}
	return self, home
}

// run evaluates the defaults, and then the body with the given instance.
func (s *callSite) run(f, g *frame, fn *function, self value) value {
	r := f.r
	r.At = &s.at
	r.Step(fn.cost)
	if fn.native != nil {
		g.self, g.site = self, s
		return fn.native(g)
	}
	if r.height += s.height; len(r.calls) >= deepestCalls || r.height > tallestStack {
		s.refuse(r)
	}
	r.calls = append(r.calls, s)
	if fn.unit != f.unit {
		r.Unit = fn.unit.Unit
		g.unit, g.globals = fn.unit, r.link(fn.unit)
	} else if g.unit != f.unit {
		g.unit, g.globals = f.unit, f.globals
	}
	for i := len(s.args); i < fn.params; i++ {
		g.locals[i] = fn.defaults[i-fn.required](g)
	}
	if !self.isVoid() {
		g.self = self
	}
	result := g.execute(fn.code)
	if fn.unit != f.unit {
		r.Unit, r.At = f.unit.Unit, &s.at
	}
	r.calls = r.calls[:len(r.calls)-1]
	r.height -= s.height
	return result
}

func (s *callSite) refuse(r *run) {
	r.Check(budget.Refuse("calls are nested too deeply, %d inside one another; does the recursion of %s have an end?", len(r.calls), s.name))
}

// addTrail adds the calls that led to a failure to its error.
func (r *run) addTrail(err *error) {
	*err = engine.WithTrail(*err, r.calls, func(s *callSite) *source.Caller { return s.caller })
}

// callFromGo calls a lambda for the host. The arguments are converted as data is.
func (r *run) callFromGo(name string, callee value, args []any) value {
	call := &callSite{at: *r.At, name: name, height: hostHeight, overwrites: -1}
	for i, arg := range args {
		call.args = append(call.args, argument{eval: constant(r.convert("argument "+strconv.Itoa(i+1), r.Unit.Reader.Read(arg)))})
	}
	f, from, at := &frame{r: r}, r.Unit, r.At
	if fn := callee.obj.fn; fn.unit != nil { // a fault of the call is shown at the function
		r.Unit, call.at = fn.unit.Unit, source.Span{Start: fn.at.Start, End: fn.at.Start + 1}
		f.unit, f.globals = fn.unit, r.link(fn.unit)
	}
	result := call.call(f, callee, receiver{})
	r.Unit, r.At = from, at
	return result
}

// method calls a subscript of v, as in v.f(x), and releases v. The place is the zero place if v is not
// stored in one.
func (s *callSite) method(f *frame, v value, p place, sub *subscript) value {
	callee := sub.apply(f, v.hold())
	var from receiver
	if v.is(mapType) && p.root == nowhere {
		return s.call(f, callee, receiver{held: v.obj})
	} else if v.is(mapType) {
		from.place = p
	}
	v.release()
	return s.call(f, callee, from)
}
