package workbook

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// A numberFormat is what a cell's format says about the meaning of its number.
type numberFormat struct {
	date, time bool
	elapsed    bool     // the hours go past 24, as in [h]:mm
	fraction   bool     // of a second
	boolean    bool     // LibreOffice may save TRUE as the number 1, in a format that shows the word
	padded     []string // for leading zeros, the text around the digits: 00-0 gives "", "", "-", ""
}

// A styleSheet has the styles that cells name by their position, and the workbook's own formats.
type styleSheet struct {
	Formats []formatRef `xml:"numFmts>numFmt"`
	Styles  []formatRef `xml:"cellXfs>xf"`
}

type formatRef struct {
	ID   int    `xml:"numFmtId,attr"`
	Code string `xml:"formatCode,attr"` // A style has only the ID.
}

// numberFormats returns the format of each style.
func (s styleSheet) numberFormats() (formats []numberFormat) {
	custom := map[int]numberFormat{}
	for _, f := range s.Formats {
		custom[f.ID] = parseFormat(f.Code)
	}
	for _, style := range s.Styles {
		format, ok := custom[style.ID]
		if !ok {
			format = builtInFormat(style.ID)
		}
		formats = append(formats, format)
	}
	return formats
}

// builtInFormat knows the formats that a workbook names by number alone. Those from 27 to 36 and
// from 50 are East Asian and Thai.
func builtInFormat(id int) numberFormat {
	in := func(first, last int) bool { return first <= id && id <= last }
	return numberFormat{
		date: in(14, 17) || id == 22 || in(27, 31) || in(34, 36) ||
			in(50, 58) || in(71, 74) || id == 77 || id == 81,
		time:     in(18, 22) || in(32, 33) || in(45, 47) || in(75, 80),
		elapsed:  id == 46 || id == 79,
		fraction: id == 47 || id == 80,
	}
}

// parseFormat reads the first section of a format code, which is the one for positive numbers.
func parseFormat(code string) (f numberFormat) {
	const longest = 1024 // Excel allows 255 characters.
	var symbols string   // what is neither quoted, escaped nor in brackets
	around := []string{""}
	f.boolean = code == `"TRUE";"TRUE";"FALSE"`
	for code = code[:min(len(code), longest)]; code != "" && code[0] != ';'; {
		var literal string
		c := code[:1]
		code = code[1:]
		switch c {
		case `"`:
			literal, code, _ = strings.Cut(code, `"`)
		case `\`, "_", "*": // The next character is text, the width of a space, or a filler.
			_, size := utf8.DecodeRuneInString(code)
			if c == `\` {
				literal = code[:size]
			}
			code = code[size:]
		case "[":
			var inside string
			inside, code, _ = strings.Cut(code, "]")
			f.elapsed = f.elapsed || inside != "" && strings.Trim(inside, "hmsHMS") == ""
		case "0":
			symbols, around = symbols+c, append(around, "")
		default:
			symbols, literal = symbols+c, c
		}
		around[len(around)-1] += literal
	}
	words := strings.NewReplacer("general", "#", "am/pm", "h", "a/p", "h", "e+", "#", "e-", "#")
	symbols = words.Replace(strings.ToLower(symbols))
	f.time = f.elapsed || strings.ContainsAny(symbols, "hs")
	f.date = strings.ContainsAny(symbols, "yd") || !f.time && strings.Contains(symbols, "m")
	f.fraction = f.time && strings.Contains(symbols, ".0")
	if len(around) > 2 && !f.time && !strings.ContainsAny(symbols, "#?.,%") {
		f.padded = around
	}
	// A unit without quotes, as in 0 m, makes no date.
	if strings.ContainsAny(symbols, "0#") && !f.fraction {
		f.date, f.time = false, false
	}
	return f
}

// text returns the string that a number stands for, if it stands for one.
func (f numberFormat) text(number float64, date1904 bool) (string, bool) {
	switch {
	case f.date || f.time:
		return f.iso(number, date1904)
	case f.padded == nil || number < 0 || number != math.Trunc(number):
		return "", false
	}
	digits := strconv.FormatFloat(math.Abs(number), 'f', 0, 64)
	places := len(f.padded) - 1
	digits = strings.Repeat("0", max(0, places-len(digits))) + digits
	surplus := len(digits) - places
	text := []byte(f.padded[0] + digits[:surplus])
	for i, after := range f.padded[1:] {
		text = append(append(text, digits[surplus+i]), after...)
	}
	return string(text), true
}

// iso writes a serial number, which counts days, as a date, a time or both. A time of day that the
// format hides is kept, and so is a hidden date.
func (f numberFormat) iso(serial float64, date1904 bool) (string, bool) {
	const (
		day         = 24 * 60 * 60 * 1000
		falseLeap   = 60 // The 1900 system counts a 29 February 1900, which never was.
		afterTheEnd = 3e6
	)
	if serial < 0 || serial > afterTheEnd {
		return "", false
	}
	millis := int64(math.Round(serial*day/1000)) * 1000
	if f.fraction {
		millis = int64(math.Round(serial * day))
	}
	days, clock := int(millis/day), time.UnixMilli(millis%day).UTC()
	timeOfDay := clock.Format("15:04:05.999")
	date := time.Date(1899, 12, 30+days, 0, 0, 0, 0, time.UTC)
	switch {
	case f.elapsed:
		return fmt.Sprintf("%02d%s", days*24+clock.Hour(), timeOfDay[2:]), true
	case !f.date && days <= falseLeap, !date1904 && days == 0 && (f.time || millis > 0):
		return timeOfDay, true
	case date1904:
		date = time.Date(1904, 1, 1+days, 0, 0, 0, 0, time.UTC)
	case days == 0 || days == falseLeap:
		return "", false
	case days < falseLeap:
		date = date.AddDate(0, 0, 1)
	}
	text := date.Format(time.DateOnly)
	if f.time || millis%day != 0 {
		text += "T" + timeOfDay
	}
	return text, date.Year() <= 9999
}

// trimISO takes the midnight off a date that is stored as text, unless the cell shows a time.
func (f numberFormat) trimISO(text string) string {
	if date, clock, _ := strings.Cut(text, "T"); !f.time && date != "" && strings.Trim(clock, "0:.Z") == "" {
		return date
	}
	return text
}
