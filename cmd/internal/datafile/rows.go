package datafile

import (
	"iter"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
)

// A Row is one record of a file. Nothing changes it once it has been yielded.
type Row struct {
	Fields *host.Record
	Index  int // from 1
	Line   int // where it starts in the file
}

// Rows are the records of a file that has been checked from end to end, so that a
// mail merge does not stop half-way. A table or JSON Lines is read again, and never held.
type Rows struct {
	in      *input
	columns []string
	count   int
	each    func(yield func(row *host.Record, line int) bool) error
}

// Name returns the file's name, as messages show it.
func (r *Rows) Name() string { return r.in.name }

// Len returns how many rows there are.
func (r *Rows) Len() int { return r.count }

// Columns returns the names in a table's header, or else those that any of the records has.
func (r *Rows) Columns() []string { return r.columns }

// Close lets go of the file.
func (r *Rows) Close() { r.in.close() }

// All yields the rows in order, from the first at each call. An error comes
// last, and only if the file has changed or can no longer be read.
func (r *Rows) All() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		index, more := 0, true
		err := r.each(func(fields *host.Record, line int) bool {
			index++
			more = yield(Row{fields, index, line}, nil)
			return more
		})
		if err == nil && index != r.count {
			err = r.in.changed(0)
		}
		if err != nil && more {
			yield(Row{}, err)
		}
	}
}

func (in *input) changed(line int) *Fault {
	return lineFault(in.name, line, "the file changed while it was being read; run the command again")
}

func (b *batch) openRows(path string) (rows *Rows, err error) {
	in, err := b.open(path, anySize)
	if err != nil {
		return nil, err
	}
	switch in.format {
	case tableFormat, workbookFormat:
		rows, err = b.tableRows(in)
	case jsonLinesFormat:
		rows, err = recordRows(in, func(yield func(any, int) bool) error { return eachJSONLine(in, yield) })
	default:
		rows, err = documentRows(in)
	}
	if err != nil {
		in.close()
		return nil, err
	}
	return rows, nil
}

// recordRows checks that all the values are records, and gathers their names.
func recordRows(in *input, values func(yield func(value any, line int) bool) error) (*Rows, error) {
	const mostColumns = 10_000 // keys that differ in every row must not fill the memory
	rows := &Rows{in: in}
	rows.each = func(yield func(*host.Record, int) bool) (fault error) {
		err := values(func(value any, line int) bool {
			record, ok := value.(*host.Record)
			if !ok {
				fault = lineFault(in.name, line, "--each needs a record with named fields for each row, but this is %s", kindOf(value))
			}
			return ok && yield(record, line)
		})
		if err != nil {
			return err
		}
		return fault
	}
	var columns fields
	var last *host.Header
	err := rows.each(func(record *host.Record, _ int) bool {
		rows.count++
		if record.Header != last {
			last = record.Header
			for _, name := range last.Names() {
				if len(columns.names) < mostColumns && columns.find(name) < 0 {
					columns.add(strings.Clone(name), nil)
				}
			}
		}
		return true
	})
	rows.columns = columns.names
	return rows, err
}

func documentRows(in *input) (*Rows, error) {
	lines := itemLines{}
	value, err := readDocument(in, lines)
	if err != nil {
		return nil, err
	}
	items, err := listIn(in, value)
	if err != nil {
		return nil, err
	}
	return recordRows(in, func(yield func(any, int) bool) error {
		for i, item := range items {
			if !yield(item, lines[&items[0]][i]) {
				break
			}
		}
		return nil
	})
}

// listIn returns a list, or the one list of records in a record, which is all that TOML can write.
func listIn(in *input, value any) ([]any, error) {
	if items, ok := value.([]any); ok {
		return items, nil
	}
	var lists fields
	if record, ok := value.(*host.Record); ok {
		for i, field := range record.Values {
			if items, ok := field.([]any); ok && (len(items) > 0 && isRecord(items[0]) || len(record.Values) == 1) {
				lists.add(record.Header.Names()[i], items)
			}
		}
	}
	switch len(lists.names) {
	case 0:
		return nil, lineFault(in.name, 0, "--each needs a table or a list of records, but the file holds %s; for a single run, give it with --data", kindOf(value))
	case 1:
		return lists.values[0].([]any), nil
	}
	return nil, lineFault(in.name, 0, "--each needs one list of records, but the file has both %s and %s; put the rows in a file of their own",
		quote(lists.names[0]), quote(lists.names[1]))
}

func isRecord(value any) bool {
	_, ok := value.(*host.Record)
	return ok
}

func kindOf(value any) string {
	switch value.(type) {
	case *host.Record:
		return "one record"
	case []any:
		return "a list"
	}
	return "a single value"
}
