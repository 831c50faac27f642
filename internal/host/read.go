package host

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"
)

// mostHops ends a chain of pointers that leads back to itself.
const mostHops = 100

// Read returns a view of x. It looks no deeper than x itself.
func (r *Reader) Read(x any) Value {
	switch x := x.(type) {
	case string:
		if !r.convertsPlain {
			return stringValue(x, nil)
		}
	case int:
		if !r.convertsPlain {
			return intValue(int64(x))
		}
	case float64:
		if !r.convertsPlain {
			return floatValue(x)
		}
	case nil:
		return Value{}
	case *Spelled:
		return x.value()
	case *Broken:
		return x.value()
	case *Value: // a field that a language has copied to a record of its own
		return *x
	}
	if reflect.TypeOf(x) == r.nativePointer && wordOf(x) != nil {
		return Value{Kind: Native, Ptr: wordOf(x)}
	}
	return r.readBoxed(x, nil, 0)
}

// Variables returns a view of data as the variables of a run: a Fields value,
// a Native one for the language to judge, or Null for none.
func (r *Reader) Variables(data any) (Value, error) {
	if t := r.first.Load(); t != nil && t.isVariables && t.word == wordOf(reflect.TypeOf(data)) {
		return t.fieldsAt(wordOf(data)), nil
	}
	v := r.Read(data)
	if fields, ok := v.Behind(); ok { // such as the data of an error page
		return fields, nil
	}
	if v.Kind == Null && v.Aux != nil && v.goType().form == formStruct { // As a nil map is an empty one.
		return v.goType().fieldsAt(reflect.New(v.goType().rtype).UnsafePointer()), nil
	}
	if v.Kind == Fields || v.Kind == Null || v.Kind == Native {
		return v, nil
	}
	switch o := v.origin(); {
	case v.Kind == Invalid && r.LayoutOf(reflect.TypeOf(data)).Kind() != Invalid:
		return Value{}, fmt.Errorf("the data %w", v.Err())
	case o != nil && o.of != nil && o.of.form == formConverted:
		return Value{}, fmt.Errorf("the data must have fields, but the converter for a Go %T gives none", data)
	case o != nil && o.of != nil && o.of.rtype.Kind() == reflect.Struct:
		return Value{}, fmt.Errorf("the data must have fields, but a Go %T is a string, "+
			"as it has or embeds a MarshalText method", data)
	}
	return Value{}, fmt.Errorf("the data must be a map with string keys, a struct or a pointer to one, not a Go %T",
		data)
}

func (r *Reader) readBoxed(x any, after *goType, hops int) Value {
	if x == nil {
		return Value{}
	}
	t := r.typeAfter(reflect.TypeOf(x), after)
	switch {
	case t.form == formPointer:
		return t.elem.follow(wordOf(x), hops)
	case t.form == formAnyMap || t.form == formMap:
		return t.fieldsAt(wordOf(x))
	case t.mayBeWord:
		box := reflect.New(t.rtype)
		box.Elem().Set(reflect.ValueOf(x))
		return t.follow(box.UnsafePointer(), hops)
	}
	return t.follow(wordOf(x), hops)
}

// follow reads the t at p, which may be nil, going through pointers and interfaces.
func (t *goType) follow(p Pointer, hops int) Value {
	switch {
	case p == nil:
		return Value{Aux: Pointer(t)} // see [Value.Layout]
	case hops > mostHops:
		return invalid("is a Go pointer that leads back to itself")
	case t.form == formPointer:
		return t.elem.follow(*(*Pointer)(p), hops+1)
	case t.form == formAny:
		return t.reader.readBoxed(*(*any)(p), t.after, hops+1)
	case t.form == formInterface:
		return t.reader.readBoxed(anyAt(p), t.after, hops+1)
	}
	return t.read(p)
}

func (t *goType) fieldsAt(p Pointer) Value {
	return Value{Kind: Fields, Ptr: p, Aux: Pointer(t)}
}

// read reads the t at p. The commonest forms come first and need no stack frame.
func (t *goType) read(p Pointer) Value {
	if t.typing != nil {
		return t.typing.read(p)
	}
	switch t.form {
	case formString:
		return stringValue(*(*string)(p), nil)
	case formInt64:
		return intValue(*(*int64)(p))
	case formFloat64:
		return floatValue(*(*float64)(p))
	case formBool:
		return boolValue(*(*bool)(p))
	case formStruct, formRecord:
		return t.fieldsAt(p)
	}
	return t.readOther(p)
}

