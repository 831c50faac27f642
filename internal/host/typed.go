package host

import (
	"reflect"
	"slices"
)

// This file lets a string, a number or a list remember its Go type, as a struct does anyway.
// That type has the methods, and a parameter of type any gets a value of it.

// A typing is what a Go type needs so that its values remember it.
type typing struct {
	origin          // shared by all the values that [Value.rebuilt] can make again, so that a read allocates nothing
	aux     Pointer // the Aux of such a value
	plain   goType  // reads a value without its type
	byPlace bool    // each value needs an origin of its own, with its address
}

// addTyping completes the layout of t, once its form and its items are known.
func (r *Reader) addTyping(t *goType) {
	if r.isOurs(t.rtype) {
		return
	}
	t.methods = r.methodsOf(t.rtype)
	byPlace := reflect.PointerTo(t.rtype).NumMethod() > t.rtype.NumMethod() && (t.pointee || t.addressable)
	byPlace = byPlace || t.pointee && r.GoAccess // Go's templates compare pointers by their addresses.
	switch t.form {
	case formString, formInt64, formFloat64, formBool, formSmallInt, formUint, formFloat32, formNumber,
		formBytes, formMarkup, formTrusted, formSlice:
	case formArray:
		byPlace = true
	case formAnyMap, formMap:
		if !byPlace {
			return
		}
	default:
		return
	}
	if t.methods == nil && (!r.KeepsTypes || isEvident(t.rtype) && !t.pointee) {
		return
	}
	y := &typing{origin: origin{typed: t}, plain: *t, byPlace: byPlace}
	y.aux = Pointer(&y.origin)
	if t.form == formTrusted {
		y.marks = t.shared.marks
	}
	if t.form == formSlice {
		y.aux = Value{Kind: List, Aux: Pointer(t.elem)}.from(&y.origin).Aux
		y.size = 0
	}
	t.typing = y
}

// isEvident reports whether a value of type t shows that type without an origin.
func isEvident(t reflect.Type) bool {
	if t.Kind() == reflect.Slice {
		return t.Name() == "" && t.Elem().Kind() != reflect.Uint8
	}
	return slices.Contains([]reflect.Type{
		reflect.TypeFor[string](), reflect.TypeFor[int](), reflect.TypeFor[float64](), reflect.TypeFor[bool](),
	}, t)
}

func (y *typing) read(p Pointer) Value {
	v := y.plain.read(p)
	switch {
	case v.Kind == Invalid:
	case y.plain.form == formTrusted && !y.byPlace:
		v.Aux = y.aux
	case y.byPlace || v.HasOrigin() || v.Kind == BigInt || v.Kind == Int && !v.Exact() || y.plain.form == formNumber:
		return v.from(&origin{typed: y.typed, at: p})
	default:
		v.Aux = y.aux
	}
	return v
}

// IsTypedInt reports whether v is an exact Int whose origin says only its Go type, such as int64.
func (v Value) IsTypedInt() bool {
	return v.Kind == Int && v.Aux != nil && (*origin)(v.Aux).typed != nil && (*origin)(v.Aux).at == nil
}

// KeepsType reports whether the field that s remembers has a Go type that a [Spot] would lose.
func (s *FieldCache) KeepsType() bool {
	f := s.known.Load()
	return f != nil && f.typ.typing != nil
}

// goValues yields the Go values behind v, the outermost first. The address is nil for a nil pointer,
// and for a value that [Value.rebuilt] makes.
func (v Value) goValues(yield func(t *goType, at Pointer) bool) {
	for o := v.origin(); o != nil; o = o.inner {
		if o.of != nil && !yield(o.of, o.at) || o.typed != nil && !yield(o.typed, o.at) {
			return
		}
	}
	switch {
	case v.Kind == Null && v.Aux != nil && v.goType().pointee:
		yield(v.goType(), nil)
	case v.Kind != Fields:
	case v.shape().rtype.Kind() == reflect.Map:
		yield(v.shape(), nil)
	case v.shape().form != formRecord:
		yield(v.shape(), v.Ptr)
	}
}

// IsPointerOrStruct reports whether v was read from a struct, or through a pointer. To Go's templates those are true.
// Of a plain string or number that is known only if the reader has KeepsTypes.
func (v Value) IsPointerOrStruct() bool {
	for t, at := range v.goValues {
		isNilPointer := at == nil && v.Kind == Null
		return !isNilPointer && (t.pointee || t.rtype.Kind() == reflect.Struct)
	}
	return false
}

// IsNilCollection reports whether v was read from a nil slice or map.
func (v Value) IsNilCollection() bool {
	switch v.Kind {
	case String:
		return v.Aux != nil && v.origin().isNil()
	case List:
		return v.Ptr == nil && v.shape().form != formAny // An empty list of a data file may be a nil []any.
	}
	return v.Kind == Fields && v.Ptr == nil
}

// Contents returns the Go string behind a String, which its String method may word differently or hide.
func (v Value) Contents() (_ string, ok bool) {
	for t, at := range v.goValues {
		if t.rtype.Kind() == reflect.String && t.form != formConverted && at != nil {
			return *(*string)(at), true
		}
	}
	return "", false
}

// rebuilt returns the address of a new t that holds v. A number may be given as a Float, whatever t is.
func (v Value) rebuilt(t *goType) Pointer {
	if v.Kind == Fields {
		return Pointer(new(v.Ptr))
	}
	x := reflect.New(t.rtype).Elem()
	switch {
	case v.Kind == List && v.Ptr != nil:
		x.Set(reflect.SliceAt(t.elem.rtype, v.Ptr, v.Len()))
	case v.Kind == String:
		x.SetString(v.Text())
	case x.Kind() == reflect.Bool:
		x.SetBool(v.Bits != 0)
	case x.CanFloat():
		x.SetFloat(v.Float())
	case x.CanInt():
		x.SetInt(v.integer())
	case x.CanUint():
		x.SetUint(uint64(v.integer()))
	}
	return x.Addr().UnsafePointer()
}

func (v Value) integer() int64 {
	if v.Kind == Float {
		return int64(v.Float())
	}
	return v.Int()
}
