// Package host is the border between Go and the languages. It reads Go data
// lazily as neutral values, to which each language gives its own meaning, and
// calls Go functions. Nothing here ever writes to the host's data.
package host

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
)

// Kind says what a [Value] is.
type Kind uint8

// The kinds of value.
const (
	Null     Kind = iota
	Bool          // see [Value.Bool]
	Int           // see [Value.Int]
	BigInt        // an integer beyond int64; [Value.Text] has its digits
	Float         // see [Value.Float]; may be NaN or infinite
	String        // see [Value.Text]
	List          // see [Value.Len] and [Value.Index]
	Fields        // a struct, map or [*Record]; see [Value.Field] and [Value.Names]
	Native        // one of the language's own values; see [NativeOf]
	Iterator      // an iter.Seq or iter.Seq2; see [Value.Collect]
	Invalid       // something that cannot be read; see [Value.Err]
)

// A Value is a view of a piece of Go data. Its fields are exported so that a
// language can keep them in its own value without an allocation; their meaning
// is this package's alone.
type Value struct {
	Kind Kind
	Bits uint64  // a number or a length
	Ptr  Pointer // the bytes, first item, struct, map or error; a Null's *origin; a number's spelling
	Aux  Pointer // the *goType of an item or of the fields; a string's or number's *origin
}

func stringValue(s string, from *origin) Value {
	return Value{Kind: String, Bits: uint64(len(s)), Ptr: StringData(s), Aux: Pointer(from)}
}

func bigInt(digits string) Value {
	return Value{Kind: BigInt, Bits: uint64(len(digits)), Ptr: StringData(digits)}
}

func intValue(n int64) Value     { return Value{Kind: Int, Bits: uint64(n)} }
func floatValue(x float64) Value { return Value{Kind: Float, Bits: math.Float64bits(x)} }

func boolValue(b bool) Value {
	if b {
		return Value{Kind: Bool, Bits: 1}
	}
	return Value{Kind: Bool}
}

func invalid(format string, args ...any) Value {
	err := fmt.Errorf(format, args...)
	return Value{Kind: Invalid, Ptr: Pointer(&err)}
}

// Bool returns the value of a Bool.
func (v Value) Bool() bool { return v.Bits != 0 }

// Int returns the value of an Int, or 1 or 0 for a Bool.
func (v Value) Int() int64 { return int64(v.Bits) }

// Exact reports whether an Int is within ±2^53, where a float64 holds every integer.
func (v Value) Exact() bool { return v.Bits+1<<53 <= 1<<54 }

// Float returns the value of a Float.
func (v Value) Float() float64 { return math.Float64frombits(v.Bits) }

// Text returns a String, or the digits of a BigInt.
func (v Value) Text() string { return StringAt(v.Ptr, int(v.Bits)) }

// Err says why an Invalid value cannot be read. The message is written to follow the value's path, as
// in "user.save" + " is a Go func(), …".
func (v Value) Err() error { return *(*error)(v.Ptr) }

// NativeOf returns a Native value. V must be the type given to [NewReader].
func NativeOf[V any](v Value) V { return *(*V)(v.Ptr) }

// Len returns the length of a List.
func (v Value) Len() int { return int(v.Bits) }

// Index returns item i of a List, which must have it.
func (v Value) Index(i int) Value {
	if uint64(i) >= v.Bits {
		panic("host: index out of range")
	}
	item := v.goType()
	return item.read(offsetBy(v.Ptr, uintptr(i)*item.size))
}

// Struct is a fast path of [Value.Index], small enough to inline. It returns item i if that is a plain struct.
func (v Value) Struct(i int) (_ Value, ok bool) {
	item := v.goType()
	if item.form != formStruct || uint64(i) >= v.Bits {
		return Value{}, false
	}
	return Value{Kind: Fields, Ptr: offsetBy(v.Ptr, uintptr(i)*item.size), Aux: v.Aux}, true
}

