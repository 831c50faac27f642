package workbook

import (
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// Rows go once through the rows of a sheet that have a filled cell.
type Rows struct {
	Number int   // of the current row, from 1
	Cells  []any // up to its last filled cell, each nil, NoValue, bool, float64 or string; Next overwrites them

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
	if t.count++; t.first == nil {
		t.first = fault(row, format, args...)
	}
}

// Rows starts at the top of the sheet.
func (s *Sheet) Rows() *Rows { return &Rows{sheet: s, xml: newStream(s.part)} }

// Next moves to the next row, and reports whether there is one.
func (r *Rows) Next() bool {
	for e, ok := r.xml.within(0); ok; e, ok = r.xml.within(0) {
		if e.Name.Local != "row" || r.xml.depth != 3 { // A drawing's anchor has a row too, further in.
			continue
		}
		r.xml.renew()
		if err := r.readRow(e); err != nil {
			r.xml.err = err
		}
		if r.xml.err == nil && len(r.Cells) > 0 {
			return true
		}
	}
	return false
}

// Err returns why Next stopped, or nil at the end of the sheet.
func (r *Rows) Err() error {
	if err := r.xml.failure(); err != nil {
		return damaged(r.Number, err)
	}
	return nil
}

// Warnings returns one warning for each kind of doubt in the rows so far.
func (r *Rows) Warnings() (all []files.Error) {
	for _, t := range []tally{r.hidden, r.errors, r.uncomputed, r.notDates} {
		if t.count > 1 {
			all = append(all, *fault(t.first.Line, "%s (and %d more like it)", t.first.Message, t.count-1))
		} else if t.count == 1 {
			all = append(all, *t.first)
		}
	}
	return all
}

func (r *Rows) readRow(row xml.StartElement) error {
	number := r.Number + 1
	if given := attribute(row, "r"); given != "" {
		number, _ = strconv.Atoi(given)
	}
	if number <= r.Number || number > lastRow {
		return fmt.Errorf("a row's number is out of order, or over %d", lastRow)
	}
	r.Number, r.Cells = number, r.Cells[:0]
	column := 0
	for depth := r.xml.depth; ; {
		e, ok := r.xml.within(depth)
		if !ok {
			break
		}
		if e.Name.Local != "c" {
			continue
		}
		column++
		if name := attribute(e, "r"); name != "" {
			column = columnOf(name)
		}
		if column <= len(r.Cells) || column > lastColumn {
			return fmt.Errorf("a cell is out of order, or beyond column %d", lastColumn)
		}
		value, err := r.readCell(e, column)
		if err != nil {
			return err
		}
		if value != nil && value != "" {
			gap := column - 1 - len(r.Cells)
			r.Cells = append(append(r.Cells, make([]any, gap)...), value)
			r.filled, r.gaps = r.filled+1, r.gaps+gap
		}
	}
	// A small file could otherwise stand for billions of empty cells.
	if r.gaps > 1<<24+100*r.filled {
		return fault(r.Number, "the sheet has too many empty cells between its filled ones; delete the stray cells far to the right of the table")
	}
	if isTrue(attribute(row, "hidden")) && len(r.Cells) > 0 {
		r.hidden.add(r.Number, "this row is hidden or filtered out, but is read all the same; delete it to leave it out")
	}
	return nil
}

func isTrue(s string) bool { return s == "1" || s == "true" }

func (r *Rows) readCell(cell xml.StartElement, column int) (any, error) {
	var text string
	var stored, formula bool
	for depth := r.xml.depth; ; {
		e, ok := r.xml.within(depth)
		if !ok {
			break
		}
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
	name := cellName{column, r.Number}
	switch text = strings.TrimSpace(text); {
	case text == "":
		if formula {
			r.uncomputed.add(r.Number, "the formula in %s has no stored result, so the cell has no value; open the workbook in a spreadsheet program and save it", name)
			return NoValue{}, nil
		}
		return nil, nil
	case kind == "e":
		r.errors.add(r.Number, "the cell %s holds the error %.20q, so it has no value", name, text)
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
		r.notDates.add(r.Number, "the cell %s is shown as a date or time, but %v is none, so it stays a number", name, number)
	}
	return number, nil
}

func (r *Rows) format(cell xml.StartElement) numberFormat {
	style := 0
	if given := attribute(cell, "s"); given != "" {
		style, _ = strconv.Atoi(given)
	}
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
