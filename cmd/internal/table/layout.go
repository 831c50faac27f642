package table

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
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

	score  int // for each line of a row, 2 if it has the header's width and 1 if it is short
	flawed bool
}

func (r *reading) better(than *reading) bool {
	switch {
	case r.score != than.score:
		return r.score > than.score
	case r.flawed != than.flawed:
		return than.flawed
	case len(r.above) != len(than.above):
		return len(r.above) < len(than.above)
	}
	return !r.isInCells() && than.isInCells()
}

// isInCells reports whether the separator stands in the header as it does in "Price, net" or in 1,5.
func (r *reading) isInCells() bool {
	header := r.rows[0]
	for i := 1; i < len(header.cells); i++ {
		isDecimal := r.separator == "," && digitsAcross(header.cells[i-1], header.cells[i]) > 0
		if r.separator == "\t" || !header.spaced && !isDecimal {
			return false
		}
	}
	return true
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
	best, rival := bestReading(s, declared)
	switch {
	case best == nil || declared == "" && best.isOneColumn(best.separator):
		if err := s.checkWidth(declared); err != nil {
			return nil, err
		}
		return gridRows(in, delimited{in, declared, s.skipped + 1}, declared)
	case rival != nil && (best.separator != "\t" || !strings.EqualFold(filepath.Ext(in.Name), ".tsv")):
		return nil, in.Errorf(best.rows[0].line, "both %s and %s can be the separator; give %s or %s to say which",
			wording.Quote(best.separator), wording.Quote(rival.separator), best.flag(), rival.flag())
	}
	t := &table{in: in, grid: delimited{in, best.separator, 0}, separator: best.separator, heading: best.heading}
	return t.read()
}

func (r *reading) flag() string {
	return flagWith("--separator", strings.Replace(r.separator, "\t", "tab", 1))
}

// bestReading returns nil if no separator gives a header. The rival, if there is one, fits just as well.
func bestReading(s sample, declared string) (best, rival *reading) {
	for separator := range strings.SplitSeq(cmp.Or(declared, separators), "") {
		switch r := s.read(separator); {
		case r == nil:
		case best == nil || r.better(best):
			best, rival = r, nil
		case rival == nil && !best.better(r):
			rival = r
		}
	}
	return best, rival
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

// checkWidth keeps a first row that has too many cells to be read from passing for a single cell.
func (s sample) checkWidth(declared string) error {
	for separator := range strings.SplitSeq(cmp.Or(declared, separators), "") {
		lines := &scanner{in: s.in, Lines: s.in.Lines(strings.NewReader(s.text)), separator: separator}
		lines.Number = s.skipped
		if !lines.scan() && len(lines.cells) == mostCells {
			return lines.Err
		}
	}
	return nil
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
	for _, row := range r.rows {
		lines := row.last - row.line + 1
		switch {
		case len(row.cells) == 1 || row.width > width && !isShort:
			r.flawed = true
		case len(row.cells) < width || row.width > width || row.sloppy:
			r.score, r.flawed = r.score+lines, true
		default:
			r.score += 2 * lines
		}
	}
	return r
}
