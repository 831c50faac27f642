package table

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/workbook"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A sheet is the grid of a workbook.
type sheet struct {
	*workbook.Sheet
	in      *input
	noted   int  // the last totals row that has had its note, since every pass meets it
	checked bool // a pass has seen the row under the header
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
	if in.TotalsRow == "keep" {
		s.KeepTotals()
	}
	return gridRows(in, &sheet{Sheet: s, in: in}, "")
}

func (s *sheet) rows(from int, yield func(*row) bool) (fault error) {
	var r row
	isBelowHeader := from > max(s.in.HeaderLine, 0) // The search for the header starts further up.
	err := s.Rows(func(own workbook.Row) bool {
		if own.Number < from {
			return true
		}
		r.reset(own.Number)
		for _, cell := range own.Cells {
			r.addTyped(s.typedCell(cell))
		}
		if own.HadTotals && own.Number > s.noted && s.in.TotalsRow == "" {
			s.noted = own.Number
			s.in.Warnf(r.line, "this is the totals row of the workbook's table, so it is left out; "+
				"--totals-row keep makes it a row, and --totals-row skip ends this note")
		}
		if isBelowHeader && !s.checked {
			s.checked, fault = true, s.checkUnderHeader(own)
		}
		switch {
		case r.filled == 0:
			return fault == nil
		case !own.Hidden || s.in.HiddenRows == "keep" || r.line == s.in.HeaderLine:
		case s.in.HiddenRows == "skip":
			return fault == nil
		case isBelowHeader || r.filled > 1: // A hidden title changes nothing.
			fault = s.in.Errorf(r.line, "this row is hidden or filtered out; "+
				"give --hidden-rows skip to leave out such rows, or --hidden-rows keep to read them")
		}
		return fault == nil && yield(&r)
	})
	return cmp.Or(fault, s.in.Failure(err))
}

// checkUnderHeader refuses a header of two rows, whose second would be taken for data.
func (s *sheet) checkUnderHeader(first workbook.Row) error {
	if !first.Continues || s.in.HeaderLine != 0 {
		return nil
	}
	return s.in.Errorf(first.Number, "a cell of this row is merged with the header above it; "+
		"if this row has the names of the columns, give --header-line %d, and else the number of the row that has them",
		first.Number)
}

// typedCell returns the text and the value of a workbook's cell.
func (s *sheet) typedCell(cell any) (text string, value any) {
	switch own := cell.(type) {
	case string:
		text = own
	case bool:
		text = strconv.FormatBool(own)
	case int64:
		text = strconv.FormatInt(own, 10)
	case *host.Spelled:
		text = own.Text
	case workbook.NoValue:
		file := strings.TrimSuffix(s.in.Name, "#"+s.in.Sheet)
		return own.Shown, &host.Broken{Err: fmt.Errorf("is %s in the cell %s of the sheet %s in %s; %s",
			own.What, own.Cell, wording.Quote(s.Name), file, own.Advice)}
	}
	return text, cell
}
