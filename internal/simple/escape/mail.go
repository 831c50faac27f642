package escape

import (
	"fmt"
	"slices"
	"strings"
)

// A mail is headers, an empty line and a body. The body of a multipart has lines that start with "--" and a boundary,
// and after each of those come the headers and the body of a part. The scanner collects each header with its
// folded lines (mail_header.go writes it), and learns from them how the next body is written.
type mailScanner struct {
	lineEnd    string // that of the file
	boundaries []boundary
	part       mailPart

	header       []byte // the header whose last line may not have come yet, with its marks
	headerValues []Value
}

// A mailPart is what the headers so far have said of a message or of one part of it.
type mailPart struct {
	inBody              bool
	isEnclosed          bool // it is a message inside another, and has had no line yet
	mediaType, encoding string
	html                mailHTML
}

// A boundary has its leading "--". Its form is as the template has it, with a Mark for each value.
type boundary struct{ text, form string }

// longestHeader bounds the memory for a header. Mail servers take far less.
const longestHeader = 1 << 20

func newMailScanner(string) scanner { return &mailScanner{lineEnd: "\n"} }

func (s *mailScanner) scan(out *document, line string, values []Value) {
	if strings.HasSuffix(line, "\r\n") {
		s.lineEnd = "\r\n"
	}
	if len(values) == 0 {
		s.scanLine(out, stretch{line, nil})
		return
	}
	all := s.withOnlyData(out, stretch{line, values})
	if !s.part.inBody && strings.Trim(all.text, " \t\r\n") == "" && values[0].Text == "" {
		return // An empty line would end the headers.
	}
	for all.text != "" {
		end := strings.IndexByte(all.text, '\n') + 1
		if end == 0 {
			end = len(all.text)
		}
		s.scanLine(out, all.take(end))
	}
}

// withOnlyData takes the marks of empty values out of a line, and those of literals that are the mail's own syntax.
func (s *mailScanner) withOnlyData(out *document, line stretch) stretch {
	mayChange := func(v Value) bool { return v.Text == "" || v.IsLiteral || v.IsAlone || v.Kind >= List }
	if !slices.ContainsFunc(line.values, mayChange) {
		return line
	}
	var text strings.Builder
	var data []Value
	for own, v := range pieces(line.text, line.values) {
		text.WriteString(own)
		if v == nil {
			break
		}
		copied := *v
		copied.Text = v.withoutOwnLineEnd(out.text(v, "in a mail"))
		if copied.Text == "" || v.IsLiteral && !strings.Contains(v.Text, Mark) && s.isSyntax(v.Text) {
			text.WriteString(copied.Text)
		} else {
			text.WriteString(Mark)
			data = append(data, copied)
		}
	}
	return stretch{text.String(), data}
}

// isSyntax reports whether a literal is more than a value, as in {if copy then ", bo@example.org" end}.
func (s *mailScanner) isSyntax(literal string) bool {
	if s.part.inBody {
		return s.boundaryOf(strings.TrimLeft(literal, "\r\n")) >= 0
	}
	return breaksLine(literal) || isPrintable(literal) && (strings.ContainsAny(literal, ":;@<") || literal[0] == ',')
}

func (s *mailScanner) scanLine(out *document, line stretch) {
	if len(s.header) > longestHeader && len(s.headerValues) > 0 {
		out.refuse(&s.headerValues[0], "in this header", "the header is longer than a mail allows; shorten it")
	}
	if len(s.header) > 0 && (line.text[0] != ' ' && line.text[0] != '\t' || len(s.header) > longestHeader) {
		s.finish(out)
	}
	content := strings.TrimRight(line.text, " \t\r\n")
	if s.part.isEnclosed && content == Mark { // the whole of a forwarded message
		s.part.inBody = true
	}
	s.part.isEnclosed = false
	switch {
	case s.passBoundary(stretch{content, line.values}):
		out.write(line.plain())
	case s.part.inBody && len(line.values) > 0:
		s.writeBody(out, line)
	case s.part.inBody:
		s.part.follow(line.text)
		out.write(line.text)
	case strings.Trim(line.text, "\r\n") == "":
		out.write(line.text)
		s.part.inBody = true
		if s.part.mediaType == "message/rfc822" && s.part.encoding != "base64" {
			s.part = mailPart{isEnclosed: true}
		}
	default:
		s.header, s.headerValues = append(s.header, line.text...), append(s.headerValues, line.values...)
	}
}

// finish writes the header that has been collected, and notes what it says of the body.
func (s *mailScanner) finish(out *document) {
	h := header{out: out, lineEnd: s.lineEnd}
	name, value := h.write(stretch{string(s.header), s.headerValues})
	s.header, s.headerValues = s.header[:0], s.headerValues[:0]
	switch name {
	case "content-transfer-encoding":
		s.part.encoding = strings.ToLower(strings.TrimSpace(value))
	case "content-type":
		mediaType, _, _ := strings.Cut(value, ";")
		s.part.mediaType = strings.ToLower(strings.TrimSpace(mediaType))
		if strings.HasPrefix(s.part.mediaType, "multipart/") && h.boundary.text != "--" && h.boundary.text != "" {
			s.boundaries = append(s.boundaries, h.boundary)
		}
	}
}

