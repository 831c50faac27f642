package date

import (
	"cmp"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/wording"
)

// This file writes a date by a pattern.

// Append writes a date. One without a time is at midnight.
func (c *Calendar) Append(buf []byte, d *Date, p *Pattern) ([]byte, error) {
	if d.noDay && p.has(ofDay) {
		return nil, fmt.Errorf(`%w, which the pattern %s needs; write one such as "HH:mm" or "h:mm a"`,
			d.lacksDay(), wording.Quote(p.source))
	}
	if d.offset == "" && p.has(offsets) {
		return nil, d.noOffset()
	}
	year, month, day := d.wall.Date()
	hour, minute, second := d.wall.Clock()
	if p.countsWeeks() {
		year, _ = c.week(d.wall)
	}
	for i := range p.parts {
		part := &p.parts[i]
		switch width := len(part.field); part.field {
		case "":
			buf = append(buf, part.text...)
		case "y", "yyyy":
			buf = c.appendNumber(buf, year, width)
		case "yy":
			buf = c.appendNumber(buf, year%100, width)
		case "Q":
			buf = c.appendNumber(buf, quarter(month), width)
		case "M", "MM":
			buf = c.appendNumber(buf, int(month), width)
		case "MMM":
			buf = append(buf, c.ShortMonths[month-1]...)
		case "MMMM":
			buf = append(buf, c.Months[month-1]...)
		case "LLL":
			buf = append(buf, cmp.Or(c.ShortMonthsAlone[month-1], c.ShortMonths[month-1])...)
		case "LLLL":
			buf = append(buf, cmp.Or(c.MonthsAlone[month-1], c.Months[month-1])...)
		case "w", "ww":
			_, week := c.week(d.wall)
			buf = c.appendNumber(buf, week, width)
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
		case "SSS":
			buf = c.appendNumber(buf, d.wall.Nanosecond()/1e6, width)
		case "a":
			buf = append(buf, c.Periods[hour/12]...)
		case "xxx":
			buf = appendOffset(buf, d.east)
		case "z":
			buf = append(buf, c.zone(d.east)...)
		}
	}
	return buf, nil
}

func quarter(month time.Month) int { return (int(month) + 2) / 3 }

// intoWeek returns how many days of the locale's week come before a weekday.
func (c *Calendar) intoWeek(day time.Weekday) int { return int(day-c.FirstDay+7) % 7 }

// week returns the week that t is in, and the year to which that belongs.
func (c *Calendar) week(t time.Time) (year, week int) {
	// If this day of the week is in a new year, so are enough of the days after it.
	deciding := t.AddDate(0, 0, 7-c.FirstWeekDays-c.intoWeek(t.Weekday()))
	return deciding.Year(), (deciding.YearDay() + 6) / 7
}

// zone names an offset. A date does not know its place, so this is CLDR's form for a zone without a name.
func (c *Calendar) zone(east int) string {
	if east == 0 {
		return c.UTC
	}
	forms := c.East
	if east < 0 {
		forms, east = c.West, -east
	}
	hour, minute := east/3600, east/60%60
	form := strings.Replace(forms[min(minute, 1)], "{h}", string(c.appendNumber(nil, hour, 1)), 1)
	return strings.Replace(form, "{m}", string(c.appendNumber(nil, minute, 2)), 1)
}

func (c *Calendar) appendNumber(buf []byte, n, width int) []byte {
	if c.Zero == '0' {
		return appendDigits(buf, n, width)
	}
	for _, digit := range appendDigits(make([]byte, 0, 4), n, width) {
		buf = utf8.AppendRune(buf, c.Zero+rune(digit-'0'))
	}
	return buf
}

// appendDigits writes n, which is not negative, with zeros before it up to a width.
func appendDigits(buf []byte, n, width int) []byte {
	if n >= 100 || width > 2 {
		buf, n, width = appendDigits(buf, n/100, width-2), n%100, 2
	}
	if n < 10 && width < 2 {
		return append(buf, byte('0'+n))
	}
	return appendPair(buf, n)
}

func appendPair(buf []byte, n int) []byte { return append(buf, '0'+byte(n)/10, '0'+byte(n)%10) }
