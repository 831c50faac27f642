package interp

import (
	"slices"
	"sync"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/cldr"
	"github.com/sscript-lang/sscript/internal/simple/date"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/message"
	"github.com/sscript-lang/sscript/source"
)

// shared is what all the units of a program have in common.
type shared struct {
	reader       *host.Reader
	assignsItems bool     // without "v[i] := x", the host's vectors need no copies
	patterns     patterns // the literal ones
	tables       cldr.Tables
	funcs        map[string]*host.Func
	catalogs     message.Catalogs
	files        []*source.File
}

// A unit is one compiled scope: the top level of a file, or a function. All runs share it.
type unit struct {
	*engine.Unit
	shared   *shared
	mode     escape.Mode
	markup   kind          // the bit of that mode
	reads    kind          // the same if its markup has escapes, and otherwise 0
	escapes  *escape.Table // nil without an escape mode
	escaping hole          // escapes the plain parts of markup

	isScanned  bool // its holes write marks; see findScanned
	isFromGo   bool // see run_go.go
	isDocument bool // it is a file whose own name picks a scanned mode

	write         action    // writes the text of a file
	writeCalled   action    // writes the text that a call gives, which may lack the last line end; nil if eval is set
	calledKind    kind      // of that text, if it is captured
	eval          valueFunc // gives the value of a function or an expression that is not text
	defaults      []argument
	steps, height int // what one call costs, and how deep its nodes lie

	// Variables and literals have slots.
	initial  []value
	changing []int              // the slots that a run may write to
	inputs   []*host.FieldCache // how each variable is found in the data; nil for other slots
	used     []bool             // false for a variable that is only written in holes; see captureFor

	assigns bool // the code has an assignment or a loop, so a run must clear the changing slots

	end  errorSite // the end of the source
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
	scanning
	site      *errorSite // what is being done; see enter
	unit      *unit
	finished  bool // it reached its end
	readInput bool // a slot holds something from the data

	calls  []frame
	locals []value // the slots of the open calls
	height int     // of their units together

	digits    []byte      // room to write a number in
	stack     []value     // indexes and arguments that wait for their assignment or call
	path      []step      // the path to the nested value that is being read, for messages
	frame     *host.Frame // nil until the host is called
	charCache charCache
	patterns  patterns // those that this run has compiled
	random    random
	locale    *cldr.Locale // nil until it is named or needed
	catalog   runCatalog
	moment    moment

	// These take long to make or to find, and so stay for the runs that recycle this one.
	lastLocale   *cldr.Locale
	collator     cldr.Collator
	collatorOf   *cldr.Locale
	datePatterns []date.Pattern

	dates        []*date.Date // see takesDate
	datesWaiting int
}

// An errorSite is a place where a run may fail.
type errorSite struct {
	at      source.Span // where the error points
	subject source.Span // the expression that is being read from: "row" in row.name
}

func siteOf(n ast.Node) *errorSite {
	span := n.Span()
	return &errorSite{span, span}
}

// enter says what the run is doing, and must precede anything that may fail.
// The engine needs only the span; our messages also name the subject.
func (r *run) enter(s *errorSite) { r.At, r.site = &s.at, s }

// newRun returns a run that is ready to start, a recycled one if there is any.
func (u *unit) newRun() *run {
	if r, ok := u.idle.Get().(*run); ok {
		return r
	}
	return &run{unit: u, site: &u.end, vars: slices.Clone(u.initial), scanning: scanning{scannedAs: u.mode}}
}

// bind gives a run that has been started its options and its variables.
func (r *run) bind(opts []RunOption) {
	for _, opt := range opts {
		if opt.seeded {
			r.random = random{opt.seed, true}
		}
		if opt.locale != "" {
			r.locale, r.catalog.tag = r.findLocale(opt.locale), opt.locale
		}
		if opt.moment.isFixed {
			r.moment = opt.moment
		}
	}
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

// finish must be deferred, in place of the engine's Finish. It turns a panic into *err,
// and recycles a run that ended well.
func (r *run) finish(err *error) {
	if p := recover(); p != nil {
		*err = r.withTrail(r.ErrorOf(p))
		r.flushAfterFailure()
	}
	if !r.finished { // it failed, or a host function called runtime.Goexit
		return
	}
	// Drop all that the next run must not see, or that the garbage collector should free.
	r.vars[dataSlot] = value{}
	if r.unit.assigns || r.readInput {
		vars := r.vars
		for _, slot := range r.unit.changing {
			vars[slot] = value{}
		}
		r.readInput = false
	}
	r.Release()
	r.random, r.finished = random{}, false
	if r.locale != nil || r.moment.isFixed {
		r.locale, r.catalog, r.moment = nil, runCatalog{}, moment{}
	}
	if r.stack != nil || r.path != nil || r.charCache.s != "" || r.patterns != nil || r.dates != nil {
		clear(r.stack[:cap(r.stack)])
		for _, d := range r.dates {
			*d = date.Date{}
		}
		r.path, r.charCache, r.patterns = nil, charCache{}, nil
	}
	if r.frame != nil {
		r.frame.Clear()
	}
	if r.locals != nil {
		clear(r.calls[:cap(r.calls)])
		clear(r.locals[:cap(r.locals)])
		if cap(r.locals) > 1<<10 { // later runs should not pay for clearing it
			r.calls, r.locals = nil, nil
		}
	}
	if r.buf != nil { // most expressions write nothing
		r.closeOutput()
	}
	r.unit.idle.Put(r)
}
