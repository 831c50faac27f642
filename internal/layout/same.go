package layout

import (
	"reflect"

	"github.com/sscript-lang/sscript/source"
)

// SameTree reports whether two trees are equal apart from their values of the types source.Span,
// source.Pos and *source.File. They must have no cycles, maps or functions.
func SameTree[T any](a, b T) bool { return same(reflect.ValueOf(a), reflect.ValueOf(b)) }

func same(a, b reflect.Value) bool {
	if !a.IsValid() || !b.IsValid() {
		return a.IsValid() == b.IsValid()
	}
	if a.Type() != b.Type() {
		return false
	}
	switch a.Type() {
	case reflect.TypeFor[source.Span](), reflect.TypeFor[source.Pos](), reflect.TypeFor[*source.File]():
		return true
	}
	switch a.Kind() {
	case reflect.Pointer, reflect.Interface:
		return same(a.Elem(), b.Elem())
	case reflect.Struct:
		return sameParts(a, b, a.NumField(), reflect.Value.Field)
	case reflect.Slice:
		return a.Len() == b.Len() && sameParts(a, b, a.Len(), reflect.Value.Index)
	}
	return a.Equal(b)
}

func sameParts(a, b reflect.Value, n int, part func(reflect.Value, int) reflect.Value) bool {
	for i := range n {
		if !same(part(a, i), part(b, i)) {
			return false
		}
	}
	return true
}
