// Package cldr is how a locale writes dates and numbers and sorts text. It has English and UTC
// itself; the public package locale has the tables for the rest.
package cldr

import (
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/sscript-lang/sscript/internal/simple/date"
	"github.com/sscript-lang/sscript/internal/wording"
)

// Tables find locales and time zones by name. They are safe for concurrent use.
type Tables interface {
	Locale(tag string) (*Locale, error)
	Zone(name string) (*time.Location, error)
}

// A Locale is the conventions of one language in one region. Runs share it, and do not change it.
type Locale struct {
	Tag string
	date.Calendar
	Decimal, Percent, Money Layout
	Symbols                 map[string]string // the signs of currencies; one without a sign is written as its code
	Cardinal, Ordinal       PluralRules
	// NewCollator returns a collator for one goroutine.
	NewCollator func() Collator
}

// DefaultTag names the locale of a run that names none.
const DefaultTag = "en"

// Basic is the tables of a program that has not asked for more: English and UTC.
type Basic struct{}

const askForTables = `this program has only English and UTC; ` +
	`for %s it must compile with the option locale.Tables() of package "github.com/sscript-lang/sscript/locale"`

// Locale returns English.
func (Basic) Locale(tag string) (*Locale, error) {
	if strings.EqualFold(tag, DefaultTag) || strings.EqualFold(tag, "en-US") || strings.EqualFold(tag, "en_US") {
		return english(), nil
	}
	return nil, fmt.Errorf(askForTables, "the locale "+wording.Quote(tag))
}

// Zone returns UTC.
func (Basic) Zone(name string) (*time.Location, error) {
	if name == "UTC" {
		return time.UTC, nil
	}
	return nil, fmt.Errorf(askForTables, "the time zone "+wording.Quote(name))
}

var english = sync.OnceValue(English)

// English returns a new copy of the locale en.
func English() *Locale {
	return &Locale{
		Tag: DefaultTag,
		Calendar: date.Calendar{
			Short: "M/d/yy", Medium: "MMM d, y", Long: "MMMM d, y", Full: "EEEE, MMMM d, y",
			Months: [...]string{
				"January", "February", "March", "April", "May", "June",
				"July", "August", "September", "October", "November", "December",
			},
			ShortMonths: [...]string{
				"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
			},
			Days:      [...]string{"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"},
			ShortDays: [...]string{"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"},
			Periods:   [...]string{"AM", "PM"},
			Zero:      '0',
			FirstDay:  time.Sunday, FirstWeekDays: 1,
			UTC: "UTC", East: [...]string{"GMT+{h}", "GMT+{h}:{m}"}, West: [...]string{"GMT-{h}", "GMT-{h}:{m}"},
		},
		Decimal: Layout{Positive: "#", Negative: "-#", Point: ".", Group: ",", GroupFrom: 4},
		Percent: Layout{Positive: "#%", Negative: "-#%", Point: ".", Group: ",", GroupFrom: 4},
		Money:   Layout{Positive: "¤#", Negative: "-¤#", Point: ".", Group: ",", GroupFrom: 4},
		Symbols: map[string]string{
			"USD": "$", "EUR": "€", "GBP": "£", "JPY": "¥", "AUD": "A$", "BRL": "R$", "CAD": "CA$", "CNY": "CN¥",
			"HKD": "HK$", "ILS": "₪", "INR": "₹", "KRW": "₩", "MXN": "MX$", "NZD": "NZ$", "PHP": "₱", "TWD": "NT$",
			"VND": "₫", "XAF": "FCFA", "XCD": "EC$", "XCG": "Cg.", "XOF": "F\u202fCFA", "XPF": "CFPF",
		},
		Cardinal: PluralRules{One: condition("i = 1 and v = 0")},
		Ordinal: PluralRules{
			One: condition("n % 10 = 1 and n % 100 != 11"),
			Two: condition("n % 10 = 2 and n % 100 != 12"),
			Few: condition("n % 10 = 3 and n % 100 != 13"),
		},
		NewCollator: func() Collator { return latinKey },
	}
}
