// Package formulatest has the tests that Adam, simplex and simplex's templates each take.
package formulatest

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/formattest"
	"github.com/sscript-lang/sscript/internal/testkit/linttest"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/source"
)

// A Program is a compiled source.
type Program interface {
	Execute(ctx context.Context, w io.Writer, data any) error
}

// A Language is the stages under test. Its trees are of type T.
type Language[T any] struct {
	Format  formattest.Language[T]
	Compile func(src string, limits source.Limits) (Program, error)
	Checker func(name string, src []byte, config source.CheckConfig) []source.Diagnostic

	// The forms of generated sources, in which each □ is another expression.
	Atoms, Forms []string
	Branching    []string // the forms that may leave a part unevaluated
	Whole        string
}

// data returns the variables that generated sources use.
func data(n int) any {
	return map[string]any{
		"n": n, "x": float64(n) / 2, "s": []string{"true", "é"}[n&1], "b": n > 0,
		"v": []any{n, "a", []int{1}}[:1+n&1*2], "d": map[string]any{"k": n, "v": []int{n}},
	}
}

// Run returns what src writes.
func (l Language[T]) Run(src string, data any, limits source.Limits) (string, error) {
	p, err := l.Compile(src, limits)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = p.Execute(context.Background(), &out, data)
	return out.String(), err
}

// Check is a [lint.CheckFunc].
func (l Language[T]) Check(name, src string, config source.CheckConfig) []source.Diagnostic {
	return l.Checker(name, []byte(src), config)
}

// Conforms tests a case before and after formatting, and that the checker finds no error if it passes.
func (l Language[T]) Conforms(t *testing.T, c conformance.Case) {
	out, err := l.Run(c.Source, c.Variables(t), source.Limits{})
	if c.Expect(t, out, err); c.Error == "syntax" {
		return
	}
	out, err = l.Run(l.Format.Promises(t, c.Source), c.Variables(t), source.Limits{})
	if c.Expect(t, out, err); c.Error == "" {
		assert.Empty(t, l.Check("case", c.Source, source.CheckConfig{}), c.Source)
		assert.Empty(t, l.Check("case", c.Source, source.CheckConfig{Samples: []any{c.Variables(t)}}), c.Source)
	}
}

// Table tests sources that give an output, or "syntax" or "runtime" for an error.
func (l Language[T]) Table(t *testing.T, jsonData string, want map[string]string) {
	for src, result := range want {
		c := conformance.Case{Source: src, Data: []byte(jsonData), Output: result}
		if result == "syntax" || result == "runtime" {
			c.Error = result
		}
		t.Run(src[:min(len(src), 40)], func(t *testing.T) { l.Conforms(t, c) })
	}
}

func (l Language[T]) generate(t *rapid.T, forms []string) string {
	var fill func(form string, depth int) string
	fill = func(form string, depth int) string {
		parts := strings.Split(form, "□")
		for i := range parts[1:] {
			if rapid.IntRange(0, 4).Draw(t, "depth") > depth {
				parts[i] += fill(rapid.SampledFrom(forms).Draw(t, "form"), depth+1)
			} else {
				parts[i] += rapid.SampledFrom(l.Atoms).Draw(t, "atom")
			}
		}
		return strings.Join(parts, "")
	}
	return fill(l.Whole, 0)
}

// FormatterPromises tests the formatter on generated sources with comments and line breaks in their gaps.
func (l Language[T]) FormatterPromises(t *testing.T) {
	proptest.CheckN(t, 300, func(t *rapid.T) {
		src := l.generate(t, append(l.Branching, l.Forms...))
		if _, _, err := l.Format.Parse("test", src); err != nil {
			t.Skip() // two strings or numbers have met
		}
		src = l.Format.Sprinkle(t, src)
		before, errBefore := l.Run(src, data(1), source.Limits{})
		after, errAfter := l.Run(l.Format.Promises(t, src), data(1), source.Limits{})
		require.Equal(t, before, after, src)
		require.Equal(t, errBefore == nil, errAfter == nil, src)
	})
}

