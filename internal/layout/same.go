package layout

import (
	"reflect"

	"github.com/sscript-lang/sscript/source"
)

// SameTree reports whether two trees are equal apart from their values of the types
// source.Span, source.Pos and *source.File. They must have no cycles.
func SameTree[T any](a, b T) bool {
	// A list of work, since a tree may be as deep as its source is long.
	todo := []pair{{reflect.ValueOf(&a), reflect.ValueOf(&b)}}
	for same := true; len(todo) > 0; {
		last := len(todo) - 1
		if todo, same = todo[last].compare(todo[:last]); !same {
			return false
		}
	}
	return true
}

type pair struct{ a, b reflect.Value }

// compare judges the top of two values, and adds their parts to todo.
func (p pair) compare(todo []pair) (_ []pair, same bool) {
	a, b := p.a, p.b
	if !a.IsValid() || !b.IsValid() {
		return todo, a.IsValid() == b.IsValid()
	}
	switch t := a.Type(); {
	case t != b.Type():
		return todo, false
	case t == reflect.TypeFor[source.Span](), t == reflect.TypeFor[source.Pos](), t == reflect.TypeFor[*source.File]():
		return todo, true
	}
	switch a.Kind() {
	case reflect.Pointer, reflect.Interface:
		return append(todo, pair{a.Elem(), b.Elem()}), true
	case reflect.Struct:
		for i := range a.NumField() {
			todo = append(todo, pair{a.Field(i), b.Field(i)})
		}
		return todo, true
	case reflect.Slice, reflect.Array:
		for i := range min(a.Len(), b.Len()) {
			todo = append(todo, pair{a.Index(i), b.Index(i)})
		}
		return todo, a.Len() == b.Len()
	case reflect.Map:
		for key, value := range a.Seq2() {
			todo = append(todo, pair{value, b.MapIndex(key)})
		}
		return todo, a.Len() == b.Len()
	case reflect.Func:
		return todo, a.IsNil() && b.IsNil()
	}
	return todo, a.Equal(b)
}
