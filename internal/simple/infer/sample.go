package infer

import (
	"slices"
	"sync"

	"github.com/sscript-lang/sscript/internal/host"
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
	a.passed = a.anything
	a.passed.vague = true
	open := []*shape{{serial: a.nextSerial()}}
	for _, v := range []*value{&a.unknown, &a.field} {
		*v = vectorAt(a.newSite(vectorSite{frozen: v == &a.field, given: func(int) value { return *v }}))
		v.kinds, v.text, v.records, v.vague = builtin.Any, Free, open, true
	}
	open[0].rest, a.data = field{a.field, unknowable}, recordOf(open[0])
	switch {
	case a.Contract != nil:
		a.data = a.typed(a.Contract, true).only(record)
		if a.data.vague = false; a.Sample != nil { // @data() has the sample's other names too
			a.data = a.data.join(recordOf(open[0]))
		}
	case a.Sample != nil:
		a.data = recordOf(a.sampled(a.Sample.Runs()))
	default:
		a.data.inputs = []*dataPart{a.dataParts.Root}
	}
}

func (a *analyzer) sampled(records []host.Value) *shape {
	return &shape{serial: a.nextSerial(), samples: records, fields: map[string]field{}}
}

// An input is what the data has under one name, which every scope can read.
type input struct {
	field
	given   bool      // the data may have it
	doubted bool      // it is not given, but the contract does not rule it out
	need    *dataPart // nil if the data is known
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
			in.field, in.doubted = in.field.join(a.typedField(r, name, false)), in.doubted || r.Unlisted == contract.Doubted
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
	if in.given = in.presence != never; in.doubted && in.presence&never != 0 && in.presence&gap == 0 {
		in.value = in.value.join(a.unknown)
	}
	if a.isClosed() {
		in.token = noName + name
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

// describe returns a value that covers all of the same types as the samples.
func (a *analyzer) describe(samples []host.Value, guessed, frozen bool) value {
	unknown := a.unknownIn(frozen)
	var v value
	var null host.Value
	var lists, records []host.Value
	for _, s := range samples {
		switch s.Kind {
		case host.Bool, host.Float:
			v.kinds |= number
		case host.Int:
			if v.kinds |= number; !s.Exact() {
				v.kinds |= str
			}
		case host.BigInt:
			v.kinds |= number | str
		case host.String:
			v.kinds, v.text, v.note = v.kinds|str, Free, s.Note()
		case host.List:
			lists = append(lists, s)
		case host.Fields:
			if lint.IsOpaque(s) {
				return unknown
			}
			records = append(records, s)
		case host.Null:
			if v.kinds, v.nullable = v.kinds|trivial, true; s.Aux != nil {
				null = s
			}
		default:
			return unknown
		}
	}
	if v.kinds == trivial && lists == nil && records == nil { // nothing shows what else it may be
		return a.goTyped(null, frozen)
	}
	if lists != nil {
		items := sync.OnceValue(func() value { return a.describeItems(lists, frozen, unknown) })
		v = v.join(vectorAt(a.newSite(vectorSite{
			frozen: frozen,
			given:  func(int) value { return items() },
			shown:  sync.OnceValue(func() builtin.Type { return a.shownItems(lists) }),
		})))
	}
	if records != nil {
		v = v.join(a.describeRecords(records))
	}
	v.guessed = guessed
	return v
}

func (a *analyzer) describeRecords(records []host.Value) value {
	layout, _ := records[0].Layout()
	// An empty map[string]any has no more to say than an empty record of JSON.
	if layout.IsMap() && layout.Elem().Kind() != host.Native && !slices.ContainsFunc(records, func(r host.Value) bool { return !r.IsEmpty() }) {
		return a.goTyped(records[0], true)
	}
	return recordOf(a.sampled(records))
}

func (a *analyzer) describeItems(lists []host.Value, frozen bool, unknown value) value {
	var items []host.Value
	for _, list := range lists {
		if a.allowance -= list.Len(); a.allowance < 0 {
			return unknown
		}
		for i := range list.Len() {
			items = append(items, list.Index(i))
		}
	}
	if len(items) == 0 {
		return a.goTyped(lists[0], frozen)
	}
	return a.describe(items, false, frozen)
}

// goTyped returns what the Go type of a nil pointer or an empty slice says that it would hold.
func (a *analyzer) goTyped(empty host.Value, frozen bool) value {
	if layout, ok := empty.Layout(); ok {
		return a.typed(a.goTypes.Of(layout), frozen)
	}
	return a.unknownIn(frozen)
}

// shownItems returns the types that each of the lists has among its items. A null shows none.
func (a *analyzer) shownItems(lists []host.Value) builtin.Type {
	kinds := builtin.Any
	for _, list := range lists {
		if a.allowance -= list.Len(); a.allowance < 0 {
			return 0
		}
		var own builtin.Type
		for i := range list.Len() {
			switch item := list.Index(i); {
			case item.Kind == host.Bool, item.Kind == host.Float, item.Kind == host.Int && item.Exact():
				own |= number
			case item.Kind == host.String:
				own |= str
			case item.Kind == host.List:
				own |= vector
			case item.Kind == host.Fields && !lint.IsOpaque(item):
				own |= record
			}
		}
		kinds &= own
	}
	return kinds
}

// sampledField returns a field of some records of the sample.
func (a *analyzer) sampledField(records []host.Value, name string, frozen bool) field {
	if a.allowance -= len(records); a.allowance < 0 {
		return field{a.unknownIn(frozen), unknowable}
	}
	var samples []host.Value
	guessed := false
	for _, r := range records {
		if v, ok := r.Lookup(name); ok {
			samples, guessed = append(samples, v), guessed || lint.IsColumn(r, name)
		}
	}
	switch len(samples) {
	case 0:
		return field{presence: never}
	case len(records):
		return field{a.describe(samples, guessed, frozen), always}
	}
	return field{a.describe(samples, guessed, frozen), optional}
}
