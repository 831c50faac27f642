package source

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// A long line is cut to this many characters before the fault, of it, and after it.
const (
	shownBefore = 50
	shownFault  = 60
	shownAfter  = 40
)

// Excerpt returns the source line of the fault and a line of carets under it,
// each ending in a newline. It is empty if the diagnostic has no file, or the work was stopped at no place in it.
//
//	3 | Your sum: {totl + 1}
//	  |            ^^^^
func (d *Diagnostic) Excerpt() string {
	if d.File == nil || d.Err != nil && d.File.Text() == "" {
		return ""
	}
	if d.File.document != nil {
		p := d.File.document.ParagraphOf(d.Span)
		return NewFile("", p.Text).excerpt(p.Number, Span{0, Pos(len(p.Text))}, p.Span)
	}
	number := d.File.Position(d.Span.Start).Line
	return d.File.excerpt(number, d.File.Line(number), d.Span)
}

func (f *File) excerpt(number int, line, at Span) string {
	start := min(max(at.Start, line.Start), line.End)
	end := min(max(at.End, start), line.End)

	before := lastChars(f.Slice(Span{line.Start, start}), shownBefore)
	fault, cut := firstChars(f.Slice(Span{start, end}), shownFault)
	after := ""
	if !cut {
		after, cut = firstChars(f.Slice(Span{end, line.End}), shownAfter)
	}
	if cut {
		after += "…"
	}

	var carets strings.Builder
	for _, c := range visible(before) {
		if c == '\t' {
			carets.WriteByte('\t')
		} else {
			carets.WriteString("  "[:cells(c)])
		}
	}
	width := 0
	for _, c := range visible(fault) {
		width += cells(c)
	}
	carets.WriteString(strings.Repeat("^", max(width, 1)))

	gutter := strconv.Itoa(number)
	return fmt.Sprintf("  %s | %s\n  %*s | %s\n", gutter, visible(before+fault+after), len(gutter), "", carets.String())
}

func firstChars(s string, n int) (_ string, cut bool) {
	for i := range s {
		if n == 0 {
			return s[:i], true
		}
		n--
	}
	return s, false
}

func lastChars(s string, n int) string {
	tail := []rune(s[max(0, len(s)-4*(n+1)):])
	if len(tail) <= n {
		return s
	}
	return "…" + string(tail[len(tail)-n:])
}

// visible replaces control characters, so that a source cannot send commands to the terminal.
func visible(s string) string {
	return strings.Map(func(c rune) rune {
		if c != '\t' && (unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c)) {
			return unicode.ReplacementChar
		}
		return c
	}, s)
}

// cells estimates how wide a terminal draws c. The exact tables would add a
// character-set library to every program that embeds a language.
func cells(c rune) int {
	switch {
	case unicode.In(c, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	case 0x1100 <= c && c <= 0x115F, 0x2E80 <= c && c <= 0xA4CF, 0xAC00 <= c && c <= 0xD7A3, // CJK and Hangul
		0xF900 <= c && c <= 0xFAFF, 0xFF01 <= c && c <= 0xFF60, 0x20000 <= c && c <= 0x3FFFD,
		0x1F300 <= c && c <= 0x1FAFF: // emoji
		return 2
	}
	return 1
}
