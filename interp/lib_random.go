package interp

import (
	"math/bits"
	"math/rand/v2"
)

// A random is the SplitMix64 generator. It is written out here because a seed must
// give the same draws in every release, which math/rand does not promise.
type random struct {
	state  uint64
	seeded bool
}

func (g *random) next() uint64 {
	if !g.seeded {
		*g = random{rand.Uint64(), true}
	}
	g.state += 0x9E3779B97F4A7C15
	z := g.state
	z = (z ^ z>>30) * 0xBF58476D1CE4E5B9
	z = (z ^ z>>27) * 0x94D049BB133111EB
	return z ^ z>>31
}

// below draws from 0 up to, not including, n. Its bias is at most n in 2^64.
func (g *random) below(n int) int {
	draw, _ := bits.Mul64(g.next(), uint64(n))
	return int(draw)
}
