// Package table reads CSV and TSV files, and the sheets of workbooks, as rows with named and typed columns.
//
// A grid gives the cells (scan.go, sheet.go). The first rows show the separator (layout.go) and the
// header (heading.go). One pass then finds the type of each column (column.go), and later ones give the rows.
package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// Settings are what the flags say about one file. The zero value detects everything.
type Settings struct {
	Separator, Sheet string
	HiddenRows       string // KeepHidden, SkipHidden, or "" to stop at one
	HeaderLine       int    // 0 to detect it, or NoHeader
	Decimal          datafile.Notation
	Missing          []string // the cells that count as empty
	AsNumber, AsText []string // the columns of --number and --text
}

// NoHeader is the HeaderLine of a table without a header.
const NoHeader = -1

// An input is a file with its settings.
type input struct {
	*datafile.File
	Settings
}

// Rows checks a whole table, and returns its rows.
func Rows(f *datafile.File, s Settings) (*datafile.Rows, error) {
	if f.Format == datafile.Workbook {
		return sheetRows(&input{f, s})
	}
	return delimitedRows(&input{f, s})
}

// A table is a CSV or TSV file, or a sheet. It is read twice: to type its columns, and for its rows.
type table struct {
	in        *input
	grid      grid
	separator string // "" in a sheet, and in a file of one column
	heading

	short    bool // the header lacks its first cell
	ragged   bool // no line says how many columns there are, so the widest row does
	firstRow int  // the line from which the rows start
	columns  []*column
	kept     []*column // one for each name of the header
	header   *host.Header
}

func (t *table) read() (*datafile.Rows, error) {
	if len(t.rows) == 0 {
		t.in.Warnf(0, "the table is empty: it has not even a header")
		return &datafile.Rows{File: t.in.File, Each: func(func(*host.Record, int) bool) error { return nil }}, nil
	}
	names := t.names()
	if t.in.HeaderLine == 0 {
		t.checkHeading()
	}
	t.nameColumns(names)
	count, err := t.survey()
	if err != nil {
		return nil, err
	}
	t.keep()
	return &datafile.Rows{File: t.in.File, Columns: t.header.Names(), Count: count, Each: t.each}, nil
}

// names returns the cells of the header, one for each column that the first rows show.
func (t *table) names() []string {
	header := t.rows[0]
	t.firstRow = header.line
	if t.in.HeaderLine != NoHeader {
		t.firstRow, t.short = header.last+1, t.isShort()
		if t.short {
			return append([]string{""}, header.cells...)
		}
		if header.values == nil {
			return header.cells
		}
	}
	t.ragged = true
	return t.paddedHeader(slices.MaxFunc(t.rows, func(a, b row) int { return a.width - b.width }).width)
}

// paddedHeader returns width cells: those of the header if there is one, and then empty ones.
func (t *table) paddedHeader(width int) []string {
	cells := make([]string, width)
	if t.in.HeaderLine != NoHeader {
		copy(cells, t.rows[0].cells)
	}
	return cells
}

// nameColumns adds the columns that the table lacks so far. Each gets a unique name, and what the flags say of it.
func (t *table) nameColumns(cells []string) {
	names, taken := make([]string, len(cells)), map[string]int{} // how often each name has been used
	for i, cell := range cells {
		names[i] = datafile.TrimBlanks(cell)
		taken[names[i]] = 0
	}
	isTaken := func(name string) bool { _, ok := taken[name]; return ok }
	warned := len(t.columns) > 0
	for i, name := range names {
		c := newColumn(i, len(names), t.separator, t.in.Decimal)
		taken[name]++
		switch {
		case name == "":
			c.unnamed, names[i] = true, fmt.Sprintf("column_%d", i+1)
			for isTaken(names[i]) {
				names[i] += "_"
			}
		case taken[name] > 1:
			for isTaken(fmt.Sprintf("%s_%d", name, taken[name])) {
				taken[name]++
			}
			names[i] = fmt.Sprintf("%s_%d", name, taken[name])
			if !warned {
				warned = true
				t.in.Warnf(t.rows[0].line, "the name %s is repeated, so column %d is called %s; to choose its name, change the header",
					wording.Quote(name), i+1, wording.Quote(names[i]))
			}
			taken[names[i]] = 1
		}
		c.name = names[i]
		if i == len(t.columns) {
			t.columns = append(t.columns, c)
		}
	}
	all := host.NewTableHeader(names)
	for _, name := range t.in.AsNumber {
		if i := all.Find(name); i >= 0 {
			t.columns[i].asked = askedNumber
		}
	}
	for _, name := range t.in.AsText {
		if i := all.Find(name); i >= 0 {
			t.columns[i].asked = askedText
		}
	}
}

