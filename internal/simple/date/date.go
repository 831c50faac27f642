// Package date is Simple-Script's dates: strings in ISO 8601, and the CLDR patterns by which they are written
// and read. Nothing in it depends on the machine's zone or language.
package date

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/sscript-lang/sscript/internal/wording"
)

// A Date is a day, a time or both. A time may have an offset. It keeps the way in which it was written.
type Date struct {
	wall   time.Time // what the calendar and the clock show, as if that were UTC
	clock  string    // the form of the time, such as "T00:00" or " 00:00:00.00", or "" for none; wall has its digits
	offset string    // "Z", "+01:00", "-0500", usualOffset, or "" for none
	east   int       // that offset in seconds
	noDay  bool      // it is only a time, and the day of wall means nothing
}

const (
	lastYear      = 9999
	secondsPerDay = 24 * 60 * 60
	longestDate   = 64 // bytes

	longestClock = "T00:00:00.000000000"
	wholeSeconds = "T00:00:00"
	usualOffset  = "±" // stands for Z or the likes of +01:00, which are spelled only when the date is written
)

var errRange = errors.New("this date is not in the years 1 to 9999")

// Parse reads a date in ISO 8601 that has a day.
func Parse(s string) (Date, error) {
	d, err := ParseDayOrTime(s)
	if err != nil {
		return d, err
	}
	return d, d.CheckDay()
}

// CheckDay returns an error if d is only a time.
func (d *Date) CheckDay() error {
	if d.noDay {
		return d.lacksDay()
	}
	return nil
}

// ParseDayOrTime also reads a time without a day, such as 14:30 or 9:05:00.
// [Advice] has more to say of a string that it refuses.
func ParseDayOrTime(s string) (Date, error) {
	var d Date
	r := reader{rest: s}
	if len(s) > 2 && len(s) <= longestDate && s[0] != ':' && (s[1] == ':' || s[2] == ':') {
		r.rest, d.noDay = "2000-01-01T0"[:13-strings.IndexByte(s, ':')]+s, true
	}
	year, month, day := r.pair()*100+r.pair(), r.pairAfter('-'), r.pairAfter('-')
	var hour, minute, second, nanos int
	if clock := r.rest; len(s) <= longestDate && (r.skip('T') || r.skip('t') || r.skip(' ')) {
		hour, minute = r.pair(), r.pairAfter(':')
		if r.skip(':') {
			second = r.pair()
			if r.skip('.') {
				nanos = r.fraction()
			}
		}
		d.clock = clock[:len(clock)-len(r.rest)]
		if r.rest != "" {
			d.offset = r.rest
			r.skip(' ')
			d.east = r.offset()
		}
	}
	if r.failed || r.rest != "" {
		return Date{}, malformed(s)
	}
	wall, err := wallTime(year, month, day, hour, minute, second, nanos)
	if err != nil {
		return Date{}, fmt.Errorf("%s is not a date, as %w", wording.Quote(s), err)
	}
	d.wall = wall
	return d, nil
}

func malformed(s string) error {
	if strings.TrimSpace(s) == "" {
		return errors.New("the date is empty")
	}
	return fmt.Errorf("%s is not a date such as 2027-03-05 or 2027-03-05T14:07:09+01:00", wording.Quote(s))
}

// wallTime is time.Date, but refuses what that would carry over into the next month or day.
func wallTime(year, month, day, hour, minute, second, nanos int) (time.Time, error) {
	switch {
	case year < 1 || year > lastYear:
		return time.Time{}, fmt.Errorf("there is no year %d", year)
	case month < 1 || month > 12:
		return time.Time{}, fmt.Errorf("there is no month %d", month)
	case day < 1 || day > 28 && day > daysIn(year, time.Month(month)):
		return time.Time{}, fmt.Errorf("%s %d has no day %d", time.Month(month), year, day)
	case hour > 23 || minute > 59 || second > 59:
		return time.Time{}, fmt.Errorf("a day has no time %02d:%02d:%02d", hour, minute, second)
	}
	return time.Date(year, time.Month(month), day, hour, minute, second, nanos, time.UTC), nil
}

func daysIn(year int, month time.Month) int {
	return time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day()
}

