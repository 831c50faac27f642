package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/amount"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A heading is where a table starts.
type heading struct {
	above []row // skipped: titles, and lines of keys and values
	rows  []row // the header and the first rows under it; none if the table is empty
}

// firstRows returns copies of the first rows of a grid, and with an error those before it.
func firstRows(g grid, from int) (rows []row, err error) {
	const most, mostCells = 200, 1 << 20
	cells := 0
	err = g.rows(from, func(r *row) bool {
		rows, cells = append(rows, r.clone()), cells+len(r.cells)
		return len(rows) < most && cells < mostCells
	})
	return rows, err
}

func emptyHeaderLine(in *input, line int) *files.Error {
	return in.Errorf(line, "--header-line names this line, but it is empty")
}

// findHeading finds the header among the first rows. If --header-line is given, they start with it.
// Else it is the first row with more than one filled cell, or a later one under lines of keys and values.
func findHeading(rows []row, headerLine int) heading {
	const mostAbove = 40
	first := slices.IndexFunc(rows, func(r row) bool { return r.filled > 1 })
	switch {
	case headerLine != 0:
		return heading{rows: rows}
	case first < 0:
		return findListHeading(rows)
	case first > 0 && isIndexed(rows[first-1], rows[first:], first == 1):
		return heading{rows[:first-1], rows[first-1:]}
	}
	for i := first + 1; i < min(len(rows), first+mostAbove); i++ {
		if isPreamble(rows[first:i], rows[i:]) {
			return heading{rows[:i], rows[i:]}
		}
	}
	return heading{rows[:first], rows[first:]}
}

// findListHeading finds the header of a single column. Only a usual name shows that the lines above it are titles.
func findListHeading(rows []row) heading {
	const mostAbove = 5
	i := slices.IndexFunc(rows[:min(len(rows), mostAbove+1)], func(r row) bool { return r.usualNames() > 0 })
	if i > 0 && (heading{rows: rows[i-1:]}).namesComeSecond() &&
		(rows[i].line > rows[i-1].last+1 || len(valueColumns(rows[i], rows[i+1:])) > 0) {
		return heading{rows[:i], rows[i:]}
	}
	return heading{rows: rows}
}

// isIndexed recognises a table of one column as pandas and R write it, with unnamed labels before it.
func isIndexed(header row, below []row, isFirst bool) bool {
	next := below[0]
	return header.width == 2 && (len(header.cells) == 2 || header.values != nil) && next.width == 2 &&
		(isFirst || next.line == header.last+1) && (isValue(next.cells[0]) || !next.isNames())
}

// isPreamble reports whether some rows are keys and values above a table, as banks write them. The start of
// a table with a stray separator or an empty line in it looks much the same, so the cells must show it too.
func isPreamble(above, table []row) bool {
	header, below := table[0], table[1:]
	if !header.isNames() || header.isKeyed() || slices.Equal(header.cells, above[0].cells) {
		return false
	}
	// Usual names make the first line a header, be it of a table with faults or of the first of two.
	if above[0].usualNames() > 1 {
		return false
	}
	widest, wider, hasKeys, isProse := 0, 0, true, !header.spaced && above[0].usualNames() == 0
	for _, r := range above {
		widest, hasKeys = max(widest, r.width), hasKeys && !isValue(r.cells[0])
		isProse = isProse && (r.spaced || r.filled == 1)
	}
	for _, r := range below {
		if r.width > max(header.width, len(header.cells)) {
			return false
		}
		if r.width > widest || len(r.cells) > max(widest, len(above[0].cells)) {
			wider++
		}
	}
	parted, keyed, typed := header.line > above[len(above)-1].last+1, above[0].isKeyed(), valueColumns(header, below)
	switch {
	case isProse && header.usualNames()+len(typed) > 1: // a title such as "Sales, May"
		return true
	case widest < header.width && 2*wider >= len(below):
		// As one table, rows that are wider than the first would be an error, so less has to show.
		overflows := len(above[0].cells) < header.width && len(below) > 0 && wider == len(below)
		return hasKeys && (keyed || len(typed) > 0) ||
			overflows && (parted && !header.spaced || isHeader(header, below))
	case !parted || !hasKeys:
		return false
	case len(typed) > 1:
		return keyed || widest == 2 || !above[0].isNames()
	case len(typed) == 1 && widest == 2 && len(above) > 1:
		return keyed || !slices.ContainsFunc(above, func(r row) bool { return isValue(r.cell(typed[0])) })
	}
	return keyed
}

