package datafile

import (
	"math"
	"strconv"

	"github.com/sscript-lang/sscript/cmd/internal/workbook"
)

// A sheet is the grid of a workbook.
type sheet struct {
	*workbook.Sheet
	in     *input
	warned bool // of its cells, which takes one pass to the end
}

func (b *batch) sheetRows(in *input) (*Rows, error) {
	s, err := workbook.Open(in.bytes, in.bytes.Size(), in.settings.sheet)
	if err != nil {
		return nil, in.failure(err)
	}
	if len(s.Others) > 0 {
		b.warn(lineFault(in.name, 0, "only the sheet %s was read, but there are also cells in %s; --sheet NAME says which to read", quote(s.Name), workbook.List(s.Others)))
	}
	return b.gridRows(in, &sheet{Sheet: s, in: in})
}

func (s *sheet) rows(from int, yield func(*row) bool) error {
	var r row
	rows := s.Rows()
	for rows.Next() {
		r.reset(rows.Number)
		for _, cell := range rows.Cells {
			r.addTyped(typedCell(cell))
		}
		if r.line >= from && r.filled > 0 && !yield(&r) {
			return nil
		}
	}
	if err := rows.Err(); err != nil {
		return s.in.failure(err)
	}
	if !s.warned {
		s.warned = true
		for _, w := range rows.Warnings() {
			s.in.warn(s.in.failure(&w))
		}
	}
	return nil
}

// typedCell returns the text and the value of a workbook's cell.
func typedCell(cell any) (text string, value any) {
	switch cell := cell.(type) {
	case string:
		if trimBlanks(cell) != "" {
			return cell, cell
		}
	case bool:
		return strconv.FormatBool(cell), cell
	case float64:
		if cell == math.Trunc(cell) && math.Abs(cell) <= largestExact {
			return strconv.FormatInt(int64(cell), 10), int64(cell)
		}
		return strconv.FormatFloat(cell, 'f', -1, 64), cell
	case workbook.NoValue:
		return "N/A", nil // The search for the header knows this mark.
	}
	return "", nil
}
