package interp

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
)

// wholeDigits is the size from which a number is written with all its digits, not 15.
const wholeDigits = 1e15

// printedDigits is how many digits a number with a fraction is written with. A float holds any decimal of so many.
const printedDigits = 15

// A decimal is a number as it prints: 0.digits times ten to the power point.
type decimal struct {
	negative bool
	digits   []byte // no zeros at either end; empty for 0
	point    int
}

// decimalOf returns the digits that x prints as, using buf for them.
func decimalOf(x float64, buf []byte) decimal {
	// Most numbers are a count of millionths. If that has at most 15 digits and gives x again, they are its digits.
	if n := int64(math.Abs(x)*1e6 + 0.5); math.Abs(x) < 1e9 && float64(n)/1e6 == math.Abs(x) && n > 0 {
		buf = slices.Grow(buf[:0], printedDigits)[:printedDigits]
		point := -6
		for n%100 == 0 {
			n, point = n/100, point+2
		}
		length := putInt(buf, n)
		return decimal{x < 0, bytes.TrimRight(buf[:length], "0"), length + point}
	}
	precision := printedDigits - 1
	if x == math.Trunc(x) || math.Abs(x) >= wholeDigits {
		precision = -1
	}
	mantissa, exponent, _ := bytes.Cut(strconv.AppendFloat(buf[:0], math.Abs(x), 'e', precision, 64), []byte("e"))
	point, _ := strconv.Atoi(string(exponent))
	if len(mantissa) > 1 { // close the gap of the point in d.ddd
		mantissa[1] = mantissa[0]
		mantissa = mantissa[1:]
	}
	return decimal{x < 0, bytes.TrimRight(mantissa, "0"), point + 1}
}

// parseDecimal reads what number() does, but keeps every digit.
func parseDecimal(s string) (d decimal, ok bool) {
	isNegative, digits, exponent, ok := builtin.SplitDecimal(s)
	digits = strings.TrimLeft(digits, "0")
	return decimal{isNegative, []byte(strings.TrimRight(digits, "0")), len(digits) + exponent}, ok
}

// spelledDecimal returns x with all the digits of its spelling. That may have the marks of any locale,
// or a percent sign, so it is x that says where the point is.
func spelledDecimal(x float64, spelling string) decimal {
	printed := decimalOf(x, nil)
	d := decimal{x < 0, bytes.Trim(spelledDigits(spelling), "0"), printed.point}
	for range 2 {
		near, _ := strconv.ParseFloat("0."+string(d.digits)+"e"+strconv.Itoa(d.point), 64)
		if near == math.Abs(x) {
			return d
		}
		d.point-- // a row of nines prints as the next power of ten
	}
	return printed
}

// spelledDigits returns the digits of a spelling, up to its exponent.
func spelledDigits(spelling string) (digits []byte) {
	for _, c := range []byte(spelling) {
		if '0' <= c && c <= '9' {
			digits = append(digits, c)
		} else if (c == 'e' || c == 'E') && digits != nil {
			break
		}
	}
	return digits
}

// placesIn returns how many decimals a spelling of d shows: 1 for 2,0 but none for 2,000 if d is two thousand.
func (d decimal) placesIn(spelling string) int {
	if !strings.ContainsAny(spelling, ".,") {
		return 0
	}
	digits := spelledDigits(spelling)
	if len(d.digits) == 0 {
		return max(len(digits)-1, 0)
	}
	return max(len(bytes.TrimLeft(digits, "0"))-d.point, 0)
}

// round rounds to places decimals, halves away from zero.
func (d decimal) round(places int) decimal {
	keep := d.point + places
	if keep >= len(d.digits) {
		return d
	}
	up := keep >= 0 && d.digits[keep] >= '5'
	d.digits = d.digits[:max(keep, 0)]
	if !up {
		d.digits = bytes.TrimRight(d.digits, "0")
		return d
	}
	d.digits = bytes.TrimRight(d.digits, "9")
	if len(d.digits) == 0 {
		return decimal{d.negative, []byte{'1'}, d.point + 1}
	}
	d.digits[len(d.digits)-1]++
	return d
}

// appendTo writes d with at least the given number of decimals, and never as -0.
func (d decimal) appendTo(buf []byte, places int) []byte {
	if len(d.digits) == 0 {
		d.negative, d.point = false, 0
	}
	if d.negative {
		buf = append(buf, '-')
	}
	whole := min(max(d.point, 0), len(d.digits))
	buf = appendZeros(append(buf, d.digits[:whole]...), max(d.point, 1)-whole)
	if whole == len(d.digits) && places <= 0 {
		return buf
	}
	first := len(buf) + 1
	buf = append(appendZeros(append(buf, '.'), -d.point), d.digits[whole:]...)
	return appendZeros(buf, first+places-len(buf))
}

func appendZeros(buf []byte, n int) []byte {
	for range n {
		buf = append(buf, '0')
	}
	return buf
}

func appendNumber(buf []byte, x float64) []byte {
	var digits [32]byte
	return decimalOf(x, digits[:]).appendTo(buf, 0)
}

// decimalSteps is what finding the digits of a number costs.
const decimalSteps = 4

func (r *run) writeNumber(x float64, at *errorSite) {
	const longestWhole = len("-999999999999999")
	if n := int64(x); math.Abs(x) < wholeDigits && float64(n) == x {
		if len(r.buf)+longestWhole <= r.room {
			r.buf = r.buf[:len(r.buf)+putInt(r.buf[len(r.buf):cap(r.buf)], n)]
		} else {
			r.writeAt(strconv.FormatInt(n, 10), at)
		}
		return
	}
	if r.isFromGo() {
		r.digits = strconv.AppendFloat(r.digits[:0], x, 'f', -1, 64)
	} else {
		r.digits = appendNumber(r.digits[:0], x)
	}
	r.StepAt(&at.at, decimalSteps+len(r.digits)/16)
	r.writeAt(temporaryString(r.digits), at)
}
