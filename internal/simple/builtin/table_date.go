package builtin

import (
	"github.com/sscript-lang/sscript/internal/simple/cldr"
	"github.com/sscript-lang/sscript/internal/simple/date"
)

var (
	locale      = Param{Name: "locale", Type: String, Optional: true}
	dateFormat  = Param{Name: "format", Type: String, Optional: true, Check: date.CheckFormat}
	datePattern = Param{Name: "pattern", Type: String, Check: date.CheckReadable}
	otherDate   = Param{Name: "date", Type: String, IsDate: true}
	currency    = Param{Name: "currency", Type: String, Check: cldr.CheckCurrency}
)

var pluralForms = []Param{
	optional("one", Any), required("other", Any), named("zero"), named("two"), named("few"), named("many"),
}

var dateToDate = Traits{OnDate: true, Gives: ADate, Text: ISODate}

var dates = []Func{
	{"date", String, []Param{dateFormat, locale}, String, Traits{OnDate: true, Text: Patterned},
		"The date or time x in the style `short`, `medium`, `long` (if left out) or `full`, or by a CLDR pattern such as `dd.MM.yyyy HH:mm`."},
	{"parseDate", String, []Param{datePattern, locale}, String, dateToDate,
		"The date that x spells by a pattern or style, in ISO 8601. The year `yy` is from 80 years before `@now()` to 20 after it."},
	{"addSeconds", String, []Param{required("n", Number)}, String, dateToDate,
		"The time n seconds after x, with the same offset."},
	{"addDays", String, []Param{required("n", Number)}, String, dateToDate,
		"The date n days after x, with the same time and offset."},
	{"addMonths", String, []Param{required("n", Number)}, String, dateToDate,
		"The date n months after x, or that month's last day if it is too short."},
	{"secondsUntil", String, []Param{otherDate}, Number, Traits{OnDate: true},
		"The seconds from x to date, which are negative if that is earlier. Both must have an offset, or neither."},
	{"daysUntil", String, []Param{otherDate}, Number, Traits{OnDate: true},
		"The calendar days from x to date, which are negative if that is earlier."},
	{"inZone", String, []Param{required("name", String)}, String, dateToDate,
		"The time x, which must have an offset, as it is seen in a zone such as `Europe/Oslo`."},
	{"fromUnix", Number, nil, String, Traits{Gives: ADate, Text: ISODate},
		"The time x seconds after the start of 1970, in `Z`."},
	{"now", 0, nil, String, Traits{Gives: ADate, Text: ISODate},
		"The run's one moment, to the second: in `Z`, unless it was given with an offset."},
	{"today", 0, nil, String, Traits{Gives: ADate, Text: Derived}, "The date of `@now()`."},
}

// A locale's amounts have commas, apostrophes and dollar signs, so they count as any text.
var localized = []Func{
	{"decimal", Number | String, []Param{required("places", Number), locale}, String, Traits{OnDecimal: true},
		"x rounded as by `fixed`, with the locale's marks and groups."},
	{"percent", Number | String, []Param{required("places", Number), locale}, String, Traits{OnDecimal: true},
		"x in hundredths, with the locale's marks and percent sign: 0.125 is 12.5%."},
	{"money", Number | String, []Param{currency, locale, optional("places", Number)}, String, Traits{OnDecimal: true},
		"x rounded to the places of an ISO 4217 currency such as `EUR`, or to the given ones, with its sign where the locale puts it."},
	{"plural", Number | String, pluralForms, Any, Traits{OnDecimal: true, Gives: AnArgument},
		"The form that the locale uses for a count of x, or other if that is left out. The last four are given by name."},
	{"ordinal", Number | String, pluralForms, Any, Traits{OnDecimal: true, Gives: AnArgument},
		"As `plural`, but for the place x in an order, as in 1st, 2nd and 3rd."},
	{"t", 0, []Param{required("message", String), optional("plural", String)}, String, Traits{Gives: Translation},
		"The message in the run's language. `{name}` in it stands for the argument of that name, `n:` picks between it and its plural, and `context:` tells two meanings apart."},
	{"parseNumber", String, []Param{locale}, Number, Traits{},
		"The amount that x spells as a spreadsheet shows it, such as `$1,009.00`, `(12.50)` or `15%`. Its marks must be the locale's."},
	{"sortText", Vector, []Param{optionalKey(String | Trivial)}, Vector, Traits{Gives: Reordered},
		"The items in the order of the locale's dictionary, by themselves or by their keys, with runs of digits by value. Nulls go last."},
}
