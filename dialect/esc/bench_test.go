package esc

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func benchmark(b *testing.B, src string, data any) {
	p, err := Compile("bench.esc", src)
	require.NoError(b, err)
	b.ReportAllocs()
	for b.Loop() {
		if err := p.Execute(b.Context(), nil, data); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkFib(b *testing.B) {
	benchmark(b, `#:fib(n) { if (n < 2) return n; return fib(n - 1) + fib(n - 2); } print(fib(24));`, nil)
}

func BenchmarkSum(b *testing.B) {
	benchmark(b, `sum = 0; for (i = 1; i <= 1000000; i++) sum += i; print(sum);`, nil)
}

// BenchmarkLinear shows that ten times the items take about ten times as long.
func BenchmarkLinear(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(linear)) {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) { benchmark(b, linear[name], map[string]int{"n": n}) })
		}
	}
}

func BenchmarkCompile(b *testing.B) {
	example, err := os.ReadFile("../../examples/esc/orders.esc")
	require.NoError(b, err)
	src := strings.Repeat(string(example), 20)
	b.SetBytes(int64(len(src)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Compile("bench.esc", src); err != nil {
			b.Fatal(err)
		}
	}
}
