package infer

import (
	"cmp"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

// A shape describes the fields of all the records that come from one place in the data or in the template.
type shape struct {
	serial
	samples []host.Value     // nil unless the place is in the sample data
	typed   *contract.Record // nil unless the place is in the contract
	fields  map[string]field // by normal name; for samples, only those that have been looked up
	names   []string         // for samples, nil until asked for
	rest    field            // stands for any other field; its presence is 0 if there is none
	exact   bool             // the names are all that there can be, even with other data than the sample

	allFields *value       // the join of all the fields; nil until asked for
	inSample  builtin.Type // the types of the fields that have only one; set with allFields
}

// A field is what some records have under one name.
type field struct {
	value
	presence
}

// A presence says whether the records of a shape have a field. It is a set of the cases that there are.
type presence uint8

const (
	never  presence = 1 << iota // a record lacks it
	always                      // a record has it
	gap                         // the data itself says that it may be missing
	unsaid                      // nothing says whether it is there

	sometimes  = never | always
	optional   = sometimes | gap
	unknowable = sometimes | unsaid
)

func (f field) join(g field) field { return field{f.value.join(g.value), f.presence | g.presence} }

func recordOf(s *shape) value { return value{traits: traits{kinds: record}, records: []*shape{s}} }

// lookUp returns a field of the records of s.
func (a *analyzer) lookUp(s *shape, name string) field {
	f, ok := s.fields[lexicon.Normal(name)]
	switch {
	case ok:
	case s.samples != nil:
		f = a.sampledField(s.samples, name, true)
		s.fields[lexicon.Normal(name)] = f
	case s.typed != nil:
		f = a.typedField(s.typed, name, true)
	case s.rest.presence != 0:
		f = s.rest
	default:
		f.presence = never
	}
	return f
}

func (s *shape) fieldNames() []string {
	if s.names == nil {
		s.names = lint.FieldNames(s.samples)
	}
	return s.names
}

// isExact reports whether the records that v may be have no other fields than are known, whatever the data.
func (v value) isExact() bool {
	return !v.untracked && !v.hasShape(func(s *shape) bool { return !s.exact })
}

// dot follows v.name, where v is the value of the source at a span.
func (a *analyzer) dot(v value, at source.Span, n *ast.Field, l *lookup) value {
	name := n.Name.Name
	v = a.ownerOf(v, name)
	if result, isMethod := a.methodRead(v, a.quote(at), name, n.Name); isMethod {
		return result
	}
	if v.cannotBe(record) {
		a.mismatch(v, record, at, fault.Field(name, v.kinds, a.scope.File.Slice(at), a.scope.Function(name).IsOwn()))
		return a.failed(v)
	}
	a.require(v, record, at, fault.Consumer{Name: "." + fault.Name(name)})
	return a.fieldOf(v, a.quote(at), name, n.Name, l)
}

// fieldOf returns the field of the records that v may be, which a message calls owner. The node holds the name.
func (a *analyzer) fieldOf(v value, owner, name string, named ast.Node, l *lookup) value {
	f, tested := a.findField(v, name), v.known.at(pathTo(name))
	a.demandField(v, name, dataUses{Lenient: l.mode == Lenient, Required: l.mode != Lenient && tested&missing != 0})
	l.absent = l.absent || f.presence&never != 0
	isRun := len(a.roots) == 1 // and not a function that is followed on its own, with unknown arguments
	mayHave := func(s *shape) bool { return !s.exact || a.lookUp(s, name).presence != never }
	if l.mode == Lenient && isRun && a.call != nil && (v.untracked || v.hasShape(mayHave)) {
		a.mayBeFound[named] = true
	}
	switch {
	case tested == missing && v.may(record) && l.mode != Lenient:
		if !a.now.dead {
			a.report(NoField, named.Span(), "%s here, as the test with has() has shown", fault.NoField(owner, name))
		}
		return f.value
	case l.mode == Lenient && !v.hasShape(mayHave) && a.isNeverThere(v, name, l): // whatever other tests seem to show
	case f.presence != never, tested == missing:
		if l.mode != Lenient && f.presence&never != 0 {
			a.warnOfGap(f, cmp.Or(l.at, named.Span()))
		} else if l.mode != Lenient && f.kinds == 0 {
			a.refuseUnreadable(v, name, named.Span())
		}
		return f.value
	}
	where, doubted := "", v.hasShape((*shape).isDoubted)
	if doubted {
		where = " in its schema"
	} else if !v.isExact() {
		where = " in the sample data"
	}
	finding := a.report(NoField, named.Span(), "%s%s", fault.NoField(owner, name), where)
	finding.Name, finding.Doubtful, finding.IfSlip = name, v.guessed || doubted || l.mode == Lenient, l.mode == Lenient
	finding.Candidates = func() []string { return slices.Concat(fieldNames(v), a.methodNames(v.receiver)) }
	if l.mode == Lenient {
		if a.isNeverThere(v, name, l) {
			finding.Doubtful, finding.IfSlip, finding.lenient = false, false, named
			finding.Message += ", so it is always missing"
		}
		l.implies = a.fieldFact(v, stringOf(name))
		if !v.isExact() {
			return a.unknownField
		}
	} else if advice := fault.CallAdvice(name, record); advice != "" {
		finding.Message += advice
		finding.Candidates = nil
	}
	if doubted {
		return a.unknownField
	}
	return v.only(0)
}

// isNeverThere reports whether the contract rules out a field that v lacks, so that even a lenient read is a mistake.
// What another file is given may be of other types in other templates, so there any type of the contract counts.
func (a *analyzer) isNeverThere(v value, name string, l *lookup) bool {
	if len(v.records) == 0 || v.hasShape(func(s *shape) bool { return s.typed == nil || !s.exact }) {
		return false
	}
	isShared := a.scope.File != a.main.scope.File && !l.isInput
	return !isShared || !a.contractHas(name)
}

// refuseUnreadable reports a field of a Go type that no run can read, such as a func.
func (a *analyzer) refuseUnreadable(v value, name string, at source.Span) {
	for _, s := range v.records {
		if t := a.listed[s.typed][lexicon.Normal(name)].Type; t != nil && t.Unreadable != "" {
			a.report(WrongType, at, "%s is %s, which cannot be read as data", fault.Name(name), t.Unreadable).
				Doubtful = len(v.records) > 1
		}
	}
}

// findField returns the field of the records that v may be. It has no presence if v is no record.
func (a *analyzer) findField(v value, name string) (f field) {
	if !v.may(record) {
		return field{value: v.only(0)}
	}
	if v.untracked {
		f = field{a.untrackedPart(v), unknowable}
	}
	for _, s := range a.variants(v, name) {
		own := a.lookUp(s, name)
		if own.presence == never && (v.known.at(pathTo(name))&missing == 0 || a.now.facts.allows(v.records, name)) {
			own = field{a.unknownField, unknowable} // a test has found it, in a record that is not like the sample's
			if s.exact {
				own = field{presence: sometimes}
			}
		}
		f = f.join(own)
	}
	mayHaveUnlisted := func(s *shape) bool { return s.isDoubted() && a.lookUp(s, name).presence == never }
	if f.presence&always != 0 && v.hasShape(mayHaveUnlisted) {
		f.value = f.value.join(a.unknownField)
	}
	var tested builtin.Type
	f.value, tested = v.known.apply(name, f.value)
	if tested&missing == 0 {
		f.presence = always
	}
	f.guessed, f.literal, f.identity = f.guessed || v.guessed, false, v.identityOf(name)
	f.value = a.partOf(v, name, f.value)
	return f
}

// anyField returns all the fields of the records that v may be.
func (a *analyzer) anyField(v value) (field value) {
	if v.untracked && v.may(record) {
		return a.untrackedPart(v)
	}
	for _, s := range v.records {
		if s.allFields == nil {
			all := s.rest.value
			for _, name := range s.fieldNames() {
				f := a.lookUp(s, name)
				all = all.join(f.value)
				if len(f.kinds.Names()) == 1 && !f.guessed {
					s.inSample |= f.kinds
				}
			}
			if all.kinds == 0 && !s.exact || s.isDoubted() {
				all = all.join(a.unknownField)
			}
			s.allFields = &all
		}
		field = field.join(*s.allFields)
	}
	field.guessed, field.identity = field.guessed || v.guessed, ""
	return field
}

// untrackedPart returns an item or a field of v, of which the analysis has lost track.
func (a *analyzer) untrackedPart(v value) value {
	if v.vague {
		return a.unknownArgument
	}
	return a.anything
}

// sampleFieldKinds returns the types that, in the sample, every record that v may be has among its fields.
func (a *analyzer) sampleFieldKinds(v value) builtin.Type {
	a.anyField(v) // which sets inSample
	if v.untracked || len(v.records) == 0 {
		return 0
	}
	kinds := builtin.Any
	for _, s := range v.records {
		kinds &= s.inSample
	}
	return kinds
}

// fieldNames returns the fields that the sample has for the records that v may be.
func fieldNames(v value) []string {
	if len(v.records) == 1 {
		return v.records[0].fieldNames()
	}
	var names []string
	for _, s := range v.records {
		names = append(names, s.fieldNames()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// fieldFact returns what is known once a test has found the field that name holds in v.
func (a *analyzer) fieldFact(v, name value) fact {
	s, isConstant := name.asString()
	for _, shape := range v.records {
		if shape.rest.presence == 0 && (!isConstant || a.lookUp(shape, s).presence == never) {
			return fact{shape, s, !isConstant}
		}
	}
	return fact{}
}
