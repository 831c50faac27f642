package datafile

import (
	"slices"
	"strings"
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

// A layout is where the header of a table is, and what separates its cells.
type layout struct {
	separator  string
	headerLine int // 0 if the table has no row at all
}

// A reading is how well one separator explains the sample.
type reading struct {
	layout
	header []string
	titles []int // the lines skipped above the header
	padded bool  // those have separators too, so they cannot be a header of one column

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
	return len(r.titles) < len(than.titles)
}

// A sample is the first lines of a table that may hold its header.
type sample struct {
	in      *input
	text    string
	skipped int  // lines above it
	fixed   bool // the header is its first line
}

func (b *batch) findLayout(in *input) (layout, error) {
	s, declared, err := takeSample(in, b.HeaderLine)
	if err != nil {
		return layout{}, err
	}
	candidates := strings.Split(separators, "")
	if b.separator != "" {
		declared = b.separator
	}
	if declared != "" {
		candidates = []string{declared}
	}
	var best *reading
	for _, separator := range candidates {
		if r := s.read(separator); r != nil && (best == nil || r.better(best)) {
			best = r
		}
	}
	switch {
	case best == nil:
		return s.oneColumn(declared), nil
	case len(best.titles) == 0:
		return best.layout, nil
	case declared == "" && best.isOneColumn():
		if best.split > 0 || best.lone == 0 {
			b.warn(lineFault(in.name, best.titles[0], "line %d was taken as the header of a single column; if it is a title, --header-line %d overrules that",
				best.titles[0], best.headerLine))
		}
		return s.oneColumn(""), nil
	}
	first, last := best.titles[0], best.titles[len(best.titles)-1]
	if first == last {
		b.warn(lineFault(in.name, first, "line %d was skipped as a title, and line %d taken as the header; --header-line N overrules that", first, best.headerLine))
	} else {
		b.warn(lineFault(in.name, first, "lines %d to %d were skipped as titles, and line %d taken as the header; --header-line N overrules that", first, last, best.headerLine))
	}
	return best.layout, nil
}

// isOneColumn reports whether what looks like titles above a table is
// more likely one column, some of whose cells have a comma or the like in them.
func (r *reading) isOneColumn() bool {
	_, decimalComma := commaGrouped.scan(strings.Join(r.header, r.separator))
	return !r.padded && (r.split == 0 || r.lone > r.split || decimalComma && len(r.header) == 2)
}

// takeSample also returns the separator that a first line such as sep=; declares.
func takeSample(in *input, headerLine int) (s sample, declared string, err error) {
	s = sample{in: in, fixed: headerLine > 0}
	lines := in.lines(in.text())
	var text strings.Builder
	for weight := 0; weight < sampleLines*emptyToLine || text.Len() < sampleBytes; {
		line, ok := lines.next()
		if !ok {
			break
		}
		if text.Len() == 0 && declared == "" {
			if declared = declaredSeparator(line); declared != "" {
				s.skipped++
				continue
			}
		}
		empty := trimBlanks(strings.Trim(line, separators+" ")) == ""
		if empty && lines.number == headerLine {
			return s, "", lineFault(in.name, headerLine, "--header-line names this line, but it is empty")
		}
		if lines.number < headerLine || empty && text.Len() == 0 {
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
	if s.text = text.String(); lines.err == nil && lines.number < headerLine {
		return s, "", lineFault(in.name, 0, "--header-line is %d, but the file ends at line %d", headerLine, lines.number)
	}
	return s, declared, lines.err
}

func declaredSeparator(line string) string {
	line = strings.Trim(line, `" `)
	if len(line) <= len("sep=") || !strings.EqualFold(line[:len("sep=")], "sep=") {
		return ""
	}
	// A spreadsheet that saves the file again pads this line as it does every other.
	chars := slices.Compact(strings.Split(line[len("sep="):], ""))
	if len(chars) > 1 || !isSeparator(chars[0]) {
		return ""
	}
	return chars[0]
}

func (s sample) scanner(separator string) *scanner {
	rows := &scanner{lineReader: s.in.lines(strings.NewReader(s.text)), separator: separator}
	rows.number = s.skipped
	return rows
}

// oneColumn is the layout in which the first line is the header.
func (s sample) oneColumn(separator string) layout {
	if s.text == "" {
		return layout{}
	}
	return layout{separator, s.skipped + 1}
}

// read returns nil if the separator gives no header. A broken quote only ends
// the reading, as the sample may have cut it short: the pass over the whole file reports it.
func (s sample) read(separator string) *reading {
	r := &reading{layout: layout{separator: separator}, padded: true}
	if !s.findHeader(r) {
		return nil
	}
	rows := s.scanner(separator)
	for rows.scan() {
		lines := rows.number - rows.line + 1
		switch {
		case rows.line < r.headerLine:
			continue
		case len(rows.cells) == 1:
			r.lone++
			r.flawed = true
			continue
		case rows.width > len(r.header):
			r.flawed = true
			continue
		case len(rows.cells) < len(r.header) || rows.sloppy:
			r.score += lines
			r.flawed = true
		default:
			r.score += 2 * lines
		}
		if rows.line > r.headerLine {
			r.split++
		}
	}
	return r
}

// findHeader takes the first row with more than one filled cell, and those above it for titles.
// Without such a row, a first row like "name;" is the header.
func (s sample) findHeader(r *reading) (found bool) {
	rows := s.scanner(r.separator)
	if !rows.scan() {
		return false
	}
	r.headerLine, r.header = rows.line, slices.Clone(rows.cells)
	var titles []int
	padded := true
	for !s.fixed && rows.filled == 1 {
		titles, padded = append(titles, rows.line), padded && len(rows.cells) > 1
		if !rows.scan() || len(titles) == 1 && isIndexed(r.header, rows.cells) {
			break
		}
		if rows.filled > 1 {
			r.headerLine, r.header, r.titles, r.padded = rows.line, slices.Clone(rows.cells), titles, padded
		}
	}
	return len(r.header) > 1
}

// isIndexed recognises a table of one column as pandas and R write it, with unnamed row numbers before
// it.
func isIndexed(header, row []string) bool {
	_, numbered := pointed.scan(row[0])
	return len(header) == 2 && header[0] == "" && numbered
}
