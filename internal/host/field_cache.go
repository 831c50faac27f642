package host

import (
	"math"
	"sync/atomic"
	"time"
)

// A FieldCache serves one place in a program that reads a field of a fixed name. It
// remembers where the first struct type that it meets keeps that field, and is
// safe for concurrent use.
type FieldCache struct {
	Name  string
	known atomic.Pointer[field]
}

// Read is v.Field(s.Name).
func (s *FieldCache) Read(v Value) (_ Value, ok bool) {
	t := v.goType()
	if t.form == formAnyMap {
		x, ok := v.anyMap()[s.Name]
		if text, isString := x.(string); isString {
			return stringValue(text, nil), true
		}
		return t.reader.Read(x), ok
	}
	f := s.known.Load()
	if f != nil && f.owner == t {
		return f.read(v.Ptr), true
	}
	if f == nil && t.byName[s.Name] != nil {
		s.known.Store(t.byName[s.Name])
	}
	return v.Field(s.Name)
}

// A Spot is the address and form of a field in the host's struct; the zero Spot is no field. Its
// methods and [FieldCache.Peek] are a fast path that inlines to a few instructions. When they find nothing,
// call [FieldCache.Read].
type Spot struct {
	form form
	at   Pointer
}

// Peek locates the field without reading it, if v is a struct of the type that s remembers.
func (s *FieldCache) Peek(v Value) (spot Spot) {
	if f := s.known.Load(); f != nil && Pointer(f.owner) == v.Aux {
		return Spot{f.nearForm, offsetBy(v.Ptr, f.nearOffset)}
	}
	return spot
}

// Spot locates item i of a List without reading it, unless that would lose its Go type.
func (v Value) Spot(i int) (spot Spot) {
	if item := v.goType(); item.typing == nil && uint64(i) < v.Bits {
		return Spot{item.form, offsetBy(v.Ptr, uintptr(i)*item.size)}
	}
	return spot
}

// Text returns the field if it is a string.
func (s Spot) Text() (_ string, ok bool) {
	if s.form != formString {
		return "", false
	}
	return *(*string)(s.at), true
}

// Number returns the field if it is a finite float64, or an int or int64 that a float64 holds exactly.
func (s Spot) Number() (_ float64, ok bool) {
	switch s.form {
	case formInt64:
		n := *(*int64)(s.at)
		return float64(n), uint64(n)+1<<53 <= 1<<54
	case formFloat64:
		x := *(*float64)(s.at)
		return x, math.Abs(x) <= math.MaxFloat64
	}
	return 0, false
}

// Time returns the field if it is a time.Time, and otherwise nil.
func (s Spot) Time() *time.Time {
	if s.form != formTime {
		return nil
	}
	return (*time.Time)(s.at)
}

// IsInt reports whether the field is an int or int64.
func (s Spot) IsInt() bool { return s.form == formInt64 }

// Bool returns the field if it is a bool.
func (s Spot) Bool() (value, ok bool) {
	return s.form == formBool && *(*bool)(s.at), s.form == formBool
}

// Cost returns how many steps to charge for finding one field of a Fields value. It is above
// [PlainCost] only for a map with large items, which are copied when read, at about a step for each 16
// bytes.
func (v Value) Cost() int { return v.goType().cost }

// PlainCost is the highest [Value.Cost] of a field that needs no large copy.
const PlainCost = 3
