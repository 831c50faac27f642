// Package precise replaces those functions of package math whose results differ from C's by more than
// the last digit. The difference shows in a language that prints every digit of a number.
package precise

import "math"

// hugeExponent is where math.Exp may start to overflow, although the result fits.
const hugeExponent = 709

// Exp returns e to the power of x.
func Exp(x float64) float64 {
	if x > hugeExponent {
		return hugeExp(x, 1)
	}
	return math.Exp(x)
}

// hugeExp returns factor * e^x.
func hugeExp(x, factor float64) float64 {
	root := math.Exp(x / 2)
	return factor * root * root
}

// Sinh returns the hyperbolic sine of x.
func Sinh(x float64) float64 {
	if math.Abs(x) > hugeExponent {
		return hugeExp(math.Abs(x), math.Copysign(0.5, x))
	}
	return math.Sinh(x)
}

// Cosh returns the hyperbolic cosine of x.
func Cosh(x float64) float64 {
	if math.Abs(x) > hugeExponent {
		return hugeExp(math.Abs(x), 0.5)
	}
	return math.Cosh(x)
}

// Log returns the natural logarithm of x, also of one too small to be a normal float.
func Log(x float64) float64 {
	if 0 < x && x < 0x1p-1022 {
		return math.Log(x*0x1p54) - 54*math.Ln2
	}
	return math.Log(x)
}

// Log2 returns the binary logarithm of x, without losing digits just above 1.
func Log2(x float64) float64 {
	if 1 < x && x < 2 {
		return math.Log(x) / math.Ln2
	}
	return math.Log2(x)
}

// Log10 returns the decimal logarithm of x, which is exact for a power of ten.
func Log10(x float64) float64 {
	y := Log(x) * (1 / math.Ln10)
	whole := math.Round(y)
	power := math.Pow10(int(whole))
	// Beyond 1e±22, Pow10 may be off by one float. That is far too little to change the logarithm.
	isPower := power == x || math.Abs(whole) > 22 && math.Nextafter(power, x) == x
	if isPower && math.Abs(whole) <= 308 {
		return whole
	}
	return y
}

// Asin returns the arcsine of x, without losing digits near ±1.
func Asin(x float64) float64 {
	if math.Abs(x) <= 0.7 {
		return math.Asin(x)
	}
	return math.Atan2(x, otherSide(x))
}

// Acos returns the arccosine of x, without losing digits near ±1.
func Acos(x float64) float64 {
	if math.Abs(x) <= 0.7 {
		return math.Acos(x)
	}
	return math.Atan2(otherSide(x), x)
}

// otherSide returns the root of 1 - x².
func otherSide(x float64) float64 { return math.Sqrt(math.FMA(-x, x, 1)) }

// Sin returns the sine of x, without losing digits near a multiple of π.
func Sin(x float64) float64 {
	if rest, quarters, ok := nearQuarter(x); ok && quarters%2 == 0 {
		return float64(1-quarters) * math.Sin(rest)
	}
	return math.Sin(x)
}

// Cos returns the cosine of x, without losing digits near an odd multiple of π/2.
func Cos(x float64) float64 {
	if rest, quarters, ok := nearQuarter(x); ok && quarters%2 == 1 {
		return float64(quarters-2) * math.Sin(rest)
	}
	return math.Cos(x)
}

// Tan returns the tangent of x, without losing digits near a multiple of π/2.
func Tan(x float64) float64 {
	switch rest, quarters, ok := nearQuarter(x); {
	case !ok:
		return math.Tan(x)
	case quarters%2 == 0:
		return math.Tan(rest)
	default:
		return -1 / math.Tan(rest)
	}
}

// nearQuarter splits x into quarter turns, counted from 0 to 3, and a rest. It reports false
// if the rest is not small, or from 2^50 on, where package math is just as good.
func nearQuarter(x float64) (rest float64, quarters int, ok bool) {
	const first, second = 0x1.921fb54442d18p0, 0x1.1a62633145c07p-54 // π/2 in parts that are floats
	const third = math.Pi/2 - first - second
	n := math.Round(x / first)
	if n == 0 || !(math.Abs(x) < 1<<50) {
		return 0, 0, false
	}
	rest = math.FMA(-n, third, math.FMA(-n, second, math.FMA(-n, first, x)))
	return rest, int(int64(n) & 3), math.Abs(rest) < 0.25
}
