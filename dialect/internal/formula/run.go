package formula

import (
	"context"
	"io"
	"sync"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A Program is what the runs of one compiled source share.
type Program struct {
	unit        *engine.Unit
	language    *Language
	nodes       int
	value, text Eval      // value returns the result, charged in full; text writes it to the output
	idle        sync.Pool // of *Run
}

// A Run is the state of one run.
type Run struct {
	engine.Run
	// Put writes a piece of a value's text to the output.
	Put func(string)

	language  *Language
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
		r = &Run{language: p.language}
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
		r.openDict(p.language.Host.native(r.Data))
	}
	r.Open(w)
	r.Step(1 + p.nodes/8) // there are no loops, so no node is met twice
	return body(r), nil
}

// openDict makes the entries of v the variables.
func (r *Run) openDict(v Value) {
	p := v.Parts()
	if p == nil || !p.IsDict {
		r.Fail("the data must be %s, but is %s", r.language.Phrase(TypeDict), r.language.Describe(v))
	}
	r.Step(len(p.Items))
	r.Data = r.Unit.Reader.Read(host.NewRecord(p.Keys, Map(p.Items, r.language.Host.public)))
}

// Unmet fails the run because v does not have the type that is needed.
func (r *Run) Unmet(v Value, need Need) {
	message := r.language.unmet(r.Unit.File, &need, v.kind, r.language.Describe(v))
	if r.Data.Kind == host.Fields {
		if cell, ok := r.Data.Field(r.Unit.File.Slice(need.At)); ok && cell.Kind == host.String && cell.Note() != "" {
			message += "; " + cell.Note()
		}
	}
	r.FailAt(need.At, "%s", message)
}

// List makes a list of items, which it keeps.
func (r *Run) List(items []Value) Value { return r.build(&Parts[Value]{Items: items}) }

func (r *Run) dict(keys []string, items []Value) Value {
	for _, key := range keys {
		r.Step(4 + len(key)/16)
	}
	return r.build(dictParts(keys, items, r.language.LastKeyWins))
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

// Truth judges a condition, and fails the run if it is neither true nor false.
func (r *Run) Truth(v Value, need *Need) bool {
	if v.kind == TypeBoolean {
		return v.bits != 0
	}
	if v.kind&need.Types == 0 {
		r.Unmet(v, *need)
	}
	truth, ok := v.Truth()
	if !ok {
		r.FailAt(need.At, `%s takes only the strings "true" and "false", but %s is %s; to test for text, write s != ''`,
			need.Who, Called(r.Unit.File, need.At), r.language.Describe(v))
	}
	return truth
}

// Equal compares two values deeply. Those of different types are unequal, and a function or an object equals nothing.
func (r *Run) Equal(a, b Value) bool {
	switch {
	case a.kind != b.kind || a.kind&(TypeFunction|TypeObject) != 0:
		return false
	case a.kind == TypeFloat:
		return a.Float() == b.Float()
	case a.kind == TypeInt:
		return a.bits == b.bits
	case a.Parts() == nil:
		return a.bits == b.bits && r.sameText(a.Text(), b.Text())
	}
	p, q := a.Parts(), b.Parts()
	if len(p.Items) != len(q.Items) {
		return false
	}
	for i, item := range p.Items {
		r.Step(1)
		if p.IsDict && !r.sameText(p.Keys[i], q.Keys[i]) || !r.Equal(item, q.Items[i]) {
			return false
		}
	}
	return true
}
