package check_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

// compileAndCheck measures both ways in which a source is taken in.
func compileAndCheck(b *testing.B, name, src string, broken bool) {
	b.Run("compile", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			_, err := interp.Compile(name, src)
			require.Equal(b, broken, err != nil, "%.200v", err)
		}
	})
	b.Run("check", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			findings := check.Source(name, []byte(src))
			isBroken := slices.ContainsFunc(findings, func(d source.Diagnostic) bool { return d.Rule == "syntax" })
			require.Equal(b, broken, isBroken)
		}
	})
}

func BenchmarkPage(b *testing.B) {
	const text = "<p>Some text that stands between.</p>"
	compileAndCheck(b, "t", strings.Repeat(text+"{title}"+text+"{user.name}"+text+"{total}"+text+"{city.upper()}", 62), false)
}

func BenchmarkInvoice(b *testing.B) {
	src, err := os.ReadFile("../examples/invoice/invoice.html.sscript")
	require.NoError(b, err)
	compileAndCheck(b, "invoice.html.sscript", string(src), false)
}

// BenchmarkLargest takes the costliest sources that the default limits let through: 500,000 tokens, 16 MiB and 200 levels.
// For the peak of memory, run one case of the test binary under time -v.
func BenchmarkLargest(b *testing.B) {
	nested := func(opening, closing string) string {
		return "{" + strings.Repeat(opening, 199) + "a" + strings.Repeat(closing, 199) + "}"
	}
	for _, c := range []struct {
		name, head, unit, tail string
		n                      int
	}{
		{"holes", "", "{a} ", "", 499_000},
		{"holes-in-a-block", "{if a then}", "{a} ", "{end}", 499_000},
		{"numbers", "", "{1} ", "", 499_000},
		{"negations", "", "{-1} ", "", 249_000},
		{"comments", "", "{/**/} ", "", 499_000},
		{"blocks", "", "{if a then}x{end} ", "", 124_000},
		{"one-hole", "{", "a ", "}", 499_000},
		{"long-holes", "", "{" + strings.Repeat("1 ", 4990) + "}", "", 100},
		{"operators", "{a", " + a * a", "}", 124_000},
		{"brackets", "", nested("[", "]"), "", 1250},
		{"calls", "", nested("a.default(", ")"), "", 500},
		{"string", `{"`, "}", `"}`, 16_000_000},
		{"name", "{", "a", "}", 16_000_000},
		{"broken-first", "{+}", "{a} ", "", 499_000},
		{"broken-last", "", "{a} ", "{color: red}", 499_000},
		{"broken-all", "", "{+} ", "", 499_000},
	} {
		b.Run(c.name, func(b *testing.B) {
			compileAndCheck(b, "t", c.head+strings.Repeat(c.unit, c.n)+c.tail, strings.HasPrefix(c.name, "broken"))
		})
	}
}
