package workbook

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf16"

	"github.com/sscript-lang/sscript/internal/simple/officezip"
)

// A stream gives the XML of a large part, token by token. After an error it gives nothing.
type stream struct {
	decoder *xml.Decoder
	ahead   *bufio.Reader    // the decoder has no buffer but this
	room    io.LimitedReader // bounds one row or string, and so the memory that a token takes
	depth   int              // how many elements are open
	err     error            // io.EOF after a part that is whole
}

func newStream(part *zip.File) *stream {
	text, err := officezip.Text(part)
	s := streamOf(text)
	s.err = err
	return s
}

func streamOf(text io.Reader) *stream {
	s := &stream{room: io.LimitedReader{R: text}}
	s.ahead = bufio.NewReader(&s.room)
	s.decoder = officezip.NewDecoder(s.ahead)
	s.renew()
	return s
}

// renew allows for the next row or string.
func (s *stream) renew() { s.room.N = officezip.LargestHeld }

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

// elements yields the elements at any depth inside the one that was just opened, or at the start those of the part.
func (s *stream) elements(yield func(xml.StartElement) bool) {
	for depth := s.depth; s.err == nil && s.depth >= depth; {
		if e, ok := s.token().(xml.StartElement); ok && !yield(e) {
			return
		}
	}
}

// text returns the text of the element that was just opened, which usually has the given end tag.
func (s *stream) text(end string) string {
	// Nearly every cell is plain ASCII. Taking that past the decoder saves a fifth of the time.
	ahead, _ := s.ahead.Peek(s.ahead.Buffered())
	n := slices.IndexFunc(ahead, func(c byte) bool { return c < ' ' || c > '~' || c == '<' || c == '&' })
	if n > 0 && bytes.HasPrefix(ahead[n:], []byte(end)) {
		plain := string(ahead[:n])
		s.ahead.Discard(n + len(end))
		s.depth--
		return plain
	}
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
	runs := make([]string, 0, 1)
	for e := range s.elements {
		switch e.Name.Local {
		case "t":
			runs = append(runs, s.text("</t>"))
		case "rPh":
			s.text("</rPh>")
		}
	}
	return strings.Join(runs, "")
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

var escapes = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(_x[[:xdigit:]]{4}_)+`) })

// unescape decodes the likes of _x000D_, which stand for UTF-16 units, and ends each line in LF.
func unescape(s string) string {
	if strings.Contains(s, "_x") {
		s = escapes().ReplaceAllStringFunc(s, func(run string) string {
			var units []uint16
			for escape := range slices.Chunk([]byte(run), len("_x000D_")) {
				unit, _ := strconv.ParseUint(string(escape[2:6]), 16, 16)
				units = append(units, uint16(unit))
			}
			return string(utf16.Decode(units))
		})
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
	for e := range s.elements {
		if e.Name.Local == "si" {
			s.renew()
			text.WriteString(unescape(s.richText()))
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

// isEmpty reports whether a sheet is whole and has no value or formula. It reads no further than the first.
func isEmpty(part *zip.File) bool {
	s := newStream(part)
	for e := range s.elements {
		s.renew()
		if name := e.Name.Local; e.Name.Space != "xm" && (name == "v" || name == "is" || name == "f") {
			return false
		}
	}
	return s.failure() == nil
}
