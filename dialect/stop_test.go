package dialect_test

import (
	"cmp"
	"context"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/source"
)

// An endsAfter is a context that is cancelled when it has been asked so many times.
type endsAfter struct {
	context.Context
	looks int
}

func (c *endsAfter) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestEveryLanguageStopsReading(t *testing.T) {
	if testing.Short() {
		t.Skip("it parses long sources")
	}
	const tokens = 2200
	sum := strings.Repeat("x + ", tokens/2) + "1"
	for _, l := range dialect.All() {
		around := map[string][2]string{"sscript": {"{", "}"}, "simplex-template": {"${", "}"}, "esc": {"", ";"}}[l.Name()]
		src := around[0] + sum + around[1]
		// The lexer looks once for each token, and so does handing them to the parser.
		for _, looks := range []int{0, tokens * 9 / 4} {
			ctx := func() context.Context { return &endsAfter{t.Context(), looks} }
			_, err := l.Parse("t", src, dialect.Config{Context: ctx()})
			require.ErrorIs(t, err, context.Canceled, l.Name())
			_, err = l.Compile("t", src, dialect.Config{Context: ctx()})
			require.ErrorIs(t, err, context.Canceled, l.Name())
			_, err = l.Inputs("t", src, dialect.CheckConfig{Context: ctx()})
			require.ErrorIs(t, err, context.Canceled, l.Name())
			findings := l.Check("t", src, dialect.CheckConfig{Context: ctx()})
			require.Len(t, findings, 1, l.Name())
			require.ErrorIs(t, &findings[0], context.Canceled, l.Name())
			session, err := l.NewSession(nil, dialect.Config{})
			require.NoError(t, err)
			_, _, err = session.Eval(ctx(), io.Discard, "t", sum)
			require.ErrorContains(t, err, "compiling was cancelled", l.Name())
		}

		ctx, cancel := context.WithCancel(t.Context())
		p, err := l.Compile("t", src, dialect.Config{Context: ctx})
		cancel()
		require.NoError(t, err, l.Name())
		require.NoError(t, p.Execute(t.Context(), io.Discard, map[string]any{"x": 1}, 0), l.Name())
	}
}

func TestEveryLanguageStopsFormatting(t *testing.T) {
	for _, l := range dialect.All() {
		src := map[string]string{"sscript": "{x+1}", "simplex-template": "${x+1}", "esc": "x+1;", "yasl": "print  x + 1"}[l.Name()]
		src = cmp.Or(src, "x+1")
		want, err := l.Format("t", []byte(src), source.Limits{})
		require.NoError(t, err, l.Name())
		require.NotEqual(t, src, string(want), "so that the result is parsed too")

		// The context ends at each of its looks in turn, until the work is done before that.
		for looks := 0; ; looks++ {
			ctx := &endsAfter{t.Context(), looks}
			got, err := l.FormatContext(ctx, "t", []byte(src), source.Limits{})
			if ctx.looks >= 0 {
				require.Equal(t, want, got, l.Name())
				require.Greater(t, looks, 9, "%s looks at each token of each reading", l.Name())
				break
			}
			require.ErrorIs(t, err, context.Canceled, "%s after %d looks", l.Name(), looks)
			require.Nil(t, got)
		}
	}
}
