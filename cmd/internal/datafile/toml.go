package datafile

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2/unstable"
)

// A tomlReader builds values from the parser's expressions, which keep the
// order of keys and the spelling of dates, but know nothing of what is defined twice.
type tomlReader struct {
	document
	parser   unstable.Parser
	lines    itemLines
	at, line int // of the last place that was asked for
}

// A tomlEntry is what a key names. A value of one of its fields is a *tomlEntry.
type tomlEntry struct {
	how         definition
	line, depth int
	fields                   // of a table
	items       []*tomlEntry // of an array of tables
	value       any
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

func readTOML(doc document, lines itemLines) (any, error) {
	r := &tomlReader{document: doc, lines: lines, line: 1}
	r.parser.Reset([]byte(doc.text))
	root := &tomlEntry{depth: 1}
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

// lineOf must be asked about places in their order.
func (r *tomlReader) lineOf(n *unstable.Node) int {
	if at := int(n.Raw.Offset); at > r.at {
		r.line += strings.Count(r.text[r.at:at], "\n")
		r.at = at
	}
	return r.line
}

// define follows the dotted key of n from table, and returns the entry or new table that it names.
func (r *tomlReader) define(table *tomlEntry, n *unstable.Node, path, last definition) (*tomlEntry, error) {
	for parts := n.Key(); parts.Next(); {
		key, how := parts.Node(), path
		if parts.IsLast() {
			how = last
		}
		name, line, start := string(key.Data), r.lineOf(key), int(key.Raw.Offset)
		entry := &tomlEntry{how: how, line: line, depth: table.depth + 1}
		if i := table.find(name); i < 0 {
			table.add(name, entry)
		} else if entry = table.values[i].(*tomlEntry); !entry.reopen(how) {
			return nil, r.givenTwice(start, start+int(key.Raw.Length), name, entry.line)
		}
		if how == byBrackets {
			entry.items = append(entry.items, &tomlEntry{how: byHeader, line: line, depth: entry.depth + 1})
		}
		if table = entry; entry.how == byBrackets {
			table = entry.items[len(entry.items)-1]
		}
		if how != byValue && table.depth > deepest {
			return nil, r.tooDeep(start)
		}
	}
	return table, nil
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
	case isImpossibleTime(n.Kind, string(n.Data)):
		at := r.offsetOf(n.Data)
		return nil, r.fault(at, at+len(n.Data), "there is no such date or time; write one like 2027-03-05 or 14:07:09, or put quotes around it to keep it as text")
	case n.Kind != unstable.Array && n.Kind != unstable.InlineTable:
		return tomlScalar(n.Kind, string(n.Data)), nil
	case depth > deepest:
		return nil, r.tooDeep(r.at)
	case n.Kind == unstable.InlineTable:
		table := &tomlEntry{depth: depth}
		for pairs := n.Children(); pairs.Next(); {
			if err := r.assign(table, pairs.Node()); err != nil {
				return nil, err
			}
		}
		return r.finish(table), nil
	}
	items := []any{}
	var lines []int
	for children := n.Children(); children.Next(); {
		lines = append(lines, r.lineOf(children.Node()))
		item, err := r.value(children.Node(), depth+1)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	r.lines.note(items, lines)
	return items, nil
}

func (r *tomlReader) finish(e *tomlEntry) any {
	switch e.how {
	case byValue:
		return e.value
	case byBrackets:
		items, lines := make([]any, len(e.items)), make([]int, len(e.items))
		for i, item := range e.items {
			items[i], lines[i] = r.finish(item), item.line
		}
		r.lines.note(items, lines)
		return items
	}
	for i, field := range e.values {
		e.values[i] = r.finish(field.(*tomlEntry))
	}
	return e.record()
}

// tomlScalar keeps as written a date, inf, nan, and an integer whose digits would change.
func tomlScalar(kind unstable.Kind, text string) any {
	switch kind {
	case unstable.Bool:
		return text == "true"
	case unstable.Integer:
		if _, plain := pointed.scan(text); plain {
			return number(text)
		}
		if i, err := strconv.ParseInt(text, 0, 64); err == nil && -largestExact <= i && i <= largestExact {
			return i
		}
	case unstable.Float:
		if x, ok := float(strings.ReplaceAll(text, "_", "")); ok && !strings.Contains(text, "n") {
			return x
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

// offsetOf returns where a slice of the parser's data starts, which its capacity tells.
func (r *tomlReader) offsetOf(part []byte) int {
	return min(max(cap(r.parser.Data())-cap(part), 0), len(r.text))
}

func (r *tomlReader) explain(err error) *Fault {
	problem, ok := errors.AsType[*unstable.ParserError](err)
	if !ok {
		return lineFault(r.name, r.line, "the TOML after this line cannot be read")
	}
	at := r.offsetOf(problem.Highlight)
	end := min(at+len(problem.Highlight), len(r.text))
	if at == len(r.text) {
		at = len(strings.TrimRight(r.text, " \t\n"))
	}
	here := func(message string) *Fault { return r.fault(at, end, "%s", message) }
	has := func(words string) bool { return strings.Contains(problem.Message, words) }
	switch {
	case has("nested"):
		return r.tooDeep(at)
	case strings.HasPrefix(r.text[at:], noBreakSpace):
		return r.falseSpace(at)
	case has("leading zero"):
		return here("a number in TOML cannot start with 0; put quotes around it to keep it as text")
	case has("escape"):
		return here(badEscape)
	case has("new lines"), has("terminated"):
		return here("this string has no closing quote")
	case has("control char"):
		return here("this line has a control character, which TOML does not allow")
	case has("quotes at the end"):
		return here("this string ends in too many quotes")
	case has("table name"):
		return here("this table's name needs its closing bracket here; put quotes around a name with spaces or signs")
	case has("'=' after key"):
		return here("a key needs = after it; put quotes around a key with spaces or signs")
	case has("array"), has("inline table"):
		return here("a comma, a value or a closing bracket is missing here")
	case has("start of key"), has("expected key"):
		return here("a key is missing here; put quotes around a key that has more than the letters a to z, digits, - and _")
	case has("expected newline"):
		return here("the value is complete, but more follows it; put quotes around the whole of a text, and write decimals with a point")
	}
	return here("a value is missing or wrong here; put quotes around all but numbers, dates, true and false")
}
