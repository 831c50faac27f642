package format

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/source"
)

func TestWidthCountsCharactersFromTheHolesOwnBrace(t *testing.T) {
	text := strings.Repeat("text ", 30)
	fits := `"` + strings.Repeat("é", 96) + `"`
	require.Equal(t, text+"{"+fits+"}"+text, canonical(t, text+"{  "+fits+"  }"+text))
	require.Equal(t, text+"{\n  #"+fits+"\n}"+text, canonical(t, text+"{#"+fits+"}"+text))
	require.Equal(t, "{\n  "+fits+"\n-}", canonical(t, "{"+fits+"-}"))
}

func TestLinesOfABlockCountFromTheMargin(t *testing.T) {
	fits := strings.Repeat("a", 92) // after four blanks and before " + b"
	require.Equal(t, "  {\n    "+fits+" + b\n  }", canonical(t, "  {"+fits+"+b\n}"))
	require.Equal(t, "  {\n    #"+fits+" +\n      b\n  }", canonical(t, "  {#"+fits+"+b\n}"))
}

func TestLineEndsAndMarkStay(t *testing.T) {
	long := `"` + strings.Repeat("x", 100) + `"`
	for src, want := range map[string]string{
		"\uFEFF  {a // b\r\n\r\n\r\nc}\r\n": "\uFEFF  {\r\n    a; // b\r\n\r\n    c\r\n  }\r\n",
		"x\r {a // b\rc}\r":                 "x\r {\r   a; // b\r   c\r }\r",
		"{" + long + "}\r\n":                "{\r\n  " + long + "\r\n}\r\n",
		"{" + long + "}\r":                  "{\r  " + long + "\r}\r",
		"a\r\nb\n{" + long + "}":            "a\r\nb\n{\n  " + long + "\n}",
		"a\nb\rc{" + long + "}":             "a\nb\rc{\n  " + long + "\n}",
		"\n{\"a\r\nb\"\n}":                  "\n{\n  \"a\r\nb\"\n}",
		"":                                  "",
		"no holes \xff\n\n":                 "no holes \xff\n\n",
	} {
		require.Equal(t, want, language.Promises(t, src))
	}
}

func TestEveryBrokenHoleIsReported(t *testing.T) {
	out, err := Source("a.sscript", []byte("{a +}\n{ b }\n{)}"))
	require.Nil(t, out)
	require.Len(t, source.Diagnostics(err), 2)
}

func TestLimits(t *testing.T) {
	deep := []byte("{" + strings.Repeat("( ", 300) + "1" + strings.Repeat(")", 300) + "}")
	_, err := Source("deep", deep)
	require.ErrorIs(t, err, source.ErrLimit)
	_, err = Source("deep", deep, WithLimits(source.Limits{Nesting: 400}))
	require.NoError(t, err)

	// The canonical form must still run under the limits that the source ran under.
	out, err := Source("grows", []byte("{a+b}"), WithLimits(source.Limits{Source: 7}))
	require.NoError(t, err)
	require.Equal(t, "{a + b}", string(out))
	_, err = Source("grows", []byte("{a+b}"), WithLimits(source.Limits{Source: 6}))
	require.ErrorIs(t, err, source.ErrLimit)

	if testing.Short() {
		return
	}
	// In full this would be 10 GB: each item on a line with the margin of the first.
	_, err = Source("margin", []byte(strings.Repeat(" ", 1<<20)+"{"+strings.Repeat("a; ", 10_000)+"}"))
	require.ErrorIs(t, err, source.ErrLimit)
}

// BenchmarkSource shows that the time for a byte does not grow with the source, and
// how it compares with parsing alone. Formatting parses twice.
func BenchmarkSource(b *testing.B) {
	for _, shape := range []struct{ name, start, part, end string }{
		{"holes", "", "Dear { a.b },\n", ""},
		{"chain", "{a", "+a", "}"},
		{"calls", "{a", ".f( )", "}"},
		{"vector", "{[", "1,", "]}"},
		{"comments", "{a", "/**/", "}"},
		{"branches", "{if a then}", "x{ elseif a then}", "{end}"},
	} {
		sizes := []int{100, 10_000}
		if shape.name == "chain" {
			sizes = append(sizes, 100_000)
		}
		for _, n := range sizes {
			src := shape.start + strings.Repeat(shape.part, n) + shape.end
			run := func(what string, work func() error) {
				b.Run(fmt.Sprintf("%s/%d/%s", shape.name, n, what), func(b *testing.B) {
					b.SetBytes(int64(len(src)))
					for b.Loop() {
						require.NoError(b, work())
					}
				})
			}
			run("parse", func() error { _, err := grammar.Parse("", src); return err })
			run("format", func() error { _, err := Source("", []byte(src)); return err })
		}
	}
}
