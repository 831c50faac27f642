package infer

import (
	"reflect"
	"slices"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/source"
)

// A fitting checks one argument, with all that it holds, against the Go type of its parameter.
type fitting struct {
	*analyzer
	at        source.Span
	who       fault.Consumer
	mayBeNull bool // the argument may be null, which a pointer or an interface takes
	looked    int  // how many parts; see mostCompared
}

// whole checks all but the kinds of v itself. A message calls v the subject.
func (f *fitting) whole(v value, t reflect.Type, subject string) {
	for hops := 0; t.Kind() == reflect.Pointer && hops < deepest; hops++ {
		t = t.Elem()
	}
	v = v.only(^trivial)
	switch _, item := contract.Takes(f.reader, t); {
	case v.vague || v.kinds == 0 || host.IsOwnValue(t):
	case t.Kind() == reflect.Interface:
		f.implementation(v, t, subject)
	case item != nil && v.may(vector):
		f.part(f.anyItem(v), item, "an item of "+subject)
	case !v.may(record):
	case v.untracked && f.proving:
		f.warn(WrongType, f.at, "%s needs a Go %s, and the type of %s cannot be followed to here",
			f.who.Name, t, subject)
	case t.Kind() == reflect.Map && len(f.reader.Originals(t)) == 0:
		f.part(f.anyField(v), t.Elem(), "a field of "+subject)
	case t.Kind() == reflect.Struct:
		for _, s := range v.records {
			f.structure(v, s, t, subject)
		}
	}
}

// part checks an item or a field. A run may get past a fault in it, as it may not be there.
func (f *fitting) part(v value, t reflect.Type, subject string) {
	f.Work, f.looked = f.Work+1, f.looked+1
	switch want, _ := contract.Takes(f.reader, t); {
	case f.looked > mostCompared:
	case v.cannotBe(want):
		f.warn(WrongType, f.at, "%s", f.who.WrongType(want, subject, v.kinds.String()))
	default:
		f.suspect(v, want, f.at, subject, f.who.Name)
		f.whole(v, t, subject)
	}
}

func (f *fitting) implementation(v value, t reflect.Type, subject string) {
	if t.NumMethod() == 0 || v.methods.Implements(t) || v.original.Implements(t) {
		return
	}
	// A sample does not show what was converted.
	if isUnknown := v.mixed || v.untracked || f.Contract == nil; !isUnknown || f.proving {
		f.report(WrongType, f.at, "%s needs a value of the data that is a Go %s, but %s is none",
			f.who.Name, t, subject).Doubtful = isUnknown || f.looked > 0 || f.mayBeNull
	}
}

// structure checks the records of one shape of v against a struct. A Go struct must be of that type,
// and any other record fills its fields.
func (f *fitting) structure(v value, s *shape, t reflect.Type, subject string) {
	if got := s.goStruct(); got != nil {
		if !slices.ContainsFunc(f.reader.Originals(t), func(l host.Layout) bool { return l.Type() == got }) {
			f.report(WrongType, f.at, "%s", fault.OtherStruct(t, got)).
				Doubtful = len(v.records) > 1 || v.kinds != record || f.looked > 0 || f.mayBeNull
		}
		return
	}
	v.records, v.inputs = []*shape{s}, nil
	for name, field := range host.StructFields(t) {
		f.part(f.findField(v, name).value, field, "the field "+name+" of "+subject)
	}
}

// goStruct returns the Go type of the records of s, or nil unless they are structs.
func (s *shape) goStruct() reflect.Type {
	if s.typed != nil {
		return s.typed.Struct
	}
	if len(s.samples) == 0 {
		return nil
	}
	return s.samples[0].StructType()
}
