package yasl

import (
	"cmp"

	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// refuse compiles e at a place that cannot take its kind.
func refuse[T any](e expr, needed requirement) func(*run) T {
	return func(r *run) (never T) {
		r.FailAt(e.span(), "%s", wrongKind(r.Unit.File, e, needed))
		return never
	}
}

// constant returns the text of a literal, or of a string without holes; otherwise the result is unset.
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
		return refuse[text](e, needText)
	}
	if t := constant(e); t.isSet() {
		return func(*run) text { return t }
	}
	switch e := bare(e).(type) {
	case *pattern:
		return c.substitution(e)
	case *negation:
		value := c.number(e.X)
		return func(r *run) text { return r.calculate('-', &e.At, integer(0), value(r)) }
	case *arithmetic:
		return c.arithmetic(e)
	case *infix:
		return c.infix(e)
	}
	return c.readText(bare(e).(*ref))
}

// number compiles e taken as a number.
func (c *compiler) number(e expr) textCode { return c.aspect(e, needNumber) }

// aspect compiles e taken as a number or as a boolean.
func (c *compiler) aspect(e expr, needed requirement) textCode {
	switch kindOf(e) {
	case kindSequence, kindFunction:
		return refuse[text](e, needed)
	case kindMorph:
		return c.readAspect(bare(e).(*ref), needed)
	}
	value, at := c.text(e), new(e.span())
	if surely(e, needed) {
		return value
	}
	return func(r *run) text { return r.take(row(value(r)), needed, at) }
}

// surely reports whether the form of e shows that it gives the number or the boolean that is needed.
func surely(e expr, needed requirement) bool {
	switch e := bare(e).(type) {
	case *arithmetic:
		return needed == needNumber
	case *infix:
		return needed == needBoolean
	case *literal:
		return constant(e).isNumeric() == (needed == needNumber)
	}
	return false
}

// take returns a row as a number or as a boolean, or fails at the given place if it has no such aspect.
func (r *run) take(c row, needed requirement, at *source.Span) text {
	t := text(c)
	if needed == needNumber && !t.isInteger() {
		t = c.number()
	} else if needed == needBoolean && !t.isBoolean() {
		t = c.truth()
	}
	if !t.isSet() {
		r.FailAt(*at, "%s", wrongText(excerpt(r.Unit.File, *at), c.text().String(), needed))
	}
	return t
}

// morph compiles e taken as a morph, which any kind can be.
func (c *compiler) morph(e expr) morphCode {
	defer c.enter()()
	switch kindOf(e) {
	case kindText:
		return c.textMorph(e)
	case kindSequence:
		value, at := c.sequence(e), new(e.span())
		return func(r *run) morph {
			s := value(r)
			r.At = at
			return r.asMorph(s)
		}
	}
	return c.readMorph(bare(e).(*ref))
}

// textMorph compiles e taken as text, and then as a morph of one row.
func (c *compiler) textMorph(e expr) morphCode {
	value := c.text(e)
	return func(r *run) morph { return morphOf(value(r)) }
}

// sequence compiles e, which must be a sequence.
func (c *compiler) sequence(e expr) sequenceCode {
	defer c.enter()()
	if kindOf(e) != kindSequence {
		return refuse[sequence](e, needSequence)
	}
	c.nodes += nodesPerStep
	x, isRef := bare(e).(*ref)
	switch {
	case !isRef:
		return c.iterator(bare(e).(*iterator))
	case x.Shape == shapeColumn:
		return reading(c, x, func(r *run, m morph, last hop) sequence { return r.columnOf(m, last.name) })
	}
	return reading(c, x, func(r *run, m morph, last hop) sequence { return r.fieldsOf(m, last.row) })
}

func (c *compiler) arithmetic(e *arithmetic) textCode {
	first := c.number(e.X)
	operands := each(e.Rest, func(o operation) textCode { return c.number(o.Y) })
	c.nodes += 2 * len(e.Rest)
	if len(operands) == 1 { // This is the usual form, and is faster without the loop.
		op, at, second := e.Rest[0].Op[0], &e.Rest[0].At, operands[0]
		return func(r *run) text { return r.calculate(op, at, first(r), second(r)) }
	}
	return func(r *run) text {
		x := first(r)
		for i, operand := range operands {
			o := &e.Rest[i]
			x = r.calculate(o.Op[0], &o.At, x, operand(r))
		}
		return x
	}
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

// holds invokes the test, which takes over the references of x and y.
func (t *test) holds(r *run, x, y morph) bool {
	self := &r.vars[t.slot]
	f := self.function()
	r.At = &t.at
	// Most tests are a built-in comparison of two integers, which needs no call.
	if f != nil && f.numeric && f.holds != 0 && text(x.only).isInteger() && text(y.only).isInteger() {
		holds := f.holds.has(cmp.Compare(x.only.n, y.only.n))
		r.store(self, 1, boolean(holds))
		return holds
	}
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

func (c *compiler) infix(e *infix) textCode {
	first, tests, operands := c.morph(e.X), make([]*test, len(e.Rest)), make([]morphCode, len(e.Rest))
	for i, o := range e.Rest {
		tests[i], operands[i] = c.test(tester(o.Op, o.At)), c.morph(o.Y)
	}
	if len(tests) == 1 { // This is the usual form, and is faster without the loop.
		only, second := tests[0], operands[0]
		return func(r *run) text { return boolean(only.holds(r, first(r), second(r))) }
	}
	return func(r *run) text {
		x := first(r)
		for i, t := range tests {
			x = morphOf(boolean(t.holds(r, x, operands[i](r))))
		}
		return text(x.only)
	}
}
