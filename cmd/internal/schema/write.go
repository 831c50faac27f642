package schema

import (
	"bytes"
	"encoding/json"
	"strconv"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
)

// A Written is a schema for encoding/json to write. Each subschema is a *Written, or true.
type Written struct {
	Type                 any                 `json:"type,omitempty"`
	Properties           inOrder             `json:"properties,omitempty"`
	Items                any                 `json:"items,omitempty"`
	Schema               string              `json:"$schema,omitempty"`
	Ref                  string              `json:"$ref,omitempty"`
	Defs                 map[string]*Written `json:"$defs,omitempty"`
	PrefixItems          []any               `json:"prefixItems,omitempty"`
	MinItems             int                 `json:"minItems,omitempty"`
	Required             []string            `json:"required,omitempty"`
	AdditionalProperties any                 `json:"additionalProperties,omitempty"`
	AnyOf                []*Written          `json:"anyOf,omitempty"`
}

// An inOrder is an object whose fields keep their order. Each has a map of its own.
type inOrder []map[string]any

func (o inOrder) MarshalJSON() ([]byte, error) {
	var fields [][]byte
	for _, field := range o {
		text, err := json.Marshal(field)
		if err != nil {
			return nil, err
		}
		fields = append(fields, text[1:len(text)-1])
	}
	return []byte("{" + string(bytes.Join(fields, []byte(","))) + "}"), nil
}

// Describing returns a schema of draft 2020-12, for encoding/json to write, that takes the data that t does.
// It refuses no field, as data may well have more than one template needs.
func Describing(t *contract.Type) *Written {
	w := writer{uses: map[*contract.Type]int{}, names: map[*contract.Type]string{}, defs: map[string]*Written{}}
	w.count(t)
	root, ok := w.schema(t).(*Written)
	if !ok {
		root = &Written{}
	}
	root.Schema, root.Defs = "https://json-schema.org/draft/2020-12/schema", w.defs
	return root
}

// A writer writes a vector or a record that has several uses once, under $defs.
type writer struct {
	uses  map[*contract.Type]int
	names map[*contract.Type]string
	defs  map[string]*Written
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

func (w *writer) schema(t *contract.Type) any {
	if t == nil || t.Kinds == builtin.Any && t.Items == nil && t.First == nil && t.Records == nil && t.Least == 0 {
		return true
	}
	if w.uses[t] == 1 || t.Items == nil && t.First == nil && t.Records == nil {
		return w.inFull(t)
	}
	if w.names[t] == "" {
		name := "type" + strconv.Itoa(len(w.names)+1)
		w.names[t] = name
		w.defs[name] = w.inFull(t)
	}
	return &Written{Ref: "#/$defs/" + w.names[t]}
}

func (w *writer) inFull(t *contract.Type) *Written {
	s := &Written{}
	switch {
	case len(t.Records) == 1:
		s = w.record(t.Records[0])
	case len(t.Records) > 1:
		s.AnyOf = mapped(t.Records, w.record)
	case t.Kinds&builtin.Record != 0 && t.Kinds != builtin.Any:
		s.AdditionalProperties = true
	}
	var types []string
	for _, name := range []string{"object", "array", "string", "number", "boolean", "null"} {
		if t.Kinds != builtin.Any && t.Kinds&kindsOfTypes[name] != 0 {
			types = append(types, name)
		}
	}
	if len(types) == 1 {
		s.Type = types[0]
	} else if types != nil {
		s.Type = types
	}
	s.PrefixItems, s.MinItems = mapped(t.First, w.schema), t.Least
	if t.Items != nil {
		s.Items = w.schema(t.Items)
	}
	return s
}

func (w *writer) record(r *contract.Record) *Written {
	s := &Written{}
	for _, field := range r.Fields {
		s.Properties = append(s.Properties, map[string]any{field.Name: w.schema(field.Type)})
		if field.Required {
			s.Required = append(s.Required, field.Name)
		}
	}
	if r.Unlisted == contract.Allowed || r.Unlisted == contract.Mapped {
		s.AdditionalProperties = w.schema(r.Others)
	}
	return s
}
