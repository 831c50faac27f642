package lint_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/testkit/linttest"
	"github.com/sscript-lang/sscript/source"
)

var rules = []source.Rule{lint.Syntax, lint.Type, lint.Unused}

// toy is a checker for which ! is a syntax error, T a wrong type, U unused, and // a comment.
func toy(name, src string, config source.CheckConfig) []source.Diagnostic {
	f := &lint.Findings{File: source.NewFile(name, src), Config: config}
	for i := len(src) - 1; i >= 0; i-- {
		at := source.Span{Start: source.Pos(i), End: source.Pos(i + 1)}
		switch {
		case src[i] == '!':
			f.AddErrors(errors.Join(&source.Diagnostic{File: f.File, Span: at, Message: "broken"}))
		case src[i] == 'T':
			f.Add(lint.Type, at, "wrong").Fix = f.File.Replace(at, "t")
			f.Add(lint.Type, at, "wrong").Fix = f.File.Replace(at, "t")
		case src[i] == 'U':
			f.Add(lint.Unused, at, "idle")
		case strings.HasPrefix(src[i:], "//"):
			f.IgnoreLine(source.Span{Start: at.Start, End: f.File.Line(f.File.Position(at.Start).Line).End})
		}
	}
	return f.List()
}

func complaints(t *testing.T, fixture string) []string {
	c := linttest.Parse(t, "here", fixture)
	return c.Compare(rules, toy(c.File, c.Source, c.Config))
}

func TestFindings(t *testing.T) {
	for _, fixture := range []string{
		`a T U ### type "wrong" fix "a t U" ### unused warning`,
		"T U // vet:ignore type ### unused\nT ### type",
		"// vet:ignore type, unused because, syntax\nT U\nU ### unused",
		"! // vet:ignore syntax ### syntax",
		"T // see vet:ignore type ### type",
		"### disable: syntax, type\n! T U ### syntax ### unused",
	} {
		assert.Empty(t, complaints(t, fixture), fixture)
	}
}

func TestFixturesCanFail(t *testing.T) {
	for _, fixture := range []string{
		"T", "a ### type", "T\na ### type", "T ### unused", "T ### type warning", `T ### type "right"`, `T ### type fix "T"`,
	} {
		assert.NotEmpty(t, complaints(t, fixture), fixture)
	}
}

func TestFindingsAreSorted(t *testing.T) {
	var got []string
	for _, d := range toy("f", "U!T", source.CheckConfig{}) {
		got = append(got, d.Rule)
	}
	assert.Equal(t, []string{"unused", "syntax", "type"}, got)
}

func TestOptionalRule(t *testing.T) {
	r := source.Rule{Name: "r", Optional: true}
	assert.False(t, lint.On(source.CheckConfig{}, r))
	assert.True(t, lint.On(source.CheckConfig{Enable: []string{"r"}}, r))
	assert.False(t, lint.On(source.CheckConfig{Enable: []string{"r"}, Disable: []string{"r"}}, r))
}

func TestSample(t *testing.T) {
	assert.Nil(t, lint.SampleOf(source.CheckConfig{}))
	assert.Nil(t, lint.SampleOf(source.CheckConfig{Samples: []any{3}}))

	row := &host.Record{Header: host.NewTableHeader([]string{"First Name"}), Values: []any{"Ann"}}
	s := lint.SampleOf(source.CheckConfig{Samples: []any{row, map[string]any{"n": 1}}})
	assert.Equal(t, []string{"First Name", "n"}, s.Names())
	values, guessed := s.Values("first_name")
	assert.Equal(t, "Ann", values[0].Text())
	assert.True(t, guessed)
	values, guessed = s.Values("n")
	assert.Len(t, values, 1)
	assert.False(t, guessed)
}

func TestInputs(t *testing.T) {
	const number, other, every uint8 = 1, 2, 3
	typeOf := func(v host.Value) uint8 {
		if v.Kind == host.Int {
			return number
		}
		return other
	}
	data := map[string]any{"rows": []any{map[string]any{"n": 1, "a b": 2}, map[string]any{"n": 3}}}
	inputs := lint.NewInputs(lint.SampleOf(source.CheckConfig{Samples: []any{data}}), every, typeOf)
	row := inputs.Root.Part("rows").Part(lint.Items)
	assert.ElementsMatch(t, []string{"n", "a b"}, row.Names())
	assert.Same(t, row.Part("n"), row.Part("n"))
	assert.Equal(t, number, row.Part("n").Types)
	assert.False(t, row.Part("n").Partial)
	assert.True(t, row.Part("a b").Partial)
	assert.Equal(t, every, row.Part("absent").Types)

	isName := func(s string) bool { return !strings.Contains(s, " ") }
	row.Part("n").Add(lint.Uses[uint8]{Lenient: true})
	assert.Equal(t, source.Input{Name: "rows[].n", Type: "int", Optional: true}, row.Part("n").Describe("int", isName))
	assert.Equal(t, source.Input{Name: `rows[]["a b"]`, Type: "any"}, row.Part("a b").Describe("", isName))
}

func TestSuggest(t *testing.T) {
	f := &lint.Findings{File: source.NewFile("f", ":totl"), Keywords: []string{"tot"}}
	suggest := func(names ...string) *source.Diagnostic {
		d := f.Add(lint.Undefined, source.Span{End: 5}, "unknown")
		f.Suggest(d, "totl", names)
		return d
	}
	assert.Equal(t, "unknown; did you mean total?", suggest("other", "total").Message)
	assert.Equal(t, f.File.Replace(source.Span{Start: 1, End: 5}, "total"), suggest("total").Fix)
	assert.Nil(t, suggest("tot").Fix, "a keyword")
	assert.Nil(t, suggest("tot l").Fix, "no name")
	assert.False(t, f.MaySearch(1<<30))
	assert.Equal(t, "unknown", suggest("total").Message)
}
