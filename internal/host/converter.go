package host

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// A Converter is the host's func(T) R, which says that a T is read as the R that it returns.
type Converter struct {
	*Func
	from reflect.Type
}

// NewConverter checks the signature of fn.
func NewConverter(fn any) (*Converter, error) {
	v := reflect.ValueOf(fn)
	if v.Kind() != reflect.Func || v.Type().NumIn() != 1 || v.Type().NumOut() != 1 || v.Type().IsVariadic() {
		return nil, fmt.Errorf("a converter must be a Go func with one parameter and one result, but is a %T", fn)
	}
	from := v.Type().In(0)
	var why error
	switch {
	case v.IsNil():
		why = errors.New("it is nil")
	case from.Kind() == reflect.Interface && from.NumMethod() == 0:
		why = errors.New("it would take every value; give its parameter the type to convert")
	case IsOwnValue(pointedTo(from)):
		why = errors.New("that is a template's own value")
	default:
		f := &Func{fn: v, params: []Param{newParam(from)}, result: v.Type().Out(0), hasResult: true}
		f.plan = newPlan(f)
		return &Converter{f, from}, nil
	}
	return nil, fmt.Errorf("the converter for %s cannot be used: %w", from, why)
}

// NewConverters is [NewConverter] for each of fns. It leaves out those that it refuses.
func NewConverters(fns []any) (converters []*Converter, refused error) {
	for _, fn := range fns {
		converter, err := NewConverter(fn)
		if err != nil {
			refused = err
			continue
		}
		converters = append(converters, converter)
	}
	return converters, refused
}

// IsOwnValue reports whether t is interp.Value, which the checker's packages cannot name.
func IsOwnValue(t reflect.Type) bool {
	isOfDialect := strings.Contains(t.PkgPath(), "/sscript/dialect/") // their values have the same methods
	return t.Kind() == reflect.Struct && !isOfDialect && t.Implements(reflect.TypeFor[interface {
		Interface() any
		Type() string
	}]())
}

// converterFor returns the converter that reads a type, or nil. One for a pointer to the type comes first, then
// one for the type, then one for an interface. Among equals the last wins.
// No converter is given its own result, so a chain of them ends.
func (r *Reader) converterFor(key layoutKey) *Converter {
	t := key.rtype
	if len(r.converters) == 0 || r.isOurs(t) {
		return nil
	}
	// A pointer or an interface is converted once it has been followed, so no converter is given nil.
	for _, takes := range []func(from reflect.Type) bool{
		func(from reflect.Type) bool { return key.pointee && from.Kind() == reflect.Pointer && from.Elem() == t },
		func(from reflect.Type) bool {
			return from == t && t.Kind() != reflect.Interface && t.Kind() != reflect.Pointer
		},
		func(from reflect.Type) bool {
			return from.Kind() == reflect.Interface && reflect.PointerTo(t).Implements(from)
		},
	} {
		for _, c := range slices.Backward(r.converters) {
			if !takes(c.from) {
				continue
			}
			if key.after.hasApplied(c.from) {
				return nil
			}
			return c
		}
	}
	return nil
}

// isOurs reports whether t is a type of sscript itself, to which no converter applies.
func (r *Reader) isOurs(t reflect.Type) bool {
	return t == r.native || t == reflect.SliceOf(r.native) || t == reflect.TypeFor[Record]() || IsOwnValue(t)
}

// hasApplied reports whether a converter for from is in the chain that ends with t, which may be nil.
func (t *goType) hasApplied(from reflect.Type) bool {
	return t != nil && (t.converter.from == from || t.after.hasApplied(from))
}

// converterSteps is what one call of a converter is charged, as for a host function.
const converterSteps = 10

// convert reads the t at p through its converter.
func (t *goType) convert(p Pointer) Value {
	arg := reflect.NewAt(t.rtype, p).Elem()
	if !t.rtype.AssignableTo(t.converter.from) {
		arg = t.pointerTo(p)
	}
	result := reflect.New(t.elem.rtype)
	if err := guard(func() { result.Elem().Set(t.converter.fn.Call([]reflect.Value{arg})[0]) }); err != nil {
		return t.failedToConvert(err)
	}
	v := t.elem.follow(result.UnsafePointer(), 0)
	o := &origin{of: t, at: p, steps: converterSteps + int(t.size/16), size: int(t.elem.size)}
	switch v.Kind {
	case String:
		o.made = true
	case List:
		o.size += v.Len() * int(v.goType().size)
	case Fields:
		o.size += v.NumFields() * itemSize
	}
	return v.from(o)
}

// convertToWrite is convert for [FieldCache.ReadToWrite], if the result isScalar.
func (t *goType) convertToWrite(p Pointer, c *Frame) Value {
	c.Slots(1)[0].at = p
	to := c.result.roomFor(t.elem)
	if err := c.call(context.Background(), t.converter.Func, nil, to); err != nil {
		return t.failedToConvert(err)
	}
	return t.elem.read(to)
}

func (t *goType) failedToConvert(err error) Value {
	return invalid("is a Go %s whose converter failed: %w", t.rtype, err)
}
