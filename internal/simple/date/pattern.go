package date

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A Calendar is how a locale writes dates.
type Calendar struct {
	Short, Medium, Long, Full     string     // the pattern of each style
	Months, ShortMonths           [12]string // as they stand in a date
	MonthsAlone, ShortMonthsAlone [12]string // empty where they are the same
	Days, ShortDays               [7]string  // from Sunday
	Periods                       [2]string  // before and after noon
	Zero                          rune       // the first of its ten digits

	FirstDay      time.Weekday // of a week
	FirstWeekDays int          // how many days of a new year a week needs to be its week 1

	UTC        string
	East, West [2]string // an offset of whole hours and one with minutes, such as "GMT+{h}" and "GMT+{h}:{m}"
}

// A Pattern is a row of fields and text.
type Pattern struct {
	source string
	parts  []part
	units  unit // of all its fields
}

// A part is a field, such as "MMM", or else text.
type part struct {
	field, text string
	start       int // of a field, in the source
}

// A unit is what a field tells, or a set of those.
type unit uint16

const (
	years unit = 1 << iota
	quarters
	months
	weeks
	days
	weekdays
	hours12
	hours24
	minutes
	seconds
	fractions
	periods
	offsets
	unknown

	hours = hours12 | hours24
	ofDay = years | quarters | months | weeks | days | weekdays
)

const (
	fields         = "y yy yyyy Q M MM MMM MMMM LLL LLLL w ww d dd E EEEE H HH h hh mm ss SSS a xxx z"
	longestPattern = 1000 // bytes
)

// unit returns 0 for text.
func (p part) unit() unit {
	switch p.field {
	case "":
		return 0
	case "y", "yy", "yyyy":
		return years
	case "Q":
		return quarters
	case "M", "MM", "MMM", "MMMM", "LLL", "LLLL":
		return months
	case "w", "ww":
		return weeks
	case "d", "dd":
		return days
	case "E", "EEE", "EEEE":
		return weekdays
	case "h", "hh":
		return hours12
	case "H", "HH":
		return hours24
	case "mm":
		return minutes
	case "ss":
		return seconds
	case "SSS":
		return fractions
	case "a":
		return periods
	case "xxx", "z":
		return offsets
	}
	return unknown
}

// String returns the source of p.
func (p *Pattern) String() string { return p.source }

// Style returns the source of the pattern for a format, which is the name of a style or a pattern itself.
func (c *Calendar) Style(format string) string {
	switch format {
	case "short":
		return c.Short
	case "medium":
		return c.Medium
	case "long":
		return c.Long
	case "full":
		return c.Full
	}
	return format
}

// Pattern returns the pattern for a format.
func (c *Calendar) Pattern(format string) (Pattern, error) {
	format = c.Style(format)
	if len(format) > longestPattern {
		return Pattern{}, errors.New("a date's pattern can have at most 1,000 bytes")
	}
	p, isClosed := split(format)
	if !isClosed {
		return p, fmt.Errorf("the pattern %s has a ' that is not closed; write '' for an apostrophe",
			wording.Quote(format))
	}
	if err := p.foreign(); err != nil {
		return p, err
	}
	if !p.isSound() {
		return p, fmt.Errorf("%s is no format for a date; write short, medium, long or full, "+
			"or a pattern of %s and 'text'", wording.Quote(format), fields)
	}
	return p, p.checkMinutes()
}

// isSound reports whether p has a field, and none that is unknown.
func (p Pattern) isSound() bool { return p.units != 0 && !p.has(unknown) }

// anyCalendar stands for all where the locale is not known yet. Its styles have names, as most have.
var anyCalendar = Calendar{Short: "d MMM y", Medium: "d MMM y", Long: "d MMM y", Full: "d MMM y"}

// CheckFormat says what is wrong with a format for writing dates.
func CheckFormat(format string) error {
	_, err := anyCalendar.Pattern(format)
	return err
}

// IsNumeric reports whether a format gives only digits and its own text, and no names, in every locale.
func IsNumeric(format string) bool {
	p, err := anyCalendar.Pattern(format)
	return err == nil && p.Names() == 0 && !p.has(offsets)
}

// Names returns how many of the fields are words of the locale.
func (p *Pattern) Names() (n int) {
	for _, part := range p.parts {
		switch part.field {
		case "MMM", "MMMM", "LLL", "LLLL", "E", "EEE", "EEEE", "a", "z":
			n++
		}
	}
	return n
}

// has reports whether p has a field for any of the units.
func (p *Pattern) has(u unit) bool { return p.units&u != 0 }

// countsWeeks reports whether p places a day by its week alone. Its year is then that of the week,
// since 1 January 2027 is in week 53 of 2026, and 2027 has no such week.
func (p *Pattern) countsWeeks() bool { return p.has(weeks) && !p.has(quarters|months|days) }

// split cuts a pattern into parts. A run of one ASCII letter is a field, unless it is in quotes.
func split(pattern string) (p Pattern, isClosed bool) {
	parts := make([]part, 0, 8) // enough for most
	quoted := false
	for s, n := pattern, 0; s != ""; s = s[n:] {
		switch {
		case strings.HasPrefix(s, "''"):
			parts, n = append(parts, part{text: "'"}), 2
		case s[0] == '\'':
			quoted, n = !quoted, 1
		case !quoted && lexicon.IsASCIILetter(s[0]):
			n = len(s) - len(strings.TrimLeft(s, s[:1]))
			field := part{field: s[:n], start: len(pattern) - len(s)}
			parts, p.units = append(parts, field), p.units|field.unit()
		default:
			for n = 1; n < len(s) && s[n] != '\'' && (quoted || !lexicon.IsASCIILetter(s[n])); {
				n++
			}
			parts = append(parts, part{text: s[:n]})
		}
	}
	return Pattern{pattern, parts, p.units}, !quoted
}
