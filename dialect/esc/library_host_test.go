package esc

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFuncsInData(t *testing.T) {
	var drawn []string
	data := map[string]any{
		"w": map[string]any{
			"DrawText": func(x int, s string) { drawn = append(drawn, fmt.Sprint(x, s)) },
			"Font":     func(n int) any { return struct{ Height, None func() int }{Height: func() int { return n }} },
		},
		"up": strings.ToUpper, "count": func() {}, "bad": map[string]any{"f": func(chan int) {}},
	}
	out, err := execute(`#paint(w) { w.DrawText(w.Font(7).Height(), up("a")); } paint(w); print([count([1]), w.Font(1).None]);`, data)
	require.NoError(t, err)
	assert.Equal(t, "[1, void]\n", out)
	assert.Equal(t, []string{"7A"}, drawn)
	for src, want := range map[string]string{
		`w.DrawText(1);`:    "w.DrawText takes 2 arguments, not 1",
		`w.DrawText(1, 2);`: "argument 2 of w.DrawText must be a string",
		`bad.f();`:          "bad.f is a Go func that cannot be used: no value can be passed as its parameter of type chan int",
	} {
		_, err = execute(src, data)
		assert.ErrorContains(t, err, want)
	}
}

func TestPointersWriteBack(t *testing.T) {
	type point struct{ X, Y int }
	data := map[string]any{
		"inc":   func(n *int) bool { return n != nil && func() bool { *n++; return true }() },
		"move":  func(dx int, p *point) { p.X += dx },
		"grow":  func(list *[]int, s *string) { *list, *s = append(*list, 1), *s+"!" },
		"drop":  func(m *map[string]int) { delete(*m, "a") },
		"look":  func(*bool, *struct{ C chan int }) {},
		"fails": func(n *int) error { *n = 9; return context.Canceled },
	}
	for src, want := range map[string]string{
		`n = 1; :a = [5]; inc(n); inc(:a[0]); print([n, :a, inc(3), inc(unset)]);`:      "[2, [6], 1, 0]",
		`p = {"X": 1, "tag": 2}; q = p; move(2, p); print([p.X, p.Y, p.tag, q.X]);`:     "[3, 0, 2, 1]",
		`p = {"X": 1}; move(0, p); b = 7; look(b, p); print([count(p), b]);`:            "[1, 7]",
		`l = []; s = "a"; grow(l, s); m = {"a": 1, "b": 2}; drop(m); print([l, s, m]);`: "[[1], [97, 33], {[98]: 2}]",
	} {
		out, err := execute(src, data)
		require.NoError(t, err, src)
		assert.Equal(t, want+"\n", out, src)
	}
	s := NewSession(data)
	_, err := s.Eval(t.Context(), nil, "", `n = 1; fails(n)`)
	require.ErrorIs(t, err, context.Canceled)
	n, err := s.Eval(t.Context(), nil, "", `n`)
	require.NoError(t, err)
	assert.Equal(t, "1", n.String())
}

func TestLambdasAsGoFuncs(t *testing.T) {
	var kept func(context.Context, ...int) (string, error)
	opts := []Option{
		WithLimits(Limits{Steps: 2_000_000}),
		WithFunc("twice", func(f func(int) int) int { return f(f(1)) }),
		WithFunc("keep", func(f func(context.Context, ...int) (string, error)) { kept = f }),
		WithFunc("fire", func(ctx context.Context) (string, error) { return kept(ctx, 65, 66) }),
		WithFunc("forever", func(f func() error) {
			for f() == nil {
			}
		}),
		WithFunc("parallel", func(f func()) {
			var wg sync.WaitGroup
			for range 50 {
				wg.Go(f)
			}
			wg.Wait()
		}),
	}
	out, err := execute(`keep(@(...) { return argv; }); say(fire()); :n = 0;
		parallel(@() { k = twice(@(x) { return 3 * x; }); :n += k; }); print([:n, twice(:count)]);`, nil, opts...)
	require.NoError(t, err)
	assert.Equal(t, "AB\n[450, 1]\n", out)
	_, err = kept(t.Context())
	require.ErrorContains(t, err, "only while its run waits")

	for src, want := range map[string]string{
		`twice(@(x) { return x / 0; }); print(1);`: "1:23: run-time error: a number cannot be divided by 0\n  called at test.esc:1:1",
		`parallel(@() { 1 / 0; }); print(1);`:      "divided by 0",
		`twice(@() {});`:                           "the lambda takes no arguments, not 1",
		`twice(@(x) {});`:                          "1:1: run-time error: the lambda must return a whole number, but returned void",
		`twice(1);`:                                "argument 1 of twice must be a lambda",
		`forever(@() {});`:                         "steps",
		`#:f(x) { return twice(:f); } f(1);`:       "nested too deeply",
	} {
		out, err = execute(src, nil, opts...)
		assert.ErrorContains(t, err, want, src)
		assert.Empty(t, out, src)
	}
	_, err = Compile("", "", WithFunc("f", func(func() (int, int)) {}))
	require.ErrorContains(t, err, "no value can be passed")
}
