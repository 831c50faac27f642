package interp

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rivo/uniseg"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/cases"
	"golang.org/x/text/language"
)

// These tests hold the shortcuts of the built-in functions to the libraries that do the general case.

func TestSimpleCasesAreUnicodes(t *testing.T) {
	p, err := Compile("t", "{s.upper()} {s.lower()} {s.capitalize()}")
	require.NoError(t, err)
	for c := rune(0x80); c < 0x600; c++ {
		s := string(c) + "a" + string(c)
		got, err := p.Render(t.Context(), map[string]any{"s": s})
		require.NoError(t, err)
		want := cases.Upper(language.Und).String(s) + " " + cases.Lower(language.Und).String(s) + " "
		if isWordChar(c) {
			want += cases.Title(language.Und, cases.NoLower).String(string(c))
		}
		require.True(t, strings.HasPrefix(got, want), "%q does not start with %q", got, want)
	}
}

func TestLatinWidthsAreUnisegs(t *testing.T) {
	p, err := Compile("t", "{s.width()}")
	require.NoError(t, err)
	for c := rune(0x80); c < 0x380; c++ {
		for _, s := range []string{"a" + string(c) + "é", string(c) + "\u0301東", string(c) + "\ufe0f", "é" + string(c)} {
			got, err := p.Render(t.Context(), map[string]any{"s": s})
			require.NoError(t, err)
			require.Equal(t, strconv.Itoa(uniseg.StringWidth(s)), got, "%q", s)
		}
	}
}

func TestNumbersPrintAsStrconvRoundsThem(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		x := float64(random.Int64N(int64(math.Pow10(1+random.IntN(15))))) / math.Pow10(random.IntN(9))
		x = []float64{x, -x, math.Nextafter(x, 0)}[random.IntN(3)]
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', printedDigits-1, 64), 64)
		require.Equal(t, strconv.FormatFloat(rounded+0, 'f', -1, 64), string(appendNumber(nil, x)))
	}
}

func TestVerbsFollowTheirSyntax(t *testing.T) {
	const index = `(?:\[\d{1,9}\])?`
	syntax := regexp.MustCompile(`^([-+# 0]*)(` + index + `\*|\d*)(\.(?:` + index + `\*|\d*))?(` + index + `[a-zA-Z%])`)
	random, pieces := rand.New(rand.NewPCG(1, 2)), strings.Fields("- 0 12 [ ] [1] * . d Z % é")
	for range 20_000 {
		s := ""
		for range random.IntN(7) {
			s += pieces[random.IntN(len(pieces))]
		}
		want := syntax.FindStringSubmatch(s)
		v, rest, ok := cutVerb(s)
		require.Equal(t, want != nil, ok, s)
		if ok {
			require.Equal(t, want, []string{strings.TrimSuffix(s, rest), v.flags, v.width, v.precision, v.letter})
		}
	}
}
