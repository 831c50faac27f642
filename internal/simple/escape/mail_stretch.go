package escape

import (
	"slices"
	"strings"
)

// A stretch is a piece of a mail, with a value for each of its marks.
// Since data is hidden behind those, a search in the text finds only the template's own syntax.
type stretch struct {
	text   string
	values []Value
}

// take cuts the first n bytes off.
func (s *stretch) take(n int) stretch {
	first := stretch{s.text[:n], s.values[:strings.Count(s.text[:n], Mark)]}
	s.text, s.values = s.text[n:], s.values[len(first.values):]
	return first
}

// takeBefore cuts off what comes before the first of the stops.
func (s *stretch) takeBefore(stops string) stretch {
	if i := strings.IndexAny(s.text, stops); i >= 0 {
		return s.take(i)
	}
	return s.take(len(s.text))
}

// takeUntil is takeBefore for a stop that is outside double quotes.
func (s *stretch) takeUntil(stops string) stretch {
	inQuotes := false
	for i := 0; i < len(s.text); i++ {
		switch c := s.text[i]; {
		case c == '\\':
			i++
		case !inQuotes && strings.IndexByte(stops, c) >= 0:
			return s.take(i)
		case c == '"':
			inQuotes = !inQuotes
		}
	}
	return s.take(len(s.text))
}

// trimmed returns s without the template's white space around it, and that white space.
func (s stretch) trimmed() (before string, inner stretch, after string) {
	start := len(s.text) - len(strings.TrimLeft(s.text, headerSpace))
	text := strings.TrimRight(s.text[start:], headerSpace)
	return s.text[:start], stretch{text, s.values}, s.text[start+len(text):]
}

// plain returns the text with each value as it is.
func (s stretch) plain() string { return s.expanded(func(text string) string { return text }) }

func (s stretch) expanded(escape func(string) string) string {
	if len(s.values) == 0 {
		return s.text
	}
	var text strings.Builder
	for own, v := range pieces(s.text, s.values) {
		text.WriteString(own)
		if v != nil {
			text.WriteString(escape(v.Text))
		}
	}
	return text.String()
}

// unquoted returns what s reads as: without the template's quotes, backslashes and folds.
func (s stretch) unquoted() string {
	var text []byte
	for i := 0; i < len(s.text); i++ {
		if s.text[i] == '\\' && i+1 < len(s.text) {
			i++
		} else if strings.IndexByte("\"\r\n", s.text[i]) >= 0 {
			continue
		}
		text = append(text, s.text[i])
	}
	return stretch{string(text), s.values}.plain()
}

// suspect returns the first value that has one of the bytes, or else the first of all.
func (s stretch) suspect(bytes string) *Value {
	i := slices.IndexFunc(s.values, func(v Value) bool { return strings.ContainsAny(v.Text, bytes) })
	return &s.values[max(0, i)]
}
