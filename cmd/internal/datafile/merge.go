package datafile

import "github.com/sscript-lang/sscript/internal/host"

func oneField(name string, value any) *host.Record {
	return host.NewRecord([]string{name}, []any{value})
}

// setAll gives f the fields of other, in place of any of the same names.
func (f *fields) setAll(other *host.Record) {
	for i, name := range other.Header.Names() {
		f.set(name, other.Values[i])
	}
}

// merge is like setAll, but works as the template function merge does: two records under one name
// are merged in turn, and a name finds its field in any normal form.
func (f *fields) merge(other *host.Record) {
	spellings := make(map[string]int, len(f.names))
	for i, name := range f.names {
		spellings[host.NormalName(name)] = i
	}
	for i, name := range other.Header.Names() {
		at := f.find(name)
		if alike, ok := spellings[host.NormalName(name)]; ok && at < 0 {
			at = alike
		}
		if at < 0 {
			f.add(name, other.Values[i])
		} else {
			f.values[at] = merged(f.values[at], other.Values[i])
		}
	}
}

// merged returns later, or if both are records a copy of earlier with later merged into it.
func merged(earlier, later any) any {
	if !isRecord(earlier) || !isRecord(later) {
		return later
	}
	var all fields
	all.setAll(earlier.(*host.Record))
	all.merge(later.(*host.Record))
	return all.record()
}

// replacedByRecords returns the dotted names of the values that a merge would lose, as later has a record in their place.
func replacedByRecords(earlier, later *host.Record) (names []string) {
	for i, name := range later.Header.Names() {
		old, _, _ := Below(earlier, name)
		switch record, ok := later.Values[i].(*host.Record); {
		case !ok || old == nil:
		case !isRecord(old):
			names = append(names, name)
		default:
			for _, field := range replacedByRecords(old.(*host.Record), record) {
				names = append(names, name+"."+field)
			}
		}
	}
	return names
}
