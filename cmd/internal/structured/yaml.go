package structured

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// Aliases may make the data this large, in bytes, with each value counted as valueSize more.
const (
	leastExpansion   = 16 << 20
	expansionPerByte = 50
	valueSize        = 16
)

// A yamlReader builds values from the parser's nodes. An alias shares the value
// of its anchor, but counts in full, as whatever prints the data will expand it.
type yamlReader struct {
	*Document
	headers  headers
	cursor   cursor                    // at the last place that was asked for
	inSecret bool                      // the name of the value, or of one around it, looks secret
	anchors  map[*yaml.Node]yamlAnchor // those that are complete
	size     int64                     // of the data so far, expanded
	reached  int                       // the greatest depth since the innermost anchor began
}

type yamlAnchor struct {
	value  any
	size   int64
	height int
}

func readYAML(doc *Document) (any, error) {
	roots, err := parseYAML(doc.text)
	if err != nil {
		return nil, explainYAML(doc.passage, err)
	}
	r := &yamlReader{Document: doc, headers: headers{}, anchors: map[*yaml.Node]yamlAnchor{}}
	switch len(roots) {
	case 0:
		return host.NewRecord(nil, nil), nil
	case 1:
		root := roots[0].Content[0]
		if hasUnknownTag(root) {
			return nil, r.errorOn(root, "the data %s", r.unknownTag(root))
		}
		r.start = r.place(root)
		return r.value(root, 0)
	}
	return nil, r.errorOn(roots[1],
		"a second YAML document starts here, but a data file holds one; make them items of one list, or split the file")
}

func (r *yamlReader) place(n *yaml.Node) int { return r.cursor.seek(r.text, n.Line, n.Column) }

// A cursor turns the parser's lines and columns into offsets. It takes linear time if they come in order.
type cursor struct {
	offset, line, column int
	isLast               bool // no line follows; the parser counts more, as it also ends one at U+2028
}

// seek moves to a line and column, or to the nearest place that the text has, and returns its offset.
func (c *cursor) seek(text string, line, column int) int {
	if c.line == 0 || line < c.line || line == c.line && column < c.column {
		*c = cursor{line: 1, column: 1}
	}
	for c.line < line && !c.isLast {
		n := strings.IndexByte(text[c.offset:], '\n') + 1
		c.isLast = n == 0 || c.offset+n == len(text)
		if !c.isLast {
			c.offset, c.line, c.column = c.offset+n, c.line+1, 1
		}
	}
	for c.column < column && c.offset < len(text) && text[c.offset] != '\n' {
		_, size := utf8.DecodeRuneInString(text[c.offset:])
		c.offset, c.column = c.offset+size, c.column+1
	}
	return c.offset
}

func (r *yamlReader) errorOn(n *yaml.Node, format string, args ...any) *files.Error {
	at := r.place(n)
	return r.errorAt(at, at, format, args...)
}

func (r *yamlReader) value(n *yaml.Node, depth int) (any, error) {
	size, reached := r.size, r.reached
	r.reached = depth
	var broken *host.Broken
	if hasUnknownTag(n) {
		broken = &host.Broken{Err: r.unknownTag(n)}
	}
	value, err := r.build(n, depth) // A broken value may have anchors too.
	if broken != nil {
		value = broken
	}
	if n.Anchor != "" {
		r.anchors[n] = yamlAnchor{value, r.size - size, r.reached - depth}
	}
	n.Content = nil // The nodes are far larger than their values.
	r.reached = max(r.reached, reached)
	return value, err
}

func (r *yamlReader) build(n *yaml.Node, depth int) (any, error) {
	r.size += valueSize + int64(len(n.Value))
	switch {
	case n.Kind == yaml.ScalarNode:
		return yamlScalar(n), nil
	case n.Kind == yaml.AliasNode:
		return r.alias(n, depth)
	case depth == deepest:
		return nil, r.tooDeep(r.place(n))
	}
	r.reached = max(r.reached, depth+1)
	if n.Kind == yaml.MappingNode {
		return r.record(n, depth)
	}
	items, spans := make([]any, len(n.Content)), make([]source.Span, len(n.Content))
	for i, item := range n.Content {
		at := r.place(item)
		value, err := r.value(item, depth+1)
		if err != nil {
			return nil, err
		}
		items[i], spans[i] = value, span(at, at)
	}
	r.items.note(items, spans)
	return items, nil
}

func hasUnknownTag(n *yaml.Node) bool {
	return n.Style&yaml.TaggedStyle != 0 && !slices.Contains(standardTags, n.Tag)
}

// unknownTag returns the end of a sentence about a node whose tag means something only to another program.
func (r *yamlReader) unknownTag(n *yaml.Node) error {
	tag := "the unknown YAML tag " + wording.Quote(n.Tag)
	// A tag with nothing after it may be a password that starts with !.
	if n.Kind == yaml.ScalarNode && n.Value == "" && r.inSecret {
		tag = "an unknown YAML tag"
	}
	return fmt.Errorf("has %s in %s:%d:%d; take the tag out, or if it is text, put quotes around the whole value",
		tag, r.name, n.Line, n.Column)
}

