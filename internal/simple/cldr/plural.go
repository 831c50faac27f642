package cldr

import (
	"cmp"
	"strings"
)

// PluralRules have the condition of each plural form in CLDR's notation, such as "i = 1 and v = 0": those of
// zero, one, two, few and many, in that order. The condition of a form that a language lacks is empty.
type PluralRules [5]string

// The plural forms. Other is that of a number that meets no condition.
const (
	Zero = iota
	One
	Two
	Few
	Many
	Other
)

// Form returns the plural form of a number that is given in plain digits, such as "-1.50".
func (rules *PluralRules) Form(plain string) int {
	whole, decimals, _ := strings.Cut(strings.TrimPrefix(plain, "-"), ".")
	n := operands{
		i: lastDigits(whole), v: int64(len(decimals)),
		f: lastDigits(decimals), t: lastDigits(strings.TrimRight(decimals, "0")),
	}
	for form, condition := range rules {
		if condition != "" && n.meets(condition) {
			return form
		}
	}
	return Other
}

// operands are what a condition asks of a number, under CLDR's names. For 1.50, the whole part i is 1, the count
// of decimals v is 2, the decimals f are 50, and t, which is f without its last zeros, is 5.
type operands struct{ i, v, f, t int64 }

// lastDigits reads a whole number. A long one gives a number that is still large, and has the same remainders.
func lastDigits(digits string) (n int64) {
	const large = 1e15
	for _, c := range digits {
		n = n*10 + int64(c-'0')
		if n >= large {
			n = large + n%large
		}
	}
	return n
}

// meets reports whether the number meets a condition, in which "and" binds more tightly than "or".
func (n operands) meets(condition string) bool {
	for alternative := range strings.SplitSeq(condition, " or ") {
		holds := true
		for relation := range strings.SplitSeq(alternative, " and ") {
			holds = holds && n.has(relation)
		}
		if holds {
			return true
		}
	}
	return false
}

// has reports whether a relation such as "n % 100 != 11,13..19" holds.
func (n operands) has(relation string) bool {
	left, list, _ := strings.Cut(relation, "= ")
	left, isNegated := strings.CutSuffix(left, "!")
	var x int64 // The exponent e is 0, as no number is written like 1.2M.
	switch left[0] {
	case 'n':
		if n.t != 0 {
			return isNegated // The list has only whole numbers.
		}
		x = n.i
	case 'i':
		x = n.i
	case 'v':
		x = n.v
	case 'f':
		x = n.f
	case 't':
		x = n.t
	}
	if _, divisor, ok := strings.Cut(left, "% "); ok {
		x %= lastDigits(strings.TrimSpace(divisor))
	}
	for item := range strings.SplitSeq(list, ",") {
		least, most, _ := strings.Cut(item, "..")
		if lastDigits(least) <= x && x <= lastDigits(cmp.Or(most, least)) {
			return !isNegated
		}
	}
	return isNegated
}
