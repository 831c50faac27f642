package table

import "github.com/sscript-lang/sscript/cmd/internal/datafile"

// A grid gives a table its rows: the lines of a CSV file, or a sheet of a workbook.
type grid interface {
	// rows yields the rows that have a filled cell, from the given line on, until yield returns false.
	// It is called several times, and may use the same row for each yield.
	rows(from int, yield func(*row) bool) error
}

// A row is the cells of one row of a grid, from the first column on.
type row struct {
	line, last int      // where it starts and ends, from 1
	cells      []string // as text; "" is an empty cell
	values     []any    // of cells that come typed, one for each; nil if the table is to type them
	filled     int      // how many cells are not empty
	width      int      // how many there are up to the last of those

	sloppy bool // its quotes suggest another separator
	spaced bool // a space follows a separator, as in prose
	quoted bool // the first cell is in quotes
}

// reset empties the row, and keeps its memory.
func (r *row) reset(line int) {
	*r = row{line: line, last: line, cells: r.cells[:0], values: r.values[:0]}
}

// set makes the row a copy of another, and keeps its memory.
func (r *row) set(other *row) {
	cells, values := append(r.cells[:0], other.cells...), append(r.values[:0], other.values...)
	*r = *other
	r.cells, r.values = cells, values
}

func (r *row) clone() (c row) {
	c.set(r)
	return c
}

func (r *row) add(cell string) {
	r.cells = append(r.cells, cell)
	if cell != "" {
		r.filled, r.width = r.filled+1, len(r.cells)
	}
}

// addTyped appends a cell that has its type: an int64, a *host.Spelled, a bool, a string, or a *host.Broken for one
// such as #N/A. The text is what a header, --text and --missing see; "" makes the cell empty.
func (r *row) addTyped(text string, value any) {
	r.add(text)
	r.values = append(r.values, value)
}

// cell returns the text in a column, which is empty beyond the end of a short row.
func (r *row) cell(i int) string {
	if i < 0 || i >= r.width {
		return ""
	}
	return r.cells[i]
}

// gridRows reads a table whose separator need not be found.
func gridRows(in *input, g grid, separator string) (*datafile.Rows, error) {
	line := in.HeaderLine
	sample, err := firstRows(g, line)
	switch {
	case err != nil:
		return nil, err
	case line > 0 && (len(sample) == 0 || sample[0].line != line):
		return nil, emptyHeaderLine(in, line)
	}
	return (&table{in: in, grid: g, separator: separator, heading: findHeading(sample, line)}).read()
}
