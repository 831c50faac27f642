package interp

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/precise"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
)

// A mathFunction takes one number or two, and gives one that may not be finite.
type mathFunction struct {
	arity int
	apply func(r *run, at *errorSite, x, y float64) float64
}

func ofOne(f func(float64) float64) mathFunction {
	return mathFunction{1, func(_ *run, _ *errorSite, x, _ float64) float64 { return f(x) }}
}

func ofTwo(f func(x, y float64) float64) mathFunction {
	return mathFunction{2, func(_ *run, _ *errorSite, x, y float64) float64 { return f(x, y) }}
}

var mathFunctions = map[string]mathFunction{
	"abs":   ofOne(math.Abs),
	"sqrt":  ofOne(math.Sqrt),
	"exp":   ofOne(precise.Exp),
	"ln":    ofOne(precise.Log),
	"log10": ofOne(precise.Log10),
	"sin":   ofOne(precise.Sin),
	"cos":   ofOne(precise.Cos),
	"tan":   ofOne(precise.Tan),
	"floor": ofOne(builtin.Whole),
	"ceil":  ofOne(func(x float64) float64 { return math.Ceil(x - builtin.Fuzz) }),
	"pow":   {2, (*run).pow},
	"min":   ofTwo(math.Min),
	"max":   ofTwo(math.Max),
	"mod":   {2, (*run).mod},
}

// boxed is f as a [function].
func (f mathFunction) boxed(r *run, x value, args []value) value {
	y := 0.0
	if len(args) > 0 {
		y = args[0].num
	}
	return number(r.finite(f.apply(r, r.site, x.num, y), r.At))
}

func (r *run) pow(at *errorSite, x, y float64) float64 {
	r.StepAt(&at.at, precise.PowSteps(x, y))
	return precise.Pow(x, y)
}

func (r *run) mod(at *errorSite, x, y float64) float64 {
	var m float64
	if a, b := int32(x), int32(y); float64(a) == x && float64(b) == y && b != 0 {
		m = float64(a % b)
	} else if y == 0 {
		r.FailAt(at.at, "mod(0) is a division by zero")
	} else if a, b := int64(x), int64(y); math.Abs(x) < 1<<62 && float64(a) == x && float64(b) == y {
		m = float64(a % b)
	} else {
		// math.Mod loops once for each bit of the quotient.
		r.StepAt(&at.at, 1+max(0, math.Ilogb(math.Abs(x)+math.Abs(y))-math.Ilogb(y))/2)
		m = math.Mod(x, y)
	}
	if m != 0 && (m < 0) != (y < 0) {
		m += y
	}
	return m
}

var numberFunctions = map[string]function{
	"round": func(r *run, x value, args []value) value {
		places := 0
		if len(args) > 0 {
			places = r.places(args[0], -mostPlaces)
		}
		if places >= 0 && x.num == math.Trunc(x.num) {
			return number(x.num)
		}
		rounded, _ := strconv.ParseFloat(r.scaled(x, 0, places), 64)
		return number(r.finite(rounded, r.At))
	},
	"fixed": func(r *run, x value, args []value) value {
		thousands, point := "", "."
		if isGiven(args, 1) {
			thousands = args[1].string()
		}
		if isGiven(args, 2) {
			point = args[2].string()
		}
		plain := r.scaled(x, 0, r.places(args[0], 0))
		if thousands == "" && point == "." {
			return text(r.keep(plain)).with(isFigure)
		}
		digits, decimals, hasDecimals := strings.Cut(plain, ".")
		start := r.hold()
		for n := (len(digits)-1)%3 + 1; digits != ""; n = 3 {
			r.write(digits[:n])
			if digits[:n] != "-" && len(digits) > n {
				r.write(thousands)
			}
			digits = digits[n:]
		}
		if hasDecimals {
			r.write(point)
			r.write(decimals)
		}
		return text(r.capture(start))
	},
}

const mostPlaces = 15

func (r *run) places(v value, least int) int {
	places := toInt(v.num)
	if places < least || places > mostPlaces {
		r.Fail("the number of places must be from %d to %d, not %s", least, mostPlaces, showNumber(v.num))
	}
	return places
}

// scaled writes x times a power of ten with the given number of decimals. It moves the point, as a product
// could change the digits. The string is only good until the next number is written.
func (r *run) scaled(x value, power, places int) string {
	var digits [32]byte
	d := r.digitsOf(x, digits[:])
	d.point += power
	r.digits = d.round(places).appendTo(r.digits[:0], max(places, 0))
	r.Step(2*decimalSteps + len(r.digits)/2)
	return temporaryString(r.digits)
}

// digitsOf returns a number with all the digits that it has in the data, or the one that a string spells.
func (r *run) digitsOf(x value, buf []byte) decimal {
	switch {
	case x.is(kindString):
		return r.decimalIn(x)
	case x.is(isSpelled) && !x.is(isNamed) && len(x.spelling()) > printedDigits:
		r.payForDigits(len(x.spelling()))
		return spelledDecimal(x.num, x.spelling())
	}
	return decimalOf(x.num, buf)
}

// decimalIn returns the decimal that a string spells.
func (r *run) decimalIn(x value) decimal {
	s := r.trim(x.string())
	r.payForDigits(len(s))
	d, ok := parseDecimal(s)
	if !ok || x.note() != "" && mayHaveThousands(s) {
		r.Fail("%s() needs %s, but %s is %s%s", r.Unit.File.Slice(r.site.at), builtin.DecimalWanted,
			r.nameOf(r.site.subject), x.describe(), cmp.Or(x.whyText(), builtin.DecimalAdvice))
	}
	r.payForDigits(max(d.point, 0))
	return d
}

// mayHaveThousands reports whether a decimal is like 1.204, whose table did not show what the point means.
func mayHaveThousands(s string) bool {
	whole, decimals, _ := strings.Cut(strings.TrimLeft(s, "+-"), ".")
	return len(decimals) == 3 && whole != "" && len(whole) <= 3 && whole[0] != '0'
}

// payForDigits charges for rounding n digits, and for writing them with the wider digits and marks of any locale.
func (r *run) payForDigits(n int) {
	r.Alloc(n, 8)
	r.Step(decimalSteps + n)
}
