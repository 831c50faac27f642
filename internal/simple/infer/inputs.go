package infer

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

type (
	// A dataPart is an input, or an item or field of one, with what the template asks of it.
	dataPart = lint.Input[builtin.Type]
	dataUses = lint.Uses[builtin.Type]
)

// A demand is one use of a value that may be an input. Demands are added up only at the end,
// since those of a loop's earlier rounds are dropped.
type demand struct {
	inputs []*dataPart
	dataUses
}

// stepTo returns the key of the part of an input that holds its item i, which may be anyPosition.
func (a *analyzer) stepTo(i int) string {
	if !a.Tuples || i < 0 || i >= mostFirst {
		return lint.Items
	}
	return lint.Items + strconv.Itoa(i)
}

// partOf returns part, which is a field or item of whole, marked as that part of whole's inputs.
func (a *analyzer) partOf(whole value, key string, part value) value {
	for _, input := range whole.inputs {
		if input.Depth <= longestPath && len(part.inputs) != mostListed {
			part.inputs = union(part.inputs, []*dataPart{input.Part(key)})
		}
	}
	return part
}

// demand records that the template uses v as one of the given kinds.
func (a *analyzer) demand(v value, kinds builtin.Type) {
	if len(v.inputs) > 0 && v.may(kinds) {
		kinds &= v.kinds
		a.demands = append(a.demands, demand{v.inputs, dataUses{All: kinds, Some: kinds}})
	}
}

// demandNothing records that the template asks v for its type, or has a default for it.
func (a *analyzer) demandNothing(v value) {
	if len(v.inputs) > 0 {
		a.demands = append(a.demands, demand{v.inputs, dataUses{All: builtin.Any, Some: builtin.Any, Tested: true}})
	}
}

// demandField records how the template reads a field of v.
func (a *analyzer) demandField(v value, field string, how dataUses) {
	if len(v.inputs) > 0 {
		how.All = builtin.Any
		a.demands = append(a.demands, demand{a.partOf(v, field, value{}).inputs, how})
	}
}

// Inputs lists the variables that the template expects and their parts, in the order of their
// first use. The analysis must have been made without sample data or a contract.
func (r *Result) Inputs() (inputs []source.Input) {
	for _, name := range r.needed() {
		inputs = appendInputs(inputs, r.a.dataParts.Root.Parts[name])
	}
	return inputs
}

// Needs is [Result.Inputs] as a contract, under which the template has no more findings than its own faults give.
func (r *Result) Needs() *contract.Type {
	data := recordFor([]*dataPart{r.a.dataParts.Root}, r.needed())
	return &contract.Type{Kinds: record, Records: []*contract.Record{data}}
}

// needed works out what the uses ask of each input, and returns the names of the variables.
func (r *Result) needed() (names []string) {
	for _, d := range r.a.demands {
		d.Used = true
		for _, in := range d.inputs {
			in.Add(d.dataUses)
		}
	}
	listed := map[*dataPart]bool{}
	for _, root := range r.a.roots {
		root.inOrder(func(name *ast.Ident, read Read) {
			if !read.Early && read.Skipped == nil || read.ruledOut {
				return
			}
			in := r.a.variable(name).need
			in.Add(dataUses{All: builtin.Any, Used: true, Lenient: true, Required: read.needsInput()})
			if !listed[in] {
				listed[in], names = true, append(names, in.Key)
			}
		})
	}
	data := r.a.dataParts.Root
	for _, name := range partKeys(data) { // those that only @data() reaches
		if in := data.Parts[name]; in.Used && !listed[in] {
			names = append(names, name)
		}
	}
	return names
}

// needsInput reports whether the read fails unless the data has the variable.
func (r Read) needsInput() bool {
	return r.Mode != Lenient && !r.guarded && (r.Unassigned || r.Early && !r.inBranch)
}

