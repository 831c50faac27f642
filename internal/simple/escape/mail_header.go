package escape

import (
	"encoding/base64"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// A header writes one header of a mail, by RFC 5322, 2047 (encoded words) and 2231 (parameters).
type header struct {
	out      *document
	lineEnd  string
	boundary boundary // the parameter of that name, once it has been written

	hasEncoded bool // there are encoded words, whose lines must be short
	encodesAll bool // values are encoded since they are too long, and have no space at which to fold
}

const (
	headerSpace = " \t\r\n"
	longestLine = 998
	atomMarks   = "!#$%&'*+-/=?^_`{|}~" // what an address or a name may have without quotes
	tokenMarks  = "!#$%&'*+-.^_`{|}~"   // what a parameter may
)

// write writes the header, and returns its name in lower case and its value as written.
func (h *header) write(all stretch) (name, value string) {
	for i := range all.values {
		if breaksLine(all.values[i].Text) {
			h.out.refuse(&all.values[i], "in a header",
				`a line end would start another header; take it out with replace("\n", " ")`)
		}
	}
	rest := all
	start := rest.take(strings.IndexByte(all.text, ':') + 1)
	label := h.label(start, rest)
	name = strings.ToLower(strings.Trim(label, " \t:"))
	if len(all.values) == 0 && !strings.HasPrefix(name, "content-") { // It says nothing of the body.
		h.out.write(all.text)
		return name, rest.text
	}
	value = h.value(name, rest)
	if len(all.values) == 0 {
		h.out.write(all.text)
		return name, value
	}
	text, fits := h.folded(label + value)
	if !fits {
		h.encodesAll = true
		text, fits = h.folded(label + h.value(name, rest))
	}
	if !fits {
		longest := slices.MaxFunc(all.values, func(a, b Value) int { return len(a.Text) - len(b.Text) })
		h.out.refuse(&longest, "in this header", "a line of a mail has at most 998 bytes; shorten it")
	}
	h.out.write(text)
	return name, value
}

// label returns the name of a header with its colon. It is empty if the template has no colon.
func (h *header) label(label, rest stretch) string {
	const rule = `a name has only letters, digits and marks such as "-"; write the header as {name}: {value}`
	start, _, _ := strings.Cut(label.text+rest.text, Mark)
	start, _, _ = strings.Cut(start, ":")
	if strings.IndexByte(start, ' ') > 0 {
		return label.plain() // It is no header, as mbox's "From …" is not.
	}
	if len(rest.values) > 0 && (label.text == "" || isSpace(label.text[0])) {
		h.out.refuse(&rest.values[0], "as the name of a header", rule)
	}
	for i := range label.values {
		if !consistsOf(label.values[i].Text, tokenMarks) {
			h.out.refuse(&label.values[i], "as the name of a header", rule)
		}
	}
	if len(label.values) > 0 && strings.HasPrefix(label.plain(), "--") {
		h.out.refuse(&label.values[0], "as the name of a header", "it could be a boundary; start it with a letter")
	}
	return label.plain()
}

func (h *header) value(name string, s stretch) string {
	switch strings.TrimPrefix(name, "resent-") {
	case "from", "sender", "reply-to", "to", "cc", "bcc", "return-path", "disposition-notification-to":
		return h.addresses(s)
	case "content-type", "content-disposition":
		return h.parameters(s)
	case "", "date", "message-id", "in-reply-to", "references", "received", "mime-version", "content-id",
		"content-transfer-encoding", "content-location", "list-unsubscribe", "dkim-signature":
		return s.plain() // No reader decodes these.
	}
	return h.words(s, "")
}

// words writes free text. Each word with data is encoded if it has to be, or if the data has one of the special bytes.
func (h *header) words(s stretch, special string) string {
	before, s, after := s.trimmed()
	var text, pending strings.Builder // the second is still to be encoded
	flush := func() {
		text.WriteString(h.encodedWords(pending.String()))
		pending.Reset()
	}
	followsOwnEncoded := false
	for isFirst := true; s.text != ""; isFirst = false {
		gap := s.take(len(s.text) - len(strings.TrimLeft(s.text, headerSpace))).text
		word := s.takeBefore(headerSpace)
		plain := word.plain()
		isLost := isFirst && isSpace(plain[0]) || s.text == "" && isSpace(plain[len(plain)-1]) ||
			strings.Trim(plain, headerSpace) == "" && (pending.Len() > 0 || followsOwnEncoded)
		isOwnEncoded := strings.HasPrefix(word.text, "=?")
		// A reader drops the space between two encoded words, so that goes inside one of them.
		switch {
		case len(word.values) > 0 && (isLost || h.mustEncode(word, plain) || strings.ContainsAny(plain, special)):
			if pending.Len() == 0 {
				text.WriteString(gap)
			}
			if pending.Len() > 0 || followsOwnEncoded {
				pending.WriteString(withLineEndsAs(gap, ""))
			}
			pending.WriteString(plain)
		default:
			if pending.Len() > 0 && isOwnEncoded {
				pending.WriteString(withLineEndsAs(gap, ""))
			}
			flush()
			text.WriteString(gap + plain)
			followsOwnEncoded = isOwnEncoded
		}
	}
	flush()
	return before + text.String() + after
}

// mustEncode reports whether s, which reads as plain, has data that a header cannot hold or a reader would decode.
func (h *header) mustEncode(s stretch, plain string) bool {
	if strings.HasPrefix(s.text, "=?") { // as in =?utf-8?b?{subject.base64()}?=
		return slices.ContainsFunc(s.values, func(v Value) bool { return !consistsOf(v.Text, "+/=-_") })
	}
	return h.encodesAll || strings.Contains(plain, "=?") ||
		slices.ContainsFunc(s.values, func(v Value) bool { return !isPrintable(v.Text) })
}

// encodedWords is not left to package mime, which cannot encode ASCII, nor for a name before an address.
func (h *header) encodedWords(s string) string {
	if s == "" {
		return ""
	}
	h.hasEncoded = true
	parts := inHex(s, '=', "!*+-/ ")
	if len(parts) > 1 && len(s) <= 45 { // Python puts a space between two encoded words of a name, so one is better.
		return "=?utf-8?b?" + base64.StdEncoding.EncodeToString([]byte(s)) + "?="
	}
	words := strings.Join(parts, "?=\n=?utf-8?q?")
	return "=?utf-8?q?" + strings.ReplaceAll(strings.ReplaceAll(words, " ", "_"), "\n", " ") + "?="
}

// inHex writes each byte but letters, digits and the marks as the prefix and two digits.
// It returns pieces of whole characters, each of which fits in a line with a header's name.
func inHex(s string, prefix byte, marks string) (parts []string) {
	const width = 54
	var part []byte
	for s != "" {
		_, size := utf8.DecodeRuneInString(s)
		char := s[:size]
		s = s[size:]
		if !consistsOf(char, marks) {
			char = strings.ReplaceAll(fmt.Sprintf(" % X", char), " ", string(prefix))
		}
		if len(part)+len(char) > width {
			parts, part = append(parts, string(part)), part[:0]
		}
		part = append(part, char...)
	}
	return append(parts, string(part))
}

// folded breaks the lines that are too long, at single spaces, since some readers unfold any blanks to one.
func (h *header) folded(header string) (_ string, fits bool) {
	var text strings.Builder
	for line := range strings.Lines(header) {
		content := strings.TrimRight(line, "\r\n")
		if strings.Trim(content, headerSpace) == "" {
			continue // Some readers would take it for the end of the headers.
		}
		start, space := 0, 0
		if h.hasEncoded || len(content) > longestLine {
			for i := strings.IndexByte(content, ' ') + 2; i <= len(content); i++ {
				if i < len(content) && !isSingleSpace(content, i) {
					continue
				}
				if i-start > encodedWidth && space > start {
					text.WriteString(content[start:space] + h.lineEnd)
					start = space
				}
				if i-start > longestLine {
					return "", false
				}
				space = i
			}
		}
		text.WriteString(line[start:])
	}
	return text.String(), true
}

func isSingleSpace(s string, i int) bool {
	return s[i] == ' ' && i+1 < len(s) && !isSpace(s[i+1]) && !isSpace(s[i-1]) && s[i-1] != '\\'
}

// consistsOf reports whether s has only ASCII's letters and digits, and the marks.
func consistsOf(s, marks string) bool {
	return !strings.ContainsFunc(s, func(c rune) bool {
		return c >= utf8.RuneSelf || !isAlphanumeric(byte(c)) && !strings.ContainsRune(marks, c)
	})
}

func isPrintable(s string) bool {
	return !strings.ContainsFunc(s, func(c rune) bool { return c < ' ' && c != '\t' || c > '~' })
}
