package dataflags

import (
	"fmt"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/host"
)

// ReadSample returns the sample data in the file at path, or none if path is empty.
// Of the options only the encoding, the limit and the warnings apply; the others are for the files that flags name.
func (o Options) ReadSample(path string) ([]any, error) {
	if path == "" {
		return nil, nil
	}
	data, err := Options{Encoding: o.Encoding, MaxData: o.MaxData, Warn: o.Warn}.Read(path)
	if err != nil {
		return nil, err
	}
	if _, ok := data.(*host.Record); !ok && data != nil {
		return nil, fmt.Errorf("cannot use %s as sample data: it must hold a record, whose fields are the variables", path)
	}
	return []any{data}, nil
}

// Samples returns the sample data that the flags of a command give, or none if they give no data.
// each is the file of --each, and groupBy the column of --group-by; both may be "".
// Of the rows only those are kept that show something new.
func (flags *Flags) Samples(each, groupBy string) (samples []any, _ error) {
	if len(flags.Data)+len(flags.Merge)+len(flags.Set)+len(flags.SetString) == 0 && !flags.Env && each == "" {
		return nil, nil
	}
	vars, rows, err := flags.Load(each)
	if err != nil {
		return nil, err
	}
	if flags.Env {
		// The run will have another environment. A null in a sample is of unknown type.
		vars.Set.Set(envName, nil)
	}
	if rows == nil {
		return []any{vars.Record()}, nil
	}
	defer rows.Close()
	if groupBy != "" {
		if err := rows.GroupBy(groupBy, func(datafile.Row) (bool, error) { return true, nil }); err != nil {
			return nil, err
		}
	}
	seen := shapes{}
	for row, err := range rows.All() {
		if err != nil {
			return nil, err
		}
		isNew := seen.add(row.Fields)
		if seen.add(row.MemberFields()) || isNew {
			samples = append(samples, vars.WithRow(row))
		}
	}
	if samples == nil { // a header alone still names the inputs
		blank := &host.Record{Header: host.NewTableHeader(rows.Columns), Values: make([]any, len(rows.Columns))}
		row := datafile.Row{Fields: blank, Index: 1}
		if rows.IsGrouped() {
			row.Members = []datafile.Row{row}
		}
		samples = []any{vars.WithRow(row)}
	}
	return samples, nil
}

// shapes are the types that have been seen at one place in the rows, and at the places below it.
type shapes map[step]shapes

// A step is a field, or the items, or one type of a value.
type step struct {
	kind byte // 'f', 'i' or 't'; or 'n' for the names of a record
	name string
}

func (s shapes) below(to step) (_ shapes, isNew bool) {
	if s[to] == nil {
		s[to], isNew = shapes{}, true
	}
	return s[to], isNew
}

// add takes in a value of a data file, and reports whether it showed anything new.
func (s shapes) add(value any) (isNew bool) {
	kind := fmt.Sprintf("%T", value)
	if n, ok := value.(int64); ok && (n > datafile.LargestExact || n < -datafile.LargestExact) {
		kind = "digits" // it is read as a string
	}
	if n, ok := value.(*host.Spelled); ok && n.IsInt {
		kind = "int64"
	}
	_, isNew = s.below(step{'t', kind})
	switch value := value.(type) {
	case []any:
		items, _ := s.below(step{kind: 'i'})
		for _, item := range value {
			isNew = items.add(item) || isNew
		}
	case *host.Record:
		// A record that lacks a field of the others is new too.
		_, hasNewNames := s.below(step{'n', strings.Join(value.Names(), "\n")})
		isNew = isNew || hasNewNames
		for i, name := range value.Header.Names() {
			field, _ := s.below(step{'f', name})
			isNew = field.add(value.Values[i]) || isNew
		}
	}
	return isNew
}