// Of returns t to the second, with its offset.
func Of(t time.Time) (Date, error) {
	d := Date{clock: wholeSeconds}
	_, east := t.Zone()
	err := d.show(t.Unix(), 0, east)
	return d, err
}

// Set makes d the date that the text of t spells in RFC 3339. It reports false if that would take more than t's fields.
func (d *Date) Set(t *time.Time) bool {
	nanos, length := t.Nanosecond(), len(wholeSeconds)
	if nanos != 0 {
		length = clockLength(nanos)
	}
	d.clock, d.noDay = longestClock[:length], false
	_, east := t.Zone()
	return east%60 == 0 && d.show(t.Unix(), nanos, east) == nil
}

// clockLength returns the length of the shortest clock that shows nanoseconds, which are not 0.
func clockLength(nanos int) int {
	length := len(longestClock)
	for ; nanos%10 == 0; nanos /= 10 {
		length--
	}
	return length
}

// FromUnix returns the time in Z that lies a whole number of seconds after the start of 1970.
func FromUnix(seconds float64) (Date, error) {
	const most = 1e15 // far outside the years, and far from an overflow
	d, err := Of(time.Unix(int64(min(max(seconds, -most), most)), 0).UTC())
	if err != nil && math.Abs(seconds) < most {
		err = fmt.Errorf("%w; if the number counts milliseconds, divide it by 1000", err)
	}
	return d, err
}

// show makes d, which has a time, show a moment at an offset.
func (d *Date) show(unix int64, nanos, east int) error {
	d.east, d.offset = east-east%60, usualOffset // old local times have seconds there, for which ISO 8601 has no room
	return d.setWall(unix+int64(d.east), int64(nanos))
}

// The wall's seconds from 1970 at the start of the year 1, and at the end of the last year.
const firstSecond, endSecond = -62_135_596_800, 253_402_300_800

func (d *Date) setWall(seconds, nanos int64) error {
	d.wall = time.Unix(seconds, nanos).UTC()
	seconds = d.wall.Unix()
	if seconds < firstSecond || seconds >= endSecond || max(d.east, -d.east) >= secondsPerDay {
		return errRange
	}
	return nil
}

// String returns d in ISO 8601.
func (d Date) String() string { return string(d.Append(nil)) }

// Append writes d in ISO 8601.
func (d *Date) Append(buf []byte) []byte {
	if !d.noDay {
		year, month, day := d.wall.Date()
		buf = appendPair(appendPair(buf, year/100), year%100)
		buf = appendPair(append(appendPair(append(buf, '-'), int(month)), '-'), day)
		buf = append(buf, d.clock[:min(1, len(d.clock))]...)
	}
	if d.clock != "" {
		hour, minute, second := d.wall.Clock()
		shown := min(len(d.clock), len(longestClock)) // any digits beyond nanoseconds stay as they were written
		end := len(buf) + shown - 1
		buf = appendPair(append(appendPair(append(appendPair(buf, hour), ':'), minute), ':'), second)
		if len(buf) < end {
			buf = appendDigits(append(buf, '.'), d.wall.Nanosecond(), 9)
		}
		buf = append(buf[:end], d.clock[shown:]...)
	}
	return d.appendOwnOffset(buf)
}

func (d *Date) appendOwnOffset(buf []byte) []byte {
	switch {
	case d.offset != usualOffset:
		return append(buf, d.offset...)
	case d.east == 0:
		return append(buf, 'Z')
	}
	return appendOffset(buf, d.east)
}

// Day returns d without its time.
func (d Date) Day() Date { return Date{wall: d.wall.Truncate(secondsPerDay * time.Second)} }

// Time returns the moment of d. What d lacks is taken as midnight and UTC.
func (d Date) Time() time.Time {
	return d.wall.Add(-time.Duration(d.east) * time.Second).In(time.FixedZone("", d.east))
}

func (d *Date) unix() int64 { return d.wall.Unix() - int64(d.east) }

// AddDays moves d by n days, and keeps its time and offset.
func (d *Date) AddDays(n int) error {
	if n < -366*lastYear || n > 366*lastYear {
		return errRange
	}
	return d.setWall(d.wall.Unix()+int64(n)*secondsPerDay, int64(d.wall.Nanosecond()))
}

