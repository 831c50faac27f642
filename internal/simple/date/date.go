// Package date is Simple-Script's dates: strings in ISO 8601, and the CLDR patterns by which they are written
// and read. Nothing in it depends on the machine's zone or language.
package date

import (
	"bytes"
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
	clock  string    // "T14:07", " 14:07:09.25", or "" for none
	offset string    // "Z", "+01:00", "-0500", or "" for none
	east   int       // that offset in seconds
	noDay  bool      // it is only a time, and the day of wall means nothing
}

const (
	lastYear      = 9999
	secondsPerDay = 24 * 60 * 60
	longestDate   = 64 // bytes
)

var errRange = errors.New("this date is not in the years 1 to 9999")

// Parse reads a date in ISO 8601 that has a day.
func Parse(s string) (Date, error) {
	d, err := ParseDayOrTime(s)
	if err == nil && d.noDay {
		return Date{}, d.lacksDay()
	}
	return d, err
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
func Of(t time.Time) (Date, error) { return Date{clock: "T00:00:00"}.showing(t) }

// FromUnix returns the time in Z that lies a whole number of seconds after the start of 1970.
func FromUnix(seconds float64) (Date, error) {
	const most = 1e15 // far outside the years, and far from an overflow
	d, err := Of(time.Unix(int64(min(max(seconds, -most), most)), 0).UTC())
	if err != nil && math.Abs(seconds) < most {
		err = fmt.Errorf("%w; if the number counts milliseconds, divide it by 1000", err)
	}
	return d, err
}

// showing returns t with the parts of d, which has a time.
func (d Date) showing(t time.Time) (Date, error) {
	_, east := t.Zone()
	d.east = east - east%60 // old local times have seconds in their offsets, for which ISO 8601 has no room
	d.wall = t.Add(time.Duration(d.east) * time.Second).UTC().Add(-time.Duration(t.Nanosecond()))
	d.clock, d.offset = d.newClock(min(len(d.clock), len("T15:04:05"))), "Z"
	if d.east != 0 {
		d.offset = string(appendOffset(make([]byte, 0, 8), d.east))
	}
	return d.inRange()
}

// newClock returns the clock of d with the time of its wall in the first n characters.
func (d Date) newClock(n int) string {
	hour, minute, second := d.wall.Clock()
	buf := append(make([]byte, 0, longestDate), d.clock[0])
	buf = append(appendDigits(buf, hour, 2), ':')
	buf = append(appendDigits(buf, minute, 2), ':')
	buf = append(appendDigits(buf, second, 2), '.')
	buf = appendDigits(buf, d.wall.Nanosecond(), 9)
	n = min(n, len(buf))
	return string(append(buf[:n], d.clock[min(n, len(d.clock)):]...))
}

func (d Date) inRange() (Date, error) {
	if year := d.wall.Year(); year < 1 || year > lastYear || max(d.east, -d.east) >= secondsPerDay {
		return Date{}, errRange
	}
	return d, nil
}

// String returns d in ISO 8601.
func (d Date) String() string { return string(d.Append(nil)) }

// Append writes d in ISO 8601.
func (d Date) Append(buf []byte) []byte {
	if d.noDay {
		return append(append(buf, d.clock[1:]...), d.offset...)
	}
	year, month, day := d.wall.Date()
	buf = append(appendDigits(buf, year, 4), '-')
	buf = append(appendDigits(buf, int(month), 2), '-')
	buf = append(appendDigits(buf, day, 2), d.clock...)
	return append(buf, d.offset...)
}

// Day returns d without its time.
func (d Date) Day() Date { return Date{wall: d.wall.Truncate(secondsPerDay * time.Second)} }

// Time returns the moment of d. What d lacks is taken as midnight and UTC.
func (d Date) Time() time.Time {
	return d.wall.Add(-time.Duration(d.east) * time.Second).In(time.FixedZone("", d.east))
}

func (d Date) unix() int64 { return d.wall.Unix() - int64(d.east) }

// AddDays returns the date n days later, with the same time and offset.
func (d Date) AddDays(n int) (Date, error) {
	if n < -366*lastYear || n > 366*lastYear {
		return Date{}, errRange
	}
	d.wall = time.Unix(d.wall.Unix()+int64(n)*secondsPerDay, int64(d.wall.Nanosecond())).UTC()
	return d.inRange()
}

// AddMonths returns the same day n months later, or that month's last day if it has fewer.
func (d Date) AddMonths(n int) (Date, error) {
	if n < -12*lastYear || n > 12*lastYear {
		return Date{}, errRange
	}
	year, month, day := d.wall.Date()
	d.wall = d.wall.AddDate(0, n, min(0, daysIn(year, month+time.Month(n))-day))
	return d.inRange()
}

// AddSeconds returns the time n seconds later, with the same offset. N counts to the microsecond, which hides the
// noise of floats. The result has the parts of d, and any more that it needs. A time alone goes round the clock.
func (d Date) AddSeconds(n float64) (Date, error) {
	if math.Abs(n) > 366*lastYear*secondsPerDay {
		return Date{}, errRange
	}
	whole, fraction := math.Modf(n)
	nanos := int64(d.wall.Nanosecond()) + int64(math.Round(fraction*1e6))*1000
	d.wall = time.Unix(d.wall.Unix()+int64(whole), nanos).UTC()
	d.clock = cmp.Or(d.clock, "T00:00:00")
	needed := len("T15:04")
	if nanos := d.wall.Nanosecond(); nanos != 0 {
		needed = len("T15:04:05.") + len(bytes.TrimRight(appendDigits(make([]byte, 0, 9), nanos, 9), "0"))
	} else if d.wall.Second() != 0 {
		needed = len("T15:04:05")
	}
	d.clock = d.newClock(max(needed, len(d.clock)))
	if d.noDay {
		return ParseDayOrTime(d.String())
	}
	return d.inRange()
}

// SecondsUntil returns the seconds from d to e. A day without a time is at midnight.
// It is an error if only one of them has a day, or only one an offset, as the answer would be a guess.
func (d Date) SecondsUntil(e Date) (float64, error) {
	switch {
	case d.noDay && !e.noDay:
		return 0, d.lacksDay()
	case e.noDay && !d.noDay:
		return 0, e.lacksDay()
	case d.offset == "" && e.offset != "":
		return 0, d.cannotMeet(e)
	case e.offset == "" && d.offset != "":
		return 0, e.cannotMeet(d)
	}
	seconds, nanos := e.unix()-d.unix(), e.wall.Nanosecond()-d.wall.Nanosecond()
	if nanos == 0 {
		return float64(seconds), nil
	}
	return (float64(seconds)*1e6 + float64(nanos)/1e3) / 1e6, nil // a sum of microseconds is exact
}

// cannotMeet returns the error for d, which has no offset, beside a date that has one.
func (d Date) cannotMeet(other Date) error {
	missing := other.offset
	if d.clock == "" {
		missing = "T00:00" + missing
	}
	return fmt.Errorf("%q has an offset from UTC and %q has none, so the time between them is not known; "+
		"if the offset is the same, write (x ++ %q)", other, d, missing)
}

func (d Date) lacksDay() error { return fmt.Errorf("%q is a time without a day", d) }

// DaysUntil returns the calendar days from d to e, as the two are written. Their times do not count.
func (d Date) DaysUntil(e Date) int {
	first := time.Time{}.Unix() // no date is earlier, so both divisions round down
	return int((e.wall.Unix()-first)/secondsPerDay - (d.wall.Unix()-first)/secondsPerDay)
}

// In returns the moment of d as it is seen in a zone.
func (d Date) In(zone *time.Location) (Date, error) {
	if d.offset == "" {
		return Date{}, d.noOffset()
	}
	return d.showing(time.Unix(d.unix(), 0).In(zone))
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
	buf = append(appendDigits(append(buf, sign), east/3600, 2), ':')
	return appendDigits(buf, east/60%60, 2)
}