// CheckerPromise tests that a source with an error fails, where every place of it is reached.
func (l Language[T]) CheckerPromise(t *testing.T) {
	faulty, clean := 0, 0
	proptest.CheckN(t, 2000, func(t *rapid.T) {
		src, config := l.generate(t, l.Forms), source.CheckConfig{}
		if rapid.Bool().Draw(t, "samples") {
			config.Samples = []any{data(1)}
		}
		findings := l.Check("test", src, config)
		if len(findings) == 0 {
			clean++
			return
		}
		faulty++
		for n := -1; n < 3; n++ {
			_, err := l.Run(src, data(n), source.Limits{})
			require.Error(t, err, "%s: %v", src, &findings[0])
		}
	})
	require.Greater(t, min(faulty, clean), (faulty+clean)/20)
}

// Survives is the body of a fuzz target.
func (l Language[T]) Survives(t *testing.T, src string) {
	linttest.Inside(t, src, l.Check("fuzz", src, source.CheckConfig{Samples: []any{data(1)}}))
	if _, _, err := l.Format.Parse("fuzz", src); err == nil {
		l.Format.Promises(t, src)
	}
	_, err := l.Run(src, data(1), source.Limits{Steps: 10_000, Memory: 1 << 20, Output: 1 << 20})
	require.NotErrorIs(t, err, engine.ErrPanic)
	require.Equal(t, err != nil, len(source.Diagnostics(err)) > 0)
	for _, d := range source.Diagnostics(err) {
		isInside := 0 <= d.Span.Start && d.Span.Start <= d.Span.End && int(d.Span.End) <= len(src)
		require.True(t, isInside, "%v is at %v", d, d.Span)
	}
}

// Limits tests each limit, cancellation and concurrent runs, on expressions that both languages have.
func (l Language[T]) Limits(t *testing.T) {
	cyclic := map[string]any{"n": 1}
	cyclic["self"] = cyclic
	vars := map[string]any{"big": make([]int, 10_000), "cyclic": cyclic}
	for src, limits := range map[string]source.Limits{
		"1 + 2 + 3":        {Source: 5},
		"[[[1]]]":          {Nesting: 2},
		"---1":             {Nesting: 2},
		"big == big":       {Steps: 1000},
		"[big, 1] == 1":    {Memory: 1000},
		"[1000000, 20000]": {Output: 10},

		strings.Repeat("(", 5000): {Nesting: -1},
		strings.Repeat("!", 201):  {},
	} {
		_, err := l.Run(src, vars, limits)
		assert.ErrorIs(t, err, source.ErrLimit, src)
	}
	_, err := l.Run("cyclic", vars, source.Limits{})
	assert.ErrorContains(t, err, "holds itself")

	if testing.Short() {
		return
	}
	for src, want := range map[string]string{
		strings.Repeat("-1 + ", 10_000) + "1":                       "-9999",
		strings.Repeat("(", 2000) + "1" + strings.Repeat(")", 2000): "1",
	} {
		out, err := l.Run(src, nil, source.Limits{Nesting: -1})
		assert.NoError(t, err)
		assert.Equal(t, want, out)
	}

	p, err := l.Compile(strings.Repeat("big == big && ", 500)+"true", source.Limits{Steps: -1})
	require.NoError(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	assert.ErrorIs(t, p.Execute(ctx, io.Discard, map[string]any{"big": make([]int, 200_000)}), context.DeadlineExceeded)

	p, err = l.Compile("[n * 2, v[0]]", source.Limits{})
	require.NoError(t, err)
	full := errors.New("full")
	assert.ErrorIs(t, p.Execute(t.Context(), failingWriter{full}, data(1)), full)
	var runs sync.WaitGroup
	for n, want := range []string{"[0, 0]", "[2, 1]", "[4, 2]"} {
		runs.Go(func() {
			for range 200 {
				var out strings.Builder
				assert.NoError(t, p.Execute(t.Context(), &out, data(n)))
				assert.Equal(t, want, out.String())
			}
		})
	}
	runs.Wait()
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

// Rule is a rule over four fields of [Booking], which reads the same in both languages.
const Rule = `(Origin == "MOW" || Country == "RU") && (Value >= 100 || Adults == 1)`

// Booking returns data for which [Rule] reads every field.
func Booking() any {
	return &struct {
		Origin, Country string
		Value, Adults   int
	}{"LED", "RU", 50, 1}
}
