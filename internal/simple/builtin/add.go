package builtin

import "math"

// Add returns a + b without the noise of binary fractions, so that 64.10 - 64 is 0.1. It gives the short decimal that
// lies within two units in the last place of the larger operand, if there is one, and otherwise the float's own sum.
// A sum that is a whole number is never changed, so a caller in a hurry need not ask about one.
func Add(a, b float64) float64 {
	const (
		fractionBits = 52
		exponentBias = 1023
		mostPlaces   = 22   // no higher power of ten is an exact float
		shortBelow   = 1e13 // with more digits, too many sums would be near such a decimal by chance
	)
	sum := a + b
	if sum == math.Trunc(sum) {
		return sum
	}
	if math.Abs(a) < math.Abs(b) {
		a, b = b, a
	}
	biased := math.Float64bits(math.Abs(a)) >> fractionBits
	bound, lost := math.Float64frombits(biased<<fractionBits)*0x1p-51, b-(sum-a) // the exact sum is sum + lost
	isNear := func(x float64) bool { return math.Abs(x-sum) <= bound && math.Abs(x-sum-lost) < bound }
	// Cents are the usual case, and are worth two more digits.
	if cents := math.RoundToEven(sum*100) / 100; math.Abs(a) < shortBelow && isNear(cents) {
		return cents
	}
	// Decimals with so many places are at least 8 units apart, so only the nearest can be meant. Where the first digits
	// have cancelled, as between two times in microseconds, 2 units are tried as well. 1233/4096 is log10(2).
	for _, spareBits := range [...]int{3, 1} {
		scale := math.Pow10(min((fractionBits-spareBits+exponentBias-int(biased))*1233>>12, mostPlaces))
		scaled := math.RoundToEven(sum * scale)
		digits := uint64(math.Abs(scaled))
		for digits >= shortBelow && digits%10 == 0 {
			digits /= 10
		}
		if digits < shortBelow && isNear(scaled/scale) {
			return scaled / scale
		}
		if math.Abs(scaled) >= shortBelow {
			break
		}
	}
	return sum
}
