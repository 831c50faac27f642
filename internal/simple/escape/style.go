package escape

import "strings"

// A style follows CSS as far as it decides a hole's place.
type style struct {
	quote     byte  // of the string
	last      byte  // a "\", "/" or "*" that may give the next byte another meaning
	escape    uint8 // how many digits an escape such as \201C has so far
	inComment bool
	inValue   bool // after the ":" of a declaration
	inURL     bool // between "url(" and ")"
	word      name // while it may become "url"
	url       url
}

func (s *style) read(c byte) {
	last := s.last
	s.last = 0
	if (last == '\\' || s.escape > 0) && s.escape < 6 && isHexDigit(c) {
		s.escape++
	} else {
		s.escape = 0
	}
	switch {
	case s.inComment:
		s.inComment = c != '/' || last != '*'
		if c == '*' {
			s.last = c
		}
	case last == '\\':
	case c == '\\':
		s.last = c
	case s.quote != 0 && (c == s.quote || c == '\n'):
		s.quote = 0
	case s.quote == 0 && (c == '"' || c == '\''):
		s.quote, s.word = c, name{}
	case s.inURL && s.quote == 0 && c == ')':
		*s = style{inValue: s.inValue}
	case s.inURL:
		s.url.read(c)
	case s.quote != 0:
	case c == '*' && last == '/':
		s.inComment = true
	case isWordByte(c):
		s.word.addToward(c, "url")
	default:
		s.inURL, s.word = c == '(' && s.word.is("url"), (name{})
		s.inValue = c == ':' || s.inValue && c != ';' && c != '{' && c != '}'
		if c == '/' {
			s.last = c
		}
	}
}

// skipHole goes past a value that a hole writes.
func (s *style) skipHole() {
	s.last, s.word = 0, name{}
	if s.inURL {
		s.url.skipHole()
	}
}

// place returns the place in the style, which stands where the argument says.
func (s *style) place(where string) Place {
	switch {
	case s.last == '\\':
		return Place{rules: words, where: where + ", after a backslash"}
	case s.inComment:
		return Place{rules: styleString | blockComment, where: where + ", in a comment"}
	case s.inURL:
		p := Place{rules: styleString, where: where}.with(s.url.place(knownScheme, "").rules)
		p.where += ", in url(…)"
		if s.quote == 0 {
			p.rules |= bareURL
		}
		return p
	case s.quote != 0 && s.escape >= 4: // A shorter one, as in "\f{code}", may be meant to go on.
		return Place{rules: styleString | afterHexEscape, where: where + ", in a string"}
	case s.quote != 0:
		return Place{rules: styleString, where: where + ", in a string"}
	case !s.inValue && s.word == (name{}):
		return Place{rules: styleValue | propertyStart, where: where}
	}
	return Place{rules: styleValue, where: where}
}

// isStyleValue reports whether s is words, blanks, "%", "," and colours such as rgb(0 0 0 / 50%).
func isStyleValue(s string) bool {
	for i := 0; i < len(s); i++ {
		if c := s[i]; c == '(' {
			start := i
			for start > 0 && isWordByte(s[start-1]) {
				start--
			}
			numbers, _, closed := strings.Cut(s[i+1:], ")")
			if !closed || !isColour(s[start:i], numbers) {
				return false
			}
			i += len(numbers) + 1
		} else if !isWordByte(c) && c != ' ' && c != '\t' && c != '%' && c != ',' {
			return false
		}
	}
	return true
}

func isColour(function, numbers string) bool {
	function = strings.TrimSuffix(strings.ToLower(function), "a")
	return (function == "rgb" || function == "hsl") &&
		strings.Trim(strings.ReplaceAll(numbers, "deg", ""), "0123456789.,%/+- ") == ""
}
