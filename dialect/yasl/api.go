package yasl

import (
	"context"
	"io"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// An Option changes how a source is read or run. A nil Option is ignored.
type Option func(*options)

type options = engine.Config

// Limits bound what a source may cost. See [source.Limits] for the fields and their defaults.
type Limits = source.Limits

// ErrLimit is wrapped by every refusal of a limit, the language's own limits on calls and rows included.
var ErrLimit = source.ErrLimit

// WithLimits sets the limits.
func WithLimits(limits Limits) Option { return engine.WithLimits(limits) }

// WithContext stops parsing and compiling when ctx ends, with an error that wraps that of ctx. No run depends on it.
func WithContext(ctx context.Context) Option { return engine.WithContext(ctx) }

// WithFunc gives every variable of that name a Go function, unless the program defines
// one of the name. It may take a context.Context first, be variadic, and return an error last.
//
// Each argument is taken as its parameter needs: as a text, a number or a boolean, as rows for
// a slice, and as attributes for a struct or map. [Value] and any take anything. The
// result is converted as data is, and becomes the rows and columns of the invoked morph.
func WithFunc(name string, fn any) Option { return engine.WithFunc(name, fn, reserved...) }

// Parse returns the tree of a UTF-8 program. The name is for messages. The error is a source.ErrorList.
func Parse(name, src string, opts ...Option) (_ *Tree, err error) {
	defer budget.Stopped("parsing", name, &err)
	config := engine.NewConfig(opts)
	tree, _, err := parse(config.TakeContext(), name, src, config.Limits)
	return tree, err
}

// Format returns the canonical form of a program. It parses its own
// result, and returns an error rather than text that means something else.
func Format(name string, src []byte, opts ...Option) ([]byte, error) {
	return formatter(engine.NewConfig(opts).Limits).Source(name, src)
}

// A Program is a compiled source. It never changes, and any number of goroutines may run it at once.
type Program struct {
	unit  *engine.Unit
	scope *scope
	body  action
}

// Compile prepares a UTF-8 program to be run. The name is for messages.
func Compile(name, src string, opts ...Option) (_ *Program, err error) {
	defer budget.Stopped("compiling", name, &err)
	config := engine.NewConfig(opts)
	tree, unit, err := read(config.TakeContext(), name, src, config)
	if err != nil {
		return nil, err
	}
	l := newLibrary(config)
	l.compileFunctions(tree.Body, unit)
	c := &compiler{scope: l.newScope(), file: unit.File}
	return &Program{unit, c.scope, c.body(tree.Body)}, nil
}

func read(ctx context.Context, name, src string, config *engine.Config) (*Tree, *engine.Unit, error) {
	if config.Err != nil {
		return nil, nil, config.Err
	}
	tree, file, err := parse(ctx, name, src, config.Limits)
	unit := engine.NewUnit[Value](file, config)
	unit.Streams = true
	return tree, unit, err
}

// Execute runs the program, and writes what it prints to w as it goes. What was
// printed before a failure stays. An error unwraps to a *source.Diagnostic.
//
// Data is nil, a map with string keys, a struct or a pointer to one, and gives the top level
// variables; only those that the program mentions are read, and none is changed. A number,
// string or boolean is one row, a slice has a row for each item, and the fields of a map or struct are attributes.
func (p *Program) Execute(ctx context.Context, w io.Writer, data any) (err error) {
	r := &run{}
	defer r.Finish(&err)
	r.start(ctx, w, p.unit, data)
	r.enterTop(p.scope)
	p.body(r)
	return nil
}

func (r *run) start(ctx context.Context, w io.Writer, unit *engine.Unit, data any) {
	r.Start(ctx, unit, data)
	if r.Data.Kind == host.Native {
		r.Start(ctx, unit, host.NativeOf[Value](r.Data).data())
	}
	r.Open(w)
}
