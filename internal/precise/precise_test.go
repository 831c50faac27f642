package precise

import (
	"math"
	"math/big"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/testkit/proptest"
)

func TestPowRoundsToNearest(t *testing.T) {
	proptest.CheckN(t, 500, func(t *rapid.T) {
		x, halves := float64(rapid.IntRange(1, 20_000).Draw(t, "x"))/1000, rapid.IntRange(-180, 180).Draw(t, "halves")
		root, exact := new(big.Float).SetPrec(400).Sqrt(big.NewFloat(x)), big.NewFloat(1).SetPrec(400)
		for range max(halves, -halves) {
			exact.Mul(exact, root)
		}
		if halves < 0 {
			exact.Quo(big.NewFloat(1), exact)
		}
		want, _ := exact.SetPrec(300).Float64()
		require.Equal(t, want, Pow(x, float64(halves)/2))
	})
	assert.Equal(t, math.MaxFloat64, Pow(math.MaxFloat64, 1))
}

// The wanted values are those of the GNU C library.
func TestCloseToC(t *testing.T) {
	for i, c := range []struct {
		f       func(float64) float64
		x, want float64
	}{
		{Exp, 709.7, 1.6549840276802644e+308},
		{Exp, 1.0, 2.718281828459045},
		{Sinh, -710.0, -1.1169973830808557e+308},
		{Cosh, -710.4, 1.6663642832806494e+308},
		{Log, 5e-324, -744.4400719213812},
		{Log2, 1.0000001, 1.4426949695965583e-07},
		{Log2, 5e-324, -1074.0},
		{Log10, 3e-320, -319.5228835802284},
		{Asin, -0.9999999999, -1.5707821846586878},
		{Acos, 0.9999999999, 1.4142136208911564e-05},
		{Acos, -0.9999999999, 3.1415785114535844},
		{Acos, 0.8, 0.6435011087932843},
		{Sin, 1.5707963267948966, 1.0},
		{Sin, 3.141592653589793, 1.2246467991473532e-16},
		{Sin, -1.5707963267948966, -1.0},
		{Sin, -6.283185307179586, 2.4492935982947064e-16},
		{Sin, 1570796326796.4673, 0.9999999914976766},
		{Sin, 1570796326798.038, 0.00012594741115189948},
		{Cos, 1.5707963267948966, 6.123233995736766e-17},
		{Cos, 3.141592653589793, -1.0},
		{Cos, -1.5707963267948966, 6.123233995736766e-17},
		{Cos, -6.283185307179586, 1.0},
		{Cos, 1570796326796.4673, 0.00013040186621868604},
		{Cos, 1570796326798.038, -0.9999999920686248},
		{Tan, 1.5707963267948966, 1.633123935319537e+16},
		{Tan, 3.141592653589793, -1.2246467991473532e-16},
		{Tan, -1.5707963267948966, -1.633123935319537e+16},
		{Tan, -6.283185307179586, 2.4492935982947064e-16},
		{Tan, 1570796326796.4673, 7668.601842098336},
		{Tan, 1570796326798.038, -0.00012594741215083568},
	} {
		assert.InEpsilon(t, c.want, c.f(c.x), 4e-16, "row %d", i)
	}
}

func TestPowersOfTen(t *testing.T) {
	for n := -307; n <= 308; n++ {
		x, err := strconv.ParseFloat("1e"+strconv.Itoa(n), 64)
		require.NoError(t, err)
		assert.Equal(t, float64(n), Log10(x))
		assert.Equal(t, x, Pow(10, float64(n)))
	}
}

func TestSpecialValuesAreThoseOfMath(t *testing.T) {
	for i, pair := range [][2]func(float64) float64{
		{Exp, math.Exp}, {Sinh, math.Sinh}, {Cosh, math.Cosh}, {Log, math.Log}, {Log2, math.Log2}, {Log10, math.Log10},
		{Asin, math.Asin}, {Acos, math.Acos}, {Sin, math.Sin}, {Cos, math.Cos}, {Tan, math.Tan},
	} {
		for _, x := range []float64{0, math.Copysign(0, -1), 1, -1, -2, -1e300, math.Inf(1), math.Inf(-1), math.NaN()} {
			assert.Equal(t, strconv.FormatFloat(pair[1](x), 'g', -1, 64), strconv.FormatFloat(pair[0](x), 'g', -1, 64), "function %d of %v", i, x)
		}
	}
}
