package builtin

import (
	"strconv"
	"strings"
)

// DecimalWanted is what a function with [Traits.OnDecimal] needs, as a message says it.
const DecimalWanted = `a number, or a string that spells a decimal such as "-1234.50"`

// DecimalAdvice is for a string that spells none.
const DecimalAdvice = "; to read an amount with other marks write .parseNumber()"

// SplitDecimal reads what number() does, however long it is. It is the digits times ten to the power of the exponent.
func SplitDecimal(s string) (isNegative bool, digits string, exponent int, ok bool) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		isNegative, s = s[0] == '-', s[1:]
	}
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		n, err := strconv.ParseInt(s[i+1:], 10, 16)
		if err != nil {
			return false, "", 0, false
		}
		exponent, s = int(n), s[:i]
	}
	whole, decimals, _ := strings.Cut(s, ".")
	digits = whole + decimals
	return isNegative, digits, exponent - len(decimals), digits != "" && strings.TrimLeft(digits, "0123456789") == ""
}

// IsDecimal reports whether a function with [Traits.OnDecimal] takes s.
func IsDecimal(s string) bool {
	_, _, _, ok := SplitDecimal(strings.TrimSpace(s))
	return ok
}
