package esc

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/testkit/formattest"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
)

var language = formattest.Language[*Tree]{
	Formatter: formatter(context.Background(), Limits{}),
	Comments:  formattest.CComments,
	Optional:  func(token, _ string) bool { return token == ";" }, // that of a do
}

func TestGolden(t *testing.T) { language.Golden(t, "testdata/format") }

// Only LF ends a // comment, so no other line end may take its place.
func TestMixedLineEnds(t *testing.T) {
	got, err := Format("mixed", []byte("a; // c\n\rb;\rc;"))
	require.NoError(t, err)
	require.Equal(t, "a; // c\n\nb;\rc;\r", string(got))

	gap := rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]string{"\r", "\n", " ", "// c\n", "// c\r\n", "//\r\r\n", "/*\r*/"}), 0, 3),
		func(parts []string) string { return strings.Join(parts, "") })
	proptest.CheckN(t, 300, func(t *rapid.T) {
		src := gap.Draw(t, "first")
		for token := range strings.FieldsSeq("if ( a ) { b = [ 1 , 2 + 3 ] ; } else c ;") {
			src += token + " " + gap.Draw(t, "gap")
		}
		language.Promises(t, src+rapid.SampledFrom([]string{"", "// c", "// c\r"}).Draw(t, "last"))
	})
}

func TestPromises(t *testing.T) {
	proptest.CheckN(t, 80, func(t *rapid.T) {
		src := language.Sprinkle(t, (&generator{t: t}).program())
		want, wantErr := execute(src, nil, WithLimits(smallLimits))
		got, gotErr := execute(language.Promises(t, src), nil, WithLimits(smallLimits))
		require.Equal(t, want, got, src)
		require.Equal(t, wantErr == nil, gotErr == nil, src)
	})
}
