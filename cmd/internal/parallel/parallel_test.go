package parallel

import (
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestResultsKeepTheirOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	second := make(chan struct{})
	got := slices.Collect(Map(slices.Values([]int{1, 2, 3}), func(n int) int {
		switch n {
		case 1:
			<-second // only ends if two items are worked on at once
		case 2:
			close(second)
		}
		return n * n
	}))
	assert.Equal(t, []int{1, 4, 9}, got)
	assert.Empty(t, slices.Collect(Map(slices.Values([]int{}), func(n int) int { return n })))
}

func TestOnlyAFewItemsAreDrawnAhead(t *testing.T) {
	drawn := 0
	var worked atomic.Int64
	endless := func(yield func(int) bool) {
		for drawn++; yield(drawn); drawn++ {
		}
	}
	for n := range Map(endless, func(n int) int { worked.Add(1); return n }) {
		assert.Less(t, drawn-n, ahead*runtime.GOMAXPROCS(0))
		if n == 1000 {
			break
		}
	}
	assert.EqualValues(t, drawn, worked.Load(), "all work has ended with the loop")
}