func (t *goType) readOther(p Pointer) Value {
	switch t.form {
	case formAny:
		return t.reader.Read(*(*any)(p))
	case formPointer, formInterface:
		return t.follow(p, 0)
	case formAnyMap, formMap:
		return t.fieldsAt(*(*Pointer)(p))
	case formSlice:
		first, n := sliceAt(p)
		return Value{Kind: List, Bits: uint64(n), Ptr: first, Aux: Pointer(t.elem)}
	case formArray:
		return Value{Kind: List, Bits: uint64(t.rtype.Len()), Ptr: p, Aux: Pointer(t.elem)}
	case formNative:
		return Value{Kind: Native, Ptr: p}
	case formSmallInt:
		return intValue(reflect.NewAt(t.rtype, p).Elem().Int())
	case formUint:
		n := reflect.NewAt(t.rtype, p).Elem().Uint()
		if n > math.MaxInt64 {
			return bigInt(strconv.FormatUint(n, 10))
		}
		return intValue(int64(n))
	case formFloat32:
		// By its digits, or 0.1 would print as 0.100000001490116.
		return fraction(strconv.FormatFloat(float64(*(*float32)(p)), 'e', -1, 32))
	case formNumber:
		return number((*string)(p))
	case formBytes:
		if *(*[]byte)(p) == nil {
			return stringValue("", &nilBytes)
		}
		return stringValue(string(*(*[]byte)(p)), &someBytes)
	case formTrusted:
		return stringValue(*(*string)(p), t.shared)
	case formWithMethods:
		return t.readWithMethods(p)
	case formNullable:
		return t.readNullable(p)
	case formIterator:
		return Value{Kind: Iterator, Ptr: *(*Pointer)(p), Aux: Pointer(t.shared)}
	case formMarkup:
		return stringValue(*(*string)(p), &markup)
	case formMarshaler:
		if t.rtype == reflect.TypeFor[time.Time]() {
			return t.marshalTime(p)
		}
		return t.marshal(p)
	case formMarshalerMap:
		return t.marshalKeys(p)
	case formConverted:
		return t.convert(p)
	case formItem:
		return t.origin.shape.read(p)
	}
	v := invalid("is a Go %s, which cannot be read as data", t.rtype)
	if t.rtype.Kind() == reflect.Func {
		v.Bits, v.Ptr = invalidFunc, Pointer(&funcInData{v.Err(), reflect.NewAt(t.rtype, p).Elem().Interface()})
	}
	return v
}

// pointerTo returns a pointer that host code may be given for the t at p. Unless
// the host gave that pointer it leads to a copy, as p may be read-only memory.
func (t *goType) pointerTo(p Pointer) reflect.Value {
	original := reflect.NewAt(t.rtype, p)
	if t.pointee || t.addressable {
		return original
	}
	copied := reflect.New(t.rtype)
	copied.Elem().Set(original.Elem())
	return copied
}

// addressFor is pointerTo without its type.
func (t *goType) addressFor(p Pointer) Pointer {
	if t.pointee || t.addressable {
		return p
	}
	return t.pointerTo(p).UnsafePointer()
}

// number reads the text of a json.Number.
func number(written *string) Value {
	text := *written
	if text == "" { // as in encoding/json
		return intValue(0)
	}
	digits := strings.TrimPrefix(text, "-")
	if digits == "" || strings.ContainsFunc(digits, func(c rune) bool { return c < '0' || c > '9' }) {
		v := fraction(text)
		if v.Kind == Float {
			v.Ptr = Pointer(written)
		}
		return v
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return intValue(n)
	}
	return bigInt(text)
}

func fraction(text string) Value {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return invalid("is the json.Number %q, which is no number", text)
	}
	v := floatValue(x)
	v.Aux = Pointer(&made)
	return v
}

// marshalTime is marshal for a time.Time, in one allocation.
func (t *goType) marshalTime(at Pointer) Value {
	both := &struct {
		origin
		room [len(time.RFC3339Nano)]byte
	}{origin: origin{made: true, of: t, at: at}}
	text, err := (*time.Time)(at).AppendText(both.room[:0])
	if err != nil {
		return t.marshal(at)
	}
	if (*time.Time)(at).IsZero() {
		both.marks = ZeroTime
	}
	return stringValue(Freeze(text), nil).from(&both.origin)
}

func (f *field) read(p Pointer) Value {
	p = f.address(p)
	if p == nil {
		return Value{Aux: Pointer(f.typ)}
	}
	return f.typ.read(p)
}

// address returns where the struct at p has f, or nil if an embedded pointer on the way is nil.
func (f *field) address(p Pointer) Pointer {
	for _, offset := range f.through {
		p = *(*Pointer)(offsetBy(p, offset))
		if p == nil {
			return nil
		}
	}
	return offsetBy(p, f.offset)
}
