package formula

import (
	"context"
	"io"
	"sync"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Program is what the runs of one compiled source share.
type Program struct {
	unit        *engine.Unit
	typing      *Typing
	nodes       int
	value, text Eval      // value returns the result, charged in full; text writes it to the output
	idle        sync.Pool // of *Run
}

// A Run is the state of one run.
type Run struct {
	engine.Run
	// Put writes a piece of a value's text to the output.
	Put func(string)

	typing    *Typing
	converted map[host.Value]Value // the lists and dicts of the host that were needed whole
}

// An Eval is a compiled expression.
type Eval func(*Run) Value

// Eval returns the program's value.
func (p *Program) Eval(ctx context.Context, data any) (Value, error) {
	return p.borrow(ctx, nil, data, p.value)
}

// Execute writes the program's text.
func (p *Program) Execute(ctx context.Context, w io.Writer, data any) error {
	_, err := p.borrow(ctx, w, data, p.text)
	return err
}

func (p *Program) borrow(ctx context.Context, w io.Writer, data any, body Eval) (Value, error) {
	r, ok := p.idle.Get().(*Run)
	if !ok {
		r = &Run{typing: p.typing}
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

func (p *Program) run(ctx context.Context, r *Run, w io.Writer, data any, body Eval) (_ Value, err error) {
	defer r.Finish(&err)
	r.Start(ctx, p.unit, data)
	if r.Data.Kind == host.Native {
		r.openDict(r.typing.Public.native(r.Data))
	}
	r.Open(w)
	r.Step(1 + p.nodes/8) // there are no loops, so no node is met twice
	return body(r), nil
}

// openDict makes the entries of v the variables.
func (r *Run) openDict(v Value) {
	p := v.Parts()
	if p == nil || !p.IsDict {
		r.Fail("the data must be %s, but is %s", r.typing.Phrase(TypeDict), r.typing.Describe(v))
	}
	r.Step(len(p.Items))
	r.Data = r.Unit.Reader.Read(host.NewRecord(p.Keys, Map(p.Items, r.typing.Public.wrap)))
}

// Unmet fails the run because v does not have the type that is needed.
func (r *Run) Unmet(v Value, need Need) {
	message := r.typing.unmet(r.Unit.File, &need, v.Kind, r.typing.Describe(v))
	if r.Data.Kind == host.Fields {
		if cell, ok := r.Data.Field(r.Unit.File.Slice(need.At)); ok && cell.Kind == host.String && cell.Note() != "" {
			message += "; " + cell.Note()
		}
	}
	r.FailAt(need.At, "%s", message)
}

// List makes a list of items, which it keeps.
func (r *Run) List(items []Value) Value { return r.build(&Parts[Value]{Items: items}) }

// Dict makes a dict.
func (r *Run) Dict(keys []string, items []Value, keep Duplicates) Value {
	for _, key := range keys {
		r.Step(4 + len(key)/16)
	}
	return r.build(dictParts(keys, items, keep))
}

func (r *Run) build(p *Parts[Value]) Value {
	r.Step(1 + len(p.Items)/2)
	v := seal(p)
	r.Descend(p.depth)
	return v
}

// Items returns room for n items, and pays for it.
func (r *Run) Items(n int) []Value {
	r.Alloc(n, itemSize)
	return make([]Value, n)
}

// All evaluates expressions in order.
func (r *Run) All(at *source.Span, exprs []Eval) []Value {
	r.At = at
	items := r.Items(len(exprs))
	for i, x := range exprs {
		items[i] = x(r)
	}
	r.At = at
	return items
}

// Export pays for the whole size of v, so that the host may walk it.
func (r *Run) Export(v Value) Value {
	if p := v.Parts(); p != nil {
		r.Alloc(p.size, 1)
		r.Walk(p.size)
	}
	return v
}

// CallHost calls a function of the host, at r.At. Messages about its result quote the source at the given span.
func (r *Run) CallHost(name string, f *host.Func, args []Value, at *source.Span) Operand {
	for _, arg := range args {
		r.Export(arg)
	}
	out := r.typing.Public.call(r, name, f, args)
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
	r.FailAt(*at, "%s", notSet(site.Name, names))
	return host.Value{}
}

// read makes a value of the host's data, which the source at span names.
func (r *Run) read(view host.Value, at *source.Span) Value {
	if view.Kind <= host.String && !view.Made() || view.Kind == host.Native {
		if v, err := r.typing.fromHost(view); err == nil {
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
