// Package small is what the public packages of the small languages have in common: how they take their
// options, and how they hand their stages to package dialect.
package small

import (
	"context"
	"io"
	"strings"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/layout"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// An Option is the public type of that name, which each language declares for itself.
type Option interface{ ~func(*engine.Config) }

// Parse is the body of a language's function of that name.
func Parse[T any, O Option](parse func(*syntax.Reader) *T, name, src string, opts []O) (_ *T, err error) {
	defer budget.Stopped("parsing", name, &err)
	config := engine.NewConfig(opts)
	r := syntax.NewReader(config.TakeContext(), name, src, config.Limits)
	tree := parse(r)
	if len(r.List) > 0 {
		return nil, r.List.Err()
	}
	return tree, nil
}

// Format is the body of a language's function of that name.
func Format[T any, O Option](
	formatter func(context.Context, source.Limits) layout.Formatter[T], name string, src []byte, opts []O,
) ([]byte, error) {
	config := engine.NewConfig(opts)
	return formatter(config.TakeContext(), config.Limits).Source(name, src)
}

// Compile is the body of a language's function of that name.
func Compile[T, P any, O Option](
	parse func(*syntax.Reader) *T, compile func(*T, *source.File, *engine.Config) *P, name, src string, opts []O,
) (_ *P, err error) {
	defer budget.Stopped("compiling", name, &err)
	config := engine.NewConfig(opts)
	if config.Err != nil {
		return nil, config.Err
	}
	r := syntax.NewReader(config.TakeContext(), name, src, config.Limits)
	tree := parse(r)
	if len(r.List) > 0 {
		return nil, r.List.Err()
	}
	return compile(tree, r.File, config), nil
}

// Stages are all that package dialect knows of a language, whose tree is a T.
type Stages[T any, O Option] struct {
	Name, Extension string
	Streams         bool // output is shown as it comes

	Parse    func(name, src string, opts ...O) (*T, error)
	Format   func(name string, src []byte, opts ...O) ([]byte, error)
	Rules    func() []source.Rule
	Check    func(name string, src []byte, config source.CheckConfig) []source.Diagnostic
	Inputs   func(name string, src []byte, config source.CheckConfig) ([]source.Input, error)
	Describe func(r *syntax.Reader, config source.CheckConfig) *editor.Source // r has no tokens yet

	Compile      Compiler[O]
	CompileEntry Compiler[O] // for one entry of a session; a run writes its value, if any, as a line
	NewSession   func(data any, limits O) Eval
}

// A Compiler prepares a source to be run.
type Compiler[O Option] func(name, src string, opts ...O) (Run, error)

// A Run executes a compiled source. Seed is for its random draws, and may be nil.
type Run func(ctx context.Context, w io.Writer, data any, seed *uint64) error

// An Eval runs one entry of a session. If seed is nil, the draws go on from the entry before.
type Eval func(ctx context.Context, w io.Writer, name, src string, seed *uint64) (text string, hasValue bool, err error)

// A Program is the compiled source of a language that has no random draws.
type Program interface {
	Execute(ctx context.Context, w io.Writer, data any) error
}

// Runs returns the stage Compile for a [Program]. A run that succeeds writes end after its output.
func Runs[P Program, O Option](compile func(name, src string, opts ...O) (P, error), end string) Compiler[O] {
	return func(name, src string, opts ...O) (Run, error) {
		p, err := compile(name, src, opts...)
		return func(ctx context.Context, w io.Writer, data any, _ *uint64) error {
			err := p.Execute(ctx, w, data)
			if err == nil && end != "" {
				_, err = io.WriteString(w, end)
			}
			return err
		}, err
	}
}

// Expressions returns the stage NewSession for a language without assignments, where each entry stands alone.
func Expressions[P Program, O Option](compile func(name, src string, opts ...O) (P, error)) func(any, O) Eval {
	return func(data any, limits O) Eval {
		return func(ctx context.Context, _ io.Writer, name, src string, _ *uint64) (string, bool, error) {
			var text strings.Builder
			p, err := compile(name, src, limits, O(engine.WithContext(ctx)))
			if err == nil {
				err = p.Execute(ctx, &text, data)
			}
			return text.String(), err == nil, err
		}
	}
}
