package yasl

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

const partitionSort = `
function sort items
    items.$nrow lt? 2 => $[] := items[]
    else => begin
        pivot := items[<floor (items.$nrow + 1) / 2>]
        loop it = items[]; select it pivot
            lt?  => low[] := [low[], it]
            gt?  => high[] := [high[], it]
            else => ties[] := [ties[], it]
            end loop
        $[] := [<sort low>[], ties[], <sort high>[]]
        end
    end sort
print <sort numbers>[]
`

func randomNumbers(n int) []int {
	random, numbers := rand.New(rand.NewPCG(1, 2)), make([]int, n)
	for i := range numbers {
		numbers[i] = random.IntN(1e9)
	}
	return numbers
}

func benchmark(b *testing.B, src string, data any) {
	p, err := Compile("bench.yasl", src)
	require.NoError(b, err)
	b.ReportAllocs()
	for b.Loop() {
		if err := p.Execute(context.Background(), io.Discard, data); err != nil {
			b.Fatal(err)
		}
	}
}

// The larger sort should take at most 15 times as long as the smaller.
func BenchmarkSort(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) { benchmark(b, partitionSort, map[string]any{"numbers": randomNumbers(n)}) })
	}
}

func BenchmarkFibonacci(b *testing.B) {
	benchmark(b, `
function fib n
    n lt? 2 => $ := n
    else    => $ := <fib n - 1> + <fib n - 2>
    end fib
print <fib 24>`, nil)
}

func BenchmarkLoop(b *testing.B) {
	benchmark(b, "loop i = [1...1000000]\n    sum := sum + i\n    end loop\nprint sum", nil)
}

// Each should take ten times as long for ten times the passes.
func BenchmarkLinear(b *testing.B) {
	for _, c := range linearCases {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", c.name, n), func(b *testing.B) { benchmark(b, c.source(), map[string]any{"n": n}) })
		}
	}
}

// Each should end within 10 s.
func BenchmarkRunaway(b *testing.B) {
	for name, src := range runaways {
		b.Run(name, func(b *testing.B) {
			p, err := Compile(name, src, anyHost)
			require.NoError(b, err)
			for b.Loop() {
				require.ErrorIs(b, p.Execute(context.Background(), io.Discard, nil), ErrLimit)
			}
		})
	}
}
