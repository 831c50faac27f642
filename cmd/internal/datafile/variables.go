package datafile

import (
	"slices"
	"strings"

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
// are --set, the row's fields, row and index, and the files. It is safe for concurrent use.
func (v *Variables) WithRow(row Row) *host.Record {
	place := &host.Record{Header: v.rowAndIndex, Values: []any{row.Fields, int64(row.Index)}, Under: v.Files}
	return v.setOver(over(row.Fields, place))
}

// setOver lays the variables of --set over others. A record keeps the fields that --set does not name.
func (v *Variables) setOver(under *host.Record) *host.Record {
	all := over(v.Set, under)
	if !slices.ContainsFunc(v.Set.Values, isRecord) {
		return all
	}
	all.Values = slices.Clone(all.Values)
	for i, name := range v.Set.Header.Names() {
		if old, found := LookUp(under, name); found {
			all.Values[i] = merged(old, all.Values[i])
		}
	}
	return all
}

// LookUp returns a field of r, or else of the first record under it that has one of that name.
func LookUp(r *host.Record, name string) (_ any, found bool) {
	for ; r != nil; r = r.Under {
		if i := r.Header.Find(name); i >= 0 {
			return r.Values[i], true
		}
	}
	return nil, false
}

func over(top, under *host.Record) *host.Record {
	if len(top.Values) == 0 {
		return under
	}
	return &host.Record{Header: top.Header, Values: top.Values, Under: under}
}

// Merged returns the data in one record, which has no other under it. The environment is no part of it.
func (v *Variables) Merged() *host.Record {
	var all, data fields
	all.setAll(v.Files)
	all.merge(v.Set)
	for i, name := range all.names {
		if !v.hasEnv || name != envName {
			data.add(name, all.values[i])
		}
	}
	return data.record()
}

// Gives reports whether a value of a row's run comes from the flags, not from the row. The first of the steps names a variable.
func (v *Variables) Gives(steps []string, row Row) bool {
	name := steps[0]
	if row.Fields.Header.Find(name) >= 0 || v.rowAndIndex.Find(name) >= 0 {
		return v.sets(steps, row.Fields)
	}
	return v.Set.Header.Find(name) >= 0 || v.Files.Header.Find(name) >= 0
}

// sets reports whether the value at steps is all from --set, once that lies over the variables under.
func (v *Variables) sets(steps []string, under *host.Record) bool {
	own, depth := reach(v.Set, steps)
	old, oldDepth := reach(under, steps)
	return depth == len(steps) && !(oldDepth == depth && isRecord(own) && isRecord(old))
}

// FaultAt returns a fault about a value, at its place in the last file that gives it. The first of the steps names a variable.
func (v *Variables) FaultAt(steps []string, message string) *Fault {
	switch {
	case len(steps) == 0 && len(v.layers) == 1:
		return v.options.FaultAt(v.layers[0].path, nil, message)
	case len(steps) == 0:
		var paths []string
		for _, l := range v.layers {
			paths = append(paths, l.path)
		}
		return &Fault{File: strings.Join(paths, ", "), Message: message}
	case v.sets(steps, v.Files):
		return flagFault("%s (from --set or --set-string)", message)
	case v.hasEnv && steps[0] == envName:
		return flagFault("%s (from --env)", message)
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
	return v.options.FaultAt(from.path, steps, message)
}

// reach follows as many of the steps as it can. It returns the value there, and how many they were.
func reach(value any, steps []string) (_ any, depth int) {
	for i, step := range steps {
		below, _, found := Below(value, step)
		if !found {
			return value, i
		}
		value = below
	}
	return value, len(steps)
}
