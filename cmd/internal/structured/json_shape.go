package structured

import (
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
)

// A jsonShape is what is known of JSON before it is built, so that data which is too large is refused in time,
// and no slice has to grow. Measuring also checks the syntax, for which json.Valid alone takes several times as long.
type jsonShape struct {
	lengths []int32 // of the vectors and records, in the order of their starts; cut short once size passes room
	size    int64   // in memory
	room    int64
	text    string
}

// invalid is the offset after something that is not JSON.
const invalid = -1

// measure reports whether text is valid, exactly as json.Valid does.
func (s *jsonShape) measure(text string, room int64) bool {
	*s = jsonShape{lengths: s.lengths[:0], size: datafile.ValueSize, room: room, text: text}
	return s.value(0, 0) == len(text)
}

// byteAt returns 0, which JSON never has, for an offset outside the text.
func (s *jsonShape) byteAt(at int) byte {
	if uint(at) < uint(len(s.text)) {
		return s.text[at]
	}
	return 0
}

// Each of the following methods returns the offset after what it is named for.

func (s *jsonShape) blanks(at int) int {
	for c := s.byteAt(at); c == ' ' || c == '\n' || c == '\t' || c == '\r'; c = s.byteAt(at) {
		at++
	}
	return at
}

// value includes the blanks on both sides.
func (s *jsonShape) value(at, depth int) int {
	at = s.blanks(at)
	switch c := s.byteAt(at); c {
	case '"':
		return s.blanks(s.string(at))
	case '[':
		return s.blanks(s.items(at, depth, ']'))
	case '{':
		return s.blanks(s.items(at, depth, '}'))
	case 't', 'f', 'n':
		for _, word := range [...]string{"true", "false", "null"} {
			if strings.HasPrefix(s.text[at:], word) {
				return s.blanks(at + len(word))
			}
		}
	}
	return s.blanks(s.number(at))
}

func (s *jsonShape) items(at, depth int, closer byte) int {
	const deepestValid = 10_000 // as in encoding/json
	if depth == deepestValid {
		return invalid
	}
	own := len(s.lengths)
	s.size += datafile.RecordSize + datafile.ValueSize
	if s.size <= s.room {
		s.lengths = append(s.lengths, 0)
	}
	at = s.blanks(at + 1)
	if s.byteAt(at) == closer {
		return at + 1
	}
	for length := int32(1); ; length++ {
		if closer == '}' {
			at = s.blanks(s.string(s.blanks(at)))
			if s.byteAt(at) != ':' {
				return invalid
			}
			at++
		}
		at = s.value(at, depth+1)
		switch c := s.byteAt(at); {
		case c == ',':
			at, s.size = at+1, s.size+datafile.ValueSize
			continue
		case c != closer:
			return invalid
		case s.size <= s.room:
			s.lengths[own] = length
		}
		return at + 1
	}
}

func (s *jsonShape) string(at int) int {
	if s.byteAt(at) != '"' {
		return invalid
	}
	for at++; ; at++ {
		switch c := s.byteAt(at); {
		case c == '"':
			return at + 1
		case c < ' ':
			return invalid
		case c != '\\':
		case strings.IndexByte(`"\/bfnrt`, s.byteAt(at+1)) >= 0:
			at++
		case s.byteAt(at+1) != 'u' || at+6 > len(s.text) || strings.Trim(s.text[at+2:at+6], hexDigits) != "":
			return invalid
		}
	}
}

const hexDigits = "0123456789abcdefABCDEF"

func (s *jsonShape) number(start int) int {
	at := start
	if s.byteAt(at) == '-' {
		at++
	}
	if s.byteAt(at) == '0' {
		at++
	} else {
		at = s.digits(at)
	}
	whole := at
	if s.byteAt(at) == '.' {
		at = s.digits(at + 1)
	}
	if c := s.byteAt(at); c == 'e' || c == 'E' {
		if sign := s.byteAt(at + 1); sign == '+' || sign == '-' {
			at++
		}
		at = s.digits(at + 1)
	}
	if at != invalid && (at > whole || s.text[start:at] == "-0") {
		s.size += datafile.SpelledSize
	}
	return at
}

// digits needs at least one.
func (s *jsonShape) digits(at int) int {
	digits, _ := datafile.CutDigits(s.text[at:])
	if digits == "" {
		return invalid
	}
	return at + len(digits)
}
