package table

import (
	"math"
	"strconv"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/workbook"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A sheet is the grid of a workbook.
type sheet struct {
	*workbook.Sheet
	in     *input
	warned bool // Every pass to the end finds the same warnings, and only the first gives them.
}

func sheetRows(in *input) (*datafile.Rows, error) {
	s, err := workbook.Open(in.Bytes, in.Bytes.Size(), in.Sheet)
	if err != nil {
		return nil, in.Failure(err)
	}
	if len(s.Others) > 0 {
		in.Warnf(0, "only the sheet %s was read, but there are also cells in %s; --sheet NAME says which to read",
			wording.Quote(s.Name), workbook.List(s.Others))
	}
	return gridRows(in, &sheet{Sheet: s, in: in})
}

func (s *sheet) rows(from int, yield func(*row) bool) error {
	var r row
	warnings, err := s.Rows(func(number int, cells []any) bool {
		r.reset(number)
		for _, cell := range cells {
			r.addTyped(typedCell(cell))
		}
		return r.line < from || r.filled == 0 || yield(&r)
	})
	if !s.warned {
		for _, w := range warnings {
			s.in.Warnf(w.Line, "%s", w.Message)
		}
		s.warned = len(warnings) > 0
	}
	return s.in.Failure(err)
}

// typedCell returns the text and the value of a workbook's cell.
func typedCell(cell any) (text string, value any) {
	switch cell := cell.(type) {
	case string:
		if datafile.TrimBlanks(cell) != "" {
			return cell, cell
		}
	case bool:
		return strconv.FormatBool(cell), cell
	case float64:
		if cell == math.Trunc(cell) && math.Abs(cell) <= datafile.LargestExact {
			return strconv.FormatInt(int64(cell), 10), int64(cell)
		}
		return strconv.FormatFloat(cell, 'f', -1, 64), cell
	case workbook.NoValue:
		return "N/A", nil // The search for the header knows this mark.
	}
	return "", nil
}
