package schema

import (
	"cmp"
	"encoding/json"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/wording"
)

// plain returns a value of a data file as encoding/json would have it, which is how the library takes it.
// A column of a table gets the name by which its type, which may be nil, lists it: "First Name" becomes first_name.
func plain(value any, t *contract.Type) any {
	switch value := value.(type) {
	case []any:
		items, t := make([]any, len(value)), cmp.Or(t, &contract.Type{})
		for i, item := range value {
			if i < len(t.First) {
				items[i] = plain(item, t.First[i])
			} else {
				items[i] = plain(item, t.Items)
			}
		}
		return items
	case *host.Record:
		return plainFields(value, value, cmp.Or(t, &contract.Type{}))
	case *host.Spelled:
		return value.Number
	}
	return value
}

// plainFields returns the fields that own has or t lists, with the values that all gives them.
func plainFields(all, own *host.Record, t *contract.Type) map[string]any {
	fields := make(map[string]any, len(own.Values))
	isListed := make([]bool, len(own.Values))
	var others *contract.Type
	for _, record := range t.Records {
		if others == nil {
			others = record.Others
		}
		for _, field := range record.Fields {
			if _, done := fields[field.Name]; done {
				continue
			}
			if value, found := all.Get(field.Name); found {
				fields[field.Name] = plain(value, field.Type)
			}
			// A column that only resembles the name is not the listed field if another variable has just that name.
			holder, _ := all.Locate(field.Name)
			if i := own.Header.Find(field.Name); i >= 0 && holder != nil {
				isListed[i] = isListed[i] || holder.Header == own.Header || own.Header.Names()[i] == field.Name
			}
		}
	}
	for i, name := range own.Header.Names() {
		if !isListed[i] {
			value, _ := all.Get(name)
			fields[name] = plain(value, others)
		}
	}
	return fields
}

// typeName returns the JSON type of a plain value.
func typeName(value any) string {
	switch value.(type) {
	case nil:
		return "null"
	case bool:
		return "boolean"
	case string:
		return "string"
	case []any:
		return "array"
	case map[string]any:
		return "object"
	}
	return "number"
}

// show words a plain value for a message.
func show(value any) string {
	switch value := value.(type) {
	case string:
		return wording.Quote(value)
	case []any, map[string]any:
		return withArticle(typeName(value))
	}
	text, _ := json.Marshal(value) // a data file has no number that JSON lacks
	return wording.Shorten(string(text))
}

func withArticle(name string) string {
	switch {
	case name == "null":
		return name
	case strings.Contains("aio", name[:1]):
		return "an " + name
	}
	return "a " + name
}
