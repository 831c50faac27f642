package lexicon

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// Stages lets the external test, which can import the grammar, go through the list.
var Stages = stages

func follow(src string) (open Stack, strays int) {
	words := append([]string{"", ""}, strings.Fields(src)...)
	for i := 2; i < len(words); i++ {
		step := open.Step(words[i-2], words[i-1], words[i])
		if step.Stray {
			strays++
		} else {
			open.Apply(step, i-2)
		}
	}
	return open, strays
}

func TestEachStageIsReachedAndLeft(t *testing.T) {
	for _, s := range stages {
		open, _ := follow(s.Opening)
		require.Same(t, s, open[len(open)-1].Stage, s.Opening)

		open, strays := follow(s.Opening + " x " + open.Closing())
		require.Empty(t, open, s.Opening)
		require.Zero(t, strays, s.Opening)
	}
}

func TestStrayWords(t *testing.T) {
	open, strays := follow("while x do ( x ] else")
	require.Equal(t, 2, strays)
	require.Equal(t, " while 0 do ( ", open.Opening())
	require.Equal(t, " ) end ", open.Closing())
}
