package workbook

import (
	"math"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/host"
)

// value returns what a number in this format stands for. It fails if that should be a date, and is none.
func (f numberFormat) value(number float64, date1904 bool) (_ any, ok bool) {
	s := f.sectionFor(number)
	switch {
	case f.boolean && (number == 0 || number == 1):
		return number == 1, true
	case s.date || s.time:
		return s.iso(number, date1904)
	case s.isText() && (f.usual().date || f.usual().time): // as for the 0 of yyyy-mm-dd;;
		return s.around[0], true
	}
	number = withoutNoise(number)
	switch {
	case !f.isCode, number < 0 && !s.isWord():
	case s.isText():
		return s.around[0], true
	case !s.general && !s.isAmount && number == math.Trunc(number):
		return s.fill(strconv.FormatFloat(number, 'f', 0, 64)), true
	}
	if s.isText() || number == 0 && s.places == "??" { // Accounts show a dash for 0, which is still an amount.
		s = f.usual()
	}
	return padded(number, s.decimals), true
}

// usual returns the first section that shows the number.
func (f numberFormat) usual() section {
	for _, s := range f.sections {
		if !s.isText() {
			return s
		}
	}
	return section{}
}

// withoutNoise makes 0.3 of 0.30000000000000004, as a spreadsheet does by showing 15 digits.
// A number that needs nearly all of those keeps the rest too.
func withoutNoise(number float64) float64 {
	if number == math.Trunc(number) || number == math.Round(number*1e4)/1e4 { // Most are plainly short.
		return number + 0 // never -0
	}
	var room [32]byte
	shown := strconv.AppendFloat(room[:0], number, 'e', 14, 64)
	if strings.Contains(string(shown), "00e") {
		number, _ = strconv.ParseFloat(string(shown), 64)
	}
	return number
}

// padded returns an int64, or else a number that is spelled with at least so many decimals.
func padded(number float64, decimals int) any {
	size := math.Abs(number)
	switch {
	case decimals == 0 && number == math.Trunc(number) && size <= datafile.LargestExact:
		return int64(number)
	case size >= 1e21 || 0 < size && size < 1e-20:
		return &host.Spelled{Text: strconv.FormatFloat(number, 'e', -1, 64), Number: number}
	}
	text := strconv.FormatFloat(number, 'f', -1, 64)
	whole, own, _ := strings.Cut(text, ".")
	if len(own) < decimals {
		text = whole + "." + own + strings.Repeat("0", decimals-len(own))
	}
	return &host.Spelled{Text: text, Number: number}
}

// fill puts digits in the section's places, from the right. The first place takes those that are left over.
func (s section) fill(digits string) string {
	digits = strings.TrimLeft(digits, "0")
	surplus := len(digits) - len(s.places)
	text := []byte(s.around[0] + digits[:max(0, surplus)])
	for i, place := range s.places {
		switch {
		case surplus+i >= 0:
			text = append(text, digits[surplus+i])
		case place == '0':
			text = append(text, '0')
		case place == '?':
			text = append(text, ' ')
		}
		text = append(text, s.around[i+1]...)
	}
	return string(text)
}
