package esc

import (
	"math/rand/v2"
	"sync/atomic"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/source"
)

// A run is the state of one execution, or of a whole session.
type run struct {
	engine.Run

	globals map[string]*cell
	links   map[*unit][]*cell // the globals of each source, by its own slots
	inputs  map[string]value  // the host's variables that have been read
	names   map[string]value  // the field names in them
	notes   map[*object]string
	random  *rand.PCG // nil until it is seeded

	spare     *frame      // a list of those not in use
	calls     []*callSite // in progress; a failure leaves them for its trail
	height    int         // of the Go stack, in closures
	keys      []key
	debts     []debt
	loans     []*loan
	overdrawn *loan

	waiting atomic.Pointer[hostCall] // the innermost call of a host function; other goroutines read it
}

// A cell is a global variable.
type cell struct {
	value
	lent bool // a call in progress may be changing a part of it in place; see run_loan.go
}

// A frame is the variables of one call, or of the top level.
type frame struct {
	r       *run
	unit    *unit
	locals  []value
	globals []*cell
	self    value     // void if there is no instance
	site    *callSite // the call, if it is of a native function
	lasting bool      // the locals outlive a failure, as a session's do
	next    *frame
}

func newRun() *run {
	return &run{globals: map[string]*cell{}, links: map[*unit][]*cell{}}
}

// global returns a global, ready to be read or written.
func (f *frame) global(slot int) *value {
	c := f.globals[slot]
	if c.lent {
		f.r.recall(c)
	}
	return &c.value
}

// link returns the globals that a source names.
func (r *run) link(u *unit) []*cell {
	cells, ok := r.links[u]
	if !ok {
		for i := range u.globals.list {
			v := &u.globals.list[i]
			r.At = &v.at
			cells = append(cells, r.cell(v.name, u.funcs, v.onlyCalled))
		}
		r.links[u] = cells
	}
	return cells
}

// cell returns a global. It starts as the host's function of that name, else the library's,
// else the host's variable: so a column called count takes no function away.
func (r *run) cell(name string, funcs map[string]value, onlyCalled bool) *cell {
	c := r.globals[name]
	if c == nil {
		v, ok := funcs[name]
		if !ok {
			v, ok = library()[name]
		}
		if !ok {
			v = r.input(name, onlyCalled)
		}
		c = &cell{value: v}
		r.globals[name] = c
	}
	return c
}

// topFrame returns the frame of a program's top level. Its variables are taken
// from kept, if that has them, and else from the host's data.
func (r *run) topFrame(p *Program, kept map[string]value) *frame {
	f := &frame{r: r, unit: p.unit, globals: r.link(p.unit), locals: make([]value, p.main.slots), lasting: kept != nil}
	for i := range p.unit.top.list {
		v := &p.unit.top.list[i]
		x, ok := kept[v.name]
		if !ok && v.name != "" {
			r.At = &v.at
			if x = r.input(v.name, v.onlyCalled); kept != nil {
				kept[v.name] = x
			}
		}
		f.locals[i] = x
	}
	return f
}

func (r *run) newFrame(slots int, at *source.Span) *frame {
	f := r.spare
	if f == nil {
		f = &frame{r: r}
	}
	r.spare = f.next
	if slots > cap(f.locals) {
		r.At = at
		r.Alloc(slots, valueSize)
		f.locals = make([]value, slots)
	}
	f.locals = f.locals[:slots]
	return f
}

// leave releases the locals, and keeps the frame for another call.
func (f *frame) leave() {
	for i := range f.locals {
		f.locals[i].set(value{})
	}
	f.next, f.r.spare = f.r.spare, f
}

// unwind leaves the variables as they would be if every call in progress had worked on copies.
func (r *run) unwind() {
	for _, l := range r.loans {
		if l.settle(); l.global != nil {
			l.global.lent = false
		}
	}
	r.height, r.keys, r.debts, r.loans, r.overdrawn = 0, nil, nil, nil, nil
}
