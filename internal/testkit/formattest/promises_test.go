package formattest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/layout"
	"github.com/sscript-lang/sscript/source"
)

type failures struct{ strings.Builder }

func (f *failures) Errorf(format string, args ...any) { fmt.Fprintf(f, format, args...) }
func (f *failures) FailNow()                          {}

// A formatter of two letters, with a fault in what it writes between them.
func TestBrokenPromisesAreFound(t *testing.T) {
	for want, between := range map[string]func(w *layout.Writer){
		"": func(w *layout.Writer) { w.Space() },
		"a second pass changed it": func(w *layout.Writer) {
			if !w.Broken() {
				w.Gap(layout.Force)
			}
		},
		"more blanks changed it": func(w *layout.Writer) {
			if w.Next().Start > 1 {
				w.Space()
			}
		},
		"a token or comment changed": func(w *layout.Writer) { w.Insert("c") },
		"a new kind of line end":     func(w *layout.Writer) { w.Insert("\r") },
	} {
		var l Language[int]
		l.Parse = func(_, _ string) (int, []source.Span, error) { return 0, nil, nil }
		l.Tokens = func(src string) (spans []source.Span) {
			for i, c := range src {
				if c > ' ' {
					spans = append(spans, source.Span{Start: source.Pos(i), End: source.Pos(i + 1)})
				}
			}
			return spans
		}
		l.Write = func(w *layout.Writer, _ int) { w.Token(); w.Skip("c"); between(w); w.Token() }

		var got failures
		if l.Promises(&got, "ab\n"); want == "" {
			require.Empty(t, got.String())
		}
		require.Contains(t, got.String(), want)
	}
}
