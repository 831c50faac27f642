package formula

import (
	"errors"
	"reflect"
	"strconv"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// Public converts to and from V, the type of value that a language shows to the host.
type Public[V any] struct {
	Wrap   func(Value) V
	Unwrap func(V) Value
}

// A border is a [Public] of any type.
type border interface {
	newReader() *host.Reader
	native(host.Value) Value
	public(Value) any
	call(r *Run, name string, f *host.Func, args []Value) host.Value
}

func (Public[V]) newReader() *host.Reader        { return host.NewReader[V]() }
func (p Public[V]) native(view host.Value) Value { return p.Unwrap(host.NativeOf[V](view)) }
func (p Public[V]) public(v Value) any           { return p.Wrap(v) }

func (p Public[V]) call(r *Run, name string, f *host.Func, args []Value) host.Value {
	plain := func(v V, want reflect.Type) any {
		if want.Kind() == reflect.Interface {
			return p.Interface(p.Unwrap(v))
		}
		return toGo(p, p.Unwrap(v), p.Wrap)
	}
	describe := func(v V) string { return r.language.Describe(p.Unwrap(v)) }
	return engine.Call(&r.Run, name, f, Map(args, p.Wrap), plain, describe)
}

// Interface returns v as plain Go data, with []any for a list and map[string]any for a dict.
func (p Public[V]) Interface(v Value) any { return toGo(p, v, p.Interface) }

// toGo returns v as Go data, where item converts what a list or dict holds.
func toGo[V, Item any](p Public[V], v Value, item func(Value) Item) any {
	switch v.kind {
	case TypeBoolean:
		return v.bits != 0
	case TypeInt:
		return v.Int()
	case TypeFloat:
		return v.Float()
	case TypeString, TypeName:
		return v.Text()
	case TypeFunction, TypeObject:
		return p.Wrap(v)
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

var errNull = errors.New("is null, which simplex does not have; leave it out of the data, or give it a value")

// fromHost converts data that is neither a list nor a record.
func (l *Language) fromHost(view host.Value) (Value, error) {
	switch view.Kind {
	case host.Bool:
		return Bool(view.Bool()), nil
	case host.Int:
		if l.has(TypeInt) {
			return Int(view.Int()).spelled(view.Written()), nil
		}
		return Float(float64(view.Int())), nil
	case host.Float:
		return Float(view.Float()).spelled(view.Written()), nil
	case host.BigInt:
		x, _ := strconv.ParseFloat(view.Text(), 64) // an infinity if it is too large
		return Float(x).spelled(new(view.Text())), nil
	case host.String:
		return Text(view.Text()), nil
	case host.Native:
		if v := l.Host.native(view); v.kind != 0 {
			return v, nil
		}
	}
	if l.has(TypeEmpty) {
		return Empty, nil
	}
	return Value{}, errNull
}

// CallHost calls a function of the host, at r.At. Messages about its result quote the source at the given span.
func (r *Run) CallHost(name string, f *host.Func, args []Value, at *source.Span) Operand {
	for _, arg := range args {
		r.Export(arg)
	}
	out := r.language.Host.call(r, name, f, args)
	if out.Kind == host.List || out.Kind == host.Fields {
		return Operand{View: out, at: at, Changes: true}
	}
	v := r.convert("the result of "+name, out)
	r.Alloc(v.textSize(), 1)
	return Operand{Value: v}
}

// lookup returns a view of a variable.
func (r *Run) lookup(site *host.FieldCache, at *source.Span) host.Value {
	var names []string
	if r.Data.Kind == host.Fields {
		if view, ok := site.Read(r.Data); ok {
			return view
		}
		names = r.Data.Names()
	}
	r.FailAt(*at, "%w", &host.Missing{Name: site.Name, Message: notSet(site.Name, names)})
	return host.Value{}
}

// read makes a value of the host's data, which the source at span names.
func (r *Run) read(view host.Value, at *source.Span) Value {
	if view.Kind <= host.String && !view.Made() || view.Kind == host.Native {
		if v, err := r.language.fromHost(view); err == nil {
			return v
		}
	}
	v, ok := r.converted[view]
	if !ok {
		r.At = at
		v = r.convert(wording.Shorten(r.Unit.File.Slice(*at)), view)
		if r.converted == nil {
			r.converted = map[host.Value]Value{}
		}
		r.converted[view] = v
	}
	return v
}

func (r *Run) convert(name string, view host.Value) Value {
	var build host.Builder[Value] = builder{r}
	if r.language.has(TypeFunction) {
		build = funcBuilder{builder{r}}
	}
	v, err := host.Convert(name, view, build, &r.Budget)
	r.Check(err)
	return v
}

type builder struct{ r *Run }

func (b builder) List(items []Value) Value                   { return b.r.List(items) }
func (b builder) Record(names []string, items []Value) Value { return b.r.dict(names, items) }

func (b builder) Scalar(view host.Value) (Value, error) {
	if view.Kind == host.String && view.Made() {
		b.r.Alloc(len(view.Text()), 1)
		b.r.Walk(len(view.Text()))
	}
	return b.r.language.fromHost(view)
}

// A funcBuilder is the builder of a language that has functions as values.
type funcBuilder struct{ builder }

func (funcBuilder) Func(fn any) (Value, error) {
	f, err := host.NewFunc(fn)
	return HostValue(TypeFunction, f), err
}
