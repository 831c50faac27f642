package interp

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/source"
)

// A unit is what all runs of one compiled source share.
type unit struct {
	file     *source.File
	limits   Limits
	escapes  *escape.Table // nil without an escape mode
	escaping hole          // escapes the plain parts of markup
	reader   *host.Reader

	// Variables and literals have slots.
	initial  []value
	changing []int        // the slots that a run may write to
	inputs   []*host.Site // how each variable is found in the data; nil for other slots

	assigns      bool // it writes to slots other than by reading a variable from the data
	assignsItems bool // without "v[i] := x", the host's vectors need no copies

	begin, end site
	idle       sync.Pool // of *run
}

const (
	noSlot   = iota // stays unset
	dataSlot        // the record that the variables start as; unset if there is none
)

// A run is the state of one run. An error unwinds it by a panic with a failure,
// which keeps error checks out of the closures.
type run struct {
	vars   []value
	budget budget.Budget
	output
	at        *site // what is being done; set before anything that may fail
	unit      *unit
	finished  bool
	readInput bool // a slot holds something from the data

	args   [3]value // of the built-in function that is running
	digits []byte   // room to write a number in
	stack  []value  // indexes of the assignments under way
	path   []step   // the way to what a walk through nested values is reading
	ruler  ruler
	random random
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

type failure struct{ *source.Diagnostic }

func (u *unit) borrow() *run {
	if r, ok := u.idle.Get().(*run); ok {
		return r
	}
	return &run{unit: u, vars: slices.Clone(u.initial)}
}

// giveBack must be deferred. It turns a failure into *err, and a run that ended well into an idle one.
func (u *unit) giveBack(r *run, err *error) {
	switch p := recover().(type) {
	case nil:
		if r.finished { // and not left by a host function's runtime.Goexit
			r.forget()
			u.idle.Put(r)
		}
	case failure:
		*err = p.Diagnostic
		r.flushAfterFailure()
	default: // the host's writer or context
		*err = r.diagnostic(r.at.at, fmt.Errorf("the host program panicked: %v", p))
	}
}

func (r *run) start(ctx context.Context, data any, opts []RunOption) {
	r.at = &r.unit.begin
	for _, opt := range opts {
		if opt.seeded {
			r.random = random{opt.seed, true}
		}
	}
	r.check(r.budget.Start(ctx, &r.unit.limits))
	variables, err := r.unit.reader.Variables(data)
	r.check(err)
	switch variables.Kind {
	case host.Fields:
		r.vars[dataSlot] = record(variables)
	case host.Native:
		v := host.NativeOf[Value](variables).value()
		if !v.is(kindRecord) {
			r.fail("the data must be a record, but is %s", v.describe())
		}
		r.vars[dataSlot] = v
	}
}

// forget drops all that the next run must not see, or the garbage collector should.
func (r *run) forget() {
	r.vars[dataSlot] = value{}
	if r.unit.assigns || r.readInput {
		for _, slot := range r.unit.changing {
			r.vars[slot] = value{}
		}
		r.readInput = false
	}
	r.budget.End()
	r.random, r.finished = random{}, false
	if r.args[0].kind != unset || r.stack != nil || r.path != nil || r.ruler.s != "" {
		r.args, r.stack, r.path, r.ruler = [len(r.args)]value{}, nil, nil, ruler{}
	}
	r.closeOutput()
}

func (r *run) diagnostic(span source.Span, cause error) *source.Diagnostic {
	return &source.Diagnostic{File: r.unit.file, Span: span, Severity: source.RuntimeError, Message: cause.Error(), Err: cause}
}

func (r *run) failAt(span source.Span, format string, args ...any) {
	panic(failure{r.diagnostic(span, fmt.Errorf(format, args...))})
}

func (r *run) fail(format string, args ...any) { r.failAt(r.at.at, format, args...) }

func (r *run) check(err error) {
	if err != nil {
		r.failWith(err)
	}
}

func (r *run) failWith(err error) { panic(failure{r.diagnostic(r.at.at, err)}) }

// step charges n steps to what r.at names.
func (r *run) step(n int) {
	if r.budget.Spend(n) {
		r.settle()
	}
}

// stepAt is step for a closure that has not set r.at.
func (r *run) stepAt(at *site, n int) { r.spend(n, at, (*run).settleAt) }

// spend takes its slow path as a parameter, since only then is it small enough to inline.
func (r *run) spend(n int, at *site, settle func(*run, *site)) {
	if r.budget.Spend(n) {
		settle(r, at)
	}
}

func (r *run) settle() { r.check(r.budget.Settle()) }

func (r *run) settleAt(at *site) {
	r.at = at
	r.settle()
}

// walk charges for reading or copying n bytes.
func (r *run) walk(n int) { r.step(n / 16) }

// alloc charges for n things of a size, before they are allocated.
func (r *run) alloc(n, size int) { r.check(r.budget.Alloc(n, size)) }

// descend refuses to enter a vector or record that lies inside depth others, if those are too many.
func (r *run) descend(depth int) {
	if depth >= host.MaxDepth {
		r.check(budget.Refuse("this holds itself, or is nested over 1,000 deep"))
	}
}
