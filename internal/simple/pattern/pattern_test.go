package pattern_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/simple/pattern"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
)

func free(int) {}

func joined(most int, pieces ...string) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, most), func(s []string) string { return strings.Join(s, "") })
}

func TestMatchesAreThoseOfRegexp(t *testing.T) {
	sources := joined(5, strings.Fields(`a b é . * ? + | ^ $ \b \B \A \z (a) (b*) (?P<n>a|) ( ) (?m) (?s) (?i) (?U) [^a] \Q \E {2}`)...)
	texts := joined(8, "a", "a", "b", "A", " ", "\n", "é", "\xff", "\xc3", "\xa9", strings.Repeat("b ", 32))
	proptest.CheckN(t, 2000, func(t *rapid.T) {
		src, s := sources.Draw(t, "pattern"), texts.Draw(t, "text")
		re, wantErr := regexp.Compile(src)
		p, err := pattern.Compile(src, free)
		require.Equal(t, wantErr == nil, err == nil, err)
		if require.Equal(t, err, pattern.Check(src)); err != nil {
			return
		}
		var got [][]int
		for m := range p.Matches(s, free) {
			got = append(got, m)
		}
		require.Equal(t, re.FindAllStringSubmatchIndex(s, -1), got)
		require.Equal(t, re.SubexpNames(), p.Names())
	})
}

func TestAPrefixIsFoundAcrossPieces(t *testing.T) {
	p, err := pattern.Compile(`fox\d`, free)
	require.NoError(t, err)
	for n := 16<<10 - 8; n < 16<<10+8; n++ {
		found := slices.Collect(p.Matches("fox "+strings.Repeat(".", n)+"fox1", free))
		assert.Equal(t, []pattern.Match{{n + 4, n + 8}}, found)
	}
}

func TestCostlyPatternsAreRefused(t *testing.T) {
	for piece, n := range map[string]int{"a": 11_000, "(?:)": 20_000, "a{1000}": 11, `\pL`: 200, `(?i)[B-\x{1E942}]`: 20, "(?si:[B-\U0001E942])": 20} {
		require.NoError(t, pattern.Check(piece))
		assert.ErrorContains(t, pattern.Check(strings.Repeat(piece, n)), "too large", piece)
	}
	assert.ErrorContains(t, pattern.Check(strings.Repeat("()", 101)), "100 groups")
	assert.NoError(t, pattern.Check(strings.Repeat(`[B-\x{1E942}]`, 20)))
}
