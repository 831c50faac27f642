// Package table reads CSV and TSV files, and the sheets of workbooks, as rows with named and typed columns.
//
// A grid gives the cells (scan.go, sheet.go). The first rows show the separator (layout.go) and the header
// (heading.go), by what their cells look like (kind.go). One pass then finds the type of each column (column.go),
// cells that are out of place (stray.go) and a row of totals (totals.go), and later passes give the rows.
// Where a file can be read in two ways, the error names the flag that says which.
package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// Settings are what the flags say about one file. The zero value detects everything.
type Settings struct {
	Separator, Sheet string
	HiddenRows       string // "keep", "skip", or "" to stop at one
	HeaderLine       int    // 0 to detect it, or NoHeader
	Decimal          datafile.Notation
	Missing          []string // the cells that count as empty
	AsNumber, AsText []string // the columns of --number and --text
	TotalsRow        string   // "keep", "skip", or "" to go by its numbers
	Allow            []string // of [TrailingSeparators] and [MultilineCells]

	// Reads returns the names that the template reads. It is called only if the header is in doubt, and may be nil.
	Reads func() []string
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

	short      bool // the header lacks its first cell
	ragged     bool // no line says how many columns there are, so the widest row does
	firstRow   int  // the line from which the rows start
	totalsRow  int  // the line at which they end; 0 if they go on to the end
	unlabelled *row // the last row, if it alone leaves the first column empty
	columns    []*column
	kept       []*column // one for each name of the header
	header     *host.Header
}

func (t *table) read() (*datafile.Rows, error) {
	if len(t.rows) == 0 {
		t.in.Warnf(0, "the table is empty: it has not even a header")
		return &datafile.Rows{File: t.in.File, Each: func(func(*host.Record, int) bool) error { return nil }}, nil
	}
	names := t.names()
	if t.in.HeaderLine == 0 && t.hasUnits() {
		t.firstRow = t.rows[1].last + 1
		t.rows = slices.Delete(t.rows, 1, 2)
	}
	if t.in.HeaderLine == 0 {
		switch line, err := t.checkHeading(); {
		case err != nil:
			return nil, err
		case line != t.rows[0].line:
			t.in.HeaderLine = line
			if t.in.Format == datafile.Workbook {
				return gridRows(t.in, t.grid, "")
			}
			return delimitedRows(t.in)
		}
	}
	count, last, err := t.survey(names)
	if err == nil {
		t.totalsRow, err = t.findTotals(last)
	}
	if err == nil && t.totalsRow == 0 {
		t.totalsRow, err = t.findUnlabelledTotals()
	}
	if err == nil && t.totalsRow > 0 { // Its label must not make a column text.
		count, _, err = t.survey(names)
	}
	if err == nil {
		err = t.keep()
	}
	if err != nil {
		return nil, err
	}
	return &datafile.Rows{File: t.in.File, Columns: t.header.Names(), Count: count, Each: t.each}, nil
}

// body yields the rows of the table. A line that repeats the header, as where files were joined, is none.
func (t *table) body(g grid, yield func(*row) bool) error {
	header := t.rows[0]
	canRepeat := t.in.HeaderLine != NoHeader && header.filled > 1
	return g.rows(t.firstRow, func(r *row) bool {
		if canRepeat && slices.Equal(r.cells[:r.width], header.cells[:header.width]) {
			return true
		}
		return (t.totalsRow == 0 || r.line < t.totalsRow) && yield(r)
	})
}

// names returns the cells of the header, one for each column that the first rows show.
func (t *table) names() []string {
	header := t.rows[0]
	t.firstRow = header.line
	if t.in.HeaderLine != NoHeader {
		t.firstRow, t.short = header.last+1, t.isShort() && t.hasRowNames(true)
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
	for i, name := range names {
		c := newColumn(i, t.separator, t.in.Decimal)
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
			c.repeats = name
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

// survey shows every cell to its column, and counts the rows. It also returns the last few with several filled cells.
func (t *table) survey(names []string) (count int, last []row, fault error) {
	var ring [8]row
	t.columns = nil
	t.nameColumns(names)
	strays, seen := strays{table: t}, 0
	first, gaps := 0, 0 // the first column that the rows fill, and how many of them leave it empty
	err := t.body(readAhead{t.grid}, func(r *row) bool {
		if t.ragged && r.width > len(t.columns) {
			t.nameColumns(t.paddedHeader(r.width))
		}
		count, fault = count+1, strays.see(r)
		for i := 0; i < r.width && fault == nil; i++ {
			if !t.isEmpty(r.cells[i]) {
				t.columns[i].see(r)
			}
		}
		if count == 1 {
			first = slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })
		}
		t.unlabelled = nil
		if r.cell(first) == "" {
			gaps++
			if gaps == 1 {
				t.unlabelled = new(r.clone())
			}
		}
		if r.filled > 1 {
			ring[seen%len(ring)].set(r)
			seen++
		}
		return fault == nil
	})
	for i := max(0, seen-len(ring)); i < seen; i++ {
		last = append(last, ring[i%len(ring)])
	}
	return count, last, cmp.Or(err, fault, strays.shifted(), strays.cutNumber())
}

func (t *table) isEmpty(cell string) bool {
	return cell == "" || slices.Contains(t.in.Missing, cell)
}

// keep makes the header of the columns that have a name or a filled cell, and settles their types.
func (t *table) keep() error {
	var names []string
	for _, c := range t.columns {
		if !c.unnamed || c.firstLine > 0 {
			names, t.kept = append(names, c.name), append(t.kept, c)
		}
	}
	if i := slices.IndexFunc(t.kept, func(c *column) bool { return c.repeats != "" }); i >= 0 {
		c := t.kept[i]
		t.in.Warnf(t.rows[0].line, "the name %s is repeated, so column %d is called %s; "+
			"to choose its name, change the header", wording.Quote(c.repeats), c.position+1, wording.Quote(c.name))
	}
	t.header = host.NewTableHeader(names)
	amongCommas := slices.ContainsFunc(t.kept, (*column).hasDecimalComma)
	for i, c := range t.kept {
		if err := c.checkAmounts(amongCommas, t.in); err != nil {
			return err
		}
		why, isNumeric := c.conclude(amongCommas)
		c.isText = why != ""
		if c.isText {
			note := fmt.Sprintf("column %s of %s is text because %s", wording.Quote(c.name), t.in.Name, why)
			t.header.Explain(i, note, isNumeric)
		}
	}
	return nil
}

func (t *table) each(yield func(row *host.Record, line int) bool) (fault error) {
	err := t.body(t.grid, func(r *row) bool {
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
