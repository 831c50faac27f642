package lint

import (
	"cmp"
	"strconv"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// Inputs is the tree of what a source reads from its data: the variables, their fields and items, and so on.
// It grows as a checker meets them. T is a set of the language's types, with one bit for each.
type Inputs[T ~uint8 | ~uint16] struct {
	Root *Input[T]   // the data itself, whose parts are the variables
	Met  []*Input[T] // all others, in the order in which they were made
	// HasSample says that there is sample data, so that the variables are exactly its names.
	HasSample bool

	every  T
	typeOf func(host.Value) T
}

// NewInputs returns a tree without variables. Every is all the types that data can have. TypeOf gives
// the type of a value of the sample, or every if the value says nothing. The sample may be nil.
func NewInputs[T ~uint8 | ~uint16](sample *Sample, every T, typeOf func(host.Value) T) *Inputs[T] {
	t := &Inputs[T]{HasSample: sample != nil, every: every, typeOf: typeOf}
	t.Root = &Input[T]{tree: t, Uses: Uses[T]{All: every}}
	if sample != nil {
		t.Root.Samples = sample.runs
	}
	return t
}

// New returns an input at the depth of a variable that is no part of the root, such as a function's parameter.
func (t *Inputs[T]) New() *Input[T] {
	in := &Input[T]{tree: t, order: len(t.Met), Depth: 1, Types: t.every, Uses: Uses[T]{All: t.every}}
	t.Met = append(t.Met, in)
	return in
}

// An Input is a variable of the data or a part of one, with what the sample has there and how the source uses it.
type Input[T ~uint8 | ~uint16] struct {
	Key   string               // its name, or [Items]
	Depth int                  // 1 for a variable
	Parts map[string]*Input[T] // by key
	Uses[T]

	Samples []host.Value
	Types   T    // of the samples; every type if there are none
	Guessed bool // it is a table's column, so a finding that rests on its type is a warning
	Partial bool // it is a part of a variable, and its samples are not all that it may be

	tree  *Inputs[T]
	owner *Input[T]
	order int
	names []string // cached by Names
}

// Items is the key of the part that stands for all items of a list. It is not UTF-8, so no field has it.
const Items = "\xff"

// Uses sums up how a source uses one input.
type Uses[T ~uint8 | ~uint16] struct {
	Used      bool
	All, Some T    // the types that every use takes, and those that some use takes
	Tested    bool // the source asks for its type, so each use may be for one case only
	Optional  bool // the source asks whether it is there
	Lenient   bool // some read passes if it is missing
	Required  bool // some read fails if it is missing
}

// Add counts further uses.
func (u *Uses[T]) Add(more Uses[T]) {
	u.All &= more.All
	u.Some |= more.Some
	u.Used = u.Used || more.Used
	u.Tested = u.Tested || more.Tested
	u.Optional = u.Optional || more.Optional
	u.Lenient = u.Lenient || more.Lenient
	u.Required = u.Required || more.Required
}

// Order returns the position of in among those that were met.
func (in *Input[T]) Order() int { return in.order }

// Part returns the field of in with that key, or its items. It makes the part on first use.
func (in *Input[T]) Part(key string) *Input[T] {
	if part := in.Parts[key]; part != nil {
		return part
	}
	part := in.tree.New()
	part.Key, part.Depth, part.owner = key, in.Depth+1, in
	if in.Parts == nil {
		in.Parts = map[string]*Input[T]{}
	}
	in.Parts[key] = part

	part.readSamples()
	var types T
	for _, v := range part.Samples {
		types |= in.tree.typeOf(v)
	}
	part.Types = cmp.Or(types, in.tree.every)
	return part
}

// mostSamples bounds the items that are read for one input, as Go data may be cyclic. Of more, nothing is known.
const mostSamples = 1 << 20

// readSamples takes the samples of in from those of its owner.
func (in *Input[T]) readSamples() {
	owners := in.owner.known()
	if in.owner == in.tree.Root {
		in.Samples, in.Guessed = (&Sample{owners}).Values(in.Key)
		return
	}
	in.Partial = in.owner.Partial || len(owners) < len(in.owner.Samples)
	for _, owner := range owners {
		switch {
		case in.Key == Items && owner.Kind == host.List:
			if len(in.Samples)+owner.Len() > mostSamples {
				in.Samples, in.Partial = nil, true
				return
			}
			for i := range owner.Len() {
				in.Samples = append(in.Samples, owner.Index(i))
			}
		case in.Key != Items && owner.Kind == host.Fields:
			field, ok := owner.Field(in.Key)
			if ok {
				in.Samples = append(in.Samples, field)
			}
			in.Partial = in.Partial || !ok
			in.Guessed = in.Guessed || owner.IsColumn(in.Key)
		default:
			in.Partial = true
		}
	}
}

// known returns the samples, or none if one of them, such as a null, leaves open what in may be.
func (in *Input[T]) known() []host.Value {
	if in.Types&in.tree.every == in.tree.every {
		return nil
	}
	return in.Samples
}

// Names returns the names of the fields that in has in the sample.
func (in *Input[T]) Names() []string {
	if in.names == nil {
		in.names = append([]string{}, FieldNames(in.known())...)
	}
	return in.names
}

// Describe returns in as "sscript-vet --inputs" lists it, with the given type. A key that fails isName is quoted.
func (in *Input[T]) Describe(typ string, isName func(string) bool) source.Input {
	path := ""
	for part := in; part.owner != nil; part = part.owner {
		switch {
		case part.Depth == 1:
			path = part.Key + path
		case part.Key == Items:
			path = "[]" + path
		case isName(part.Key):
			path = "." + part.Key + path
		default:
			path = "[" + strconv.Quote(part.Key) + "]" + path
		}
	}
	return source.Input{Name: path, Type: cmp.Or(typ, "any"), Optional: in.Optional || in.Lenient && !in.Required}
}
