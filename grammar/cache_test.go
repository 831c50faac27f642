package grammar_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/testkit/generate"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/source"
)

func TestACacheChangesNoResult(t *testing.T) {
	pieces := []string{
		"", " ", "\n", "{", "}", "-}", "{x.", "{x}", `"`, "/*", "*/", "//", "(", ")", "[", ":", ".do", "{end}", "{else}", " end", " do}",
		"{if a then}", "{for x in v do}", "{@def f() do}", "{/**/}", "{}", "a { color: red }", "{end := 1}", "{endif}", "1", `"s"`,
	}
	var cache grammar.Cache // of all the cases, so that it also has holes from elsewhere
	proptest.CheckN(t, 60, func(t *rapid.T) {
		whole := generate.Parts.WellTyped(rapid.Uint64().Draw(t, "seed")).Source
		if rapid.IntRange(0, 9).Draw(t, "delimiters") == 0 {
			whole = "{/* sscript delims ${ } */}" + strings.ReplaceAll(whole, "{", "${")
		}
		src, limits := whole, grammar.WithLimits(source.Limits{Nesting: rapid.SampledFrom([]int{0, 0, 0, 4}).Draw(t, "nesting")})
		for range 6 {
			want, wantErr := grammar.Parse("t", src, limits)
			got, err := grammar.Parse("t", src, limits, grammar.WithCache(&cache))
			require.Equal(t, want, got, src)
			require.Equal(t, wantErr, err, src)
			require.Equal(t, grammar.Tokens(src), grammar.Tokens(src, grammar.WithCache(&cache)), src)

			src = rapid.SampledFrom([]string{src, whole}).Draw(t, "edited")
			from := rapid.IntRange(0, len(src)).Draw(t, "from")
			to := min(len(src), from+rapid.IntRange(0, 3).Draw(t, "deleted"))
			src = src[:from] + rapid.SampledFrom(pieces).Draw(t, "typed") + src[to:]
		}
	})
}

func TestACacheSavesTheWork(t *testing.T) {
	src := "{for x in v do}" + strings.Repeat("{if x.a then}{x.b.round(2) + 1}{end}", 200) + "{end}"
	var cache grammar.Cache
	allocations := func(c *grammar.Cache) float64 {
		return testing.AllocsPerRun(1, func() { grammar.Parse("t", src, grammar.WithCache(c)) })
	}
	require.Less(t, allocations(&cache), allocations(nil)/3)
}