// AddMonths moves d to the same day n months later, or to that month's last day if it has fewer.
func (d *Date) AddMonths(n int) error {
	if n < -12*lastYear || n > 12*lastYear {
		return errRange
	}
	year, month, day := d.wall.Date()
	if day > 28 {
		day = min(day, daysIn(year, month+time.Month(n)))
	}
	return d.AddDays(d.DaysUntil(&Date{wall: time.Date(year, month+time.Month(n), day, 0, 0, 0, 0, time.UTC)}))
}

// AddSeconds moves d by n seconds, and keeps its offset. N counts to the microsecond, which hides the
// noise of floats. D keeps its parts, and gets any more that it needs. A time alone goes round the clock.
func (d *Date) AddSeconds(n float64) error {
	if math.Abs(n) > 366*lastYear*secondsPerDay {
		return errRange
	}
	whole, fraction := math.Modf(n)
	err := d.setWall(d.wall.Unix()+int64(whole), int64(d.wall.Nanosecond())+int64(math.Round(fraction*1e6))*1000)
	needed := len("T15:04")
	if nanos := d.wall.Nanosecond(); nanos != 0 {
		needed = clockLength(nanos)
	} else if d.wall.Second() != 0 {
		needed = len(wholeSeconds)
	}
	d.clock = cmp.Or(d.clock, wholeSeconds)
	if needed > len(d.clock) {
		d.clock += longestClock[len(d.clock):needed]
	}
	if d.noDay {
		*d, err = ParseDayOrTime(d.String())
	}
	return err
}

// SecondsUntil returns the seconds from d to e. A day without a time is at midnight.
// It is an error if only one of them has a day, or only one an offset, as the answer would be a guess.
func (d *Date) SecondsUntil(e *Date) (float64, error) {
	switch {
	case d.noDay && !e.noDay:
		return 0, d.lacksDay()
	case e.noDay && !d.noDay:
		return 0, e.lacksDay()
	case d.offset == "" && e.offset != "":
		return 0, d.cannotMeet(*e)
	case e.offset == "" && d.offset != "":
		return 0, e.cannotMeet(*d)
	}
	seconds, nanos := e.unix()-d.unix(), e.wall.Nanosecond()-d.wall.Nanosecond()
	if nanos == 0 {
		return float64(seconds), nil
	}
	return (float64(seconds)*1e6 + float64(nanos)/1e3) / 1e6, nil // a sum of microseconds is exact
}

// cannotMeet returns the error for d, which has no offset, beside a date that has one.
func (d Date) cannotMeet(other Date) error {
	missing := string(other.appendOwnOffset(nil))
	if d.clock == "" {
		missing = "T00:00" + missing
	}
	return fmt.Errorf("%q has an offset from UTC and %q has none, so the time between them is not known; "+
		"if the offset is the same, write (x ++ %q)", other, d, missing)
}

func (d Date) lacksDay() error { return fmt.Errorf("%q is a time without a day", d) }

// DaysUntil returns the calendar days from d to e, as the two are written. Their times do not count.
func (d *Date) DaysUntil(e *Date) int {
	return int((e.wall.Unix()-firstSecond)/secondsPerDay - (d.wall.Unix()-firstSecond)/secondsPerDay)
}

// MoveTo makes d show its moment as it is seen in a zone.
func (d *Date) MoveTo(zone *time.Location) error {
	if d.offset == "" {
		return d.noOffset()
	}
	_, east := time.Unix(d.unix(), 0).In(zone).Zone()
	return d.show(d.unix(), d.wall.Nanosecond(), east)
}

func (d Date) noOffset() error {
	if d.clock == "" {
		return fmt.Errorf("%q has no time, and so no offset from UTC", d)
	}
	return fmt.Errorf(`%q has no offset from UTC; if it is in UTC, write (x ++ "Z")`, d)
}

func appendOffset(buf []byte, east int) []byte {
	sign := byte('+')
	if east < 0 {
		sign, east = '-', -east
	}
	buf = append(appendPair(append(buf, sign), east/3600), ':')
	return appendPair(buf, east/60%60)
}
