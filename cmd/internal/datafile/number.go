package datafile

import (
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
)

// LargestExact is the largest integer up to which a float64 holds them all.
const LargestExact = 1 << 53

// Float parses a decimal number. It fails for one that is too large or too small to keep its value.
func Float(text string) (x float64, ok bool) {
	x, err := strconv.ParseFloat(text, 64)
	if x == 0 {
		digits, _, _ := strings.Cut(strings.ToLower(text), "e")
		return x, err == nil && !strings.ContainsAny(digits, "123456789")
	}
	return x, err == nil
}

// A Notation is one way to write numbers.
type Notation struct {
	Decimal, Thousands string // Thousands may be ""
}

// The notations that are read.
var (
	Plain        = Notation{Decimal: "."}                 // 1234.5
	DecimalPoint = Notation{Decimal: ".", Thousands: ","} // 1,234.5
	DecimalComma = Notation{Decimal: ",", Thousands: "."} // 1.234,5
)

// A Numeral says how a number is written.
type Numeral struct {
	Groups   int  // how many marks between thousands it has
	Decimals bool // it has the decimal mark
	Exponent bool
}

// Scan reports whether text is a minus, digits, decimals and a signed exponent, of which
// only the digits are needed. An exponent without a sign is more often a code, as in 12E3.
func (n Notation) Scan(text string) (m Numeral, ok bool) {
	whole, rest := CutDigits(strings.TrimPrefix(text, "-"))
	if whole == "" || whole[0] == '0' && len(whole) > 1 {
		return m, false
	}
	var digits string
	for n.Thousands != "" && strings.HasPrefix(rest, n.Thousands) {
		digits, rest = CutDigits(rest[1:])
		if len(digits) != 3 || len(whole) > 3 || whole == "0" {
			return m, false
		}
		m.Groups++
	}
	if strings.HasPrefix(rest, n.Decimal) {
		m.Decimals = true
		digits, rest = CutDigits(rest[1:])
		if digits == "" {
			return m, false
		}
	}
	if len(rest) > 2 && (rest[0] == 'e' || rest[0] == 'E') && (rest[1] == '+' || rest[1] == '-') {
		m.Exponent = true
		_, rest = CutDigits(rest[2:])
	}
	return m, rest == ""
}

// CutDigits splits s after its leading digits.
func CutDigits(s string) (digits, rest string) {
	i := 0
	for i < len(s) && '0' <= s[i] && s[i] <= '9' {
		i++
	}
	return s[:i], s[i:]
}

// alwaysKept is how many digits a float64 holds, whatever they are.
const alwaysKept = 15

// ShortInteger reads a few digits that do not start with 0. Most numbers are such, and the same in every notation.
func ShortInteger(text string) (i int64, ok bool) {
	if text == "" || text[0] == '0' || len(text) > alwaysKept {
		return 0, false
	}
	for _, c := range []byte(text) {
		if c < '0' || c > '9' {
			return 0, false
		}
		i = 10*i + int64(c-'0')
	}
	return i, true
}

// Holds is like Scan, but also refuses a number whose value would be lost in converting it.
func (n Notation) Holds(text string) (m Numeral, ok bool) {
	m, ok = n.Scan(text)
	if ok && (m.Exponent || len(text) > alwaysKept) {
		_, ok = n.Value(text)
	}
	return m, ok
}

// Value returns the number that text stands for: an int64 if it is a plain integer, and else a *host.Spelled.
func (n Notation) Value(text string) (_ any, ok bool) {
	if i, ok := ShortInteger(text); ok {
		return i, true
	}
	m, ok := n.Scan(text)
	if !ok {
		return nil, false
	}
	plain := text
	if m.Groups > 0 {
		plain = strings.ReplaceAll(text, n.Thousands, "")
	}
	if m.Decimals || m.Exponent {
		if n.Decimal != "." {
			plain = strings.Replace(plain, n.Decimal, ".", 1)
		}
		x, ok := Float(plain)
		return &host.Spelled{Text: text, Number: x}, ok
	}
	i, err := strconv.ParseInt(plain, 10, 64)
	ok = err == nil && -LargestExact <= i && i <= LargestExact
	if m.Groups > 0 || text == "-0" {
		return &host.Spelled{Text: text, Number: float64(i), IsInt: true}, ok
	}
	return i, ok
}

// Number returns the float64 of a value that is a number, whatever its spelling.
func Number(value any) (x float64, ok bool) {
	switch value := value.(type) {
	case int64:
		return float64(value), true
	case *host.Spelled:
		return value.Number, true
	}
	return 0, false
}
