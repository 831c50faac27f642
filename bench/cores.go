package main

import (
	"fmt"
	"io"
	"sync"

	"github.com/sscript-lang/sscript/interp"
)

// twoCores compares the work that two goroutines get done on one Program with that of one.
func twoCores(rounds int) {
	p, data := must(interp.Compile("t.html", sscriptTable)), map[string]any{"rows": rows()}
	run := func() { check(p.Execute(ctx, io.Discard, data)) }
	n := 4 * runsPerTurn(run)
	var gains []float64
	for range rounds {
		one := timed(n, run)
		two := timed(1, func() {
			var both sync.WaitGroup
			both.Go(func() { timed(n, run) })
			both.Go(func() { timed(n, run) })
			both.Wait()
		})
		gains = append(gains, 2*float64(one)/float64(two))
	}
	fmt.Printf("  one Program does %.2f× the work on two goroutines\n", median(gains))
}
