package host

import (
	"iter"
	"reflect"
)

// A Layout says how all values of one Go type are read, for a checker. Equal layouts are ==.
type Layout struct {
	t *goType
	// MayBeNull says that a pointer on the way may be nil. The other methods describe what it points to.
	MayBeNull bool
}

func layoutOf(t *goType, mayBeNull bool) Layout {
	for hops := 0; t.form == formPointer && hops < mostHops; hops++ {
		t, mayBeNull = t.elem, true
	}
	return Layout{t, mayBeNull}
}

// LayoutOf returns the layout of a Go type.
func (r *Reader) LayoutOf(t reflect.Type) Layout { return layoutOf(r.typeOf(t), false) }

// Layout returns that of a Fields value, of the items of a List, or of what a Null would point to, if that is known.
func (v Value) Layout() (_ Layout, ok bool) {
	if v.Aux == nil || v.Kind != Fields && v.Kind != List && v.Kind != Null {
		return Layout{}, false
	}
	return layoutOf(v.goType(), v.Kind == Null), true
}

// Kind returns that of the values. It is Native if they may be of any, as those of an interface may.
func (l Layout) Kind() Kind {
	switch l.t.form {
	case formString, formBytes, formMarshaler:
		return String
	case formInt64, formSmallInt, formUint:
		return Int
	case formFloat64, formFloat32, formNumber:
		return Float
	case formBool:
		return Bool
	case formSlice, formArray:
		return List
	case formStruct, formAnyMap, formMap:
		return Fields
	case formUnreadable:
		return Invalid
	}
	return Native
}

// Type returns the Go type.
func (l Layout) Type() reflect.Type { return l.t.rtype }

// IsMap reports whether Fields values may have any names. Their [Layout.Elem] is then that of each field.
func (l Layout) IsMap() bool { return l.t.form == formAnyMap || l.t.form == formMap }

// Elem returns the layout of the items of a List, or of the fields of a map.
func (l Layout) Elem() Layout { return l.t.reader.LayoutOf(l.t.rtype.Elem()) }

// Fields yields the fields of a struct in their order.
func (l Layout) Fields() iter.Seq2[string, Layout] {
	return func(yield func(string, Layout) bool) {
		for _, name := range l.t.names {
			if f := l.t.byName[name]; !yield(name, layoutOf(f.typ, f.through != nil)) {
				return
			}
		}
	}
}