// inOrder visits the reads of f as they stand in the source, and those of each call after its arguments.
func (f *frame) inOrder(visit func(*ast.Ident, Read)) {
	calls := f.followed()
	byPlace := func(x, y *ast.Ident) int { return cmp.Compare(x.At.Start, y.At.Start) }
	for _, name := range slices.SortedFunc(maps.Keys(f.reads), byPlace) {
		for ; len(calls) > 0 && calls[0].end() <= name.At.Start; calls = calls[1:] {
			calls[0].inOrder(visit)
		}
		visit(name, f.reads[name])
	}
	for _, inner := range calls {
		inner.inOrder(visit)
	}
}

// partKeys returns the keys of the inputs' parts, in the order of their first use.
func partKeys(inputs ...*dataPart) []string {
	order := map[string]int{}
	for _, in := range slices.Backward(inputs) {
		for key, part := range in.Parts {
			order[key] = part.Order()
		}
	}
	return slices.SortedFunc(maps.Keys(order), func(x, y string) int { return cmp.Compare(order[x], order[y]) })
}

// partsOf returns the parts that the inputs have under a key.
func partsOf(inputs []*dataPart, key string) (parts []*dataPart) {
	for _, in := range inputs {
		if part := in.Parts[key]; part != nil {
			parts = append(parts, part)
		}
	}
	return parts
}

func usesOf(inputs []*dataPart) dataUses {
	uses := dataUses{All: builtin.Any}
	for _, in := range inputs {
		uses.Add(in.Uses)
	}
	return uses
}

// recordFor returns the record that has the named fields of the inputs.
func recordFor(inputs []*dataPart, names []string) *contract.Record {
	r := &contract.Record{Unlisted: contract.Doubted}
	for _, name := range names {
		parts := partsOf(inputs, name)
		if uses := usesOf(parts); uses.Used && !strings.HasPrefix(name, lint.Items) {
			required := uses.Required || !uses.Optional && !uses.Lenient
			r.Fields = append(r.Fields, contract.Field{Name: name, Type: typeFor(parts), Required: required})
		}
	}
	return r
}

// typeFor returns the type of a value that serves as all of the inputs, or nil if any value does.
// There are several for an item that the template reads both by its position and in a loop.
func typeFor(inputs []*dataPart) *contract.Type {
	if len(inputs) == 0 {
		return nil
	}
	uses := usesOf(inputs)
	t := &contract.Type{Kinds: uses.All}
	if uses.Tested || uses.All == 0 || uses.All|record == builtin.Any {
		t.Kinds = builtin.Any
	} else if uses.Lenient && !uses.Required {
		t.Kinds |= trivial
	}
	if t.Kinds&vector != 0 {
		items := partsOf(inputs, lint.Items)
		t.Items = typeFor(items)
		for i := range mostFirst {
			own := partsOf(inputs, lint.Items+strconv.Itoa(i))
			if !usesOf(own).Used && len(partKeys(own...)) == 0 {
				continue
			}
			for len(t.First) < i {
				t.First = append(t.First, t.Items)
			}
			t.First = append(t.First, typeFor(slices.Concat(items, own)))
		}
	}
	if r := recordFor(inputs, partKeys(inputs...)); len(r.Fields) > 0 {
		t.Records = []*contract.Record{r}
	}
	if t.Kinds == builtin.Any && t.Items == nil && t.First == nil && t.Records == nil {
		return nil
	}
	return t
}

// appendInputs adds an input and its parts to a list, unless the template uses none of them.
func appendInputs(list []source.Input, in *dataPart) []source.Input {
	kinds := in.All
	if in.Tested || kinds == 0 {
		kinds = in.Some
	}
	own := len(list)
	list = append(list, in.Describe(wordKinds(kinds), lexicon.IsWord))
	for _, key := range partKeys(in) {
		// Items are listed only for what must be a vector.
		if key != lint.Items || in.All&^vector == 0 || in.Tested {
			list = appendInputs(list, in.Parts[key])
		}
	}
	if !in.Used && len(list) == own+1 {
		return list[:own]
	}
	return list
}

// wordKinds names a set of types. Whatever can be written counts as any.
func wordKinds(kinds builtin.Type) string {
	if kinds|record == builtin.Any {
		return "any"
	}
	return strings.Join(cmp.Or(kinds&^trivial, kinds).Names(), " or ")
}
