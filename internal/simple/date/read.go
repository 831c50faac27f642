package date

import (
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/amount"
	"github.com/sscript-lang/sscript/internal/wording"
)

// This file reads a date by a pattern.

// A reader takes pieces off the start of a text. Once one is not there, it has failed and takes no more.
type reader struct {
	rest   string
	failed bool
}

func (r *reader) skipOneOf(chars string) bool {
	found := !r.failed && r.rest != "" && strings.IndexByte(chars, r.rest[0]) >= 0
	if found {
		r.rest = r.rest[1:]
	}
	return found
}

func (r *reader) require(ok bool) { r.failed = r.failed || !ok }

func (r *reader) digits(least, most int) (n int) {
	length := 0
	for ; length < min(most, len(r.rest)) && '0' <= r.rest[length] && r.rest[length] <= '9'; length++ {
		n = n*10 + int(r.rest[length]-'0')
	}
	r.require(length >= least)
	if !r.failed {
		r.rest = r.rest[length:]
	}
	return n
}

// digitsAfter reads a mark and two digits.
func (r *reader) digitsAfter(mark string) int {
	r.require(r.skipOneOf(mark))
	return r.digits(2, 2)
}

// offset reads Z, +01:00, +0100 or +01, and returns the seconds east of UTC.
func (r *reader) offset() int {
	if r.skipOneOf("Zz") {
		return 0
	}
	sign := 1
	if strings.HasPrefix(r.rest, "-") {
		sign = -1
	}
	hours, minutes := r.digitsAfter("+-"), 0
	if r.skipOneOf(":") || r.rest != "" && unicode.IsDigit(rune(r.rest[0])) {
		minutes = r.digits(2, 2)
	}
	r.require(hours < 24 && minutes < 60)
	return sign * (hours*60 + minutes) * 60
}

// fold takes away the differences that reading ignores: of case, and of the kinds of blank and digit.
func fold(s string) string {
	return strings.Join(strings.Fields(strings.ToLower(amount.Plain(s))), " ")
}

// text reads a pattern's own text, in which any blanks stand for any others.
func (r *reader) text(text string) {
	for word := range strings.FieldsSeq(fold(text)) {
		r.skipOneOf(" ")
		r.require(strings.HasPrefix(r.rest, word))
		if !r.failed {
			r.rest = r.rest[len(word):]
		}
	}
	r.skipOneOf(" ")
}

// name reads the longest name that fits, and returns its position in its list. A short name needs no
// full stop, and the start of just one full name does too, since data has both Sep and Sept.
func (r *reader) name(full, short []string) (index int) {
	word := r.rest[:len(r.rest)-len(strings.TrimLeftFunc(r.rest, unicode.IsLetter))]
	length, started, starts := 0, 0, 0
	for i := range full {
		long, brief := fold(full[i]), fold(short[i])
		for _, name := range [...]string{long, brief, strings.TrimSuffix(brief, ".")} {
			if len(name) > length && strings.HasPrefix(r.rest, name) {
				index, length = i, len(name)
			}
		}
		if strings.HasPrefix(long, word) {
			started, starts = i, starts+1
		}
	}
	if starts == 1 && len(word) > length && utf8.RuneCountInString(word) >= 3 {
		index, length = started, len(word)
	}
	r.require(length > 0)
	if !r.failed {
		r.rest = r.rest[length:]
	}
	return index
}

// CheckReadable says what is wrong with a format for reading dates.
func CheckReadable(format string) error {
	p, err := anyCalendar.Pattern(format)
	if err != nil {
		return err
	}
	return p.checkReadable()
}

func (p Pattern) checkReadable() error {
	var fault string
	switch hasMonth := p.has("M", "MM", "MMM", "MMMM"); {
	case !hasMonth && p.has("mm"):
		fault = "no month, which is MM; mm is the minute"
	case !hasMonth && p.has("d", "dd"):
		fault = "a day, but no month"
	case !p.has("y", "yy", "yyyy"):
		fault = "no year"
	case p.has("h", "hh") && !p.has("a"):
		fault = "the hour of a 12-hour clock, but no a for AM or PM; the hour from 0 to 23 is HH"
	case p.has("mm", "ss", "a", "xxx") && !p.hasHour():
		fault = "a part of a time, but no hour"
	default:
		return nil
	}
	return fmt.Errorf("the pattern %s has %s", wording.Quote(p.source), fault)
}

