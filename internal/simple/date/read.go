package date

import (
	"errors"
	"fmt"
	"math/bits"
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

func (r *reader) skip(c byte) bool {
	found := !r.failed && r.rest != "" && r.rest[0] == c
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

// pair reads two digits.
func (r *reader) pair() int {
	s := r.rest
	if r.failed || len(s) < 2 || s[0]-'0' > 9 || s[1]-'0' > 9 {
		r.failed = true
		return 0
	}
	r.rest = s[2:]
	return int(s[0]-'0')*10 + int(s[1]-'0')
}

func (r *reader) pairAfter(mark byte) int {
	r.require(r.skip(mark))
	return r.pair()
}

// fraction reads the digits after a point, and returns them as nanoseconds.
func (r *reader) fraction() int {
	const places = 9
	length := len(r.rest)
	n := r.digits(1, places)
	for range places - (length - len(r.rest)) {
		n *= 10
	}
	r.digits(0, longestDate)
	return n
}

// offset reads Z, +01:00, +0100 or +01, and returns the seconds east of UTC.
func (r *reader) offset() int {
	if r.skip('Z') || r.skip('z') {
		return 0
	}
	sign := -1
	if !r.skip('-') {
		r.require(r.skip('+'))
		sign = 1
	}
	hour, minute := r.pair(), 0
	if r.skip(':') || r.rest != "" && unicode.IsDigit(rune(r.rest[0])) {
		minute = r.pair()
	}
	r.require(hour < 24 && minute < 60)
	return sign * (hour*60 + minute) * 60
}

// zone reads UTC or an offset such as GMT+1, also in the locale's words, and returns the seconds east of UTC.
func (r *reader) zone(c *Calendar) int {
	before, after, _ := strings.Cut(strings.Replace(fold(c.East[0]), "+", "", 1), "{h}")
	isNamed := r.skipWord(fold(c.UTC), strings.TrimSpace(before), "utc", "gmt", "z")
	sign := 1
	switch {
	case r.skipWord("-", " -"):
		sign = -1
	case !r.skipWord("+", " +"):
		r.require(isNamed)
		return 0
	}
	length := len(r.rest)
	hour, minute := r.digits(1, 4), 0
	if length-len(r.rest) > 2 {
		hour, minute = hour/100, hour%100
	} else if len(r.rest) > 1 && unicode.IsDigit(rune(r.rest[1])) && (r.skip(':') || r.skip('.')) {
		minute = r.pair()
	}
	r.skipWord(after)
	r.require(hour < 24 && minute < 60)
	return sign * (hour*60 + minute) * 60
}

// skipWord takes the first of the words that is there.
func (r *reader) skipWord(words ...string) bool {
	for _, word := range words {
		if !r.failed && word != "" && strings.HasPrefix(r.rest, word) {
			r.rest = r.rest[len(word):]
			return true
		}
	}
	return false
}

// fold takes away the differences that reading ignores: of case, and of the kinds of blank and digit.
func fold(s string) string {
	s = strings.ToLower(amount.Plain(s)) // now every blank is a space
	if strings.Contains(s, "  ") {
		return strings.Join(strings.Fields(s), " ")
	}
	return strings.Trim(s, " ")
}

// text reads a pattern's own text, in which any blanks stand for any others.
func (r *reader) text(text string) {
	for word := range strings.FieldsSeq(fold(text)) {
		r.skip(' ')
		r.require(strings.HasPrefix(r.rest, word))
		if !r.failed {
			r.rest = r.rest[len(word):]
		}
	}
	r.skip(' ')
}

// name reads the longest name that fits, and returns its position in its list. A short name needs no
// full stop, and the start of just one full name does too, since data has both Sep and Sept.
func (r *reader) name(full, short []string) (index int) {
	word := r.rest[:len(r.rest)-len(strings.TrimLeftFunc(r.rest, unicode.IsLetter))]
	length, started, starts := 0, 0, 0
	first, _ := utf8.DecodeRuneInString(r.rest)
	differs := func(name string) bool { // this saves folding most names
		c, _ := utf8.DecodeRuneInString(name)
		return unicode.IsLetter(c) && unicode.ToLower(c) != first
	}
	for i := range full {
		if differs(full[i]) && differs(short[i]) {
			continue
		}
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

// month reads the name of a month, and returns its number. It takes the form in a date and the one that stands
// alone, but a full stop that only the latter has is left for a pattern such as d. MMM. y, unless isAlone.
func (r *reader) month(c *Calendar, isAlone bool) int {
	alone := *r
	index := r.name(c.Months[:], c.ShortMonths[:])
	if c.MonthsAlone[0] == "" && c.ShortMonthsAlone[0] == "" {
		return index + 1
	}
	other := alone.name(c.MonthsAlone[:], c.ShortMonthsAlone[:])
	isLonger := len(alone.rest) < len(r.rest) && (isAlone || r.rest != "."+alone.rest)
	if !alone.failed && (r.failed || isLonger) {
		*r, index = alone, other
	}
	return index + 1
}

// CheckReadable says what is wrong with a format for reading dates.
func CheckReadable(format string) error {
	p, err := anyCalendar.Pattern(format)
	if err != nil {
		return err
	}
	return p.checkReadable()
}

func (p *Pattern) checkReadable() error {
	var fault string
	switch {
	case p.has(days) && !p.has(months):
		fault = "a day, but no month"
	case p.has(ofDay) && !p.has(years):
		fault = "no year"
	case p.has(hours12) && !p.has(periods):
		fault = "the hour of a 12-hour clock, but no a for AM or PM; the hour from 0 to 23 is HH"
	case p.has(minutes|seconds|fractions|periods|offsets) && !p.has(hours):
		fault = "a part of a time, but no hour"
	case p.has(fractions) && !p.has(seconds):
		fault = "a fraction of a second, but no second, which is ss"
	case p.has(weeks) && !p.has(days) && !p.countsWeeks():
		fault = "a week beside a month or a quarter, but no day"
	default:
		return nil
	}
	return fmt.Errorf("the pattern %s has %s", wording.Quote(p.source), fault)
}

// longestText is more than any pattern writes, in bytes.
const longestText = 64 << 10

var errTooLong = errors.New("it is too long")

// Read returns the date that s spells. It has a time, to the second, if the pattern has an hour, and no day if that
// has no year. What else the pattern lacks is the first: of the month, week, quarter or year.
// A year of two digits is put within 80 years before now and 20 after it.
func (c *Calendar) Read(s string, p *Pattern, now time.Time) (Date, error) {
	if err := p.checkReadable(); err != nil {
		return Date{}, err
	}
	if strings.TrimSpace(s) == "" {
		return Date{}, malformed(s)
	}
	d, err := Date{}, errTooLong
	if len(s) <= longestText {
		d, err = c.read(&reader{rest: fold(s)}, p, now)
	}
	if err != nil {
		return Date{}, fmt.Errorf("%s is not a date in the pattern %s: %w",
			wording.Quote(s), wording.Quote(p.source), err)
	}
	return d, nil
}

// findings has the number that was read for each unit.
type findings struct {
	units   unit
	numbers [17]int // by the unit's bit; the last is for text
}

// shortYear is where findings has the two digits of yy.
const shortYear = unknown << 1

func (f *findings) of(u unit) int { return f.numbers[bits.TrailingZeros16(uint16(u))] }

func (f *findings) set(u unit, n int) {
	f.units |= u
	f.numbers[bits.TrailingZeros16(uint16(u))] = n
}

func (f *findings) or(u unit, otherwise int) int {
	if f.units&u != 0 {
		return f.of(u)
	}
	return otherwise
}

func (c *Calendar) read(r *reader, p *Pattern, now time.Time) (d Date, err error) {
	found, fraction := &findings{}, ""
	for _, part := range p.parts {
		at, u, n := r.rest, part.unit(), 0
		switch part.field {
		case "":
			r.text(part.text)
		case "y", "yyyy":
			n = r.digits(4, 4)
		case "yy":
			u, n = shortYear, r.pair()
		case "Q":
			n = r.digits(1, 1)
			r.require(1 <= n && n <= 4)
		case "MMM", "MMMM", "LLL", "LLLL":
			n = r.month(c, part.field[0] == 'L')
		case "E", "EEE", "EEEE":
			n = r.name(c.Days[:], c.ShortDays[:])
		case "a":
			n = r.name(c.Periods[:], []string{"AM", "PM"})
		case "mm", "ss":
			n = r.pair()
		case "SSS":
			n = r.digits(1, 9)
			fraction = "." + strings.TrimSuffix(at, r.rest)
		case "xxx":
			n, d.offset = r.offset(), "Z"
			if !strings.HasPrefix(at, "z") {
				d.offset = string(appendOffset(nil, n))
			}
		case "z":
			n, d.offset = r.zone(c), usualOffset
		default:
			n = r.digits(1, 2)
		}
		if r.failed {
			return d, part.missing(at)
		}
		if found.or(u, n) != n {
			return d, fmt.Errorf("its %s differs from an earlier one", part.field)
		}
		found.set(u, n)
	}
	if r.rest != "" {
		return d, fmt.Errorf("%s is left over", wording.Quote(r.rest))
	}
	d.wall, err = c.assemble(found, p, now)
	d.east, d.noDay = found.of(offsets), !p.has(ofDay)
	if p.has(hours) {
		d.clock = wholeSeconds + fraction
	}
	if fraction != "" {
		d.wall = d.wall.Add(time.Duration((&reader{rest: fraction[1:]}).fraction()))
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
	case "z":
		what = "a zone such as UTC or GMT+1 (a name such as CST can stand for several)"
	}
	if rest == "" {
		return fmt.Errorf("it ends before %s", what)
	}
	return fmt.Errorf("it has %s in place of %s", wording.Quote(rest), what)
}

// assemble makes one time of the fields that were found, which must agree with each other.
func (c *Calendar) assemble(found *findings, p *Pattern, now time.Time) (time.Time, error) {
	hour := found.or(hours24, found.of(hours12)%12+12*found.of(periods))
	if found.or(periods, hour/12) != hour/12 || found.of(hours12) > 12 {
		written := found.or(hours24, found.of(hours12))
		return time.Time{}, fmt.Errorf("the hour %d does not go with its AM or PM", written)
	}
	year, month, day := 2000, found.or(months, 3*found.or(quarters, 1)-2), found.or(days, 1)
	if found.units&shortYear != 0 {
		earliest := now.AddDate(-80, 0, 0)
		year = earliest.Year()/100*100 + found.of(shortYear)
		t := time.Date(year, time.Month(month), day, hour, found.of(minutes), found.of(seconds), 0, now.Location())
		if t.Before(earliest) {
			year += 100
		}
	}
	year = found.or(years, year)
	t, err := wallTime(year, month, day, hour, found.of(minutes), found.of(seconds), 0)
	if err != nil {
		return t, err
	}
	if p.countsWeeks() {
		t = t.AddDate(0, 0, c.FirstWeekDays-1) // this day is always in week 1
		weekday := time.Weekday(found.or(weekdays, int(c.FirstDay)))
		t = t.AddDate(0, 0, 7*(found.of(weeks)-1)+c.intoWeek(weekday)-c.intoWeek(t.Weekday()))
	}
	var weekYear, week int
	if p.has(weeks) {
		weekYear, week = c.week(t)
	}
	switch {
	case t.Year() < 1 || t.Year() > lastYear:
		err = errRange
	case found.or(shortYear, year%100) != year%100:
		err = errors.New("its two years differ")
	case p.countsWeeks() && weekYear != year:
		err = fmt.Errorf("%d has no week %d", year, found.of(weeks))
	case found.or(weeks, week) != week:
		err = fmt.Errorf("%s is in week %d", t.Format(time.DateOnly), week)
	case found.or(quarters, quarter(t.Month())) != quarter(t.Month()):
		err = fmt.Errorf("%s is in quarter %d", t.Month(), quarter(t.Month()))
	case found.or(weekdays, int(t.Weekday())) != int(t.Weekday()):
		err = fmt.Errorf("%s is a %s", t.Format(time.DateOnly), t.Weekday())
	}
	return t, err
}
