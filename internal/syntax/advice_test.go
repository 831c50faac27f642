package syntax

import (
	"context"
	"strings"
	"testing"

	"github.com/alecthomas/participle/v2/lexer"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/source"
)

// stuckAt returns the mismatch at the ^ in src.
func stuckAt(src string) *Mismatch {
	words := NewLexer([]lexer.Rule{{Name: "blank", Pattern: `[ ^]`}, {Name: "Name", Pattern: `\w+`}})
	r := NewReader(context.Background(), "test", src, source.Limits{})
	r.Scan(words, nil)
	at := 0
	for at < len(r.Tokens) && int(r.Tokens[at].Span.Start) < strings.Index(src, "^") {
		at++
	}
	return NewMismatch(&r.Errors, Classes{"Sign": func(t Token) bool { return t.Is("+", "-") }}, r.Tokens, at)
}

func TestPatterns(t *testing.T) {
	for _, c := range []struct{ pattern, fits, misses string }{
		{"if|while • ¬(", "while ^x", "if ^(x)"},
		{"if •", "if ^", "a.if ^"},
		{"None Name • Sign Any", "a ^+ b", "a ^+"},
		{"if ( … ) •", "if (f(x), [y]) ^", "if (f(x) ^"},
		{"? … • Closer", "(a ? f(b) ^)", "a ? f(b ^)"},
		{"None … •", "f(x) ^", "f(x ^"},
	} {
		require.True(t, stuckAt(c.fits).Matches(c.pattern), c)
		require.False(t, stuckAt(c.misses).Matches(c.pattern), c)
	}
}

func TestTheFirstRowThatAppliesIsReported(t *testing.T) {
	table := []Advice{
		{When: "«?» … •", Stop: ":", Say: "$0 needs a colon"},
		{When: "«. • Name»", If: Touching, Fix: "0.$2"},
	}
	m := stuckAt("a ? b ^")
	require.True(t, m.Advise(table))
	require.Equal(t, "? needs a colon", m.List[0].Message)
	require.Equal(t, SpanOf(2, 1), m.List[0].Span)
	require.ErrorIs(t, m.List[0].Err, ErrUnfinished)

	m = stuckAt("^.5")
	m = NewMismatch(m.Errors, nil, m.Tokens, 1)
	require.True(t, m.Advise(table))
	require.Equal(t, "this language has no .5; write 0.5", m.List[0].Message)
	require.Equal(t, m.File.Replace(SpanOf(1, 2), "0.5"), m.List[0].Fix)

	require.False(t, stuckAt("a ? b : . ^c").Advise(table))
}
