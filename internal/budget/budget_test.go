package budget

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/source"
)

func started(t *testing.T, ctx context.Context, limits source.Limits) *Budget {
	var b Budget
	limits = Resolved(limits)
	require.NoError(t, b.Start(ctx, &limits))
	return &b
}

func TestLimitsAreExact(t *testing.T) {
	b := started(t, t.Context(), source.Limits{Steps: 10_000, Memory: 2048, Output: 5})
	for range 10_000 {
		require.NoError(t, b.Step(1))
	}
	require.ErrorContains(t, b.Step(1), "step limit of 10,000")
	require.ErrorIs(t, b.Alloc(math.MaxInt, 8), source.ErrLimit)
	require.NoError(t, b.Alloc(256, 8))
	require.ErrorContains(t, b.Alloc(1, 1), "memory limit of 2 KiB")
	require.NoError(t, b.Write(5))
	require.ErrorContains(t, b.Write(1), "output limit of 5 bytes")
}

func TestCancellingIsSeenWithinOneTank(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	b := started(t, ctx, source.Limits{Steps: -1})
	cancel()
	require.ErrorIs(t, b.Step(tank+1), context.Canceled)
}

func TestTokensFollowTheSourceLimit(t *testing.T) {
	require.Equal(t, 500_000, Tokens(source.Limits{Source: 100}))
	require.Equal(t, 1_000_000, Tokens(source.Limits{Source: 32 << 20}))
}
