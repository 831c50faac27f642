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
	links   map[*unit][]*cell  // the globals of each source, by its own slots
	inputs  map[string]value   // the host's variables that have been read
	names   map[string]value   // the field names in them, so that records share their keys
	notes   map[*object]string // why a cell of a table is text; see columnHint
	random  *rand.PCG          // nil until it is seeded

	spare     *frame      // a linked list of the frames that are not in use
	calls     []*callSite // the calls in progress, which a failure leaves for its error to list
	height    int         // of the Go stack, in closures
	keys      []key       // the stack of the subscripts of the places in use
	inOuts    []inOut     // of the calls in progress
	overdrawn *loan       // must be settled before the next write; may be nil

	waiting atomic.Pointer[hostCall] // the innermost call of a host function; other goroutines read it
}

// A cell is a global variable.
type cell struct {
	value
	loans []*loan // of its parts, to a call in progress; see run_loan.go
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
	return &run{
		globals: map[string]*cell{}, links: map[*unit][]*cell{},
		inputs: map[string]value{}, names: map[string]value{}, notes: map[*object]string{},
	}
}

// instance returns the instance of the present call, or fails at the given span if there is none.
func (f *frame) instance(at *source.Span) *value {
	if f.self.isVoid() {
		f.r.FailAt(*at, "%s", noInstance(f.r.Unit.File.Slice(*at)))
	}
	return &f.self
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
			x = r.input(v.name, v.onlyCalled)
			if kept != nil {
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
	for _, a := range r.inOuts {
		if a.loan != nil {
			a.loan.undo()
		}
		if a.global != nil {
			a.global.loans = nil
		}
	}
	r.height, r.keys, r.inOuts, r.overdrawn = 0, nil, nil, nil
}