// survey shows every cell to its column, warns of the first row that is odd in each way, and counts the rows.
func (t *table) survey() (count int, fault error) {
	var surplus, firstSurplus, swallower, escaped int
	if t.rows[0].escaped {
		escaped = t.rows[0].line
	}
	err := t.grid.rows(t.firstRow, func(r *row) bool {
		if t.ragged && r.width > len(t.columns) {
			t.nameColumns(t.paddedHeader(r.width))
		}
		count++
		switch {
		case r.width > len(t.columns):
			fault = t.tooWide(r)
		case t.short && len(r.cells) < len(t.columns):
			fault = t.tooWide(&t.rows[1])
		case len(r.cells) > len(t.columns) && r.values == nil && t.in.HeaderLine != NoHeader:
			surplus, firstSurplus = surplus+1, cmp.Or(firstSurplus, r.line)
		}
		if escaped == 0 && r.escaped {
			escaped = r.line
		}
		if swallower == 0 && r.last > r.line && t.swallowsRows(r) {
			swallower = r.line
		}
		for i := 0; i < r.width && fault == nil; i++ {
			if !t.isEmpty(r.cells[i]) && !t.columns[i].see(r) {
				fault = t.in.Errorf(r.line, "%s", t.columns[i].notAmount(r.cells[i]))
			}
		}
		return fault == nil
	})
	if err != nil {
		return 0, err
	}
	if escaped > 0 {
		t.in.Warnf(escaped, `\" in a quoted cell was read as a quote; the standard way to write one is ""`)
	}
	if swallower > 0 {
		t.in.Warnf(swallower, `a quoted cell that starts here holds what look like whole rows; if they are rows, close its quote, or write it as ""`)
	}
	if fault == nil && 0 < surplus && surplus < count {
		t.in.Warnf(firstSurplus, "this row has more cells than the header, unlike some others, so its cells may have shifted; put quotes around a cell with %s in it, or take out the empty cells at its end",
			wording.Quote(t.separator))
	}
	return count, fault
}

func (t *table) isEmpty(cell string) bool {
	return cell == "" || slices.Contains(t.in.Missing, cell)
}

// swallowsRows reports whether a cell of several lines would be rows of the table, but for two stray quotes.
func (t *table) swallowsRows(r *row) bool {
	gaps := len(t.columns) - 1
	for i, cell := range r.cells {
		// In an address or in prose, a space or a line end follows each comma.
		count := func(after string) int { return strings.Count(cell, t.separator+after) }
		if gaps == 0 || !strings.Contains(cell, "\n") || count("") == count(" ")+count("\n") {
			continue
		}
		lines := strings.Split(cell, "\n")
		has := func(line string, n int) bool { return strings.Count(line, t.separator) == n }
		whole := 0
		for _, line := range lines[1 : len(lines)-1] {
			if has(line, gaps) {
				whole++
			}
		}
		if 2*whole > len(lines)-2 || len(lines) == 2 && has(lines[0], gaps-i) && has(lines[1], i) {
			return true
		}
	}
	return false
}

func (t *table) tooWide(r *row) *files.Error {
	return t.in.Errorf(r.line,
		"this row has %d cells, but the header on line %d has %d; put quotes around a cell with %s in it, or give --separator or --header-line if either was misjudged",
		r.width, t.rows[0].line, len(t.rows[0].cells), wording.Quote(t.separator))
}

// keep makes the header of the columns that have a name or a filled cell, and settles their types.
func (t *table) keep() {
	var names []string
	warned, commas := t.in.HeaderLine != 0, 0
	for i, c := range t.columns {
		if c.unnamed && c.firstLine == 0 {
			continue
		}
		if c.unnamed && i > 0 && !warned { // The first often holds the numbers of the rows.
			warned = true
			t.in.Warnf(t.rows[0].line, "column %d has a cell on line %d but no name, so it is called %s; if this line is not the header, give --header-line N",
				i+1, c.firstLine, c.name)
		}
		if c.hasDecimalComma() {
			commas++
		}
		names, t.kept = append(names, c.name), append(t.kept, c)
	}
	t.header = host.NewTableHeader(names)
	for i, c := range t.kept {
		if why := c.conclude(commas > 0, t.in.Warnf); why != "" {
			t.header.Explain(i, fmt.Sprintf("column %s of %s is text because %s", wording.Quote(c.name), t.in.Name, why))
		}
	}
}

func (t *table) each(yield func(row *host.Record, line int) bool) (fault error) {
	err := t.grid.rows(t.firstRow, func(r *row) bool {
		values, ok := make([]any, len(t.kept)), r.width <= len(t.columns)
		for i := 0; i < len(values) && ok; i++ {
			if c := t.kept[i]; !t.isEmpty(r.cell(c.position)) {
				values[i], ok = c.value(r)
			} else if c.isText {
				values[i] = ""
			}
		}
		if !ok {
			fault = t.in.Changed(r.line)
		}
		return ok && yield(&host.Record{Header: t.header, Values: values}, r.line)
	})
	return cmp.Or(err, fault)
}
