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

	signature, doc string // of a built-in function, as the manual has them
	// builtin only borrows x and y. If it has one parameter, the argument is in both.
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

// builtinRows is the built-in functions, in the order of the manual.
var builtinRows = sync.OnceValue(func() []*function {
	const (
		numbersDoc = "whether the number x is <, >, ≤, ≥, = or ≠ y"
		textsDoc   = "whether the text x is <, >, ≤, ≥, = or ≠ y, by code point"
		amongDoc   = "whether the text x is, or is not, among the rows of t; numbers match by value"
		doublesDoc = "the cosine, sine or square root, computed in doubles, with angles in radians"
	)
	ofNumbers := func(signature string, holds order) *function {
		return &function{signature: signature, doc: numbersDoc, numeric: true, holds: holds, builtin: compareNumbers}
	}
	ofTexts := func(signature string, holds order) *function {
		return &function{signature: signature, doc: textsDoc, holds: holds, builtin: compareTexts}
	}
	rows := []*function{
		ofNumbers("<lt x y>", less), ofNumbers("<gt x y>", greater), ofNumbers("<le x y>", less|same),
		ofNumbers("<ge x y>", greater|same), ofNumbers("<eq x y>", same), ofNumbers("<ne x y>", less|greater),
		ofTexts("<slt x y>", less), ofTexts("<sgt x y>", greater), ofTexts("<sle x y>", less|same),
		ofTexts("<sge x y>", greater|same), ofTexts("<seq x y>", same), ofTexts("<sne x y>", less|greater),
		{signature: "<in x t>", doc: amongDoc, builtin: isAmong},
		{signature: "<nin x t>", doc: amongDoc, builtin: isNotAmong},
		{signature: "<floor x>", doc: "x rounded down, exactly", numeric: true, builtin: roundDown},
		{signature: "<cos x>", doc: doublesDoc, numeric: true, builtin: inDoubles(math.Cos)},
		{signature: "<sin x>", doc: doublesDoc, numeric: true, builtin: inDoubles(math.Sin)},
		{signature: "<sqrt x>", doc: doublesDoc, numeric: true, builtin: inDoubles(math.Sqrt)},
	}
	for _, f := range rows {
		words := strings.Fields(strings.Trim(f.signature, "<>"))
		f.name, f.params = words[0], len(words)-1
	}
	return rows
})

// builtins is the built-in functions by name.
var builtins = sync.OnceValue(func() map[string]*function {
	byName := map[string]*function{}
	for _, f := range builtinRows() {
		byName[f.name] = f
	}
	return byName
})

func isAmong(r *run, _ *function, x, t morph) text    { return boolean(r.contains(t, x.text())) }
func isNotAmong(r *run, _ *function, x, t morph) text { return boolean(!r.contains(t, x.text())) }
func roundDown(r *run, f *function, x, _ morph) text  { return r.floor(r.argument(f, x)) }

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

func inDoubles(compute func(float64) float64) func(r *run, f *function, x, y morph) text {
	return func(r *run, f *function, m, _ morph) text {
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
	}
}
