// Package source holds what every stage of every language shares: source
// files, places in them, and diagnostics with their caret display.
package source

import (
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// A Pos is a byte offset into a [File], counted from 0.
type Pos int

// A Span is the bytes of a [File] from Start up to, not including, End.
type Span struct{ Start, End Pos }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.Start, last.End} }

// A Position is a place as people count it: from 1, and columns in characters.
type Position struct{ Line, Column int }

// A File is a named UTF-8 text. It is safe for concurrent use.
// Its lines end in LF, CRLF or CR; a leading byte-order mark takes no column.
type File struct {
	name, text string
	document   Document // nil but for the text of a Word document

	indexed sync.Once // most files never need a line number
	lines   []Pos     // where each line starts
	chars   []int     // characters before each stride, so that a column in a huge line is cheap
}

const stride = 256

// NewFile returns a file with the given name and text.
func NewFile(name, text string) *File { return &File{name: name, text: text} }

// Name returns the name that messages show.
func (f *File) Name() string { return f.name }

// Text returns the whole text.
func (f *File) Text() string { return f.text }

// Start returns the place of the first character, after any byte-order mark.
func (f *File) Start() Pos {
	return Pos(len(f.text) - len(strings.TrimPrefix(f.text, "\uFEFF")))
}

// Slice returns the text of a span, as far as that lies inside the file.
func (f *File) Slice(s Span) string {
	start := f.clamp(s.Start)
	return f.text[start:max(start, f.clamp(s.End))]
}

// Position returns the line and column of p.
func (f *File) Position(p Pos) Position {
	f.indexed.Do(f.index)
	p = max(f.clamp(p), f.Start())
	line := sort.Search(len(f.lines), func(i int) bool { return f.lines[i] > p })
	return Position{line, f.charsBefore(p) - f.charsBefore(f.lines[line-1]) + 1}
}

// Line returns the span of line n, counted from 1, without its line end.
// A line past the last is the empty span at the end of the file.
func (f *File) Line(n int) Span {
	f.indexed.Do(f.index)
	n = max(n, 1)
	end := Pos(len(f.text))
	switch {
	case n > len(f.lines):
		return Span{end, end}
	case n == len(f.lines):
		return Span{f.lines[n-1], end}
	}
	start := f.lines[n-1]
	return Span{start, start + Pos(len(strings.TrimRight(f.text[start:f.lines[n]], "\r\n")))}
}

func (f *File) clamp(p Pos) Pos { return min(max(p, 0), Pos(len(f.text))) }

func (f *File) index() {
	f.lines = []Pos{f.Start()}
	for i := range len(f.text) {
		if c := f.text[i]; c == '\n' || c == '\r' && !strings.HasPrefix(f.text[i+1:], "\n") {
			f.lines = append(f.lines, Pos(i+1))
		}
	}
	f.chars = make([]int, len(f.text)/stride+1)
	for i := 1; i < len(f.chars); i++ {
		f.chars[i] = f.chars[i-1] + countChars(f.text[(i-1)*stride:i*stride])
	}
}

func (f *File) charsBefore(p Pos) int {
	return f.chars[p/stride] + countChars(f.text[p-p%stride:p])
}

// countChars counts first bytes, so s may begin or end inside a character.
func countChars(s string) (n int) {
	for i := range len(s) {
		if utf8.RuneStart(s[i]) {
			n++
		}
	}
	return n
}
