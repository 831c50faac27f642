package datafile

import (
	"fmt"

	"github.com/sscript-lang/sscript/internal/host"
)

// A table is a CSV or TSV file. It is read twice: to type its columns, and for its rows.
type table struct {
	in *input
	layout
	width  int // of the header in the file
	header *host.Header
	kept   []keptColumn // one for each name of the header
}

type keptColumn struct {
	position int      // in the file
	notation notation // the zero value for text
}

func (b *batch) tableRows(in *input) (*Rows, error) {
	l, err := b.findLayout(in)
	if err != nil {
		return nil, err
	}
	t := &table{in: in, layout: l}
	rows := t.scanner()
	if l.headerLine == 0 || !rows.scan() {
		if rows.err != nil {
			return nil, rows.err
		}
		b.warn(lineFault(in.name, 0, "the table is empty: it has not even a header"))
		return &Rows{in: in, each: func(func(*host.Record, int) bool) error { return nil }}, nil
	}
	t.headerLine, t.width = rows.line, len(rows.cells)
	columns, names, err := t.columnsOf(rows.cells)
	if err != nil {
		return nil, err
	}
	count := 0
	for ; rows.scan(); count++ {
		if rows.width > t.width {
			return nil, t.tooWide(rows)
		}
		for i, cell := range rows.cells[:rows.width] {
			if cell != "" {
				columns[i].see(cell, rows.line)
			}
		}
	}
	if rows.err != nil {
		return nil, rows.err
	}
	t.keep(b, columns, names)
	b.tables = append(b.tables, t.header)
	return &Rows{in: in, columns: t.header.Names(), count: count, each: t.each}, nil
}

// scanner returns a scanner whose next row is the header.
func (t *table) scanner() *scanner {
	lines := t.in.lines(t.in.text())
	for ok := true; ok && lines.number < t.headerLine-1; {
		_, ok = lines.next()
	}
	return &scanner{lineReader: lines, separator: t.separator}
}

func (t *table) columnsOf(header []string) ([]column, *fields, error) {
	columns, names := make([]column, len(header)), new(fields)
	for i, cell := range header {
		name := trimBlanks(cell)
		if first := names.find(name); first >= 0 {
			return nil, nil, lineFault(t.in.name, t.headerLine, "the column %s is given twice, as columns %d and %d; rename one", quote(name), names.values[first], i+1)
		}
		if name != "" {
			names.add(name, i+1)
		}
		columns[i] = column{name: name, notations: notationsWith(t.separator)}
	}
	return columns, names, nil
}

func (t *table) tooWide(row *scanner) *Fault {
	return lineFault(t.in.name, row.line,
		"this row has %d cells, but the header on line %d has %d; put quotes around a cell with %s in it, or give --separator or --header-line if either was misjudged",
		row.width, t.headerLine, t.width, quote(t.separator))
}

// keep makes the header of the columns that have a name or a filled cell.
func (t *table) keep(b *batch, columns []column, taken *fields) {
	var names []string
	warned := false
	for i, c := range columns {
		if c.name == "" && c.firstLine == 0 {
			continue
		}
		if c.name == "" {
			for c.name = fmt.Sprintf("column_%d", i+1); taken.find(c.name) >= 0; {
				c.name += "_"
			}
			if i > 0 && !warned { // the first often holds the numbers of the rows
				warned = true
				b.warn(lineFault(t.in.name, t.headerLine, "column %d has a cell on line %d but no name, so it is called %s; if this line is not the header, give --header-line N",
					i+1, c.firstLine, c.name))
			}
		}
		names, t.kept = append(names, c.name), append(t.kept, keptColumn{position: i})
	}
	t.header = host.NewTableHeader(names)
	for _, name := range b.Text {
		if i := t.header.Find(name); i >= 0 {
			columns[t.kept[i].position].why = "--text says so"
		}
	}
	for i, name := range names {
		var why string
		if t.kept[i].notation, why = columns[t.kept[i].position].conclude(); why != "" {
			t.header.Explain(i, fmt.Sprintf("column %s of %s is text because %s", quote(name), t.in.name, why))
		}
	}
}

func (t *table) each(yield func(row *host.Record, line int) bool) error {
	rows := t.scanner()
	for rows.scan(); rows.err == nil && rows.scan(); {
		values, ok := make([]any, len(t.kept)), rows.width <= t.width
		for i, c := range t.kept {
			cell := ""
			if c.position < rows.width {
				cell = rows.cells[c.position]
			}
			if c.notation == (notation{}) {
				values[i] = cell
			} else if cell != "" && ok {
				values[i], ok = c.notation.value(cell)
			}
		}
		if !ok {
			return t.in.changed(rows.line)
		}
		if !yield(&host.Record{Header: t.header, Values: values}, rows.line) {
			break
		}
	}
	return rows.err
}
