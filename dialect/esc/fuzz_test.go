package esc

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/linttest"
	"github.com/sscript-lang/sscript/source"
)

func FuzzEsc(f *testing.F) {
	for _, c := range conformance.Load(f, "esc") {
		f.Add(c.Source)
	}
	f.Add("a;\rb; // c\rd")
	f.Add("a; // c\n\rb;")
	f.Fuzz(func(t *testing.T, src string) {
		linttest.Inside(t, src, checkText("fuzz", src, CheckConfig{}))
		if _, err := Parse("fuzz", src); err == nil {
			language.Promises(t, src)
		}
		_, runErr := execute(src, nil, WithLimits(smallLimits))
		_, entryErr := NewSession(nil, WithLimits(smallLimits)).Eval(t.Context(), nil, "fuzz", src)
		for _, err := range []error{runErr, entryErr} {
			require.NotErrorIs(t, err, engine.ErrPanic)
			require.Equal(t, err != nil, len(source.Diagnostics(err)) > 0)
			for _, d := range source.Diagnostics(err) {
				require.True(t, 0 <= d.Span.Start && d.Span.Start <= d.Span.End && int(d.Span.End) <= len(src), "%v is at %v", d, d.Span)
			}
		}
	})
}
