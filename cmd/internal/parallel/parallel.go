// Package parallel spreads work over the processor's cores and keeps its order.
package parallel

import (
	"iter"
	"runtime"
	"sync"
)

// ahead is how many items for each core may be begun and not yet yielded.
const ahead = 4

// Map yields work(item) for each item, in order, and runs work on all cores.
//
// It draws items on the caller's goroutine, only a few ahead of the results, so
// memory does not grow with their number. Every item drawn is worked on, and no
// work goes on once the loop over the results has ended.
func Map[In, Out any](items iter.Seq[In], work func(In) Out) iter.Seq[Out] {
	type job struct {
		item   In
		result chan Out
	}
	return func(yield func(Out) bool) {
		cores := runtime.GOMAXPROCS(0)
		jobs := make(chan job, ahead*cores)
		var workers sync.WaitGroup
		defer workers.Wait()
		defer close(jobs)
		for range cores {
			workers.Go(func() {
				for j := range jobs {
					j.result <- work(j.item)
				}
			})
		}

		var waiting []chan Out
		for item := range items {
			j := job{item, make(chan Out, 1)}
			jobs <- j
			waiting = append(waiting, j.result)
			for len(waiting) == cap(jobs) || len(waiting) > 0 && len(waiting[0]) > 0 {
				if !yield(<-waiting[0]) {
					return
				}
				waiting = waiting[1:]
			}
		}
		for _, result := range waiting {
			if !yield(<-result) {
				return
			}
		}
	}
}
