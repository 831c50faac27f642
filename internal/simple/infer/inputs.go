package infer

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

// A need is an input, or an item or field of one, with what the template asks of it.
type need struct {
	serial
	depth    int
	parts    map[string]*need // by field name, or itemStep
	all, any builtin.Type     // what every use takes; what some use takes
	used     bool
	wish
}

// A wish records how the template reads an input, from which follows whether it is optional.
type wish struct {
	tested   bool // the template looks at its type, so each use may be for one case only
	optional bool // has() or get() asks for it
	// It is also optional if some read is lenient, and none is strict without a test before it.
	lenient, required bool
}

// itemStep stands for the items among the names of fields. It is not UTF-8.
const itemStep = "\xff"

// stepTo names the part of an input that holds its item i, which may be anyPosition.
func (a *analyzer) stepTo(i int) string {
	if !a.Tuples || i < 0 || i >= mostFirst {
		return itemStep
	}
	return itemStep + strconv.Itoa(i)
}

func isItemStep(name string) bool { return strings.HasPrefix(name, itemStep) }

// A demand is one use of a value that may be an input.
type demand struct {
	inputs []*need
	kinds  builtin.Type
	wish
}

func (a *analyzer) newNeed(depth int) *need {
	return &need{serial: a.nextSerial(), depth: depth, all: builtin.Any}
}

// partOf returns part, which is a field or item of whole, marked as that part of whole's inputs.
func (a *analyzer) partOf(whole value, name string, part value) value {
	for _, input := range whole.inputs {
		if input.depth == longestPath || len(part.inputs) == mostListed {
			continue
		}
		if input.parts == nil {
			input.parts = map[string]*need{}
		}
		if input.parts[name] == nil {
			input.parts[name] = a.newNeed(input.depth + 1)
		}
		part.inputs = union(part.inputs, []*need{input.parts[name]})
	}
	return part
}

func (a *analyzer) demand(v value, kinds builtin.Type) {
	if len(v.inputs) > 0 && v.may(kinds) {
		a.demands = append(a.demands, demand{inputs: v.inputs, kinds: kinds & v.kinds})
	}
}

// demandNothing records that the template asks v for its type, or has a default for it.
func (a *analyzer) demandNothing(v value) {
	if len(v.inputs) > 0 {
		a.demands = append(a.demands, demand{inputs: v.inputs, kinds: builtin.Any, wish: wish{tested: true}})
	}
}

// demandField records how the template reads a field of v.
func (a *analyzer) demandField(v value, field string, how wish) {
	if len(v.inputs) > 0 {
		a.demands = append(a.demands, demand{inputs: a.partOf(v, field, value{}).inputs, wish: how})
	}
}

// Inputs lists the variables that the template expects and their parts, in the order of their
// first use. The analysis must have been made without sample data or a contract.
func (r *Result) Inputs() (inputs []source.Input) {
	for _, name := range r.needed() {
		inputs = r.a.data.inputs[0].parts[name].list(inputs, name)
	}
	return inputs
}

// Needs is [Result.Inputs] as a contract, under which the template has no more findings than its own faults give.
func (r *Result) Needs() *contract.Type {
	names := r.needed()
	return &contract.Type{Kinds: record, Records: r.a.data.inputs[0].records(names)}
}

// needed works out what the uses ask of each input, and returns their names.
func (r *Result) needed() (names []string) {
	for _, d := range r.a.demands {
		for _, n := range d.inputs {
			n.add(cmp.Or(d.kinds, builtin.Any), d.kinds, d.wish)
		}
	}
	var variables []*variable // one for each name
	required := map[*need]bool{}
	for _, root := range r.a.roots {
		root.inOrder(func(name *ast.Ident, read Read) {
			if !read.Early && read.Skipped == nil || read.ruledOut {
				return
			}
			v := r.a.variable(name)
			before, listed := required[v.need]
			if required[v.need] = before || read.needsInput(); !listed {
				variables = append(variables, v)
			}
		})
	}
	for _, v := range variables {
		v.need.used, v.need.lenient, v.need.required = true, true, v.need.required || required[v.need]
		names = append(names, v.name)
	}
	data := r.a.data.inputs[0]
	for _, name := range data.names() { // those that only @data() reaches
		if _, listed := required[data.parts[name]]; !listed && data.parts[name].used {
			names = append(names, name)
		}
	}
	return names
}

