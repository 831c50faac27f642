package host

import (
	"cmp"
	"iter"
	"reflect"
)

// A Layout says how all values of one Go type are read, for a checker. Equal layouts are ==.
// That of a type with a converter is that of the converter's result.
type Layout struct {
	t *goType
	// MayBeNull says that a pointer on the way may be nil. The other methods describe what it points to.
	MayBeNull bool
	// Original has the methods of the type that was converted, if any, as a parameter may take that value.
	Original *MethodSet
	// HasText says that the values are written by a String method, though they are no strings.
	HasText bool

	behind          *goType // see [Layout.Behind]
	behindMayBeNull bool
}

func layoutOf(t *goType, mayBeNull bool) Layout {
	l := Layout{MayBeNull: mayBeNull}
	for hops := 0; ; hops++ {
		if l.behind == nil && t.hasBehind() {
			l.behind, l.behindMayBeNull = t.bare, l.MayBeNull
		}
		l.t = t
		if t.interfaces&hasString != 0 && (t.form == formStruct || t.form == formWithMethods) {
			l.HasText = true
		}
		mayBeNull := t.form == formPointer || t.form == formNullable
		if hops == mostHops || !mayBeNull && t.form != formConverted && t.form != formWithMethods {
			return l
		}
		l.Original = cmp.Or(l.Original, t.methods)
		t, l.MayBeNull = t.elem, l.MayBeNull || mayBeNull
	}
}

// Behind returns the layout of the struct that [Value.Behind] gives.
func (l Layout) Behind() (_ Layout, ok bool) {
	return Layout{t: l.behind, MayBeNull: l.behindMayBeNull}, l.behind != nil
}

// LayoutOf returns the layout of a Go type.
func (r *Reader) LayoutOf(t reflect.Type) Layout { return layoutOf(r.typeOf(t), false) }

// Originals returns the layouts of the values that a parameter of type t takes whole, beside those
// that are decoded for it; see [Value.Original]. Those for a pointer to t are the same.
func (r *Reader) Originals(t reflect.Type) (layouts []Layout) {
	for _, pointee := range []bool{false, true} {
		switch t := r.lockAndBuild(layoutKey{rtype: t, pointee: pointee}); {
		case t.form == formConverted, t.form == formMarshaler, t.form == formMarshalerMap, t.form == formStruct,
			t.form == formNullable, t.form == formWithMethods:
			layouts = append(layouts, layoutOf(t, false))
		}
	}
	if t.Kind() == reflect.Slice && r.typeOf(t.Elem()).isStruct() {
		layouts = append(layouts, r.LayoutOf(reflect.SliceOf(t.Elem())))
	}
	return layouts
}

// Layout returns that of a Fields value, of the items of a List, or of what a Null would point to, if that is known.
func (v Value) Layout() (_ Layout, ok bool) {
	if v.Aux == nil || v.Kind != Fields && v.Kind != List && v.Kind != Null {
		return Layout{}, false
	}
	return layoutOf(v.shape(), v.Kind == Null), true
}

// Kind returns that of the values. It is Native if they may be of any, as those of an interface may.
func (l Layout) Kind() Kind {
	switch l.t.form {
	case formString, formBytes, formMarshaler, formMarkup, formTrusted:
		return String
	case formInt64, formSmallInt, formUint:
		return Int
	case formFloat64, formFloat32, formNumber:
		return Float
	case formBool:
		return Bool
	case formSlice, formArray:
		return List
	case formStruct, formAnyMap, formMap, formMarshalerMap:
		return Fields
	case formIterator:
		if key, _ := yielded(l.t.rtype); key != nil {
			return Fields
		}
		return List
	case formUnreadable:
		return Invalid
	}
	return Native
}

// Type returns the Go type.
func (l Layout) Type() reflect.Type { return l.t.rtype }

// IsMap reports whether Fields values may have any names. Their [Layout.Elem] is then that of each field.
func (l Layout) IsMap() bool { return l.Kind() == Fields && l.t.form != formStruct }

// IsMarkup reports whether String values are markup.
func (l Layout) IsMarkup() bool { return l.t.form == formMarkup }

// IsTrusted reports whether String values are of one of the trusted types of html/template.
func (l Layout) IsTrusted() bool { return l.t.form == formTrusted }

// IsMarshaled reports whether String values are written by a method.
func (l Layout) IsMarshaled() bool { return l.t.form == formMarshaler }

// Elem returns the layout of the items of a List, or of the fields of a map. A pointer there counts as set.
func (l Layout) Elem() Layout {
	t := l.t.elem
	if t == nil {
		t = l.t.reader.typeOf(l.t.rtype.Elem())
	}
	if t.form == formPointer {
		t = t.elem
	}
	return layoutOf(t, false)
}

// Fields yields the fields that a struct lists, in their order.
func (l Layout) Fields() iter.Seq2[string, Layout] { return l.fields(l.t.names) }

// UnlistedFields yields the other names by which a field can be read, such as the Go name of one with a tag.
func (l Layout) UnlistedFields() iter.Seq2[string, Layout] { return l.fields(l.t.unlisted) }

func (l Layout) fields(names []string) iter.Seq2[string, Layout] {
	return func(yield func(string, Layout) bool) {
		for _, name := range names {
			f := l.t.byName[name]
			layout := layoutOf(f.typ, f.through != nil)
			if hasOption(f.tag.Get("sscript"), "required") {
				layout.MayBeNull, layout.behindMayBeNull = false, false
			}
			if !yield(name, layout) {
				return
			}
		}
	}
}
