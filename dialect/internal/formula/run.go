package formula

import (
	"context"
	"io"
	"reflect"
	"sync"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Program is what the runs of one compiled source share.
type Program[V any] struct {
	unit        *engine.Unit
	values      Values[V]
	nodes       int
	value, text Eval[V]   // value returns the result, charged in full; text writes it to the output
	idle        sync.Pool // of *Run[V]
}

// A Run is the state of one run.
type Run[V any] struct {
	engine.Run
	// Put writes a piece of a value's text to the output.
	Put func(string)

	values    Values[V]
	converted map[host.Value]V // the lists and dicts of the host that were needed whole
}

// An Eval is a compiled expression.
type Eval[V any] func(*Run[V]) V

// Eval returns the program's value.
func (p *Program[V]) Eval(ctx context.Context, data any) (V, error) {
	return p.borrow(ctx, nil, data, p.value)
}

// Execute writes the program's text.
func (p *Program[V]) Execute(ctx context.Context, w io.Writer, data any) error {
	_, err := p.borrow(ctx, w, data, p.text)
	return err
}

func (p *Program[V]) borrow(ctx context.Context, w io.Writer, data any, body Eval[V]) (V, error) {
	r, ok := p.idle.Get().(*Run[V])
	if !ok {
		r = &Run[V]{values: p.values}
		r.Put = func(s string) {
			r.Step(2)
			r.Write(s)
		}
	}
	v, err := p.run(ctx, r, w, data, body)
	r.converted = nil
	p.idle.Put(r)
	return v, err
}

func (p *Program[V]) run(ctx context.Context, r *Run[V], w io.Writer, data any, body Eval[V]) (_ V, err error) {
	defer r.Finish(&err)
	r.Start(ctx, p.unit, data)
	if r.Data.Kind == host.Native {
		r.openDict(host.NativeOf[V](r.Data))
	}
	r.Open(w)
	r.Step(1 + p.nodes/8) // there are no loops, so no node is met twice
	return body(r), nil
}

// openDict makes the entries of v the variables.
func (r *Run[V]) openDict(v V) {
	p := r.values.PartsOf(v)
	if p == nil || !p.IsDict {
		typing := r.values.Typing()
		r.Fail("the data must be %s, but is %s", typing.Phrase(typing.Dict), r.values.Describe(v))
	}
	r.Step(len(p.Items))
	r.Data = r.Unit.Reader.Read(host.NewRecord(p.Keys, Map(p.Items, func(item V) any { return item })))
}

// Unmet fails the run because v does not have the type that is needed.
func (r *Run[V]) Unmet(v V, need Need) {
	message := r.values.Typing().unmet(r.Unit.File, &need, r.values.TypeOf(v), r.values.Describe(v))
	if r.Data.Kind == host.Fields {
		if cell, ok := r.Data.Field(r.Unit.File.Slice(need.At)); ok && cell.Kind == host.String && cell.Note() != "" {
			message += "; " + cell.Note()
		}
	}
	r.FailAt(need.At, "%s", message)
}

// List makes a list of items, which it keeps.
func (r *Run[V]) List(items []V) V { return r.build(&Parts[V]{Items: items}) }

// Dict makes a dict.
func (r *Run[V]) Dict(keys []string, items []V, keep Duplicates) V {
	for _, key := range keys {
		r.Step(4 + len(key)/16)
	}
	return r.build(dictParts(keys, items, keep))
}

func (r *Run[V]) build(p *Parts[V]) V {
	r.Step(1 + len(p.Items)/2)
	v := seal(r.values, p)
	r.Descend(p.depth)
	return v
}

// Items returns room for n items, and pays for it.
func (r *Run[V]) Items(n int) []V {
	r.Alloc(n, itemSize)
	return make([]V, n)
}

// All evaluates expressions in order.
func (r *Run[V]) All(at *source.Span, exprs []Eval[V]) []V {
	r.At = at
	items := r.Items(len(exprs))
	for i, x := range exprs {
		items[i] = x(r)
	}
	r.At = at
	return items
}

// Export pays for the whole size of v, so that the host may walk it.
func (r *Run[V]) Export(v V) V {
	if p := r.values.PartsOf(v); p != nil {
		r.Alloc(p.size, 1)
		r.Walk(p.size)
	}
	return v
}

// CallHost calls a function of the host, at r.At. Messages about its result quote the source at the given span.
func (r *Run[V]) CallHost(name string, f *host.Func, args []V, at *source.Span) Operand[V] {
	for _, arg := range args {
		r.Export(arg)
	}
	toGo := func(v V, want reflect.Type) any { return plain(r.values, v, want) }
	out := engine.Call(&r.Run, name, f, args, toGo, r.values.Describe)
	if out.Kind == host.List || out.Kind == host.Fields {
		return Operand[V]{View: out, at: at, Changes: true}
	}
	v := r.convert("the result of "+name, out)
	r.Alloc(r.values.TextSize(v), 1)
	return Operand[V]{Value: v}
}

// lookup returns a view of a variable.
func (r *Run[V]) lookup(site *host.FieldCache, at *source.Span) host.Value {
	var names []string
	if r.Data.Kind == host.Fields {
		if view, ok := site.Read(r.Data); ok {
			return view
		}
		names = r.Data.Names()
	}
	r.FailAt(*at, "%s", notSet(site.Name, names))
	return host.Value{}
}

// read makes a value of the host's data, which the source at span names.
func (r *Run[V]) read(view host.Value, at *source.Span) V {
	if view.Kind <= host.String && !view.Made() || view.Kind == host.Native {
		if v, err := r.values.FromHost(view); err == nil {
			return v
		}
	}
	v, ok := r.converted[view]
	if !ok {
		r.At = at
		v = r.convert(wording.Shorten(r.Unit.File.Slice(*at)), view)
		if r.converted == nil {
			r.converted = map[host.Value]V{}
		}
		r.converted[view] = v
	}
	return v
}

func (r *Run[V]) convert(name string, view host.Value) V {
	var build host.Builder[V] = builder[V]{r}
	if funcs, ok := r.values.(host.FuncBuilder[V]); ok {
		build = funcBuilder[V]{build, funcs}
	}
	v, err := host.Convert(name, view, build, &r.Budget)
	r.Check(err)
	return v
}

type builder[V any] struct{ r *Run[V] }

// A funcBuilder is the builder of a language that has functions as values.
type funcBuilder[V any] struct {
	host.Builder[V]
	host.FuncBuilder[V]
}

func (b builder[V]) List(items []V) V                   { return b.r.List(items) }
func (b builder[V]) Record(names []string, items []V) V { return b.r.Dict(names, items, FirstWins) }

func (b builder[V]) Scalar(view host.Value) (V, error) {
	if view.Kind == host.String && view.Made() {
		b.r.Alloc(len(view.Text()), 1)
		b.r.Walk(len(view.Text()))
	}
	return b.r.values.FromHost(view)
}
