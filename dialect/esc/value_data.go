package esc

import (
	"reflect"
	"strconv"

	"github.com/sscript-lang/sscript/internal/host"
)

// input returns the host's variable of that name, or void. If the source only calls the
// name, then data that cannot be read is no error.
func (r *run) input(name string, onlyCalled bool) value {
	if v, ok := r.inputs[name]; ok {
		return v.hold()
	}
	var v value
	switch r.Data.Kind {
	case host.Native:
		variables := host.NativeOf[Value](r.Data).v
		if !variables.is(mapType | voidType) {
			r.Fail("the data must be a map, not %s", describe(variables))
		}
		v = Value{variables}.Field(name).v
	case host.Fields:
		if field, ok := r.Data.Field(name); ok && !(onlyCalled && isPassedOver(name, field)) {
			v = r.convert(name, field)
		}
	}
	r.inputs[name] = v
	return v.hold()
}

// isPassedOver reports whether a call of name ignores the data of that name, because that cannot be
// read or would hide a function of the library.
func isPassedOver(name string, data host.Value) bool {
	_, isFunc := data.Func()
	return data.Kind == host.Invalid && (!isFunc || isBuiltin(name))
}

// convert returns the whole of a piece of Go data, whose path starts with name.
func (r *run) convert(name string, data host.Value) value {
	v, err := host.Convert(name, data, builder{r}, &r.Budget)
	r.Check(err)
	return v
}

// A builder makes values of Go data.
type builder struct{ *run }

func (b builder) Scalar(v host.Value) (value, error) {
	switch v.Kind {
	case host.Bool:
		return truth(v.Bool()), nil
	case host.Int:
		if !v.Exact() {
			return b.text(strconv.FormatInt(v.Int(), 10)), nil
		}
		return number(float64(v.Int())), nil
	case host.Float:
		return number(v.Float()), nil
	case host.BigInt:
		return b.text(v.Text()), nil
	case host.String:
		text := b.text(v.Text())
		if note := v.Note(); note != "" {
			b.notes[text.obj] = note
		}
		return text, nil
	case host.Native:
		return host.NativeOf[Value](v).v, nil
	}
	return value{}, nil
}

func (b builder) Func(fn any) (value, error) {
	f, err := host.NewFuncTakingFuncs(fn)
	if err != nil {
		return value{}, err
	}
	b.Step(8)
	b.Alloc(1, hostFunctionSize)
	return hostFunction(f), nil
}

func (b builder) List(items []value) value {
	o := b.newArray(0)
	o.items = items
	return o.value()
}

func (b builder) Record(names []string, values []value) value {
	o := b.newMap()
	for i, name := range names {
		k, known := b.names[name]
		if !known {
			b.Alloc(len(name)+objectSize/valueSize, 2*valueSize)
			k = constantText(name)
			b.names[name] = k
		}
		b.put(o, k, values[i])
	}
	return o.value()
}

// export returns a frozen copy of v. It charges for the whole, so that the host can safely walk it.
func (r *run) export(v value, depth int) value {
	if !v.is(containers) {
		return v
	}
	r.Descend(depth)
	o := r.clone(v.obj)
	freeze := func(values []value) {
		for i := range values {
			values[i].set(r.export(values[i], depth+1))
		}
	}
	freeze(o.items)
	if o.table != nil {
		freeze(o.table.keys)
	}
	o.frozen, o.holders = true, 0
	return o.value()
}

// plain returns v as Go data for a parameter of type want, which decides whether an array is text.
func plain(v Value, want reflect.Type) any {
	switch {
	case want.Kind() == reflect.Interface:
		return v.Interface()
	case want.Kind() == reflect.Bool:
		return v.v.isTrue()
	case v.v.is(arrayType):
		isList := want.Kind() == reflect.Array || want.Kind() == reflect.Slice && want.Elem().Kind() != reflect.Uint8
		if text, ok := v.Text(); ok && !isList {
			return text
		}
		return v.Items()
	case v.v.is(mapType):
		if fields, ok := fieldsOf(v, func(v Value) Value { return v }); ok {
			return fields
		}
		return v
	}
	return v.Interface()
}
