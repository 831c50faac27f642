package contract

import (
	"encoding"
	"reflect"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
)

// GoTypes makes the types of Go values from the layouts by which a run reads them. The zero value is ready for use.
type GoTypes struct {
	types   map[host.Layout]*Type
	records map[reflect.Type]*Record
}

// Of returns the type of the values that have a layout.
func (g *GoTypes) Of(l host.Layout) *Type {
	if t, ok := g.types[l]; ok || l.Kind() == host.Native || host.IsOwnValue(l.Type()) {
		return t
	}
	if g.types == nil {
		g.types, g.records = map[host.Layout]*Type{}, map[reflect.Type]*Record{}
	}
	t := &Type{Kinds: kindsOf(l), IsMarkup: l.IsMarkup() || l.IsTrusted(), HasForm: l.IsMarshaled(), HasText: l.HasText}
	g.types[l], t.Methods, t.Original = t, l.Methods(), l.Original
	if behind, ok := l.Behind(); ok {
		t.Behind = g.Of(behind)
	}
	switch l.Kind() {
	case host.List:
		if l.Type().Kind() == reflect.Array {
			t.Least = l.Type().Len()
		}
		t.Items = g.Of(l.Elem())
	case host.Fields:
		t.Records = []*Record{g.record(l)}
	case host.Invalid:
		t.Unreadable = "a Go " + l.Type().String()
	}
	return t
}

func kindsOf(l host.Layout) (kinds builtin.Type) {
	switch kind := l.Kind(); {
	case kind == host.Native || host.IsOwnValue(l.Type()):
		return builtin.Any
	case kind == host.String:
		kinds = builtin.String
	case kind == host.List:
		kinds = builtin.Vector
	case kind == host.Fields:
		kinds = builtin.Record
	case kind != host.Invalid:
		kinds = builtin.Number
	}
	if l.MayBeNull {
		kinds |= builtin.Trivial
	}
	return kinds
}

func (g *GoTypes) record(l host.Layout) *Record {
	r := g.records[l.Type()]
	if r != nil {
		return r
	}
	r = &Record{HasText: l.HasText}
	g.records[l.Type()] = r
	if l.IsMap() {
		r.Unlisted, r.Others = Mapped, g.Of(l.Elem())
	} else {
		r.Struct = l.Type()
	}
	for name, field := range l.Fields() {
		r.Fields = append(r.Fields, Field{name, g.Of(field), true})
	}
	for name, field := range l.UnlistedFields() {
		r.Aliases = append(r.Aliases, Field{name, g.Of(field), true})
	}
	return r
}

// Takes returns the kinds of value that a host function's parameter of type t may take, where r reads the data. If
// vectors are among them, item is the Go type that the items of every one are converted to, or else nil.
// The digits of an integer beyond ±2^53 count as a number, as they do in [GoTypes.Of].
func Takes(r *host.Reader, t reflect.Type) (kinds builtin.Type, item reflect.Type) {
	otherItems := false // a converter makes a vector of a t
	for seen := map[reflect.Type]bool{}; !seen[t]; t = t.Elem() {
		seen[t] = true
		for _, l := range r.Originals(t) {
			kinds |= kindsOf(l)
			sameItems := l.Kind() == host.List && l.Type().Elem() == host.ItemType(t)
			otherItems = otherItems || kindsOf(l)&builtin.Vector != 0 && !sameItems
		}
		if t.Kind() != reflect.Pointer {
			break
		}
		kinds |= builtin.Trivial
	}
	decoded, item := decodes(t)
	if otherItems {
		item = nil
	}
	return kinds | decoded, item
}

// decodes is [Takes] for the values that a template has computed.
func decodes(t reflect.Type) (kinds builtin.Type, item reflect.Type) {
	if host.IsOwnValue(t) || t.Kind() == reflect.Interface {
		return builtin.Any, nil
	}
	if reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]()) {
		return builtin.String, nil
	}
	switch t.Kind() {
	case reflect.String:
		return builtin.String, nil
	case reflect.Map, reflect.Struct:
		return builtin.Record, nil
	case reflect.Slice, reflect.Array:
		kinds = builtin.Vector
		if t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8 {
			kinds |= builtin.String
		}
		return kinds, t.Elem()
	}
	return builtin.Number, nil
}
