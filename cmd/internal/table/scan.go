package table

import (
	"bytes"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
)

// longestRow bounds what a quote that is never closed can pull into memory.
const longestRow = 64 << 20

// mostCells bounds a row, as each column takes far more memory than its separator.
const mostCells = 200_000

// A scanner splits the lines of a table into cells. encoding/csv does not tell
// which cells had quotes, and either refuses a stray quote or lets it swallow the rows below.
type scanner struct {
	*datafile.Lines
	in        *input
	separator string // "" in a table of one column

	row // the last that was read

	taken []byte // the further lines of the last quoted cell, each with its end
	again string // lines that were put back
}

// delimited is the grid of a CSV or TSV file.
type delimited struct {
	in        *input
	separator string
	top       int // the lines above this one are no part of it
}

func (d delimited) rows(from int, yield func(*row) bool) error {
	s := &scanner{in: d.in, Lines: d.in.Lines(d.in.Reader()), separator: d.separator}
	for ok := true; ok && s.Number < max(from, d.top)-1; {
		_, ok = s.next()
	}
	for s.Err == nil && s.scan() && yield(&s.row) {
	}
	return s.Err
}

func (s *scanner) next() (line string, ok bool) {
	if s.again != "" {
		line, s.again, _ = strings.Cut(s.again, "\n")
		s.Number++
		return line, true
	}
	return s.Lines.Next()
}

// putBack undoes the reading of the further lines of the last quoted cell.
func (s *scanner) putBack() {
	s.again = string(s.taken) + s.again
	s.Number -= bytes.Count(s.taken, []byte("\n"))
}

// scan reads the next row that is not empty.
func (s *scanner) scan() bool {
	for {
		rest, ok := s.next()
		if !ok {
			return false
		}
		s.reset(s.Number)
		hasQuote := strings.IndexByte(rest, '"') >= 0
		for more := true; more; {
			var cell string
			if hasQuote {
				cell, rest, more = s.cell(rest)
			} else {
				cell, rest, more = s.cut(rest)
				cell = datafile.TrimBlanks(cell)
			}
			if len(s.cells) == mostCells {
				s.Err = s.in.Errorf(s.Number, "this row is too large: it has more than %d cells", mostCells)
			}
			if s.Err != nil {
				return false
			}
			s.add(cell)
			s.spaced = s.spaced || more && strings.HasPrefix(rest, " ")
		}
		s.last = s.Number
		if s.filled > 0 {
			return true
		}
	}
}

func (s *scanner) cut(text string) (before, after string, found bool) {
	if len(s.separator) > 1 {
		return strings.Cut(text, s.separator)
	}
	if s.separator != "" {
		if i := strings.IndexByte(text, s.separator[0]); i >= 0 {
			return text[:i], text[i+1:], true
		}
	}
	return text, "", false
}

// cell reads the cell at the start of text, and reports whether another follows.
func (s *scanner) cell(text string) (cell, rest string, more bool) {
	raw, rest, more := s.cut(text)
	cell = datafile.TrimBlanks(raw)
	switch quote := strings.IndexByte(cell, '"'); {
	case quote < 0:
		return cell, rest, more
	case quote > 0:
		s.sloppy = s.sloppy || strings.IndexByte(separators, cell[quote-1]) >= 0
		return cell, rest, more
	}
	s.quoted = s.quoted || len(s.cells) == 0
	opened, text := s.Number, text[strings.IndexByte(raw, '"')+1:]
	inside, after, closed := s.inQuotes(text, `"`)
	if between, next, more := s.cut(after); closed && datafile.TrimBlanks(between) == "" {
		return inside, next, more
	}
	isBroken := !closed || s.Number > opened
	if strings.Contains(text, `\"`) || bytes.Contains(s.taken, []byte(`\"`)) {
		s.putBack()
		inside, after, closed := s.inQuotes(text, `"\`)
		if between, next, more := s.cut(after); closed && datafile.TrimBlanks(between) == "" {
			return inside, next, more
		}
		// Trying again for each later cell would take quadratic time.
		isBroken = isBroken || s.Number > opened+1
		s.putBack()
	}
	if s.Err == nil && isBroken {
		s.Err = s.in.Errorf(opened, // The cell is not shown, as its column is not known yet and may be secret.
			`cell %d starts with a quote but does not end with one; close it, and write a quote inside it as ""`,
			len(s.cells)+1)
	}
	// As in: "Big" Joe. The quotes are part of the text.
	s.sloppy = true
	return cell, rest, more
}

// inQuotes reads up to the closing quote, through further lines if need be. The
// special characters are the quote, and the backslash if that escapes quotes and itself.
func (s *scanner) inQuotes(text, special string) (inside, after string, closed bool) {
	var all strings.Builder
	for s.taken = s.taken[:0]; all.Len() < longestRow; {
		i := strings.IndexAny(text, special)
		if i < 0 {
			all.WriteString(text)
			all.WriteByte('\n')
			var found bool
			text, found = s.next()
			if !found {
				break
			}
			s.taken = append(append(s.taken, text...), '\n')
			continue
		}
		part, mark, after := text[:i], text[i:i+1], text[i+1:]
		switch {
		case strings.HasPrefix(after, `"`) || strings.HasPrefix(after, mark):
			mark, after = after[:1], after[1:]
		case mark == `"` && all.Len() == 0:
			return part, after, true
		case mark == `"`:
			return all.String() + part, after, true
		}
		all.WriteString(part)
		all.WriteString(mark)
		text = after
	}
	return "", "", false
}
