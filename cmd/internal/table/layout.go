package table

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/wording"
)

// separators are those that are tried, from the likeliest to be meant.
const separators = "\t;,|"

// The layout is chosen on the first lines of a table: at least this many bytes,
// and more if its lines are few. Empty ones count for less, as a spreadsheet may write a million.
const (
	sampleBytes = 64 << 10
	sampleLines = 20
	emptyToLine = 100
)

// A reading is how well one separator explains the sample.
type reading struct {
	separator string
	heading

	split, lone int // rows below the header that the separator fits, and that lack it
	score       int // for each line of a row, 2 if it has the header's width and 1 if it is short
	flawed      bool
}

func (r *reading) better(than *reading) bool {
	switch {
	case r.score != than.score:
		return r.score > than.score
	case r.flawed != than.flawed:
		return than.flawed
	}
	return len(r.above) < len(than.above)
}

// A sample is the first lines of a table that may hold its header.
type sample struct {
	in      *input
	text    string
	skipped int // lines above it
}

// delimitedRows reads a CSV or TSV file.
func delimitedRows(in *input) (*datafile.Rows, error) {
	s, declared, err := takeSample(in, in.HeaderLine)
	if err != nil {
		return nil, err
	}
	declared = cmp.Or(in.Separator, declared)
	best := bestReading(s, declared)
	t := &table{in: in, separator: declared}
	if best != nil {
		t.separator, t.heading = best.separator, best.heading
	}
	t.grid = delimited{in, t.separator}
	if best == nil && s.text != "" { // the first line is the header, and it may go on beyond the sample
		t.rows, err = firstRows(t.grid, s.skipped+1, 1)
		if err != nil {
			return nil, err
		}
	}
	return t.read()
}

// bestReading returns nil if the table has one column.
func bestReading(s sample, declared string) *reading {
	var best, rival *reading
	for separator := range strings.SplitSeq(cmp.Or(declared, separators), "") {
		switch r := s.read(separator); {
		case r == nil:
		case best == nil || r.better(best):
			best, rival = r, nil
		case rival == nil && !best.better(r):
			rival = r
		}
	}
	if best != nil && declared == "" && best.isOneColumn() {
		if first := best.above[0].line; best.split > 0 || best.lone == 0 {
			s.in.Warnf(first, "line %d was taken as the header of a single column; if it is a title, --header-line %d overrules that",
				first, best.rows[0].line)
		}
		return nil
	}
	if rival != nil {
		s.in.Warnf(best.rows[0].line, "%s and %s fit equally as the separator, and the first was taken; --separator says which it is",
			wording.Quote(best.separator), wording.Quote(rival.separator))
	}
	return best
}

// isOneColumn reports whether what looks like titles above a table is
// more likely one column, some of whose cells have a comma or the like in them.
func (r *reading) isOneColumn() bool {
	if !slices.ContainsFunc(r.above, func(title row) bool { return len(title.cells) == 1 }) ||
		slices.ContainsFunc(r.above, func(title row) bool { return title.filled > 1 }) && r.lone <= r.split {
		return false
	}
	header := r.rows[0]
	if len(r.rows) == 1 {
		// This is a header without rows, unless it reads like "Lee, Ann", ends a list or is under a word like "tags".
		isParted := header.line > r.above[len(r.above)-1].last+1
		isItem := header.spaced || len(r.above) > 1 && header.filled == 2 || isColumnName(r.above[0].cells[0])
		return !header.isNames() || !isParted && isItem
	}
	_, decimalComma := datafile.DecimalComma.Scan(strings.Join(header.cells, r.separator))
	return r.split == 0 || r.lone > r.split || decimalComma && len(header.cells) == 2
}

// isColumnName reports whether a cell is one word that starts in lower case, which a title seldom is.
func isColumnName(cell string) bool {
	first, _ := utf8.DecodeRuneInString(cell)
	return unicode.IsLower(first) && !strings.Contains(cell, " ")
}

// takeSample also returns the separator that a first line such as sep=; declares.
func takeSample(in *input, headerLine int) (s sample, declared string, err error) {
	s = sample{in: in}
	lines := in.Lines(in.Reader())
	var text strings.Builder
	for weight := 0; weight < sampleLines*emptyToLine || text.Len() < sampleBytes; {
		line, ok := lines.Next()
		if !ok {
			break
		}
		if text.Len() == 0 && declared == "" {
			declared = declaredSeparator(line)
			if declared != "" {
				s.skipped++
				continue
			}
		}
		empty := datafile.TrimBlanks(strings.Trim(line, separators+" ")) == ""
		if empty && lines.Number == headerLine {
			return s, "", emptyHeaderLine(in, headerLine)
		}
		if lines.Number < headerLine || empty && text.Len() == 0 {
			s.skipped++
			continue
		}
		text.WriteString(line + "\n")
		if empty {
			weight++
		} else {
			weight += emptyToLine
		}
	}
	s.text = text.String()
	if lines.Err == nil && lines.Number < headerLine {
		return s, "", in.Errorf(0, "--header-line is %d, but the file ends at line %d", headerLine, lines.Number)
	}
	return s, declared, lines.Err
}

// IsSeparator reports whether s is one character that can stand between cells.
func IsSeparator(s string) bool {
	return utf8.ValidString(s) && utf8.RuneCountInString(s) == 1 && !strings.ContainsAny(s, "\"\r\n")
}

func declaredSeparator(line string) string {
	line = strings.Trim(line, `" `)
	if len(line) <= len("sep=") || !strings.EqualFold(line[:len("sep=")], "sep=") {
		return ""
	}
	// A spreadsheet that saves the file again pads this line as it does every other.
	chars := slices.Compact(strings.Split(line[len("sep="):], ""))
	if len(chars) > 1 || !IsSeparator(chars[0]) {
		return ""
	}
	return chars[0]
}

// read returns nil if the separator gives no header. A broken quote only ends
// the reading, as the sample may have cut it short: the pass over the whole file reports it.
func (s sample) read(separator string) *reading {
	lines := &scanner{in: s.in, Lines: s.in.Lines(strings.NewReader(s.text)), separator: separator}
	var rows []row
	for lines.Number = s.skipped; lines.scan(); {
		rows = append(rows, lines.clone())
	}
	r := &reading{separator: separator, heading: findHeading(rows, s.in.HeaderLine)}
	if len(r.rows) == 0 {
		return nil
	}
	width, isShort := len(r.rows[0].cells), r.isShort()
	if width == 1 {
		return nil
	}
	for i, row := range r.rows {
		lines := row.last - row.line + 1
		switch {
		case len(row.cells) == 1:
			r.lone++
			r.flawed = true
			continue
		case row.width > width && !isShort:
			r.flawed = true
			continue
		case len(row.cells) < width || row.width > width || row.sloppy:
			r.score += lines
			r.flawed = true
		default:
			r.score += 2 * lines
		}
		if i > 0 {
			r.split++
		}
	}
	return r
}
