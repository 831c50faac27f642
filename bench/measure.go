package main

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"runtime"
	"slices"
	"time"
)

// A workload is one job done by several engines. The others' times are given as multiples of the first one's.
type workload struct {
	name    string
	engines []engine
}

type engine struct {
	name   string
	ours   bool
	run    func()
	result func() string // of the last run
}

// writing is an engine that writes its result.
func writing(name string, ours bool, run func(*bytes.Buffer) error) engine {
	var out bytes.Buffer
	return engine{name, ours, func() { out.Reset(); check(run(&out)) }, out.String}
}

// giving is an engine that returns its result.
func giving[T any](name string, ours bool, run func() (T, error), show func(T) string) engine {
	var last T
	return engine{name, ours, func() { last = must(run()) }, func() string { return show(last) }}
}

func show[T any](v T) string { return fmt.Sprint(v) }

func (w workload) agree() error {
	var want string
	for i, e := range w.engines {
		e.run()
		if i == 0 {
			want = e.result()
		}
		if got := e.result(); got != want || got == "" {
			return fmt.Errorf("%s: %s gives %.200q, but %s gives %.200q", w.name, e.name, got, w.engines[0].name, want)
		}
	}
	return nil
}

// normalised returns w with f applied to each result before they are compared.
func (w workload) normalised(f func(string) string) workload {
	for i, e := range w.engines {
		w.engines[i].result = func() string { return f(e.result()) }
	}
	return w
}

var turn = flag.Duration("turn", 20*time.Millisecond, "about how long an engine runs before the next one does")

func timed(n int, run func()) time.Duration {
	start := time.Now()
	for range n {
		run()
	}
	return time.Since(start)
}

// runsPerTurn also warms up.
func runsPerTurn(run func()) int {
	for n := 1; ; n *= 2 {
		if min(timed(n, run), timed(n, run), timed(n, run)) > *turn*2/3 { // one may have been interrupted
			return n
		}
	}
}

func allocations(n int, run func()) uint64 {
	var before, after runtime.MemStats
	run()
	runtime.ReadMemStats(&before)
	timed(n, run)
	runtime.ReadMemStats(&after)
	return (after.Mallocs - before.Mallocs) / uint64(n)
}

func median[T cmp.Ordered](xs []T) T { return slices.Sorted(slices.Values(xs))[len(xs)/2] }

func (w workload) report(rounds int) {
	runs, times, ratios := make([]int, len(w.engines)), make([][]float64, len(w.engines)), make([][]float64, len(w.engines))
	for i, e := range w.engines {
		runs[i] = runsPerTurn(e.run)
	}
	for round := range rounds {
		for i, e := range w.engines {
			runtime.GC() // so that nobody pays for another's garbage
			times[i] = append(times[i], float64(timed(runs[i], e.run))/float64(runs[i]))
			ratios[i] = append(ratios[i], times[i][round]/times[0][round])
		}
	}
	fmt.Printf("\n%s\n", w.name)
	for i, e := range w.engines {
		fmt.Printf("  %-14s %10s %8.2f× %9d allocations\n", e.name, duration(median(times[i])), median(ratios[i]), allocations(runs[i], e.run))
	}
}

func duration(ns float64) string {
	switch {
	case ns < 1e3:
		return fmt.Sprintf("%.0f ns", ns)
	case ns < 1e6:
		return fmt.Sprintf("%.1f µs", ns/1e3)
	}
	return fmt.Sprintf("%.2f ms", ns/1e6)
}
