package format

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/conformance"
	"github.com/sscript-lang/sscript/internal/formattest"
	"github.com/sscript-lang/sscript/internal/proptest"
	"github.com/sscript-lang/sscript/source"
)

var language = formattest.Language[*ast.Template]{
	Formatter: formatter(budget.Limits{}),
	Comments:  formattest.CComments,
	Optional:  func(token, next string) bool { return token == ";" || token == "," && next == "]" },
	Gaps:      gapsInTags,
}

// gapsInTags leaves out a first tag that holds only comments, as a second comment would undo a directive.
func gapsInTags(src string) (gaps []source.Span) {
	var tag []source.Span
	for _, t := range grammar.Tokens(src) {
		switch t.Kind {
		case grammar.Text, grammar.Comment:
		case grammar.Close:
			if len(tag) > 1 || tag[0].Start > source.NewFile("", src).Start() {
				gaps = append(gaps, formattest.Between(append(tag, t.Span))...)
			}
			tag = nil
		default:
			tag = append(tag, t.Span)
		}
	}
	return gaps
}

func canonical(t require.TestingT, src string) string {
	out, err := Source("test.sscript", []byte(src))
	require.NoError(t, err, src)
	return string(out)
}

func TestGolden(t *testing.T) { language.Golden(t, "testdata") }

func TestPromises(t *testing.T) {
	proptest.CheckN(t, 300, func(t *rapid.T) {
		src := language.Sprinkle(t, generate(t))
		if rapid.IntRange(0, 9).Draw(t, "lone CR") == 9 {
			src = strings.NewReplacer("\r\n", "\r", "\n", "\r").Replace(src)
		}
		language.Promises(t, src)
	})
}

func TestOptionalSemicolonsMakeNoDifference(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		with := language.Sprinkle(t, generate(t))
		require.Equal(t, canonical(t, with), canonical(t, strings.ReplaceAll(with, semicolon, " ")), with)
	})
}

func FuzzFormat(f *testing.F) {
	var seeds []string
	for _, c := range conformance.Load(f, "simple-script") {
		seeds = append(seeds, c.Source)
	}
	language.Fuzz(f, seeds...)
}
