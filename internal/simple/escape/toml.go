package escape

import (
	"strings"
	"time"
)

// A tomlScanner reads TOML. Each part of a dotted key is a word of its own, so a dot in the data starts no new table.
type tomlScanner struct {
	nestedScanner
	isHeader  bool  // the line is a header, such as [a.b]
	isMidLine bool  // the line has had punctuation, so a record no longer has it to itself
	isInTable bool  // there has been a header
	tables    Value // a toml() that has written headers since the template's own last one, if it has a File
}

func newTOMLScanner(string) scanner {
	s := &tomlScanner{}
	s.format = s
	return s
}

var endsTOMLValue, endsTOMLKey = setOf("\"',={}[]#\n"), setOf("\"',={}[]#\n.")

func (s *tomlScanner) punctuation() *byteSet {
	if s.position == atValue {
		return endsTOMLValue
	}
	return endsTOMLKey
}

func (s *tomlScanner) followers() string {
	switch {
	case s.isHeader:
		return ".]"
	case s.position == atKey:
		return ".="
	case len(s.brackets) == 0:
		return "#\n"
	}
	return ",]}#"
}

func (s *tomlScanner) pass(text string) int {
	c, n := text[0], 1
	switch {
	case c == '"' || c == '\'':
		if strings.HasPrefix(text, `"""`) || strings.HasPrefix(text, "'''") {
			n = len(`"""`)
		}
		s.enclose(text[:n])
	case c == '#':
		s.enclose("\n")
	case c == '\n':
		s.position, s.isHeader = atKey, false
	case c == '.':
		s.position = atKey
	case c == '[' && s.position == atKey && len(s.brackets) == 0:
		s.isHeader, s.isInTable, s.tables.File = true, true, nil
	case c == '=' && s.tables.File != nil:
		s.out.refuse(&s.tables, mixedTables.where, mixedTables.rule)
	default:
		s.passStructure(c)
	}
	s.isMidLine = c != '\n'
	return n
}

var mixedTables = refusal{"here", "its headers would move keys into other tables; write the record without toml()"}

func (s *tomlScanner) writeWord(w *word) refusal {
	v := &w.value
	isWhole := w.parts == 0 || w.parts == 1 && v.Text != ""
	switch {
	case isWhole && !s.isMidLine && isOneOf(w.next, "#\n") && (v.Kind == Record || v.Format == TOML):
		return s.writeTable(w)
	case !w.isPlaced:
		return misplaced
	case s.position == atKey && (v.Kind == Null && isWhole || v.Kind >= List):
		return notKey
	case s.position == atKey && IsBareKey(string(w.text)):
		s.out.write(string(w.text))
	case s.position == atKey:
		s.out.writeQuoted(string(w.text), YAMLQuotes)
	case w.parts > 1 && !isTOMLNumberOrDate(string(w.text)):
		return notOneValue
	case !isWhole:
		s.out.write(string(w.text))
	case v.Kind == Null:
		return refusal{"in TOML", "that has no null; give it a value with default(), or put the line in an if"}
	case v.Format == TOML:
		return refusal{"as a value", "toml() gives whole lines; write the record without toml()"}
	case v.Kind == String:
		s.out.writeQuoted(v.Text, YAMLQuotes)
	default:
		s.out.write(v.Inline)
	}
	return refusal{}
}

// writeTable writes a record or the result of toml() that has a line to itself.
func (s *tomlScanner) writeTable(w *word) refusal {
	v := &w.value
	if v.Kind == Record {
		v.Text = v.Block
	}
	hasPairs := v.Text != "" && v.Text[0] != '['
	hasHeaders := strings.HasPrefix(v.Text, "[") || strings.Contains(v.Text, "\n[")
	if hasPairs && (s.tables.File != nil || hasHeaders && s.isInTable) {
		if s.tables.File != nil {
			*v = s.tables
		}
		return mixedTables
	}
	if hasHeaders {
		s.tables = *v
	}
	s.writeIndented(w)
	return refusal{}
}

// IsBareKey reports whether TOML takes a key without quotes.
func IsBareKey(key string) bool {
	for _, c := range []byte(key) {
		if !isAlphanumeric(c) && c != '-' && c != '_' {
			return false
		}
	}
	return key != ""
}

var (
	tomlNumber = lazyPattern(`^([+-]?(0|[1-9](_?\d)*)(\.\d(_?\d)*)?([eE][+-]?\d(_?\d)*)?` +
		`|0x[[:xdigit:]](_?[[:xdigit:]])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*)$`)
	tomlTime = lazyPattern(`^([01]\d|2[0-3])(:[0-5]\d){1,2}(\.\d+)?([Zz]|[+-]\d\d:\d\d)?$`)
)

func isTOMLNumberOrDate(s string) bool {
	date := s[:min(len(s), len(time.DateOnly))]
	_, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return tomlNumber().MatchString(s) || tomlTime().MatchString(s)
	}
	rest := s[len(date):]
	return rest == "" || isOneOf(rest[0], "Tt ") && tomlTime().MatchString(rest[1:])
}

func (s *tomlScanner) writeInString(text string) refusal {
	switch {
	case s.closer == `"`:
		s.out.writeInQuotes(text, YAMLQuotes)
	case s.closer == `"""`:
		s.writeInLongString(text)
	case hasControls(text) || s.closer == "'" && strings.Contains(text, "\n"):
		return refusal{"between single quotes", "it has a line end or a control character; use double quotes"}
	default:
		s.keepFirstLineEnd(text)
		s.out.write(text)
	}
	return refusal{}
}

// writeInLongString writes text between three double quotes, where line ends, tabs and most quotes need no escape.
func (s *tomlScanner) writeInLongString(text string) {
	if text != "" && isOneOf(text[0], s.trimmed) {
		s.out.write(escapeOf(rune(text[0])))
		text = text[1:]
	}
	done := 0
	for i := range len(text) {
		isLoneQuote := text[i] == '"' && i > 0 && i < len(text)-1 && text[i-1] != '"'
		if isLoneQuote || text[i] == '\n' || text[i] == '\t' {
			s.out.writeInQuotes(text[done:i], YAMLQuotes)
			s.out.write(text[i : i+1])
			done = i + 1
		}
	}
	s.out.writeInQuotes(text[done:], YAMLQuotes)
}
