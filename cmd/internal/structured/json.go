package structured

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A jsonReader builds values from text that encoding/json has found valid.
type jsonReader struct {
	*Document
	at      int
	scratch []byte
	headers headers
	lengths []int32  // of the vectors and records that are still to come
	names   []string // of the records that are open
	starts  []int    // of those names
}

func (r *jsonReader) read() (any, error) {
	r.scratch = append(r.scratch[:0], r.text...)
	if !json.Valid(r.scratch) {
		return nil, explainJSON(r.passage, r.scratch)
	}
	if err := r.measure(); err != nil {
		return nil, err
	}
	r.at = 0
	r.peek()
	r.start = r.at
	return r.value(0)
}

// measure finds the length of each vector and record, so that data which is too large is
// refused before it is built, and no slice has to grow.
func (r *jsonReader) measure() error {
	var lengths []int32
	open := make([]int, 0, 16)
	size, left := int64(datafile.ValueSize), r.file.Room.Left()
	for r.at = 0; r.at < len(r.text) && size <= left; r.at++ {
		switch r.text[r.at] {
		case '"':
			r.toClosingQuote()
		case '[', '{':
			open, lengths = append(open, len(lengths)), append(lengths, 1)
			size += datafile.RecordSize + datafile.ValueSize
		case ',':
			lengths[open[len(open)-1]]++
			size += datafile.ValueSize
		case ']', '}':
			open = open[:len(open)-1]
		}
	}
	r.lengths = lengths
	return r.file.Take(size)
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
	case c == '"':
		return r.string(), nil
	case c != '[' && c != '{':
		value := r.word()
		if _, ok := value.(*host.Spelled); ok {
			return value, r.file.Take(datafile.SpelledSize)
		}
		return value, nil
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
	switch word := r.text[start:r.at]; word {
	case "null":
		return nil
	case "true", "false":
		return word == "true"
	default:
		return number(word)
	}
}

func endsWord(c byte) bool { return c <= ' ' || c == ',' || c == ']' || c == '}' }

// toClosingQuote moves to the end of a string, and reports whether that has escapes.
func (r *jsonReader) toClosingQuote() (escaped bool) {
	for r.at++; r.text[r.at] != '"'; r.at++ {
		if r.text[r.at] == '\\' {
			r.at, escaped = r.at+1, true
		}
	}
	return escaped
}

func (r *jsonReader) string() string {
	start := r.at
	escaped := r.toClosingQuote()
	r.at++
	if escaped {
		var s string
		_ = json.Unmarshal([]byte(r.text[start:r.at]), &s) // it is valid
		return s
	}
	return r.text[start+1 : r.at-1]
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

// eachJSONLine yields the value of each line that is not blank. Unless they are held, each has the whole room.
func eachJSONLine(f *datafile.File, areHeld bool, yield func(value any, line int) bool) error {
	room := f.Room
	r := jsonReader{Document: &Document{file: f}, headers: headers{}}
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
		if !areHeld {
			f.Room = room
		}
		if err != nil || !yield(value, lines.Number) {
			return err
		}
	}
	return lines.Err
}
