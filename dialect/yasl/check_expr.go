package yasl

import (
	"cmp"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// An argument is an evaluated expression.
type argument struct {
	fact
	e expr
}

func (c *checker) argument(e expr) argument { return argument{c.value(e), e} }

// value returns the fact about e taken as a morph. For a sequence, the text is about every element.
func (c *checker) value(e expr) fact {
	if t := constant(e); t.isSet() {
		return factOf(exactly(t))
	}
	switch e := bare(e).(type) {
	case *pattern:
		return factOf(c.pattern(e))
	case *negation:
		return factOf(c.operate('-', e.At, exactly(integer(0)), c.take(e.X, needNumber)))
	case *arithmetic:
		x := c.take(e.X, needNumber)
		for _, o := range e.Rest {
			x = c.operate(o.Op[0], o.At, x, c.take(o.Y, needNumber))
		}
		return factOf(x)
	case *infix:
		x := c.argument(e.X)
		for i, o := range e.Rest {
			holds := c.test(tester(o.Op, o.At), []argument{x, c.argument(o.Y)})
			x = argument{factOf(holds), &infix{e.X, e.Rest[:i+1]}}
		}
		return x.fact
	case *iterator:
		f := unknown
		f.text = c.iterator(e)
		return f
	}
	return c.read(bare(e).(*ref))
}

// take checks e where its value is taken as the given need, and returns what is known of the text or
// of each element.
func (c *checker) take(e expr, needed requirement) guess {
	value, k := c.argument(e), kindOf(e)
	switch {
	case (k == kindSequence) != (needed == needSequence), k == kindFunction:
		c.report(lint.Type, e.span(), wrongKind(c.File, e, needed))
		return anyText
	case needed == needNumber || needed == needBoolean:
		return c.aspect(value, needed)
	}
	return value.text
}

// elements checks an operand of print or a plain item.
func (c *checker) elements(e expr) guess {
	if kindOf(e) == kindSequence {
		return c.take(e, needSequence)
	}
	return c.take(e, needText)
}

// aspect takes a value as a number or as a boolean.
func (c *checker) aspect(value argument, needed requirement) guess {
	g, whichever, as := value.number, anyNumber, numberRole
	if needed == needBoolean {
		g, whichever, as = value.truth, anyBoolean, booleanRole
	}
	if x, ok := bare(value.e).(*ref); ok && x.isHead() {
		if name, ok := x.Name.plain(); ok {
			c.usage(name).Some |= as
		}
	}
	if g == (guess{}) {
		at := value.e.span()
		c.report(lint.Type, at, wrongText(excerpt(c.File, at), value.text.shown(), needed))
		return whichever
	}
	return g
}

func (g guess) shown() string {
	switch {
	case g.exact.isSet():
		return g.exact.String()
	case g.numeric:
		return string(needNumber)
	case g.boolean:
		return string(needBoolean)
	}
	return "another text"
}

func (c *checker) operate(op byte, at source.Span, x, y guess) guess {
	if op == '/' && y.isZero() {
		c.report(lint.DivZero, at, zeroDivisor)
	} else if x.exact.isSet() && y.exact.isSet() {
		if result := calculateSmall(op, x.exact, y.exact); result.isSet() {
			return exactly(result)
		}
	}
	return anyNumber
}

func (g guess) isZero() bool { return g.exact.isSet() && g.exact.isSmall() && g.exact.n == 0 }

// pattern checks the holes of a string or a word, which may be nil.
func (c *checker) pattern(p *pattern) guess {
	if p == nil {
		return anyText
	}
	for _, hole := range p.Holes {
		c.take(hole, needText)
	}
	g := anyText
	for _, s := range p.Texts {
		g.numeric = g.numeric && numberLike(s) == len(s)
		g.boolean = g.boolean && (s == "" || engine.IsName(s))
	}
	return g
}

func (c *checker) iterator(e *iterator) (elements guess) {
	for _, it := range e.Items {
		g := anyNumber
		if it.To == nil {
			g = c.elements(it.From)
		} else {
			c.take(it.From, needNumber)
			if it.Step != nil && c.take(it.Step, needNumber).isZero() {
				c.report(lint.Type, it.Step.span(), zeroStep)
			}
			c.take(it.To, needNumber)
		}
		elements = elements.join(g)
	}
	for _, fun := range e.Funs {
		c.repeat(func() { c.invoke(fun, fun.At, []argument{{fact: unknown}}, false) })
	}
	if len(e.Funs) > 0 || len(e.Items) == 0 {
		return anyText
	}
	return elements
}

// path checks the holes and indices of a ref.
func (c *checker) path(x *ref, isTarget bool) {
	index := func(e expr) {
		if e != nil {
			g := c.take(e, needNumber)
			c.checkCount(e, g, "an index", isTarget)
			if isTarget && g.isZero() {
				c.report(lint.Index, e.span(), rowZero)
			}
		}
	}
	c.pattern(x.Name)
	for _, s := range x.Path {
		index(s.Row)
		c.pattern(s.Name)
	}
	index(x.Row)
	c.pattern(x.Column)
}

// checkCount checks an index or a number of rows, which may be one that grows a table.
func (c *checker) checkCount(e expr, g guess, what string, grows bool) {
	x := g.exact
	if !x.isSet() || !x.isSmall() {
		return
	}
	if unit := powersOfTen[x.form.scale]; x.n < 0 || x.n%unit != 0 {
		c.report(lint.Index, e.span(), wrongCount(what, x))
	} else if grows && x.n/unit > mostRows {
		c.report(lint.Index, e.span(), tooManyRows)
	}
}

// head returns the variable at the head of x if that is a plain name. If it is a word with holes, it is added to words.
func (c *checker) head(x *ref, words *prefixes) *usage {
	if name, ok := x.Name.plain(); ok {
		return c.usage(name)
	} else if x.Name != nil {
		words.add(x.Name)
	}
	return nil
}

func (c *checker) locate(x *ref) *usage {
	c.path(x, true)
	return c.head(x, &c.writtenWords)
}

func (c *checker) read(x *ref) fact {
	m, u := unknown, c.head(x, &c.readWords)
	if x.Call != nil {
		args := make([]argument, len(x.Call.Args))
		for i, e := range x.Call.Args {
			args[i] = c.argument(e)
		}
		m = c.invoke(x.Call.Callee, x.Call.At, args, false)
	}
	c.path(x, false)
	if u != nil {
		m = c.get(u)
		if !exists(u.read) {
			u.read = x.Name.At
		}
		if len(x.Path) > 0 || x.Row != nil || kindOf(x) == kindSequence || x.Shape == shapeRows {
			u.Some |= tableRole
		}
	}
	if len(x.Path) > 0 || x.Row != nil {
		m = unknown
	}
	switch x.Shape {
	case shapeMorph:
		return m
	case shapeString:
		return factOf(m.text)
	case shapeRows, shapeColumns:
		return factOf(anyNumber)
	case shapeNumber, shapeBoolean:
		return factOf(c.aspect(argument{m, &paren{X: x, At: x.subject()}}, x.needs()))
	case shapeFunction:
		return blank(emptyText(), m.function)
	}
	return unknown
}

// test checks an f?, and returns what is known of its result.
func (c *checker) test(name ident, args []argument) guess {
	result := c.invoke(name.variable(), name.At, args, true)
	if !result.text.boolean {
		c.Suggest(c.report(lint.Call, name.At, noTest(name.Name)), name.Name, c.functionNames)
	} else if result.text.exact.isBoolean() {
		return result.text
	}
	return anyBoolean
}

// invoke checks an invocation, and returns the fact about its result.
// The argument that $fun passes has no expression.
func (c *checker) invoke(callee *ref, at source.Span, args []argument, isTest bool) fact {
	u := c.locate(callee)
	if callee.Name != nil && u == nil {
		c.readWords.add(callee.Name)
	}
	self, result := c.get(u), unknown
	if u != nil {
		u.invoked = true
	}
	switch f := self.function; {
	case f == anyFunction || len(callee.Path) > 0:
	case f == nil && isTest && !self.text.boolean:
		result = self
	case f == nil:
		d := c.report(lint.Call, callee.At, wording.Shorten(u.name)+" has no function, so invoking it does nothing")
		d.Severity = source.Warning
		c.Suggest(d, u.name, c.functionNames)
	case f.params != anyCount && f.params != len(args):
		d := c.report(lint.Call, at, engine.WrongCount(wording.Shorten(f.name), len(args), f.params, f.params))
		if len(args) > 0 && args[0].e == nil {
			d.Severity = source.Warning // $fun invokes nothing if the sequence is empty
		}
	case f.builtin != nil:
		result = self.storing(c.builtin(f, args))
	}
	c.update(u, func(old fact) fact {
		if c.rebinds[old.function] {
			return unknown
		}
		return old.scrambled()
	})
	return result
}

// builtin checks the arguments of a built-in, and returns what is known of its result.
func (c *checker) builtin(f *function, args []argument) guess {
	for _, arg := range args {
		if f.numeric && arg.e != nil && arg.number == (guess{}) {
			c.report(lint.Type, arg.e.span(), f.notANumber(arg.text.shown()))
		} else if f.numeric && arg.e != nil {
			c.aspect(arg, needNumber)
		}
	}
	if f.params == 1 {
		return anyNumber
	}
	if outcome, known := compareExact(args[0].number.exact, args[1].number.exact); known && f.numeric {
		return exactly(boolean(f.holds.has(outcome)))
	}
	return anyBoolean
}

// compareExact compares two texts, if both are set and are small numbers.
func compareExact(x, y text) (outcome int, known bool) {
	if !x.isSet() || !y.isSet() {
		return 0, false
	}
	a, b, _, known := aligned(x, y)
	return cmp.Compare(a, b), known
}
