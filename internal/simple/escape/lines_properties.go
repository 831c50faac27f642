package escape

import "strings"

// properties is the dialect that Java's Properties.load reads. Quotes mean nothing in it, and backslashes everywhere.
type properties struct {
	part      propertyPart
	isEscaped bool // the last byte is a backslash that takes the next one
	isJoined  bool // the line before ended in such a backslash, and this one has had only blanks
}

type propertyPart uint8

const (
	beforePropertyKey propertyPart = iota
	inPropertyKey
	afterPropertyKey // only blanks have followed the key, so "=" or ":" may still come
	beforePropertyValue
	inPropertyValue
	inPropertyComment
)

func (p *properties) continues(string) bool { return p.isJoined }

func (p *properties) read(text, _ string) {
	for _, c := range []byte(text) {
		isBlank := c == ' ' || c == '\t' || c == '\f'
		switch {
		case c == '\n' && p.isEscaped:
			p.isEscaped, p.isJoined = false, true
		case c == '\n':
			*p = properties{}
		case c == '\r' || p.part == inPropertyComment || isBlank && p.isJoined:
		case p.isEscaped:
			p.isEscaped = false
			p.readText()
		case c == '\\':
			p.isEscaped, p.isJoined = true, false
		case isBlank && p.part == inPropertyKey:
			p.part = afterPropertyKey
		case isBlank:
		case (c == '#' || c == '!') && p.part == beforePropertyKey:
			p.part = inPropertyComment
		case (c == '=' || c == ':') && p.part <= afterPropertyKey:
			p.part, p.isJoined = beforePropertyValue, false
		default:
			p.readText()
		}
	}
}

// readText follows a character of a key or a value.
func (p *properties) readText() {
	p.isJoined = false
	if p.part <= inPropertyKey {
		p.part = inPropertyKey
	} else {
		p.part = inPropertyValue
	}
}

func (p *properties) escape(v *Value, text, rest string) (escaped, rule string) {
	switch {
	case strings.ContainsAny(text, "\r\n"):
		return "", oneLineRule
	case p.part == inPropertyComment:
		return text, ""
	case p.isEscaped:
		return "", backslashRule
	case text == "":
		return "", ""
	case v.IsLiteral && (p.part <= afterPropertyKey || text == `\`): // as in {if off then "#" end}
		p.read(text, rest)
		return text, ""
	}
	special, specialFirst := `\`, ""
	switch {
	case p.part == beforePropertyKey:
		special, specialFirst = "\\=: \t\f", "#!"
	case p.part == inPropertyKey:
		special = "\\=: \t\f"
	case p.part == afterPropertyKey:
		specialFirst = "=: \t\f"
	case p.part == beforePropertyValue || p.isJoined:
		specialFirst = " \t\f"
	}
	escaped = withBackslashes(text, special)
	if strings.IndexByte(specialFirst, text[0]) >= 0 {
		escaped = `\` + escaped
	}
	p.readText()
	return escaped, ""
}
