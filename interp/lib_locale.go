package interp

import (
	"cmp"
	"strings"

	"github.com/sscript-lang/sscript/internal/amount"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/cldr"
)

// What the work on locales costs, in steps.
const (
	lookupSteps   = 32  // finding a locale or a zone by its name
	amountSteps   = 32  // reading or writing an amount
	collatorSteps = 500 // making a collator
	collateSteps  = 8   // for each byte of text that gets a sort key
)

var localeFunctions = map[string]function{
	"decimal": func(r *run, x value, args []value) value {
		places, l := r.places(args[0], 0), r.localeOf(args, 1)
		return r.built(l.Number(r.scaled(x, 0, places), &l.Decimal, ""))
	},
	"percent": func(r *run, x value, args []value) value {
		places, l := r.places(args[0], 0), r.localeOf(args, 1)
		return r.built(l.Number(r.scaled(x, 2, places), &l.Percent, ""))
	},
	"money": func(r *run, x value, args []value) value {
		r.Check(cldr.CheckCurrency(args[0].string()))
		r.Step(amountSteps)
		code, l := strings.ToUpper(args[0].string()), r.localeOf(args, 1)
		places, _ := amount.Places(code)
		if isGiven(args, 2) {
			places = r.places(args[2], 0)
		}
		return r.built(l.Number(r.scaled(x, 0, places), &l.Money, cmp.Or(l.Symbols[code], code)))
	},
	"plural": func(_ *run, x value, args []value) value {
		if builtin.Near(x.num, 1) {
			return args[0]
		}
		return args[1]
	},
	"parseNumber": func(r *run, x value, args []value) value {
		r.Step(amountSteps + x.size())
		n, err := r.localeOf(args, 0).ParseNumber(x.string())
		r.Check(err)
		return number(n)
	},
	"sortText": func(r *run, x value, args []value) value {
		r.Step(collatorSteps)
		collator := r.localeOf(nil, 0).NewCollator()
		items, keys := r.sortKeys(x, args)
		for i, key := range keys {
			if key.is(kindString) {
				if key.string() != "-" && strings.ContainsAny(key.string(), ".,-(") {
					r.refuseNumericText(key) // Only runs of digits go by their value.
				}
				keys[i] = r.collationKey(collator, key.string())
			} else if !key.is(kindTrivial) {
				r.Fail("sortText needs strings, but item %d gives %s; "+
					`for numbers write sort, and for a field sortText("name")`, i, key.describe())
			}
		}
		return r.sorted(items, keys)
	},
}

// localeOf returns the locale that argument i names, or the run's if there is no such argument.
func (r *run) localeOf(args []value, i int) *cldr.Locale {
	if isGiven(args, i) {
		r.Step(lookupSteps)
		return r.findLocale(args[i].string())
	}
	if r.locale == nil {
		r.locale = r.findLocale(cldr.DefaultTag)
	}
	return r.locale
}

func (r *run) findLocale(tag string) *cldr.Locale {
	l, err := r.unit.shared.tables.Locale(tag)
	r.Check(err)
	return l
}

// collationKey returns a string whose order by bytes is the dictionary's order of s.
// A very long s is taken in pieces, so an accent in one counts before a letter in the next.
func (r *run) collationKey(collator cldr.Collator, s string) value {
	start := r.hold()
	for piece := range r.pieces(s) {
		r.Step(collateSteps * (2 + len(piece)))
		r.digits = append(collator.AppendKey(r.digits[:0], piece), 0)
		r.write(temporaryString(r.digits))
	}
	return text(r.capture(start))
}
