package host

import "math"

// This file has the two values of a data file for which Go has no type.

// A Spelled is a number together with the way in which its file wrote it, such as 3.10 or 1.204,50.
type Spelled struct {
	Text   string
	Number float64 // finite
	IsInt  bool    // it was written as an integer, and is within ±2^53
}

// spelled is the origin of every [Spelled], which keeps it off the paths that are only for plain integers.
var spelled origin

func (s *Spelled) value() Value {
	v := Value{Kind: Float, Bits: math.Float64bits(s.Number), Ptr: Pointer(&s.Text), Aux: Pointer(&spelled)}
	if s.IsInt {
		v.Kind, v.Bits = Int, uint64(int64(s.Number))
	}
	return v
}

// IsSpelled reports whether v is a [Spelled].
func (v Value) IsSpelled() bool { return v.Aux == Pointer(&spelled) }

// Written returns how the data wrote an Int or a Float, or nil if it was a Go number.
func (v Value) Written() *string { return (*string)(v.Ptr) }

// A Broken stands where a file has no usable value, such as a workbook's #N/A. It is read as Invalid.
type Broken struct {
	Err error // follows the value's path, as in "owes" + " is #N/A in book.xlsx:3"
}

// The Bits of an Invalid value say what kind of thing cannot be read.
const (
	invalidFunc = 1 + iota
	invalidBroken
)

func (b *Broken) value() Value {
	return Value{Kind: Invalid, Bits: invalidBroken, Ptr: Pointer(&b.Err)}
}

// IsBroken reports whether v is a [Broken], which a lenient read takes for missing.
func (v Value) IsBroken() bool { return v.Kind == Invalid && v.Bits == invalidBroken }

// IsBrokenAt reports whether item i of a List is a [Broken]. It calls no converter.
func (v Value) IsBrokenAt(i int) bool {
	t := v.goType()
	if t.form != formAny || uint64(i) >= v.Bits {
		return false
	}
	_, ok := (*(*any)(offsetBy(v.Ptr, uintptr(i)*t.size))).(*Broken)
	return ok
}
