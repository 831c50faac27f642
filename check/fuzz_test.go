package check_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/testkit/linttest"
	"github.com/sscript-lang/sscript/source"
)

// FuzzCheck asks that any source is checked without a panic, and that all spans and edits lie inside it.
func FuzzCheck(f *testing.F) {
	for i, c := range linttest.Load(f, "testdata/*.txt") {
		f.Add(c.Source, uint8(i))
		if testing.Short() {
			continue
		}
		for line := range strings.Lines(c.Source) {
			f.Add(line, uint8(len(line)))
		}
	}
	names := []string{"a", "a.html", "a.sh", "a.json", "a.csv", "a.tex"}
	sample := map[string]any{"x": 1, "s": "a", "v": []any{1, nil, []any{}}, "user": map[string]any{"name": "Ann", "tags": []string{"a"}}}
	f.Fuzz(func(t *testing.T, src string, choice uint8) {
		name := names[int(choice)%len(names)]
		linttest.Inside(t, src, check.Source(name, []byte(src), check.Enable("extension")))
		linttest.Inside(t, src, check.Source(name, []byte(src), check.WithSample(sample), check.WithFunc("f", func(...any) any { return nil })))
		_, err := check.Inputs(name, []byte(src))
		_, syntaxErr := grammar.Parse(name, src)
		isSyntax := func(d *source.Diagnostic) bool { return d.Rule != "file" }
		require.Equal(t, syntaxErr != nil, slices.ContainsFunc(source.Diagnostics(err), isSyntax))
	})
}

// BenchmarkCheck shows that a check costs a steady multiple of its parse, however long or deep the template.
func BenchmarkCheck(b *testing.B) {
	nested := func(depth int) string {
		var src strings.Builder
		for i := range depth {
			fmt.Fprintf(&src, "{for i%d in rows do}{total := total + i%[1]d; v[#v] := total}", i)
		}
		return "{total := 0; v := []}" + src.String() + strings.Repeat("{end}", depth) + "{v}"
	}
	chain := func(terms int) string { return "{x" + strings.Repeat(" + x", terms-1) + "}" }
	for _, c := range []struct{ name, src string }{
		{"loops-25", nested(25)}, {"loops-50", nested(50)}, {"loops-100", nested(100)},
		{"chain-10000", chain(10_000)}, {"chain-100000", chain(100_000)},
	} {
		b.Run(c.name+"/parse", func(b *testing.B) {
			for b.Loop() {
				_, err := grammar.Parse("t", c.src)
				require.NoError(b, err)
			}
		})
		b.Run(c.name+"/check", func(b *testing.B) {
			for b.Loop() {
				require.Empty(b, check.Source("t", []byte(c.src)))
			}
		})
	}
}
