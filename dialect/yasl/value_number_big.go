package yasl

import (
	"math"
	"math/big"
	"math/bits"
	"strings"
)

// A decimal is digits divided by ten to the power of scale. Its digits never change.
type decimal struct {
	digits *big.Int
	scale  int
}

// words is the size of n in 64-bit words, the unit of all costs here.
func words(n *big.Int) int { return 1 + len(n.Bits())*bits.UintSize/64 }

// digitsPerWord is how many decimal digits a word holds.
const digitsPerWord = 19

// productSteps is the cost of multiplying numbers of these sizes by Karatsuba's method.
func productSteps(a, b int) int {
	if min(a, b) < 8 {
		return max(a, b) / 4
	}
	return int(min(float64(max(a, b))*math.Pow(float64(min(a, b)), 0.585)/5, math.MaxInt32))
}

// interruptible is the number of steps from which a calculation must not hold up a cancelled run.
const interruptible = 100_000

// heavy charges for a calculation of math/big, and does it. Such a calculation cannot be interrupted,
// so a long one runs in its own goroutine, which a cancelled run abandons.
func heavy[T any](r *run, steps int, calculate func() T) T {
	r.Step(5 + steps)
	cancelled := r.Budget.Done()
	if steps < interruptible || cancelled == nil {
		return calculate()
	}
	result := make(chan T, 1)
	go func() { result <- calculate() }()
	select {
	case <-cancelled:
		r.Settle()
		return <-result
	case x := <-result:
		return x
	}
}

// decimal converts a number of any class.
func (r *run) decimal(t text) decimal {
	f := t.form
	switch f.class {
	case classSmall:
		r.Step(3)
		return decimal{big.NewInt(t.n), f.scale}
	case classBig:
		r.Step(words(f.big) / 16)
		return decimal{f.big, f.scale}
	}
	size := 1 + len(f.s)/digitsPerWord
	steps := int(min(float64(size)*float64(4+size/50), math.MaxInt32)) // Parsing takes quadratic time.
	return decimal{heavy(r, steps, func() *big.Int {
		n, _ := new(big.Int).SetString(strings.Replace(f.s, ".", "", 1), 10) // A numeric text always parses.
		return n
	}), f.scale}
}

func (r *run) times(a, b *big.Int) *big.Int {
	return heavy(r, productSteps(words(a), words(b)), func() *big.Int { return new(big.Int).Mul(a, b) })
}

// divided returns the quotient, rounded towards zero, and the remainder.
func (r *run) divided(a, b *big.Int) (q, rem *big.Int) {
	steps, rem := 2+3*productSteps(max(1, words(a)-words(b)), words(b)), new(big.Int)
	return heavy(r, steps, func() *big.Int {
		q, _ := new(big.Int).QuoRem(a, b, rem)
		return q
	}), rem
}

// rounded returns a / b, with halves away from zero.
func (r *run) rounded(a, b *big.Int) *big.Int {
	q, rem := r.divided(a, b)
	if rem.Lsh(rem, 1).CmpAbs(b) >= 0 {
		q.Add(q, big.NewInt(int64(a.Sign()*b.Sign())))
	}
	return q
}

func (r *run) powerOfTen(exponent int) *big.Int {
	if exponent <= smallDigits {
		return big.NewInt(powersOfTen[exponent])
	}
	size := 1 + exponent/digitsPerWord
	return heavy(r, 10+productSteps(size, size), func() *big.Int {
		return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
	})
}

// rescaled returns d at a scale that is no less than its own.
func (r *run) rescaled(d decimal, scale int) decimal {
	if scale == d.scale {
		return d
	}
	return decimal{r.times(d.digits, r.powerOfTen(scale-d.scale)), scale}
}

func (r *run) align(x, y decimal) (_, _ decimal) {
	scale := max(x.scale, y.scale)
	return r.rescaled(x, scale), r.rescaled(y, scale)
}

// normal returns d as a text in normal form.
func (r *run) normal(d decimal) text {
	if d.scale > places {
		d = decimal{r.rounded(d.digits, r.powerOfTen(d.scale-places)), places}
	}
	if d.scale > 0 && d.digits.Bit(0) == 0 { // Only even digits can end in zeros.
		_, fraction := r.divided(d.digits, r.powerOfTen(d.scale))
		if needed := trimmed(fraction.Int64(), d.scale).form.scale; needed < d.scale {
			d.digits, _ = r.divided(d.digits, r.powerOfTen(d.scale-needed))
			d.scale = needed
		}
	}
	if d.digits.BitLen() < 64 {
		return text{d.digits.Int64(), &smallForms[d.scale]}
	}
	const header = 32 // of a big.Int
	r.Step(2)
	r.Alloc(1, formSize+header+cap(d.digits.Bits())*bits.UintSize/8)
	return text{0, &form{class: classBig, scale: d.scale, big: d.digits}}
}

func (r *run) calculateBig(op byte, x, y decimal) text {
	if op == '*' {
		return r.normal(decimal{r.times(x.digits, y.digits), x.scale + y.scale})
	}
	x, y = r.align(x, y)
	r.Step(2 + max(words(x.digits), words(y.digits))/8)
	switch {
	case op == '+':
		return r.normal(decimal{new(big.Int).Add(x.digits, y.digits), x.scale})
	case op == '-':
		return r.normal(decimal{new(big.Int).Sub(x.digits, y.digits), x.scale})
	case y.digits.Sign() == 0:
		r.Fail(zeroDivisor)
	}
	return r.normal(decimal{r.rounded(r.times(x.digits, r.powerOfTen(places)), y.digits), places})
}

func (r *run) floorBig(x decimal) text {
	q, rem := r.divided(x.digits, r.powerOfTen(x.scale))
	if rem.Sign() < 0 {
		q.Sub(q, big.NewInt(1))
	}
	return r.normal(decimal{q, 0})
}

// fromFloat returns a finite double in normal form, rounded from its exact value.
func (r *run) fromFloat(x float64) text {
	exact := new(big.Rat).SetFloat64(x)
	return r.calculateBig('/', decimal{exact.Num(), 0}, decimal{exact.Denom(), 0})
}

func (r *run) progressionBig(first, step, last decimal) (p progression) {
	scale := max(first.scale, step.scale, last.scale)
	first, step, last = r.rescaled(first, scale), r.rescaled(step, scale), r.rescaled(last, scale)
	distance := new(big.Int).Sub(last.digits, first.digits)
	if distance.Sign()*step.digits.Sign() >= 0 {
		steps, _ := r.divided(distance, step.digits)
		if steps.Cmp(big.NewInt(mostRows)) > 0 {
			steps.SetInt64(mostRows)
		}
		p.length = r.withinRows(int(steps.Int64()) + 1)
	}
	// A loop keeps these for as long as it runs.
	r.Alloc(words(first.digits)+words(step.digits), 8)
	p.big = &[2]decimal{first, step}
	return p
}
