package format

import (
	"context"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/formattest"
	"github.com/sscript-lang/sscript/internal/testkit/generate"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/locale"
	"github.com/sscript-lang/sscript/source"
)

var language = formattest.Language[*ast.Template]{
	Formatter: formatter(context.Background(), source.Limits{}),
	Comments:  formattest.CComments,
	Optional:  func(token, next string) bool { return token == ";" || token == "," && (next == "]" || next == ")") },
	Gaps:      gapsInTags,
}

var spacedName = regexp.MustCompile(`^(\p{Lu}\pL* \pL+|\s*([\pL\pM\d_.]+\s+)*[\d.]+\pL[\pL\pM\d_.\s]*)$`)

// gapsInTags leaves out a first tag that holds only comments, as a second comment would undo a directive.
// It also leaves out the place before the minus of Helm's {{- x}}, where a blank makes a difference,
// and the inside of a name such as {Unit Price}, or of {1e3}, which a blank would make one.
func gapsInTags(src string) (gaps []source.Span) {
	var tag []source.Span
	for _, t := range grammar.Tokens(src) {
		switch t.Kind {
		case grammar.Text, grammar.Comment:
		case grammar.Close:
			if idiom.IsTrimMark(src, tag[0].End, "{{") {
				tag = tag[1:]
			}
			hasName := spacedName.MatchString(src[tag[0].End:t.Span.Start])
			if !hasName && (len(tag) > 1 || tag[0].Start > source.NewFile("", src).Start()) {
				gaps = append(gaps, formattest.Between(append(tag, t.Span))...)
			}
			tag = nil
		default:
			if last := len(tag) - 1; last >= 0 && src[tag[last].Start:tag[last].End] == "@" {
				tag[last].End = t.Span.End // nothing may stand between @ and its name
			} else {
				tag = append(tag, t.Span)
			}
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
	tried, rendered := 0, 0
	proptest.CheckN(t, 200, func(t *rapid.T) {
		src := language.Sprinkle(t, drawTemplate(t))
		if rapid.IntRange(0, 9).Draw(t, "lone CR") == 9 {
			src = strings.NewReplacer("\r\n", "\r", "\n", "\r").Replace(src)
		}
		out := language.Promises(t, src)
		require.Equal(t, outsideHoles(src), outsideHoles(out))

		want, wantErr := render(conformance.Case{File: "test.html", Source: src}, variables)
		got, err := render(conformance.Case{File: "test.html", Source: out}, variables)
		require.Equal(t, want, got, src)
		require.Equal(t, messages(wantErr), messages(err), src)
		tried++
		if err == nil {
			rendered++
		}
	})
	require.Greater(t, rendered, tried/2, "too few of the templates run to their end")
}

func TestPromisesOnTemplatesInParts(t *testing.T) {
	proptest.CheckN(t, 25, keepsPromises(generate.Parts.WellTyped))
	proptest.CheckN(t, 60, keepsPromises(generate.Lined))
}

// keepsPromises sprinkles and formats every file of a template, and runs it before and after formatting.
func keepsPromises(template func(seed uint64) generate.Case) func(*rapid.T) {
	return func(t *rapid.T) {
		c := template(rapid.Uint64().Draw(t, "seed"))
		before := conformance.Case{File: c.Name, Source: c.Source, Files: c.Files}.Rewritten(func(src string) string {
			return language.Sprinkle(t, strings.ReplaceAll(src, "\r\n", "\n"))
		})
		after := before.Rewritten(func(src string) string {
			out := language.Promises(t, src)
			require.Equal(t, outsideHoles(src), outsideHoles(out))
			return out
		})
		want, err := render(before, c.Data)
		require.NoError(t, err, before)
		got, err := render(after, c.Data)
		require.NoError(t, err, after)
		require.Equal(t, want, got, before)
	}
}

func TestConformanceCasesKeepTheirResults(t *testing.T) {
	if testing.Short() {
		t.Skip("formats and runs every conformance case")
	}
	for _, c := range conformance.SimpleScript(t) {
		t.Run(c.Name, func(t *testing.T) {
			formatted := c.Rewritten(func(src string) string {
				out, err := Source("", []byte(src))
				if err != nil {
					require.Equal(t, "syntax", c.Error, err)
					return src
				}
				return string(out)
			})
			result, err := render(formatted, c.Variables(t), interp.Locale(c.Locale), interp.Now(c.Moment(t)))
			c.Expect(t, result, err)
		})
	}
}

func render(c conformance.Case, data any, opts ...interp.RunOption) (string, error) {
	program, err := interp.CompileFS(c.FS(), c.Path(), locale.Tables())
	if err != nil {
		return "", err
	}
	return program.Render(context.Background(), data, append(opts, interp.Seed(1))...)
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
		with := language.Sprinkle(t, drawTemplate(t))
		require.Equal(t, canonical(t, with), canonical(t, strings.ReplaceAll(with, semicolon, " ")), with)
	})
}

func FuzzFormat(f *testing.F) {
	if testing.Short() {
		f.Skip("has every conformance case as a seed")
	}
	seeds := []string{"{0 0A16}{0 / 0.000p016}", "{ 0p16}", "{9P\u05C1d7}"}
	for _, c := range conformance.SimpleScript(f) {
		seeds = append(seeds, c.Source)
	}
	language.Fuzz(f, seeds...)
}