// boundaryOf returns the index of the innermost boundary that a line starts with, or -1.
// Some readers look no further than that start, as RFC 2046 lets them.
func (s *mailScanner) boundaryOf(line string) int {
	if !strings.HasPrefix(line, "--") {
		return -1
	}
	for i, b := range slices.Backward(s.boundaries) {
		if strings.HasPrefix(line, b.text) {
			return i
		}
	}
	return -1
}

// passBoundary reports whether a line is a boundary of the template's, and goes on to what follows it.
// It may have values only where the header has them, as in boundary="{id}" and --{id}.
func (s *mailScanner) passBoundary(line stretch) bool {
	if !strings.HasPrefix(line.text, "--") {
		return false
	}
	text := line.plain()
	for i, b := range slices.Backward(s.boundaries) {
		for _, end := range []string{"", "--"} {
			if text != b.text+end || len(line.values) > 0 && line.text != b.form+end {
				continue
			}
			s.boundaries, s.part = s.boundaries[:i+1], mailPart{}
			if end != "" {
				s.boundaries, s.part.inBody = s.boundaries[:i], true
			}
			return true
		}
	}
	return false
}

func (s *mailScanner) writeBody(out *document, line stretch) {
	body, size := bodyLine{lineEnd: s.lineEnd}, len(line.text)
	for i := range line.values {
		size += len(line.values[i].Text)
	}
	body.text.Grow(size)
	rest := line.text
	for own, v := range pieces(line.text, line.values) {
		body.addOwn(own, s.part.encoding == "quoted-printable")
		s.part.follow(own)
		if v == nil {
			break
		}
		rest = rest[len(own)+len(Mark):]
		text := v.Text
		if v.IsAlone {
			text = indentedBy(text, own)
		}
		if s.part.isHTML() {
			next, _, _ := strings.Cut(rest, Mark)
			text = s.part.html.escaped(out, v, text, s.part.decoded(next))
		}
		switch s.part.encoding {
		case "quoted-printable":
			body.addQuotedPrintable(text, rest)
		case "base64":
			if !consistsOf(text, "+/= \t\r\n") {
				out.refuse(v, "in a part that is encoded as base64", "it is not base64; write its base64()")
			}
			body.addBase64(text)
		default:
			body.add(text)
		}
	}
	text := body.text.String()
	if strings.Contains(text, "--") && s.hasBoundary(text) {
		out.refuse(line.suspect("-"), "in this part of the mail", "a line would start with the boundary "+
			"and end the part; choose another boundary, or write its base64() in a part that is encoded so")
	}
	out.write(text)
}

// hasBoundary reports whether any line of text starts with a boundary.
func (s *mailScanner) hasBoundary(text string) bool {
	for line := range strings.FieldsFuncSeq(text, func(c rune) bool { return c == '\n' || c == '\r' }) {
		if s.boundaryOf(line) >= 0 {
			return true
		}
	}
	return false
}

// A bodyLine is what a line of the template becomes in a body. An encoding may make several lines of it.
type bodyLine struct {
	text    strings.Builder
	column  int
	lineEnd string
}

// encodedWidth is the length of the longest line that MIME's encodings allow.
const encodedWidth = 76

func (b *bodyLine) add(s string) {
	b.text.WriteString(s)
	b.column += len(s)
	if strings.Contains(s, "\n") { // which is quicker than the search from the end
		b.column = len(s) - strings.LastIndexByte(s, '\n') - 1
	}
}

// addOwn adds text that must stay together. In quoted-printable, "=" ends a line without a line end in the text.
func (b *bodyLine) addOwn(s string, isQuotedPrintable bool) {
	if isQuotedPrintable && b.column > 0 {
		if width := len(strings.TrimRight(s, "\r\n")); width > 0 && b.column+width >= encodedWidth {
			b.add("=" + b.lineEnd)
		}
	}
	b.add(s)
}

func (b *bodyLine) addQuotedPrintable(s, rest string) {
	endsLine := func(after string) bool { return after == "" || after[0] == '\r' || after[0] == '\n' }
	rest = strings.TrimLeft(rest, " \t")
	for i, c := range []byte(s) {
		after := s[i+1:]
		isLast := endsLine(after) && (after != "" || endsLine(rest) || strings.HasPrefix(rest, Mark))
		switch {
		case c == '\n' || c == '\r' && strings.HasPrefix(after, "\n"):
			if i == 0 && strings.TrimRight(b.text.String(), " \t") != b.text.String() {
				b.add("=" + b.lineEnd) // A reader drops the blanks at the end of a line.
			}
			b.add(s[i : i+1])
		case c > ' ' && c <= '~' && c != '=' || (c == ' ' || c == '\t') && !isLast:
			b.addOwn(s[i:i+1], true)
		default:
			b.addOwn(fmt.Sprintf("=%02X", c), true)
		}
	}
}

func (b *bodyLine) addBase64(s string) {
	for i, c := range []byte(s) {
		if b.column >= encodedWidth && !isSpace(c) {
			b.add(b.lineEnd)
		}
		b.add(s[i : i+1])
	}
}
