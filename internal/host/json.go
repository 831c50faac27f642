package host

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"time"
)

// This file shows Go values as encoding/json sees them.

// MarshalsJSON reports whether v is from a Go value with a MarshalJSON method, other than a time.
func (v Value) MarshalsJSON() bool {
	t, _ := v.receiver(hasMarshalJSON)
	return t != nil && t.rtype != reflect.TypeFor[time.Time]()
}

// AsJSON returns what stands for v in JSON, if that is not v itself. It does not look into items and fields.
// Unlike encoding/json it never shows a string that hides itself in a String method.
func (v Value) AsJSON() (_ Value, differs bool) {
	if v.MarshalsJSON() {
		t, at := v.receiver(hasMarshalJSON)
		return t.marshalJSON(at), true
	}
	if t, at := v.receiver(hasMarshalText); t != nil && t.interfaces&hasString != 0 {
		return t.marshalBy(hasMarshalText, at), true
	}
	if t, at := v.receiver(hasString); t != nil && t.form == formWithMethods && v.Kind != List && v.Kind != Fields {
		return t.bare.read(at), true
	}
	switch {
	case v.IsNilCollection():
		return Value{}, true
	case v.Kind == String && v.Aux != nil && v.origin().marks&fromBytes != 0:
		return stringValue(base64.StdEncoding.EncodeToString([]byte(v.Text())), &made), true
	case v.Kind == Fields && v.shape().inJSON != nil:
		return v.shape().structAsJSON(v.Ptr), true
	case v.Kind == Fields && v.goType().hasNumberKeys():
		names := slices.Sorted(slices.Values(v.Names()))
		values := make([]any, len(names))
		for i, name := range names {
			item, _ := v.Field(name)
			values[i] = &item
		}
		return v.goType().reader.madeRecord(names, values), true
	}
	return v, false
}

// isNil reports whether the []byte that o leads to is nil.
func (o *origin) isNil() bool {
	for o.inner != nil {
		o = o.inner
	}
	return o == &nilBytes
}

// madeRecord returns a record for which a run has to pay.
func (r *Reader) madeRecord(names []string, values []any) Value {
	return r.Read(NewRecord(names, values)).from(&origin{steps: 2 * len(names), size: len(names) * itemSize})
}

func (t *goType) marshalJSON(p Pointer) Value {
	text, err := t.call(hasMarshalJSON, p)
	if err != nil {
		return invalid("%w", err)
	}
	if !json.Valid([]byte(text)) { // The decoder's own words would quote it.
		return invalid("is a Go %s whose MarshalJSON gives no valid JSON", t.rtype)
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	// The host's converters are not for what its own method has written.
	v := t.reader.unconverted().Read(parseJSON(decoder))
	return v.from(&origin{steps: converterSteps + len(text), size: 8 * len(text)})
}

// parseJSON reads one value of valid JSON. Unlike json.Unmarshal it keeps the order of the fields.
func parseJSON(d *json.Decoder) any {
	switch token, _ := d.Token(); token {
	case json.Delim('['):
		items := []any{}
		for d.More() {
			items = append(items, parseJSON(d))
		}
		_, _ = d.Token()
		return items
	case json.Delim('{'):
		record := NewRecord(nil, nil)
		for d.More() {
			name := parseJSON(d).(string)
			record.Set(name, parseJSON(d))
		}
		_, _ = d.Token()
		return record
	default:
		return token
	}
}

// A jsonField is a field of a struct with what its json tag says.
type jsonField struct {
	*field
	name                        string
	omitEmpty, omitZero, quoted bool
}

// jsonFields returns the fields that t has in JSON, or nil if they are just those that it lists.
func jsonFields(t *goType) []jsonField {
	all, differs := []jsonField{}, false
	for _, name := range t.names {
		f := t.byName[name]
		tag := f.tag.Get("json")
		own, _, _ := strings.Cut(tag, ",")
		j := jsonField{f, cmp.Or(own, name),
			hasOption(tag, "omitempty"), hasOption(tag, "omitzero"), hasOption(tag, "string")}
		differs = differs || j != jsonField{field: f, name: name} || f.through != nil ||
			f.typ.rtype == reflect.TypeFor[[]any]()
		if tag != "-" && !slices.ContainsFunc(all, func(other jsonField) bool { return other.name == j.name }) {
			all = append(all, j)
		}
	}
	if !differs {
		return nil
	}
	return all
}

func (t *goType) structAsJSON(p Pointer) Value {
	var names []string
	var values []any
	for _, f := range t.inJSON {
		at := f.address(p)
		if at == nil {
			continue
		}
		var omitted bool
		if err := guard(func() { omitted = f.isOmitted(at) }); err != nil {
			return invalid("is a Go %s with a field whose IsZero failed: %w", t.rtype, err)
		}
		if !omitted {
			names, values = append(names, f.name), append(values, new(f.value(at)))
		}
	}
	return t.reader.madeRecord(names, values)
}

func (f jsonField) isOmitted(p Pointer) bool {
	x := reflect.NewAt(f.typ.rtype, p).Elem()
	if f.omitEmpty {
		switch x.Kind() {
		case reflect.Array, reflect.Map, reflect.Slice, reflect.String:
			if x.Len() == 0 {
				return true
			}
		case reflect.Struct:
		default:
			if x.IsZero() {
				return true
			}
		}
	}
	if !f.omitZero {
		return false
	}
	if x.Kind() != reflect.Pointer && x.Kind() != reflect.Interface {
		x = f.typ.pointerTo(p)
	} else if x.IsNil() {
		return true
	}
	if own, ok := reflect.TypeAssert[interface{ IsZero() bool }](x); ok {
		return own.IsZero()
	}
	return reflect.NewAt(f.typ.rtype, p).Elem().IsZero()
}

func (f jsonField) value(p Pointer) Value {
	v := f.typ.read(p)
	if v.Kind == List && v.Ptr == nil && !v.HasOrigin() {
		return Value{}
	}
	if !f.quoted || v.MarshalsJSON() {
		return v
	}
	var x any
	switch plain, _ := v.AsJSON(); {
	case plain.Kind == Bool:
		x = plain.Bool()
	case plain.Kind == Int:
		x = plain.Int()
	case plain.Kind == BigInt:
		x = json.Number(plain.Text())
	case plain.Kind == Float:
		x = plain.Float()
	case plain.Kind == String && !plain.HasOrigin():
		x = plain.Text()
	}
	text, err := json.Marshal(x)
	if x == nil || err != nil {
		return v
	}
	return stringValue(string(text), &made)
}
