package datafile

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
)

// A jsonReader builds values from text that encoding/json has found valid.
// That package's own values would lose the order of keys, and those given twice.
type jsonReader struct {
	lines itemLines // may be nil

	document
	at, line int
	scratch  []byte
	last     []*host.Header // of the last record at each depth, which the next most often shares
}

func (r *jsonReader) read(doc document) (any, error) {
	r.document, r.at, r.line = doc, 0, doc.firstLine
	if r.scratch = append(r.scratch[:0], doc.text...); !json.Valid(r.scratch) {
		return nil, explainJSON(doc, r.scratch)
	}
	return r.value(0)
}

// peek skips to the next byte that starts a value or ends a vector or record.
func (r *jsonReader) peek() byte {
	for ; ; r.at++ {
		switch c := r.text[r.at]; c {
		case '\n':
			r.line++
		case ' ', '\t', ',', ':':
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
	for r.at < len(r.text) && r.text[r.at] > ' ' && r.text[r.at] != ',' && r.text[r.at] != ']' && r.text[r.at] != '}' {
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
	var lines []int
	for r.at++; r.peek() != ']'; {
		if r.lines != nil {
			lines = append(lines, r.line)
		}
		item, err := r.value(depth + 1)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	r.at++
	r.lines.note(items, lines)
	return items, nil
}

func (r *jsonReader) record(depth int) (any, error) {
	for len(r.last) <= depth {
		r.last = append(r.last, host.NewHeader(nil))
	}
	size := min(len(r.last[depth].Names()), 64)
	f := fields{names: make([]string, 0, size), values: make([]any, 0, size)}
	lines := make([]int, 0, 16)
	for r.at++; r.peek() != '}'; {
		start := r.at
		key := r.string()
		if i := f.find(key); i >= 0 {
			return nil, r.givenTwice(start, r.at, key, lines[i])
		}
		lines = append(lines, r.line)
		value, err := r.value(depth + 1)
		if err != nil {
			return nil, err
		}
		f.add(key, value)
	}
	r.at++
	if !slices.Equal(f.names, r.last[depth].Names()) {
		r.last[depth] = host.NewHeader(f.names)
	}
	return &host.Record{Header: r.last[depth], Values: f.values}, nil
}

// eachJSONLine yields the value of each line that is not blank.
func eachJSONLine(in *input, yield func(value any, line int) bool) error {
	var r jsonReader
	lines := in.lines(in.text())
	for text, ok := lines.next(); ok; text, ok = lines.next() {
		// Files that were joined end to end have a byte-order mark each.
		if text = strings.TrimPrefix(text, "\uFEFF"); trimBlanks(text) == "" {
			continue
		}
		value, err := r.read(document{in.name, text, lines.number})
		if err != nil {
			if opening := trimBlanks(text); opening == "[" || opening == "{" {
				return lineFault(in.name, lines.number, "JSON Lines has one whole value on each line; if this file is plain JSON, give --data-format json")
			}
			return err
		}
		if !yield(value, lines.number) {
			break
		}
	}
	return lines.err
}
