package formula

import (
	"math"

	"github.com/sscript-lang/sscript/internal/host"
)

// Types is a set of types, one bit for each.
type Types uint16

// The types of both languages. Each has only some of them.
const (
	TypeEmpty Types = 1 << iota
	TypeBoolean
	TypeInt
	TypeFloat
	TypeString
	TypeName
	TypeList
	TypeDict
	TypeFunction
	TypeObject

	TypeNumber = TypeInt | TypeFloat
	Any        = ^Types(0)
)

// A Value never changes. It stays within the four words that travel in registers,
// which makes a run several times faster.
type Value struct {
	kind   Types
	bits   uint64       // an int, a float, 1 for true, or one more than the number of a method
	ptr    host.Pointer // the bytes of a string, name or spelling, the Parts of a list or dict, or an any of the host
	length int          // of those bytes
}

// Empty is the value of that type.
var Empty = Value{kind: TypeEmpty}

// Int returns n as a value.
func Int(n int64) Value { return Value{kind: TypeInt, bits: uint64(n)} }

// Float returns x as a value.
func Float(x float64) Value { return Value{kind: TypeFloat, bits: math.Float64bits(x)} }

// Text returns s as a value.
func Text(s string) Value { return Value{kind: TypeString, ptr: host.StringData(s), length: len(s)} }

// NameValue returns the value that is written @word.
func NameValue(word string) Value {
	return Value{kind: TypeName, ptr: host.StringData(word), length: len(word)}
}

// Bool returns b as a value.
func Bool(b bool) Value {
	if b {
		return Value{kind: TypeBoolean, bits: 1}
	}
	return Value{kind: TypeBoolean}
}

// HostValue returns a function or an object that holds x.
func HostValue(kind Types, x any) Value { return Value{kind: kind, ptr: host.Pointer(&x)} }

// Type returns the one type that v has.
func (v Value) Type() Types { return v.kind }

// Int returns an int.
func (v Value) Int() int64 { return int64(v.bits) }

// Float returns an int or a float as a float.
func (v Value) Float() float64 {
	if v.kind == TypeInt {
		return float64(v.Int())
	}
	return math.Float64frombits(v.bits)
}

// Text returns a string, or the word of a name.
func (v Value) Text() string { return host.StringAt(v.ptr, v.length) }

// spelled returns the number v with the way in which the data wrote it, which may be nil.
func (v Value) spelled(text *string) Value {
	if text != nil {
		v.ptr, v.length = host.StringData(*text), len(*text)
	}
	return v
}

// Spelling returns how the data wrote a number, or "" if v is any other value.
func (v Value) Spelling() string {
	if v.kind&TypeNumber == 0 {
		return ""
	}
	return v.Text()
}

// Parts returns nil for anything but a list or a dict.
func (v Value) Parts() *Parts[Value] {
	if v.kind&(TypeList|TypeDict) == 0 {
		return nil
	}
	return (*Parts[Value])(v.ptr)
}

// Host returns what [HostValue] was given, or nil for any other value.
func (v Value) Host() any {
	if v.kind&(TypeFunction|TypeObject) == 0 || v.bits != 0 {
		return nil
	}
	return *(*any)(v.ptr)
}

// Bind returns the function that is a method of the string, list or dict v. The language numbers its methods.
func (v Value) Bind(method int) Value {
	return Value{TypeFunction, uint64(method + 1), v.ptr, v.length}
}

// Method returns the number that [Value.Bind] was given.
func (v Value) Method() int { return int(v.bits) - 1 }

// Receiver returns the value that a method is bound to, which must have the given type.
func (v Value) Receiver(kind Types) Value { return Value{kind, 0, v.ptr, v.length} }

// Truth returns whether v counts as true, and false for ok if it is neither true nor false.
func (v Value) Truth() (truth, ok bool) {
	switch v.kind {
	case TypeFloat:
		return v.Float() != 0, true
	case TypeList, TypeDict:
		return len(v.Parts().Items) > 0, true
	case TypeString:
		return v.Text() == "true", v.Text() == "true" || v.Text() == "false"
	}
	return v.bits != 0, v.kind&(TypeBoolean|TypeInt) != 0
}

// Position returns the item that the index v picks out of length, or -1.
// A negative int counts from the end, and a float loses its fraction.
func (v Value) Position(length int) int {
	i := math.Trunc(v.Float())
	if v.kind == TypeInt && i < 0 {
		i += float64(length)
	}
	if 0 <= i && i < float64(length) {
		return int(i)
	}
	return -1
}

// textSize returns about how long the text of a value without parts is, beyond a few bytes.
func (v Value) textSize() int {
	if v.kind != TypeFloat {
		return v.length
	}
	_, exponent := math.Frexp(v.Float()) // a float is written without one, so it is padded with zeros
	return max(exponent, -exponent) / 3
}

// Remainder is math.Mod, which takes longer the further apart its operands are.
func (r *Run) Remainder(x, y float64) float64 {
	r.Step(1 + Float(x).textSize() + Float(y).textSize())
	return math.Mod(x, y)
}
