package format

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/formattest"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

var language = formattest.Language[*ast.Template]{
	Formatter: formatter(source.Limits{}),
	Comments:  formattest.CComments,
	Optional:  func(token, next string) bool { return token == ";" || token == "," && next == "]" },
	Gaps:      gapsInTags,
}

// gapsInTags leaves out a first tag that holds only comments, as a second comment would undo a directive.
// It also leaves out the place before the minus of Helm's {{- x}}, where a blank makes a difference.
func gapsInTags(src string) (gaps []source.Span) {
	var tag []source.Span
	for _, t := range grammar.Tokens(src) {
		switch t.Kind {
		case grammar.Text, grammar.Comment:
		case grammar.Close:
			if idiom.IsTrimMark(src, tag[0].End, "{{") {
				tag = tag[1:]
			}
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
	rendered := 0
	proptest.CheckN(t, 200, func(t *rapid.T) {
		src := language.Sprinkle(t, generate(t))
		if rapid.IntRange(0, 9).Draw(t, "lone CR") == 9 {
			src = strings.NewReplacer("\r\n", "\r", "\n", "\r").Replace(src)
		}
		out := language.Promises(t, src)
		require.Equal(t, outsideHoles(src), outsideHoles(out))

		want, wantErr := render("test.html", src, variables)
		got, err := render("test.html", out, variables)
		require.Equal(t, want, got, src)
		require.Equal(t, messages(wantErr), messages(err), src)
		if err == nil {
			rendered++
		}
	})
	require.Greater(t, rendered, 100, "too few of the templates run to their end")
}

func TestConformanceCasesKeepTheirResults(t *testing.T) {
	for _, c := range conformance.Load(t, "simple-script") {
		t.Run(c.Name, func(t *testing.T) {
			out, err := Source(c.File, []byte(c.Source))
			var result string
			if err == nil {
				result, err = render(c.File, string(out), c.Variables(t))
			}
			c.Expect(t, result, err)
		})
	}
}

func render(name, src string, data any) (string, error) {
	program, err := interp.Compile(name, src)
	if err != nil {
		return "", err
	}
	return program.Render(context.Background(), data)
}

func messages(err error) (list []string) {
	for _, d := range source.Diagnostics(err) {
		list = append(list, d.Severity.String()+": "+d.Message)
	}
	return list
}

func outsideHoles(src string) (texts []string) {
	for _, t := range grammar.Tokens(src) {
		if t.Kind == grammar.Text {
			texts = append(texts, src[t.Span.Start:t.Span.End])
		}
	}
	return texts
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
