package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/simple/officezip"
)

// A stream gives the XML of a large part, token by token. After an error it gives nothing.
//
// Nearly all of a sheet is plain tags and plain text, which the stream reads itself, several times as fast as
// encoding/xml. All else is left to that package, and so is every fault.
type stream struct {
	decoder *xml.Decoder
	room    io.LimitedReader // bounds one row or string, and so the memory that a token takes
	buffer  []byte
	ahead   string // read from room, and not used yet
	unread  error  // what room gave last

	element element // the last that was opened
	chars   []byte  // the text that the last token was, if any
	depth   int     // how many elements are open
	isEmpty bool    // the element was written as <c/>, and its end is still to be given
	isPlain bool    // the decoder holds nothing back, so the next token may be read without it
	err     error   // io.EOF after a part that is whole
}

// An element is a start tag, with those of its attributes that a sheet's reader needs.
type element struct {
	prefix, name             string
	r, s, t, ht, hidden, ref string
}

func (e *element) set(attribute, value string) {
	switch attribute {
	case "r":
		e.r = value
	case "s":
		e.s = value
	case "t":
		e.t = value
	case "ht":
		e.ht = value
	case "hidden":
		e.hidden = value
	case "ref":
		e.ref = value
	}
}

func newStream(part *zip.File) *stream {
	text, err := officezip.Text(part)
	s := streamOf(text)
	s.err = err
	return s
}

func streamOf(text io.Reader) *stream {
	s := &stream{room: io.LimitedReader{R: text}, buffer: make([]byte, 32<<10)}
	s.decoder = officezip.NewDecoder(s)
	s.renew()
	return s
}

// renew allows for the next row or string.
func (s *stream) renew() { s.room.N = officezip.LargestHeld }

// ReadByte is for the decoder, which then has no buffer of its own.
func (s *stream) ReadByte() (byte, error) {
	for s.ahead == "" {
		if s.unread != nil {
			return 0, s.unread
		}
		n := 0
		for n < len(s.buffer) && s.unread == nil { // A tag at the end of the buffer is slow, so that is filled.
			var more int
			more, s.unread = s.room.Read(s.buffer[n:])
			n += more
		}
		s.ahead = string(s.buffer[:n])
	}
	c := s.ahead[0]
	s.ahead = s.ahead[1:]
	return c, nil
}

// Read is only there because the decoder asks for an [io.Reader].
func (s *stream) Read([]byte) (int, error) { return 0, errors.ErrUnsupported }

// next reads a token. If that starts an element, it returns the element, which the next call overwrites.
func (s *stream) next() *element {
	s.chars = nil
	switch {
	case s.err != nil:
		return nil
	case s.isEmpty:
		s.isEmpty = false
		s.depth--
		return nil
	case !s.isPlain:
	case s.plainEnd():
		s.depth--
		return nil
	case s.plainStart():
		s.depth++
		return &s.element
	}
	return s.decode()
}

func (s *stream) decode() *element {
	var token xml.Token
	token, s.err = s.decoder.RawToken()
	_, s.isPlain = token.(xml.EndElement)
	switch token := token.(type) {
	case xml.StartElement:
		s.depth++
		s.element = element{prefix: token.Name.Space, name: token.Name.Local}
		for _, a := range token.Attr {
			if a.Name.Space == "" {
				s.element.set(a.Name.Local, a.Value)
			}
		}
		return &s.element
	case xml.EndElement:
		s.depth--
	case xml.CharData:
		s.chars = token
	}
	switch {
	case s.err != nil && s.room.N <= 0:
		s.err = errors.New("a row or a string is over 64 MiB")
	case s.err == io.EOF && (s.depth != 0 || s.decoder.InputOffset() == 0):
		s.err = io.ErrUnexpectedEOF
	}
	return nil
}

// cutName splits text after a name of ASCII letters and digits, such as row or x14ac:dyDescent. There may be none.
func cutName(text string) (prefix, name, rest string) {
	start, end := 0, 0
	for ; end < len(text); end++ {
		switch c := text[end]; {
		case 'a' <= c && c <= 'z', 'A' <= c && c <= 'Z', end > start && '0' <= c && c <= '9':
		case c == ':' && start == 0 && end > 0:
			prefix, start = text[:end], end+1
		default:
			return prefix, text[start:end], text[end:]
		}
	}
	return "", "", ""
}

// plainEnd passes an end tag such as </c>, if one is ahead.
func (s *stream) plainEnd() bool {
	rest, ok := strings.CutPrefix(s.ahead, "</")
	if !ok {
		return false
	}
	_, name, rest := cutName(rest)
	if name == "" || rest[0] != '>' {
		return false
	}
	s.ahead = rest[1:]
	return true
}

// plainStart passes a start tag such as <c r="A1"> or <c r="A1"/>, if one is ahead.
func (s *stream) plainStart() bool {
	rest, ok := strings.CutPrefix(s.ahead, "<")
	e := &s.element
	*e = element{}
	e.prefix, e.name, rest = cutName(rest)
	if !ok || e.name == "" {
		return false
	}
	for strings.HasPrefix(rest, " ") {
		prefix, name, after := cutName(rest[1:])
		if prefix == "" && name == "" { // as in <c />
			rest = after
			break
		}
		after, ok = strings.CutPrefix(after, `="`)
		value := plainText(after, '"')
		if !ok || name == "" || !strings.HasPrefix(after[len(value):], `"`) {
			return false
		}
		rest = after[len(value)+1:]
		if prefix == "" {
			e.set(name, value)
		}
	}
	rest, isEmpty := strings.CutPrefix(rest, "/")
	rest, ok = strings.CutPrefix(rest, ">")
	if ok {
		s.ahead, s.isEmpty = rest, isEmpty
	}
	return ok
}

// plainText returns the start of text, up to the byte end or to a character that may not stand for itself.
func plainText(text string, end byte) string {
	for i := 0; i < len(text); {
		c, size := rune(text[i]), 1
		if c >= utf8.RuneSelf {
			c, size = utf8.DecodeRuneInString(text[i:])
		}
		if c < ' ' || c == rune(end) || c == '<' || c == '&' || utf8.RuneError <= c && c <= 0xFFFF {
			return text[:i]
		}
		i += size
	}
	return text
}

// elements yields the elements at any depth inside the one that was just opened, or at the start those of the part.
func (s *stream) elements(yield func(*element) bool) {
	for depth := s.depth; s.err == nil && s.depth >= depth; {
		if e := s.next(); e != nil && !yield(e) {
			return
		}
	}
}

// text returns the text of the element that was just opened, which usually has the given end tag.
func (s *stream) text(end string) string {
	if s.isPlain && !s.isEmpty {
		plain := plainText(s.ahead, '<')
		if rest, ok := strings.CutPrefix(s.ahead[len(plain):], end); ok {
			s.ahead = rest
			s.depth--
			return plain
		}
	}
	var text strings.Builder
	for depth := s.depth; s.err == nil && s.depth >= depth; {
		s.next()
		text.Write(s.chars)
	}
	return text.String()
}

// failure returns why the stream stopped, unless it is at the end of its part.
func (s *stream) failure() error {
	if s.err == io.EOF {
		return nil
	}
	return s.err
}
