package proptest

import (
	"flag"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestEveryRunDrawsTheSame(t *testing.T) {
	flag.Visit(func(f *flag.Flag) {
		if f.Name == "rapid.seed" {
			t.Skip("the seed is given")
		}
	})
	draw := func() (drawn []int) {
		CheckN(t, 20, func(t *rapid.T) { drawn = append(drawn, rapid.Int().Draw(t, "n")) })
		return drawn
	}
	first := draw()
	require.NotEmpty(t, first)
	require.Equal(t, first, draw())
}
