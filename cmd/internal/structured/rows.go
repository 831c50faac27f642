package structured

import (
	"cmp"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// Rows returns the records of a file for --each: the lines of JSON Lines, or the items of a list.
func Rows(f *datafile.File) (*datafile.Rows, error) {
	if f.Format == datafile.JSONLines {
		how := skimmed // The first pass only checks the file.
		defer func() { how = passing }()
		return recordRows(f, func(yield func(any, int) bool) error { return eachJSONLine(f, how, yield) })
	}
	doc := Document{items: places{}}
	if err := doc.read(f); err != nil {
		return nil, err
	}
	items, err := listIn(f, doc.Value)
	if err != nil {
		return nil, err
	}
	return recordRows(f, func(yield func(any, int) bool) error {
		at, line := 0, 1
		for i, item := range items {
			next := max(at, int(doc.items[&items[0]][i].Start))
			at, line = next, line+strings.Count(doc.text[at:next], "\n")
			if !yield(item, line) {
				break
			}
		}
		return nil
	})
}

// A pass yields the values of a file with their lines, until yield returns false.
type pass func(yield func(value any, line int) bool) error

// recordRows checks that all the values are records, and gathers their names.
func recordRows(f *datafile.File, values pass) (*datafile.Rows, error) {
	const mostColumns = 10_000 // Keys that differ in every row must not fill the memory.
	rows := &datafile.Rows{File: f}
	rows.Each = func(yield func(*host.Record, int) bool) (wrong error) {
		err := values(func(value any, line int) bool {
			record, ok := value.(*host.Record)
			if broken, isBroken := value.(*host.Broken); isBroken {
				wrong = f.Errorf(line, "this row %s", broken.Err)
			} else if !ok {
				wrong = f.Errorf(line,
					"--each needs a record with named fields for each row, but this is %s", kindOf(value))
			}
			return ok && yield(record, line)
		})
		return cmp.Or(err, wrong)
	}
	seen := map[string]bool{}
	var last *host.Header
	err := rows.Each(func(record *host.Record, _ int) bool {
		rows.Count++
		if record.Header == last {
			return true
		}
		last = record.Header
		for _, name := range last.Names() {
			if len(seen) < mostColumns && !seen[name] {
				seen[name], rows.Columns = true, append(rows.Columns, name)
			}
		}
		return true
	})
	return rows, err
}

// listIn returns a list, or the one list of records in a record, which is all that TOML can write.
func listIn(f *datafile.File, value any) (list []any, _ error) {
	if items, ok := value.([]any); ok {
		return items, nil
	}
	var names []string
	if record, ok := value.(*host.Record); ok {
		for i, field := range record.Values {
			items, ok := field.([]any)
			if ok && (len(items) > 0 && datafile.IsRecord(items[0]) || len(record.Values) == 1) {
				list, names = items, append(names, wording.Quote(record.Header.Names()[i]))
			}
		}
	}
	switch len(names) {
	case 0:
		return nil, f.Errorf(0,
			"--each needs a table or a list of records, but the file holds %s; for a single run, give it with --data",
			kindOf(value))
	case 1:
		return list, nil
	}
	return nil, f.Errorf(0,
		"--each needs one list of records, but the file has both %s and %s; put the rows in a file of their own",
		names[0], names[1])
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
