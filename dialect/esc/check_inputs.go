package esc

import (
	"maps"
	"slices"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// An input is a variable of the host, or a part of one.
type input = lint.Input[types]

const (
	dataTypes = anyType &^ lambdaType // what an input can be
	// sampledText is the type of a string in the sample data, which is an array of numbers.
	sampledText = lambdaType << 1
)

func typeOfSample(v host.Value) types {
	switch {
	case v.Kind == host.String:
		return sampledText
	case v.Kind == host.List, v.Kind == host.BigInt, v.Kind == host.Int && !v.Exact():
		return arrayType
	case v.Kind == host.Bool, v.Kind == host.Int, v.Kind == host.Float:
		return numberType
	case v.Kind == host.Fields:
		return mapType
	}
	return dataTypes
}

// sampled returns what the sample data says of an input. Only its types are relied on.
func sampled(in *input) fact {
	a := fact{types: in.Types &^ sampledText, guessed: in.Guessed, sample: in}
	switch {
	case in.Partial:
		a.types = dataTypes
	case len(in.Samples) == 0:
		a.sample = nil
	case in.Types == sampledText:
		a.types, a.isText = arrayType, true
	case in.Types&sampledText != 0:
		a.types |= arrayType
	}
	return a
}

// input returns the fact of the host's variable of that name.
func (c *checker) input(name string) fact {
	in := c.data.Root.Part(name)
	switch {
	case !c.data.HasSample:
		return fact{types: dataTypes, input: in}
	case len(in.Samples) == 0:
		return fact{types: voidType}
	}
	a := sampled(in)
	if len(in.Samples) < len(c.Config.Samples) {
		a.types |= voidType
	}
	return a
}

// inSample reports whether the sample data has a variable.
func (c *checker) inSample(name string) bool { return len(c.data.Root.Part(name).Samples) > 0 }

// require notes that a must have one of the types, in case it is an input.
func (w *walker) require(a fact, t types) {
	if w.reporting && a.input != nil && a.input.All&t != 0 && a.types&^t != 0 {
		a.input.All &= t
	}
}

// noteRead records that a is read at a place, in case it is an input. It returns a.
func (w *walker) noteRead(a fact, at source.Span) fact {
	if !w.reporting || w.now == nil {
		return a
	}
	w.seen[at.End] |= a.types
	if in := a.input; in != nil && (in.Depth > 1 || constants[in.Key] == "") {
		w.reads[at.Start] = in
		in.Optional = in.Optional || w.testing || a.mixed
	}
	return a
}

// Inputs returns the variables that a program expects from its caller, in the order
// of their first use. A syntax error is a source.ErrorList.
func Inputs(name string, src []byte, config CheckConfig) (inputs []source.Input, err error) {
	defer budget.Stopped("checking", name, &err)
	config.Samples = nil
	c, err := check(name, src, config)
	for _, at := range slices.Sorted(maps.Keys(c.reads)) {
		in, words := c.reads[at], "any"
		if in.All != dataTypes {
			words = (in.All &^ voidType).name()
		}
		if !in.Used {
			in.Used, inputs = true, append(inputs, in.Describe(words, engine.IsName))
		}
	}
	return inputs, err
}
