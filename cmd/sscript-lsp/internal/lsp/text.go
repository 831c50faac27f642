package lsp

import (
	"slices"
	"sync"
	"unicode/utf16"

	"github.com/sscript-lang/sscript/source"
)

// A text converts between the byte offsets of a file and the protocol's positions.
// Both end a line at LF, CRLF or CR; but to an editor that sends a byte-order mark, that is a character.
type text struct {
	*source.File
	wide func() []source.Pos // the characters that take two UTF-16 units
}

func newText(name, content string) text {
	return text{source.NewFile(name, content), sync.OnceValue(func() (wide []source.Pos) {
		for i, c := range content {
			if utf16.RuneLen(c) == 2 {
				wide = append(wide, source.Pos(i))
			}
		}
		return wide
	})}
}

// line returns the span of a line, counted from 0, without its line end.
func (t text) line(n uint32) source.Span {
	span := t.Line(int(min(n, uint32(len(t.Text())))) + 1)
	if n == 0 {
		span.Start = 0
	}
	return span
}

// offset returns the place of a position. Past the end of its line or of
// the text, it is that end; inside a character, it is that character's start.
func (t text) offset(p position) source.Pos {
	line, units := t.line(p.Line), uint32(0)
	for i, c := range t.Slice(line) {
		units += uint32(utf16.RuneLen(c))
		if units > p.Character {
			return line.Start + source.Pos(i)
		}
	}
	return line.End
}

func (t text) position(at source.Pos) position {
	p := t.Position(at)
	line := uint32(p.Line - 1)
	before, _ := slices.BinarySearch(t.wide(), t.line(line).Start)
	upTo, _ := slices.BinarySearch(t.wide(), at)
	units := p.Column - 1 + upTo - before
	if line == 0 && at > 0 && t.Start() > 0 {
		units++
	}
	return position{line, uint32(units)}
}

func (t text) span(r textRange) source.Span {
	start, end := t.offset(r.Start), t.offset(r.End)
	return source.Span{Start: min(start, end), End: max(start, end)}
}

func (t text) rangeOf(s source.Span) textRange {
	return textRange{t.position(s.Start), t.position(s.End)}
}

func (t text) edits(edits []source.Edit) []textEdit {
	converted := make([]textEdit, len(edits))
	for i, e := range edits {
		converted[i] = textEdit{t.rangeOf(e.Span), e.NewText}
	}
	return converted
}
