package yasl

// What the checker knows, and how it follows the flow.
//
// The kind of an expression is known from its form. What is left to infer is, for each
// variable, its function and its row 1. Attributes and other rows are unknown.
//
// After code that may not run, each variable that it changed is joined with what it was before.
//
// A loop is walked twice. The first walk is called blind: it reports nothing, every read gives an
// unknown value, and every write is joined with what was there. No pass through the loop can then lead
// outside the facts, so they are a fixed point, and the second walk reports what it finds.

// A fact is what is known of a morph, of a text, or of every element of a sequence.
type fact struct {
	exact            text      // if it is set, the only text that there can be
	numeric, boolean bool      // whether it may have that aspect
	blank            bool      // It may have no text, and so count as 0 and as false.
	function         *function // nil for the idle one
}

// anyFunction stands for a function that is not known.
var anyFunction = &function{}

var (
	anyText    = fact{numeric: true, boolean: true}
	anyNumber  = fact{numeric: true}
	anyBoolean = fact{boolean: true}
	unknown    = fact{numeric: true, boolean: true, function: anyFunction}
)

func exactly(t text) fact { return fact{exact: t, numeric: t.isNumeric(), boolean: t.isBoolean()} }

// storing returns f after the text of a value is stored in it. An aspect that the text does not fit stays.
func (f fact) storing(value fact) fact {
	return fact{value.exact, f.numeric || value.numeric, f.boolean || value.boolean, false, f.function}
}

// text returns f taken as text.
func (f fact) text() fact { return fact{}.storing(f) }

// scrambled returns f with everything forgotten but its function.
func (f fact) scrambled() fact { return f.storing(anyText) }

func (f fact) join(other fact) fact {
	if f.exact != other.exact {
		f.exact = text{}
	}
	if f.function != other.function {
		f.function = anyFunction
	}
	return fact{f.exact, f.numeric || other.numeric, f.boolean || other.boolean, f.blank || other.blank, f.function}
}

// isSmall reports whether f is one known number, which fits 64 bits.
func (f fact) isSmall() bool { return f.exact.isSet() && f.exact.isSmall() }
func (f fact) isZero() bool  { return f.isSmall() && f.exact.n == 0 }

// String returns f as a message shows it.
func (f fact) String() string {
	switch {
	case f.exact.isSet():
		return f.exact.String()
	case f.numeric:
		return string(needNumber)
	case f.boolean:
		return string(needBoolean)
	}
	return "another text"
}

// A flow is the state of a walk. The facts themselves are in the variables' usages.
type flow struct {
	before map[*usage]fact // the old facts of what the innermost action or loop has changed; nil outside any
	blind  bool
	dead   bool // The code being walked is known never to run.
}

// update changes the fact of a variable, which may be nil.
func (w *flow) update(u *usage, to func(fact) fact) {
	if u == nil {
		return
	}
	old := u.fact
	if _, changed := w.before[u]; !changed && w.before != nil {
		w.before[u] = old
	}
	u.fact = to(old)
	if w.blind {
		u.fact = u.fact.join(old)
	}
}

// perhaps walks code that may not run.
func (w *flow) perhaps(walk func()) {
	if w.blind && w.before != nil { // Every write is joined anyway.
		walk()
		return
	}
	outer, inner := w.before, map[*usage]fact{}
	w.before = inner
	walk()
	w.before = outer
	for u, old := range inner {
		after := u.fact
		u.fact = old
		w.update(u, after.join)
	}
}

// repeat walks the body of a loop.
func (w *flow) repeat(body func()) {
	blind := w.blind
	w.blind = true
	w.perhaps(body)
	w.blind = blind
	if !blind {
		w.perhaps(body)
	}
}
