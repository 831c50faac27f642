package datafile

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// longestRow bounds what a quote that is never closed can pull into memory.
const longestRow = 64 << 20

// A scanner splits the lines of a table into cells. encoding/csv does not tell
// which cells had quotes, and either refuses a stray quote or lets it swallow the rows below.
type scanner struct {
	*lineReader
	separator string // "" in a table of one column

	// The last row:
	line   int // where it starts
	cells  []string
	filled int  // how many cells are not empty
	width  int  // how many there are up to the last of those
	sloppy bool // its quotes suggest another separator
}

func isBlank(c rune) bool  { return unicode.IsSpace(c) || c == '\uFEFF' }
func isFilled(c rune) bool { return !isBlank(c) }

func trimBlanks(s string) string {
	if s != "" && isVisibleASCII(s[0]) && isVisibleASCII(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, isBlank)
}

func isVisibleASCII(c byte) bool { return ' ' < c && c < utf8.RuneSelf }

// scan reads the next row that is not empty.
func (s *scanner) scan() bool {
	for {
		rest, ok := s.next()
		if !ok {
			return false
		}
		s.line, s.cells, s.filled, s.width, s.sloppy = s.number, s.cells[:0], 0, 0, false
		for more := true; more; {
			var cell string
			if cell, rest, more = s.cell(rest); s.err != nil {
				return false
			}
			if s.cells = append(s.cells, cell); cell != "" {
				s.filled, s.width = s.filled+1, len(s.cells)
			}
		}
		if s.filled > 0 {
			return true
		}
	}
}

func (s *scanner) cut(text string) (before, after string, found bool) {
	if s.separator == "" {
		return text, "", false
	}
	return strings.Cut(text, s.separator)
}

// cell reads the cell at the start of text, and reports whether another follows.
func (s *scanner) cell(text string) (cell, rest string, more bool) {
	raw, rest, more := s.cut(text)
	cell = trimBlanks(raw)
	switch quote := strings.IndexByte(cell, '"'); {
	case quote < 0:
		return cell, rest, more
	case quote > 0:
		s.sloppy = s.sloppy || strings.IndexByte(separators, cell[quote-1]) >= 0
		return cell, rest, more
	}
	opened := s.number
	inside, after, closed := s.quoted(text[strings.IndexByte(raw, '"')+1:])
	if between, next, more := s.cut(after); closed && trimBlanks(between) == "" {
		return inside, next, more
	}
	if s.err == nil && (!closed || s.number > opened) {
		s.err = lineFault(s.in.name, opened,
			`the cell %s starts with a quote but does not end with one; close it, and write a quote inside it as ""`, quote(cell))
	}
	// As in: "Big" Joe. The quotes are part of the text.
	s.sloppy = true
	return cell, rest, more
}

// quoted reads up to the closing quote, through further lines if need be.
func (s *scanner) quoted(text string) (inside, after string, closed bool) {
	var all strings.Builder
	for all.Len() < longestRow {
		part, after, found := strings.Cut(text, `"`)
		last := found && !strings.HasPrefix(after, `"`)
		if last && all.Len() == 0 {
			return part, after, true
		}
		all.WriteString(part)
		switch {
		case last:
			return all.String(), after, true
		case found:
			all.WriteByte('"')
			text = after[1:]
		default:
			all.WriteByte('\n')
			if text, found = s.next(); !found {
				return "", "", false
			}
		}
	}
	return "", "", false
}
