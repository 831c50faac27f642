package cldr

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/sscript-lang/sscript/internal/amount"
)

// A Collator appends the sort key of s: bytes whose order is that of a dictionary.
type Collator func(key []byte, s string) []byte

// AppendKey is c, with runs of digits in the order of their values. For that, each run
// loses its first zeros and gets its length before it, and the length of that before both.
func (c Collator) AppendKey(key []byte, s string) []byte {
	s = strings.Map(amount.PlainDigit, s)
	var counted strings.Builder
	for {
		i := strings.IndexAny(s, digits)
		if i < 0 {
			return c(key, counted.String()+s)
		}
		rest := strings.TrimLeft(s[i:], digits)
		number := strings.TrimLeft(s[i:len(s)-len(rest)], "0")
		length := strconv.Itoa(len(number))
		counted.WriteString(s[:i] + strconv.Itoa(len(length)) + length + number)
		s = rest
	}
}

const digits = "0123456789"

// The order of CLDR's root locale, for what Latin text commonly has. Other signs come between the first two.
var (
	signOrder   = []rune("\t\n\v\f\r _-‐–—,;:!¡?¿.·'‘’‚‹›\"“”„«»()[]{}§¶@*/\\&#%‰†‡•`´^°©®+±÷×<=>¬|¦~−")
	letterOrder = []rune("¤¢$£¥€" + digits + "abcdefghiıjklmnŋopqĸrstŧuvwxyzþ")
	accentOrder = []rune("\u0301\u0300\u0306\u0302\u030c\u030a\u0308\u030b\u0303\u0307\u0338\u0327\u0328\u0304\u0335\u0309\u031b\u0323\u0326")
)

// spelledOut returns the letters and accents that a lower-case letter counts as, if Unicode's normal forms do
// not say it.
// U+FE00 stands for an accent that comes after all others.
func spelledOut(c rune) string {
	switch c {
	case 'ß':
		return "s\ufe00s"
	case 'æ':
		return "a\ufe00e"
	case 'œ':
		return "o\ufe00e"
	case 'ð':
		return "d\ufe00"
	case 'ø':
		return "o\u0338"
	case 'ł':
		return "l\u0335"
	case 'đ':
		return "d\u0335"
	case 'ħ':
		return "h\u0335"
	}
	return string(c)
}

// latinKey is the collator for English that needs no tables. Letters count first, then accents, and then case.
// Other scripts follow Latin by code point.
func latinKey(key []byte, s string) []byte {
	var accents, cases []byte
	for _, written := range norm.NFKD.String(s) {
		lower := unicode.ToLower(written)
		for _, c := range spelledOut(lower) {
			if unicode.Is(unicode.Mn, c) {
				accents = append(accents, byte(2+rank(accentOrder, c)))
				continue
			}
			weight := weightOf(c)
			if weight == 0 {
				continue
			}
			key = append(key, byte(weight>>16), byte(weight>>8), byte(weight))
			accents, cases = append(accents, 1), append(cases, 1)
			if lower != written {
				cases[len(cases)-1]++
			}
		}
	}
	return append(key, slices.Concat([]byte{0, 0, 0}, accents, []byte{0}, cases)...)
}

// rank returns the position of c in an order, or the one after the last.
func rank(order []rune, c rune) int {
	if i := slices.Index(order, c); i >= 0 {
		return i
	}
	return len(order)
}

// weightOf returns a character's place among all, or 0 for one that is ignored.
func weightOf(c rune) int {
	const class = 1 << 21 // more than any code point
	if i := slices.Index(letterOrder, c); i >= 0 {
		return 2*class + i
	}
	switch i := slices.Index(signOrder, c); {
	case i >= 0:
		return 1 + i
	case unicode.In(c, unicode.Cc, unicode.Cf):
		return 0
	case unicode.IsLetter(c):
		return 3*class + int(c)
	}
	return class + int(c)
}
