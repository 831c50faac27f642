package escape

import "strings"

// Files of lines have no common grammar. In all of them a value is text that stays on its line, unless its hole has
// the line to itself. What else a value needs is up to the dialect, which the file's extension picks.

// A lineDialect knows one kind of such files. The rest that its methods get is what follows on the line, with marks.
type lineDialect interface {
	// read follows the template's own text.
	read(text, rest string)
	// escape returns what stands for the text of a value, and follows that. Otherwise it gives the rule that v breaks.
	escape(v *Value, text, rest string) (escaped, rule string)
	// continues reports whether a line, which has not been read yet, is a part of the line before it.
	continues(line string) bool
}

type linesScanner struct{ lineDialect }

func newLinesScanner(extension string) scanner {
	switch extension {
	case ".properties":
		return linesScanner{&properties{}}
	case ".ics":
		return linesScanner{&calendar{}}
	}
	return linesScanner{&settings{extension: extension}}
}

// The rules that several dialects have.
const (
	oneLineRule = `a line end would start another setting; take it out with replace("\n", " "), ` +
		"or give the hole a line of its own"
	backslashRule = "the backslash before the hole would change its meaning; write two backslashes there"
)

func (s linesScanner) scan(out *document, line string, values []Value) {
	isAlone := len(values) == 1 && strings.Trim(line, " \t\r\n") == Mark && !s.continues(line)
	rest := line
	for text, v := range pieces(line, values) {
		rest = rest[len(text):]
		s.read(text, rest)
		out.write(text)
		if v == nil {
			return
		}
		rest = rest[len(Mark):]
		if isAlone {
			s.writeLines(out, v, text)
		} else {
			s.writeValue(out, v, rest)
		}
	}
}

// writeLines writes a value that stands for whole lines.
func (s linesScanner) writeLines(out *document, v *Value, indent string) {
	text := v.withoutOwnLineEnd(out.text(v, "as text"))
	if strings.HasSuffix(strings.TrimRight(text, " \t\r\n"), `\`) && !v.IsLiteral {
		out.refuse(v, "as lines", "its last backslash would join the next line; take it off with trimSuffix()")
	}
	if v.IsAlone {
		text = indentedBy(text, indent)
	}
	out.write(text)
}

// indentedBy puts indent before each later line of text that is not empty.
func indentedBy(text, indent string) string {
	var indented strings.Builder
	for line := range strings.Lines(text) {
		if indented.Len() > 0 && strings.Trim(line, "\r\n") != "" {
			indented.WriteString(indent)
		}
		indented.WriteString(line)
	}
	return indented.String()
}

func (s linesScanner) writeValue(out *document, v *Value, rest string) {
	text := v.withoutOwnLineEnd(out.text(v, "as text"))
	escaped, rule := s.escape(v, text, rest)
	switch {
	case rule == "":
		out.write(escaped)
	case v.IsLiteral:
		s.read(text, rest)
		out.write(text)
	default:
		out.refuse(v, "in this line", rule)
	}
}

// breaksLine reports whether s has a line end. For systemd and for programs in C, a NUL is one too.
func breaksLine(s string) bool { return strings.ContainsAny(s, "\n\r\x00") }

// withBackslashes puts a backslash before each of the special bytes of s.
func withBackslashes(s, special string) string {
	if !strings.ContainsAny(s, special) {
		return s
	}
	var escaped strings.Builder
	for _, c := range []byte(s) {
		if strings.IndexByte(special, c) >= 0 {
			escaped.WriteByte('\\')
		}
		escaped.WriteByte(c)
	}
	return escaped.String()
}
