package builtin_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
)

func exact(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// decimal returns the float that is nearest to n divided by a power of ten.
func decimal(n int64, places int) float64 {
	x, _ := big.NewRat(n, int64(math.Pow10(places))).Float64()
	return x
}

func TestASumMovesByAtMostTwoUnits(t *testing.T) {
	// A float that is a few units off a short decimal is the hard case.
	nearDecimal := rapid.Custom(func(t *rapid.T) float64 {
		x := decimal(rapid.Int64Range(-1e9, 1e9).Draw(t, "digits"), rapid.IntRange(0, 18).Draw(t, "places"))
		return math.Float64frombits(math.Float64bits(x) + rapid.Uint64Range(0, 6).Draw(t, "units"))
	})
	operand := rapid.OneOf(nearDecimal, nearDecimal, rapid.Float64Range(-1e300, 1e300))
	proptest.CheckN(t, 20000, func(t *rapid.T) {
		a, b := operand.Draw(t, "a"), operand.Draw(t, "b")
		larger, got := max(math.Abs(a), math.Abs(b)), builtin.Add(a, b)
		bound := exact(2 * (math.Nextafter(larger, math.Inf(1)) - larger))
		for _, sum := range []*big.Rat{exact(a + b), new(big.Rat).Add(exact(a), exact(b))} {
			require.LessOrEqual(t, sum.Abs(sum.Sub(sum, exact(got))).Cmp(bound), 0)
		}
		require.Equal(t, got, builtin.Add(b, a))
		require.Equal(t, -got, builtin.Add(-a, -b))
	})
}

func TestAmountsAddUpExactly(t *testing.T) {
	proptest.CheckN(t, 2000, func(t *rapid.T) {
		places, most := rapid.IntRange(1, 15).Draw(t, "places"), int64(1e11)
		if rapid.Bool().Draw(t, "cents") {
			places, most = 2, 4e13
		}
		total, whole := 0.0, int64(0)
		for _, n := range rapid.SliceOfN(rapid.Int64Range(-most, most), 2, 20).Draw(t, "amounts") {
			total, whole = builtin.Add(total, decimal(n, places)), whole+n
			require.Equal(t, decimal(whole, places), total)
		}
	})
}

func TestMicrosecondsBetweenTwoTimes(t *testing.T) {
	proptest.CheckN(t, 2000, func(t *rapid.T) {
		start, took := rapid.Int64Range(1.1e15, 2e15).Draw(t, "start"), rapid.Int64Range(0, 1e11).Draw(t, "took")
		require.Equal(t, decimal(took, 6), builtin.Add(decimal(start+took, 6), -decimal(start, 6)))
	})
}

func BenchmarkAddCents(b *testing.B) {
	for x := 0.0; b.Loop(); x++ {
		builtin.Add(x, 19.99)
	}
}
