// Package date is Simple-Script's dates: strings in ISO 8601, and the CLDR patterns by which they are written
// and read. Nothing in it depends on the machine's zone or language.
package date

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/sscript-lang/sscript/internal/wording"
)

// A Date is a day, perhaps with a time, and then perhaps with an offset. It keeps the way in which it was written.
type Date struct {
	wall   time.Time // what the calendar and the clock show, to the second, as if that were UTC
	clock  string    // "T14:07", " 14:07:09.25", or "" for none
	offset string    // "Z", "+01:00", "-0500", or "" for none
	east   int       // that offset in seconds
}

const (
	lastYear      = 9999
	secondsPerDay = 24 * 60 * 60
	longestDate   = 64 // bytes
)

var errRange = errors.New("this date is not in the years 1 to 9999")

// Parse reads a date in ISO 8601.
func Parse(s string) (Date, error) {
	r := reader{rest: s}
	year, month, day := r.digits(4, 4), r.digitsAfter("-"), r.digitsAfter("-")
	var hour, minute, second int
	var d Date
	if clock := r.rest; len(s) <= longestDate && r.skipOneOf("Tt ") {
		hour, minute = r.digits(2, 2), r.digitsAfter(":")
		if r.skipOneOf(":") {
			second = r.digits(2, 2)
			if r.skipOneOf(".") {
				r.digits(1, longestDate)
			}
		}
		d.clock = strings.TrimSuffix(clock, r.rest)
		if r.rest != "" {
			d.offset = r.rest
			r.skipOneOf(" ")
			d.east = r.offset()
		}
	}
	if r.failed || r.rest != "" {
		return Date{}, fmt.Errorf(`%s is not a date such as 2027-03-05 or 2027-03-05T14:07:09+01:00; `+
			`read another form with parseDate, as in x.parseDate("d/M/yyyy")`, wording.Quote(s))
	}
	var err error
	d.wall, err = wallTime(year, month, day, hour, minute, second)
	if err != nil {
		return Date{}, fmt.Errorf("%s is not a date, as %w; "+
			"for another order than year, month and day use parseDate", wording.Quote(s), err)
	}
	return d, nil
}

// wallTime is time.Date, but refuses what that would carry over into the next month or day.
func wallTime(year, month, day, hour, minute, second int) (time.Time, error) {
	switch {
	case year == 0:
		return time.Time{}, errors.New("there is no year 0")
	case month < 1 || month > 12:
		return time.Time{}, fmt.Errorf("there is no month %d", month)
	case day < 1 || day > daysIn(year, time.Month(month)):
		return time.Time{}, fmt.Errorf("%s %d has no day %d", time.Month(month), year, day)
	case hour > 23 || minute > 59 || second > 59:
		return time.Time{}, fmt.Errorf("a day has no time %02d:%02d:%02d", hour, minute, second)
	}
	return time.Date(year, time.Month(month), day, hour, minute, second, 0, time.UTC), nil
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
	d.wall = t.Add(time.Duration(d.east) * time.Second).UTC().Truncate(time.Second)
	clock := d.wall.Format(time.TimeOnly)
	n := min(len(clock), len(d.clock)-1)
	d.clock, d.offset = d.clock[:1]+clock[:n]+d.clock[1+n:], "Z"
	if d.east != 0 {
		d.offset = string(appendOffset(nil, d.east))
	}
	return d.inRange()
}

func (d Date) inRange() (Date, error) {
	if year := d.wall.Year(); year < 1 || year > lastYear || max(d.east, -d.east) >= secondsPerDay {
		return Date{}, errRange
	}
	return d, nil
}

// String returns d in ISO 8601.
func (d Date) String() string { return d.wall.Format(time.DateOnly) + d.clock + d.offset }

// Day returns d without its time.
func (d Date) Day() Date { return Date{wall: d.wall.Truncate(secondsPerDay * time.Second)} }

// Time returns the moment of d. What d lacks is taken as midnight and UTC.
func (d Date) Time() time.Time {
	return d.wall.Add(-time.Duration(d.east) * time.Second).In(time.FixedZone("", d.east))
}

// AddDays returns the date n days later, with the same time and offset.
func (d Date) AddDays(n int) (Date, error) {
	if n < -366*lastYear || n > 366*lastYear {
		return Date{}, errRange
	}
	d.wall = d.wall.AddDate(0, 0, n)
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

// DaysUntil returns the calendar days from d to e, as the two are written. Their times do not count.
func (d Date) DaysUntil(e Date) int {
	return int((e.Day().wall.Unix() - d.Day().wall.Unix()) / secondsPerDay)
}

// In returns the moment of d as it is seen in a zone.
func (d Date) In(zone *time.Location) (Date, error) {
	if d.offset == "" {
		return Date{}, d.noOffset()
	}
	return d.showing(d.Time().In(zone))
}

func (d Date) noOffset() error {
	if d.clock == "" {
		return fmt.Errorf("%q has no time, and so no offset from UTC", d)
	}
	return fmt.Errorf(`%q has no offset from UTC; if it is in UTC, write (x ++ "Z")`, d)
}

func appendOffset(buf []byte, east int) []byte {
	sign := '+'
	if east < 0 {
		sign, east = '-', -east
	}
	return fmt.Appendf(buf, "%c%02d:%02d", sign, east/3600, east/60%60)
}
