package date

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A Calendar is how a locale writes dates.
type Calendar struct {
	Medium, Long, Full  string // the pattern of each style
	Months, ShortMonths [12]string
	Days, ShortDays     [7]string // from Sunday
	Periods             [2]string // before and after noon
	Zero                rune      // the first of its ten digits
}

// A Pattern is a row of fields and text.
type Pattern struct {
	source string
	parts  []part
}

// A part is a field, such as "MMM", or else text.
type part struct{ field, text string }

const (
	fields         = "y yy yyyy M MM MMM MMMM d dd E EEEE H HH h hh mm ss a xxx"
	longestPattern = 1000 // bytes
)

// allFields also has EEE, which is CLDR's other way to write E.
var allFields = strings.Fields(fields + " EEE")

// Pattern returns the pattern for a format, which is the name of a style or a pattern itself.
func (c *Calendar) Pattern(format string) (Pattern, error) {
	switch format {
	case "medium":
		format = c.Medium
	case "long":
		format = c.Long
	case "full":
		format = c.Full
	}
	if len(format) > longestPattern {
		return Pattern{}, errors.New("a date's pattern can have at most 1,000 bytes")
	}
	parts, isClosed := split(format)
	p := Pattern{format, parts}
	if !isClosed {
		return p, fmt.Errorf("the pattern %s has a ' that is not closed; write '' for an apostrophe",
			wording.Quote(format))
	}
	if err := p.foreign(); err != nil {
		return p, err
	}
	if !p.isSound() {
		return p, fmt.Errorf("%s is no format for a date; write medium, long or full, or a pattern of %s and 'text'",
			wording.Quote(format), fields)
	}
	return p, nil
}

// isSound reports whether p has a field, and none that is unknown.
func (p Pattern) isSound() bool {
	isUnknown := func(p part) bool { return p.field != "" && !slices.Contains(allFields, p.field) }
	return p.has(allFields...) && !slices.ContainsFunc(p.parts, isUnknown)
}

// anyCalendar stands for all where the locale is not known yet. Its styles have names, as most have.
var anyCalendar = Calendar{Medium: "d MMM y", Long: "d MMM y", Full: "d MMM y"}

// CheckFormat says what is wrong with a format for writing dates.
func CheckFormat(format string) error {
	_, err := anyCalendar.Pattern(format)
	return err
}

// IsNumeric reports whether a format gives only digits and its own text, and no names, in every locale.
func IsNumeric(format string) bool {
	p, err := anyCalendar.Pattern(format)
	return err == nil && p.Names() == 0 && !p.has("xxx")
}

// Names returns how many of the fields are words of the locale.
func (p Pattern) Names() (n int) {
	for _, part := range p.parts {
		switch part.field {
		case "MMM", "MMMM", "E", "EEE", "EEEE", "a":
			n++
		}
	}
	return n
}

func (p Pattern) has(fields ...string) bool {
	return slices.ContainsFunc(p.parts, func(p part) bool { return slices.Contains(fields, p.field) })
}

func (p Pattern) hasHour() bool { return p.has("H", "HH", "h", "hh") }

// split cuts a pattern into parts. A run of one ASCII letter is a field, unless it is in quotes.
func split(pattern string) (parts []part, isClosed bool) {
	quoted := false
	for s, n := pattern, 0; s != ""; s = s[n:] {
		switch {
		case strings.HasPrefix(s, "''"):
			parts, n = append(parts, part{text: "'"}), 2
		case s[0] == '\'':
			quoted, n = !quoted, 1
		case !quoted && lexicon.IsASCIILetter(s[0]):
			n = len(s) - len(strings.TrimLeft(s, s[:1]))
			parts = append(parts, part{field: s[:n]})
		default:
			for n = 1; n < len(s) && s[n] != '\'' && (quoted || !lexicon.IsASCIILetter(s[n])); {
				n++
			}
			parts = append(parts, part{text: s[:n]})
		}
	}
	return parts, !quoted
}

// Format writes a date. One without a time is at midnight.
func (c *Calendar) Format(d Date, p Pattern) (string, error) {
	if d.offset == "" && p.has("xxx") {
		return "", d.noOffset()
	}
	if d.clock == "" && p.has("mm") && !p.hasHour() {
		return "", fmt.Errorf("%q has no time, and mm is the minute; the month is MM", d)
	}
	year, month, day := d.wall.Date()
	hour, minute, second := d.wall.Clock()
	buf := make([]byte, 0, 64)
	for _, part := range p.parts {
		switch width := len(part.field); part.field {
		case "":
			buf = append(buf, part.text...)
		case "y", "yyyy":
			buf = c.appendNumber(buf, year, width)
		case "yy":
			buf = c.appendNumber(buf, year%100, width)
		case "M", "MM":
			buf = c.appendNumber(buf, int(month), width)
		case "MMM":
			buf = append(buf, c.ShortMonths[month-1]...)
		case "MMMM":
			buf = append(buf, c.Months[month-1]...)
		case "d", "dd":
			buf = c.appendNumber(buf, day, width)
		case "E", "EEE":
			buf = append(buf, c.ShortDays[d.wall.Weekday()]...)
		case "EEEE":
			buf = append(buf, c.Days[d.wall.Weekday()]...)
		case "H", "HH":
			buf = c.appendNumber(buf, hour, width)
		case "h", "hh":
			buf = c.appendNumber(buf, (hour+11)%12+1, width)
		case "mm":
			buf = c.appendNumber(buf, minute, width)
		case "ss":
			buf = c.appendNumber(buf, second, width)
		case "a":
			buf = append(buf, c.Periods[hour/12]...)
		case "xxx":
			buf = appendOffset(buf, d.east)
		}
	}
	return string(buf), nil
}

func (c *Calendar) appendNumber(buf []byte, n, width int) []byte {
	digits := strconv.Itoa(n)
	for range width - len(digits) {
		buf = utf8.AppendRune(buf, c.Zero)
	}
	for _, digit := range digits {
		buf = utf8.AppendRune(buf, c.Zero+digit-'0')
	}
	return buf
}
