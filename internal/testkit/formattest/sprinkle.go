package formattest

import (
	"strings"

	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/source"
)

// Between returns the places between neighbouring tokens.
func Between(tokens []source.Span) (gaps []source.Span) {
	for i := 1; i < len(tokens); i++ {
		gaps = append(gaps, source.Span{Start: tokens[i-1].End, End: tokens[i].Start})
	}
	return gaps
}

func (l Language[T]) gaps(src string) []source.Span {
	if l.Gaps != nil {
		return l.Gaps(src)
	}
	tokens := l.Tokens(src)
	if len(tokens) == 0 {
		return nil
	}
	start := source.NewFile("", src).Start()
	return append([]source.Span{{Start: start, End: tokens[0].Start}}, Between(tokens)...)
}

// Sprinkle adds blanks, comments and line breaks to the gaps of src, from a few
// of them to all. The lines of src end in LF; those of the result may all end in CRLF.
func (l Language[T]) Sprinkle(t *rapid.T, src string) string {
	fillers := []string{" ", "\t ", "\n", "\n\n", "\n \n\n  "}
	for _, c := range l.Comments {
		if strings.HasPrefix(c, "//") {
			c += "\n"
		}
		fillers = append(fillers, c)
	}
	oneIn := rapid.SampledFrom([]int{50, 10, 3, 1}).Draw(t, "one gap in")

	var out strings.Builder
	at := source.Pos(0)
	for _, gap := range l.gaps(src) {
		out.WriteString(src[at:gap.Start])
		at = gap.Start
		if rapid.IntRange(1, oneIn).Draw(t, "die") != oneIn {
			continue
		}
		choice := fillers
		if l.LineBased && !strings.HasPrefix(src[at:], "\n") {
			choice = fillers[:2]
		}
		if strings.HasSuffix(src[:at], "/") {
			out.WriteString(" ") // or it would join a comment's mark
		}
		out.WriteString(strings.Join(rapid.SliceOfN(rapid.SampledFrom(choice), 1, 3).Draw(t, "fillers"), ""))
	}
	out.WriteString(src[at:])
	if rapid.Bool().Draw(t, "CRLF") {
		return strings.ReplaceAll(out.String(), "\n", "\r\n")
	}
	return out.String()
}

// pad returns the source with more blanks at the start of each gap, and beside each comment in one.
func (l Language[T]) pad(p parsed[T]) string {
	src, comments := p.file.Text(), p.comments
	var out strings.Builder
	at := source.Pos(0)
	padAt := func(place source.Pos) {
		out.WriteString(src[at:place] + " \t")
		at = place
	}
	for _, gap := range l.gaps(src) {
		padAt(gap.Start)
		for ; len(comments) > 0 && comments[0].Start < gap.End; comments = comments[1:] {
			if c := comments[0]; c.Start >= gap.Start && !strings.HasPrefix(src[c.Start:], "//") {
				padAt(c.Start)
				padAt(c.End)
			}
		}
	}
	return out.String() + src[at:]
}