var standardTags = []string{
	"!!str", "!!int", "!!float", "!!bool", "!!null", "!!map", "!!seq",
	"!!merge", "!!timestamp", "!!binary", "!!set", "!!omap", "!!pairs",
}

func (r *yamlReader) alias(n *yaml.Node, depth int) (any, error) {
	anchor, ok := r.anchors[n.Alias]
	r.size += anchor.size
	r.reached = max(r.reached, depth+anchor.height)
	switch {
	case !ok:
		return nil, r.errorOn(n, "*%s is used inside &%[1]s itself, so the data would never end", n.Value)
	case r.reached > deepest:
		return nil, r.tooDeep(r.place(n))
	case r.size > leastExpansion+expansionPerByte*int64(len(r.text)):
		return nil, r.errorOn(n, "with *%s, aliases expand to too much data for a file of this size", n.Value)
	}
	return anchor.value, nil
}

// record puts merged fields where their << stands. A key of the record's own wins, and then the earlier merge.
func (r *yamlReader) record(n *yaml.Node, depth int) (any, error) {
	outer := r.inSecret
	defer func() { r.inSecret = outer }()
	record, lines := host.NewRecord(nil, nil), map[string]int{} // lines has those of its own keys
	var spans []source.Span
	for i := 0; i < len(n.Content); i += 2 {
		key := n.Content[i]
		name, err := r.key(key, depth)
		if err != nil {
			return nil, err
		}
		at := r.place(key)
		if first, ok := lines[name]; ok {
			return nil, r.givenTwice(span(at, at+len(name)), name, first)
		}
		lines[name], r.inSecret = key.Line, outer || wording.LooksSecret(name)
		value, err := r.value(n.Content[i+1], depth+1)
		if err != nil {
			return nil, err
		}
		if key.Tag != "!!merge" {
			record.Set(name, value)
		} else if !inherit(record, value) {
			return nil, r.errorOn(key, "<< needs a record or a list of records, such as *defaults")
		}
		for len(spans) < len(record.Values) {
			spans = append(spans, span(-1, -1)) // A field from << has no place in this record.
		}
		if key.Tag != "!!merge" {
			spans[record.Header.Find(name)] = span(at, at)
		}
	}
	r.keys.note(record.Values, spans)
	record.Header, _ = r.headers.of(record.Header.Names())
	inherited := max(len(record.Values)-len(lines), 0)
	return record, r.file.Take(int64(inherited) * (datafile.ValueSize + nameSize))
}

func (r *yamlReader) key(n *yaml.Node, depth int) (string, error) {
	written := n
	if n.Kind == yaml.AliasNode {
		written = n.Alias
	}
	if written.Kind != yaml.ScalarNode {
		return "", r.errorOn(n,
			"a key must be text, not a list or record; put quotes around text that starts with { or [")
	}
	if hasUnknownTag(written) {
		return "", r.errorOn(n, "this key %s", r.unknownTag(written))
	}
	if n.Style == 0 && strings.HasPrefix(n.Value, noBreakSpace) { // meant as indentation
		return "", r.falseSpace(r.place(n))
	}
	_, err := r.value(n, depth) // for its anchor and its size
	return written.Value, err
}

// inherit adds the fields that a record lacks from the value of its <<, and reports whether that has records.
func inherit(into *host.Record, value any) (ok bool) {
	list, ok := value.([]any)
	if !ok {
		list = []any{value}
	}
	for _, item := range list {
		record, ok := item.(*host.Record)
		if !ok {
			return false
		}
		for i, name := range record.Header.Names() {
			if into.Header.Find(name) < 0 {
				into.Set(name, record.Values[i])
			}
		}
	}
	return true
}

// yamlScalar leaves as text all that is not plainly something else, such as no, 0510, +49 and 12:30.
func yamlScalar(n *yaml.Node) any {
	typed := n.Style == 0
	if n.Style&yaml.TaggedStyle != 0 {
		typed = n.Tag == "!!int" || n.Tag == "!!float" || n.Tag == "!!bool" || n.Tag == "!!null"
	}
	if !typed {
		return n.Value
	}
	switch n.Value {
	case "", "~", "null", "Null", "NULL":
		return nil
	case "true", "True", "TRUE":
		return true
	case "false", "False", "FALSE":
		return false
	}
	if !isYAMLNumber(n.Value) {
		return n.Value
	}
	value := number(n.Value)
	if i, ok := value.(int64); ok && n.Tag == "!!float" {
		return &host.Spelled{Text: n.Value, Number: float64(i)}
	}
	return value
}

// isYAMLNumber allows what a table's cell does, and also .5 and 1e5.
func isYAMLNumber(s string) bool {
	s = strings.TrimPrefix(s, "-")
	if strings.HasPrefix(s, ".") {
		s = "0" + s
	}
	if e := strings.IndexAny(s, "eE") + 1; e > 1 && !strings.ContainsAny(s[e:], "+-") {
		s = s[:e] + "+" + s[e:]
	}
	_, ok := datafile.Plain.Scan(s)
	return ok && !strings.HasPrefix(s, "-")
}
