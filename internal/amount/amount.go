// Package amount reads numbers as a spreadsheet shows them: $1,009.00, (12.50), 15% or 1.250,50 €.
// It also knows the currencies. It needs no locale tables, as the caller names the marks.
package amount

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Marks are how a locale writes the digits of a number.
type Marks struct {
	Point string // before the decimals
	// Group stands between the thousands. Any blank does for a blank, and any apostrophe for one.
	// If it is empty, the amount may have any one of the usual marks, and Indian groups.
	Group  string
	Indian bool // the groups before the last may have two digits: 12,34,567
}

// longest bounds the work of one call, in bytes. The largest number needs a third as many.
const longest = 4 << 10

// Parse returns the number that s spells.
// It refuses marks that do not fit, as a guess could be wrong by a factor of a thousand.
func Parse(s string, marks Marks) (_ float64, ok bool) {
	if len(s) > longest {
		return 0, false
	}
	s = Plain(s)
	first, last := strings.IndexFunc(s, isDigit), strings.LastIndexFunc(s, isDigit)
	if first < 0 {
		return 0, false
	}
	before, after := s[:first], s[last+1:]
	// The point of .5 belongs to the digits, and that of Fr.5 to the currency.
	if rest, found := strings.CutSuffix(before, marks.Point); found && !endsInLetter(rest) {
		before = rest
	}
	sign, isPercent, ok := readAffixes(before, after)
	if !ok {
		return 0, false
	}
	digits, exponent, ok := marks.readDigits(s[len(before) : last+1])
	if isPercent {
		exponent -= 2 // which is exact, unlike a division
	}
	n, err := strconv.ParseFloat(sign+digits+"e"+strconv.Itoa(exponent), 64)
	return n + 0, ok && err == nil // adding 0 turns -0 into 0
}

// Plain returns s with the ASCII form of each digit, blank, apostrophe, minus and percent sign, and without
// marks of direction.
func Plain(s string) string {
	return strings.Map(func(c rune) rune {
		switch {
		case unicode.IsSpace(c):
			return ' '
		case c < utf8.RuneSelf:
			return c
		case c == '’':
			return '\''
		case c == '−' || c == '–':
			return '-'
		case c == '٪' || c == '％':
			return '%'
		case unicode.Is(unicode.Bidi_Control, c):
			return -1
		}
		return PlainDigit(c)
	}, s)
}

// PlainDigit returns the ASCII digit for a digit of any script, and any other character as it is.
func PlainDigit(c rune) rune {
	if !unicode.IsDigit(c) {
		return c
	}
	zero := c // Unicode has each script's digits in a row, and some such rows side by side
	for unicode.IsDigit(zero - 1) {
		zero--
	}
	return '0' + (c-zero)%10
}

func isDigit(c rune) bool { return '0' <= c && c <= '9' }

func allDigits(s string) bool { return strings.TrimLeftFunc(s, isDigit) == "" }

func endsInLetter(s string) bool {
	c, _ := utf8.DecodeLastRuneInString(s)
	return unicode.IsLetter(c)
}

// readAffixes reads what stands before and after the digits: at most one sign, which may be brackets, and at
// most one unit.
func readAffixes(before, after string) (sign string, isPercent, ok bool) {
	var signs string
	var units []string
	for i, affix := range [...]string{before, after} {
		for _, c := range affix {
			if i == 0 && strings.ContainsRune("+-(", c) || i == 1 && strings.ContainsRune("-)", c) {
				signs += string(c)
			}
		}
		if unit := strings.Trim(affix, [...]string{" +-(", " -)"}[i]); unit != "" {
			units = append(units, unit)
		}
	}
	switch {
	case signs == "-" || signs == "()":
		sign = "-"
	case signs != "" && signs != "+":
		return "", false, false
	}
	isPercent = slices.Contains(units, "%")
	return sign, isPercent, len(units) == 0 || len(units) == 1 && (isPercent || isCurrency(units[0]))
}

// currencyWords are the signs of currencies that are made of letters, in lower case and without a last full stop.
var currencyWords = strings.Fields("kr zł kč ft lei fr sfr r rs rp rm tl руб грн лв 円 元 원")

// isCurrency reports whether s is a code, one of the currencyWords, or a sign such as € or US$.
func isCurrency(s string) bool {
	if _, isCode := Places(s); isCode || slices.Contains(currencyWords, strings.ToLower(strings.TrimSuffix(s, "."))) {
		return true
	}
	sign := strings.Trim(s, " ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	c, size := utf8.DecodeRuneInString(sign)
	return size == len(sign) && unicode.Is(unicode.Sc, c) && len(s)-size <= 3 &&
		!isFactor(strings.Replace(s, sign, "", 1))
}

// isFactor reports whether s stands for thousands, millions or billions, as in 5 M€, which must not be read as 5.
func isFactor(s string) bool {
	return slices.Contains([]string{"K", "T", "M", "B"}, strings.TrimSpace(s))
}

// readDigits returns a number in Go's notation, and its exponent.
func (m Marks) readDigits(s string) (digits string, exponent int, ok bool) {
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		n, err := strconv.ParseInt(s[i+1:], 10, 16)
		if err != nil {
			return "", 0, false
		}
		s, exponent = s[:i], int(n)
	}
	whole, decimals, _ := strings.Cut(s, m.Point)
	if !allDigits(whole) {
		whole = m.ungrouped(whole)
	}
	return whole + "." + decimals, exponent, allDigits(whole) && allDigits(decimals)
}

// ungrouped returns s without the marks between its groups, or as it is if those do not fit.
func (m Marks) ungrouped(s string) string {
	mark := Plain(m.Group)
	if mark == "" {
		i := strings.IndexAny(s, ".,' ")
		if i < 0 {
			return s
		}
		mark, m.Indian = s[i:i+1], true
	}
	groups := strings.Split(s, mark)
	last, size := len(groups)-1, 3
	if m.Indian && last > 1 && len(groups[1]) == 2 {
		size = 2
	}
	fits := last > 0 && groups[0] != "" && groups[0][0] != '0' && len(groups[0]) <= size && len(groups[last]) == 3
	if !fits || slices.ContainsFunc(groups[1:last], func(group string) bool { return len(group) != size }) {
		return s
	}
	return strings.Join(groups, "")
}
