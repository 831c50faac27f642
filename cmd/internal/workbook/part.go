package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
)

// A stream gives the XML of a large part, token by token. After an error it gives nothing.
type stream struct {
	decoder *xml.Decoder
	room    io.LimitedReader // bounds one row or string, and so the memory that a token takes
	depth   int              // how many elements are open
	err     error            // io.EOF after a part that is whole
}

func newStream(part *zip.File) *stream {
	s := new(stream)
	s.room.R, s.err = part.Open() // Closing it would only return a buffer to a pool.
	s.decoder = xml.NewDecoder(&s.room)
	s.renew()
	return s
}

func (s *stream) renew() { s.room.N = largestHeld }

func (s *stream) token() (t xml.Token) {
	if s.err != nil {
		return nil
	}
	t, s.err = s.decoder.RawToken()
	switch t.(type) {
	case xml.StartElement:
		s.depth++
	case xml.EndElement:
		s.depth--
	}
	switch {
	case s.err != nil && s.room.N <= 0:
		s.err = errors.New("a row or a string is over 64 MiB")
	case s.err == io.EOF && (s.depth != 0 || s.decoder.InputOffset() == 0):
		s.err = io.ErrUnexpectedEOF
	}
	return t
}

// within returns the next element inside the one that was opened at a depth; 0 is the whole part.
func (s *stream) within(depth int) (xml.StartElement, bool) {
	for s.err == nil && s.depth >= depth {
		if e, ok := s.token().(xml.StartElement); ok {
			return e, true
		}
	}
	return xml.StartElement{}, false
}

// text returns the text of the element that was just opened.
func (s *stream) text() string {
	var text strings.Builder
	for depth := s.depth; s.err == nil && s.depth >= depth; {
		if chars, ok := s.token().(xml.CharData); ok {
			text.Write(chars)
		}
	}
	return text.String()
}

// richText joins the runs of the string that was just opened, without their phonetic guides.
func (s *stream) richText() string {
	var text strings.Builder
	for depth := s.depth; ; {
		switch e, ok := s.within(depth); {
		case !ok:
			return unescape(text.String())
		case e.Name.Local == "t":
			text.WriteString(s.text())
		case e.Name.Local == "rPh":
			s.text()
		}
	}
}

// failure returns why the stream stopped, unless it is at the end of its part.
func (s *stream) failure() error {
	if s.err == io.EOF {
		return nil
	}
	return s.err
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}

// unescape decodes the likes of _x000D_, which stand for UTF-16 units, and ends each line in LF.
func unescape(s string) string {
	const size = len("_x000D_")
	if strings.Contains(s, "_x") {
		var units []uint16
		skipTo := 0
		for i, c := range s {
			if i < skipTo {
				continue
			}
			if rest := s[i:]; len(rest) >= size && rest[:2] == "_x" && rest[size-1] == '_' {
				if unit, err := strconv.ParseUint(rest[2:size-1], 16, 16); err == nil {
					units, skipTo = append(units, uint16(unit)), i+size
					continue
				}
			}
			units = utf16.AppendRune(units, c)
		}
		s = string(utf16.Decode(units))
	}
	return strings.ReplaceAll(strings.ReplaceAll(s, "\r\n", "\n"), "\r", "\n")
}

// sharedStrings are the texts that cells refer to by number. They lie end to end, to save memory.
type sharedStrings struct {
	text   string
	bounds []uint32 // string i runs from bounds[i] to bounds[i+1]
}

func readSharedStrings(part *zip.File) (sharedStrings, error) {
	var text strings.Builder
	s, bounds := newStream(part), []uint32{0}
	for e, ok := s.within(0); ok; e, ok = s.within(0) {
		if e.Name.Local == "si" {
			s.renew()
			text.WriteString(s.richText())
			bounds = append(bounds, uint32(text.Len()))
		}
	}
	return sharedStrings{text.String(), bounds}, s.failure()
}

func (s sharedStrings) at(number string) (string, bool) {
	i, err := strconv.Atoi(number)
	if err != nil || i < 0 || i >= len(s.bounds)-1 {
		return "", false
	}
	return s.text[s.bounds[i]:s.bounds[i+1]], true
}

// hasCells reports whether a sheet has a value or a formula, and reads no further than the first.
func hasCells(part *zip.File) bool {
	s := newStream(part)
	for e, ok := s.within(0); ok; e, ok = s.within(0) {
		if name := e.Name.Local; e.Name.Space != "xm" && (name == "v" || name == "is" || name == "f") {
			return true
		}
	}
	return false
}
