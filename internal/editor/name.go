package editor

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// Data says how a language sees the sample data.
type Data struct {
	Types map[host.Kind]string // the names of the types
	Rows  bool                 // a list has the fields of its items, and a subscript only picks a row
}

func (d *Data) typeOf(samples []host.Value) string {
	var types []string
	for _, v := range samples {
		types = append(types, cmp.Or(d.Types[v.Kind], "any"))
	}
	slices.Sort(types)
	return strings.Join(slices.Compact(types), " or ")
}

// mostSamples bounds the values that are looked at for one name.
const mostSamples = 100

// A Name is a variable or a part of one, with its own parts. A scope is a Name whose parts are its variables.
// The methods take a nil Name for a value of which nothing is known.
type Name struct {
	Symbol
	data    *Data
	owner   *Name
	last    source.Span // of its latest mention
	samples []host.Value
	parts   map[string]*Name
	order   []*Name
	items   *Name
}

// Scope returns a scope without variables.
func (d *Data) Scope() *Name { return &Name{data: d} }

// Inputs returns a scope that starts with the variables of the sample data.
func (d *Data) Inputs(config source.CheckConfig) *Name {
	scope := d.Scope()
	if sample := lint.SampleOf(config); sample != nil {
		scope.samples = sample.Runs()[:min(len(sample.Runs()), mostSamples)]
	}
	return scope
}

// Mention returns the part of n with a name, and notes that the source names it at span.
func (n *Name) Mention(name string, span source.Span) *Name {
	if n == nil {
		return nil
	}
	part := n.part(name)
	part.last = span
	return part
}

// Define notes an assignment to n at its latest mention. Assigning to a.b also defines a, unless the data has it.
func (n *Name) Define() {
	for ; n != nil && n.owner != nil && n.Defined.End == 0; n = n.owner {
		n.Defined = n.last
		if n.owner.IsSampled() {
			return
		}
	}
}

// IsSampled reports whether the sample data has n.
func (n *Name) IsSampled() bool { return n != nil && len(n.samples) > 0 }

// Words returns the parts that can be written without quotes.
func (n *Name) Words() []Symbol { return n.symbols(engine.IsName) }

// symbols returns the parts whose names fit. If there is sample data, it leaves
// out a part that is neither in the data nor assigned, as that is likely a misspelling.
func (n *Name) symbols(fits func(string) bool) (symbols []Symbol) {
	if n == nil {
		return nil
	}
	for _, name := range lint.FieldNames(n.records()) {
		n.part(name)
	}
	for _, part := range n.order {
		if fits(part.Name) && (!n.IsSampled() || part.IsSampled() || part.Defined.End > 0) {
			symbols = append(symbols, part.Symbol)
		}
	}
	return symbols
}

func (n *Name) part(name string) *Name {
	if part := n.parts[name]; part != nil {
		return part
	}
	part := &Name{Symbol: Symbol{Name: name, Class: Field}, data: n.data, owner: n}
	for _, record := range n.records() {
		if v, ok := record.Lookup(name); ok {
			part.samples = append(part.samples, v)
		}
	}
	part.Detail = n.data.typeOf(part.samples)
	if n.owner == nil {
		part.Class = Variable
		if part.IsSampled() {
			part.Doc = "An input: it comes from the data."
		}
	}
	if n.parts == nil {
		n.parts = map[string]*Name{}
	}
	n.parts[name], n.order = part, append(n.order, part)
	return part
}

// item returns what stands for any item of n.
func (n *Name) item() *Name {
	if n.data.Rows {
		return n
	}
	if n.items == nil {
		n.items = &Name{data: n.data, owner: n, samples: itemsOf(n.samples)}
		n.items.Detail = n.data.typeOf(n.items.samples)
	}
	return n.items
}

func (n *Name) records() []host.Value {
	values := slices.Clone(n.samples)
	if n.data.Rows {
		values = append(values, itemsOf(values)...)
	}
	return slices.DeleteFunc(values, func(v host.Value) bool { return v.Kind != host.Fields })
}

func itemsOf(values []host.Value) (items []host.Value) {
	for _, v := range values {
		for i := 0; v.Kind == host.List && i < v.Len() && len(items) < mostSamples; i++ {
			items = append(items, v.Index(i))
		}
	}
	return items
}
