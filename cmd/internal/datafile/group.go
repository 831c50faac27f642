package datafile

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A groupKey is a cell as it is written and as a number. Both must agree, so that neither
// 1.1 and 1.10 share a letter, nor two long numbers that a spreadsheet shows alike.
type groupKey struct {
	text   string
	number float64
}

// GroupBy makes r yield one row for each value of a column, with the rows that have this value as its Members.
// Only the rows that takes accepts count. They are held in memory.
func (r *Rows) GroupBy(column string, takes func(Row) (bool, error)) error {
	groups, positions := []Row{}, map[groupKey]int{}
	isKnown := r.Count == 0 && (len(r.Columns) == 0 || host.NewTableHeader(r.Columns).Find(column) >= 0)
	for row, err := range r.All() {
		if err != nil {
			return err
		}
		cell, found := row.Fields.Get(column)
		isKnown = isKnown || found
		isTaken, err := takes(row)
		if err != nil {
			return err
		}
		if !isTaken {
			continue
		}
		key, ok := keyOf(cell)
		if !ok {
			return r.Errorf(row.Line, "--group-by needs a text or a number, but %s holds several values here; "+
				"name another column", wording.Quote(column))
		}
		if r.Take(r.Bytes.Size()/int64(r.Count)+2*RecordSize+ValueSize*int64(1+len(row.Fields.Values))) != nil {
			return r.Errorf(0, "the rows are too large for --group-by, which holds them in memory; "+
				"raise the limit, as with --max-data 8GiB, or take fewer with --where")
		}
		at, exists := positions[key]
		if !exists || key == (groupKey{}) { // Two people who both lack an email must not get one letter.
			at = len(groups)
			positions[key], groups = at, append(groups, Row{Fields: row.Fields, Index: at + 1, Line: row.Line})
		}
		groups[at].Members = append(groups[at].Members, row)
	}
	if !isKnown {
		return r.Errorf(0, "--group-by names the column %s, %s", wording.Quote(column), r.whyNotFound(column))
	}
	r.groups, r.Count = groups, len(groups)
	return nil
}

// IsGrouped reports whether the rows are those of [Rows.GroupBy].
func (r *Rows) IsGrouped() bool { return r.groups != nil }

func (r *Rows) whyNotFound(column string) string {
	if alike := host.NewTableHeader(r.Columns).Alike(column); len(alike) > 1 {
		return "which is not clear" + fault.ListAdvice("write exactly one of", alike)
	}
	return "which the table does not have" + r.ListColumns() + wording.Hint(column, r.Columns)
}

// keyOf returns the zero key for a cell without a value, and fails for a vector or a record.
func keyOf(cell any) (_ groupKey, ok bool) {
	switch cell := cell.(type) {
	case nil, *host.Broken:
		return groupKey{}, true
	case []any, *host.Record:
		return groupKey{}, false
	case *host.Spelled:
		return groupKey{cell.Text, cell.Number}, true
	}
	// What nobody can see, such as how an accent is stored, must not split a customer's letter in two.
	text := strings.ReplaceAll(TrimBlanks(fmt.Sprint(cell)), "\u00a0", " ")
	return groupKey{text: norm.NFC.String(text)}, true
}
