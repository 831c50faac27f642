package date

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// This file says how to read a value that is no date. All advice is empty or starts with "; ".

// EmptyAdvice is for an empty string, an empty cell or a null.
const EmptyAdvice = "; for an empty cell or a null, test it first, as in if x? then x.date() end"

// dayZero is the day from which a spreadsheet counts. It is right from March 1900, which is day 61.
const dayZero = `"1899-12-30"`

// NumberAdvice is for a number that was given as a date. It is 0 if it is not known.
func NumberAdvice(n float64) string {
	patterns := anyCalendar.patternsFor(strconv.FormatFloat(n, 'f', -1, 64))
	return cmp.Or(countAdvice(n, "x"), patternAdvice(patterns, "x.string()", ""),
		`; a date is a string such as "2027-03-05", and a spreadsheet's day number is read by `+dayZero+".addDays(x)")
}

// OtherFormAdvice is for a string on which [Advice] has none.
const OtherFormAdvice = "; parseDate reads other forms and other languages, given their pattern and locale"

// Advice is for a string that [Parse] or a pattern refuses.
// Names are looked for in the run's calendar, and then in English.
func Advice(s string, own, english *Calendar) string {
	if strings.TrimSpace(s) == "" {
		return EmptyAdvice
	}
	d, err := ParseDayOrTime(s)
	switch {
	case err == nil && d.noDay:
		return `; to give it a day, write (day ++ " " ++ x)`
	case err == nil:
		return "; it is a date already, and needs no parseDate"
	}
	n, err := strconv.ParseFloat(s, 64)
	if err == nil && isPlainNumber(s) && countAdvice(n, "") != "" {
		return countAdvice(n, "x.number()")
	}
	return cmp.Or(patternAdvice(own.patternsFor(s), "x", ""), patternAdvice(english.patternsFor(s), "x", `, "en"`))
}

// isPlainNumber tells 46086.5 from 1e5, and from a date such as 050327.
func isPlainNumber(s string) bool {
	return strings.Trim(s, "0123456789.") == "" && (s[0] != '0' || strings.HasPrefix(s, "0."))
}

// Resembles reports whether s is a day in ISO 8601 or in another form of digits, or is a time.
// Advice is for the other forms.
func Resembles(s string) (advice string, ok bool) {
	d, err := ParseDayOrTime(s)
	if err == nil && d.noDay {
		return "; a time without a day is counted in seconds, with secondsUntil and addSeconds", true
	}
	if err == nil {
		return "", true
	}
	if strings.Trim(s, "0123456789.") == "" && strings.Count(s, ".") < 2 { // a number is likelier
		return "", false
	}
	return "; first read each with parseDate", anyCalendar.patternsFor(s) != nil
}

// countAdvice is for a number that may count days or seconds, and that the template gets as x.
func countAdvice(n float64, x string) string {
	const spreadsheet = "; if it is a spreadsheet's "
	isWhole := n == math.Floor(n)
	switch isDay := 61 <= n && n < 1e5; {
	case 0 < n && n < 1:
		return spreadsheet + `time of day, write "00:00:00".addSeconds((` + x + " * 86400).round())"
	case isDay && !isWhole:
		return spreadsheet + "day number, write " + dayZero + ".addDays(" + x + "), or with its time " +
			dayZero + ".addSeconds((" + x + " * 86400).round())"
	case isDay && (n < 1900 || n > 2100): // those are more likely years
		return spreadsheet + "day number, write " + dayZero + ".addDays(" + x + ")"
	case 1e8 <= n && n < 1e10:
		return "; if it counts seconds since 1970, write " + x + ".fromUnix()"
	case 1e11 <= n && n < 1e13:
		return "; if it counts milliseconds since 1970, write (" + x + " / 1000).fromUnix()"
	}
	return ""
}

func patternAdvice(patterns []string, x, locale string) string {
	call := func(i int) string { return fmt.Sprintf("%s.parseDate(%q%s)", x, patterns[i], locale) }
	switch len(patterns) {
	case 0:
		return ""
	case 1:
		return "; read it with " + call(0)
	}
	return "; read it with " + call(0) + " if the day comes first, or " + call(1) + " if the month does"
}

// patternsFor returns the patterns that can read s: none, one, or one with the day first and one with the month.
func (c *Calendar) patternsFor(s string) (patterns []string) {
	const longest = 100 // bytes
	if len(s) > longest {
		return nil
	}
	shape, numbers := c.shapeOf(s)
	for _, orders := range likelyOrders(shape, numbers) {
		for _, order := range orders {
			source := fill(shape, numbers, order)
			p, err := c.Pattern(source)
			if err == nil {
				_, err = c.Read(s, &p, time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)) // any present will do
			}
			if err == nil && !slices.Contains(patterns, source) {
				patterns = append(patterns, source)
			}
		}
		if patterns != nil {
			break
		}
	}
	return patterns
}

