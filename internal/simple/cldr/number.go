package cldr

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/amount"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A Layout is how a locale writes one kind of number.
type Layout struct {
	Positive, Negative string // with # for the digits, and ¤ for a currency's sign
	Point, Group       string
	GroupFrom          int  // the fewest digits that get groups: Spanish has 1234, but 12.345
	Indian             bool // the groups before the last have two digits
}

// AppendNumber writes a number that is given in plain digits, such as "-1234.50". The symbol is for money.
func (l *Locale) AppendNumber(buf []byte, plain string, layout *Layout, symbol string) []byte {
	pattern := layout.Positive
	plain, isNegative := strings.CutPrefix(plain, "-")
	if isNegative {
		pattern = layout.Negative
	}
	before, after, _ := strings.Cut(pattern, "#")
	whole, _, _ := strings.Cut(plain, ".")
	// A sign that ends in a letter is kept apart from the digits: $5, but CHF 5.
	first, _ := utf8.DecodeRuneInString(symbol)
	last, _ := utf8.DecodeLastRuneInString(symbol)
	buf = appendAffix(buf, before, symbol)
	if strings.HasSuffix(before, "¤") && !unicode.IsSymbol(last) {
		buf = append(buf, "\u00a0"...)
	}
	for i, c := range plain {
		if c == '.' {
			buf = append(buf, layout.Point...)
			continue
		}
		if i > 0 && len(whole) >= layout.GroupFrom && layout.startsGroup(len(whole)-i) {
			buf = append(buf, layout.Group...)
		}
		buf = utf8.AppendRune(buf, l.Zero+c-'0')
	}
	if strings.HasPrefix(after, "¤") && !unicode.IsSymbol(first) {
		buf = append(buf, "\u00a0"...)
	}
	return appendAffix(buf, after, symbol)
}

// startsGroup reports whether a mark stands before the last n digits of a whole number.
func (l *Layout) startsGroup(n int) bool {
	if l.Indian {
		return n >= 3 && n%2 == 1
	}
	return n >= 3 && n%3 == 0
}

// appendAffix writes what a pattern has on one side of the digits, with a currency's sign in its place.
func appendAffix(buf []byte, affix, symbol string) []byte {
	before, after, hasSymbol := strings.Cut(affix, "¤")
	buf = append(buf, before...)
	if hasSymbol {
		buf = append(append(buf, symbol...), after...)
	}
	return buf
}

// ParseNumber reads an amount with the locale's marks, which may be others for money.
func (l *Locale) ParseNumber(s string) (float64, error) {
	for _, layout := range [...]*Layout{&l.Decimal, &l.Money} {
		if n, ok := amount.Parse(s, amount.Marks{Point: layout.Point, Group: layout.Group, Indian: layout.Indian}); ok {
			return n, nil
		}
	}
	other := "en"
	if l.Decimal.Point == "." {
		other = "de"
	}
	return 0, fmt.Errorf("%s is not an amount in the locale %s, which writes one like %s; "+
		"for other marks name their locale, as in x.parseNumber(%q)",
		wording.Quote(s), l.Tag, l.AppendNumber(nil, "-12345.60", &l.Decimal, ""), other)
}

// CheckCurrency says what is wrong with the code of a currency, which may be in either case.
func CheckCurrency(code string) error {
	if len(code) == 3 {
		if _, ok := amount.Places(strings.ToUpper(code)); ok {
			return nil
		}
	}
	return fmt.Errorf("%s is not the code of a currency; write one of ISO 4217, such as EUR, GBP or USD",
		wording.Quote(code))
}
