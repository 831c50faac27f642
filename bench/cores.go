package main

import (
	"fmt"
	"io"
	"sync"

	"github.com/sscript-lang/sscript/interp"
)

// twoCores compares the work that two goroutines get done on one Program with that of one.
// Two plain Go loops that share nothing show what the machine itself allows.
func twoCores(rounds int) {
	p, data := must(interp.Compile("t.html", sscriptTable)), map[string]any{"rows": rows()}
	shared := func() { check(p.Execute(ctx, io.Discard, data)) }
	apart := func() func() { return plainTable(rows(), func(s string) string { return s }).run }
	fmt.Printf("  one Program does %.2f× the work on two goroutines; plain Go that shares nothing %.2f×\n", gain(rounds, shared, shared), gain(rounds, apart(), apart()))
}

func gain(rounds int, first, second func()) float64 {
	n := 4 * runsPerTurn(first)
	var gains []float64
	for range rounds {
		one := timed(n, first)
		two := timed(1, func() {
			var both sync.WaitGroup
			both.Go(func() { timed(n, first) })
			both.Go(func() { timed(n, second) })
			both.Wait()
		})
		gains = append(gains, 2*float64(one)/float64(two))
	}
	return median(gains)
}
