package interp

import (
	"cmp"
	"errors"
	"strings"
	"time"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/cldr"
	"github.com/sscript-lang/sscript/internal/simple/date"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// What the work on dates costs, in steps.
const (
	dateSteps = 16  // reading a date and writing one
	nameSteps = 256 // finding the month or day that a name stands for
)

var dateFunctions = map[string]function{
	"date": func(r *run, x value, args []value) value {
		format := "long"
		if isGiven(args, 0) {
			format = args[0].string()
		}
		calendar := &r.localeOf(args, 1).Calendar
		d, pattern := r.dayOrTime(x), r.datePattern(calendar, format)
		buf, err := calendar.Append(r.digits[:0], d, pattern)
		r.Check(err)
		return r.built(buf)
	},
	"parseDate": func(r *run, x value, args []value) value {
		calendar := &r.localeOf(args, 1).Calendar
		pattern := r.datePattern(calendar, args[0].string())
		r.Step(x.size() + nameSteps*pattern.Names())
		d, err := calendar.Read(x.string(), pattern, r.now())
		if err != nil {
			r.Fail("%w%s", err, r.dateAdvice(x.string()))
		}
		return r.dateValue(d, nil)
	},
	"addSeconds": func(r *run, x value, args []value) value {
		d := r.dayOrTime(x)
		return r.passDate(d, d.AddSeconds(args[0].num))
	},
	"secondsUntil": func(r *run, x value, args []value) value {
		from := *r.dayOrTime(x)
		seconds, err := from.SecondsUntil(r.dayOrTime(args[0]))
		r.Check(err)
		return number(seconds)
	},
	"addDays": func(r *run, x value, args []value) value {
		d := r.date(x)
		return r.passDate(d, d.AddDays(toInt(args[0].num)))
	},
	"addMonths": func(r *run, x value, args []value) value {
		d := r.date(x)
		return r.passDate(d, d.AddMonths(toInt(args[0].num)))
	},
	"daysUntil": func(r *run, x value, args []value) value {
		from := *r.date(x)
		return number(float64(from.DaysUntil(r.date(args[0]))))
	},
	"inZone": func(r *run, x value, args []value) value {
		d := r.date(x)
		r.Step(lookupSteps + args[0].size())
		zone, err := r.unit.shared.tables.Zone(args[0].string())
		r.Check(err)
		return r.passDate(d, d.MoveTo(zone))
	},
	"fromUnix": func(r *run, x value, _ []value) value { return r.dateValue(date.FromUnix(builtin.Whole(x.num))) },
	"now":      func(r *run, _ value, _ []value) value { return r.dateValue(date.Of(r.now())) },
	"today": func(r *run, _ value, _ []value) value {
		now, err := date.Of(r.now())
		return r.dateValue(now.Day(), err)
	},
}

// A moment is the one time at which a whole run takes place.
type moment struct {
	time    time.Time
	isFixed bool
}

// now returns the run's moment. Unless an option has fixed it, that is when it is first asked for.
func (r *run) now() time.Time {
	if !r.moment.isFixed {
		r.moment = moment{time.Now().UTC(), true}
	}
	return r.moment.time
}

// A date is a string to the template. But in x.when.addDays(1).date() each link would write one for the next to read,
// so those pass an isDate value, which exactly one link then takes. As a link's arguments may have such chains
// of their own, each date that waits has its own room: r.dates is a stack, of which r.datesWaiting are in use.

// takesDate reports whether a link is a built-in function that takes an isDate value.
func takesDate(link resolve.Link) bool {
	callee := link.Callee
	return !callee.Host && !callee.Method && callee.Call == nil &&
		callee.Has(func(f *builtin.Func) bool { return f.OnDate && f.Name != "parseDate" })
}

// passingDates changes a link so that it may give an isDate value only if that isTaken.
func (c *compiler) passingDates(link resolve.Link, apply linkFunc, isTaken bool) linkFunc {
	if field, ok := link.Step.(*ast.Field); ok && isTaken {
		return c.fieldSite(link.Subject, field).readDate
	}
	if isTaken || !takesDate(link) || link.Callee.Forms[0].Gives != builtin.ADate {
		return apply
	}
	return func(r *run, x value, lenient bool) value {
		v := apply(r, x, lenient)
		if v.is(isDate) {
			return r.built(r.dayOrTime(v).Append(r.digits[:0]))
		}
		return v
	}
}

// freeDate returns the room for the next date that is going to wait.
func (r *run) freeDate() *date.Date {
	if r.datesWaiting == len(r.dates) {
		r.dates = append(r.dates, new(date.Date))
	}
	return r.dates[r.datesWaiting]
}

// passDate returns d, which is the freeDate, as an isDate value.
func (r *run) passDate(d *date.Date, err error) value {
	r.Check(err)
	r.datesWaiting++
	return waitingDate(d)
}

func (r *run) date(v value) *date.Date {
	d := r.dayOrTime(v)
	if err := d.CheckDay(); err != nil {
		r.noDate(cmp.Or(v.string(), d.String()), err)
	}
	return d
}

// dayOrTime returns the date that v is. It is only good until the next call.
func (r *run) dayOrTime(v value) *date.Date {
	r.Step(dateSteps / 2)
	if v.is(isDate) {
		r.datesWaiting--
		return v.date()
	}
	d, err := r.freeDate(), error(nil)
	*d, err = date.ParseDayOrTime(v.string())
	if err != nil {
		r.noDate(v.string(), err)
	}
	return d
}

func (r *run) noDate(s string, err error) {
	advice := r.dateAdvice(s)
	if advice == "" && errors.Unwrap(err) == nil { // With a cause, such as 30 February, the form is right.
		advice = date.OtherFormAdvice
	}
	r.Fail("%w%s", err, advice)
}

func (r *run) dateAdvice(s string) string {
	return date.Advice(s, &r.localeOf(nil, 0).Calendar, &cldr.English().Calendar)
}

func (r *run) dateValue(d date.Date, err error) value {
	r.Check(err)
	r.Step(dateSteps / 2)
	return r.built(d.Append(r.digits[:0]))
}

// mostDatePatterns is how many patterns a run remembers.
const mostDatePatterns = 16

// datePattern reads a pattern once, and keeps it for this run and those that recycle it. It cannot be
// read when compiling, since a style depends on the run's locale. The charge is the same each time.
func (r *run) datePattern(calendar *date.Calendar, format string) *date.Pattern {
	r.Step(2*dateSteps + 4*len(format))
	source := calendar.Style(format)
	for i := range r.datePatterns {
		if r.datePatterns[i].String() == source {
			return &r.datePatterns[i]
		}
	}
	p, err := calendar.Pattern(strings.Clone(format))
	r.Check(err)
	r.datePatterns = append(r.datePatterns[:len(r.datePatterns)%mostDatePatterns], p)
	return &r.datePatterns[len(r.datePatterns)-1]
}
