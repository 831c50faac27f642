package host

import (
	"encoding/json"
	"math"
	"reflect"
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

// Knows reports whether v is a struct of the type that s remembers, or a nil pointer to one.
func (s *FieldCache) Knows(v Value) bool {
	f := s.known.Load()
	return f != nil && Pointer(f.owner) == v.Aux
}

// Follow is a fast path that reads fields one after the other, as in a.b.c, from a Fields value. It goes on while
// each struct is of the type that its cache remembers, and the field is plain. It returns how many it has read.
func Follow(v Value, path []*FieldCache) (_ Value, n int) {
	t, p := v.goType(), v.Ptr
	for ; n < len(path); n++ {
		f := path[n].known.Load()
		if f == nil || f.owner != t {
			break
		}
		next, at := f.typ, f.address(p)
		if at == nil || next.typing != nil {
			break
		}
		switch next.form {
		case formString:
			return stringValue(*(*string)(at), nil), n + 1
		case formInt64, formFloat64, formBool:
			if x := next.read(at); x.Kind != Float || math.Abs(x.Float()) <= math.MaxFloat64 {
				return x, n + 1
			}
		case formPointer:
			next, at = next.elem, *(*Pointer)(at)
		case formAny:
			next, at = next.pointeeOf(*(*any)(at))
		case formInterface:
			next, at = next.pointeeOf(anyAt(at))
		}
		if next.form != formStruct {
			break
		}
		if at == nil {
			return Value{Aux: Pointer(next)}, n + 1
		}
		t, p = next, at
	}
	return t.fieldsAt(p), n
}

// pointeeOf returns what the x in an interface of type t points to, or t if x is no pointer of the host's.
func (t *goType) pointeeOf(x any) (*goType, Pointer) {
	switch x.(type) {
	case nil, *Spelled, *Broken, *Value:
		return t, nil
	}
	if held := t.reader.typeOf(reflect.TypeOf(x)); held.form == formPointer {
		return held.elem, wordOf(x)
	}
	return t, nil
}

// TimeToPass returns a field that is a time.Time in a form that is good only for [Slot.SetOriginal].
// That saves making its text.
func (s *FieldCache) TimeToPass(v Value) (_ Value, ok bool) {
	t := s.Peek(v).Time()
	if t == nil {
		return Value{}, false
	}
	return s.known.Load().typ.fieldsAt(Pointer(t)), true
}

// ReadToWrite is [FieldCache.Read] for a field that is only written as text. Nothing is going to ask for the
// Go value behind it, so most need no origin, which is an allocation. The steps include [Value.Cost].
// If it finds nothing, call Read.
func (s *FieldCache) ReadToWrite(v Value, c *Frame) (_ Value, steps int, ok bool) {
	t := v.goType()
	if f := s.known.Load(); f != nil && f.owner == t && f.through == nil {
		v, steps = f.typ.readToWrite(offsetBy(v.Ptr, f.offset), c)
		return v, steps, true
	}
	if t.form == formMap && t.cost <= PlainCost {
		v, ok = v.mapField(s.Name)
		return v, t.cost, ok
	}
	if t.form != formAnyMap {
		return Value{}, 0, false
	}
	x, ok := v.anyMap()[s.Name]
	if text, isString := x.(string); isString {
		return stringValue(text, nil), t.cost, true
	}
	if _, isNumber := x.(json.Number); isNumber {
		v, steps = t.reader.typeOf(reflect.TypeOf(x)).readToWrite(wordOf(x), c)
		return v, t.cost + steps, true
	}
	return t.reader.Read(x), t.cost, ok
}

func (t *goType) readToWrite(p Pointer, c *Frame) (_ Value, steps int) {
	switch {
	case t.form == formNumber:
		return number((*string)(p)), 0
	case t.form == formNullable && t.held != nil:
		if !t.isValid(p) {
			return Value{}, 0
		}
		return t.held.read(p), 0
	case t.form == formWithMethods && t.interfaces&hasString != 0 && t.bare.isScalar(),
		t.form == formMarshaler && t.interfaces&(hasString|hasError) != 0:
		text, err := t.call(t.interfaces, p)
		if err != nil {
			return invalid("%w", err), 0
		}
		return stringValue(text, nil), converterSteps + len(text)/16
	case t.form == formConverted && t.converter.plan != nil && t.converter.from == t.rtype && t.elem.isScalar():
		return t.convertToWrite(p, c), converterSteps + int(t.size/16)
	}
	return t.read(p), 0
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
