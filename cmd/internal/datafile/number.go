package datafile

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/amount"
)

// largestExact is the largest integer up to which a float64 holds them all.
const largestExact = 1 << 53

// number returns the value of text, which is a decimal number as JSON or YAML writes it.
// One that is too large or too small to keep its value stays as written.
func number(text string) any {
	if !strings.ContainsAny(text, ".eE") {
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			return n
		}
		return json.Number(text)
	}
	if x, ok := float(text); ok {
		return x
	}
	return text
}

func float(text string) (x float64, ok bool) {
	x, err := strconv.ParseFloat(text, 64)
	if x == 0 {
		digits, _, _ := strings.Cut(strings.ToLower(text), "e")
		return x, err == nil && !strings.ContainsAny(digits, "123456789")
	}
	return x, err == nil
}

// A notation is one way to write the numbers of a table.
type notation struct {
	decimal, thousands string // thousands may be ""
}

var (
	pointed        = notation{decimal: "."}                 // 1234.5
	pointedGrouped = notation{decimal: ".", thousands: ","} // 1,234.5
	commaGrouped   = notation{decimal: ",", thousands: "."} // 1.234,5
)

// These are the marks of amounts, in which any usual mark may group the thousands.
var (
	pointMarks = amount.Marks{Point: "."}
	commaMarks = amount.Marks{Point: ","}
)

func (n notation) marks() amount.Marks { return amount.Marks{Point: n.decimal} }

// A numeral is a cell that is a number in some notation.
type numeral struct {
	groups   int  // how many marks between thousands it has
	decimals bool // it has the decimal mark
	exponent bool
}

// scan reports whether cell is a minus, digits, decimals and a signed exponent, of which
// only the digits are needed. An exponent without a sign is more often a code, as in 12E3.
func (n notation) scan(cell string) (m numeral, ok bool) {
	cell = strings.TrimPrefix(cell, "-")
	whole, rest := cutDigits(cell)
	if whole == "" || whole[0] == '0' && len(whole) > 1 {
		return m, false
	}
	var digits string
	for n.thousands != "" && strings.HasPrefix(rest, n.thousands) {
		if digits, rest = cutDigits(rest[1:]); len(digits) != 3 || len(whole) > 3 || whole == "0" {
			return m, false
		}
		m.groups++
	}
	if m.decimals = strings.HasPrefix(rest, n.decimal); m.decimals {
		if digits, rest = cutDigits(rest[1:]); digits == "" {
			return m, false
		}
	}
	if m.exponent = len(rest) > 2 && (rest[0] == 'e' || rest[0] == 'E') && (rest[1] == '+' || rest[1] == '-'); m.exponent {
		_, rest = cutDigits(rest[2:])
	}
	return m, rest == ""
}

func cutDigits(s string) (digits, rest string) {
	i := 0
	for i < len(s) && '0' <= s[i] && s[i] <= '9' {
		i++
	}
	return s[:i], s[i:]
}

// holds is like scan, but also refuses a number whose value would be lost in converting it.
func (n notation) holds(cell string) (m numeral, ok bool) {
	const alwaysKept = 15 // digits
	if m, ok = n.scan(cell); ok && (m.exponent || len(cell) > alwaysKept) {
		_, ok = n.value(cell)
	}
	return m, ok
}

// value returns the int64 or float64 that a cell holds.
func (n notation) value(cell string) (_ any, ok bool) {
	m, ok := n.scan(cell)
	if !ok {
		return nil, false
	}
	if m.groups > 0 {
		cell = strings.ReplaceAll(cell, n.thousands, "")
	}
	if m.decimals || m.exponent {
		return float(strings.Replace(cell, n.decimal, ".", 1))
	}
	i, err := strconv.ParseInt(cell, 10, 64)
	return i, err == nil && -largestExact <= i && i <= largestExact
}
