package interp

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/host"
)

var recordFunctions = map[string]function{
	"keys": func(r *run, x value, _ []value) value {
		return r.mapFields(x, text)
	},
	"values": func(r *run, x value, _ []value) value {
		return r.mapFields(x, func(name string) value { return r.fieldAt(x, name, 0) })
	},
	"has": func(r *run, x value, args []value) value {
		if x.is(kindTrivial) {
			return answer(false)
		}
		r.payForField(x, args[0].string())
		if x.fields().Has(args[0].string()) {
			return answer(true)
		}
		_, ok := r.spelling(x, args[0].string())
		return answer(ok)
	},
	"get": func(r *run, x value, args []value) value {
		if x.is(kindRecord) {
			if field, ok := r.field(x, args[0].string()); ok {
				return field
			}
		}
		return args[1]
	},
	"with": func(r *run, x value, args []value) value {
		d := r.copyOf(x)
		d.set(d.find(r, args[0].string()), args[0].string(), &Value{args[1]})
		return d.record(r)
	},
	"without": func(r *run, x value, args []value) value {
		d := r.copyOf(x)
		if i := d.find(r, args[0].string()); i >= 0 {
			d.names, d.values = slices.Delete(d.names, i, i+1), slices.Delete(d.values, i, i+1)
		}
		return d.record(r)
	},
	"merge": func(r *run, x value, args []value) value { return r.merge(x, args[0], 0) },
	"data": func(r *run, _ value, _ []value) value {
		if r.vars[dataSlot].kind != unset {
			return r.vars[dataSlot]
		}
		empty, _ := r.newRecord(host.NewHeader(nil))
		return empty
	},
}

func (r *run) mapFields(x value, item func(name string) value) value {
	names := r.names(x)
	vec := r.newVector(len(names))
	for _, name := range names {
		r.Step(1)
		vec.items = append(vec.items, item(name))
	}
	return vec.value()
}

// What a record is charged beside its fields, and for a field of a copy, in bytes.
const (
	recordSize = 96
	fieldSize  = 128
)

// newRecord returns a record with the names of a header, and its values for the caller to fill in.
// It is the host's kind of record, so that every record is read in one way.
func (r *run) newRecord(header *host.Header) (value, []Value) {
	n := len(header.Names())
	r.Alloc(1, recordSize)
	r.Alloc(n, valueSize+16)
	r.Step(2 + n)
	values, fields := make([]Value, n), make([]any, n)
	for i := range values {
		fields[i] = &values[i]
	}
	return record(r.Unit.Reader.Read(&host.Record{Header: header, Values: fields})), values
}

// A draft is a copy of a record that is being changed.
// Its fields are not converted to values, so an unreadable one, such as a func, does no harm.
type draft struct {
	original value
	header   *host.Header // of the original
	isRow    bool         // names match loosely, as in a table: first_name finds "First Name"
	names    []string
	values   []any
}

func (r *run) copyOf(x value) *draft {
	d := &draft{original: x, isRow: x.fields().Table() != nil, names: slices.Clone(r.names(x))}
	r.Alloc(len(d.names)+1, fieldSize)
	d.header, d.values = d.newHeader(r, slices.Clone(d.names)), make([]any, len(d.names))
	for i, name := range d.names {
		d.values[i] = r.unread(x, name)
	}
	return d
}

// unread returns a field that the record has, as the host gives it.
func (r *run) unread(x value, name string) *host.Value {
	r.payForField(x, name)
	field, _ := x.fields().Field(name)
	if field.HasOrigin() {
		r.payForRead(field, r.site)
	}
	return &field
}

func (d *draft) newHeader(r *run, names []string) *host.Header {
	for _, name := range names {
		r.Step(2 + len(name)/4)
	}
	if d.isRow {
		return host.NewTableHeader(names)
	}
	return host.NewHeader(names)
}

// find returns the position of one of the original's fields, or -1.
func (d *draft) find(r *run, name string) int {
	r.Step(1 + len(name)/4)
	if i := d.header.Find(name); i >= 0 {
		return i
	}
	if own, ok := r.spelling(d.original, name); ok {
		return d.header.Find(own)
	}
	return -1
}

// set gives the field at i a value, or adds the field if i is negative.
func (d *draft) set(i int, name string, field any) {
	if i >= 0 {
		d.values[i] = field
	} else {
		d.names, d.values = append(d.names, name), append(d.values, field)
	}
}

func (d *draft) record(r *run) value {
	r.Alloc(1, recordSize)
	return record(r.Unit.Reader.Read(&host.Record{Header: d.newHeader(r, d.names), Values: d.values}))
}

func (r *run) merge(x, other value, depth int) value {
	r.Descend(depth)
	earlier, later := r.copyOf(x), r.copyOf(other)
	r.Alloc(1, recordSize)
	merged := host.Merge(
		&host.Record{Header: earlier.header, Values: earlier.values},
		&host.Record{Header: later.header, Values: later.values},
		func(ours, theirs any) any {
			a, b := recordIn(r.Unit.Reader.Read(ours)), recordIn(r.Unit.Reader.Read(theirs))
			if a.is(kindRecord) && b.is(kindRecord) {
				return &Value{r.merge(a, b, depth+1)}
			}
			return theirs
		})
	return record(r.Unit.Reader.Read(merged))
}

// recordIn returns h as a value if it is a record, and otherwise some value that is no record.
func recordIn(h host.Value) value {
	switch h.Kind {
	case host.Fields:
		return record(h)
	case host.Native:
		return host.NativeOf[Value](h).value()
	}
	return trivial
}
