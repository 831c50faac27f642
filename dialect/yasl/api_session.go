package yasl

import (
	"context"
	"errors"
	"io"

	"github.com/sscript-lang/sscript/dialect/internal/small"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A Session runs entries one after another, with variables and
// functions that last from each to the next. It is not safe for concurrent use.
type Session struct {
	config *engine.Config
	data   any
	scope  *scope
	run    run
}

// NewSession returns a session whose variables begin as those of data; see [Program.Execute].
func NewSession(data any, opts ...Option) *Session {
	config := engine.NewConfig(opts)
	config.TakeContext() // each entry brings its own
	s := &Session{config: config, data: data, scope: newLibrary(config).newScope()}
	s.run.top.scope = s.scope
	return s
}

// Eval runs one entry of statements and definitions, with the limits afresh, and writes what they print to w.
// If the last is an expression, hasValue is true and the value is a morph with all its rows and
// columns, unless [Value.Whole] is false. After an error the session goes on.
func (s *Session) Eval(ctx context.Context, w io.Writer, name, src string) (value Value, hasValue bool, err error) {
	defer budget.Stopped("compiling", name, &err)
	if s.config.Err != nil {
		return Value{}, false, s.config.Err
	}
	reader := syntax.NewReader(ctx, name, src, s.config.Limits)
	tree := parse(reader)
	if len(reader.List) > 0 {
		return Value{}, false, reader.List.Err()
	}
	r, unit := &s.run, newUnit(reader.File, s.config)
	defer r.Finish(&err)
	r.InSession = true
	r.start(ctx, w, unit, s.data)
	for _, f := range s.scope.library.compileFunctions(tree.Body, unit) {
		r.top.rebind(f)
	}
	c := &compiler{scope: s.scope}
	body, result := c.entry(tree.Body)
	r.enterTop(s.scope)
	body(r)
	value, hasValue = result(r)
	return value, hasValue, nil
}

// An entry is compiled once and run many times, each as if in a new session.
type entry struct {
	Program
	result func(*run) (Value, bool)
}

func compileEntry(name, src string, opts ...Option) (*entry, error) {
	return small.Compile(parse, func(tree *Tree, file *source.File, config *engine.Config) *entry {
		c, unit := topCompiler(tree, file, config)
		body, result := c.entry(tree.Body)
		return &entry{Program{unit, c.scope, body}, result}
	}, name, src, opts)
}

// Execute writes what the entry prints, and then its value as a line.
func (e *entry) Execute(ctx context.Context, w io.Writer, data any) error {
	var value Value
	var hasValue bool
	p := e.Program
	p.body = func(r *run) {
		e.body(r)
		value, hasValue = e.result(r)
	}
	err := p.Execute(ctx, w, data)
	if err == nil && hasValue {
		_, err = io.WriteString(w, value.String()+"\n")
	}
	return err
}

// rebind gives a new function to the variable of its name, if the frame has that already.
func (fr *frame) rebind(f *function) {
	m := fr.built[f.name]
	if slot, ok := fr.scope.slots[f.name]; ok && slot < len(fr.vars) {
		m = &fr.vars[slot]
	}
	if m != nil {
		m.tag = &tag{m.label(), f}
	}
}

// entry compiles a session's entry. If it ends in an expression, the second result evaluates that.
func (c *compiler) entry(body []stmt) (action, func(*run) (Value, bool)) {
	var last *exprStmt
	if len(body) > 0 {
		last, _ = body[len(body)-1].(*exprStmt)
	}
	if last == nil || kindOf(last.X) == kindFunction {
		return c.body(body), func(*run) (Value, bool) { return Value{}, false }
	}
	before, at := c.body(body[:len(body)-1]), new(last.X.span())
	x, isRef := bare(last.X).(*ref)
	value, invokes := c.morph(last.X), isRef && x.Call != nil && x.isHead()
	return before, func(r *run) (Value, bool) {
		m := value(r)
		defer r.release(m.table)
		r.At = at
		if kindOf(last.X) == kindSequence {
			return r.exportSequence(m), true
		}
		return r.exportEntry(m), !invokes || m.rows() > 0
	}
}

// exportEntry returns all of m if the limits allow that. If not, it returns the first row's aspects,
// which are all that a prompt shows, and the value's Whole method says so.
func (r *run) exportEntry(m morph) (v Value) {
	before := r.Budget
	defer func() {
		p := recover()
		if f, ok := p.(engine.Failure); ok && errors.Is(f.Diagnostic, ErrLimit) {
			r.Budget = before
			v = r.exportAspects(row(m.text()))
			v.isPart = true
		} else if p != nil {
			panic(p)
		}
	}()
	return r.export(m, 0)
}
