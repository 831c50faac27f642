package yasl

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"github.com/sscript-lang/sscript/source"
)

// Arithmetic is first tried in 64 bits, on numbers of classSmall. If the result or a step on
// the way does not fit, the functions for that return an unset text, and math/big takes over.

var powersOfTen = [smallDigits + 1]int64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
}

func magnitude(n int64) uint64 {
	if n < 0 {
		return -uint64(n)
	}
	return uint64(n)
}

// sum adds two integers. It refuses math.MinInt64 as a result, so that every small number can be negated.
func sum(a, b int64) (_ int64, ok bool) {
	c := a + b
	return c, (c > a) == (b > 0) && c != math.MinInt64
}

func product(a, b int64) (_ int64, ok bool) {
	hi, lo := bits.Mul64(magnitude(a), magnitude(b))
	return a * b, hi == 0 && lo <= math.MaxInt64
}

// ratio returns the number whose digits are a × b / c, rounded, in normal form. The scale is at most places.
func ratio(a, b, c int64, scale int) text {
	hi, lo := bits.Mul64(magnitude(a), magnitude(b))
	divisor := magnitude(c)
	if hi >= divisor {
		return text{}
	}
	quotient, remainder := bits.Div64(hi, lo, divisor)
	if quotient >= math.MaxInt64 {
		return text{}
	}
	n := int64(quotient)
	if remainder >= divisor-remainder {
		n++
	}
	if a^b^c < 0 {
		n = -n
	}
	return trimmed(n, scale)
}

// trimmed returns a number without the zeros at the end of its fraction. The scale is at most places.
func trimmed(n int64, scale int) text {
	for scale > 0 && n%10 == 0 {
		n, scale = n/10, scale-1
	}
	return text{n, &smallForms[scale]}
}

// scaled returns a × b divided by ten to the power of scale, in normal form.
func scaled(a, b int64, scale int) text {
	surplus := max(0, scale-places)
	if surplus > smallDigits {
		return text{}
	}
	return ratio(a, b, powersOfTen[surplus], scale-surplus)
}

// digitsAt returns the digits of t for a scale that is no less than its own.
func (t text) digitsAt(scale int) (_ int64, ok bool) {
	if !t.isSmall() {
		return 0, false
	}
	return product(t.n, powersOfTen[scale-t.form.scale])
}

// aligned returns the digits of two numbers at one scale.
func aligned(x, y text) (a, b int64, scale int, ok bool) {
	if !x.isSmall() || !y.isSmall() {
		return 0, 0, 0, false
	}
	scale = max(x.form.scale, y.form.scale)
	a, okA := x.digitsAt(scale)
	b, okB := y.digitsAt(scale)
	return a, b, scale, okA && okB
}

// calculateSmall returns x op y. The result is also unset for a division by zero.
func calculateSmall(op byte, x, y text) text {
	if !x.isSmall() || !y.isSmall() {
		return text{}
	}
	switch op {
	case '*':
		return scaled(x.n, y.n, x.form.scale+y.form.scale)
	case '/':
		return quotient(x, y)
	case '-':
		y.n = -y.n
	}
	a, b, scale, ok := aligned(x, y)
	if n, fits := sum(a, b); ok && fits {
		return scaled(n, 1, scale)
	}
	return text{}
}

func quotient(x, y text) text {
	a, b, _, ok := aligned(x, y)
	switch {
	case !ok || b == 0:
		return text{}
	case a%b == 0:
		return integer(a / b)
	}
	// A large quotient has no room for 12 places, but often needs no more than a few.
	const few = 4
	if shifted, ok := product(a, powersOfTen[few]); ok && shifted%b == 0 {
		return trimmed(shifted/b, few)
	}
	return ratio(a, powersOfTen[places], b, places)
}

// calculate returns x op y for any two numbers, where op is one of + - * /.
func (r *run) calculate(op byte, at *source.Span, x, y text) text {
	// Most arithmetic is on integers, whose results need no rounding.
	if x.isInteger() && y.isInteger() {
		n, fits := int64(0), false
		switch op {
		case '+':
			n, fits = sum(x.n, y.n)
		case '-':
			n, fits = sum(x.n, -y.n)
		case '*':
			n, fits = product(x.n, y.n)
		}
		if fits {
			return integer(n)
		}
	}
	r.At = at
	r.Step(1)
	if result := calculateSmall(op, x, y); result.isSet() {
		return result
	}
	return r.calculateBig(op, r.decimal(x), r.decimal(y))
}

// compare returns -1, 0 or 1 for two numbers.
func (r *run) compare(x, y text) int {
	if a, b, _, ok := aligned(x, y); ok {
		return cmp.Compare(a, b)
	}
	a, b := r.align(r.decimal(x), r.decimal(y))
	return a.digits.Cmp(b.digits)
}

// floor returns the greatest whole number that is not above x.
func (r *run) floor(x text) text {
	if !x.isSmall() {
		return r.floorBig(r.decimal(x))
	}
	unit := powersOfTen[x.form.scale]
	if x.n%unit < 0 {
		return integer(x.n/unit - 1)
	}
	return integer(x.n / unit)
}

// count returns x as an index or a number of rows, which a message calls what. All numbers
// above mostRows are refused or read as blank alike, so they become mostRows+1.
func (r *run) count(x text, what string, at *source.Span) int {
	if x.isInteger() && x.n >= 0 {
		return int(min(x.n, mostRows+1))
	}
	r.At = at
	r.Step(2)
	whole := r.floor(x)
	if r.compare(whole, x) != 0 || r.compare(whole, integer(0)) < 0 {
		r.Fail("%s", wrongCount(what, x))
	}
	if !whole.isSmall() {
		return mostRows + 1
	}
	return int(min(whole.n, mostRows+1))
}

// A progression is the elements of a range.
type progression struct {
	length      int
	first, step int64 // their digits at scale
	scale       int
	big         *[2]decimal // the first and the step instead, if an element might not fit 64 bits
}

// progression returns the range first..step..last.
func (r *run) progression(first, step, last text) (p progression) {
	if r.compare(step, integer(0)) == 0 {
		r.Fail(zeroStep)
	}
	p.scale = max(first.form.scale, step.form.scale, last.form.scale)
	if p.scale <= smallDigits {
		from, ok1 := first.digitsAt(p.scale)
		by, ok2 := step.digitsAt(p.scale)
		to, ok3 := last.digitsAt(p.scale)
		if ok1 && ok2 && ok3 && max(magnitude(from), magnitude(to)) < 1<<62 {
			p.first, p.step = from, by
			if distance := to - from; distance == 0 || (distance < 0) == (by < 0) {
				p.length = r.withinRows(int(min(distance/by, mostRows)) + 1)
			}
			return p
		}
	}
	return r.progressionBig(r.decimal(first), r.decimal(step), r.decimal(last))
}

// element returns element i of p, from 0.
func (r *run) element(p *progression, i int) text {
	switch {
	case p.big != nil:
		first, step := p.big[0], p.big[1]
		return r.calculateBig('+', first, decimal{r.times(step.digits, big.NewInt(int64(i))), step.scale})
	case p.scale == 0:
		return integer(p.first + int64(i)*p.step)
	}
	return scaled(p.first+int64(i)*p.step, 1, p.scale)
}
