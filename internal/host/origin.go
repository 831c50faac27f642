package host

import "reflect"

// This file keeps the Go value behind a view, so that a host function can be given that value itself.

// An origin says where a value comes from. Most values have none.
type origin struct {
	note    string // see [Value.Note]
	numeric bool   // see [Value.IsNumeric]
	made    bool   // see [Value.Made]
	markup  bool   // see [Value.IsMarkup]
	marks   Marks

	// The Go value that was marshaled or converted, if any, and what that cost.
	of          *goType
	at          Pointer
	steps, size int

	typed *goType // the type of a value that was only read; see typing

	inner *origin // that of a converter's result
	shape *goType // the layout of the items of a List, or of a Fields value
}

// Many values share these origins: made is for those that reading had to allocate or parse.
var (
	made      = origin{made: true}
	markup    = origin{markup: true}
	someBytes = origin{made: true, marks: fromBytes}
	nilBytes  = origin{marks: fromBytes}
)

// isOnlyType reports whether o, which may be nil, has no Go value that differs from its view.
func (o *origin) isOnlyType() bool { return o == nil || o.at == nil && o.inner == nil }

func (v Value) origin() *origin {
	switch v.Kind {
	case Null:
		return (*origin)(v.Ptr)
	case List, Fields:
		return v.goType().origin
	}
	return (*origin)(v.Aux)
}

// from returns v with the origin o. If v had an origin, o wraps it, and inherits its flags and its cost.
func (v Value) from(o *origin) Value {
	o.inner = v.origin()
	if o.inner != nil {
		o.made, o.markup, o.marks = o.made || o.inner.made, o.inner.markup, o.marks|o.inner.marks
		o.steps, o.size = o.steps+o.inner.steps, o.size+o.inner.size
	}
	o.size += int(reflect.TypeFor[origin]().Size())
	switch v.Kind {
	case Null:
		v.Ptr = Pointer(o)
	case List, Fields: // These have no word to spare, so they get a layout of their own.
		own := *v.goType()
		own.origin, o.shape = o, v.shape()
		if v.Kind == List {
			own.form = formItem
		}
		o.size += int(reflect.TypeFor[goType]().Size())
		v.Aux = Pointer(&own)
	default:
		v.Aux = Pointer(o)
	}
	return v
}

// shape is goType without the copy that [Value.from] makes.
func (v Value) shape() *goType {
	if o := v.goType().origin; o != nil {
		return o.shape
	}
	return v.goType()
}

// Note returns, for a String from a table, why its column is text; see [Header.Explain].
func (v Value) Note() string {
	if v.Aux == nil {
		return ""
	}
	return (*origin)(v.Aux).note
}

// IsNumeric reports whether a String is from a column that is numbers to a person; see [Header.Explain].
func (v Value) IsNumeric() bool { return v.Aux != nil && (*origin)(v.Aux).numeric }

// Made reports whether reading a String or Float had to build it, so that a run should pay for it.
func (v Value) Made() bool {
	return v.Aux != nil && (v.Kind == String || v.Kind == Float) && (*origin)(v.Aux).made
}

// IsMarkup reports whether a String was given as markup.
func (v Value) IsMarkup() bool { return v.Aux != nil && (*origin)(v.Aux).markup }

// HasOrigin reports whether v is more than its plain value: it has a note, is markup, or was made from another
// Go value.
func (v Value) HasOrigin() bool { return v.origin() != nil }

// Work returns the steps and bytes that the host's converter or marshaler is charged for making v,
// beside those of [Value.Made]. It needs [Value.HasOrigin].
func (v Value) Work() (steps, size int) { return v.origin().steps, v.origin().size }

