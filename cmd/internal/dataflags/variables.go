package dataflags

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
)

// Variables are what the flags give. Neither record is nil.
type Variables struct {
	Set   *host.Record // from --set and --set-string; a record in it has only the fields that they name
	Files *host.Record // from --data, --merge and --env

	rowAndIndex *host.Header
	options     Options
	layers      []layer // from the weakest
	hasEnv      bool
}

// A layer is the variables that one file gives.
type layer struct {
	path      string
	variables *host.Record
	isWhole   bool // its one variable is all of the file, not one field
}

// Record returns all the variables.
func (v *Variables) Record() *host.Record { return v.setOver(v.Files) }

// WithRow returns the variables of one run of --each. From the strongest, they
// are --set, a group's rows, the row's fields, row and index, and the files. It is safe for concurrent use.
func (v *Variables) WithRow(row datafile.Row) *host.Record {
	var all struct { // One allocation serves for the three.
		fields, place host.Record
		values        [2]any
	}
	all.values = [2]any{row.Fields, int64(row.Index)}
	all.place = host.Record{Header: v.rowAndIndex, Values: all.values[:], Under: v.Files}
	all.fields = host.Record{Header: row.Fields.Header, Values: row.Fields.Values, Under: &all.place}
	variables := &all.fields
	if row.Members != nil {
		variables = over(oneField("rows", row.MemberFields()), variables)
	}
	return v.setOver(variables)
}

// setOver lays the variables of --set over others. A record keeps the fields that --set does not name.
func (v *Variables) setOver(under *host.Record) *host.Record {
	all := over(v.Set, under)
	if !slices.ContainsFunc(v.Set.Values, datafile.IsRecord) {
		return all
	}
	all.Values = slices.Clone(all.Values)
	for i, name := range v.Set.Header.Names() {
		if old, found := under.Get(name); found {
			all.Values[i] = merged(old, all.Values[i])
		}
	}
	return all
}

func over(top, under *host.Record) *host.Record {
	if len(top.Values) == 0 {
		return under
	}
	return &host.Record{Header: top.Header, Values: top.Values, Under: under}
}

// Merged returns the data in one record, which has no other under it. The environment is no part of it.
func (v *Variables) Merged() *host.Record {
	all, data := mergeRecords(v.Files, v.Set), host.NewRecord(nil, nil)
	for i, name := range all.Header.Names() {
		if !v.hasEnv || name != envName {
			data.Set(name, all.Values[i])
		}
	}
	return data
}

func mergeRecords(earlier, later *host.Record) *host.Record {
	return host.Merge(earlier, later, merged)
}

// merged returns later, or if both are records a copy of earlier with later merged into it.
func merged(earlier, later any) any {
	if !datafile.IsRecord(earlier) || !datafile.IsRecord(later) {
		return later
	}
	return mergeRecords(earlier.(*host.Record), later.(*host.Record))
}

// replacedByRecords returns the dotted names of the values that a merge would lose,
// because later has a record in their place.
func replacedByRecords(earlier, later *host.Record) (names []string) {
	for i, name := range later.Header.Names() {
		old, _ := earlier.Get(name)
		switch record, ok := later.Values[i].(*host.Record); {
		case !ok || old == nil:
		case !datafile.IsRecord(old):
			names = append(names, name)
		default:
			for _, field := range replacedByRecords(old.(*host.Record), record) {
				names = append(names, name+"."+field)
			}
		}
	}
	return names
}

// Gives reports whether a value of a row's run comes from the flags, not from the row.
// The first of the steps names a variable.
func (v *Variables) Gives(steps []string, row datafile.Row) bool {
	switch holder, _ := v.WithRow(row).Locate(steps[0]); {
	case holder == nil:
		return false
	case holder.Header == v.Set.Header:
		_, isInRow := row.Fields.Get(steps[0])
		return !isInRow || v.sets(steps, row.Fields)
	default:
		return holder == v.Files
	}
}

// sets reports whether the value at steps is all from --set, once that lies over the variables under.
func (v *Variables) sets(steps []string, under *host.Record) bool {
	own, depth := reach(v.Set, steps)
	old, oldDepth := reach(under, steps)
	return depth == len(steps) && !(oldDepth == depth && datafile.IsRecord(own) && datafile.IsRecord(old))
}

// ErrorAt returns an error about a value, at its place in the last file that gives it.
// The first of the steps names a variable.
func (v *Variables) ErrorAt(steps []string, message string) *files.Error {
	switch {
	case len(steps) == 0 && len(v.layers) == 1:
		return v.options.ErrorAt(v.layers[0].path, nil, message)
	case len(steps) == 0:
		var paths []string
		for _, l := range v.layers {
			paths = append(paths, l.path)
		}
		return &files.Error{File: strings.Join(paths, ", "), Message: message}
	case v.sets(steps, v.Files):
		return flagError("%s (from --set or --set-string)", message)
	case v.hasEnv && steps[0] == envName:
		return flagError("%s (from --env)", message)
	}
	var from layer
	deepest := 0
	for _, l := range v.layers {
		if _, depth := reach(l.variables, steps); depth >= deepest {
			from, deepest = l, depth
		}
	}
	if from.isWhole {
		steps = steps[1:]
	}
	return v.options.ErrorAt(from.path, steps, message)
}

// reach follows as many of the steps as it can. It returns the value there, and how many they were.
func reach(value any, steps []string) (_ any, depth int) {
	for i, step := range steps {
		below, found := datafile.Below(value, step)
		if !found {
			return value, i
		}
		value = below
	}
	return value, len(steps)
}
