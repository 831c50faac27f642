package model

import (
	"maps"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/sscript-lang/sscript/source"
)

// The walker's records.

// spelling returns the one of the names that is the given one in some normal form, or else that itself.
func spelling(names []string, name string) string {
	i := slices.IndexFunc(names, func(other string) bool { return norm.NFC.String(other) == norm.NFC.String(name) })
	if i < 0 || slices.Contains(names, name) {
		return name
	}
	return names[i]
}

func (r rec) has(name string) bool { return slices.Contains(r.names, spelling(r.names, name)) }
func (r rec) get(name string) any  { return r.fields[spelling(r.names, name)] }

func (r rec) field(name string, at source.Span, lenient bool) any {
	if !r.has(name) {
		return absent(lenient, at)
	}
	return r.get(name)
}

func (r rec) values() *vec {
	v := &vec{}
	for _, name := range r.names {
		v.items = append(v.items, r.fields[name])
	}
	return v
}

func (r rec) with(name string, v any) rec {
	c := rec{slices.Clone(r.names), map[string]any{}}
	if !r.has(name) {
		c.names = append(c.names, name)
	}
	maps.Copy(c.fields, r.fields)
	c.fields[spelling(r.names, name)] = v
	return c
}

func (r rec) merge(other rec) rec {
	for _, name := range other.names {
		v := other.get(name)
		ours, isRecord := r.get(name).(rec)
		if theirs, ok := v.(rec); ok && isRecord {
			v = ours.merge(theirs)
		}
		r = r.with(name, v)
	}
	return r
}

// callOnRecord is given the empty record for the trivial value.
func callOnRecord(name string, r rec, args []any) any {
	if name == "merge" {
		return r.merge(args[0].(rec))
	}
	switch field := stringArg(args, 0, ""); {
	case name == "length":
		return float64(len(r.names))
	case name == "keys":
		return stringsVector(r.names)
	case name == "values":
		return r.values()
	case name == "has":
		return answer(r.has(field))
	case name == "with":
		return r.with(field, args[1])
	case name == "without":
		rest := rec{}
		for _, name := range r.names {
			if name != spelling(r.names, field) {
				rest = rest.with(name, r.get(name))
			}
		}
		return rest
	case r.has(field):
		return r.get(field)
	}
	return args[1]
}
