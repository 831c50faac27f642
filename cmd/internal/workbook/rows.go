package workbook

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
)

// A Row is a row of a sheet.
type Row struct {
	Number int   // from 1
	Cells  []any // each nil, a NoValue, a bool, an int64, a *host.Spelled or a string

	Hidden    bool // by hand, by a filter, or in a closed group
	Continues bool // a cell is merged with one above it, and has its value
	HadTotals bool // it is the totals row of a table, whose cells are left out
}

// A NoValue is a cell that holds an error, a formula with no stored result, or a date that is none.
type NoValue struct {
	Cell         string // such as B7
	Shown        string // such as #N/A, or a mark of that form
	What, Advice string // for a message
}

// A pass goes once through the rows of a sheet.
type pass struct {
	Row // the current one

	sheet        *Sheet
	xml          *stream
	filled, gaps int       // cells so far
	merged       []area    // those that start further down
	carried      []carried // those that have started
}

// Rows yields each row that has a filled cell of its own, until yield returns false.
// The next row overwrites the cells.
func (s *Sheet) Rows(yield func(Row) bool) error {
	r := &pass{sheet: s, xml: newStream(s.part), merged: s.merged}
	for e := range r.xml.elements {
		if e.name != "row" || r.xml.depth != 3 { // A drawing's anchor has a row too, further in.
			continue
		}
		r.xml.renew()
		if err := r.readRow(e); err != nil {
			return explain(r.Number, err)
		}
		if r.xml.err == nil && len(r.Cells) > 0 && !yield(r.Row) {
			return nil
		}
	}
	return explain(r.Number, r.xml.failure())
}

func (r *pass) readRow(row *element) error {
	number := r.Number + 1
	if row.r != "" {
		number, _ = strconv.Atoi(row.r)
	}
	if number <= r.Number || number > lastRow {
		return fmt.Errorf("a row's number is out of order, or over %d", lastRow)
	}
	r.Row = Row{Number: number, Cells: r.Cells[:0]}
	r.Hidden = isTrue(row.hidden) || row.ht == "0"
	column := 0
	for e := range r.xml.elements {
		if e.name != "c" {
			continue
		}
		column++
		if e.r != "" {
			column = columnOf(e.r)
		}
		if column <= len(r.Cells) || column > lastColumn {
			return fmt.Errorf("a cell is out of order, or beyond column %d", lastColumn)
		}
		value, err := r.readCell(e.t, e.s, column)
		if err != nil {
			return err
		}
		value = trimmed(value)
		if value != nil {
			gap := column - 1 - len(r.Cells)
			r.Cells = append(append(r.Cells, make([]any, gap)...), value)
			r.filled, r.gaps = r.filled+1, r.gaps+gap
		}
	}
	// A row whose every cell is merged with those above is only the lower part of a tall row.
	if len(r.Cells) > 0 {
		r.fillMerged()
		r.dropTotals()
	}
	// A small file could otherwise stand for billions of empty cells.
	if r.gaps > 1<<24+100*r.filled {
		return fault(r.Number, "the sheet has too many empty cells between its filled ones; "+
			"delete the stray cells far to the right of the table")
	}
	return nil
}

// trimmed drops the blanks around a value that is a text, and returns nil if they are all of it.
func trimmed(value any) any {
	text, isText := value.(string)
	switch short := datafile.TrimBlanks(text); {
	case isText && short == "":
		return nil
	case short != text:
		return short
	}
	return value
}

func isTrue(s string) bool { return s == "1" || s == "true" }

func (r *pass) readCell(kind, style string, column int) (any, error) {
	var text string
	var stored, formula bool
	for e := range r.xml.elements {
		switch e.name {
		case "v":
			text, stored = r.xml.text("</v>"), true
		case "is":
			text, stored = r.xml.richText(), true
		case "f":
			formula = true
		}
	}
	if stored && (kind == "str" || kind == "inlineStr") {
		return strings.Clone(unescape(text)), nil // It would keep the XML around it in memory.
	}
	name := cellName{column, r.Number}
	text = strings.TrimSpace(text)
	switch {
	case text == "" && formula:
		return NoValue{name.String(), "#FORMULA?", "a formula with no stored result",
			"open the workbook in a spreadsheet program and save it"}, nil
	case text == "":
		return nil, nil
	case kind == "e":
		text = fmt.Sprintf("%.20s", text)
		return NoValue{name.String(), text, text,
			fmt.Sprintf("correct the cell, or give --missing %q if that stands for no value", text)}, nil
	case kind == "b":
		return isTrue(text), nil
	case kind == "d":
		return r.format(style).usual().fromISO(strings.Clone(text)), nil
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
	if value, ok := r.format(style).value(number, r.sheet.date1904); ok {
		return value, nil
	}
	return NoValue{name.String(), "#DATE?", fmt.Sprintf("an impossible date (day number %v)", number),
		`correct the cell or its format, or give --missing "#DATE?" if it stands for no value`}, nil
}

func (r *pass) format(style string) numberFormat {
	i, _ := strconv.Atoi(cmp.Or(style, "0"))
	if i < 0 || i >= len(r.sheet.formats) {
		return numberFormat{}
	}
	return r.sheet.formats[i]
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
	for i := 0; i < len(name) && name[i] > '9'; i++ {
		c := name[i] &^ ('a' - 'A')
		if c < 'A' || c > 'Z' || column > lastColumn {
			return 0
		}
		column = column*26 + int(c-'A') + 1
	}
	return column
}
