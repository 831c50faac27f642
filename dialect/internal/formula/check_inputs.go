package formula

import (
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// FieldRule is the rule that looks for keys in the sample data.
var FieldRule = source.Rule{Name: "field", Doc: "A key that the sample data does not have."}

// An input is a variable of the host, or a part of one. Its All is what the source needs of it
// outside any branch, and its Some is what one branch or another needs.
type input = lint.Input[Types]

// deepestInput keeps the paths short.
const deepestInput = 33

// Require notes what x must be, in case it is an input.
func (c *Checker) Require(x Fact, types Types) {
	switch {
	case x.input == nil:
	case c.branches == 0:
		x.input.All &= types
	default:
		c.ruledOut[x.input] |= ^types
	}
}

// NextBranch says that what follows may be reached without what went before.
func (c *Checker) NextBranch() {
	for in, types := range c.ruledOut {
		in.Some |= ^types
	}
	c.ruledOut = map[*input]Types{}
}

// Probe notes that the source asks what x is.
func (c *Checker) Probe(x Fact) {
	if x.input != nil {
		x.input.Tested = true
	}
}

// Optional notes that the source asks whether the dict x has a key.
func (c *Checker) Optional(x, key Fact) {
	if x.input != nil && x.Types&TypeDict != 0 && key.Constant && key.Types == c.language.Key {
		x.input.Part(key.Value.Text()).Optional = true
	}
}

func (c *Checker) typeOfSample(view host.Value) Types {
	switch {
	case view.Kind == host.List:
		return TypeList
	case view.Kind == host.Fields && !lint.IsOpaque(view):
		return TypeDict
	case view.Kind == host.Fields, view.Kind == host.Null, view.Kind == host.Native, view.Kind == host.Invalid:
		return Any
	}
	v, _ := c.language.fromHost(view) // only a null fails
	return v.kind
}

func factOf(in *input) Fact {
	return Fact{Types: in.Types, Guessed: in.Guessed, input: in}
}

// IsOpaque reports whether the sample of x is a value of the language itself, which a check cannot read.
func (x Fact) IsOpaque() bool {
	in := x.input
	return in != nil && len(in.Samples) > 0 && in.Samples[0].Kind == host.Fields && lint.IsOpaque(in.Samples[0])
}

// Variable checks a variable of the host.
func (c *Checker) Variable(n *Variable) Fact {
	in := c.data.Root.Part(n.Name)
	if c.data.HasSample && len(in.Samples) == 0 {
		c.Suggest(c.Add(lint.Undefined, n.At, "%s", notSet(n.Name, nil)), n.Name, c.data.Root.Names())
	}
	return factOf(in)
}

// part checks a subscript of an input.
func (c *Checker) part(x, key Fact, s *Subscript) Fact {
	switch {
	case x.input.Depth == deepestInput:
	case key.Types&c.language.Key == 0 || x.Types&TypeDict == 0:
		c.Require(x, TypeList)
		c.neverInRange(key, s)
		return factOf(x.input.Part(lint.Items))
	case key.Types&c.language.Position == 0:
		c.Require(x, TypeDict)
		if !key.Constant {
			break
		}
		field := x.input.Part(key.Value.Text())
		if len(field.Samples) == 0 && !field.Optional && len(x.input.Names()) > 0 {
			c.noKey(FieldRule, x, "in the sample data, ", s, field.Key, x.input.Names())
		}
		return factOf(field)
	}
	return c.Of(Any)
}

// Inputs returns what the checked source expects from its caller, in the order of first use.
func (c *Checker) Inputs() ([]source.Input, error) {
	if c.broken != nil {
		return nil, c.broken
	}
	return Map(c.data.Met, func(in *input) source.Input {
		types := in.All
		if types == Any && !in.Tested {
			types = in.Some
		}
		if types == Any {
			return in.Describe("any", engine.IsName)
		}
		return in.Describe(c.language.Nouns(types), engine.IsName)
	}), nil
}
