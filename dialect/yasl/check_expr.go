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

// value checks e, and returns what is known of it.
func (c *checker) value(e expr) fact {
	if t := constant(e); t.isSet() {
		return exactly(t)
	}
	switch e := bare(e).(type) {
	case *pattern:
		c.holes(e)
		return anyText
	case *negation:
		return c.operate('-', e.At, exactly(integer(0)), c.take(e.X, needNumber))
	case *arithmetic:
		x := c.take(e.X, needNumber)
		for _, o := range e.Rest {
			x = c.operate(o.Op[0], o.At, x, c.take(o.Y, needNumber))
		}
		return x
	case *infix:
		x := c.argument(e.X)
		for i, o := range e.Rest {
			x = argument{c.test(tester(o.Op, o.At), x, c.argument(o.Y)), &infix{e.X, e.Rest[:i+1]}}
		}
		return x.fact
	case *iterator:
		return c.iterator(e)
	}
	return c.read(bare(e).(*ref))
}

// take checks e where it is taken as what is needed.
func (c *checker) take(e expr, needed requirement) fact {
	value, k := c.argument(e), kindOf(e)
	if (k == kindSequence) != (needed == needSequence) || k == kindFunction {
		c.report(lint.Type, e.span(), wrongKind(c.File, e, needed))
		return anyText
	}
	return c.aspect(value, needed)
}

// elements checks an operand of print or a plain item.
func (c *checker) elements(e expr) fact {
	if kindOf(e) == kindSequence {
		return c.take(e, needSequence)
	}
	return c.take(e, needText)
}

// aspect takes a value as a number or as a boolean if that is needed, and otherwise as text.
func (c *checker) aspect(value argument, needed requirement) fact {
	whichever, as, fits := anyNumber, numberRole, value.numeric
	if needed == needBoolean {
		whichever, as, fits = anyBoolean, booleanRole, value.boolean
	} else if needed != needNumber {
		return value.text()
	}
	if x, ok := bare(value.e).(*ref); ok && x.isHead() {
		if name, ok := x.Name.plain(); ok {
			c.usage(name).Some |= as
		}
	}
	if !fits && !value.blank {
		at := value.e.span()
		c.report(lint.Type, at, wrongText(excerpt(c.File, at), value.String(), needed))
	}
	// A known text is also the aspect whose form it has.
	if t := value.exact; t.isSet() && (t.isNumeric() && as == numberRole || t.isBoolean() && as == booleanRole) {
		return exactly(t)
	}
	return whichever
}

func (c *checker) operate(op byte, at source.Span, x, y fact) fact {
	result := anyNumber
	if op == '/' && y.isZero() {
		c.report(lint.DivZero, at, zeroDivisor)
	} else if x.isSmall() && y.isSmall() {
		result.exact = calculateSmall(op, x.exact, y.exact)
	}
	return result
}

// holes checks the holes of a string or a word, which may be nil.
func (c *checker) holes(p *pattern) {
	if p == nil {
		return
	}
	for _, hole := range p.Holes {
		c.take(hole, needText)
	}
}

func (c *checker) iterator(e *iterator) fact {
	elements := fact{blank: true} // As a morph, a sequence may have no rows.
	for _, it := range e.Items {
		if it.To == nil {
			elements = elements.join(c.elements(it.From))
			continue
		}
		c.take(it.From, needNumber)
		if it.Step != nil && c.take(it.Step, needNumber).isZero() {
			c.report(lint.Type, it.Step.span(), zeroStep)
		}
		c.take(it.To, needNumber)
		elements.numeric = true
	}
	for _, fun := range e.Funs {
		c.repeat(func() { c.invoke(fun, fun.At, []argument{{fact: unknown}}, false) })
	}
	if len(e.Funs) > 0 || len(e.Items) == 0 {
		return anyText
	}
	return elements
}

// path checks the holes and indices of a ref, and returns the variable at its head if that is a plain name.
func (c *checker) path(x *ref, isTarget bool) *usage {
	var u *usage
	if name, ok := x.Name.plain(); ok {
		u = c.usage(name)
	} else if x.Name != nil {
		c.hasWords, c.untracked = true, c.untracked || isTarget
	}
	c.holes(x.Name)
	for _, s := range x.Path {
		c.index(s.Row, isTarget)
		c.holes(s.Name)
	}
	c.index(x.Row, isTarget)
	c.holes(x.Column)
	return u
}

// index checks an index, which may be nil.
func (c *checker) index(e expr, isTarget bool) {
	if e == nil {
		return
	}
	i := c.take(e, needNumber)
	if i.isSmall() && (i.exact.n < 0 || i.exact.n%powersOfTen[i.exact.form.scale] != 0) {
		c.report(lint.Index, e.span(), wrongCount("an index", i.exact))
	} else if i.isZero() && isTarget {
		c.report(lint.Index, e.span(), rowZero)
	}
}

// get returns the fact about a variable, which may be nil.
func (c *checker) get(u *usage) fact {
	if u == nil || c.untracked || c.blind {
		return unknown
	}
	return u.fact
}

func (c *checker) read(x *ref) fact {
	m := unknown
	if x.Call != nil {
		m = c.invoke(x.Call.Callee, x.Call.At, each(x.Call.Args, c.argument), false)
	}
	u, isPart := c.path(x, false), len(x.Path) > 0 || x.Row != nil
	if u != nil {
		m = c.get(u)
		if !exists(u.read) {
			u.read = x.Name.At
		}
		if isPart || kindOf(x) == kindSequence || x.Shape == shapeRows {
			u.Some |= tableRole
		}
	}
	if isPart {
		m = unknown
	}
	switch x.Shape {
	case shapeMorph:
		return m
	case shapeString, shapeNumber, shapeBoolean:
		return c.aspect(argument{m, &paren{X: x, At: x.subject()}}, x.needs())
	case shapeRows, shapeColumns:
		return anyNumber
	case shapeFunction:
		return fact{blank: true, function: m.function}
	}
	return unknown
}

// test checks an f?, and returns what is known of its result.
func (c *checker) test(name ident, x, y argument) fact {
	result := c.invoke(name.variable(), name.At, []argument{x, y}, true)
	if !result.boolean {
		c.Suggest(c.report(lint.Call, name.At, noTest(name.Name)), name.Name, c.functionNames)
	} else if result.exact.isBoolean() {
		return exactly(result.exact)
	}
	return anyBoolean
}

// invoke checks an invocation, and returns what is known of its result.
// The argument that $fun passes has no expression.
func (c *checker) invoke(callee *ref, at source.Span, args []argument, isTest bool) fact {
	u := c.path(callee, true)
	self, result := c.get(u), unknown
	if u != nil {
		u.invoked = true
	}
	switch f := self.function; {
	case f == anyFunction || len(callee.Path) > 0:
	case f == nil && isTest && !self.boolean:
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
func (c *checker) builtin(f *function, args []argument) fact {
	for _, arg := range args {
		if f.numeric && !arg.numeric && !arg.blank {
			c.report(lint.Type, arg.e.span(), f.notANumber(arg.String()))
		} else if f.numeric && arg.e != nil {
			c.aspect(arg, needNumber)
		}
	}
	if f.params == 1 {
		return anyNumber
	}
	if f.numeric && args[0].isSmall() && args[1].isSmall() {
		if a, b, _, ok := aligned(args[0].exact, args[1].exact); ok {
			return exactly(boolean(f.holds.has(cmp.Compare(a, b))))
		}
	}
	return anyBoolean
}