// gap stands in a shape for a number whose field is not known yet.
const gap = "\x00"

// likelyOrders returns the fields that the numbers of a shape may be, in groups of which the likeliest is first.
func likelyOrders(shape string, numbers []string) [][]string {
	switch hasName := strings.Contains(shape, "MMM"); {
	case len(numbers) == 0:
		return [][]string{{""}}
	case hasName && len(numbers) == 2:
		return [][]string{{"d y"}, {"y d"}}
	case len(numbers) == 3 && len(numbers[0]) == 4:
		return [][]string{{"y M d"}, {"y d M"}}
	case len(numbers) == 3:
		return [][]string{{"d M y", "M d y"}, {"y M d"}}
	case len(numbers) == 2 && shape != gap+"."+gap && !strings.Contains(shape, "'"): // a word may be a month
		return [][]string{{"M yyyy"}, {"yyyy M"}}
	case len(numbers) == 1 && len(numbers[0]) == 6:
		return [][]string{{"ddMMyy", "MMddyy"}, {"yyyyMM"}}
	case len(numbers) == 1 && len(numbers[0]) >= 8:
		return [][]string{{"yyyyMMdd"}, {"ddMMyyyy", "MMddyyyy"}, {"yyyyMMddHHmmss"}}
	case len(numbers) == 1 && (hasName || shape == gap):
		return [][]string{{"yyyy"}}
	}
	return nil
}

// fill puts fields in the gaps of a shape. A y becomes as long as its number.
func fill(shape string, numbers []string, order string) string {
	for i, field := range strings.Fields(order) {
		if field == "y" {
			field = strings.Repeat("y", max(2, len(numbers[i])))
		}
		shape = strings.Replace(shape, gap, field, 1)
	}
	return shape
}

// shapeOf returns a pattern for the names, the time and the marks of s, with a gap for each other number.
func (c *Calendar) shapeOf(s string) (shape string, numbers []string) {
	// Names are found by the reader, which sees the text without its capitals.
	for rest := fold(s); rest != ""; {
		r := reader{rest: rest}
		piece := c.takePiece(&r, shape)
		switch taken := strings.TrimSuffix(rest, r.rest); piece {
		case gap:
			numbers = append(numbers, taken)
		case "a":
			shape = strings.Replace(shape, "H:", "h:", 1)
		case "'t'":
			piece = "'T'"
		case "":
			return "", nil
		}
		shape, rest = shape+piece, r.rest
	}
	return shape, numbers
}

// takePiece reads what comes after the start of a shape, and returns its field, its text or a gap.
// It is "" for a word that is too long to be one such as "at" or "th".
func (c *Calendar) takePiece(r *reader, shape string) string {
	word := r.rest[:len(r.rest)-len(strings.TrimLeftFunc(r.rest, unicode.IsLetter))]
	takes := func(read func(*reader)) bool {
		ahead := *r
		read(&ahead)
		if ahead.failed || len(r.rest)-len(ahead.rest) < len(word) {
			return false
		}
		*r = ahead
		return true
	}
	_, sinceTime, followsTime := strings.Cut(shape, ":mm")
	followsTime = followsTime && !strings.Contains(sinceTime, gap) // in 14:30 5-03-2027, -03 is no offset
	switch {
	case takes(func(r *reader) { r.digits(1, longestDate) }):
		return numberField(shape, r.rest)
	case followsTime && takes(func(r *reader) { r.offset() }):
		return "xxx"
	case followsTime && takes(func(r *reader) { r.zone(c) }):
		return "z"
	case followsTime && takes(func(r *reader) { r.name(c.Periods[:], []string{"AM", "PM"}) }):
		return "a"
	case takes(func(r *reader) { r.month(c, false) }):
		return "MMM"
	case takes(func(r *reader) { r.name(c.Days[:], c.ShortDays[:]) }):
		return "E"
	case utf8.RuneCountInString(word) > 3:
		return ""
	case r.skipWord(word):
		return "'" + word + "'"
	}
	mark, n := utf8.DecodeRuneInString(r.rest)
	r.rest = r.rest[n:]
	if !unicode.IsPrint(mark) {
		return ""
	}
	return strings.ReplaceAll(string(mark), "'", "''")
}

// numberField returns the field of a number that is part of a time, by what is before and after it, or else a gap.
func numberField(before, after string) string {
	switch {
	case strings.HasSuffix(before, "H:"):
		return "mm"
	case strings.HasSuffix(before, "mm:"):
		return "ss"
	case strings.HasSuffix(before, "ss.") || strings.HasSuffix(before, "ss,"):
		return "SSS"
	case strings.HasPrefix(after, ":"):
		return "H"
	}
	return gap
}
