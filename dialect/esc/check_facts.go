package esc

import (
	"cmp"
	"math"
	"slices"
)

// A fact is what is known of a value.
type fact struct {
	types   types
	isText  bool    // if it is an array, its elements are numbers
	exact   bool    // the value has just one possible type, and size is known
	guessed bool    // a finding that rests on it is only a warning
	size    float64 // the number itself, or the length of an array
	fn      *lambda // the only function that it can be; may be nil
	sample  *input  // the part of the sample data that it is; may be nil
	input   *input  // without sample data, the input that it may be; may be nil
	mixed   bool    // it may also be something other than that input
}

func unknown() fact { return fact{types: anyType} }

func exactly(t types, size float64) fact { return fact{types: t, exact: !math.IsNaN(size), size: size} }

func (a fact) isConstant() bool { return a.exact && a.types == numberType }

// words describes an operand for a message. If the other operand is at fault, this one may be of any type.
func (a fact) words() string {
	if a.types&dataTypes == dataTypes {
		return "any value"
	}
	return a.types.String()
}

// join returns what is known of a value that is either a or b.
func (a fact) join(b fact) fact {
	if a == b {
		return a
	}
	j := fact{
		types: a.types | b.types, guessed: a.guessed || b.guessed, isText: a.isText && b.isText,
		fn: agreed(a.fn, b.fn), sample: agreed(a.sample, b.sample),
		input: cmp.Or(a.input, b.input), mixed: a.mixed || b.mixed || a.input != b.input,
	}
	if a.exact && b.exact && a.types == b.types && a.size == b.size {
		j.exact, j.size = true, a.size
	}
	return j
}

// agreed returns a if b is the same, and otherwise nil.
func agreed[T any](a, b *T) *T {
	if a != b {
		return nil
	}
	return a
}

// A state is the facts of a function's locals at one place. It is nil if no run gets there.
type state []fact

func (c *checker) copyOf(s state) state {
	c.allowed -= len(s)
	if c.allowed < 0 {
		return nil
	}
	return slices.Clone(s)
}

// merge adds the paths of from to into, and reports whether that has changed it.
func (c *checker) merge(into *state, from state) (changed bool) {
	if *into == nil {
		*into = c.copyOf(from)
		return *into != nil
	}
	c.allowed -= len(from)
	if c.allowed < 0 {
		return false
	}
	for i, a := range from {
		if j := (*into)[i].join(a); j != (*into)[i] {
			(*into)[i], changed = j, true
		}
	}
	return changed
}
