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
	last    []*host.Header // of the last record at each depth, which the next most often shares
}

func (r *jsonReader) read() (any, error) {
	r.scratch = append(r.scratch[:0], r.text...)
	if !json.Valid(r.scratch) {
		return nil, explainJSON(r.passage, r.scratch)
	}
	r.at = 0
	r.peek()
	r.start = r.at
	return r.value(0)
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

func (r *jsonReader) string() string {
	start, escaped := r.at, false
	for r.at++; r.text[r.at] != '"'; r.at++ {
		if r.text[r.at] == '\\' {
			r.at, escaped = r.at+1, true
		}
	}
	r.at++
	if escaped {
		var s string
		_ = json.Unmarshal([]byte(r.text[start:r.at]), &s) // it is valid
		return s
	}
	return r.text[start+1 : r.at-1]
}

func (r *jsonReader) vector(depth int) (any, error) {
	items := []any{}
	var spans []source.Span
	for r.at++; r.peek() != ']'; {
		if r.items != nil {
			spans = append(spans, span(r.at, r.at))
		}
		item, err := r.value(depth + 1)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	r.at++
	r.items.note(items, spans)
	return items, nil
}

func (r *jsonReader) record(depth int) (any, error) {
	for len(r.last) <= depth {
		r.last = append(r.last, host.NewHeader(nil))
	}
	size := min(len(r.last[depth].Names()), 64)
	names, values, starts := make([]string, 0, size), make([]any, 0, size), make([]int, 0, 16)
	for r.at++; r.peek() != '}'; {
		starts = append(starts, r.at)
		names = append(names, r.string())
		value, err := r.value(depth + 1)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	r.at++
	if !slices.Equal(names, r.last[depth].Names()) {
		r.last[depth] = host.NewHeader(names)
		for i, name := range names {
			if r.last[depth].Find(name) != i {
				return nil, r.repeated(name, names, starts)
			}
		}
	}
	if r.keys != nil {
		var spans []source.Span
		for _, start := range starts {
			spans = append(spans, span(start, start))
		}
		r.keys.note(values, spans)
	}
	return &host.Record{Header: r.last[depth], Values: values}, nil
}

// repeated returns the error for a name that is twice among the keys of a record.
func (r *jsonReader) repeated(name string, names []string, starts []int) error {
	first := slices.Index(names, name)
	second := starts[first+1+slices.Index(names[first+1:], name)]
	r.at = second
	r.string()
	return r.givenTwice(span(second, r.at), name, r.lineAt(starts[first]))
}

// eachJSONLine yields the value of each line that is not blank.
func eachJSONLine(f *datafile.File, yield func(value any, line int) bool) error {
	r := jsonReader{Document: new(Document)}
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
		value, err := r.read()
		if err != nil || !yield(value, lines.Number) {
			return err
		}
	}
	return lines.Err
}
