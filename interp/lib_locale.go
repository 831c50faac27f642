package interp

import (
	"cmp"
	"strings"

	"github.com/sscript-lang/sscript/internal/amount"
	"github.com/sscript-lang/sscript/internal/simple/cldr"
)

// What the work on locales costs, in steps.
const (
	lookupSteps   = 32  // finding a locale or a zone by its name
	amountSteps   = 32  // reading or writing an amount
	pluralSteps   = 16  // trying the conditions of the plural forms
	collatorSteps = 500 // making a collator
	collateSteps  = 8   // for each byte of text that gets a sort key
)

var localeFunctions = map[string]function{
	"decimal": func(r *run, x value, args []value) value {
		places, l := r.places(args[0], 0), r.localeOf(args, 1)
		return r.amount(l, r.scaled(x, 0, places), &l.Decimal, "")
	},
	"percent": func(r *run, x value, args []value) value {
		places, l := r.places(args[0], 0), r.localeOf(args, 1)
		return r.amount(l, r.scaled(x, 2, places), &l.Percent, "")
	},
	"money": func(r *run, x value, args []value) value {
		code := args[0].string()
		places, isCurrency := amount.Places(code)
		if !isCurrency { // It may be in lower case.
			r.Check(cldr.CheckCurrency(code))
			code = strings.ToUpper(code)
			places, _ = amount.Places(code)
		}
		r.Step(amountSteps)
		l := r.localeOf(args, 1)
		if isGiven(args, 2) {
			places = r.places(args[2], 0)
		}
		return r.amount(l, r.scaled(x, 0, places), &l.Money, cmp.Or(l.Symbols[code], code))
	},
	"plural": func(r *run, x value, args []value) value {
		return r.pluralForm(&r.localeOf(nil, 0).Cardinal, x, args)
	},
	"ordinal": func(r *run, x value, args []value) value {
		return r.pluralForm(&r.localeOf(nil, 0).Ordinal, x, args)
	},
	"parseNumber": func(r *run, x value, args []value) value {
		r.Step(amountSteps + x.size())
		n, err := r.localeOf(args, 0).ParseNumber(x.string())
		r.Check(err)
		return number(n)
	},
	"sortText": func(r *run, x value, args []value) value {
		r.Step(collatorSteps)
		if l := r.localeOf(nil, 0); r.collatorOf != l {
			r.collatorOf, r.collator = l, l.NewCollator()
		}
		items, keys := r.sortKeys(x, args)
		for i, key := range keys {
			if key.is(kindString) {
				if key.string() != "-" && strings.ContainsAny(key.string(), ".,-(") {
					r.refuseNumericText(key) // Only runs of digits go by their value.
				}
				keys[i] = r.collationKey(key.string())
			} else if !key.is(kindTrivial) {
				r.Fail("sortText needs strings, but item %d gives %s; "+
					`for numbers write sort, and for a field sortText("name")`, i, key.describe())
			}
		}
		return r.sorted(items, keys)
	},
}

// amount writes what scaled has given in a locale's layout.
func (r *run) amount(l *cldr.Locale, plain string, layout *cldr.Layout, symbol string) value {
	r.digits = l.AppendNumber(r.digits, plain, layout, symbol) // after plain, which is all of r.digits
	r.Step(len(r.digits) / 4)
	return text(r.keep(temporaryString(r.digits[len(plain):])))
}

// pluralForm returns the argument for the form of x. It goes by how x is written, as English has 1 day but 1.0 days.
func (r *run) pluralForm(rules *cldr.PluralRules, x value, args []value) value {
	var digits [32]byte
	d, places := r.digitsOf(x, digits[:]), 0
	if x.is(kindString) {
		places = d.placesIn(x.string())
	} else if x.is(isSpelled) && !x.is(isNamed) {
		places = d.placesIn(x.spelling())
	}
	r.digits = d.appendTo(r.digits[:0], places)
	r.Step(pluralSteps + len(r.digits)/2)
	positions := [...]int{cldr.One: 0, cldr.Other: 1, cldr.Zero: 2, cldr.Two: 3, cldr.Few: 4, cldr.Many: 5}
	if i := positions[rules.Form(temporaryString(r.digits))]; isGiven(args, i) {
		return args[i]
	}
	return args[positions[cldr.Other]]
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
	if r.lastLocale == nil || r.lastLocale.Tag != tag {
		l, err := r.unit.shared.tables.Locale(tag)
		r.Check(err)
		r.lastLocale = l
	}
	return r.lastLocale
}

// collationKey returns a string whose order by bytes is the dictionary's order of s.
// A very long s is taken in pieces, so an accent in one counts before a letter in the next.
func (r *run) collationKey(s string) value {
	start := r.hold()
	for piece := range r.pieces(s) {
		r.Step(collateSteps * (2 + len(piece)))
		r.digits = append(r.collator.AppendKey(r.digits[:0], piece), 0)
		r.write(temporaryString(r.digits))
	}
	return text(r.capture(start))
}
