package interp

import (
	"context"
	"slices"
	"sync"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/source"
)

// A unit is what all runs of one compiled source share.
type unit struct {
	*engine.Unit
	escapes  *escape.Table // nil without an escape mode
	escaping hole          // escapes the plain parts of markup

	// Variables and literals have slots.
	initial  []value
	changing []int        // the slots that a run may write to
	inputs   []*host.Site // how each variable is found in the data; nil for other slots

	assigns      bool // it writes to slots other than by reading a variable from the data
	assignsItems bool // without "v[i] := x", the host's vectors need no copies

	end  site      // the end of the source
	idle sync.Pool // of *run
}

const (
	noSlot   = iota // stays unset
	dataSlot        // the record that the variables start as; unset if there is none
)

// A run is the state of one run. It writes through its own output, and not with the
// engine's Write and Flush, because it must be able to take text back.
type run struct {
	vars []value
	engine.Run
	output
	site      *site // what is being done; see enter
	unit      *unit
	readInput bool // a slot holds something from the data

	args      [3]value // of the built-in function that is running
	digits    []byte   // room to write a number in
	stack     []value  // indexes of the assignments under way
	path      []step   // the way to what a walk through nested values is reading
	charCache charCache
	random    random
}

// A site is a place where a run may fail.
type site struct {
	at      source.Span // gets the carets
	subject source.Span // the expression whose value is being looked into
}

func siteOf(n ast.Node) *site {
	span := n.Span()
	return &site{span, span}
}

// enter says what the run is doing, and must precede anything that may fail.
// The engine needs only the span; our messages also name the subject.
func (r *run) enter(s *site) { r.At, r.site = &s.at, s }

// newRun returns a run that is ready to start, a recycled one if there is any.
func (u *unit) newRun() *run {
	if r, ok := u.idle.Get().(*run); ok {
		return r
	}
	return &run{unit: u, site: &u.end, vars: slices.Clone(u.initial)}
}

// start begins the run. The caller must have deferred Finish.
func (r *run) start(ctx context.Context, data any, opts []RunOption) {
	for _, opt := range opts {
		if opt.seeded {
			r.random = random{opt.seed, true}
		}
	}
	r.Start(ctx, r.unit.Unit, data)
	switch r.Data.Kind {
	case host.Fields:
		r.vars[dataSlot] = record(r.Data)
	case host.Native:
		v := host.NativeOf[Value](r.Data).value()
		if !v.is(kindRecord) {
			r.Fail("the data must be a record, but is %s", v.describe())
		}
		r.vars[dataSlot] = v
	}
}

// recycle keeps a run that ended without an error for use again. It first drops
// all that the next run must not see, or that the garbage collector should free.
func (r *run) recycle() {
	r.vars[dataSlot] = value{}
	if r.unit.assigns || r.readInput {
		for _, slot := range r.unit.changing {
			r.vars[slot] = value{}
		}
		r.readInput = false
	}
	r.random = random{}
	if r.args[0].kind != unset || r.stack != nil || r.path != nil || r.charCache.s != "" {
		r.args, r.stack, r.path, r.charCache = [len(r.args)]value{}, nil, nil, charCache{}
	}
	r.closeOutput()
	r.unit.idle.Put(r)
}
