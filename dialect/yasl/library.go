package yasl

import (
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A function is built in, the host's, or defined by the program.
type function struct {
	name   string
	params int

	// builtin gets its one argument as both x and y, and leaves their references alone.
	builtin func(r *run, f *function, x, y morph) text
	numeric bool  // it takes numbers
	holds   order // of a comparison

	host *host.Func

	body   action
	scope  *scope
	unit   *engine.Unit
	at     source.Span
	steps  int // of one call, apart from its loops
	height int // of the body's tree
}

// An order is a set of outcomes of a comparison.
type order uint8

const (
	less order = 1 << iota
	same
	greater
)

// has reports whether o has the outcome -1, 0 or 1.
func (o order) has(outcome int) bool { return o>>uint(outcome+1)&1 != 0 }

var builtins = sync.OnceValue(func() map[string]*function {
	all := map[string]*function{
		"in":    {params: 2, builtin: func(r *run, _ *function, x, t morph) text { return boolean(r.contains(t, x.text())) }},
		"nin":   {params: 2, builtin: func(r *run, _ *function, x, t morph) text { return boolean(!r.contains(t, x.text())) }},
		"floor": {params: 1, numeric: true, builtin: func(r *run, f *function, x, _ morph) text { return r.floor(r.argument(f, x)) }},
		"cos":   inDoubles(math.Cos),
		"sin":   inDoubles(math.Sin),
		"sqrt":  inDoubles(math.Sqrt),
	}
	for name, holds := range map[string]order{"lt": less, "gt": greater, "le": less | same, "ge": greater | same, "eq": same, "ne": less | greater} {
		all[name] = &function{params: 2, numeric: true, holds: holds, builtin: compareNumbers}
		all["s"+name] = &function{params: 2, holds: holds, builtin: compareTexts}
	}
	for name, f := range all {
		f.name = name
	}
	return all
})

// argument takes an argument of f as a number.
func (r *run) argument(f *function, m morph) text {
	x := m.row(1).number()
	if !x.isSet() {
		r.Fail("%s", f.notANumber(m.text().String()))
	}
	return x
}

func (f *function) notANumber(shown string) string {
	if f.holds == 0 {
		return f.name + " takes a number, but is given " + shown
	}
	return f.name + " compares numbers, but is given " + shown + "; s" + f.name + " compares texts"
}

func compareNumbers(r *run, f *function, x, y morph) text {
	return boolean(f.holds.has(r.compare(r.argument(f, x), r.argument(f, y))))
}

// compareTexts relies on UTF-8, whose bytes are in code point order.
func compareTexts(r *run, f *function, x, y morph) text {
	a, b := r.spell(x.text()), r.spell(y.text())
	r.Step(min(len(a), len(b)) / 64)
	return boolean(f.holds.has(strings.Compare(a, b)))
}

func (r *run) contains(m morph, x text) bool {
	for i, n := 1, m.rows(); i <= n; i++ {
		if i%4 == 0 {
			r.Step(1)
		}
		if r.equal(m.row(i).text(), x) {
			return true
		}
	}
	return false
}

// equal compares by value if both texts are numeric. If only one is, their spellings differ too.
func (r *run) equal(a, b text) bool {
	switch {
	case a.form == b.form:
		return a.n == b.n
	case a.isNumeric() && b.isNumeric():
		return r.compare(a, b) == 0
	case a.form.class != b.form.class || len(a.form.s) != len(b.form.s):
		return false
	}
	r.Step(len(a.form.s) / 64)
	return a.form.s == b.form.s
}

func inDoubles(compute func(float64) float64) *function {
	return &function{params: 1, numeric: true, builtin: func(r *run, f *function, m, _ morph) text {
		x := r.argument(f, m)
		spelled := r.spell(x)
		r.Step(8 + len(spelled)/4)
		double, err := strconv.ParseFloat(spelled, 64)
		if err != nil {
			r.Fail("%v is too large for %s", x, f.name)
		}
		result := compute(double)
		if math.IsNaN(result) {
			r.Fail("%s has no result for %v", f.name, x)
		}
		return r.fromFloat(result)
	}}
}
