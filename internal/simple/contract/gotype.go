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
	if t, ok := g.types[l]; ok || l.Kind() == host.Native || isOwnValue(l.Type()) {
		return t
	}
	if g.types == nil {
		g.types, g.records = map[host.Layout]*Type{}, map[reflect.Type]*Record{}
	}
	t := &Type{}
	g.types[l] = t
	switch l.Kind() {
	case host.String:
		t.Kinds = builtin.String
	case host.List:
		if t.Kinds = builtin.Vector; l.Type().Kind() == reflect.Array {
			t.Least = l.Type().Len()
		}
		t.Items = g.Of(l.Elem())
	case host.Fields:
		t.Kinds = builtin.Record
		t.Records = []*Record{g.record(l)}
	case host.Invalid:
		t.Unreadable = "a Go " + l.Type().String()
	default:
		t.Kinds = builtin.Number
	}
	if l.MayBeNull {
		t.Kinds |= builtin.Trivial
	}
	return t
}

// isOwnValue reports whether t is interp.Value, which this package cannot name.
func isOwnValue(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.Implements(reflect.TypeFor[interface {
		Interface() any
		Type() string
	}]())
}

func (g *GoTypes) record(l host.Layout) *Record {
	r := g.records[l.Type()]
	if r != nil {
		return r
	}
	r = &Record{}
	if g.records[l.Type()] = r; l.IsMap() {
		r.Unlisted, r.Others = Mapped, g.Of(l.Elem())
	}
	for name, field := range l.Fields() {
		r.Fields = append(r.Fields, Field{name, g.Of(field), true})
	}
	return r
}

// Takes returns the kinds of value that a host function's parameter of type t may take. If
// vectors are among them, item is the Go type that their items are converted to, or else nil.
func Takes(t reflect.Type) (kinds builtin.Type, item reflect.Type) {
	if t.Kind() == reflect.Pointer {
		kinds, item = Takes(t.Elem())
		return kinds | builtin.Trivial, item
	}
	if isOwnValue(t) || t.Kind() == reflect.Interface {
		return builtin.Any, nil
	}
	if reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]()) {
		if kinds = builtin.String; t.Kind() == reflect.Struct && !reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextMarshaler]()) {
			kinds |= builtin.Record // one of the data, which is passed whole
		}
		return kinds, nil
	}
	switch t.Kind() {
	case reflect.String:
		return builtin.String, nil
	case reflect.Map, reflect.Struct:
		return builtin.Record, nil
	case reflect.Slice, reflect.Array:
		if kinds = builtin.Vector; t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8 {
			kinds |= builtin.String
		}
		return kinds, t.Elem()
	}
	return builtin.Number, nil
}
