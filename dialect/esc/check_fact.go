package esc

import (
	"math"
	"slices"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// A fact is what is known of a value.
type fact struct {
	types   types
	items   types   // of its elements or entries; none if unknown
	exact   bool    // the value has just one possible type, and size is known
	guessed bool    // a finding that rests on it is only a warning
	size    float64 // the number itself, or the length of an array
	fn      *lambda
	indexOf *forInStmt // the loop over an array that has set it
	sample  *shape
	need    *need // what the source asks of the input that this value may be; nil if it is no input
	mixed   bool  // it may also be something other than that input
}

// dataTypes is what an input can be.
const dataTypes = anyType &^ lambdaType

func unknown() fact { return fact{types: anyType} }

func exactly(t types, size float64) fact { return fact{types: t, exact: !math.IsNaN(size), size: size} }

func (a fact) isConstant() bool { return a.exact && a.types == numberType }

// words describes the types of an operand for a message. The operand may be the innocent one of two,
// and so of any type.
func (a fact) words() string {
	if a.types&dataTypes == dataTypes {
		return "any value"
	}
	return a.types.String()
}

func (a fact) join(b fact) fact {
	if a == b {
		return a
	}
	j := fact{types: a.types | b.types, guessed: a.guessed || b.guessed, need: a.need, mixed: a.mixed || b.mixed || a.need != b.need}
	if a.need == nil {
		j.need = b.need
	}
	if a.items != 0 && b.items != 0 {
		j.items = a.items | b.items
	}
	if a.exact && b.exact && a.types == b.types && a.size == b.size {
		j.exact, j.size = true, a.size
	}
	if a.fn == b.fn {
		j.fn = a.fn
	}
	if a.indexOf == b.indexOf {
		j.indexOf = a.indexOf
	}
	if a.sample == b.sample {
		j.sample = a.sample
	}
	return j
}

// A shape is the values that the sample data has in one place.
type shape struct {
	values []host.Value
	parts  map[string]fact // by field name, or under "" for the elements
}

// sampled returns the fact of an input. Only the types are relied on.
func sampled(values []host.Value, guessed bool) fact {
	a := fact{guessed: guessed, sample: &shape{values, map[string]fact{}}}
	for _, v := range values {
		switch {
		case v.Kind == host.String, v.Kind == host.List, v.Kind == host.BigInt, v.Kind == host.Int && !v.Exact():
			a.types |= arrayType
		case v.Kind == host.Bool, v.Kind == host.Int, v.Kind == host.Float:
			a.types |= numberType
		case v.Kind == host.Fields:
			a.types |= mapType
		default:
			a.types |= dataTypes
		}
	}
	if len(values) == 0 {
		return fact{types: dataTypes}
	}
	if !slices.ContainsFunc(values, func(v host.Value) bool { return v.Kind != host.String }) {
		a.items = numberType
	}
	return a
}

// mostSampled is how many elements of one place of the sample are looked at. If there are more, nothing is known.
const mostSampled = 100_000

// part returns the fact of a field, or of the elements if name is empty.
func (s *shape) part(name string) fact {
	a, ok := s.parts[name]
	if ok {
		return a
	}
	var values []host.Value
	guessed := false
	for _, v := range s.values {
		switch {
		case name == "" && v.Kind == host.List && len(values)+v.Len() <= mostSampled:
			for i := range v.Len() {
				values = append(values, v.Index(i))
			}
		case name != "" && v.Kind == host.Fields:
			field, _ := v.Field(name)
			values, guessed = append(values, field), guessed || lint.IsColumn(v, name)
		default:
			values = append(values, host.Value{})
		}
	}
	s.parts[name] = sampled(values, guessed)
	return s.parts[name]
}

// A need is what the source asks of an input, or of a part of one.
type need struct {
	path     string
	at       source.Pos // of the first use; negative before it
	types    types
	optional bool
	depth    int
}

// deepestNeed bounds the length of an input's path, which a loop such as x = x.next would extend for
// ever.
const deepestNeed = 6

func (c *checker) need(path string, depth int) *need {
	if c.needOf[path] == nil {
		c.needOf[path] = &need{path: path, at: -1, types: dataTypes, depth: depth}
	}
	return c.needOf[path]
}

// input returns the fact of the host's variable of that name.
func (c *checker) input(name string) fact {
	a, ok := c.inputs[name]
	switch {
	case ok:
	case c.sample == nil:
		a = fact{types: dataTypes, need: c.need(name, 0)}
	default:
		a = fact{types: voidType}
		if values, guessed := c.sample.Values(name); len(values) > 0 {
			if a = sampled(values, guessed); len(values) < len(c.findings.Config.Samples) {
				a.types |= voidType
			}
		}
	}
	c.inputs[name] = a
	return a
}

// isHosts reports whether the host adds a function of that name.
func (c *checker) isHosts(name string) bool {
	return slices.Contains(c.findings.Config.Functions, name)
}

// A state is the facts of a function's locals at one place. It is nil if no run gets there.
type state []fact

func (c *checker) copyOf(s state) state {
	if c.allowed -= len(s); c.allowed < 0 {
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
	if c.allowed -= len(from); c.allowed < 0 {
		return false
	}
	for i, a := range from {
		if j := (*into)[i].join(a); j != (*into)[i] {
			(*into)[i], changed = j, true
		}
	}
	return changed
}
