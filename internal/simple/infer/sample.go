package infer

import (
	"cmp"
	"slices"
	"sync"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/host/secret"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// mostSampled bounds the sample values that are read, as Go data may be cyclic. Those beyond are unknown.
const mostSampled = 1 << 21

func (a *analyzer) setUpUnknowns() {
	a.dataParts = lint.NewInputs(nil, builtin.Any, nil)
	a.anything = value{traits: traits{kinds: builtin.Any, text: Free, untracked: true}}
	a.unknownArgument = a.anything
	a.unknownArgument.vague = true
	open := []*shape{{serial: a.nextSerial()}}
	for _, v := range []*value{&a.unknown, &a.unknownField} {
		*v = a.newSite(vectorSite{readOnly: v == &a.unknownField, given: func(int) value { return *v }})
		v.kinds, v.text, v.records, v.vague = builtin.Any, Free, open, true
	}
	open[0].rest, a.data = field{a.unknownField, unknowable}, recordOf(open[0])
	switch {
	case a.Contract != nil:
		a.data = a.typed(a.Contract, true).only(record)
		a.data.vague = false
		if a.Sample != nil { // @data() has the sample's other names too
			a.data = a.data.join(recordOf(open[0]))
		}
	case a.Sample != nil:
		a.data = recordOf(a.sampled(a.Sample.Runs()))
	default:
		a.data.inputs = []*dataPart{a.dataParts.Root}
	}
	a.data.receiver = a.dataMethods()
}

func (a *analyzer) sampled(records []host.Value) *shape {
	return &shape{serial: a.nextSerial(), samples: records, fields: map[string]field{}}
}

// An input is what the data has under one name, which every scope can read.
type input struct {
	field
	given   bool         // the data may have it
	doubted bool         // it is not given, but the contract does not rule it out
	need    *dataPart    // nil if the data is known
	method  *host.Method // nil unless the name is that of a method of the data
}

func (a *analyzer) input(name string) *input {
	in := a.inputs[name]
	if in != nil {
		return in
	}
	in = &input{}
	a.inputs[name] = in
	if a.Contract != nil {
		for _, r := range a.Contract.Records {
			in.field = in.field.join(a.typedField(r, name, false))
			in.doubted = in.doubted || r.Unlisted == contract.Doubted
		}
	}
	if a.Sample != nil && (in.presence&always == 0 || in.presence == unknowable) {
		if f := a.sampledField(a.Sample.Runs(), name, false); a.Contract == nil || f.presence != never {
			in.field = f
		}
	}
	if !a.KnowsData() {
		in.field = field{a.unknown, unknowable}
		in.inputs = a.partOf(a.data, name, value{}).inputs
		in.need = in.inputs[0]
	}
	if m := a.data.methods.Named(name); m != nil && (a.callsMethods() || in.presence == never) {
		in.field, in.method = field{a.resultOfFunc(m.Func, false), always}, m
	}
	in.given = in.presence != never
	if in.doubted && in.presence&never != 0 && in.presence&gap == 0 {
		in.value = in.value.join(a.unknown)
	}
	if a.KnowsData() {
		in.identity = pathTo(name)
	}
	return in
}

// introduceConstant gives true, false or null its value where the data lacks the name.
// Without sample data, the data is taken to lack it.
func (a *analyzer) introduceConstant(v *variable, resolved *resolve.Variable) {
	c, ok := builtin.Constants[v.name]
	if !ok || v.presence == always || resolved.Has(resolve.AssignItem) {
		return
	}
	constant := of(c.Type)
	if c.Type == number {
		constant = numberOf(c.Value)
	}
	if a.KnowsData() && v.given && v.presence != unknowable {
		constant = constant.join(v.initial.value)
	}
	v.initial.value, v.initial.set, v.initial.unset = constant, true, false
}

// kindsOf returns the types that a value of the sample stands for; all of them if it cannot be looked into.
func kindsOf(s host.Value) builtin.Type {
	switch {
	case s.Kind == host.Bool, s.Kind == host.Float, s.Kind == host.Int && s.Exact():
		return number
	case s.Kind == host.Int, s.Kind == host.BigInt: // a run makes a string of it, but other data may have a smaller one
		return number | str
	case s.Kind == host.String:
		return str
	case s.Kind == host.List:
		return vector
	case s.Kind == host.Fields && !lint.IsOpaque(s):
		return record
	case s.Kind == host.Null:
		return trivial
	}
	return builtin.Any
}

// describe returns a value that covers all of the same types as the samples.
func (a *analyzer) describe(samples []host.Value, guessed, readOnly bool) value {
	var v value
	var null host.Value
	var lists, records []host.Value
	for _, s := range samples {
		kinds := kindsOf(s)
		v.kinds |= kinds &^ holders
		a.noteGoTraits(&v, s)
		switch kinds {
		case str:
			v.text, v.note, v.example.str = Free, secret.HideCells(s.Note()), cmp.Or(v.example.str, s.Text())
			v.mayBeText = v.mayBeText || spellsNoDecimal(s.Text())
		case number:
			if s.Kind == host.Int {
				v.example.number = float64(s.Int())
			}
		case vector:
			lists = append(lists, s)
		case record:
			records = append(records, s)
		case trivial:
			v.nullable = true
			if s.Aux != nil { // a nil pointer, which has a type
				null = s
			}
		case builtin.Any:
			return a.unknownIn(readOnly)
		}
	}
	if v.kinds == trivial && lists == nil && records == nil { // nothing shows what else it may be
		typed := a.goTyped(null, readOnly)
		typed.behind = cmp.Or(v.behind, typed.behind)
		return typed
	}
	own := v.goTraits
	if lists != nil {
		items := sync.OnceValue(func() value { return a.describeItems(lists, readOnly) })
		v = v.join(a.newSite(vectorSite{
			readOnly: readOnly,
			given:    func(int) value { return items() },
			inSample: sync.OnceValue(func() builtin.Type { return a.commonItemKinds(lists) }),
		}))
	}
	if records != nil {
		v = v.join(a.describeRecords(records))
	}
	v.receiver = receiverOf(samples)
	v.goTraits = own
	v.guessed, v.mayBeText = guessed, v.mayBeText && !v.may(number)
	return v
}

func (a *analyzer) describeRecords(records []host.Value) value {
	layout, _ := records[0].Layout()
	// An empty Go map is described by its type. A map[string]any has none to go by, like an empty record of JSON.
	hasFields := slices.ContainsFunc(records, func(r host.Value) bool { return !r.IsEmpty() })
	if layout.IsMap() && layout.Elem().Kind() != host.Native && !hasFields {
		return a.goTyped(records[0], true)
	}
	return recordOf(a.sampled(records))
}

func (a *analyzer) describeItems(lists []host.Value, readOnly bool) value {
	var items []host.Value
	for _, list := range lists {
		a.samplesLeft -= list.Len()
		if a.samplesLeft < 0 {
			return a.unknownIn(readOnly)
		}
		for i := range list.Len() {
			items = append(items, list.Index(i))
		}
	}
	if len(items) == 0 {
		return a.goTyped(lists[0], readOnly)
	}
	return a.describe(items, false, readOnly)
}

// goTyped returns what the Go type of a nil pointer or an empty slice says that it would hold.
func (a *analyzer) goTyped(empty host.Value, readOnly bool) value {
	if layout, ok := empty.Layout(); ok {
		return a.typed(a.goTypes.Of(layout), readOnly)
	}
	return a.unknownIn(readOnly)
}

// commonItemKinds returns the types that each of the lists has among its items. Nulls do not count.
func (a *analyzer) commonItemKinds(lists []host.Value) builtin.Type {
	kinds := builtin.Any
	for _, list := range lists {
		a.samplesLeft -= list.Len()
		if a.samplesLeft < 0 {
			return 0
		}
		var own builtin.Type
		for i := range list.Len() {
			switch item := kindsOf(list.Index(i)); item {
			case number, str, vector, record:
				own |= item
			}
		}
		kinds &= own
	}
	return kinds
}

// sampledField returns a field of some records of the sample.
func (a *analyzer) sampledField(records []host.Value, name string, readOnly bool) field {
	a.samplesLeft -= len(records)
	if a.samplesLeft < 0 {
		return field{a.unknownIn(readOnly), unknowable}
	}
	var samples []host.Value
	guessed := false
	for _, r := range records {
		if v, ok := r.Lookup(name); ok {
			samples, guessed = append(samples, v), guessed || r.IsColumn(name)
		}
	}
	switch len(samples) {
	case 0:
		return field{presence: never}
	case len(records):
		return field{a.describe(samples, guessed, readOnly), always}
	}
	return field{a.describe(samples, guessed, readOnly), optional}
}
