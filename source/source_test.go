package source_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/source"
)

func ExampleDiagnostic_Excerpt() {
	d := &source.Diagnostic{
		File:     source.NewFile("quiz.sscript", "Your sum: {totl + 1}"),
		Span:     source.Span{Start: 11, End: 15},
		Severity: source.RuntimeError,
		Message:  "totl is not set",
	}
	fmt.Print(d.Error() + "\n" + d.Excerpt())
	// Output:
	// quiz.sscript:1:12: run-time error: totl is not set
	//   1 | Your sum: {totl + 1}
	//     |            ^^^^
}

func TestPosition(t *testing.T) {
	for text, want := range map[string]source.Position{
		"X": {Line: 1, Column: 1}, "\uFEFFX": {Line: 1, Column: 1}, "é😀X": {Line: 1, Column: 3},
		"a\nX": {Line: 2, Column: 1}, "a\r\nbX": {Line: 2, Column: 2}, "a\r\rX": {Line: 3, Column: 1},
		"a\n" + strings.Repeat("€", 1000) + "X": {Line: 2, Column: 1001},
	} {
		require.Equal(t, want, source.NewFile("f", text).Position(source.Pos(strings.Index(text, "X"))), "%q", text)
	}
}

func TestPlacesOutsideTheFileAreClamped(t *testing.T) {
	f := source.NewFile("f", "ab\r\n")
	require.Equal(t, source.Position{Line: 2, Column: 1}, f.Position(99))
	require.Equal(t, "ab", f.Slice(f.Line(1)))
	require.Empty(t, f.Slice(f.Line(7)))
	require.Empty(t, f.Slice(source.Span{Start: 3, End: 1}))
}

func TestExcerptHidesControlCharacters(t *testing.T) {
	d := source.Diagnostic{File: source.NewFile("f", "\x1b[2Jx"), Span: source.Span{Start: 4, End: 5}}
	require.Equal(t, "  1 | \uFFFD[2Jx\n    |     ^\n", d.Excerpt())
}

func TestErrorList(t *testing.T) {
	require.NoError(t, source.ErrorList{}.Err())
	cause, f := errors.New("cause"), source.NewFile("f", "ab")
	first, second := &source.Diagnostic{File: f, Message: "one"}, &source.Diagnostic{File: f, Span: source.Span{Start: 1}, Message: "two", Err: cause}
	err := fmt.Errorf("%w", source.ErrorList{second, first}.Err())
	require.EqualError(t, err, "f:1:1: error: one\nf:1:2: error: two")
	require.ErrorIs(t, err, cause)
	require.Equal(t, []*source.Diagnostic{first, second}, source.Diagnostics(err))
}
