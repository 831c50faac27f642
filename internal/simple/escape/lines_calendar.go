package escape

import (
	"slices"
	"strings"
)

// calendar is the dialect of iCalendar (RFC 5545). A line is NAME;PARAMETER=value:value,
// and goes on in the next line if that starts with a blank.
type calendar struct {
	name      name // of the property, in lower case
	last      byte // the byte before this place; 0 at the start of a line
	hasName   bool
	inQuotes  bool
	inValue   bool
	isEscaped bool // the last byte is a backslash that takes the next one
}

// textProperties have values of the type TEXT, as do those that start with X-. Dates, rules and URLs have no escapes.
var textProperties = []string{
	"summary", "description", "location", "comment", "contact", "categories", "resources", "name",
	"uid", "related-to", "prodid", "tzid", "tzname",
}

func (c *calendar) continues(line string) bool { return line[0] == ' ' || line[0] == '\t' }

func (c *calendar) read(text, _ string) {
	for _, b := range []byte(text) {
		if c.last == 0 && b != ' ' && b != '\t' {
			*c = calendar{}
		}
		switch {
		case b == '\n':
			b = 0
		case b == '\r' || c.last == 0 && isSpace(b):
		case c.inValue:
			c.isEscaped = b == '\\' && !c.isEscaped
		case b == '"':
			c.inQuotes = !c.inQuotes
		case !c.inQuotes && (b == ':' || b == ';'):
			c.hasName, c.inValue = true, b == ':'
		case !c.hasName && !c.name.full():
			c.name.add(lower(b))
		}
		c.last = b
	}
}

func (c *calendar) escape(v *Value, text, rest string) (escaped, rule string) {
	if c.last == 0 {
		*c = calendar{}
	}
	isText := c.inValue && (slices.ContainsFunc(textProperties, c.name.is) || strings.HasPrefix(c.name.String(), "x-"))
	switch {
	case v.IsLiteral && !c.inQuotes && (!isText || strings.Trim(text, ",;\r\n ") == ""):
		c.read(text, rest)
		return text, ""
	case isText && c.isEscaped:
		return "", backslashRule
	case isText && !strings.Contains(text, "\x00"):
		return withLineEndsAs(withBackslashes(text, `\;,`), `\n`), ""
	case breaksLine(text):
		return "", oneLineRule
	case c.inValue:
		return text, ""
	case !c.hasName && strings.ContainsAny(text, ":;\" \t"):
		return "", "the name of a property has only letters, digits and hyphens; write the rest in the template"
	case !c.hasName:
		c.read(text, rest)
		return text, ""
	}
	return c.escapeParameter(text, rest)
}

// escapeParameter uses the escapes of RFC 6868.
func (c *calendar) escapeParameter(text, rest string) (escaped, rule string) {
	escaped = strings.ReplaceAll(strings.ReplaceAll(text, "^", "^^"), `"`, "^'")
	if !c.inQuotes && strings.ContainsAny(text, ":;,") {
		if c.last != '=' && c.last != ',' || rest == "" || !strings.Contains(":;,", rest[:1]) {
			return "", `":", ";" and "," would end the parameter; put its whole value in double quotes`
		}
		escaped = `"` + escaped + `"`
	}
	if text != "" {
		c.last = 'a' // What follows is not the start of the parameter's value.
	}
	return escaped, ""
}

func withLineEndsAs(s, end string) string {
	for _, old := range []string{"\r\n", "\r", "\n"} {
		s = strings.ReplaceAll(s, old, end)
	}
	return s
}
