// Package structured reads JSON, JSON Lines, YAML, TOML and .env files into the values that [datafile] describes.
// The libraries only parse, as their own values would lose the order of keys and the spelling of scalars.
package structured

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// Read returns the value that a file holds. JSON Lines gives a []any.
func Read(f *datafile.File) (any, error) {
	if f.Format != datafile.JSONLines {
		var doc Document
		err := doc.read(f)
		return doc.Value, err
	}
	all := []any{}
	err := eachJSONLine(f, held, func(value any, _ int) bool {
		all = append(all, value)
		return true
	})
	return all, err
}

// A Document is a file of JSON, YAML, TOML or .env that has been read.
type Document struct {
	Value any

	passage
	file        *datafile.File
	start       int    // the offset of Value
	items, keys places // of vectors and of records; nil where nobody will ask
}

// places says where the items of each vector, or the keys of each record, stand. A vector or record
// is known by the address of its first value. Only the spans of TOML have a width.
type places map[*any][]source.Span

func (p places) note(values []any, spans []source.Span) {
	if p != nil && len(values) > 0 {
		p[&values[0]] = spans
	}
}

func span(start, end int) source.Span {
	return source.Span{Start: source.Pos(start), End: source.Pos(end)}
}

// ReadDocument reads JSON, YAML or TOML, and keeps the places of its values, which [Read] does not.
func ReadDocument(f *datafile.File) (*Document, error) {
	doc := &Document{items: places{}, keys: places{}}
	return doc, doc.read(f)
}

func (d *Document) read(f *datafile.File) error {
	text, err := f.Text()
	if err != nil {
		return err
	}
	if err := f.Take(nodeSize * mostNodes(text, f.Format)); err != nil {
		return err
	}
	d.file, d.passage = f, passage{name: f.Name, text: text, firstLine: 1}
	switch f.Format {
	case datafile.YAML:
		d.Value, err = readYAML(d)
	case datafile.TOML:
		d.Value, err = readTOML(d)
	case datafile.Env:
		d.Value, err = readEnv(d)
	default:
		d.Value, err = (&jsonReader{Document: d, headers: headers{}}).read()
	}
	return err
}

// Errorf returns an error at the key or item that the steps lead to, or as far as they can be followed.
func (d *Document) Errorf(steps []string, format string, args ...any) *files.Error {
	value, at := d.Value, span(d.start, d.start)
	for _, step := range steps {
		below, found := datafile.Below(value, step)
		if !found {
			break
		}
		next := d.placeOf(value, step)
		if next.Start < at.Start {
			break // The value comes from a YAML anchor further up, and the place that uses it says more.
		}
		value, at = below, next
	}
	return d.errorAt(int(at.Start), int(at.End), format, args...)
}

// placeOf returns the place of a key or item that the value has.
func (d *Document) placeOf(value any, step string) source.Span {
	if record, ok := value.(*host.Record); ok {
		return d.keys[&record.Values[0]][record.Header.Find(step)]
	}
	i, _ := strconv.Atoi(step)
	return d.items[&value.([]any)[0]][i]
}

// number returns the value of a decimal number as JSON or YAML writes it.
// One that is too large or too small to keep its value stays as written.
func number(text string) any {
	if n, ok := datafile.ShortInteger(text); ok {
		return n
	}
	if text == "-0" {
		return &host.Spelled{Text: text, IsInt: true}
	}
	if !strings.ContainsAny(text, ".eE") {
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			return n
		}
		return json.Number(text)
	}
	if x, ok := datafile.Float(text); ok {
		return &host.Spelled{Text: text, Number: x}
	}
	return text
}
