package formula

import (
	"reflect"
	"strconv"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A Public converts between [Value] and V, the type that a language's package shows to the host.
type Public[V any] struct {
	Wrap   func(Value) V
	Unwrap func(V) Value
}

// A border is a [Public] of any type.
type border interface {
	newUnit(*source.File, *engine.Config) *engine.Unit
	wrap(Value) any
	native(host.Value) Value
	call(r *Run, name string, f *host.Func, args []Value) host.Value
}

func (Public[V]) newUnit(file *source.File, config *engine.Config) *engine.Unit {
	return engine.NewUnit[V](file, config)
}

func (p Public[V]) wrap(v Value) any             { return p.Wrap(v) }
func (p Public[V]) native(view host.Value) Value { return p.Unwrap(host.NativeOf[V](view)) }

func (p Public[V]) call(r *Run, name string, f *host.Func, args []Value) host.Value {
	plain := func(v V, want reflect.Type) any {
		if want.Kind() == reflect.Interface {
			return p.Interface(p.Unwrap(v))
		}
		return toGo(p.Unwrap(v), p.Wrap, p.Wrap)
	}
	describe := func(v V) string { return r.typing.Describe(p.Unwrap(v)) }
	return engine.Call(&r.Run, name, f, Map(args, p.Wrap), plain, describe)
}

// Interface returns v as plain Go data, with []any for a list and map[string]any for a dict.
func (p Public[V]) Interface(v Value) any { return toGo(v, p.Wrap, p.Interface) }

// toGo returns v as Go data, with what item makes of its parts. A function or an object is only wrapped.
func toGo[V, Item any](v Value, wrap func(Value) V, item func(Value) Item) any {
	switch v.Kind {
	case TypeInt:
		return v.Int()
	case TypeFloat:
		return v.Float()
	case TypeString, TypeName:
		return v.Text()
	case TypeBoolean:
		return v.Bits != 0
	case TypeFunction, TypeObject:
		return wrap(v)
	case TypeList:
		return Map(v.Parts().Items, item)
	case TypeDict:
		entries := make(map[string]Item, len(v.Parts().Keys))
		for i, key := range v.Parts().Keys {
			entries[key] = item(v.Parts().Items[i])
		}
		return entries
	}
	return nil
}

// fromHost converts host data that is neither a list nor a record.
func (t *Typing) fromHost(view host.Value) (Value, error) {
	switch view.Kind {
	case host.Int:
		if t.HasInts {
			return NewInt(view.Int()), nil
		}
		return NewFloat(float64(view.Int())), nil
	case host.String:
		return NewText(TypeString, view.Text()), nil
	case host.Float:
		return NewFloat(view.Float()), nil
	case host.BigInt:
		x, _ := strconv.ParseFloat(view.Text(), 64) // an infinity if it is too large
		return NewFloat(x), nil
	case host.Bool:
		return NewBoolean(view.Bool()), nil
	case host.Native:
		if v := t.Public.native(view); v.Kind != 0 {
			return v, nil
		}
	}
	return Value{Kind: TypeEmpty}, t.NullError
}

func (r *Run) convert(name string, view host.Value) Value {
	var build host.Builder[Value] = builder{r}
	if r.typing.HasFuncs {
		build = funcBuilder{builder{r}}
	}
	v, err := host.Convert(name, view, build, &r.Budget)
	r.Check(err)
	return v
}

type builder struct{ r *Run }

func (b builder) List(items []Value) Value { return b.r.List(items) }
func (b builder) Record(names []string, items []Value) Value {
	return b.r.Dict(names, items, FirstWins)
}

func (b builder) Scalar(view host.Value) (Value, error) {
	if view.Kind == host.String && view.Made() {
		b.r.Alloc(len(view.Text()), 1)
		b.r.Walk(len(view.Text()))
	}
	return b.r.typing.fromHost(view)
}

// A funcBuilder is the builder of a language that has functions as values.
type funcBuilder struct{ builder }

func (funcBuilder) Func(fn any) (Value, error) {
	f, err := host.NewFunc(fn)
	return NewHost(TypeFunction, f), err
}
