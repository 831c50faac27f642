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

// A shape is what the records at one place in the sample data have among them.
type shape struct {
	serial
	open    bool // there is no sample: any field may be there
	samples []host.Value
	fields  map[string]sampledField // as far as asked for
	names   []string                // nil until asked for
	any     *value                  // all the fields together; nil until asked for
	shown   builtin.Type            // of the fields that have only one type; set with any
}

type sampledField struct {
	value value
	found bool
}

func (a *analyzer) setUpUnknowns() {
	a.anything = value{traits: traits{kinds: builtin.Any, text: Free, untracked: true}}
	open := []*shape{{serial: a.nextSerial(), open: true}}
	for _, v := range []*value{&a.unknown, &a.field} {
		*v = vectorAt(a.newSite(site{frozen: v == &a.field, given: func() value { return *v }}))
		v.kinds, v.text, v.records = builtin.Any, Free, open
	}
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
		in.need = a.newNeed(0)
		in.value.inputs = []*need{in.need}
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
		s := &shape{serial: a.nextSerial(), samples: records, fields: map[string]sampledField{}}
		v = v.join(value{traits: traits{kinds: record}, records: []*shape{s}})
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

// lookUp returns the field of the records of s, if any has it.
func (a *analyzer) lookUp(s *shape, name string) sampledField {
	if f, ok := s.fields[name]; ok {
		return f
	}
	if a.allowance -= len(s.samples); s.open || a.allowance < 0 {
		return sampledField{a.field, true}
	}
	var samples []host.Value
	guessed := false
	for _, r := range s.samples {
		if v, ok := r.Field(name); ok {
			samples, guessed = append(samples, v), guessed || lint.IsColumn(r, name)
		}
	}
	f := sampledField{a.describe(samples, guessed, true), samples != nil}
	s.fields[name] = f
	return f
}

func (s *shape) fieldNames() []string {
	if s.names == nil {
		s.names = lint.FieldNames(s.samples)
	}
	return s.names
}
