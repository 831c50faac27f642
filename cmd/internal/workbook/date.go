package workbook

import (
	"fmt"
	"math"
	"strings"
	"time"
)

const (
	day       = 24 * time.Hour
	timeOfDay = "15:04:05.999"
)

// dayNumber returns the time that is so many days into the 1900 system. It is a day early before March 1900.
func dayNumber(days int) time.Time { return time.Date(1899, 12, 30+days, 0, 0, 0, 0, time.UTC) }

// precision is what times are rounded to, since a stored 14:30 may lie just before that.
func (s section) precision() time.Duration {
	if s.fraction {
		return time.Millisecond
	}
	return time.Second
}

// iso writes a serial number, which counts days, as a date, a time or both. A time of day that the
// format hides is kept, and so is a hidden date.
func (s section) iso(serial float64, date1904 bool) (string, bool) {
	const (
		falseLeap   = 60 // The 1900 system counts a 29 February 1900, which never was.
		to1904      = 1462
		afterTheEnd = 3e6
	)
	switch {
	case math.Abs(serial) > afterTheEnd, serial < 0 && s.date:
		return "", false
	case serial < 0: // A time below zero can only be a length of time.
		s.elapsed = true
		text, _ := s.iso(-serial, date1904)
		if text == "00:00:00" {
			return text, true
		}
		return "-" + text, true
	}
	whole, part := math.Modf(serial)
	clock := time.Duration(math.Round(part*float64(day/s.precision()))) * s.precision()
	days, clock := int(whole)+int(clock/day), clock%day
	switch t := dayNumber(0).Add(clock); {
	case s.elapsed:
		return fmt.Sprintf("%02d%s", days*24+t.Hour(), t.Format(timeOfDay)[2:]), true
	case !s.date && days <= falseLeap, !date1904 && days == 0 && (s.time || clock > 0):
		return t.Format(timeOfDay), true
	case date1904:
		days += to1904
	case days == 0 || days == falseLeap:
		return "", false
	case days < falseLeap:
		days++
	}
	t := dayNumber(days).Add(clock)
	return s.dated(t), t.Year() <= 9999
}

// dated leaves out midnight, unless the cell shows a time.
func (s section) dated(t time.Time) string {
	if s.time || !t.Equal(t.Truncate(day)) {
		return t.Format(time.DateOnly + "T" + timeOfDay)
	}
	return t.Format(time.DateOnly)
}

// fromISO gives for the date, time or length of time of a strict workbook what its serial number would give.
// A text in any other form, such as one with an offset, stays as it is.
func (s section) fromISO(text string) string {
	serial, ok := daysIn(text)
	if ok {
		s.date, s.elapsed = false, true
	}
	for _, layout := range []string{"2006-01-02T15:04:05", time.DateOnly, time.TimeOnly, "2006-01-02T15:04", "15:04"} {
		t, err := time.Parse(layout, strings.Trim(text, "TZ"))
		switch {
		case err != nil:
			continue
		case t.Year() == 0: // It has no day.
			return t.Round(s.precision()).Format(timeOfDay)
		case !s.elapsed && (s.date || !s.time || t.Year() > 1900):
			return s.dated(t.Round(s.precision()))
		}
		serial, ok = t.Sub(dayNumber(0)).Hours()/24, true
	}
	if shown, isTime := s.iso(serial, false); ok && isTime {
		return shown
	}
	return text
}

// daysIn reads a length of time such as PT36H or P1DT12H30M.
func daysIn(text string) (_ float64, ok bool) {
	text, isNegative := strings.CutPrefix(text, "-")
	text, ok = strings.CutPrefix(text, "P")
	days, clock, _ := strings.Cut(text, "T")
	if !ok || text == "" || days != "" && !strings.HasSuffix(days, "D") {
		return 0, false
	}
	// The days are read as hours, the largest unit that Go knows.
	long, err1 := time.ParseDuration("0s" + strings.Replace(days, "D", "h", 1))
	short, err2 := time.ParseDuration("0s" + strings.ToLower(clock))
	total := long.Hours() + short.Hours()/24
	if isNegative {
		total = -total
	}
	return total, err1 == nil && err2 == nil
}
