package cldr

import (
	"cmp"
	"strings"
)

// PluralRules have the condition of each plural form: those of zero, one, two, few and many, in that order.
// The condition of a form that a language lacks is empty.
type PluralRules [5]Condition

// A Condition is met if all the relations of one of its alternatives hold.
type Condition [][]relation

// A relation is what CLDR writes like "n % 100 != 11,13..19".
type relation struct {
	operand   byte
	divisor   int64 // 0 for none
	isNegated bool
	ranges    [][2]int64
}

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
		if n.meets(condition) {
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

// UnmarshalText reads CLDR's notation, such as "i = 1 and v = 0". It trusts the table that it comes from.
func (c *Condition) UnmarshalText(text []byte) error {
	*c = condition(string(text))
	return nil
}

// condition reads a condition, in which "and" binds more tightly than "or".
func condition(text string) (c Condition) {
	if text == "" {
		return nil
	}
	for alternative := range strings.SplitSeq(text, " or ") {
		var all []relation
		for text := range strings.SplitSeq(alternative, " and ") {
			left, list, _ := strings.Cut(text, "= ")
			left, isNegated := strings.CutSuffix(left, "!")
			_, divisor, _ := strings.Cut(left, "% ")
			r := relation{operand: left[0], divisor: lastDigits(strings.TrimSpace(divisor)), isNegated: isNegated}
			for item := range strings.SplitSeq(list, ",") {
				least, most, _ := strings.Cut(item, "..")
				r.ranges = append(r.ranges, [2]int64{lastDigits(least), lastDigits(cmp.Or(most, least))})
			}
			all = append(all, r)
		}
		c = append(c, all)
	}
	return c
}

func (n *operands) meets(c Condition) bool {
	for _, alternative := range c {
		holds := true
		for i := range alternative {
			holds = holds && n.has(&alternative[i])
		}
		if holds {
			return true
		}
	}
	return false
}

func (n *operands) has(r *relation) bool {
	var x int64 // The exponent e is 0, as no number is written like 1.2M.
	switch r.operand {
	case 'n':
		if n.t != 0 {
			return r.isNegated // The list has only whole numbers.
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
	if r.divisor != 0 {
		x %= r.divisor
	}
	for _, span := range r.ranges {
		if span[0] <= x && x <= span[1] {
			return !r.isNegated
		}
	}
	return r.isNegated
}
