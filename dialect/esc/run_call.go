package esc

import (
	"slices"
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
	native   evalFn   // in place of code
	builtin  *builtin // nil unless it is the library's
}

// passByReference makes parameter i one with an &, whose argument gets the given local back.
func (fn *function) passByReference(i, local int) {
	if fn.inOut == nil {
		fn.inOut = slices.Repeat([]int{-1}, fn.params)
	}
	fn.inOut[i] = local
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
	at       source.Span
	name     string         // the callee as written
	caller   *source.Caller // its line in an error's list of calls; nil if no source has the call
	args     []argument
	target   refFn // what follows a !; may be nil
	targetAt source.Span
	height   int // closures on the Go stack between the start of the caller and that of the callee
	// In a = f(a), overwrites is the slot of a, which is cleared so that f can change the value in place.
	// It is -1 if the result is not assigned to a local.
	overwrites int
}

type argument struct {
	eval evalFn
	ref  refFn // nil if it cannot be a place
}

// call calls callee. The instance is the map at home, unless that is the zero place or the call has a !.
//
// A call that only passes its arguments takes a fast path, which saves a third of the time of a
// recursive function.
func (s *callSite) call(f *frame, callee value, home place) value {
	r := f.r
	if !callee.is(lambdaType) {
		r.FailAt(s.at, "%s", notCallable(s.name, describe(callee)))
	}
	fn := callee.obj.fn
	g := r.newFrame(fn.slots, &s.at)
	if len(s.args) != fn.params || fn.variadic || fn.inOut != nil || home.variable != nil || s.target != nil {
		return s.callFully(f, g, fn, home)
	}
	for i := range s.args {
		g.locals[i] = s.args[i].eval(f)
	}
	if s.overwrites >= 0 && !f.lasting {
		f.locals[s.overwrites].set(value{})
	}
	result := s.run(f, g, fn)
	g.leave()
	return result
}

// callFully is the general path of call, with the callee's frame g.
func (s *callSite) callFully(f, g *frame, fn *function, home place) value {
	r := f.r
	height, first := len(r.keys), len(r.inOuts)
	s.pass(f, g, fn)
	s.passInstance(f, g, home)
	r.StepAt(&s.at, 1+2*(len(r.inOuts)-first))
	f.lend(r.inOuts[first:])

	result := s.run(f, g, fn)

	r.At = &s.at
	r.copyBack(r.inOuts[first:], &s.at)
	r.inOuts = r.inOuts[:first]
	r.dropKeys(height)
	g.self.set(value{})
	g.leave()
	return result
}

// pass evaluates the arguments into the callee's frame g.
func (s *callSite) pass(f, g *frame, fn *function) {
	r := f.r
	var surplus *object
	most := fn.params
	if fn.variadic {
		r.At = &s.at
		surplus, most = r.newArray(max(len(s.args)-fn.params, 0)), -1
		g.locals[fn.argv] = surplus.value()
	}
	for i := range s.args {
		a := &s.args[i]
		switch {
		case i >= fn.params:
			v := a.eval(f)
			if surplus != nil {
				r.push(surplus, v)
			}
		case fn.inOut == nil || fn.inOut[i] < 0 || a.ref == nil:
			g.locals[i] = a.eval(f)
		default:
			v, p := a.ref(f, true)
			g.locals[i] = v
			if p.variable != nil {
				r.inOuts = append(r.inOuts, inOut{place: p, from: &g.locals[fn.inOut[i]]})
			}
		}
	}
	r.At = &s.at
	if wrong := engine.WrongCount(s.name, len(s.args), fn.required, most); wrong != "" {
		r.Fail("%s", wrong)
	}
}

// passInstance gives the callee's frame g its instance, if the call has one.
func (s *callSite) passInstance(f, g *frame, home place) {
	r := f.r
	switch {
	case s.target != nil:
		g.self, home = s.target(f, true)
		r.At = &s.targetAt
		if home.variable == nil {
			r.Fail("%s", targetNotAPlace)
		}
	case home.variable != nil:
		g.self = r.fetch(home)
		r.At = &s.at
	default:
		return
	}
	if g.self.isVoid() {
		g.self = r.newMap().value()
	} else if !g.self.is(mapType) {
		r.Fail("%s", wrongInstance(describe(g.self)))
	}
	r.inOuts = append(r.inOuts, inOut{place: home, from: &g.self})
}

// run evaluates the defaults and the body of fn in its frame g.
func (s *callSite) run(f, g *frame, fn *function) value {
	r := f.r
	r.At = &s.at
	r.Step(fn.cost)
	if fn.native != nil {
		g.site = s
		return fn.native(g)
	}
	r.height += s.height
	if len(r.calls) >= deepestCalls || r.height > tallestStack {
		const tooDeep = "calls are nested too deeply, %d inside one another; does the recursion of %s have an end?"
		r.Check(budget.Refuse(tooDeep, len(r.calls), s.name))
	}
	r.calls = append(r.calls, s)
	g.unit, g.globals = fn.unit, f.globals
	if fn.unit != f.unit {
		r.Unit = fn.unit.Unit
		g.globals = r.link(fn.unit)
	}
	for i := len(s.args); i < fn.params; i++ {
		self := g.self
		g.self = value{} // A default has no instance.
		g.locals[i] = fn.defaults[i-fn.required](g)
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

// addTrail adds to a run's error the list of the calls that led to it.
func (r *run) addTrail(err *error) {
	*err = engine.WithTrail(*err, r.calls, func(s *callSite) *source.Caller { return s.caller })
}

// callFromGo calls a lambda for the host. The arguments are converted as data is.
func (r *run) callFromGo(name string, callee value, args []any) value {
	call := &callSite{at: *r.At, name: name, height: hostHeight, overwrites: -1}
	for i, arg := range args {
		v := r.convert("argument "+strconv.Itoa(i+1), r.Unit.Reader.Read(arg))
		call.args = append(call.args, argument{eval: constant(v)})
	}
	f, from, at := &frame{r: r}, r.Unit, r.At
	if fn := callee.obj.fn; fn.unit != nil { // An error in the call itself is shown at the function.
		r.Unit, call.at = fn.unit.Unit, source.Span{Start: fn.at.Start, End: fn.at.Start + 1}
		f.unit, f.globals = fn.unit, r.link(fn.unit)
	}
	result := call.call(f, callee, place{})
	r.Unit, r.At = from, at
	return result
}

// method calls a subscript of v, as in v.f(x), and releases v. If v is a map, it is the instance, and is
// copied back to its place p.
func (s *callSite) method(f *frame, v value, p place, sub *subscript) value {
	callee := sub.apply(f, v.hold())
	switch {
	case !v.is(mapType):
		p = place{}
	case p.variable == nil: // The map is stored nowhere, so a temporary variable takes the changes.
		p = place{variable: new(v.hold())}
		defer p.variable.set(value{})
	}
	v.release()
	return s.call(f, callee, p)
}
