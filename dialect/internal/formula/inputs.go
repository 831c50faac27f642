package formula

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// FieldRule is the rule that looks for keys in the sample data.
var FieldRule = source.Rule{Name: "field", Doc: "A key that the sample data does not have."}

// An input is a variable of the host or a part of one: what the samples say of it, and what the source needs.
type input struct {
	path  string
	depth int

	samples []host.Value
	types   Types
	guessed bool
	names   []string // the keys of its samples, once a message needs them

	always     Types // what every run needs it to be
	sometimes  Types // all that the branches need it to be
	inBranch   Types // what the latest of them needs, which is not in sometimes yet
	lastBranch int
	probed     bool // the source asks what it is
	optional   bool // the source asks whether it is there
}

// deepestInput keeps the paths short.
const deepestInput = 32

type inputs struct {
	sample   *lint.Sample
	names    []string // of the sample, once a message needs them
	byPath   map[string]*input
	order    []*input
	branch   int // changes at every condition and outcome
	branches int // how many conditions stand between the start and here
}

// Require notes what x must be, in case it is an input.
func (c *Checker[V]) Require(x Fact[V], types Types) {
	switch in := x.input; {
	case in == nil:
	case c.branches == 0:
		in.always &= types
	case in.lastBranch == c.branch:
		in.inBranch &= types
	default:
		in.sometimes, in.inBranch, in.lastBranch = in.sometimes|in.inBranch, types, c.branch
	}
}

// Probe notes that the source asks what x is.
func (c *Checker[V]) Probe(x Fact[V]) {
	if x.input != nil {
		x.input.probed = true
	}
}

// Optional notes that the source asks whether the dict x has a key.
func (c *Checker[V]) Optional(x, key Fact[V]) {
	if typing := c.values.Typing(); x.input != nil && x.Types&typing.Dict != 0 && key.Constant && key.Types == typing.Key {
		c.field(x.input, c.values.KeyOf(key.Value)).optional = true
	}
}

// inputAt returns the input with a path, and calls samples if it is new.
func (c *Checker[V]) inputAt(path string, depth int, samples func() (_ []host.Value, guessed bool)) *input {
	if in := c.byPath[path]; in != nil {
		return in
	}
	in := &input{path: path, depth: depth, always: Any}
	in.samples, in.guessed = samples()
	for _, view := range in.samples {
		in.types |= c.typeOfSample(view)
	}
	if in.types == 0 || in.types == Any {
		in.types, in.samples = Any, in.samples[:min(len(in.samples), 1)]
	}
	if c.byPath == nil {
		c.byPath = map[string]*input{}
	}
	c.byPath[path], c.order = in, append(c.order, in)
	return in
}

func (c *Checker[V]) typeOfSample(view host.Value) Types {
	switch view.Kind {
	case host.List:
		return c.values.Typing().List
	case host.Fields:
		if lint.IsOpaque(view) {
			return Any
		}
		return c.values.Typing().Dict
	case host.Null, host.Native, host.Invalid:
		return Any
	}
	v, err := c.values.FromHost(view)
	if err != nil {
		return Any
	}
	return c.values.TypeOf(v)
}

// within returns the input's samples that are of the given kind. It returns none if the samples leave
// its type unknown.
func (in *input) within(kind host.Kind) (views []host.Value) {
	for _, view := range in.samples {
		if view.Kind == kind && in.types != Any {
			views = append(views, view)
		}
	}
	return views
}

func factOf[V any](in *input) Fact[V] {
	return Fact[V]{Types: in.types, Guessed: in.guessed, input: in}
}

// IsOpaque reports whether the sample of x is a value of the language itself, which a check cannot read.
func (x Fact[V]) IsOpaque() bool {
	return x.input != nil && slices.ContainsFunc(x.input.samples, func(v host.Value) bool { return v.Kind == host.Fields && lint.IsOpaque(v) })
}

// Variable checks a variable of the host.
func (c *Checker[V]) Variable(n *Variable) Fact[V] {
	in := c.inputAt(n.Name, 0, func() ([]host.Value, bool) {
		if c.sample == nil {
			return nil, false
		}
		return c.sample.Values(n.Name)
	})
	if c.sample != nil && len(in.samples) == 0 {
		if c.names == nil {
			c.names = c.sample.Names()
		}
		names := c.candidates(c.names)
		c.Add(lint.Undefined, n.At, "%s", notSet(n.Name, names)).Fix = c.Respell(n.At, n.Name, names)
	}
	return factOf[V](in)
}

// part checks a subscript of an input.
func (c *Checker[V]) part(x, key Fact[V], s *Subscript) Fact[V] {
	typing := c.values.Typing()
	switch {
	case x.input.depth == deepestInput:
	case key.Types&typing.Key == 0 || x.Types&typing.Dict == 0:
		c.Require(x, typing.List)
		c.neverInRange(key, s)
		return factOf[V](c.item(x.input))
	case key.Types&typing.Position == 0:
		c.Require(x, typing.Dict)
		if !key.Constant {
			break
		}
		name := c.values.KeyOf(key.Value)
		field := c.field(x.input, name)
		if len(field.samples) == 0 && !field.optional {
			c.missingField(x, name, s)
		}
		return factOf[V](field)
	}
	return c.Of(Any)
}

func (c *Checker[V]) missingField(x Fact[V], name string, s *Subscript) {
	if x.input.names == nil {
		x.input.names = append([]string{}, lint.FieldNames(x.input.within(host.Fields))...)
	}
	if len(x.input.names) > 0 {
		c.noKey(FieldRule, x, "in the sample data, ", s, name, x.input.names)
	}
}

func (c *Checker[V]) item(list *input) *input {
	return c.inputAt(list.path+"[]", list.depth+1, func() (items []host.Value, _ bool) {
		for _, view := range list.within(host.List) {
			for i := range view.Len() {
				items = append(items, view.Index(i))
			}
		}
		return items, false
	})
}

func (c *Checker[V]) field(dict *input, name string) *input {
	step := "." + name
	if !engine.IsName(name) {
		step = "[" + strconv.Quote(name) + "]"
	}
	return c.inputAt(dict.path+step, dict.depth+1, func() (fields []host.Value, guessed bool) {
		for _, view := range dict.within(host.Fields) {
			if field, ok := view.Field(name); ok {
				fields, guessed = append(fields, field), guessed || lint.IsColumn(view, name)
			}
		}
		return fields, guessed
	})
}

// Inputs returns what the checked source expects from its caller, in the order of first use.
func (c *Checker[V]) Inputs() ([]source.Input, error) {
	if c.broken != nil {
		return nil, c.broken
	}
	return Map(c.order, func(in *input) source.Input {
		types := in.always
		if types == Any && !in.probed {
			types = cmp.Or(in.sometimes|in.inBranch, Any)
		}
		name := "any"
		if types != Any && types != 0 {
			name = c.values.Typing().Nouns(types)
		}
		return source.Input{Name: in.path, Type: name, Optional: in.optional}
	}), nil
}
