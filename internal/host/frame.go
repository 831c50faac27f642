package host

import (
	"context"
	"encoding"
	"reflect"
)

// This file calls a function with arguments that stay where they are, so that most calls allocate nothing.

// A Param is a parameter of a [Func], or an item of its variadic one.
type Param struct {
	Type reflect.Type // what the argument is converted to
	// Plain is String, Int64, Float64, Bool or Interface if that kind of value fills the parameter as it is.
	Plain reflect.Kind

	IsStrings bool // it is a []string

	word, pointee Pointer // see goType.word; pointee is nil unless Type is a pointer without a name
	isAny         bool
	wrapped       bool // it is declared as a reflect.Value
}

func newParam(declared reflect.Type) Param {
	t := unwrapped(declared)
	p := Param{Type: t, word: wordOf(t), isAny: isAny(t), wrapped: t != declared}
	p.IsStrings = t == reflect.TypeFor[[]string]()
	switch kind := t.Kind(); {
	case TakesMarkup(t) && kind == reflect.String:
	case reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]()):
	case kind == reflect.String, kind == reflect.Float64, kind == reflect.Bool, p.isAny:
		p.Plain = kind
	case kind == reflect.Int64, kind == reflect.Int && t.Size() == 8:
		p.Plain = reflect.Int64
	case kind == reflect.Pointer && t.Name() == "":
		p.pointee = wordOf(t.Elem())
	}
	return p
}

// A Slot holds one argument or result. The collector has to know where the pointers are, so it has a field for
// each shape.
type Slot struct {
	at     Pointer // the Go value: one of the fields below, the host's data, or a copy
	slice  []byte  // also a string, a pointer or a map
	boxed  any     // also an interface with methods
	scalar uint64
}

// SetString makes x the argument for a parameter that is a string.
func (s *Slot) SetString(x string) { *(*string)(Pointer(&s.slice)), s.at = x, Pointer(&s.slice) }

// Set makes x the argument. T must be the type that [Param.Plain] names.
func Set[T int64 | float64 | bool](s *Slot, x T) {
	*(*T)(Pointer(&s.scalar)), s.at = x, Pointer(&s.scalar)
}

// SetStrings makes a copy of a List that [Value.IsStrings] the argument.
func (s *Slot) SetStrings(v Value) {
	items := make([]string, v.Len())
	copy(items, itemsAt[string](v.Ptr, v.Len()))
	*(*[]string)(Pointer(&s.slice)), s.at = items, Pointer(&s.slice)
}

// IsStrings reports whether the items of a List are plain Go strings.
func (v Value) IsStrings() bool { return v.goType().form == formString }

// SetAny makes x the argument for a parameter of type any.
func (s *Slot) SetAny(x any) { s.boxed, s.at = x, Pointer(&s.boxed) }

// SetOriginal makes [Value.Original] the argument, if v has one for p. That is not done for a slice or a map,
// whose copy the caller has to pay for.
func (s *Slot) SetOriginal(v Value, p *Param) (has, done bool) {
	if v.Kind != Fields && v.Kind != List && p.Plain != reflect.Invalid && !p.isAny && v.origin().isOnlyType() {
		return false, false // Its plain value is the same.
	}
	var t *goType
	if v.Kind == Fields { // The Aux of other kinds need not be a type.
		t = v.goType()
	}
	at, isList := v.Ptr, false
	if t == nil || t.form == formRecord || t.origin != nil || t.word != p.word && t.word != p.pointee {
		t, at, isList = v.whole(p.Type)
	}
	switch {
	case t == nil:
		return false, false
	case isList || t.isCollection:
		return true, false
	case p.isAny:
		x, _ := v.Original(p.Type)
		s.SetAny(x)
	case at == nil:
		return true, false
	case t.word == p.word:
		s.at = at
	case t.word == p.pointee:
		s.at = Pointer(&s.slice)
		*(*Pointer)(s.at) = t.addressFor(at)
	default:
		return true, false
	}
	return true, true
}

// SetDecoded makes v the argument, as [Decode] does.
func SetDecoded[V any](s *Slot, p *Param, v V, plain Plain[V]) (want string) {
	to := reflect.New(p.Type)
	s.at = to.UnsafePointer()
	return Decode(to.Elem(), v, plain)
}

// A Frame is the room for one call at a time.
type Frame struct {
	slots  []Slot
	result Slot
	direct
}

// Slots returns room for the n arguments of the next call.
func (c *Frame) Slots(n int) []Slot {
	if n > cap(c.slots) {
		c.slots = make([]Slot, n)
	}
	c.slots = c.slots[:n]
	return c.slots
}

// Clear lets go of all that belongs to the host.
func (c *Frame) Clear() {
	clear(c.slots[:cap(c.slots)])
	c.result, c.direct.kept = Slot{}, kept{}
}

// Call calls f with the arguments in the slots, and returns a view of its result. Self is the receiver, if f is
// a method. The error is the function's own, or its panic.
func (c *Frame) Call(ctx context.Context, f *Func, self Pointer, r *Reader) (Value, error) {
	if f.ofString != nil && !r.convertsPlain {
		return f.callOfString(*(*string)(c.slots[0].at))
	}
	if f.plan == nil {
		out, err := f.callWith(ctx, self, c.slots)
		return r.Read(out), err
	}
	if !f.hasResult {
		return Value{}, c.call(ctx, f, self, nil)
	}
	t := r.typeOf(f.result)
	to := c.result.roomFor(t)
	if err := c.call(ctx, f, self, to); err != nil {
		return Value{}, err
	}
	if t.form == formAny {
		out, err := unwrap(c.result.boxed)
		return r.Read(out), err
	}
	return t.read(to), nil
}

// callOfString is a fast path of [Frame.Call] on every processor.
func (f *Func) callOfString(s string) (_ Value, err error) {
	defer caught(&err)
	return stringValue(f.ofString(s), nil), nil
}

// roomFor returns where to put a t that is about to be read. That is new memory if a view of it keeps its address.
func (s *Slot) roomFor(t *goType) Pointer {
	switch t.form {
	case formString, formTrusted, formMarkup, formSlice, formPointer, formAnyMap, formMap:
		if t.typing == nil || (t.form == formString || t.form == formTrusted) && !t.typing.byPlace {
			return Pointer(&s.slice)
		}
	case formInt64, formFloat64, formBool, formSmallInt, formUint, formFloat32:
		if t.typing == nil {
			return Pointer(&s.scalar)
		}
	case formAny, formInterface:
		return Pointer(&s.boxed)
	}
	return reflect.New(t.rtype).UnsafePointer()
}

// callWith calls f by reflection.
func (f *Func) callWith(ctx context.Context, self Pointer, args []Slot) (any, error) {
	in := make([]reflect.Value, 0, 8)
	if f.isMethod {
		in = append(in, reflect.NewAt(f.fn.Type().In(0).Elem(), self))
	}
	if f.takesContext {
		in = append(in, reflect.ValueOf(ctx))
	}
	for i := range args {
		p := f.ParamAt(i)
		arg := reflect.NewAt(p.Type, args[i].at).Elem()
		if p.wrapped {
			arg = reflect.ValueOf(arg.Elem())
		}
		in = append(in, arg)
	}
	return f.call(in)
}