// isHeader reports whether a row shows itself to be the header: by usual names, or by words above values.
func isHeader(header row, below []row) bool {
	names := header.usualNames()
	return names > 1 || names == 1 && !header.spaced || len(valueColumns(header, below)) > 0
}

// valueColumns returns the columns that have a word in the header, and only values below it.
func valueColumns(header row, below []row) (columns []int) {
	for i, name := range header.cells {
		if kindOf(name) != word {
			continue
		}
		some, all := false, true
		for j := 0; j < len(below) && all; j++ {
			if k := kindOf(below[j].cell(i)); k != blank {
				some, all = true, k != word
			}
		}
		if some && all {
			columns = append(columns, i)
		}
	}
	return columns
}

// isShort reports whether the header is one cell short of every row, as R writes it.
func (h heading) isShort() bool {
	header, below, full := h.rows[0], h.rows[1:], 0
	for _, r := range below {
		if len(r.cells) != len(header.cells)+1 || r.cells[0] == "" {
			return false
		}
		if r.width == len(r.cells) {
			full++
		}
	}
	return header.values == nil && header.filled > 1 && header.filled == len(header.cells) && 2*full > len(below)
}

// hasRowNames reports whether the rows under a short header start as R's do: in quotes, or with their numbers.
// If --header-line is given, it is enough that no row reads like "Smith, John,Oslo".
func (h heading) hasRowNames(given bool) bool {
	header, quoted, counted := h.rows[0], true, !isListed("id no nr number #", strings.ToLower(h.rows[0].cells[0]))
	for i, r := range h.rows[1:] {
		if r.spaced && !header.spaced {
			return false
		}
		quoted, counted = quoted && r.quoted, counted && r.cells[0] == strconv.Itoa(i+1)
	}
	return given || quoted || counted
}

// hasUnits reports whether the row under the header has only the likes of kg, each between a name and values.
// Unlike the rows below, it leaves the first column empty.
func (h heading) hasUnits() bool {
	startsEmpty := func(r row) bool { return r.cells[0] == "" }
	if len(h.rows) < 4 || !startsEmpty(h.rows[1]) || slices.ContainsFunc(h.rows[2:], startsEmpty) {
		return false
	}
	typed := valueColumns(h.rows[0], h.rows[2:])
	for i, cell := range h.rows[1].cells {
		_, isTyped := slices.BinarySearch(typed, i)
		if cell != "" && (!isTyped || cell != "-" && kindOf(cell) != word) {
			return false
		}
	}
	return true
}

// namesComeSecond reports whether the row under the header is mostly usual names, unlike its neighbours.
func (h heading) namesComeSecond() bool {
	return len(h.rows) > 2 && 2*h.rows[1].usualNames() > h.rows[1].filled &&
		h.rows[0].usualNames() == 0 && h.rows[2].usualNames() == 0
}

// hasSecondHeader reports whether the row under the header looks like the real one, or like its second half.
func (h heading) hasSecondHeader() bool {
	if len(h.rows) < 3 || !h.rows[1].isNames() || slices.Equal(h.rows[0].cells, h.rows[1].cells) {
		return false
	}
	header, next := h.rows[0], h.rows[1]
	if next.filled > header.filled+1 && header.usualNames() == 0 { // as under cells that were merged
		return true
	}
	// One word above numbers may as well be a size such as XL, so the header has to be odd too.
	isOdd := header.filled < next.filled && header.cells[0] != "" || header.isKeyed() ||
		header.usualNames() == 0 && (next.usualNames() > 0 || header.spaced && !next.spaced)
	words := map[string]bool{}
	for _, i := range valueColumns(next, h.rows[2:]) {
		switch word := next.cells[i]; {
		case words[word] && !isOdd: // such as "absent" in several columns
			return false
		case !isListed(excuses, strings.ToLower(word)) && !strings.ContainsFunc(word, unicode.IsDigit):
			words[word], isOdd = true, isOdd || isValue(header.cell(i))
		}
	}
	return len(words) > 1 || len(words) == 1 && isOdd
}

