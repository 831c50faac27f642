package structured

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A jsonReader builds values from text that [jsonShape.measure] has found valid.
type jsonReader struct {
	*Document
	at      int
	skims   bool // it gives null for every text and number, as only the records and their names are wanted
	headers headers
	shape   jsonShape
	lengths []int32  // of the vectors and records that are still to come
	names   []string // of the records that are open
	starts  []int    // of those names
}

func (r *jsonReader) read() (any, error) {
	if !r.shape.measure(r.text, r.file.Room.Left()) {
		return nil, explainJSON(r.passage, []byte(r.text))
	}
	if err := r.file.Take(r.shape.size); err != nil {
		return nil, err
	}
	r.at, r.lengths = 0, r.shape.lengths
	r.peek()
	r.start = r.at
	return r.value(0)
}

// enter steps into a vector or record, and returns an empty slice with room for its values.
func (r *jsonReader) enter() []any {
	length := r.lengths[0]
	r.at, r.lengths = r.at+1, r.lengths[1:]
	return make([]any, 0, length)
}

// peek skips to the next byte that starts a value or ends a vector or record.
func (r *jsonReader) peek() byte {
	for ; ; r.at++ {
		switch c := r.text[r.at]; c {
		case ' ', '\n', '\t', ',', ':':
		default:
			return c
		}
	}
}

func (r *jsonReader) value(depth int) (any, error) {
	switch c := r.peek(); {
	case c == '"' && r.skims:
		r.literal()
		return nil, nil
	case c == '"':
		return r.string(), nil
	case c != '[' && c != '{':
		return r.word(), nil
	case depth == deepest:
		return nil, r.tooDeep(r.at)
	case c == '[':
		return r.vector(depth)
	}
	return r.record(depth)
}

func (r *jsonReader) word() any {
	start := r.at
	for r.at < len(r.text) && !endsWord(r.text[r.at]) {
		r.at++
	}
	switch word := r.text[start:r.at]; {
	case r.skims, word == "null":
		return nil
	case word == "true", word == "false":
		return word == "true"
	default:
		return number(word)
	}
}

func endsWord(c byte) bool { return c <= ' ' || c == ',' || c == ']' || c == '}' }

// literal passes a string, and returns it with its quotes.
func (r *jsonReader) literal() (_ string, escaped bool) {
	text, start, at := r.text, r.at, r.at+1
	for ; text[at] != '"'; at++ {
		if text[at] == '\\' {
			at, escaped = at+1, true
		}
	}
	r.at = at + 1
	return text[start:r.at], escaped
}

func (r *jsonReader) string() string {
	literal, escaped := r.literal()
	if !escaped {
		return literal[1 : len(literal)-1]
	}
	if s, err := strconv.Unquote(literal); err == nil { // Go has all of JSON's escapes but \/ and surrogates.
		return s
	}
	var s string
	_ = json.Unmarshal([]byte(literal), &s) // it is valid
	return s
}

func (r *jsonReader) vector(depth int) (any, error) {
	items := r.enter()
	var spans []source.Span
	isNoted := r.keys != nil || r.items != nil && depth < 2 // The rows of --each lie no deeper.
	if isNoted {
		spans = make([]source.Span, 0, cap(items))
	}
	for r.peek() != ']' {
		if isNoted {
			spans = append(spans, span(r.at, r.at))
		}
		item, err := r.value(depth + 1)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	r.at++
	if isNoted {
		r.items.note(items, spans)
	}
	return items, nil
}

func (r *jsonReader) record(depth int) (any, error) {
	values, outer := r.enter(), len(r.names)
	if int64(cap(values))*nameSize > r.file.Room.Left() {
		return nil, r.file.TooLarge()
	}
	r.names, r.starts = slices.Grow(r.names, cap(values)), slices.Grow(r.starts, cap(values))
	for r.peek() != '}' {
		r.starts = append(r.starts, r.at)
		r.names = append(r.names, r.string())
		value, err := r.value(depth + 1)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	r.at++
	names, starts := r.names[outer:], r.starts[outer:]
	r.names, r.starts = r.names[:outer], r.starts[:outer]
	header, isNew := r.headers.of(names)
	if isNew {
		for i, name := range names {
			if header.Find(name) != i {
				return nil, r.repeated(name, names, starts)
			}
		}
		if err := r.file.Take(nameSize * int64(len(names))); err != nil {
			return nil, err
		}
	}
	if r.keys != nil {
		var spans []source.Span
		for _, start := range starts {
			spans = append(spans, span(start, start))
		}
		r.keys.note(values, spans)
	}
	return &host.Record{Header: header, Values: values}, nil
}

// repeated returns the error for a name that is twice among the keys of a record.
func (r *jsonReader) repeated(name string, names []string, starts []int) error {
	first := slices.Index(names, name)
	second := starts[first+1+slices.Index(names[first+1:], name)]
	r.at = second
	r.string()
	return r.givenTwice(span(second, r.at), name, r.lineAt(starts[first]))
}

// A use is what is done with the values of JSON Lines.
type use int

const (
	held    use = iota // they share the room; otherwise each has all of it
	passing            // each is dropped after its row
	skimmed            // see [jsonReader.skims]
)

// eachJSONLine yields the value of each line that is not blank.
func eachJSONLine(f *datafile.File, how use, yield func(value any, line int) bool) error {
	room := f.Room
	r := jsonReader{Document: &Document{file: f}, headers: headers{}, skims: how == skimmed}
	lines := f.Lines(f.Reader())
	for text, ok := lines.Next(); ok; text, ok = lines.Next() {
		switch datafile.TrimBlanks(text) {
		case "":
			continue
		case "[", "{":
			return f.Errorf(lines.Number,
				"JSON Lines has one whole value on each line; if this file is plain JSON, give --data-format json")
		}
		// Files that were joined end to end have a byte-order mark each.
		r.passage = passage{f.Name, strings.TrimPrefix(text, "\uFEFF"), lines.Number}
		if err := f.Take(datafile.ValueSize + int64(len(text))); err != nil {
			return err
		}
		value, err := r.read()
		if how != held {
			f.Room = room
		}
		if err != nil || !yield(value, lines.Number) {
			return err
		}
	}
	return lines.Err
}