// whole finds the Go value behind v that can be passed as it is to a parameter of type want; see [Value.goValues].
// If there is none, t is nil. If isList, that value is the slice of v's items, and t is their type.
func (v Value) whole(want reflect.Type) (t *goType, at Pointer, isList bool) {
	isInterface := want.Kind() == reflect.Interface
	for t, at := range v.goValues {
		isNil := at == nil && v.Kind == Null
		if isInterface && t.implements(want) || !isNil && t.fills(want) {
			return t, at, false
		}
	}
	if v.Kind != List || v.shape().form == formNative {
		return nil, nil, false
	}
	isSame := want.Kind() == reflect.Slice && v.shape().isStruct() && want.Elem() == v.shape().rtype
	if isSame || isInterface && want.NumMethod() == 0 {
		return v.shape(), v.Ptr, true
	}
	return nil, nil, false
}

func (t *goType) implements(want reflect.Type) bool {
	return want.NumMethod() == 0 || reflect.PointerTo(t.rtype).Implements(want)
}

func (t *goType) fills(want reflect.Type) bool {
	return want == t.rtype || want.Kind() == reflect.Pointer && want.Name() == "" && want.Elem() == t.rtype
}

// isStruct reports whether t is read as a struct, perhaps through a pointer.
func (t *goType) isStruct() bool {
	return t.form == formStruct || t.form == formPointer && t.elem.form == formStruct
}

// Is reports whether [Value.Original] has a result, and how many bytes it copies for a slice or map.
func (v Value) Is(want reflect.Type) (size int, ok bool) {
	t, at, isList := v.whole(want)
	switch {
	case isList:
		size = v.Len() * int(t.size)
	case t == nil || at == nil && v.Kind == Null:
	case t.isCollection:
		if at == nil {
			at = v.rebuilt(t)
		}
		size = reflect.NewAt(t.rtype, at).Elem().Len() * int(t.rtype.Elem().Size())
	}
	return size, t != nil
}

// Original returns the Go value behind v, if it has the type want, or want points to that type or is an interface
// that it implements. It is a shallow copy, unless it is a pointer that the host gave.
func (v Value) Original(want reflect.Type) (_ any, ok bool) {
	t, at, isList := v.whole(want)
	switch {
	case t == nil:
		return nil, false
	case isList && want.Kind() == reflect.Interface:
		return shallowCopy(reflect.SliceAt(t.rtype, at, v.Len())).Interface(), true
	case isList:
		return reflect.AppendSlice(reflect.Zero(want), reflect.SliceAt(t.rtype, at, v.Len())).Interface(), true
	case at == nil && v.Kind != Null:
		at = v.rebuilt(t)
	}
	if !t.rtype.AssignableTo(want) || t.pointee && want.Kind() == reflect.Interface {
		return t.pointerTo(at).Interface(), true
	}
	return shallowCopy(reflect.NewAt(t.rtype, at).Elem()).Interface(), true
}

// StructType returns the type of the Go struct whose fields v has, or nil.
func (v Value) StructType() reflect.Type {
	if v.Kind != Fields || v.shape().form == formRecord || v.shape().rtype.Kind() != reflect.Struct {
		return nil
	}
	return v.shape().rtype
}

// ZeroItem returns what Go's map v gives for a key that it lacks. There is none if v is no map.
func (v Value) ZeroItem() (_ Value, ok bool) {
	t := v.shape()
	if t.form == formRecord || t.rtype.Kind() != reflect.Map {
		return Value{}, false
	}
	return t.reader.Read(reflect.Zero(t.rtype.Elem()).Interface()), true
}

// TakesStruct reports whether t is a struct of the host's, or a pointer to one.
func TakesStruct(t reflect.Type) bool {
	return pointedTo(t).Kind() == reflect.Struct && !IsOwnValue(pointedTo(t))
}

func shallowCopy(x reflect.Value) reflect.Value {
	switch {
	case x.Kind() == reflect.Slice && !x.IsNil():
		return reflect.AppendSlice(reflect.MakeSlice(x.Type(), 0, x.Len()), x)
	case x.Kind() == reflect.Map && !x.IsNil():
		copied := reflect.MakeMapWithSize(x.Type(), x.Len())
		for key, item := range x.Seq2() {
			copied.SetMapIndex(key, item)
		}
		return copied
	}
	return x
}
