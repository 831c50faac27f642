package host

import (
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strconv"
)

// This file reads the types that say what they are through one of Go's standard interfaces.

// interfaces is a set of those.
type interfaces uint8

const (
	hasError interfaces = 1 << iota
	hasString
	hasMarshalText
	hasMarshalJSON
)

// interfacesOf returns the interfaces that t has, or a pointer to it.
func interfacesOf(t reflect.Type) (all interfaces) {
	for i, want := range []reflect.Type{
		reflect.TypeFor[error](), reflect.TypeFor[fmt.Stringer](),
		reflect.TypeFor[encoding.TextMarshaler](), reflect.TypeFor[json.Marshaler](),
	} {
		if reflect.PointerTo(t).Implements(want) {
			all |= 1 << i
		}
	}
	if all&hasMarshalText != 0 && stringIsForDebugging(t) {
		all &^= hasString
	}
	return all
}

// stringIsForDebugging reports whether t is or embeds one of the standard types whose MarshalText says
// more than their String, which rounds a big.Float, gives "<nil>" for no address, and no ISO 8601 for a time.
func stringIsForDebugging(t reflect.Type) bool {
	isOne := func(t reflect.Type) bool {
		return slices.Contains([]string{"time", "math/big", "net", "net/netip"}, pointedTo(t).PkgPath())
	}
	embedsOne := func(f reflect.StructField) bool { return f.Anonymous && isOne(f.Type) }
	return isOne(t) || t.Kind() == reflect.Struct && slices.ContainsFunc(reflect.VisibleFields(t), embedsOne)
}

// formByMethods returns the form of a type that has the methods m, and would otherwise have the form plain.
func formByMethods(t reflect.Type, m interfaces, plain form) form {
	isText := plain == formString || plain == formBytes
	isScalar := plain == formBool || t.Kind() >= reflect.Int && t.Kind() <= reflect.Float64
	switch {
	case m&hasError != 0:
		return formMarshaler
	case isNullable(t):
		return formNullable
	case m == 0, plain == formIterator:
		return plain
	case isScalar && m&hasString != 0:
		return formWithMethods
	case m&hasMarshalText != 0, isText && !isRawMessage(t), plain == formUnreadable && m&hasString != 0:
		return formMarshaler
	case plain == formStruct, plain == formUnreadable:
		return plain
	}
	return formWithMethods
}

// isRawMessage reports whether t is json.RawMessage, which hides nothing and so is read as its bytes.
func isRawMessage(t reflect.Type) bool { return t == reflect.TypeFor[json.RawMessage]() }

// isNullable reports whether t is a driver.Valuer with a field Valid, as sql.NullString is.
func isNullable(t reflect.Type) bool {
	if t.Kind() != reflect.Struct {
		return false
	}
	valid, ok := t.FieldByName("Valid")
	if !ok || valid.Type.Kind() != reflect.Bool {
		return false
	}
	// Package database/sql/driver is not imported for its interface, as every program would link it.
	method := reflect.New(t).MethodByName(valueMethod)
	return method.IsValid() && method.Type().NumIn() == 0 && method.Type().NumOut() == 2 &&
		method.Type().Out(0).PkgPath() == "database/sql/driver" && method.Type().Out(1) == reflect.TypeFor[error]()
}

// valueMethod is a constant, so that the linker can still drop the methods of other names.
const valueMethod = "Value"

// addNullable finds where a nullable type has its value. That is its only other field, which keeps
// its Go type, as in sql.Null[T]. Any other type is asked through a method.
func (r *Reader) addNullable(t *goType) {
	valid, _ := t.rtype.FieldByName("Valid")
	t.valid = r.locate(t.bare, valid.Index)
	others := slices.DeleteFunc(reflect.VisibleFields(t.rtype), func(f reflect.StructField) bool {
		return f.Name == "Valid" || f.Anonymous && pointedTo(f.Type).Kind() == reflect.Struct && isNullable(f.Type)
	})
	switch {
	case t.interfaces&hasString != 0:
		t.elem = r.build(layoutKey{rtype: reflect.TypeFor[string]()})
	case len(others) == 1 && others[0].IsExported() && r.hasGoName(t.rtype, others[0].Index):
		t.held = r.locate(t.bare, others[0].Index)
		t.elem = t.held.typ
	default:
		t.elem = r.build(layoutKey{rtype: reflect.TypeFor[any]()})
	}
}

func (t *goType) isValid(p Pointer) bool {
	valid := t.valid.read(p)
	return valid.Kind == Bool && valid.Bool()
}

func (t *goType) readNullable(p Pointer) Value {
	o := &origin{of: t, at: p}
	switch {
	case !t.isValid(p):
		return Value{Aux: Pointer(t.elem)}.from(o)
	case t.interfaces&hasString != 0:
		return t.marshal(p)
	case t.held != nil:
		return t.held.read(p).from(o)
	}
	var out []reflect.Value
	err := guard(func() { out = t.pointerTo(p).MethodByName(valueMethod).Call(nil) })
	if err == nil {
		err, _ = reflect.TypeAssert[error](out[1])
	}
	if err != nil {
		return invalid("is a Go %s whose Value failed: %w", t.rtype, err)
	}
	if x := out[0].Elem(); x.IsValid() && isNullable(pointedTo(x.Type())) { // reading that might never end
		return invalid("is a Go %s whose Value gives a %s, which is no value of a database", t.rtype, x.Type())
	}
	o.steps = converterSteps
	return t.reader.Read(out[0].Interface()).from(o)
}

