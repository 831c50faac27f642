package model

import (
	"bytes"
	"cmp"
	"math/big"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/sscript-lang/sscript/internal/amount"
	"github.com/sscript-lang/sscript/internal/simple/cldr"
	"github.com/sscript-lang/sscript/internal/simple/date"
	"github.com/sscript-lang/sscript/source"
)

// The walker's dates and amounts, in English and UTC. It leaves reading, patterns, the parts of a time
// and sort keys to their packages, which have their own tests, and does the arithmetic of days itself.

var (
	// Now is the moment at which every run takes place.
	Now         = time.Date(2027, 3, 5, 10, 0, 0, 0, time.UTC)
	walkerClock = map[string]string{"now": "2027-03-05T10:00:00Z", "today": "2027-03-05"}
)

func isLocalized(name string) bool {
	return slices.Contains(strings.Fields(`date parseDate addSeconds addDays addMonths secondsUntil daysUntil inZone
		fromUnix decimal percent money plural ordinal parseNumber`), name)
}

func callInEnglish(name string, x any, args []any, at source.Span) any {
	check := func(err error) { demand(err == nil, at) }
	if i, hasLocale := map[string]int{"date": 1, "parseDate": 1, "decimal": 1, "percent": 1, "money": 1, "parseNumber": 0}[name]; hasLocale {
		demand(slices.Contains([]string{"en", "en-us", "en_us"}, strings.ToLower(stringArg(args, i, "en"))), at)
	}
	if name == "decimal" || name == "percent" || name == "money" {
		return amountInEnglish(name, digitsOf(x, at), args, at)
	}
	if name == "plural" || name == "ordinal" {
		return formInEnglish(name, x, args, at)
	}
	if x, ok := bare(x).(float64); ok {
		return str{s: formatTime(time.Unix(int64(integer(x)), 0).UTC(), time.RFC3339, at)}
	}
	s, english := x.(str).s, cldr.English()
	switch name {
	case "parseNumber":
		n, ok := amount.Parse(s, amount.Marks{Point: ".", Group: ","})
		demand(ok, at)
		return n
	case "parseDate":
		pattern, err := english.Pattern(stringArg(args, 0, ""))
		check(err)
		d, err := english.Read(s, &pattern, Now)
		check(err)
		return str{s: d.String()}
	}
	d, err := date.ParseDayOrTime(s)
	check(err)
	switch name {
	case "addSeconds":
		check(d.AddSeconds(args[0].(float64)))
		return str{s: d.String()}
	case "secondsUntil":
		other, err := date.ParseDayOrTime(stringArg(args, 0, ""))
		check(err)
		seconds, err := d.SecondsUntil(&other)
		check(err)
		return seconds
	case "date":
		pattern, err := english.Pattern(stringArg(args, 0, "long"))
		check(err)
		written, err := english.Append(nil, &d, &pattern)
		check(err)
		return str{s: string(written)}
	}
	day, err := time.Parse(time.DateOnly, s[:min(len(s), 10)])
	check(err)
	switch name {
	case "inZone":
		err = d.MoveTo(time.UTC)
		demand(err == nil && stringArg(args, 0, "") == "UTC", at)
		return str{s: d.String()}
	case "daysUntil":
		_, err = date.Parse(stringArg(args, 0, ""))
		check(err)
		other, _ := time.Parse(time.DateOnly, stringArg(args, 0, "")[:10])
		return float64(other.Unix()-day.Unix()) / 86400
	}
	n := max(-1e7, min(1e7, integer(args[0].(float64))))
	moved := day.AddDate(0, 0, n)
	if name == "addMonths" {
		if moved = day.AddDate(0, n, 0); moved.Day() != day.Day() {
			moved = moved.AddDate(0, 0, -moved.Day()) // it ran over into the next month
		}
	}
	return str{s: formatTime(moved, time.DateOnly, at) + s[10:]}
}

func formatTime(t time.Time, layout string, at source.Span) string {
	demand(t.Year() >= 1 && t.Year() <= 9999, at)
	return t.Format(layout)
}

func formInEnglish(name string, x any, args []any, at source.Span) any {
	const one, other, two, few = 0, 1, 3, 4 // the positions of the arguments
	digits := strings.TrimPrefix(digitsOf(x, at).RatString(), "-")
	form := other
	if name == "plural" && digits == "1" && !strings.Contains(glue(leaves(x, at, 0, false)), ".0") {
		form = one
	}
	if name == "ordinal" && !strings.Contains(digits, "/") {
		digits = "0" + digits
		ending, isSpecial := map[byte]int{'1': one, '2': two, '3': few}[digits[len(digits)-1]]
		if isSpecial && digits[len(digits)-2] != '1' {
			form = ending
		}
	}
	if form >= len(args) || args[form] == nil {
		form = other
	}
	return args[form]
}

func amountInEnglish(name string, x *big.Rat, args []any, at source.Span) any {
	grouped := func(x *big.Rat, places any) string {
		return rounded("fixed", x, []any{places, str{s: ","}}, at).(str).s
	}
	switch name {
	case "decimal":
		return str{s: grouped(x, args[0])}
	case "percent":
		return str{s: grouped(x.Mul(x, big.NewRat(100, 1)), args[0]) + "%"}
	}
	code := strings.ToUpper(stringArg(args, 0, ""))
	places, isCurrency := amount.Places(code)
	demand(isCurrency, at)
	if len(args) > 2 {
		places = integer(args[2].(float64))
	}
	symbol := cmp.Or(cldr.English().Symbols[code], code)
	if !strings.ContainsFunc(symbol, unicode.IsSymbol) {
		symbol += "\u00a0"
	}
	return str{s: strings.Replace(symbol+grouped(x, float64(places)), symbol+"-", "-"+symbol, 1)}
}

func sortedAsText(items, keys []any, at source.Span) *vec {
	for _, key := range keys {
		_, isString := key.(str)
		demand(isString || key == nil, at)
	}
	collator := cldr.English().NewCollator()
	return sortedBy(items, keys, func(a, b any) int {
		if a == nil || b == nil {
			return order(a, b, at, 0)
		}
		return bytes.Compare(collator.AppendKey(nil, a.(str).s), collator.AppendKey(nil, b.(str).s))
	})
}
