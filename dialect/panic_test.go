package dialect_test

import (
	"context"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/dialect/adam"
	"github.com/sscript-lang/sscript/dialect/esc"
	"github.com/sscript-lang/sscript/dialect/simplex"
	"github.com/sscript-lang/sscript/dialect/yasl"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/interp"
)

type executeFunc = func(context.Context, io.Writer) error

// writingResultOf returns, for each language, a program that writes the result of f.
func writingResultOf(t *testing.T, f func(string) string) map[string]executeFunc {
	s, err := interp.Compile("t", `{"a".f()}`, interp.WithFunc("f", f))
	require.NoError(t, err)
	a, err := adam.Compile("t", `f("a")`, adam.WithFunc("f", f))
	require.NoError(t, err)
	x, err := simplex.Compile("t", `f("a")`, simplex.WithFunc("f", f))
	require.NoError(t, err)
	e, err := esc.Compile("t", `say(f("a"));`, esc.WithFunc("f", f))
	require.NoError(t, err)
	y, err := yasl.Compile("t", `print [$fun f: "a"]`, yasl.WithFunc("f", f))
	require.NoError(t, err)
	return map[string]executeFunc{
		"sscript": func(ctx context.Context, w io.Writer) error { return s.Execute(ctx, w, nil) },
		"adam":    func(ctx context.Context, w io.Writer) error { return a.Execute(ctx, w, nil) },
		"simplex": func(ctx context.Context, w io.Writer) error { return x.Execute(ctx, w, nil) },
		"esc":     func(ctx context.Context, w io.Writer) error { return e.Execute(ctx, w, nil) },
		"yasl":    func(ctx context.Context, w io.Writer) error { return y.Execute(ctx, w, nil) },
	}
}

type panickingWriter struct{}

func (panickingWriter) Write([]byte) (int, error) { panic("broken") }

// A panickingContext answers some calls of Err, and panics at the next.
type panickingContext struct {
	context.Context
	answers int
}

func (c *panickingContext) Err() error {
	if c.answers == 0 {
		panic("broken")
	}
	c.answers--
	return nil
}

func TestAPanicOfTheHostIsReportedAsItsOwn(t *testing.T) {
	for name, execute := range writingResultOf(t, func(s string) string { return s }) {
		for _, err := range []error{
			execute(t.Context(), panickingWriter{}),
			execute(&panickingContext{t.Context(), 0}, io.Discard),
			execute(&panickingContext{t.Context(), 1}, io.Discard),
		} {
			assert.ErrorContains(t, err, "the host program panicked: broken", name)
			assert.NotErrorIs(t, err, engine.ErrPanic, name)
		}
		assert.NoError(t, execute(t.Context(), io.Discard), name)
	}
	for name, execute := range writingResultOf(t, func(string) string { panic("broken") }) {
		err := execute(t.Context(), io.Discard)
		assert.ErrorContains(t, err, "failed: it panicked: broken", name)
		assert.NotErrorIs(t, err, engine.ErrPanic, name)
	}
}
