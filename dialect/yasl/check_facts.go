package yasl

import "slices"

// What the checker knows, and how it follows the flow.
//
// The kind of an expression is known from its form. What is left to infer is, for each
// variable, its function and the aspects of its row 1. Attributes and other rows are unknown.
//
// A branch is analysed on the same facts as the code around it, and an undo log, the trail, takes its
// changes back. Where branches meet, only what they changed is joined.
//
// A loop is walked twice. The first walk is called blind: it reports nothing, every read gives an
// unknown value, and every write is joined with what was there. No pass through the loop can then lead
// outside the facts, so they are a fixed point, and the second walk reports what it finds.

// A guess is what is known of a text, or of one aspect.
type guess struct {
	exact            text // if it is set, the only value that there can be
	numeric, boolean bool // whether it may be numeric, and whether it may be boolean
}

var (
	anyText    = guess{numeric: true, boolean: true}
	anyNumber  = guess{numeric: true}
	anyBoolean = guess{boolean: true}
)

func exactly(t text) guess {
	if !t.isSet() {
		return anyText
	}
	return guess{t, t.isNumeric(), t.isBoolean()}
}

func (g guess) join(other guess) guess {
	if g.exact != other.exact {
		g.exact = text{}
	}
	return guess{g.exact, g.numeric || other.numeric, g.boolean || other.boolean}
}

// A fact is what is known of a morph, or of any value taken as one.
type fact struct {
	text          guess
	number, truth guess // the value taken as a number and as a boolean; zero if taking it so must fail
	// Whether the aspect may be set. A morph without a text counts as 0 and false all the same.
	hasNumber, hasTruth bool

	function *function // nil for the idle one
}

// anyFunction stands for a function that is not known.
var anyFunction = &function{}

var unknown = fact{
	text: anyText, number: anyNumber, truth: anyBoolean, hasNumber: true, hasTruth: true, function: anyFunction,
}

// blank is a morph with no rows.
func blank(label text, f *function) fact {
	return fact{text: exactly(label), number: exactly(integer(0)), truth: exactly(boolean(false)), function: f}
}

// factOf is a text taken as a morph.
func factOf(g guess) fact { return blank(emptyText(), nil).storing(g) }

// storing returns f after a text is stored in it. An aspect that the text does not fit keeps its value.
func (f fact) storing(g guess) fact {
	aspect := func(old guess, wasSet, mayFit bool, whichever guess) guess {
		switch {
		case mayFit && g.exact.isSet():
			return g
		case mayFit:
			return whichever
		case wasSet:
			return old
		}
		return guess{}
	}
	f.text = g
	f.number, f.hasNumber = aspect(f.number, f.hasNumber, g.numeric, anyNumber), f.hasNumber || g.numeric
	f.truth, f.hasTruth = aspect(f.truth, f.hasTruth, g.boolean, anyBoolean), f.hasTruth || g.boolean
	return f
}

// scrambled returns f with everything forgotten but its function.
func (f fact) scrambled() fact {
	out := unknown
	out.function = f.function
	return out
}

func (f fact) join(other fact) fact {
	if f.function != other.function {
		f.function = anyFunction
	}
	return fact{
		f.text.join(other.text), f.number.join(other.number), f.truth.join(other.truth),
		f.hasNumber || other.hasNumber, f.hasTruth || other.hasTruth, f.function,
	}
}

// A flow is the facts at one place, which it keeps in the variables' usages.
type flow struct {
	trail []change
	blind bool
	maybe bool // the code being walked may not run, so what it writes is joined
	dead  bool // it is known never to run
}

type change struct {
	variable *usage
	old      fact
}

func (w *flow) get(u *usage) fact {
	if u == nil || u.untracked || w.blind {
		return unknown
	}
	return u.fact
}

// update changes the fact of a variable, which may be nil.
func (w *flow) update(u *usage, to func(fact) fact) {
	if u == nil {
		return
	}
	old := u.fact
	f := to(old)
	if w.blind || w.maybe {
		f = f.join(old)
	}
	if f != old {
		w.trail, u.fact = append(w.trail, change{u, old}), f
	}
}

// aside walks some code and undoes its changes, which it returns.
func (w *flow) aside(walk func()) map[*usage]fact {
	mark, maybe := len(w.trail), w.maybe
	w.maybe = false
	walk()
	changed := map[*usage]fact{}
	for _, c := range slices.Backward(w.trail[mark:]) {
		if _, seen := changed[c.variable]; !seen {
			changed[c.variable] = c.variable.fact
		}
		c.variable.fact = c.old
	}
	w.trail, w.maybe = w.trail[:mark], maybe
	return changed
}

// branches walks n conditions with their actions. If complete, one of the actions always runs.
func (w *flow) branches(n int, complete bool, condition func(i int) guess, action func(i int)) {
	type outcome struct {
		fact
		branches int
	}
	outcomes, maybe := map[*usage]outcome{}, w.maybe
	dead, passed := w.dead, w.dead // passed says that no run gets to the next condition
	for i := range n {
		w.dead = passed
		holds := condition(i).exact
		w.dead, passed = passed || holds == boolean(false), passed || holds == boolean(true)
		w.maybe = true
		if w.blind {
			action(i)
			continue
		}
		for u, f := range w.aside(func() { action(i) }) {
			if o, ok := outcomes[u]; ok {
				f = f.join(o.fact)
			}
			outcomes[u] = outcome{f, outcomes[u].branches + 1}
		}
	}
	w.maybe, w.dead = maybe, dead
	for u, o := range outcomes {
		w.update(u, func(old fact) fact {
			if complete && o.branches == n {
				return o.fact
			}
			return o.join(old)
		})
	}
}

// repeat walks the body of a loop.
func (w *flow) repeat(body func()) {
	blind := w.blind
	w.blind = true
	body()
	w.blind = blind
	if !blind {
		w.aside(body)
	}
}
