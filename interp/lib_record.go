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
		latest, name := x.fields().Latest(), args[0].string()
		if latest == nil {
			latest = r.copyOf(x)
		}
		i := r.positionOf(name, x, latest.Header)
		r.Alloc(1, recordSize+2*valueSize)
		if i < 0 {
			r.Alloc(1, fieldSize+len(name))
		}
		r.Step(4 + len(name)/4)
		return record(r.Unit.Reader.Read(latest.With(i, name, &Value{args[1]})))
	},
	"without": func(r *run, x value, args []value) value {
		c := r.copyOf(x)
		if i := r.positionOf(args[0].string(), x, c.Header); i >= 0 {
			c.Header = r.headerLike(x, slices.Delete(c.Header.Names(), i, i+1))
			c.Values = slices.Delete(c.Values, i, i+1)
		}
		return record(r.Unit.Reader.Read(c))
	},
	"toml":  (*run).toml,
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

// copyOf returns a copy of a record, which shares nothing with it but the values of its fields.
// Those are not converted, so an unreadable one, such as a func, does no harm.
func (r *run) copyOf(x value) *host.Record {
	names := r.names(x)
	r.Alloc(len(names)+1, fieldSize)
	c := &host.Record{Header: r.headerLike(x, slices.Clone(names)), Values: make([]any, len(names))}
	fields := make([]host.Value, len(names))
	for i, name := range names {
		fields[i] = r.unread(x, name)
		c.Values[i] = &fields[i]
	}
	return c
}

// unread returns a field that the record has, as the host gives it.
func (r *run) unread(x value, name string) host.Value {
	r.payForField(x, name)
	field, _ := x.fields().Field(name)
	if field.HasOrigin() {
		r.payForRead(field, r.site)
	}
	return field
}

// headerLike returns a header in which names match as in x: in a row of a table, first_name finds "First Name".
func (r *run) headerLike(x value, names []string) *host.Header {
	for _, name := range names {
		r.Step(2 + len(name)/4)
	}
	if x.fields().Table() != nil {
		return host.NewTableHeader(names)
	}
	return host.NewHeader(names)
}

// positionOf returns where a header with the names of x has a field, or -1.
func (r *run) positionOf(name string, x value, header *host.Header) int {
	r.Step(1 + len(name)/4)
	if i := header.Find(name); i >= 0 {
		return i
	}
	if own, ok := r.spelling(x, name); ok {
		return header.Find(own)
	}
	return -1
}

func (r *run) merge(x, other value, depth int) value {
	r.Descend(depth)
	earlier, later := r.copyOf(x), r.copyOf(other)
	r.Alloc(1, recordSize)
	merged := host.Merge(earlier, later, func(ours, theirs any) any {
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
