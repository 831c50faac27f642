package esc

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/formattest"
	"github.com/sscript-lang/sscript/internal/proptest"
)

var language = formattest.Language[*Tree]{
	Formatter: formatter(Limits{}),
	Comments:  formattest.CComments,
	Optional:  func(token, _ string) bool { return token == ";" }, // that of a do
}

func TestGolden(t *testing.T) { language.Golden(t, "testdata/format") }

func TestPromises(t *testing.T) {
	proptest.CheckN(t, 80, func(t *rapid.T) {
		src := language.Sprinkle(t, (&generator{t: t}).program())
		want, wantErr := execute(src, nil, WithLimits(smallLimits))
		got, gotErr := execute(language.Promises(t, src), nil, WithLimits(smallLimits))
		require.Equal(t, want, got, src)
		require.Equal(t, wantErr == nil, gotErr == nil, src)
	})
}