// excuses are words that people type where a number or a date is missing.
const excuses = "none unknown missing absent pending tbd tba free never"

// dataInHeader returns a cell that shows the header to be a row, or "". Such a cell is a value of the same kind as most
// of those below it, and is outweighed by names above values.
func (h heading) dataInHeader() string {
	header, below := h.rows[0], h.rows[1:]
	var alike []string
	for i, cell := range header.cells {
		k, votes := kindOf(cell), 0
		for j := 0; j < len(below) && k > word; j++ {
			if other := kindOf(below[j].cell(i)); other == k || other == year && k == number {
				votes++
			} else if other != blank {
				votes--
			}
		}
		if votes > 0 || len(below) == 0 && k > digits {
			alike = append(alike, cell)
		}
	}
	names, hasCorner := header.usualNames(), header.cells[0] == "" && len(below) > 0 && below[0].cells[0] != ""
	if len(alike) == 0 || hasCorner || names > 1 || len(valueColumns(header, below)) >= len(alike) ||
		(!isValue(header.cells[0]) || header.cells[0] == "0") && isScale(alike, names > 0) {
		return ""
	}
	return alike[0]
}

// wordInHeader returns a cell that shows a header of only words to be a row, or "". It comes again in its column,
// among others. Alone it would be a tick, as a survey writes the name of an answer under that name.
func (h heading) wordInHeader() string {
	header, below := h.rows[0], h.rows[1:]
	if isHeader(header, below) || header.filled < header.width {
		return ""
	}
	for i, cell := range header.cells[:header.width] {
		isSame := func(r row) bool { return r.cell(i) == cell && !slices.Equal(r.cells, header.cells) }
		isOther := func(r row) bool { return r.cell(i) != cell && r.cell(i) != "" }
		if slices.ContainsFunc(below, isSame) && slices.ContainsFunc(below, isOther) {
			return cell
		}
	}
	return ""
}

// isScale reports whether numbers rise in even steps, as weeks or years do that name columns.
// Two are enough if they are years, or stand beside a usual name.
func isScale(cells []string, named bool) bool {
	var steps []float64
	for i := 1; i < len(cells); i++ {
		a, _ := amount.Parse(cells[i-1], pointMarks)
		b, _ := amount.Parse(cells[i], pointMarks)
		steps = append(steps, b-a)
	}
	return len(steps) > 0 && slices.Min(steps) > 0 &&
		(named || kindOf(cells[0]) == year || len(steps) > 1 && slices.Max(steps)-slices.Min(steps) < 1e-9)
}

// lines counts the rows with one cell and those with more, leaving out the first line and the header.
// Titles count unless an empty line parts them from the header.
func (h heading) lines(cells func(row) int) (titles, lone, split int) {
	if h.rows[0].line == h.above[len(h.above)-1].last+1 {
		titles = len(h.above) - 1
	}
	for _, r := range h.rows[1:] {
		if cells(r) == 1 {
			lone++
		}
	}
	return titles, lone, len(h.rows) - 1 - lone
}

// isOneColumn reports whether what looks like titles above a table is one column with separators in some cells.
func (h heading) isOneColumn(separator string) bool {
	if len(h.above) == 0 || len(h.above[0].cells) > 1 {
		return false
	}
	header, isNamed := h.rows[0], h.above[0].usualNames() > 0
	if isHeader(header, h.rows[1:]) {
		return false
	}
	titles, lone, split := h.lines(func(r row) int { return len(r.cells) })
	isDecimal := len(header.cells) == 2 && !header.isNames() && isAmount(strings.Join(header.cells, separator))
	return lone > split || isDecimal || isNamed && (header.spaced || split == 0) ||
		titles+lone > 2*split && (header.spaced || split == 0)
}

