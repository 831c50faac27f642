// Package formattest tests any language's formatter against the promises of the canonical form.
//
//	var language = formattest.Language[*Tree]{Formatter: formatter(), Comments: formattest.CComments}
//
//	func TestGolden(t *testing.T) { language.Golden(t, "testdata") }
//	func FuzzFormat(f *testing.F) { language.Fuzz(f, "a + b") }
//	func TestPromises(t *testing.T) {
//		proptest.Check(t, func(t *rapid.T) {
//			src := language.Sprinkle(t, generate(t))
//			assertSameRun(t, src, language.Promises(t, src))
//		})
//	}
package formattest

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/layout"
	"github.com/sscript-lang/sscript/source"
)

// A Language is a formatter with what the tests must know of its sources.
type Language[T any] struct {
	layout.Formatter[T]

	// Comments are samples for Sprinkle. One that starts with "//" is given its line end.
	Comments []string
	// Optional reports whether the formatter may add or drop a token, given the
	// one after it. It may be nil.
	Optional func(token, next string) bool
	// Gaps returns the places between tokens where more blanks mean nothing, each
	// with all that stands there. If it is nil they are Between all the tokens.
	Gaps func(src string) []source.Span
	// LineBased says that a line break cannot go in every gap. Sprinkle then
	// adds comments and line ends only where a line ends already.
	LineBased bool
}

// CComments are sample comments for a language with both of C's kinds.
var CComments = []string{"/* a */", "/**/", "/* } é\n   b */", "// c", "//", "// } */ \""}

// Promises returns the canonical form of src, which must parse, and fails the test
// if a promise is broken. That both run alike is for the caller to test.
func (l Language[T]) Promises(t require.TestingT, src string) string {
	once := l.format(t, src)
	before, after := l.read(t, src), l.read(t, once)
	const shown = "%s\n--- source\n%s\n--- canonical form\n%s"

	require.True(t, layout.SameTree(before.tree, after.tree), shown, "the tree changed", src, once)
	require.Equal(t, once, l.format(t, once), shown, "a second pass changed it", src, once)
	require.Equal(t, l.words(before), l.words(after), shown, "a token or comment changed or moved", src, once)
	for i := range before.comments {
		started, ended := before.edges(i)
		starts, ends := after.edges(i)
		require.True(t, (starts || !started) && (ends || !ended), shown, "a comment lost a line break beside it", src, once)
	}
	require.Equal(t, once, l.format(t, l.pad(before)), shown, "more blanks changed it", src, once)

	require.Equal(t, before.file.Start(), after.file.Start(), shown, "the byte-order mark changed", src, once)
	if had := lineEnds(src); len(had) > 0 {
		require.Subset(t, had, lineEnds(once), shown, "it has a new kind of line end", src, once)
	}
	return once
}

// Fuzz is a whole fuzz target: any input is refused with a diagnostic, or keeps the promises.
func (l Language[T]) Fuzz(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, src string) {
		if _, _, err := l.Parse("fuzz", src); err == nil {
			l.Promises(t, src)
			return
		}
		out, err := l.Source("fuzz", []byte(src))
		require.Nil(t, out)
		require.NotEmpty(t, source.Diagnostics(err))
	})
}

func (l Language[T]) format(t require.TestingT, src string) string {
	out, err := l.Source("test", []byte(src))
	require.NoError(t, err, src)
	return string(out)
}

type parsed[T any] struct {
	file     *source.File
	tree     T
	comments []source.Span
}

// edges reports whether comment i starts its line, and whether it ends it.
func (p parsed[T]) edges(i int) (starts, ends bool) {
	c := p.comments[i]
	before := strings.TrimRight(p.file.Text()[p.file.Start():c.Start], " \t")
	after := strings.TrimLeft(p.file.Text()[c.End:], " \t")
	return before == "" || strings.ContainsAny(before[len(before)-1:], "\r\n"), after == "" || strings.ContainsAny(after[:1], "\r\n")
}

func (l Language[T]) read(t require.TestingT, src string) parsed[T] {
	tree, comments, err := l.Parse("test", src)
	require.NoError(t, err, src)
	return parsed[T]{source.NewFile("test", src), tree, comments}
}

// words returns the comments and the tokens that are not optional, in order.
func (l Language[T]) words(p parsed[T]) []string {
	spans := slices.Clone(p.comments)
	next := ""
	for _, token := range slices.Backward(l.Tokens(p.file.Text())) {
		if text := p.file.Slice(token); l.Optional == nil || !l.Optional(text, next) {
			spans, next = append(spans, token), text
		}
	}
	slices.SortFunc(spans, func(a, b source.Span) int { return cmp.Compare(a.Start, b.Start) })
	words := make([]string, len(spans))
	for i, s := range spans {
		words[i] = layout.CommentText(p.file, s)
	}
	return words
}

func lineEnds(s string) (kinds []string) {
	crlf := strings.Count(s, "\r\n")
	for kind, n := range map[string]int{"CRLF": crlf, "LF": strings.Count(s, "\n") - crlf, "CR": strings.Count(s, "\r") - crlf} {
		if n > 0 {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}
