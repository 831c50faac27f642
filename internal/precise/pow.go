package precise

import "math"

// Pow is math.Pow rounded to the nearest float. math.Pow can be off in several
// digits: its 1.1 to the 10th is not that of C or Rust, nor its 10 to the 308th 1e308.
func Pow(x, y float64) float64 {
	rough := math.Pow(x, y)
	if size := math.Abs(rough); size == 0 || size == 1 || math.IsInf(size, 0) || math.IsNaN(size) {
		return rough
	}
	if isSmallWhole(y) && 1e-200 < math.Abs(rough) {
		return wide{x, 0}.power(int(y)).hi // This also rounds a result halfway between two floats correctly.
	}
	return math.Copysign(math.Ldexp(logarithm(math.Abs(x)).times(wide{y, 0}).exp()), rough)
}

// PowSteps returns how many steps to charge for [Pow].
func PowSteps(x, y float64) int {
	if isSmallWhole(y) && math.Abs(x) > 1e-3 {
		return 3
	}
	return 40
}

func isSmallWhole(y float64) bool { return 0 < y && y <= 64 && y == math.Trunc(y) }