// isTitleInDoubt reports whether the first line may be the header as well as a title.
func (h heading) isTitleInDoubt() bool {
	if len(h.above) == 0 || h.above[0].filled > 1 || h.rows[0].filled == 1 || isHeader(h.rows[0], h.rows[1:]) {
		return false
	}
	first, header := h.above[0], h.rows[0]
	titles, lone, split := h.lines(func(r row) int { return r.filled })
	isPlainLine := len(first.cells) == 1 && first.values == nil
	isLowerCase := first.cell(0) != "" && strings.TrimFunc(first.cell(0), unicode.IsLower) == ""
	return first.usualNames() > 0 || header.spaced && isPlainLine || header.filled == 2 && titles+lone > split ||
		header.line == first.last+1 && (isLowerCase || isPlainLine && h.isLikeRows())
}

// isLikeRows reports whether the header is words that nothing sets apart from the rows: no usual name, even as
// part of a cell, and no letter case of its own. A single letter is no cell of a row, but a name.
func (h heading) isLikeRows() bool {
	header, below := h.rows[0], h.rows[1:]
	for i, cell := range header.cells[:header.width] {
		votes := 0
		for _, r := range below {
			if styleOf(r.cell(i)) == styleOf(cell) && !isValue(r.cell(i)) {
				votes++
			} else if r.cell(i) != "" {
				votes--
			}
		}
		isUsual := hasListed(usualNames+nameWords, cell) && !strings.ContainsFunc(cell, unicode.IsDigit)
		if votes <= 0 || len(cell) < 2 || kindOf(cell) != word || isUsual {
			return false
		}
	}
	return header.filled > 1 && header.usualNames() == 0
}

// checkHeading returns the line of the header. Where the cells leave that in doubt,
// the names that the template reads decide, or else it asks for --header-line.
func (t *table) checkHeading() (line int, _ error) {
	header := t.rows[0]
	switch data := cmp.Or(t.dataInHeader(), t.wordInHeader()); {
	case t.short && !t.hasRowNames(false):
		return 0, t.in.Errorf(t.rows[1].line, "every row has one cell more than the header on line %d; "+
			"put quotes around cells with %s in them, or give --header-line %[1]d if the first column has no name",
			header.line, wording.Quote(t.separator))
	case t.short:
	case t.isTitleInDoubt() && t.isRead(t.above[0]) && !t.isRead(header):
		return t.above[0].line, nil
	case t.isTitleInDoubt() && (t.isRead(t.above[0]) || !t.isRead(header)):
		return 0, t.twoHeaders(t.above[0], header)
	case t.namesComeSecond() || t.hasSecondHeader():
		// That the first is read settles nothing, as the second may then be its other half.
		if t.isRead(t.rows[1]) && !t.isRead(header) {
			return t.rows[1].line, nil
		}
		return 0, t.twoHeaders(header, t.rows[1])
	case data == "" || t.isRead(header):
	case len(t.rows) > 1 && t.isRead(t.rows[1]):
		return t.rows[1].line, nil
	default:
		return 0, t.in.Errorf(header.line, "this line looks like a row and not like a header, because of %s; "+
			"if the table has no header, give --header-line none, and else --header-line %d",
			wording.Quote(data), header.line)
	}
	return header.line, nil
}

// isRead reports whether the template reads a cell of the row as a name.
func (t *table) isRead(r row) bool {
	names := host.NewTableHeader(r.cells)
	isName := func(name string) bool { return names.Find(name) >= 0 }
	return t.in.Reads != nil && slices.ContainsFunc(t.in.Reads(), isName)
}

func (t *table) twoHeaders(first, second row) error {
	return t.in.Errorf(first.line, "this line can be the header, or a title above the header on line %d; "+
		"give --header-line %d or --header-line %[1]d to say which", second.line, first.line)
}
