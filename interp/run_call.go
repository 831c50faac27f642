package interp

import (
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/source"
)

// This file runs a template's functions and included files.

// An invocation is one place that calls a template's function or includes a file.
type invocation struct {
	errorSite
	from, to *unit
	args     []argument
	caller   source.Caller
}

// An argument gives a slot of the callee its first value.
type argument struct {
	slot int
	from int       // the caller's slot if the argument is a variable, or noSlot
	eval valueFunc // nil for the value before the dot
}

// A frame is a call that has not returned.
type frame struct {
	*invocation
	vars []value // the caller's
}

const (
	mostCalls = 1000
	// mostHeight bounds the depth of the nodes in all open calls together. At a few hundred bytes
	// of Go's stack for each, that is far from an overflow, which could not be recovered.
	mostHeight = 200_000
)

// enter evaluates the arguments, and makes the callee's variables the run's.
// They lie on one stack that later runs use again, so a call allocates nothing.
func (n *invocation) enter(r *run, x value) {
	to, base := n.to, len(r.locals)
	end := base + len(to.initial)
	r.StepAt(&n.at, 2+to.steps+len(to.initial)/4)
	if end > cap(r.locals) {
		r.enter(&n.errorSite)
		r.Alloc(2*end, valueSize)
		r.locals = make([]value, 0, 2*end) // the open calls keep their part of the old one
	}
	r.locals = r.locals[:end]
	vars := r.locals[base:end]
	vars[noSlot].kind, vars[dataSlot] = unset, r.vars[dataSlot]
	for slot := dataSlot + 1; slot < len(vars); slot++ { // most are too few for copy to be quicker
		vars[slot] = to.initial[slot]
	}
	for i := range n.args {
		if arg := &n.args[i]; arg.eval == nil {
			vars[arg.slot] = x
		} else {
			vars[arg.slot] = r.get(arg.from, arg.eval)
		}
	}
	r.height += to.height
	if len(r.calls) == mostCalls || r.height > mostHeight {
		r.enter(&n.errorSite)
		r.tooDeep()
	}
	r.calls = append(r.calls, frame{n, r.vars})
	r.vars, r.unit, r.Unit = vars, to, to.Unit
	r.enter(&to.end)
	for _, d := range to.defaults {
		if vars[d.slot].kind == unset {
			vars[d.slot] = d.eval(r)
		}
	}
}

func (n *invocation) leave(r *run) {
	last := len(r.calls) - 1
	r.locals, r.height = r.locals[:len(r.locals)-len(r.vars)], r.height-n.to.height
	r.vars, r.unit, r.Unit = r.calls[last].vars, n.from, n.from.Unit
	r.calls = r.calls[:last]
	r.enter(&n.errorSite)
}

// write runs a call that gives text, which goes straight to the output. X is as for value.
func (n *invocation) write(r *run, x value) {
	n.enter(r, x)
	n.to.writeCalled(r)
	n.leave(r)
}

// value runs a call. X is the value before its dot, if it has one.
func (n *invocation) value(r *run, x value) value {
	n.enter(r, x)
	if n.to.eval != nil {
		v := n.to.eval(r)
		n.leave(r)
		return v
	}
	write := func(r *run) {
		n.to.writeCalled(r)
		n.leave(r)
	}
	if n.to.isDocument {
		return r.document(n.to, write).with(codeBits(n.to.mode))
	}
	if n.to.isScanned {
		return r.markedBy(func() { write(r) })
	}
	start := r.hold()
	write(r)
	return text(r.capture(start)).with(n.to.calledKind)
}

func (r *run) tooDeep() {
	if len(r.calls) < mostCalls {
		r.Check(budget.Refuse("these calls, with the brackets and blocks in each, are nested too deep, whatever the limits"))
	}
	r.Check(budget.Refuse("calls are nested over 1,000 deep, whatever the limits; a function that calls itself needs a case in which it does not"))
}

// withTrail adds the open calls to the error of a run.
func (r *run) withTrail(err error) error {
	return engine.WithTrail(err, r.calls, func(call frame) *source.Caller { return &call.invocation.caller })
}

// callerHas reports whether the code that made any open call has set a variable.
func (r *run) callerHas(name string) bool {
	for _, call := range r.calls {
		for slot, input := range call.from.inputs {
			if input != nil && input.Name == name && call.vars[slot].kind != unset {
				return true
			}
		}
	}
	return false
}
