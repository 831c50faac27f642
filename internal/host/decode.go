package host

import (
	"cmp"
	"context"
	"encoding"
	"fmt"
	"iter"
	"math"
	"reflect"
	"strconv"

	"github.com/sscript-lang/sscript/source"
)

// decodable reports whether any value could fill a parameter of type t.
func decodable(t reflect.Type) bool {
	for range mostHops {
		if t.Kind() != reflect.Pointer {
			break
		}
		t = t.Elem()
	}
	switch t.Kind() {
	case reflect.Func, reflect.Chan, reflect.Complex64, reflect.Complex128, reflect.UnsafePointer, reflect.Pointer:
		return false
	case reflect.Interface:
		return t != reflect.TypeFor[context.Context]() // only as the first parameter
	case reflect.Map:
		return mapForm(t.Key()) != formUnreadable
	}
	return true
}

// pointedTo returns the element of a pointer type, and any other type as it is.
func pointedTo(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

func isAny(t reflect.Type) bool { return t.Kind() == reflect.Interface && t.NumMethod() == 0 }

// TakesMarkup reports whether t is a type of markup or a pointer to one, for which a plain string must be escaped.
func TakesMarkup(t reflect.Type) bool {
	return pointedTo(t) == reflect.TypeFor[source.Markup]() || trustOf(pointedTo(t)) == TrustedHTML
}

// ItemType returns the Go type that the items of a series are decoded to, for a parameter of type want.
// It is nil if want is nil or says nothing of them.
func ItemType(want reflect.Type) reflect.Type {
	if want == nil || isAny(want) {
		return want
	}
	if t := pointedTo(want); t.Kind() == reflect.Slice || t.Kind() == reflect.Array {
		return t.Elem()
	}
	return nil
}

// FieldType is [ItemType] for a named field.
func (r *Reader) FieldType(want reflect.Type, name string) reflect.Type {
	if want == nil || isAny(want) {
		return want
	}
	switch t := pointedTo(want); t.Kind() {
	case reflect.Map:
		return t.Elem()
	case reflect.Struct:
		if f := r.typeOf(t).byName[name]; f != nil {
			return f.typ.rtype
		}
	}
	return nil
}

// StructFields yields the names and types of the fields that [Decode] fills in a struct.
func StructFields(t reflect.Type) iter.Seq2[string, reflect.Type] {
	return func(yield func(string, reflect.Type) bool) {
		for _, f := range visibleFields(t) {
			if !yield(f.name, t.FieldByIndex(f.index).Type) {
				return
			}
		}
	}
}

// Decode stores v in dst. If v does not fit, it describes what would, such as "a string".
func Decode[V any](dst reflect.Value, v V, plain Plain[V]) (want string) {
	t := dst.Type()
	if t == reflect.TypeFor[V]() {
		dst.Set(reflect.ValueOf(v))
		return ""
	}
	if !decodable(t) {
		return "left out, as no value fits a Go " + t.String()
	}
	x := plain(v, t)
	if reflect.TypeOf(x) == t && t != reflect.TypeFor[map[string]V]() { // see [Value.Original]
		dst.Set(reflect.ValueOf(x))
		return ""
	}
	if u, ok := reflect.TypeAssert[encoding.TextUnmarshaler](dst.Addr()); ok {
		s, ok := x.(string)
		if !ok {
			return "a string"
		}
		if err := unmarshal(u, s); err != nil {
			return fmt.Sprintf("a string that can be read as a %s (%v)", t, err)
		}
		return ""
	}
	switch t.Kind() {
	case reflect.Interface:
		if x == nil {
			break
		}
		if !reflect.TypeOf(x).Implements(t) {
			return "a value of the data that is a Go " + t.String()
		}
		dst.Set(reflect.ValueOf(x))
	case reflect.Pointer:
		if x != nil {
			dst.Set(reflect.New(t.Elem()))
			return Decode(dst.Elem(), v, plain)
		}
	case reflect.Bool:
		b, ok := x.(bool)
		if !ok {
			return "true or false"
		}
		dst.SetBool(b)
	case reflect.String:
		s, ok := x.(string)
		if !ok {
			return "a string"
		}
		dst.SetString(s)
	case reflect.Slice, reflect.Array:
		return decodeItems(dst, x, plain)
	case reflect.Map, reflect.Struct:
		return decodeFields(dst, x, plain)
	default:
		return decodeNumber(dst, x)
	}
	return ""
}

func unmarshal(u encoding.TextUnmarshaler, s string) (err error) {
	panicked := guard(func() { err = u.UnmarshalText([]byte(s)) })
	return cmp.Or(panicked, err)
}

// decodeKey returns the key of type t that has a name.
func decodeKey(name string, t reflect.Type) (_ reflect.Value, ok bool) {
	key := reflect.New(t)
	if u, ok := reflect.TypeAssert[encoding.TextUnmarshaler](key); ok && t.Kind() != reflect.String {
		err := unmarshal(u, name)
		return key.Elem(), err == nil && key.Elem().Comparable()
	}
	return keyNamed(name, t)
}

func decodeNumber(dst reflect.Value, x any) (want string) {
	// An integer of the host that is beyond 2^53 may have been read as a string of its digits.
	if digits, ok := x.(string); ok && !dst.CanFloat() {
		if n, err := strconv.ParseInt(digits, 10, 64); err == nil && !intValue(n).Exact() {
			x = n
		}
		n, err := strconv.ParseUint(digits, 10, 64)
		if err == nil && n > math.MaxInt64 && dst.CanUint() && !dst.OverflowUint(n) {
			dst.SetUint(n)
			return ""
		}
	}
	n, isInt := x.(int64)
	f, isFloat := x.(float64)
	if isInt {
		f = float64(n)
	} else if isFloat && f == math.Trunc(f) && -(1<<63) <= f && f < 1<<63 {
		n, isInt = int64(f), true
	}
	bits := dst.Type().Bits()
	switch {
	case dst.CanFloat():
		if !isInt && !isFloat || dst.OverflowFloat(f) {
			return "a number"
		}
		dst.SetFloat(f)
	case dst.CanInt():
		if !isInt || dst.OverflowInt(n) {
			if bits == 64 && (f != math.Trunc(f) || !isFloat) {
				return "a whole number"
			}
			return fmt.Sprintf("a whole number from %d to %d", int64(-1)<<(bits-1), uint64(1)<<(bits-1)-1)
		}
		dst.SetInt(n)
	case isInt && n >= 0 && !dst.OverflowUint(uint64(n)):
		dst.SetUint(uint64(n))
	case isFloat && bits == 64 && 1<<63 <= f && f < 1<<64:
		dst.SetUint(uint64(f))
	default:
		return fmt.Sprintf("a whole number from 0 to %d", uint64(math.MaxUint64)>>(64-bits))
	}
	return ""
}

func decodeItems[V any](dst reflect.Value, x any, plain Plain[V]) (want string) {
	t := dst.Type()
	if s, ok := x.(string); ok && t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8 {
		dst.SetBytes([]byte(s))
		return ""
	}
	items, ok := x.([]V)
	switch {
	case !ok:
		return "a series of items"
	case t.Kind() == reflect.Slice:
		dst.Set(reflect.MakeSlice(t, len(items), len(items)))
	case t.Len() != len(items):
		return fmt.Sprintf("a series of %d items", t.Len())
	}
	for i, item := range items {
		if want := Decode(dst.Index(i), item, plain); want != "" {
			return fmt.Sprintf("a series whose item %d is %s", i, want)
		}
	}
	return ""
}

func decodeFields[V any](dst reflect.Value, x any, plain Plain[V]) (want string) {
	fields, ok := x.(map[string]V)
	if !ok {
		return "something with named fields"
	}
	t := dst.Type()
	decodeField := func(name string, to reflect.Value) string {
		if want := Decode(to, fields[name], plain); want != "" {
			return fmt.Sprintf("something whose field %s is %s", name, want)
		}
		return ""
	}
	if t.Kind() == reflect.Map {
		dst.Set(reflect.MakeMapWithSize(t, len(fields)))
		for name := range fields {
			item := reflect.New(t.Elem()).Elem()
			if want := decodeField(name, item); want != "" {
				return want
			}
			key, ok := decodeKey(name, t.Key())
			if !ok {
				return "something whose field names can each be read as a " + t.Key().String()
			}
			dst.SetMapIndex(key, item)
		}
		return ""
	}
	for _, f := range visibleFields(t) {
		if _, given := fields[f.name]; !given {
			continue
		}
		if to := settable(dst, f.index); to.IsValid() {
			if want := decodeField(f.name, to); want != "" {
				return want
			}
		}
	}
	return ""
}

// settable returns a promoted field, making the embedded structs on the way.
// It is invalid if one of those is behind an unexported pointer.
func settable(v reflect.Value, index []int) reflect.Value {
	for _, i := range index {
		if v.Kind() == reflect.Pointer {
			if !v.CanSet() {
				return reflect.Value{}
			}
			if v.IsNil() {
				v.Set(reflect.New(v.Type().Elem()))
			}
			v = v.Elem()
		}
		v = v.Field(i)
	}
	return reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Elem() // it may be an embedded struct that is not exported
}
