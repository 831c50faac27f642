package escape

import (
	"fmt"
	"strings"
)

// This file writes the headers that have a grammar of their own: lists of addresses, and types with parameters.

func (h *header) addresses(s stretch) string {
	var text strings.Builder
	for s.text != "" {
		before, part, after := s.takeUntil(",;:<(").trimmed()
		text.WriteString(before)
		switch {
		case len(part.values) == 0:
			text.WriteString(part.text)
		case startsWithAngle(s) || strings.HasPrefix(s.text, ":"): // A colon follows the name of a group.
			text.WriteString(h.name(part))
		case part.text == Mark:
			text.WriteString(h.mailboxes(&part.values[0]))
		default:
			text.WriteString(h.address(part))
		}
		text.WriteString(after)
		stop := s.take(min(1, len(s.text))).text
		text.WriteString(stop)
		if stop == "<" {
			text.WriteString(h.address(s.takeUntil(">")))
			text.WriteString(s.take(min(1, len(s.text))).text)
		} else if stop == "(" {
			text.WriteString(h.words(s.takeBefore(")"), `()\`))
			text.WriteString(s.take(min(1, len(s.text))).text)
		}
	}
	return text.String()
}

// startsWithAngle reports whether "<" comes next, perhaps after a comment.
func startsWithAngle(s stretch) bool {
	if strings.HasPrefix(s.text, "(") {
		_, s.text, _ = strings.Cut(s.text, ")")
	}
	return strings.HasPrefix(strings.TrimLeft(s.text, headerSpace), "<")
}

// name writes what stands before an address, which the template may have put in quotes.
func (h *header) name(s stretch) string {
	name := s.unquoted()
	switch {
	case strings.Contains(s.text, "=?") && !strings.Contains(s.text, `"`):
		return h.words(s, `()<>[]:;@\,."`)
	case h.mustEncode(s, name):
		return h.encodedWords(name)
	case !strings.Contains(s.text, `"`) && consistsOf(name, atomMarks+" ") && isTidy(name):
		return s.plain()
	}
	return inMailQuotes(name)
}

// isTidy reports whether s has only single spaces between words, which is all that a name without quotes keeps.
func isTidy(s string) bool { return !strings.Contains(" "+s+" ", "  ") }

func inMailQuotes(s string) string { return `"` + withBackslashes(s, `\"`) + `"` }

// mailboxes writes a value that stands for one address, perhaps with its name, or a vector of such.
func (h *header) mailboxes(v *Value) string {
	if v.Kind != List {
		return h.mailbox(*v)
	}
	var all []string
	for _, item := range v.Items {
		if item.Text != "" {
			all = append(all, h.mailbox(item))
		}
	}
	return strings.Join(all, ", ")
}

func (h *header) mailbox(v Value) string {
	with := func(text string) stretch {
		part := v
		part.Text = text
		return stretch{Mark, []Value{part}}
	}
	text := strings.Trim(v.Text, headerSpace)
	angle := strings.LastIndexByte(text, '<')
	if angle < 0 || !strings.HasSuffix(text, ">") {
		return h.address(with(text))
	}
	name := strings.TrimRight(text[:angle], headerSpace)
	address := text[len(name):angle] + "<" + h.address(with(text[angle+1:len(text)-1])) + ">"
	switch {
	case name == "":
		return address
	case isMailQuoted(name) && !h.mustEncode(with(name), name):
		return name + address
	case isMailQuoted(name):
		name = stretch{strings.ToValidUTF8(name, "\uFFFD"), nil}.unquoted()
	case strings.Contains(name, "@") && strings.ContainsAny(name, ",;<"):
		h.out.refuse(&v, "as an address", oneAddressRule)
	}
	return h.name(with(name)) + address
}

const oneAddressRule = `it must be one address, such as ann@example.org; for several give a vector, ` +
	`such as the split(",") of a string`

func (h *header) address(s stretch) string {
	text := s.plain()
	if len(s.values) == 0 {
		return text
	}
	local, domain := strings.Trim(text, headerSpace), ""
	if at := strings.LastIndexByte(local, '@'); at >= 0 {
		local, domain = local[:at], local[at+1:]
	}
	if len(domain) > 1 && domain[0] == '[' && domain[len(domain)-1] == ']' {
		domain = strings.ReplaceAll(domain[1:len(domain)-1], ":", "")
	}
	if !isDottedAtoms(local) && !isMailQuoted(local) || !isDottedAtoms(domain) || strings.Contains(text, "=?") {
		h.out.refuse(s.suspect(` ,;<>@"`), "as an address", oneAddressRule)
	}
	return text
}

// isDottedAtoms allows what is not ASCII, as RFC 6532 does. An address has no encoded form.
func isDottedAtoms(s string) bool {
	return !strings.ContainsFunc(s, func(c rune) bool { return c <= '\u009f' && !consistsOf(string(c), atomMarks+".") })
}

// isMailQuoted reports whether s is one string in double quotes.
func isMailQuoted(s string) bool {
	for i := 1; i < len(s) && s[0] == '"'; i++ {
		if s[i] == '\\' {
			i++
		} else if s[i] == '"' {
			return i == len(s)-1
		}
	}
	return false
}

// parameters writes a value such as text/plain; charset="utf-8".
func (h *header) parameters(s stretch) string {
	var text strings.Builder
	for s.text != "" {
		before, part, after := s.takeUntil(";").trimmed()
		name := part.takeBefore("=")
		// A type from a table of file types may come with its character set.
		if len(name.values) > 0 && !consistsOf(strings.Replace(name.plain(), "; charset=", "", 1), tokenMarks+"/ ") {
			h.out.refuse(name.suspect(`;="`), "as a type or as the name of a parameter",
				`it must be one word, such as text/plain; write each parameter in the template, as in name="{name}"`)
		}
		text.WriteString(before + h.parameter(name.plain(), part) + after + s.take(min(1, len(s.text))).text)
	}
	return text.String()
}

// parameter writes a name and the rest, which starts with "=" unless it is empty.
func (h *header) parameter(name string, rest stretch) string {
	equals := rest.take(min(1, len(rest.text))).text
	space, s, _ := rest.trimmed()
	value := s.unquoted()
	isBoundary := strings.EqualFold(strings.TrimSpace(name), "boundary")
	if isBoundary {
		h.boundary = boundary{"--" + value, "--" + strings.Trim(s.text, `"`)}
	}
	switch {
	case len(s.values) == 0:
		value = s.text
	case isBoundary && (!consistsOf(value, "'()+_,-./:=? ") || strings.HasSuffix(value, " ")):
		h.out.refuse(&s.values[0], "as a boundary", "readers would not find it; use only letters, digits and hyphens")
	case strings.HasSuffix(name, "*"): // The template has begun the encoded form, perhaps for a url().
		value = s.expanded(func(text string) string { return strings.Join(inHex(text, '%', "-._~%"), "") })
	case h.mustEncode(s, value) && !isBoundary:
		return encodedParameter(strings.TrimSpace(name), value)
	case strings.Contains(s.text, `"`) || !consistsOf(value, "!#$&+-.^_`|~"):
		value = inMailQuotes(value)
	}
	return name + equals + space + value
}

func encodedParameter(name, value string) string {
	parts := inHex(value, '%', "-._~")
	if len(value) < longestLine/4 { // Not every reader can join the parts.
		return name + "*=utf-8''" + strings.Join(parts, "")
	}
	parts[0] = "utf-8''" + parts[0]
	for i := range parts {
		parts[i] = fmt.Sprintf("%s*%d*=%s", name, i, parts[i])
	}
	return strings.Join(parts, "; ")
}
