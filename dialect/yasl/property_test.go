package yasl

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/formattest"
	"github.com/sscript-lang/sscript/internal/testkit/linttest"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/source"
)

var smallLimits = WithLimits(Limits{Steps: 30_000, Memory: 4 << 20, Output: 1 << 20})

// agreeWithModel runs src both ways, and reports whether it ran to its end.
func agreeWithModel(t require.TestingT, src string) bool {
	tree, err := Parse("test.yasl", src)
	require.NoError(t, err, src)
	out, err := execute(src, nil, smallLimits)
	require.NotErrorIs(t, err, engine.ErrPanic, src)
	if errors.Is(err, ErrLimit) {
		return false
	}
	want, failed := runModel(tree)
	require.Equal(t, failed, err != nil, "%v\n%s", err, src)
	if failed { // the two may see the fault before or after the rest of its statement
		require.True(t, strings.HasPrefix(want, out) || strings.HasPrefix(out, want), src)
	} else {
		require.Equal(t, want, out, src)
	}
	return !failed
}

func TestSharedTablesBehaveAsDeepCopies(t *testing.T) {
	finished := 0
	proptest.CheckN(t, 150, func(t *rapid.T) {
		if agreeWithModel(t, generate(t, rapid.IntRange(0, 3).Draw(t, "faulty") == 3)) {
			finished++
		}
	})
	if !testing.Short() { // A short run has too few cases to count.
		require.Greater(t, finished, 75, "too few programs run to their end to show much")
	}
}

func TestArithmeticIsExact(t *testing.T) {
	number := rapid.OneOf(
		rapid.StringMatching(`-?[0-9]{1,22}(\.[0-9]{1,20})?`),
		rapid.StringMatching(`-?[0-9]{1,7}\.[059]{11,13}`),
		rapid.StringMatching(`-?(922337203685477580[6-9]|303700049[0-9]|9{17,19}|9223372\.03685477580[6-8])`),
	)
	proptest.CheckN(t, 300, func(t *rapid.T) {
		x, y := number.Draw(t, "x"), number.Draw(t, "y")
		agreeWithModel(t, fmt.Sprintf(`x := "%s"
y := "%s"
print x x + y x - y x * y (-x) <floor x> x lt? y x eq? y x + 0 in? [y, x] x + x + y + y x * 1 * y
print x / y (x + 0) / (y + 1000) [x..y..x + 3 * y] [x + 0...x + 2]`, x, y))
	})
}

var language = formattest.Language[listing]{
	Formatter: formatter(context.Background(), source.Limits{}),
	Comments:  []string{"// c", "//", "// } \" é"},
	LineBased: true,
	// Blanks mean something at the start of a line, and between most tokens that touch.
	Gaps: func(src string) (gaps []source.Span) {
		tokens := formatter(context.Background(), source.Limits{}).Tokens(src)
		for i, gap := range formattest.Between(tokens) {
			if gap.Start < gap.End || slices.Contains([]string{"(", "[", "<", ",", "..", "..."}, src[tokens[i].Start:gap.Start]) {
				gaps = append(gaps, gap)
			}
		}
		return gaps
	},
}

func TestFormatGolden(t *testing.T) { language.Golden(t, "testdata/format") }

func TestFormatKeepsItsPromises(t *testing.T) {
	proptest.CheckN(t, 20, func(t *rapid.T) {
		src := language.Sprinkle(t, generate(t, true))
		want, wantErr := execute(src, nil, smallLimits)
		got, gotErr := execute(language.Promises(t, src), nil, smallLimits)
		require.Equal(t, want, got, src)
		require.Equal(t, wantErr == nil, gotErr == nil, src)
	})
}

// errorsAreTrue puts a mark before and after each simple statement in which the checker
// finds an error, and fails if a run passes the second. It reports whether it passed a first.
func errorsAreTrue(t require.TestingT, src string, config CheckConfig, data any) (reached bool) {
	lines := strings.SplitAfter(src, "\n")
	marked := slices.Clone(lines)
	for _, d := range Check("test.yasl", []byte(src), config) {
		n := d.File.Position(d.Span.Start).Line - 1
		code := strings.TrimLeft(lines[n], " ")
		margin := lines[n][:len(lines[n])-len(code)]
		switch {
		case d.Severity != source.Error, strings.Contains(code, "=>"), strings.Contains(code, "select"):
		case strings.HasPrefix(code, "loop"):
			marked[n] = margin + "print \"BEFORE\"\n" + lines[n] + margin + "  print \"AFTER\"\n"
		default:
			marked[n] = margin + "print \"BEFORE\"\n" + lines[n] + margin + "print \"AFTER\"\n"
		}
	}
	out, err := execute(strings.Join(marked, ""), data, smallLimits)
	require.NotContains(t, out, "AFTER", strings.Join(marked, ""))
	if reached = strings.Contains(out, "BEFORE"); reached {
		require.Error(t, err, src)
	}
	return reached
}

func TestAnErrorMeansThatTheRunFails(t *testing.T) {
	reached := 0
	proptest.CheckN(t, 120, func(t *rapid.T) {
		var (
			config CheckConfig
			data   any
		)
		if rapid.Bool().Draw(t, "sample") {
			config.Samples = []any{map[string]any{"a": 1, "b": true}}
			data = map[string]any{"a": rapid.IntRange(-1, 2).Draw(t, "a"), "b": rapid.Bool().Draw(t, "b")}
		}
		if errorsAreTrue(t, generate(t, true), config, data) {
			reached++
		}
	})
	if !testing.Short() { // A short run has too few cases to count.
		require.Greater(t, reached, 10, "too few errors are reached to show much")
	}
}

func TestAnIndentedLineAfterABrokenBlock(t *testing.T) {
	_, err := execute("..2]\n    print i\nend]\n    l", nil, smallLimits)
	require.ErrorContains(t, err, ":4:5: error: "+needlessIndent)
}

func FuzzYASL(f *testing.F) {
	for _, c := range conformance.Load(f, "yasl") {
		f.Add(c.Source)
	}
	f.Fuzz(func(t *testing.T, src string) {
		linttest.Inside(t, src, Check("fuzz", []byte(src), CheckConfig{}))
		_, err := execute(src, nil, smallLimits)
		require.NotErrorIs(t, err, engine.ErrPanic)
		for _, d := range source.Diagnostics(err) {
			require.True(t, 0 <= d.Span.Start && d.Span.Start <= d.Span.End && int(d.Span.End) <= len(src), d)
		}
		if _, err := Parse("fuzz", src); err != nil {
			require.NotEmpty(t, source.Diagnostics(err))
			return
		}
		// A lone CR ends no line here, though the test of the promises takes it for a line end.
		if !strings.Contains(strings.ReplaceAll(src, "\r\n", ""), "\r") {
			language.Promises(t, src)
		}
	})
}
