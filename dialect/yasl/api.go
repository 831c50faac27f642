package yasl

import (
	"context"
	"io"

	"github.com/sscript-lang/sscript/dialect/internal/small"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// An Option changes how a source is read or run. A nil Option is ignored.
type Option func(*options)

type options = engine.Config

type (
	// Limits bound what a source may cost. See [source.Limits] for the fields and their defaults.
	Limits = source.Limits
	// CheckConfig is what a check knows beside the source. See [source.CheckConfig] for its fields.
	CheckConfig = source.CheckConfig
)

// ErrLimit is wrapped by every refusal of a limit, the language's own limits on calls and rows included.
var ErrLimit = source.ErrLimit

// WithLimits sets the limits.
func WithLimits(limits Limits) Option { return engine.WithLimits(limits) }

// WithContext stops parsing, formatting and compiling when ctx ends, with an error that wraps that of ctx.
// No run depends on it.
func WithContext(ctx context.Context) Option { return engine.WithContext(ctx) }

// WithFunc gives every variable of that name a Go function, unless the program defines
// one of the name. It may take a context.Context first, be variadic, and return an error last.
//
// Each argument is taken as its parameter needs: as a text, a number or a boolean, as rows for
// a slice, and as attributes for a struct or map. [Value] and any take anything. The
// result is converted as data is, and becomes the rows and columns of the invoked morph.
func WithFunc(name string, fn any) Option { return engine.WithFunc(name, fn, reserved...) }

// Parse returns the tree of a UTF-8 program. The name is for messages. The error is a source.ErrorList.
func Parse(name, src string, opts ...Option) (*Tree, error) {
	return small.Parse(parse, name, src, opts)
}

// Format returns the canonical form of a program. It parses its own
// result, and returns an error rather than text that means something else.
func Format(name string, src []byte, opts ...Option) ([]byte, error) {
	return small.Format(formatter, name, src, opts)
}

// A Program is a compiled source. It never changes, and any number of goroutines may run it at once.
type Program struct {
	unit  *engine.Unit
	scope *scope
	body  action
}

// Compile prepares a UTF-8 program to be run. The name is for messages.
func Compile(name, src string, opts ...Option) (*Program, error) {
	return small.Compile(parse, compile, name, src, opts)
}

func compile(tree *Tree, file *source.File, config *engine.Config) *Program {
	c, unit := topCompiler(tree, file, config)
	return &Program{unit, c.scope, c.body(tree.Body)}
}

// topCompiler compiles the functions of a source, and returns the compiler for its top level.
func topCompiler(tree *Tree, file *source.File, config *engine.Config) (*compiler, *engine.Unit) {
	l, unit := newLibrary(config), newUnit(file, config)
	l.compileFunctions(tree.Body, unit)
	return &compiler{scope: l.newScope()}, unit
}

func newUnit(file *source.File, config *engine.Config) *engine.Unit {
	unit := engine.NewUnit[Value](file, config)
	unit.Streams = true
	return unit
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

// Stages is how package dialect reaches the language. It is not for other callers, and may change.
func Stages() stages {
	return stages{
		Name: "yasl", Extension: ".yasl", Streams: true,
		Parse: Parse, Format: Format, Rules: rules, Check: Check, Inputs: Inputs, Describe: describeSource,
		Compile: small.Runs(Compile, ""), CompileEntry: small.Runs(compileEntry, ""),
		NewSession: func(data any, limits Option) small.Eval {
			s := NewSession(data, limits)
			return func(ctx context.Context, w io.Writer, name, src string, _ *uint64) (string, bool, error) {
				v, hasValue, err := s.Eval(ctx, w, name, src)
				return v.String(), hasValue, err
			}
		},
	}
}

type stages = small.Stages[Tree, Option]
