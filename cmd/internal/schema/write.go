package schema

import (
	"strconv"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
)

// Describing returns a schema of draft 2020-12, for encoding/json to write, that takes the data that t does.
// It refuses no field, as data may well have more than one template needs.
func Describing(t *contract.Type) *jsonschema.Schema {
	w := writer{uses: map[*contract.Type]int{}, names: map[*contract.Type]string{}}
	w.count(t)
	root := w.schema(t)
	root.Schema, root.Defs = "https://json-schema.org/draft/2020-12/schema", w.defs
	return root
}

// A writer writes a vector or a record that has several uses once, under $defs.
type writer struct {
	uses  map[*contract.Type]int
	names map[*contract.Type]string
	defs  map[string]*jsonschema.Schema
}

func (w *writer) count(t *contract.Type) {
	w.uses[t]++
	if t == nil || w.uses[t] > 1 {
		return
	}
	w.count(t.Items)
	for _, item := range t.First {
		w.count(item)
	}
	for _, r := range t.Records {
		w.count(r.Others)
		for _, field := range r.Fields {
			w.count(field.Type)
		}
	}
}

func (w *writer) schema(t *contract.Type) *jsonschema.Schema {
	if t == nil {
		return &jsonschema.Schema{}
	}
	if w.uses[t] == 1 || t.Items == nil && t.First == nil && t.Records == nil {
		return w.inFull(t)
	}
	if w.names[t] == "" {
		name := "type" + strconv.Itoa(len(w.names)+1)
		w.names[t] = name
		put(&w.defs, name, w.inFull(t))
	}
	return &jsonschema.Schema{Ref: linkPrefix + w.names[t]}
}

func (w *writer) inFull(t *contract.Type) *jsonschema.Schema {
	s := &jsonschema.Schema{}
	switch {
	case len(t.Records) == 1:
		s = w.record(t.Records[0])
	case len(t.Records) > 1:
		s.AnyOf = mapped(t.Records, w.record)
	case t.Kinds&builtin.Record != 0 && t.Kinds != builtin.Any:
		s.AdditionalProperties = &jsonschema.Schema{}
	}
	for _, name := range []string{"object", "array", "string", "number", "boolean", "null"} {
		if t.Kinds != builtin.Any && t.Kinds&kindsOfTypes[name] != 0 {
			s.Types = append(s.Types, name)
		}
	}
	if len(s.Types) == 1 {
		s.Type, s.Types = s.Types[0], nil
	}
	s.PrefixItems = mapped(t.First, w.schema)
	if t.Items != nil {
		s.Items = w.schema(t.Items)
	}
	if t.Least > 0 {
		s.MinItems = &t.Least
	}
	return s
}

func (w *writer) record(r *contract.Record) *jsonschema.Schema {
	s := &jsonschema.Schema{}
	for _, field := range r.Fields {
		put(&s.Properties, field.Name, w.schema(field.Type))
		s.PropertyOrder = append(s.PropertyOrder, field.Name)
		if field.Required {
			s.Required = append(s.Required, field.Name)
		}
	}
	if r.Unlisted == contract.Allowed || r.Unlisted == contract.Mapped {
		s.AdditionalProperties = w.schema(r.Others)
	}
	return s
}
