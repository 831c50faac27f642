package host

import "slices"

// Set gives a field a value, and adds the field if the record lacks it. It is for building
// a record, whose header must not be shared with another record or be a table's.
func (r *Record) Set(name string, value any) {
	if i := r.Header.Find(name); i >= 0 {
		r.Values[i] = value
		return
	}
	r.Header.add(name)
	r.Values = append(r.Values, value)
}

// Get returns the field that [Record.Locate] finds.
func (r *Record) Get(name string) (_ any, found bool) {
	holder, i := r.Locate(name)
	if holder == nil {
		return nil, false
	}
	return holder.Values[i], true
}

// Merge returns a new record with the fields of earlier, and then those that only later has. A field
// that both have, in any normal form, gets the value that combine makes of the two. If either is a
// row of a table, names match as those of columns do. The records under the two are ignored.
func Merge(earlier, later *Record, combine func(a, b any) any) *Record {
	names, values := slices.Clone(earlier.Header.names), slices.Clone(earlier.Values)
	header, respelled := earlier.Header, map[string]int{} // respelled has the names that are not in normal form
	if header.loose == nil && later.Header.loose != nil {
		header = NewTableHeader(header.names)
	}
	for i, name := range names {
		if normal := NormalName(name); normal != name {
			respelled[normal] = i
		}
	}
	for i, name := range later.Header.names {
		at := header.Find(name)
		if at < 0 {
			normal := NormalName(name)
			at = header.Find(normal)
			if other, ok := respelled[normal]; ok && at < 0 {
				at = other
			}
		}
		if at < 0 {
			names, values = append(names, name), append(values, later.Values[i])
		} else {
			values[at] = combine(values[at], later.Values[i])
		}
	}
	if header.loose != nil {
		return &Record{Header: NewTableHeader(names), Values: values}
	}
	return NewRecord(names, values)
}
