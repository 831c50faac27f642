package interp

import (
	"errors"
	"strings"
	"time"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/cldr"
	"github.com/sscript-lang/sscript/internal/simple/date"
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
		return r.dateValue(r.dayOrTime(x).AddSeconds(args[0].num))
	},
	"secondsUntil": func(r *run, x value, args []value) value {
		seconds, err := r.dayOrTime(x).SecondsUntil(r.dayOrTime(args[0]))
		r.Check(err)
		return number(seconds)
	},
	"addDays": func(r *run, x value, args []value) value {
		return r.dateValue(r.date(x).AddDays(toInt(args[0].num)))
	},
	"addMonths": func(r *run, x value, args []value) value {
		return r.dateValue(r.date(x).AddMonths(toInt(args[0].num)))
	},
	"daysUntil": func(r *run, x value, args []value) value {
		return number(float64(r.date(x).DaysUntil(r.date(args[0]))))
	},
	"inZone": func(r *run, x value, args []value) value {
		d := r.date(x)
		r.Step(lookupSteps + args[0].size())
		zone, err := r.unit.shared.tables.Zone(args[0].string())
		r.Check(err)
		return r.dateValue(d.In(zone))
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

func (r *run) date(v value) date.Date      { return r.parsed(v.string(), date.Parse) }
func (r *run) dayOrTime(v value) date.Date { return r.parsed(v.string(), date.ParseDayOrTime) }

func (r *run) parsed(s string, parse func(string) (date.Date, error)) date.Date {
	r.Step(dateSteps / 2)
	d, err := parse(s)
	if err != nil {
		advice := r.dateAdvice(s)
		if advice == "" && errors.Unwrap(err) == nil { // With a cause, such as 30 February, the form is right.
			advice = date.OtherFormAdvice
		}
		r.Fail("%w%s", err, advice)
	}
	return d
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
func (r *run) datePattern(calendar *date.Calendar, format string) date.Pattern {
	r.Step(2*dateSteps + 4*len(format))
	source := calendar.Style(format)
	for i := range r.datePatterns {
		if r.datePatterns[i].String() == source {
			return r.datePatterns[i]
		}
	}
	p, err := calendar.Pattern(strings.Clone(format))
	r.Check(err)
	r.datePatterns = append(r.datePatterns[:len(r.datePatterns)%mostDatePatterns], p)
	return p
}
