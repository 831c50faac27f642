package esc

import (
	"context"
	"errors"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const doubled = `a = [1]; for (i = 0; i < 60; i++) a = [a, a]; `

// runaways never end of themselves, or not soon.
var runaways = map[string]string{
	"loop":           `while (1) ;`,
	"do":             `do ; while (1);`,
	"for-in":         `for (i in [1]) i = -1;`,
	"calls":          `#f(x) { return x; } for (;;) f(f(f(f(1))));`,
	"methods":        `:o.a = [0]; :o.f = @() { .a[0]++; }; for (;;) :o.f();`,
	"fields":         `o.a.b.c = 0; for (;;) o.a.b.c++;`,
	"recursion":      `#:f() { f(); } f();`,
	"by default":     `#:f(x = f()) {} f();`,
	"forking":        `#:f(n) { if (n) { f(n - 1); f(n - 1); } } f(100);`,
	"doubling":       `s = "a"; for (;;) s += s;`,
	"appending":      `s = ""; for (;;) s[] = 1;`,
	"large map":      `for (i = 0;; i++) m[i] = 1;`,
	"lookups":        `for (i = 0; i < 1e6; i++) m[i] = 1; for (;; i++) m[i * 7919 % 1e6];`,
	"NaN keys":       `for (;;) m[sqrt(-1)] = 1;`,
	"repeat":         `"abc" * 1e18;`,
	"padding":        `a = []; a[1e15] = 1;`,
	"front":          `a = []; for (;;) a[0, 0] = [1];`,
	"print doubled":  doubled + `print(a);`,
	"text doubled":   doubled + `to_string(a);`,
	"equal doubled":  doubled + `a == a;`,
	"order doubled":  doubled + `a < a;`,
	"key doubled":    doubled + `m[a] = 1;`,
	"nested":         `for (;;) a = [a];`,
	"print nested":   `for (i = 0; i < 30000; i++) a = [a]; print(a);`,
	"nested keys":    `for (i = 0; i < 30000; i++) { a = {a: 1}; b = {b: 1}; } a == b;`,
	"numbers":        `for (;;) to_string([0.1, 1e300, 1 / 3]);`,
	"huge numbers":   `for (;;) print(1.2345e300);`,
	"mathematics":    `for (;;) pow(tan(1e300), sin(1e300));`,
	"powers":         `for (;;) pow(1.5, 2.3);`,
	"tiny numbers":   `for (;;) to_number("5e-324");`,
	"time":           `for (;;) GetSysTime();`,
	"sorting":        `a = []; for (i = 0; i < 1e6; i++) a[] = rand(); for (;;) sort(a);`,
	"output":         `for (;;) say("0123456789");`,
	"deep recursion": `#:f() { return ` + strings.Repeat("1 | 1 ^ 1 & 1 == 1 < 1 << 1 + 1 * [", 190) + "f()" + strings.Repeat("]", 190) + `; } f();`,
	"deep arguments": `#:f(...) { return ` + strings.Repeat("f(", 190) + strings.Repeat(")", 190) + `; } f();`,
}

func TestRunawaysEnd(t *testing.T) {
	if testing.Short() {
		t.Skip("each runaway takes up to a million steps")
	}
	for name, src := range runaways {
		_, err := execute(src, nil, WithLimits(Limits{Steps: 1_000_000, Memory: 16 << 20}))
		assert.ErrorIs(t, err, ErrLimit, name)
	}
}

func TestSlowNumbersArePaidFor(t *testing.T) {
	for text, slow := range map[string]bool{"12.5": false, "0": false, "5e-324": true, "1e-325": true, "2e308": true} {
		_, err := execute(`for (i = 0; i < 100; i++) to_number("`+text+`");`, nil, WithLimits(Limits{Steps: 20_000}))
		assert.Equal(t, slow, errors.Is(err, ErrLimit), text)
	}
}

func TestSessionForgetsOldSources(t *testing.T) {
	s := NewSession(nil)
	_, err := s.Eval(t.Context(), nil, "first", `:n = 0; #:next() { return ++:n; }`)
	require.NoError(t, err)
	for i := 1; i <= 3*mostLinks; i++ {
		v, err := s.Eval(t.Context(), nil, "entry", `next()`)
		require.NoError(t, err)
		require.Equal(t, float64(i), v.Interface())
	}
	assert.Less(t, len(s.r.links), 2*mostLinks)
}

// BenchmarkRunaway shows how long each takes to reach a default limit.
func BenchmarkRunaway(b *testing.B) {
	for name, src := range runaways {
		p, err := Compile(name, src)
		require.NoError(b, err)
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				require.ErrorIs(b, p.Execute(b.Context(), nil, nil), ErrLimit)
			}
		})
	}
}

