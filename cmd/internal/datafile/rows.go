package datafile

import (
	"iter"

	"github.com/sscript-lang/sscript/internal/host"
)

// A Row is one record of a file. Nothing changes it once it has been yielded.
type Row struct {
	Fields *host.Record
	Index  int // from 1
	Line   int // where it starts in the file
}

// Rows are the records of a file that has been checked from end to end, so that a mail merge
// does not stop half-way. A table or JSON Lines is read again for each pass, and never held.
type Rows struct {
	*File
	Columns []string // the names in a table's header, or else those that any of the records has
	Count   int

	// Each makes one pass, until yield returns false. It is for [Rows.All] to call.
	Each func(yield func(fields *host.Record, line int) bool) error
}

// All yields the rows in order, from the first at each call. An error comes
// last, and only if the file has changed or can no longer be read.
func (r *Rows) All() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		index, more := 0, true
		err := r.Each(func(fields *host.Record, line int) bool {
			index++
			more = yield(Row{fields, index, line}, nil)
			return more
		})
		if err == nil && index != r.Count {
			err = r.Changed(0)
		}
		if err != nil && more {
			yield(Row{}, err)
		}
	}
}

// Changed returns the error for a line that differs from what an earlier pass saw.
func (f *File) Changed(line int) error {
	return f.Errorf(line, "the file changed while it was being read; run the command again")
}