func (n *need) add(all, some builtin.Type, w wish) {
	n.all, n.any, n.used = n.all&all, n.any|some, true
	n.wish = wish{n.tested || w.tested, n.optional || w.optional, n.lenient || w.lenient, n.required || w.required}
}

// with returns a need that asks for all that n and other do. Either may be nil.
func (n *need) with(other *need) *need {
	if n == nil || other == nil {
		return cmp.Or(n, other)
	}
	both := *n
	if other.used {
		both.add(other.all, other.any, other.wish)
	}
	both.parts = map[string]*need{}
	maps.Copy(both.parts, n.parts)
	for name, part := range other.parts {
		both.parts[name] = n.parts[name].with(part)
	}
	return &both
}

// records returns the record that has the named parts of n.
func (n *need) records(names []string) []*contract.Record {
	r := &contract.Record{Unlisted: contract.Doubted}
	for _, name := range names {
		if part := n.parts[name]; !isItemStep(name) && part.used {
			r.Fields = append(r.Fields, contract.Field{Name: name, Type: part.contract(), Required: part.required || !part.optional && !part.lenient})
		}
	}
	return []*contract.Record{r}
}

func (n *need) contract() *contract.Type {
	t := &contract.Type{Kinds: n.all}
	if n.tested || n.all == 0 || n.all|record == builtin.Any {
		t.Kinds = builtin.Any
	} else if n.lenient && !n.required {
		t.Kinds |= trivial
	}
	if item := n.parts[itemStep]; item != nil && t.Kinds&vector != 0 {
		t.Items = item.contract()
	}
	for i := range mostFirst {
		if own := n.parts[itemStep+strconv.Itoa(i)]; own != nil && (own.used || own.parts != nil) && t.Kinds&vector != 0 {
			for len(t.First) < i {
				t.First = append(t.First, t.Items)
			}
			t.First = append(t.First, n.parts[itemStep].with(own).contract())
		}
	}
	if records := n.records(n.names()); len(records[0].Fields) > 0 {
		t.Records = records
	}
	if t.Kinds == builtin.Any && t.Items == nil && t.First == nil && t.Records == nil {
		return nil
	}
	return t
}

// needsInput reports whether the read fails unless the data has the variable.
func (r Read) needsInput() bool {
	return r.Mode != Lenient && !r.guarded && (r.Unassigned || r.Early && !r.inBranch)
}

// names returns those of the parts in the order of their first use.
func (n *need) names() []string {
	return slices.SortedFunc(maps.Keys(n.parts), func(x, y string) int { return cmp.Compare(n.parts[x].serial, n.parts[y].serial) })
}

// inOrder visits the reads of f as they stand in the source, and those of each call after its arguments.
func (f *frame) inOrder(visit func(*ast.Ident, Read)) {
	calls := f.followed()
	for _, name := range slices.SortedFunc(maps.Keys(f.reads), func(x, y *ast.Ident) int { return cmp.Compare(x.At.Start, y.At.Start) }) {
		for ; len(calls) > 0 && calls[0].end() <= name.At.Start; calls = calls[1:] {
			calls[0].inOrder(visit)
		}
		visit(name, f.reads[name])
	}
	for _, inner := range calls {
		inner.inOrder(visit)
	}
}

func (n *need) list(inputs []source.Input, path string) []source.Input {
	kinds := n.all
	if n.tested || kinds == 0 {
		kinds = n.any
	}
	own := len(inputs)
	inputs = append(inputs, source.Input{Name: path, Type: wordKinds(kinds), Optional: n.optional || n.lenient && !n.required})
	for _, name := range n.names() {
		switch {
		case name == itemStep && n.all&^vector != 0 && !n.tested: // it need not be a vector
		case name == itemStep:
			inputs = n.parts[name].list(inputs, path+"[]")
		case lexicon.IsWord(name):
			inputs = n.parts[name].list(inputs, path+"."+name)
		default:
			inputs = n.parts[name].list(inputs, path+"["+strconv.Quote(name)+"]")
		}
	}
	if !n.used && len(inputs) == own+1 {
		return inputs[:own]
	}
	return inputs
}

// wordKinds names a set of types. Whatever can be written counts as any.
func wordKinds(kinds builtin.Type) string {
	if kinds|record == builtin.Any {
		return "any"
	}
	return strings.Join(cmp.Or(kinds&^trivial, kinds).Names(), " or ")
}