func TestCallsNestInsideDeepExpressions(t *testing.T) {
	deep := strings.Repeat("0 + (", 190) + "f(n - 1)" + strings.Repeat(")", 190)
	expect(t, map[string]string{`#:f(n) { return n ? ` + deep + ` : 7; } print(f(1000));`: "7"})
}

func TestNesting(t *testing.T) {
	for _, shape := range [][3]string{
		{"(", "1", ")"}, {"[", "1", "]"}, {"{", "1;", "}"}, {"- ", "1", ""}, {"!", "1", ""}, {"++ ", "a", ""}, {"a = ", "1", ""},
		{"a ? 1 : ", "1", ""}, {"a ? ", "1", " : 1"}, {"a ? :b : ", "1", ""}, {"f() ! ", "a", ""}, {"f().a[1]() ! ", "a", ""},
		{"if (a) ", "1", ""}, {"while (a) ", "1", ""}, {"for (;;) ", "1", ""}, {"switch (a) ", "1", ""}, {"do ", "1;", " while (a);"},
		{"if (a) ; else while (a) ", "1", ""}, {"if (a) {} else do ", "1;", " while (a);"}, {"if (a) case 1: else while (a) ", "1", ""},
		{"if (a) do ; while (a); else while (a) ", "1", ""}, {"if (a) do {} while (a) else while (a) ", "1", ""},
		{"if (a) { ", "1;", "}"}, {"#f() { ", "1;", "}"}, {"if (a) x = {} + @() { ", "1;", "};"},
	} {
		nested := func(n int) string { return strings.Repeat(shape[0], n) + shape[1] + strings.Repeat(shape[2], n) + ";" }
		_, err := Parse("", nested(40))
		assert.NoError(t, err, shape)
		_, err = Parse("", nested(201))
		assert.ErrorIs(t, err, ErrLimit, shape)
	}
}

func TestLongIsNotDeep(t *testing.T) {
	if testing.Short() {
		t.Skip("it parses long programs")
	}
	const n = 300
	for _, src := range []string{
		"if (0) ;" + strings.Repeat(" else if (0) { 1; }", n) + " else print(1);",
		strings.Repeat("if (0) {} ", n) + strings.Repeat("do {} while (0); ", n) + strings.Repeat("while (0) if (0) a = -1; ", n) + "print(1);",
		"a = 0; print(1" + strings.Repeat(" + -0 * a++ - !1", n) + ");",
		"a" + strings.Repeat(".b", n) + " = 1; print(a" + strings.Repeat(".b", n) + ");",
		"switch (0) {" + strings.Repeat("case 1: if (1) break; ", n) + strings.Repeat("case 1 ? 2 : 3: ", n) + "default: print(1); }",
	} {
		expect(t, map[string]string{src: "1"})
		_, err := Format("", []byte(src))
		assert.NoError(t, err)
	}
}

func TestSourceLimit(t *testing.T) {
	_, err := Compile("", "print(12345);", WithLimits(Limits{Source: 8}))
	require.ErrorIs(t, err, ErrLimit)
}

func TestCancellation(t *testing.T) {
	for _, src := range []string{`stop(); while (1) ;`, `#:f(n) { if (n) { f(n - 1); f(n - 1); } } stop(); f(99);`, doubled + `stop(); a == a;`} {
		ctx, cancel := context.WithCancel(t.Context())
		p, err := Compile("", src, WithFunc("stop", func() { go cancel() }), WithLimits(Limits{Steps: -1}))
		require.NoError(t, err)
		require.ErrorIs(t, p.Execute(ctx, nil, nil), context.Canceled, src)
	}
}

func TestConcurrentRuns(t *testing.T) {
	shared, err := NewSession(nil).Eval(t.Context(), nil, "", `{"list": [[1]], "twice": @(x) { return :n * x; }}`)
	require.NoError(t, err)
	p, err := Compile("", `s = "a"; for (i = 0; i < 100; i++) { s << "b"; o.list[0][0]++; } print([count(s), o.list, o.twice(2)]);`)
	require.NoError(t, err)
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			var out strings.Builder
			assert.NoError(t, p.Execute(t.Context(), &out, map[string]any{"o": shared, "n": 4}))
			assert.Equal(t, "[101, [[101]], 8]\n", out.String())
		})
	}
	wg.Wait()
}
