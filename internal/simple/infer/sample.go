package infer

import (
	"sync"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// mostSampled bounds the sample values that are read, as Go data may be cyclic. Those beyond are unknown.
const mostSampled = 1 << 21

func (a *analyzer) setUpUnknowns() {
	a.anything = value{traits: traits{kinds: builtin.Any, text: Free, untracked: true}}
	open := []*shape{{serial: a.nextSerial()}}
	for _, v := range []*value{&a.unknown, &a.field} {
		*v = vectorAt(a.newSite(site{frozen: v == &a.field, given: func() value { return *v }}))
		v.kinds, v.text, v.records = builtin.Any, Free, open
	}
	open[0].rest, a.data = a.field, a.field.only(record)
	if a.Sample == nil {
		a.data.inputs = []*need{a.newNeed(-1)}
	} else {
		a.data.records = []*shape{a.sampled(a.Sample.Runs())}
	}
}

func (a *analyzer) sampled(records []host.Value) *shape {
	return &shape{serial: a.nextSerial(), samples: records, fields: map[string]field{}}
}

// An input is what the data has under one name, which every scope can read.
type input struct {
	value  value
	given  bool  // the data may have it
	always bool  // every sample has it
	need   *need // nil with sample data
}

func (a *analyzer) input(name string) *input {
	in := a.inputs[name]
	if in != nil {
		return in
	}
	in = &input{value: a.unknown, given: true}
	a.inputs[name] = in
	if a.Sample == nil {
		in.value.inputs = a.partOf(a.data, name, value{}).inputs
		in.need = in.value.inputs[0]
	} else if a.allowance -= len(a.Sample.Runs()); a.allowance >= 0 {
		samples, guessed := a.Sample.Values(name)
		in.value, in.given = a.describe(samples, guessed, false), len(samples) > 0
		in.always = in.given && len(samples) == len(a.Sample.Runs())
	}
	return in
}

// introduceConstant gives true, false or null its value where the data lacks the name.
// Without sample data, the data is taken to lack it.
func (a *analyzer) introduceConstant(v *variable, resolved *resolve.Variable) {
	c, ok := builtin.Constants[v.name]
	if !ok || v.always || resolved.Has(resolve.AssignItem) {
		return
	}
	constant := of(c.Type)
	if c.Type == number {
		constant = numberOf(c.Value)
	}
	if a.Sample != nil {
		constant = constant.join(v.initial.value)
	}
	v.initial.value, v.initial.set, v.initial.unset = constant, true, false
}

// describe returns a value that covers all of the same types as the samples.
func (a *analyzer) describe(samples []host.Value, guessed, frozen bool) value {
	unknown := a.unknown
	if frozen {
		unknown = a.field
	}
	var v value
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
		default:
			if !guessed || s.Kind != host.Null {
				return unknown
			}
			v.kinds |= trivial // an empty cell
		}
	}
	if v.kinds == trivial { // no cell of the column is filled
		return unknown
	}
	if lists != nil {
		v = v.join(vectorAt(a.newSite(site{
			frozen: frozen,
			given:  sync.OnceValue(func() value { return a.describeItems(lists, frozen, unknown) }),
			shown:  sync.OnceValue(func() builtin.Type { return a.shownItems(lists) }),
		})))
	}
	if records != nil {
		v = v.join(recordOf(a.sampled(records)))
	}
	v.guessed = guessed
	return v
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
		return unknown
	}
	return a.describe(items, false, frozen)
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

// sampledField returns a field of the sample's records.
func (a *analyzer) sampledField(s *shape, name string) field {
	if a.allowance -= len(s.samples); a.allowance < 0 {
		return field{a.field, sometimes}
	}
	var samples []host.Value
	guessed := false
	for _, r := range s.samples {
		if v, ok := r.Lookup(name); ok {
			samples, guessed = append(samples, v), guessed || lint.IsColumn(r, name)
		}
	}
	f := field{a.describe(samples, guessed, true), sometimes}
	switch len(samples) {
	case 0:
		f.presence = never
	case len(s.samples):
		f.presence = always
	}
	return f
}