// longestText is more than any pattern writes, in bytes.
const longestText = 64 << 10

// Read returns the date that s spells. It has a time, to the second, if the pattern has an hour.
// Without a day it is the first of the month, and without a month the first of the year.
func (c *Calendar) Read(s string, p Pattern) (Date, error) {
	if err := p.checkReadable(); err != nil {
		return Date{}, err
	}
	d, err := Date{}, errors.New("it is too long")
	if len(s) <= longestText {
		d, err = c.read(&reader{rest: fold(s)}, p)
	}
	if err != nil {
		return Date{}, fmt.Errorf("%s is not a date in the pattern %s: %w",
			wording.Quote(s), wording.Quote(p.source), err)
	}
	return d, nil
}

func (c *Calendar) read(r *reader, p Pattern) (d Date, err error) {
	found := map[byte]int{} // by the letter of the field
	for _, part := range p.parts {
		at, n := r.rest, 0
		switch part.field {
		case "":
			r.text(part.text)
		case "y", "yyyy":
			n = r.digits(4, 4)
		case "yy":
			n = 1969 + (r.digits(2, 2)+100-69)%100
		case "MMM", "MMMM":
			n = 1 + r.name(c.Months[:], c.ShortMonths[:])
		case "E", "EEE", "EEEE":
			n = r.name(c.Days[:], c.ShortDays[:])
		case "a":
			n = r.name(c.Periods[:], []string{"AM", "PM"})
		case "mm", "ss":
			n = r.digits(2, 2)
		case "xxx":
			n, d.offset = r.offset(), "Z"
			if !strings.HasPrefix(at, "z") {
				d.offset = string(appendOffset(nil, n))
			}
		default:
			n = r.digits(1, 2)
		}
		if r.failed {
			return d, part.missing(at)
		}
		if part.field == "" {
			continue
		}
		if earlier, isRepeated := found[part.field[0]]; isRepeated && earlier != n {
			return d, fmt.Errorf("its %s differs from an earlier one", part.field)
		}
		found[part.field[0]] = n
	}
	if r.rest != "" {
		return d, fmt.Errorf("%s is left over", wording.Quote(r.rest))
	}
	d.wall, err = assemble(found)
	d.east = found['x']
	if p.hasHour() {
		d.clock = d.wall.Format("T15:04:05")
	}
	return d, err
}

// missing returns the error for a part that is not at the start of rest.
func (p part) missing(rest string) error {
	what := p.field
	switch p.field {
	case "":
		what = wording.Quote(p.text)
	case "y", "yyyy":
		what = "a year of four digits (one of two is yy)"
	}
	if rest == "" {
		return fmt.Errorf("it ends before %s", what)
	}
	return fmt.Errorf("it has %s in place of %s", wording.Quote(rest), what)
}

// assemble makes one time of the fields that were found, which must agree with each other.
func assemble(found map[byte]int) (time.Time, error) {
	or := func(letter byte, otherwise int) int {
		if n, ok := found[letter]; ok {
			return n
		}
		return otherwise
	}
	hour := or('H', found['h']%12+12*found['a'])
	if or('a', hour/12) != hour/12 || or('h', 1) > 12 {
		return time.Time{}, fmt.Errorf("the hour %d does not go with its AM or PM", or('H', found['h']))
	}
	t, err := wallTime(found['y'], or('M', 1), or('d', 1), hour, found['m'], found['s'])
	if weekday := int(t.Weekday()); err == nil && or('E', weekday) != weekday {
		err = fmt.Errorf("%s is a %s", t.Format(time.DateOnly), t.Weekday())
	}
	return t, err
}
