package workbook

import (
	"archive/zip"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf16"
)

// richText joins the runs of the string that was just opened, without their phonetic guides.
func (s *stream) richText() string {
	var first string
	var later []string
	for e := range s.elements {
		switch {
		case e.name == "rPh":
			s.text("</rPh>")
		case e.name != "t":
		case first == "":
			first = s.text("</t>")
		default:
			later = append(later, s.text("</t>"))
		}
	}
	return first + strings.Join(later, "")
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
	if strings.Contains(s, "\r") {
		s = strings.ReplaceAll(strings.ReplaceAll(s, "\r\n", "\n"), "\r", "\n")
	}
	return s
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
		if e.name == "si" {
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
		if e.prefix != "xm" && (e.name == "v" || e.name == "is" || e.name == "f") {
			return false
		}
	}
	return s.failure() == nil
}
