package structured

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A tomlReader builds values from the parser's expressions, which keep the
// order of keys and the spelling of dates, but know nothing of what is defined twice.
type tomlReader struct {
	*Document
	parser unstable.Parser
	at     int // the offset of the last key or item
}

// A tomlEntry is what a key names.
type tomlEntry struct {
	how    definition
	key    source.Span // where it is first named
	depth  int
	fields *host.Record // of a table; each value is a *tomlEntry
	items  []*tomlEntry // of an array of tables
	value  any
}

func newEntry(how definition, key source.Span, depth int) *tomlEntry {
	e := &tomlEntry{how: how, key: key, depth: depth}
	if how != byValue {
		e.fields = host.NewRecord(nil, nil)
	}
	return e
}

// A definition is how a key came to be, which decides what may add to it.
type definition int

const (
	byPath     definition = iota // a in [a.b]
	byHeader                     // a in [a]
	byDots                       // a in a.b = 1
	byBrackets                   // a in [[a]]
	byValue                      // a in a = 1
)

func readTOML(doc *Document) (any, error) {
	r := &tomlReader{Document: doc}
	r.parser.Reset([]byte(doc.text))
	root := newEntry(byPath, source.Span{}, 1)
	for table := root; r.parser.NextExpression(); {
		var err error
		switch n := r.parser.Expression(); n.Kind {
		case unstable.KeyValue:
			err = r.assign(table, n)
		case unstable.Table:
			table, err = r.define(root, n, byPath, byHeader)
		case unstable.ArrayTable:
			table, err = r.define(root, n, byPath, byBrackets)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := r.parser.Error(); err != nil {
		return nil, r.explain(err)
	}
	return r.finish(root), nil
}

// place returns where a key or an item stands. The parser gives some items no place, and they get the last one.
func (r *tomlReader) place(n *unstable.Node) source.Span {
	r.at = max(r.at, int(n.Raw.Offset))
	return span(r.at, r.at+int(n.Raw.Length))
}

// define follows the dotted key of n from table, and returns the entry or new table that it names.
func (r *tomlReader) define(table *tomlEntry, n *unstable.Node, path, last definition) (*tomlEntry, error) {
	for parts := n.Key(); parts.Next(); {
		key, how := parts.Node(), path
		if parts.IsLast() {
			how = last
		}
		name, at := r.textOf(key), r.place(key)
		field, exists := table.fields.Get(name)
		entry, _ := field.(*tomlEntry)
		if !exists && how != byValue { // The count of signs leaves out the tables of dotted keys.
			if err := r.file.Take(nodeSize); err != nil {
				return nil, err
			}
		}
		if !exists {
			entry = newEntry(how, at, table.depth+1)
			table.fields.Set(name, entry)
		} else if !entry.reopen(how) {
			return nil, r.givenTwice(at, name, r.lineAt(int(entry.key.Start)))
		}
		if how == byBrackets {
			entry.addItem(at)
		}
		table = entry
		if entry.how == byBrackets {
			table = entry.items[len(entry.items)-1]
		}
		if how != byValue && table.depth > deepest {
			return nil, r.tooDeep(r.at)
		}
	}
	return table, nil
}

// addItem adds a table to an array of them, with room for as many keys as the one before has.
func (e *tomlEntry) addItem(key source.Span) {
	keys := 0
	if len(e.items) > 0 {
		keys = len(e.items[len(e.items)-1].fields.Values)
	}
	fields := host.NewRecord(make([]string, 0, keys), make([]any, 0, keys))
	e.items = append(e.items, &tomlEntry{how: byHeader, key: key, depth: e.depth + 1, fields: fields})
}

// reopen reports whether TOML lets a key that exists be named again in this way.
func (e *tomlEntry) reopen(how definition) bool {
	switch how {
	case byPath:
		return e.how != byValue
	case byHeader, byDots:
		if e.how == byPath {
			e.how = how
			return true
		}
		return how == byDots && e.how == byDots
	}
	return how == byBrackets && e.how == byBrackets
}

func (r *tomlReader) assign(table *tomlEntry, n *unstable.Node) error {
	entry, err := r.define(table, n, byDots, byValue)
	if err == nil {
		entry.value, err = r.value(n.Value(), entry.depth)
	}
	return err
}

func (r *tomlReader) value(n *unstable.Node, depth int) (any, error) {
	switch {
	case isImpossibleTime(n.Kind, r.textOf(n)):
		at := r.offsetOf(n.Data)
		return nil, r.errorAt(at, at+len(n.Data),
			"there is no such date or time; write one like 2027-03-05 or 14:07:09, or put quotes around it to keep it as text")
	case n.Kind != unstable.Array && n.Kind != unstable.InlineTable:
		return tomlScalar(n.Kind, r.textOf(n)), nil
	case depth > deepest:
		return nil, r.tooDeep(r.at)
	case n.Kind == unstable.InlineTable:
		table := newEntry(byPath, source.Span{}, depth)
		for pairs := n.Children(); pairs.Next(); {
			if err := r.assign(table, pairs.Node()); err != nil {
				return nil, err
			}
		}
		return r.finish(table), nil
	}
	items := []any{}
	var spans []source.Span
	for children := n.Children(); children.Next(); {
		spans = append(spans, r.place(children.Node()))
		item, err := r.value(children.Node(), depth+1)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	r.items.note(items, spans)
	return items, nil
}

// finish returns the value of an entry to which nothing more can be added.
func (r *tomlReader) finish(e *tomlEntry) any {
	var spans []source.Span
	switch e.how {
	case byValue:
		return e.value
	case byBrackets:
		var items []any
		for _, item := range e.items {
			items, spans = append(items, r.finish(item)), append(spans, item.key)
		}
		r.items.note(items, spans)
		return items
	}
	for i, field := range e.fields.Values {
		entry := field.(*tomlEntry)
		e.fields.Values[i] = r.finish(entry)
		if r.keys != nil {
			spans = append(spans, entry.key)
		}
	}
	r.keys.note(e.fields.Values, spans)
	return e.fields
}

// tomlScalar keeps as written a date, inf, nan, and an integer whose digits would change, as strings.
func tomlScalar(kind unstable.Kind, text string) any {
	switch kind {
	case unstable.Bool:
		return text == "true"
	case unstable.Integer:
		if _, plain := datafile.Plain.Scan(text); plain {
			return number(text)
		}
		i, err := strconv.ParseInt(text, 0, 64)
		if err == nil && -datafile.LargestExact <= i && i <= datafile.LargestExact {
			return &host.Spelled{Text: text, Number: float64(i), IsInt: true}
		}
	case unstable.Float:
		if x, ok := datafile.Float(strings.ReplaceAll(text, "_", "")); ok && !strings.Contains(text, "n") {
			return &host.Spelled{Text: text, Number: x}
		}
	}
	return text
}

// isImpossibleTime checks a date or a time, which the parser only finds.
func isImpossibleTime(kind unstable.Kind, text string) bool {
	var before, after string
	switch kind {
	case unstable.LocalDate:
		_, err := time.Parse(time.DateOnly, text)
		return err != nil
	case unstable.DateTime:
		before, after = "2006-01-02T", "Z07:00"
	case unstable.LocalDateTime:
		before = "2006-01-02T"
	case unstable.LocalTime:
	default:
		return false
	}
	text = strings.ToUpper(strings.Replace(text, " ", "T", 1))
	const leapSecond = "15:04:60"
	return !slices.ContainsFunc([]string{time.TimeOnly, "15:04", leapSecond}, func(clock string) bool {
		_, err := time.Parse(before+clock+after, text)
		return err == nil
	})
}

// textOf returns a node's data, which needs no copy if it stands in the file as it is.
func (r *tomlReader) textOf(n *unstable.Node) string {
	text := r.text[r.offsetOf(n.Data):]
	if len(text) >= len(n.Data) && text[:len(n.Data)] == string(n.Data) {
		return text[:len(n.Data)]
	}
	return string(n.Data)
}

// offsetOf returns where a slice of the parser's data starts, which its capacity tells.
func (r *tomlReader) offsetOf(part []byte) int {
	return min(max(cap(r.parser.Data())-cap(part), 0), len(r.text))
}

func (r *tomlReader) explain(err error) *files.Error {
	problem, ok := errors.AsType[*unstable.ParserError](err)
	if !ok {
		return files.Errorf(r.name, r.lineAt(r.at), "the TOML after this line cannot be read")
	}
	at := r.offsetOf(problem.Highlight)
	end := min(at+len(problem.Highlight), len(r.text))
	if at == len(r.text) {
		at = len(strings.TrimRight(r.text, " \t\n"))
	}
	switch {
	case strings.Contains(problem.Message, "nested"):
		return r.tooDeep(at)
	case strings.HasPrefix(r.text[at:], noBreakSpace):
		return r.falseSpace(at)
	}
	return r.errorAt(at, end, "%s", tomlAdvice.on(problem.Message))
}

var tomlAdvice = advice{
	{"leading zero", "a number in TOML cannot start with 0; put quotes around it to keep it as text"},
	{"escape", badEscape},
	{"new lines|terminated", "this string has no closing quote"},
	{"control char", "this line has a control character, which TOML does not allow"},
	{"table name", "this table's name needs its closing bracket here; put quotes around a name with spaces or signs"},
	{"'=' after key", "a key needs = after it; put quotes around a key with spaces or signs"},
	{"array|inline table", "a comma, a value or a closing bracket is missing here"},
	{"start of key|expected key",
		"a key is missing here; put quotes around a key that has more than the letters a to z, digits, - and _"},
	{"expected newline",
		"the value is complete, but more follows it; put quotes around the whole of a text, and write decimals with a point"},
	{"", "a value is missing or wrong here; put quotes around all but numbers, dates, true and false"},
}
