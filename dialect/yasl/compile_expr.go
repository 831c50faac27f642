package yasl

import (
	"cmp"

	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// refuse compiles e at a place that cannot take it: it is evaluated, and then the run fails.
func refuse[T any](c *compiler, e expr, message string) func(*run) T {
	evaluate, at := c.drop(e), e.span()
	return func(r *run) (never T) {
		evaluate(r)
		r.FailAt(at, "%s", message)
		return never
	}
}

// constant returns the text of a literal, or of a string without holes; otherwise no text.
func constant(e expr) text {
	switch e := bare(e).(type) {
	case *literal:
		if e.Text == "else" {
			return boolean(true)
		}
		return newText(e.Text)
	case *pattern:
		if s, ok := e.plain(); ok {
			return newText(s)
		}
	}
	return text{}
}

// text compiles e taken as text.
func (c *compiler) text(e expr) textCode {
	defer c.enter()()
	if k := kindOf(e); k == kindSequence || k == kindFunction {
		return refuse[text](c, e, wrongKind(c.file, e, needText))
	}
	if t := constant(e); t.isSet() {
		return func(*run) text { return t }
	}
	switch e := bare(e).(type) {
	case *pattern:
		return c.substitution(e)
	case *negation:
		return operate('-', &e.At, func(*run) text { return integer(0) }, c.number(e.X))
	case *arithmetic:
		return c.arithmetic(e)
	case *infix:
		holds := c.infix(e)
		return func(r *run) text { return boolean(holds(r)) }
	}
	return c.readText(bare(e).(*ref))
}

// number compiles e taken as a number.
func (c *compiler) number(e expr) textCode {
	switch bare(e).(type) {
	case *negation, *arithmetic:
		return c.text(e)
	}
	if t := constant(e); t.isSet() && t.isNumeric() {
		return c.text(e)
	}
	return c.aspect(e, needNumber)
}

// aspect compiles e taken as a number or as a boolean.
func (c *compiler) aspect(e expr, needed requirement) textCode {
	defer c.enter()()
	switch kindOf(e) {
	case kindSequence, kindFunction:
		return refuse[text](c, e, wrongKind(c.file, e, needed))
	case kindMorph:
		return c.readAspect(bare(e).(*ref), needed)
	}
	value, take := c.text(e), taker(e.span(), needed)
	return func(r *run) text { return take(r, row(value(r))) }
}

// taker returns a function that converts a row to a number or to a boolean, as needed. If that fails,
// the error points at the given place.
func taker(at source.Span, needed requirement) func(*run, row) text {
	aspect, usual := row.number, integer(0).form
	if needed == needBoolean {
		aspect, usual = row.truth, &booleanForm
	}
	return func(r *run, c row) text {
		if c.form == usual {
			return text(c)
		}
		t := aspect(c)
		if !t.isSet() {
			r.FailAt(at, "%s", wrongText(excerpt(r.Unit.File, at), c.text().String(), needed))
		}
		return t
	}
}

// condition compiles e taken as a boolean.
func (c *compiler) condition(e expr) truthCode {
	if chained, ok := bare(e).(*infix); ok {
		return c.infix(chained)
	}
	if t := constant(e); t.isBoolean() {
		c.nodes++
		return func(*run) bool { return t.n != 0 }
	}
	value := c.aspect(e, needBoolean)
	return func(r *run) bool { return value(r).n != 0 }
}

// morph compiles e taken as a morph.
func (c *compiler) morph(e expr) morphCode {
	defer c.enter()()
	switch at := new(e.span()); kindOf(e) {
	case kindMorph:
		return c.readMorph(bare(e).(*ref))
	case kindSequence:
		value := c.sequence(e)
		return func(r *run) morph {
			s := value(r)
			r.At = at
			return r.asMorph(s)
		}
	case kindFunction:
		value := c.function(e)
		return func(r *run) morph { return morph{tag: r.retag(morph{}, value(r))} }
	}
	if t := constant(e); t.isSet() {
		return func(*run) morph { return morphOf(t) }
	}
	value := c.text(e)
	return func(r *run) morph { return morphOf(value(r)) }
}

// function compiles e, which must be a function.
func (c *compiler) function(e expr) functionCode {
	defer c.enter()()
	if kindOf(e) != kindFunction {
		return refuse[*function](c, e, wrongKind(c.file, e, needFunction))
	}
	return reading(c, bare(e).(*ref), func(_ *run, m morph, _ hop) *function { return m.function() })
}

// sequence compiles e, which must be a sequence.
func (c *compiler) sequence(e expr) sequenceCode {
	defer c.enter()()
	if kindOf(e) != kindSequence {
		return refuse[sequence](c, e, wrongKind(c.file, e, needSequence))
	}
	x, isRef := bare(e).(*ref)
	switch c.nodes += nodesPerStep; {
	case !isRef:
		return c.iterator(bare(e).(*iterator))
	case x.Shape == shapeColumn:
		return reading(c, x, func(r *run, m morph, part hop) sequence { return r.columnOf(m, part.name) })
	}
	return reading(c, x, func(r *run, m morph, part hop) sequence { return r.fieldsOf(m, part.row) })
}

func (c *compiler) arithmetic(e *arithmetic) textCode {
	first := c.number(e.X)
	c.nodes += 2 * len(e.Rest)
	if len(e.Rest) == 1 {
		return operate(e.Rest[0].Op[0], &e.Rest[0].At, first, c.number(e.Rest[0].Y))
	}
	operands := make([]textCode, len(e.Rest))
	for i, o := range e.Rest {
		operands[i] = c.number(o.Y)
	}
	return func(r *run) text {
		x := first(r)
		for i, operand := range operands {
			x = r.apply(e.Rest[i].Op[0], &e.Rest[i].At, x, operand(r))
		}
		return x
	}
}

func operate(op byte, at *source.Span, left, right textCode) textCode {
	return func(r *run) text { return r.apply(op, at, left(r), right(r)) }
}

// apply is [run.calculate] with a short cut for integers.
func (r *run) apply(op byte, at *source.Span, x, y text) text {
	if x.isInteger() && y.isInteger() {
		var (
			n  int64
			ok bool
		)
		switch op {
		case '+':
			n, ok = sum(x.n, y.n)
		case '-':
			n, ok = sum(x.n, -y.n)
		case '*':
			n, ok = product(x.n, y.n)
		}
		if ok {
			return integer(n)
		}
	}
	r.At = at
	r.Step(1)
	return r.calculate(op, x, y)
}

// A test is the f? of an infix or of a select's case.
type test struct {
	*callSite
	name string
	slot int
}

func (c *compiler) test(name ident) *test {
	c.nodes += 2
	return &test{c.callSite(name.At), name.Name, c.scope.slot(name)}
}

// holds invokes the test, which takes the references of x and y.
func (t *test) holds(r *run, x, y morph) bool {
	self := &r.vars[t.slot]
	if f := self.function(); f != nil && f.numeric && f.holds != 0 && text(x.only).isInteger() && text(y.only).isInteger() {
		holds := f.holds.has(cmp.Compare(x.only.n, y.only.n))
		if !self.storesInPlace(boolean(holds)) {
			r.At = &t.at
			r.store(self, 1, boolean(holds))
		}
		return holds
	}
	r.At = &t.at
	r.pushArg(x)
	r.pushArg(y)
	r.invoke(t.callSite, self, 2)
	result := self.text()
	if !result.isBoolean() && self.function() == nil {
		r.Fail("%s", noTest(t.name)+wording.Hint(t.name, r.scope.library.names()))
	} else if !result.isBoolean() {
		r.Fail("%s? must give true or false, but gives %v", wording.Shorten(t.name), result)
	}
	return result.n != 0
}

func noTest(name string) string {
	return "there is no function " + wording.Shorten(name) + " to give true or false"
}

func (c *compiler) infix(e *infix) truthCode {
	defer c.enter()()
	first, tests, operands := c.morph(e.X), make([]*test, len(e.Rest)), make([]morphCode, len(e.Rest))
	for i, o := range e.Rest {
		tests[i], operands[i] = c.test(tester(o.Op, o.At)), c.morph(o.Y)
	}
	if len(tests) == 1 {
		only, second := tests[0], operands[0]
		return func(r *run) bool { return only.holds(r, first(r), second(r)) }
	}
	return func(r *run) (holds bool) {
		x := first(r)
		for i, t := range tests {
			holds = t.holds(r, x, operands[i](r))
			x = morphOf(boolean(holds))
		}
		return holds
	}
}
