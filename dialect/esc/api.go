package esc

import (
	"context"
	"io"

	"github.com/sscript-lang/sscript/dialect/internal/small"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

type (
	// Limits bound what a source may cost. See [source.Limits] for the fields and their defaults.
	Limits = source.Limits
	// CheckConfig is what a check knows beside the source. See [source.CheckConfig] for its fields.
	CheckConfig = source.CheckConfig
)

// ErrLimit is what every refusal by a limit wraps, that of endless recursion too.
var ErrLimit = source.ErrLimit

// An Option changes how a source is compiled and run. A nil Option is ignored.
type Option func(*options)

type options = engine.Config

// WithLimits sets the limits. A zero field keeps its default, and a negative one lifts the limit.
func WithLimits(limits Limits) Option { return engine.WithLimits(limits) }

// WithContext stops parsing, formatting and compiling when ctx ends, with an error that wraps that of ctx.
// No run depends on it.
func WithContext(ctx context.Context) Option { return engine.WithContext(ctx) }

// WithFunc puts an ordinary Go function in the global of that name, in place of any
// library function. It may take a context.Context first, be variadic, and return an error last.
//
// Arguments are converted by their Go types: a string takes an array of characters, a
// bool takes the truth of anything, a [Value] takes anything as it is, and an any gets [Value.Interface].
//
// A pointer parameter is like one with an &: what the function changes through it is written back to
// the argument. It is nil for void, and one that is variadic writes nothing back.
//
// A func parameter takes a lambda, or void for nil. The lambda runs under the limits and the context of
// the run, one call at a time, from any goroutine, and only while the run waits for a host function.
// If it fails, the run ends with that error as soon as the host function returns. A call that fails or
// comes at another time returns zero values, and the error if the func's last result is one.
func WithFunc(name string, fn any) Option {
	return engine.WithFuncBy(host.NewFuncTakingFuncs, name, fn, reserved)
}

// A RunOption changes one run. The zero RunOption changes nothing.
type RunOption struct{ seed *uint64 }

// Seed makes the draws of rand repeatable. Without it they differ from run to run.
// In a session, later runs go on from where this one leaves off.
func Seed(n uint64) RunOption { return RunOption{&n} }

func (r *run) start(ctx context.Context, u *unit, w io.Writer, data any, opts []RunOption) {
	r.calls = r.calls[:0]
	r.Start(ctx, u.Unit, data)
	r.Open(w)
	for _, opt := range opts {
		if opt.seed != nil {
			r.seed(*opt.seed)
		}
	}
}

// Parse reads a program. The name is for messages, and the error is a source.ErrorList.
func Parse(name, src string, opts ...Option) (*Tree, error) {
	return small.Parse(parse, name, src, opts)
}

// Format returns the canonical form of a program. It parses its own result, and
// returns an error rather than text that means something else.
func Format(name string, src []byte, opts ...Option) ([]byte, error) {
	return small.Format(formatter, name, src, opts)
}

// A Program is a compiled source. It never changes, and any number of goroutines may run it at once.
type Program struct {
	unit  *unit
	main  *function
	entry evalFn // calls the function main, or does nothing
}

// Compile prepares a program. The name is for messages, and a syntax error is a source.ErrorList.
func Compile(name, src string, opts ...Option) (*Program, error) {
	return small.Compile(parse, compileProgram, name, src, opts)
}

func compileProgram(tree *Tree, _ *source.File, config *engine.Config) *Program {
	return compile(tree, config, hostFunctions(config))
}

// Execute runs the program from fresh variables. What it prints goes to w as it
// comes, or nowhere if w is nil. An error unwraps to a *source.Diagnostic.
// If the program holds only definitions without a #, Execute then calls main, if that is one; a [Session] does not.
//
// The data is nil, a map with string keys, a struct, a pointer to either, or a [Value] that
// is a map. Those of its variables that the program names are converted, whole, before it starts.
func (p *Program) Execute(ctx context.Context, w io.Writer, data any, opts ...RunOption) (err error) {
	r := newRun()
	defer r.addTrail(&err)
	defer r.Finish(&err)
	r.start(ctx, p.unit, w, data, opts)
	r.Step(p.main.cost)
	f := r.topFrame(p, nil)
	f.execute(p.main.code)
	p.entry(f)
	return nil
}

// Stages is how package dialect reaches the language. It is not for other callers, and may change.
func Stages() stages {
	return stages{
		Name: "esc", Extension: ".esc", Streams: true,
		Parse: Parse, Format: Format, Rules: rules, Check: Check, Inputs: Inputs, Describe: describeSource,
		Compile: func(name, src string, opts ...Option) (small.Run, error) {
			p, err := Compile(name, src, opts...)
			return func(ctx context.Context, w io.Writer, data any, seed *uint64) error {
				return p.Execute(ctx, w, data, RunOption{seed})
			}, err
		},
		CompileEntry: compileEntry,
		NewSession: func(data any, limits Option) small.Eval {
			s := NewSession(data, limits)
			return func(ctx context.Context, w io.Writer, name, src string, seed *uint64) (string, bool, error) {
				v, err := s.Eval(ctx, w, name, src, RunOption{seed})
				return v.String(), !v.IsVoid(), err
			}
		},
	}
}

type stages = small.Stages[Tree, Option]
