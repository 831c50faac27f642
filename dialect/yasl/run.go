package yasl

import (
	"iter"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A run is the state of one execution, or of a session.
type run struct {
	engine.Run
	*frame // the innermost call, or the top level

	top    frame
	frames []*frame // one for each depth of call that has been reached, to be reused
	calls  int      // how many are in progress

	// These stacks hold values that are all evaluated before any is used.
	args []morph // of an invocation, a print or a string with holes
	hops []hop   // of a path

	goStack int // bytes that the calls in progress may take of Go's stacks
	segment int // what goStack was when this goroutine began
	deepest int // the most that goStack has been, which is already charged

	spare []*table // released, and kept for reuse
}

// A frame is the variables of the top level or of one call.
type frame struct {
	scope *scope
	vars  []morph           // by slot
	built map[string]*morph // those without a slot, whose names were built with holes, as in v{i}
	self  *morph            // $
}

// mostCalls is the language's own limit on calls in progress.
const mostCalls = 10_000

const (
	// stackPerNode is more than the closures of one node take of Go's stack.
	stackPerNode = 512
	// segmentSize is how much stack one goroutine is given. Go ends the whole
	// process if one takes too much, so deeper calls go on in a fresh goroutine.
	segmentSize = 16 << 20
	frameSize   = 64
)

// A callSite is a place that invokes a function.
type callSite struct {
	at    source.Span
	stack int // bytes of Go's stack between the start of the body and here
}

// invoke runs the function of self with the last n of r.args, whose references it takes over.
func (r *run) invoke(s *callSite, self *morph, n int) {
	f, args := self.function(), r.popArgs(n)
	r.At = &s.at
	r.Step(1 + n/2)
	switch {
	case f == nil:
	case f.host != nil:
		r.callHost(f, self, args)
	case n != f.params:
		r.Fail("%s", engine.WrongCount(wording.Shorten(f.name), n, f.params, f.params))
	case f.builtin == nil:
		r.call(s, f, self, args)
		return
	default:
		r.store(self, 1, f.builtin(r, f, args[0], args[n-1]))
	}
	r.releaseCells(args, 0)
}

// call runs a defined function, whose parameters take the references of args.
func (r *run) call(s *callSite, f *function, self *morph, args []morph) {
	if r.calls == len(r.frames) {
		r.addFrame()
	}
	r.Step(f.steps)
	caller, callee, unit, fresh := r.frame, r.frames[r.calls], r.Unit, f.scope.fresh
	callee.scope, callee.self = f.scope, self
	callee.vars = room(r, callee.vars[:0], len(fresh), morphSize)[:len(fresh)]
	copy(callee.vars, args)
	copy(callee.vars[len(args):], fresh[len(args):])
	r.goStack += s.stack
	if r.goStack > r.deepest {
		r.Alloc(r.goStack-r.deepest, 1)
		r.Step((r.goStack - r.deepest) / 256)
		r.deepest = r.goStack
	}
	r.calls++
	r.frame = callee
	if unit != f.unit { // The function is from another entry of a session.
		r.Unit, r.At = f.unit, &f.at
	}

	if r.goStack-r.segment < segmentSize {
		f.body(r)
	} else {
		r.onFreshStack(f)
	}

	r.releaseCells(callee.vars, 0)
	if callee.built != nil {
		for _, m := range callee.built {
			r.release(m.table)
		}
		callee.built = nil
	}
	r.goStack -= s.stack
	r.calls--
	r.frame, r.Unit, r.At = caller, unit, &s.at
}

func (r *run) addFrame() {
	if r.calls == mostCalls {
		r.Check(budget.Refuse("more than 10,000 calls are in progress; a function may be invoking itself without end"))
	}
	r.Alloc(1, frameSize)
	r.frames = append(r.frames, &frame{})
}

// onFreshStack runs the body of f in a coroutine, which has its own stack, and passes on a panic or a Goexit.
func (r *run) onFreshStack(f *function) {
	r.Step(100 + f.height*8)
	outer := r.segment
	r.segment = r.goStack
	next, stop := iter.Pull(func(func(struct{}) bool) { f.body(r) })
	defer stop()
	next()
	r.segment = outer
}

func (r *run) pushArg(m morph) { r.args = append(room(r, r.args, len(r.args)+1, morphSize), m) }

// pushArgs evaluates args in order, and pushes each. It charges them to the given place.
func (r *run) pushArgs(args []morphCode, at *source.Span) {
	for _, arg := range args {
		m := arg(r)
		r.At = at
		r.pushArg(m)
	}
}

// popArgs takes the last n arguments off the stack. They are valid until the next push.
func (r *run) popArgs(n int) []morph {
	base := len(r.args) - n
	args := r.args[base:]
	r.args = r.args[:base]
	return args
}

// variable returns the variable whose name was built with holes.
func (r *run) variable(name string) *morph {
	r.Step(2 + len(name)/32)
	if slot, ok := r.scope.slots[name]; ok {
		return &r.vars[slot]
	}
	m := r.built[name]
	if m == nil {
		r.Step(48) // a large map of small objects is slow to grow and to collect
		r.Alloc(1, entrySize+morphSize+tagSize+formSize)
		m = new(r.scope.library.fresh(name))
		if r.frame == &r.top {
			r.load(m, name)
		}
		if r.built == nil {
			r.built = map[string]*morph{}
		}
		r.built[name] = m
	}
	return m
}

// enterTop goes to the top level, from wherever a failure has left the run. It adds the
// variables that are new in the scope, and reads those that the data has.
func (r *run) enterTop(s *scope) {
	r.frame, r.top.scope = &r.top, s
	r.calls, r.goStack, r.segment, r.deepest = 0, 0, 0, 0
	r.frames, r.args, r.hops = nil, r.args[:0], r.hops[:0]
	had := len(r.vars)
	r.vars = append(r.vars, s.fresh[had:]...)
	var unread []int
	for slot := had; slot < len(r.vars); slot++ {
		name := s.mentions[slot].Name
		if built := r.built[name]; built != nil {
			r.vars[slot] = *built
			delete(r.built, name)
		} else {
			unread = append(unread, slot)
		}
	}
	// Reading can fail, so it waits until every variable is in place for a session to go on.
	for _, slot := range unread {
		r.At = &s.mentions[slot].At
		r.load(&r.vars[slot], s.mentions[slot].Name)
	}
}
