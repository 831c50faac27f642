package workbook

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// A pass goes once through the rows of a sheet.
type pass struct {
	number int   // of the current row, from 1
	cells  []any // of that row

	sheet        *Sheet
	xml          *stream
	filled, gaps int // cells so far

	hidden, errors, uncomputed, notDates tally
}

// NoValue is a cell that holds an error, or a formula with no stored result.
type NoValue struct{}

// A tally counts the rows or cells that deserve one warning, and keeps the words for the first.
type tally struct {
	first *files.Error
	count int
}

func (t *tally) add(row int, format string, args ...any) {
	t.count++
	if t.first == nil {
		t.first = fault(row, format, args...)
	}
}

// Rows yields each row that has a filled cell, until yield returns false. The cells go up to the last filled one,
// and the next row overwrites them. Each is nil, NoValue, a bool, a float64 or a string.
// A pass that reaches the end returns one warning for each kind of doubt.
func (s *Sheet) Rows(yield func(number int, cells []any) bool) (warnings []*files.Error, _ error) {
	r := &pass{sheet: s, xml: newStream(s.part)}
	for e := range r.xml.elements {
		if e.Name.Local != "row" || r.xml.depth != 3 { // A drawing's anchor has a row too, further in.
			continue
		}
		r.xml.renew()
		if err := r.readRow(e); err != nil {
			return nil, explain(r.number, err)
		}
		if r.xml.err == nil && len(r.cells) > 0 && !yield(r.number, r.cells) {
			return nil, nil
		}
	}
	if err := r.xml.failure(); err != nil {
		return nil, explain(r.number, err)
	}
	for _, t := range []tally{r.hidden, r.errors, r.uncomputed, r.notDates} {
		if t.count > 1 {
			t.first.Message += fmt.Sprintf(" (and %d more like it)", t.count-1)
		}
		if t.count > 0 {
			warnings = append(warnings, t.first)
		}
	}
	return warnings, nil
}

func (r *pass) readRow(row xml.StartElement) error {
	number := r.number + 1
	if given := attribute(row, "r"); given != "" {
		number, _ = strconv.Atoi(given)
	}
	if number <= r.number || number > lastRow {
		return fmt.Errorf("a row's number is out of order, or over %d", lastRow)
	}
	r.number, r.cells = number, r.cells[:0]
	column := 0
	for e := range r.xml.elements {
		if e.Name.Local != "c" {
			continue
		}
		column++
		if name := attribute(e, "r"); name != "" {
			column = columnOf(name)
		}
		if column <= len(r.cells) || column > lastColumn {
			return fmt.Errorf("a cell is out of order, or beyond column %d", lastColumn)
		}
		value, err := r.readCell(e, column)
		if err != nil {
			return err
		}
		if value != nil && value != "" {
			gap := column - 1 - len(r.cells)
			r.cells = append(append(r.cells, make([]any, gap)...), value)
			r.filled, r.gaps = r.filled+1, r.gaps+gap
		}
	}
	// A small file could otherwise stand for billions of empty cells.
	if r.gaps > 1<<24+100*r.filled {
		return fault(r.number, "the sheet has too many empty cells between its filled ones; delete the stray cells far to the right of the table")
	}
	if isTrue(attribute(row, "hidden")) && len(r.cells) > 0 {
		r.hidden.add(r.number, "this row is hidden or filtered out, but is read all the same; delete it to leave it out")
	}
	return nil
}

func isTrue(s string) bool { return s == "1" || s == "true" }

func (r *pass) readCell(cell xml.StartElement, column int) (any, error) {
	var text string
	var stored, formula bool
	for e := range r.xml.elements {
		switch e.Name.Local {
		case "v":
			text, stored = unescape(r.xml.text()), true
		case "is":
			text, stored = r.xml.richText(), true
		case "f":
			formula = true
		}
	}
	kind := attribute(cell, "t")
	if stored && (kind == "str" || kind == "inlineStr") {
		return text, nil
	}
	name := cellName{column, r.number}
	text = strings.TrimSpace(text)
	switch {
	case text == "":
		if formula {
			r.uncomputed.add(r.number, "the formula in %s has no stored result, so the cell has no value; open the workbook in a spreadsheet program and save it", name)
			return NoValue{}, nil
		}
		return nil, nil
	case kind == "e":
		r.errors.add(r.number, "the cell %s holds the error %.20q, so it has no value", name, text)
		return NoValue{}, nil
	case kind == "b":
		return isTrue(text), nil
	case kind == "d":
		return r.format(cell).trimISO(text), nil
	case kind == "s":
		if text, ok := r.sheet.strings.at(text); ok {
			return text, nil
		}
		return nil, fmt.Errorf("the text of the cell %s is missing", name)
	}
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return nil, fmt.Errorf("the cell %s has %.20q for a number", name, text)
	}
	format := r.format(cell)
	if format.boolean && (number == 0 || number == 1) {
		return number == 1, nil
	}
	if text, ok := format.text(number, r.sheet.date1904); ok {
		return text, nil
	}
	if format.date || format.time {
		r.notDates.add(r.number, "the cell %s is shown as a date or time, but %v is none, so it stays a number",
			name, number)
	}
	return number, nil
}

func (r *pass) format(cell xml.StartElement) numberFormat {
	style, _ := strconv.Atoi(cmp.Or(attribute(cell, "s"), "0"))
	if style < 0 || style >= len(r.sheet.formats) {
		return numberFormat{}
	}
	return r.sheet.formats[style]
}

// A cellName prints as B7 does.
type cellName struct{ column, row int }

// The size of a sheet: its last cell is XFD1048576.
const lastColumn, lastRow = 1 << 14, 1 << 20

func (c cellName) String() string {
	name := strconv.Itoa(c.row)
	for n := c.column; n > 0; n = (n - 1) / 26 {
		name = string(rune('A'+(n-1)%26)) + name
	}
	return name
}

// columnOf returns 2 for B7, and 0 for what is no cell's name.
func columnOf(name string) (column int) {
	for _, c := range strings.ToUpper(strings.TrimRight(name, "0123456789")) {
		if c < 'A' || c > 'Z' || column > lastColumn {
			return 0
		}
		column = column*26 + int(c-'A') + 1
	}
	return column
}
