package precise

import "math"

// A wide is a double-double: a number of about 106 bits, held as a float and its rounding error.
type wide struct{ hi, lo float64 }

func ln2() wide { return wide{math.Ln2, 2.3190468138462996e-17} }

func exactSum(a, b float64) wide {
	sum := a + b
	ofB := sum - a
	return wide{sum, (a - (sum - ofB)) + (b - ofB)}
}

func (a wide) plus(b wide) wide {
	sum := exactSum(a.hi, b.hi)
	return exactSum(sum.hi, sum.lo+a.lo+b.lo)
}

func (a wide) times(b wide) wide {
	product := float64(a.hi * b.hi) // the conversion keeps it from being fused with a sum
	return exactSum(product, math.FMA(a.hi, b.hi, -product)+a.hi*b.lo+a.lo*b.hi)
}

func (a wide) over(n float64) wide {
	quotient := a.hi / n
	return exactSum(quotient, (math.FMA(-quotient, n, a.hi)+a.lo)/n)
}

func (a wide) power(n int) wide {
	if n == 1 {
		return a
	}
	result := a.times(a).power(n / 2)
	if n%2 == 1 {
		return result.times(a)
	}
	return result
}

// expm1 returns e^a - 1 for an a within ±0.35, by its series.
func (a wide) expm1() (sum wide) {
	for n := 22.0; n > 0; n-- {
		sum = sum.plus(wide{1, 0}).times(a).over(n)
	}
	return sum
}

// exp returns e^a as a fraction near 1 and a power of two, so that it cannot overflow.
func (a wide) exp() (fraction float64, twos int) {
	whole := math.Round(a.hi / math.Ln2)
	return a.plus(ln2().times(wide{-whole, 0})).expm1().plus(wide{1, 0}).hi, int(whole)
}

// logarithm returns the natural logarithm of x. It refines math.Log by one step of Newton's method.
func logarithm(x float64) wide {
	m, twos := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, twos = 2*m, twos-1
	}
	rough := math.Log(m)
	step := wide{-rough, 0}.expm1().times(wide{m, 0}).plus(wide{m - 1, 0})
	return ln2().times(wide{float64(twos), 0}).plus(wide{rough, 0}).plus(step)
}
