package escape

import (
	"strings"
	"unicode/utf8"
)

// settings is the dialect of .conf, .cfg, .ini and systemd's .service. They have comments and quotes,
// and in all but .ini a last backslash joins the next line.
type settings struct {
	extension string

	last      byte // the byte before this place, or 0 while the line has only blanks
	quote     byte // the quote that is open, or 0
	isEscaped bool // the last byte is a backslash that takes the next one
	isJoined  bool // the line before ended in such a backslash
	inComment bool
	inValue   bool   // the line has had its "="
	key       string // what stands before that, if it has no hole
}

func (s *settings) continues(string) bool { return s.isJoined || s.quote != 0 }

func (s *settings) read(text, rest string) {
	for i, c := range []byte(text) {
		switch {
		case c == '\n':
			s.endLine()
			continue
		case c == '\r' || s.inComment || s.last == 0 && isSpace(c):
			continue
		case s.isEscaped:
			s.isEscaped = false
		case c == '\\':
			s.isEscaped = s.quote != '\'' || s.escapesApostrophes()
		case s.quote != 0:
			if c == s.quote {
				s.quote = 0
			}
		case c == '"' || c == '\'':
			s.open(c, text[i+1:], rest)
		case c == '=' && !s.inValue:
			s.inValue, s.key = true, strings.TrimSpace(text[:i])
		case c == '#' || c == ';':
			s.inComment = s.last == 0 || c == '#' && isSpace(s.last) && !s.hasKeys()
		}
		s.last = c
	}
}

// hasKeys reports whether each line is key=value, in which a "#" is text.
func (s *settings) hasKeys() bool { return s.extension == ".ini" || s.isUnit() }

func (s *settings) isUnit() bool { return s.extension == ".service" }

// escapesApostrophes is false where single quotes have no escapes, as for HAProxy and PHP.
func (s *settings) escapesApostrophes() bool { return s.extension != ".cfg" && s.extension != ".ini" }

// open starts a string, unless the quote is only text, as in "it's". The line goes on with text and then rest.
func (s *settings) open(quote byte, text, rest string) {
	inWord := isAlphanumeric(s.last) || s.last >= utf8.RuneSelf
	if inWord && quote == '\'' || s.isUnit() && s.key == "Description" {
		return
	}
	isClosed := strings.IndexByte(text, quote) >= 0 || strings.IndexByte(rest, quote) >= 0
	if isClosed || !inWord && (s.extension == ".conf" || s.isUnit()) {
		s.quote = quote
	}
}

func (s *settings) endLine() {
	switch {
	case s.isEscaped && s.extension != ".ini" || s.isJoined && s.inComment && s.isUnit():
		s.last, s.isEscaped, s.inComment, s.isJoined = 0, false, false, true
	case s.extension == ".conf": // The strings of nginx may have several lines.
		*s = settings{extension: s.extension, quote: s.quote}
	default:
		*s = settings{extension: s.extension}
	}
}

func (s *settings) escape(v *Value, text, rest string) (escaped, rule string) {
	switch {
	case breaksLine(text):
		return "", oneLineRule
	case v.IsLiteral && s.quote == 0:
		s.read(text, rest)
		return text, ""
	case s.quote == 0 && !s.inComment && s.extension == ".conf" && endsStatement(text, rest):
		return "", "it would end this setting, or start a comment in it; put the hole in double quotes"
	case s.quote == '\'' && !s.escapesApostrophes() && strings.Contains(text, "'"):
		return "", "single quotes cannot hold an apostrophe; put the hole in double quotes"
	case s.last == 0 && s.hasKeys() && strings.IndexAny(strings.TrimSpace(text), "#;[") == 0:
		return "", "it would turn the line into a comment or a section; write that mark in the template"
	case s.hasKeys() && !s.inValue && !s.inComment && strings.Contains(text, "=") && startsValue(rest):
		return "", `a key cannot hold "="; take it out with replace()`
	}
	escaped = withBackslashes(text, s.special())
	if s.isUnit() && !s.inComment && !v.IsLiteral {
		escaped = s.withoutExpansions(escaped, rest)
	}
	if s.isEscaped && s.special() != "" && (escaped == "" || escaped[0] == '\\' || s.isUnit()) {
		return "", backslashRule
	}
	if s.special() == "" && s.quote == 0 && s.extension != ".ini" && takesWhatFollows(text, rest) {
		return "", "its last backslash would join what follows; use trimSuffix(), or put the hole in quotes"
	}
	if text != "" {
		s.isEscaped = false
	}
	if strings.TrimSpace(text) != "" {
		s.last = 'a' // What follows is inside a word.
	}
	return escaped, ""
}

// endsStatement reports whether text would cut short a line that the template ends in ";" or "{", as nginx has them.
func endsStatement(text, rest string) bool {
	rest, _, _ = strings.Cut(rest, " #")
	rest = strings.TrimRight(rest, " \t\r\n")
	isStatement := strings.HasSuffix(rest, ";") || strings.HasSuffix(rest, "{")
	return isStatement && (strings.ContainsAny(text, ";{}") || strings.Contains(" "+text, " #"))
}

func startsValue(rest string) bool { return strings.HasPrefix(strings.TrimLeft(rest, " \t"), "=") }

// takesWhatFollows reports whether text ends in a backslash that may escape a line end, or the ";" of nginx.
func takesWhatFollows(text, rest string) bool {
	return strings.HasSuffix(strings.TrimRight(text, " \t"), `\`) &&
		(rest == "" || strings.Contains(" \t\r\n;\\"+Mark, rest[:1]))
}

// special returns the bytes that take a backslash here.
func (s *settings) special() string {
	switch {
	case s.quote == '"':
		return `\"`
	case s.quote == '\'' && s.escapesApostrophes():
		return `\'`
	case s.isUnit() && !s.inComment && (s.isCommand() || s.key == "Environment"):
		return `\`
	}
	return ""
}

func (s *settings) isCommand() bool { return strings.HasPrefix(s.key, "Exec") }

// withoutExpansions keeps systemd from taking text for a specifier such as %h, or in a command for a variable.
func (s *settings) withoutExpansions(text, rest string) string {
	if s.isCommand() {
		text = strings.ReplaceAll(text, "$", "$$")
	}
	text = strings.ReplaceAll(text, "%", "%%")
	if strings.HasSuffix(text, "%") && strings.TrimLeft(rest, " \t\r\n") == "" {
		return text[:len(text)-1] // A last one is no specifier, and CPUQuota=50% must not have two.
	}
	return text
}
