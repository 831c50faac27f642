package lint

import (
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// Reader returns a new reader of Go data with the converters of a check. If one of them
// is not valid, Reader also returns the error that a run would give, and leaves that one out.
func Reader(c source.CheckConfig) (_ *host.Reader, refused error) {
	converters, refused := host.NewConverters(c.Converters)
	reader := host.NewReader[Sample](converters...)
	reader.GoAccess = c.GoAccess
	return reader, refused
}

// A Sample is the sample data of a check, seen as inputs.
type Sample struct{ runs []host.Value }

// SampleOf returns a view of the sample data. It is nil if there is none, or if
// some of it is not a set of variables, so that nothing is known of the inputs.
func SampleOf(c source.CheckConfig) *Sample {
	if len(c.Samples) == 0 {
		return nil
	}
	s := &Sample{}
	reader, _ := Reader(c) // the checker reports a converter that is refused
	for _, data := range c.Samples {
		if v, ok := data.(interface{ Interface() any }); ok { // the result of an expression
			data = v.Interface()
		}
		switch v := reader.Read(data); v.Kind {
		case host.Fields:
			s.runs = append(s.runs, v)
		case host.Null:
		default:
			return nil
		}
	}
	return s
}

// Runs returns the variables of each sample run that has any, as host.Fields values.
func (s *Sample) Runs() []host.Value { return s.runs }

// Values returns what the input name holds in each run that has it, and none if it is no
// input. Guessed is true if it is a table's column: a finding that rests on its type is a warning.
func (s *Sample) Values(name string) (values []host.Value, guessed bool) {
	for _, run := range s.runs {
		if v, ok := run.Lookup(name); ok {
			values = append(values, v)
			guessed = guessed || run.IsColumn(name)
		}
	}
	return values, guessed
}

// Names returns the name of each input once.
func (s *Sample) Names() []string { return FieldNames(s.runs) }

// IsOpaque reports whether a record is a Go struct that shows no field. It may
// be a language's own value, which a checker cannot read, and so of any type.
func IsOpaque(record host.Value) bool { return record.Cost() == 0 && record.NumFields() == 0 }

// FieldNames returns each field name of the records once, in order. It skips other values.
func FieldNames(records []host.Value) (names []string) {
	seen := map[string]bool{}
	for _, r := range records {
		if r.Kind != host.Fields {
			continue
		}
		for _, name := range r.Names() {
			if !seen[name] {
				seen[name] = true
				names = append(names, name)
			}
		}
	}
	return names
}