// readWithMethods reads a number, a boolean, a slice or a map as ever, and remembers whose methods it has.
func (t *goType) readWithMethods(p Pointer) Value {
	v, o := t.bare.read(p), &origin{of: t, at: p}
	if v.Kind == List || v.Kind == Fields || t.interfaces&hasString == 0 {
		return v.from(o)
	}
	name := t.marshal(p)
	if name.Kind == Invalid {
		return name
	}
	if v.Kind == BigInt {
		x, _ := strconv.ParseFloat(v.Text(), 64)
		v = floatValue(x)
	}
	v.Ptr, o.marks, o.steps, o.size = Pointer(new(name.Text())), Named, converterSteps, name.Len()
	return v.from(o)
}

// marshal reads the t at p as the string that the first of its methods gives.
func (t *goType) marshal(p Pointer) Value { return t.marshalBy(t.interfaces, p) }

// marshalBy is marshal for some of t's methods.
func (t *goType) marshalBy(m interfaces, p Pointer) Value {
	text, err := t.call(m, p)
	if err != nil {
		return invalid("%w", err)
	}
	o := &origin{made: true, of: t, at: p}
	if m == hasMarshalJSON { // It is a string that may hide itself so.
		var inside string
		if json.Unmarshal([]byte(text), &inside) == nil { // What is no string and not null stays as it is written.
			text = inside
		}
	}
	if m&hasMarshalText != 0 && t.isZeroTime(p) {
		o.marks = ZeroTime
	}
	return stringValue(text, nil).from(o)
}

// isZeroTime reports whether the t at p embeds a zero time.Time.
func (t *goType) isZeroTime(p Pointer) (isZero bool) {
	type moment interface {
		IsZero() bool
		UnixNano() int64
	}
	if reflect.PointerTo(t.rtype).Implements(reflect.TypeFor[moment]()) {
		_ = guard(func() { isZero = t.pointerTo(p).Interface().(moment).IsZero() }) // a nil one has no zero time
	}
	return isZero
}

// call calls the first of the methods m on the t at p. Its error follows the value's path.
func (t *goType) call(m interfaces, p Pointer) (text string, err error) {
	var name string
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("is a Go %s whose %s panicked: %v", t.rtype, name, p)
		}
	}()
	var bytes []byte
	if !t.byValue {
		p = t.addressFor(p)
	}
	switch x := boxed(t.pointerWord, p); {
	case m&hasError != 0:
		name = "Error"
		return x.(error).Error(), nil
	case m&hasString != 0:
		name = "String"
		return x.(fmt.Stringer).String(), nil
	case m&hasMarshalText != 0:
		name = "MarshalText"
		bytes, err = x.(encoding.TextMarshaler).MarshalText()
	default:
		name = "MarshalJSON"
		bytes, err = x.(json.Marshaler).MarshalJSON()
	}
	if err != nil {
		return "", fmt.Errorf("is a Go %s whose %s failed: %w", t.rtype, name, err)
	}
	return string(bytes), nil
}

// receiver returns the Go value behind v that has one of the methods m. If there is none, t is nil.
func (v Value) receiver(m interfaces) (t *goType, at Pointer) {
	for o := v.origin(); o != nil; o = o.inner {
		if o.of != nil && o.of.interfaces&m != 0 {
			return o.of, o.at
		}
	}
	if v.Kind == Fields && v.shape().interfaces&m != 0 {
		return v.shape(), v.Ptr
	}
	return nil, nil
}

// HasText reports whether a List or a Fields value is written by a String method.
func (v Value) HasText() bool {
	t, _ := v.receiver(hasString)
	return t != nil
}

// AsText returns what that method gives: a String, or Invalid. It needs [Value.HasText].
func (v Value) AsText() Value {
	t, at := v.receiver(hasString)
	return t.marshal(at)
}

// Behind returns, as Fields, the struct of an error that is read as its message, or of a nullable type.
func (v Value) Behind() (_ Value, ok bool) {
	for o := v.origin(); o != nil; o = o.inner {
		if o.of != nil && o.of.hasBehind() {
			return o.of.bare.fieldsAt(o.at), true
		}
	}
	return Value{}, false
}

func (t *goType) hasBehind() bool { return t.bare != nil && t.bare.form == formStruct }

// Marks say what a String or a number is beside its value.
type Marks uint8

// The marks. The first five are for the types of html/template.
const (
	TrustedHTML Marks = 1 << iota
	TrustedURL
	TrustedJS
	TrustedCSS
	TrustedAttr
	ZeroTime
	Named     // a number or a Bool for which [Value.Written] has what its String method gives
	fromBytes // a String that was a []byte
)

// Marks returns those of a String, a number or a Bool.
func (v Value) Marks() Marks {
	if v.Aux == nil {
		return 0
	}
	return (*origin)(v.Aux).marks &^ fromBytes
}

// trustOf returns the mark of a type of html/template, which it knows by name so that no program has to link that.
func trustOf(t reflect.Type) Marks {
	i := slices.Index([]string{"HTML", "URL", "JS", "CSS", "HTMLAttr"}, t.Name())
	if i < 0 || t.PkgPath() != "html/template" {
		return 0
	}
	return TrustedHTML << i
}
