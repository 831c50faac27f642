package datafile

import (
	"fmt"
	"iter"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/fault"
)

// A Row is one record of a file. Nothing changes it once it has been yielded.
type Row struct {
	Fields *host.Record
	Index  int // from 1
	Line   int // where it starts in the file

	// Members are the rows of a group, which has the first one's Fields and Line, and an Index among the groups.
	Members []Row
}

// MemberFields returns the fields of each of a group's rows.
func (r Row) MemberFields() []any {
	all := make([]any, len(r.Members))
	for i, member := range r.Members {
		all[i] = member.Fields
	}
	return all
}

// Rows are the records of a file that has been checked from end to end, so that a mail merge
// does not stop half-way. A table or JSON Lines is read again for each pass, and never held.
type Rows struct {
	*File
	Columns []string // the names in a table's header, or else those that any of the records has
	Count   int

	// Each makes one pass, until yield returns false. It is for [Rows.All] to call.
	Each func(yield func(fields *host.Record, line int) bool) error

	groups []Row // see [Rows.GroupBy]
}

// All yields the rows in order, from the first at each call. An error comes
// last, and only if the file has changed or can no longer be read.
func (r *Rows) All() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		if r.IsGrouped() {
			for _, group := range r.groups {
				if !yield(group, nil) {
					break
				}
			}
			return
		}
		index, more := 0, true
		err := r.Each(func(fields *host.Record, line int) bool {
			index++
			more = yield(Row{Fields: fields, Index: index, Line: line}, nil)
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

// ListColumns returns the advice that lists the table's columns.
func (r *Rows) ListColumns() string {
	const mostListed = 100
	var listed []string
	for _, column := range r.Columns[:min(len(r.Columns), mostListed)] {
		listed = append(listed, fault.Name(column))
	}
	if more := len(r.Columns) - len(listed); more > 0 {
		listed = append(listed, fmt.Sprintf("and %d more", more))
	}
	if listed == nil {
		return "; " + r.Name + " has no columns"
	}
	return "; the columns of " + r.Name + " are " + strings.Join(listed, ", ")
}

// Changed returns the error for a line that differs from what an earlier pass saw.
func (f *File) Changed(line int) error {
	return f.Errorf(line, "the file changed while it was being read; run the command again")
}