// PointedTo is [Value.Struct] for an item that points to a plain struct.
func (v Value) PointedTo(i int) (_ Value, ok bool) {
	item := v.goType()
	if item.form != formPointer || item.elem.form != formStruct || uint64(i) >= v.Bits {
		return Value{}, false
	}
	p := *(*Pointer)(offsetBy(v.Ptr, uintptr(i)*item.size))
	return Value{Kind: Fields, Ptr: p, Aux: Pointer(item.elem)}, p != nil
}

func (v Value) goType() *goType        { return (*goType)(v.Aux) }
func (v Value) record() *Record        { return (*Record)(v.Ptr) }
func (v Value) anyMap() map[string]any { return *(*map[string]any)(Pointer(&v.Ptr)) }

func (v Value) otherMap() reflect.Value {
	m := v.Ptr
	return reflect.NewAt(v.goType().rtype, Pointer(&m)).Elem()
}

// Field returns the named field of a Fields value.
func (v Value) Field(name string) (_ Value, ok bool) {
	switch t := v.goType(); t.form {
	case formAnyMap:
		x, ok := v.anyMap()[name]
		return t.reader.Read(x), ok
	case formRecord:
		return v.record().field(name, t.reader)
	case formStruct:
		if f := t.byName[name]; f != nil {
			return f.read(v.Ptr), true
		}
	default:
		return v.mapField(name)
	}
	return Value{}, false
}

// Has reports whether a Fields value has the named field, without reading it.
func (v Value) Has(name string) (ok bool) {
	switch t := v.goType(); t.form {
	case formAnyMap:
		_, ok = v.anyMap()[name]
	case formStruct:
		ok = t.byName[name] != nil
	case formRecord:
		_, ok = v.record().Get(name)
	default:
		ok = v.mapItem(name).IsValid()
	}
	return ok
}

// NumFields returns how many fields a Fields value has.
func (v Value) NumFields() int {
	switch v.goType().form {
	case formAnyMap:
		return len(v.anyMap())
	case formMap:
		return v.otherMap().Len()
	}
	return len(v.Names())
}

// IsEmpty reports whether a Fields value has no field, without counting them.
func (v Value) IsEmpty() bool {
	if v.goType().form != formRecord {
		return v.NumFields() == 0
	}
	r := v.record()
	for r != nil && len(r.Values) == 0 {
		r = r.Under
	}
	return r == nil
}

// Names returns the field names of a Fields value: in the order of their struct
// or file, and sorted for a map. The caller must not change the slice.
func (v Value) Names() []string { return v.NamesBy(strings.Compare) }

// NamesBy is [Value.Names] with the comparison that sorts a map's, which lets a run charge as it goes.
func (v Value) NamesBy(compare func(a, b string) int) []string {
	switch t := v.goType(); t.form {
	case formAnyMap:
		return slices.SortedFunc(maps.Keys(v.anyMap()), compare)
	case formRecord:
		return v.record().Names()
	case formStruct:
		return t.names
	}
	keys := v.otherMap().MapKeys()
	if v.goType().hasNumberKeys() {
		slices.SortFunc(keys, func(a, b reflect.Value) int {
			compare("", "") // for the charge
			return compareNumbers(a, b)
		})
	}
	var names []string
	for _, key := range keys {
		names = append(names, keyName(key))
	}
	if !v.goType().hasNumberKeys() {
		slices.SortFunc(names, compare)
	}
	return names
}

// Table returns the header of a table, if the Fields value is a row of it or has one under it (see
// [Record]). Otherwise it returns nil.
func (v Value) Table() *Header {
	if v.goType().form == formRecord {
		for r := v.record(); r != nil; r = r.Under {
			if r.Header.loose != nil {
				return r.Header
			}
		}
	}
	return nil
}

// IsColumn reports whether the named field of a Fields value comes from a table.
func (v Value) IsColumn(name string) bool {
	if v.goType().form != formRecord {
		return false
	}
	holder, _ := v.record().Locate(name)
	return holder != nil && holder.Header.loose != nil
}
