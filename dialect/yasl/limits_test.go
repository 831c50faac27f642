package yasl

import (
	"context"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type linearCase struct{ name, pass string }

// Each is one pass of a loop over i, which must not copy a whole table or text.
var linearCases = []linearCase{
	{"append", "t[] := [t[], i]"},
	{"append to an attribute", `g.k{i - 2 * <floor i / 2>}[] := [g.k{i - 2 * <floor i / 2>}[], i]`},
	{"append to a column", "t[].a := [t[].a, i]\nt[i].b := i"},
	{"append beside a word", "t[] := [t[], i]\nt[1] := word"},
	{"assign a row", "t[t.$nrow + 1] := i"},
	{"set a row", "p.age := i\nset t[i] = p"},
	{"pass a table", "t[i] := <last t> + 1"},
	{"pass a column", "t[i] := <last t[]> + 1"},
	{"pass to in", "t[i] := 1\n1 in? t => k := 1 in? t[]"},
	{"keep state", "<log i>\nk := <log i>.$nrow + <log i>[i]"},
	{"select", "select t\n  sne? 1 => t[i] := 2\n  end select"},
	{"arrow", "t -> t[i]"},
	{"columns as a dictionary", "d.k{i} := d.k{i - 1} + 1"},
	{"extend a text", `s := "{s}, {i}"`},
}

func (c linearCase) source() string {
	return "function last t\n  $ := t[t.$nrow + 1] + 0\n  end last\nfunction log x\n  $[] := [$[], x]\n  end log\n" +
		"loop i = [1...n]\n  " + strings.ReplaceAll(c.pass, "\n", "\n  ") + "\n  end loop\n"
}

// With a copy in each pass these would need thousands of steps for each, not a hundred.
func TestCostIsLinear(t *testing.T) {
	const n = 20_000
	for _, c := range linearCases {
		_, err := execute(c.source(), map[string]any{"n": n}, WithLimits(Limits{Steps: 100 * n, Memory: 1000 * n}))
		assert.NoError(t, err, c.name)
	}
}

func TestSortFitsTheDefaultLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs its full size")
	}
	numbers := randomNumbers(100_000)
	out, err := execute(partitionSort, map[string]any{"numbers": numbers})
	require.NoError(t, err)
	slices.Sort(numbers)
	require.True(t, out == strings.Trim(fmt.Sprint(numbers), "[]")+"\n", "the numbers are out of order")
}

func TestShortLivedValuesDoNotAddUp(t *testing.T) {
	src := "t.a := 1\nloop i = [1...50000]\n  [i, 2] -> a, b\n  t[1] lt? 3 => c := i in? [1...9]\n  end loop"
	_, err := execute(src, nil, WithLimits(Limits{Memory: 4096}))
	require.NoError(t, err)
}

func forever(pass string) string {
	return "loop i = [1...1000000]; j = [1...1000000]\n  " + strings.ReplaceAll(pass, "\n", "\n  ") + "\n  end loop"
}

const hugeX = "x := 7\nloop i = [1...14]\n  x := x * x\n  end loop\n"

var runaways = map[string]string{
	"loop":            forever("k := j"),
	"squaring":        "x := 3\n" + forever("x := x * x"),
	"big division":    hugeX + forever("y := (x * x / (x + j)) lt? 1"),
	"big spelling":    hugeX + forever(`y := "{x}1" gt? 1`),
	"fractions":       forever("y := 123456789012 / 7 + <cos j>"),
	"doubling text":   forever(`s := "{s}{s}"`),
	"doubling digits": "s := 1\n" + forever(`s := "{s}{s}"`+"\nk := s + 1"),
	"doubling table":  forever("t[] := [t[], t[], 1]"),
	"deep table":      forever("set t.inner = t"),
	"copies":          "t.$nrow := 100000\n" + forever("set u = t\nu[1] := j"),
	"kept copies":     "t.$nrow := 100000\n" + forever("set u[j].copy = t\nt[1] := j"),
	"columns":         forever("t[1000].k{j} := 1"),
	"variables":       forever("v{i}_{j} := 1"),
	"search":          "t[] := [1...10000]\n" + forever("k := 0.5 in? t"),
	"aspects":         forever("k := j\nk := true"),
	"output":          forever("print [1...1000]"),
	"recursion":       "function f n\n  <f n>\n  end f\n<f 1>",
	"wide recursion":  "function f n\n  n gt? 0 => $ := <f n - 1> + <f n - 1>\n  end f\n<f 99>",
	"range":           "print [1...100000000000000000000]",
	"rows":            "t[1000001] := 1",
	"shared twice":    "loop i = [1...60]\n  set t.a = t\n  set t.b = t\n  end loop\n<host t>",
}

var anyHost = WithFunc("host", func(any) {})

func TestRunawaysEnd(t *testing.T) {
	for name, src := range runaways {
		_, err := execute(src, nil, anyHost, WithLimits(Limits{Steps: 500_000, Memory: 16 << 20, Output: 1 << 20}))
		assert.ErrorIs(t, err, ErrLimit, name)
	}
}

func TestTheLanguagesOwnLimits(t *testing.T) {
	const down = "function down n\n  n gt? 1 => <down n - 1>\n  end down\n"
	for fits, over := range map[string]string{
		down + "<down 10000>":               down + "<down 10001>",
		"t.$nrow := 1000000":                "t.$nrow := 1000001",
		"[1...999999, 1]":                   "[1...1000000, 1]",
		"loop i = [1...1000000]\n end loop": "loop i = [0...1000000]\n end loop",
		"t[999999] := 1\nt[] := [t[], 1]":   "t[999999] := 1\nt[] := [t[], 1, 2]",
	} {
		_, err := execute(fits, nil)
		assert.NoError(t, err, fits)
		_, err = execute(over, nil)
		assert.ErrorIs(t, err, ErrLimit, over)
	}
}

// On one stack of the size allowed here, these calls would end the process.
func TestDeepCallsOfDeepExpressions(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs its full size")
	}
	defer debug.SetMaxStack(debug.SetMaxStack(2 * segmentSize))
	nested := strings.Repeat("(1 + t[", 20) + "<f n - 1>" + strings.Repeat("])", 20)
	src := "function f n\n  n gt? 1 => $ := " + nested + "\n  else => $ := 1 / n\n  end f\n"
	out, err := execute(src+"print <f 10000>", nil, WithLimits(Limits{Memory: -1}))
	require.NoError(t, err)
	require.Equal(t, "1\n", out)

	_, err = execute(strings.Replace(src, "1 / n", "1 / 0", 1)+"<f 1000>", nil)
	require.ErrorContains(t, err, "test.yasl:3:18: run-time error: this divides by zero")
}

func TestSourceLimits(t *testing.T) {
	var blocks strings.Builder
	for i := range 300 {
		blocks.WriteString(strings.Repeat(" ", i) + "begin\n")
	}
	for _, src := range []string{
		strings.Repeat("(", 300), strings.Repeat("<f ", 300), strings.Repeat("t[", 300), strings.Repeat("-", 300) + "1",
		`"{` + strings.Repeat("[", 300) + `}"`, "loop " + strings.Repeat("i = t[]; ", 300), blocks.String(),
	} {
		_, err := Parse("deep", src)
		assert.ErrorContains(t, err, "nesting limit", src[:20])
	}
	_, err := Parse("long", "print 12345", WithLimits(Limits{Source: 10}))
	assert.ErrorIs(t, err, ErrLimit)
}

func TestLongIsNotDeep(t *testing.T) {
	const n = 3000
	src := "print 0" + strings.Repeat(" + 1", n) + " true" + strings.Repeat(" seq? true", n) + " t" + strings.Repeat(".a", n) + ".$nrow\n" +
		strings.Repeat("false => print 1\n", n) + "<idle" + strings.Repeat(" -1", n) + ">\n"
	out, err := execute(src, nil)
	require.NoError(t, err)
	require.Equal(t, "3000 true 0\n", out)
}

func TestCancellation(t *testing.T) {
	for _, name := range []string{"loop", "squaring", "wide recursion"} {
		p, err := Compile(name, runaways[name], WithLimits(Limits{Steps: -1, Memory: -1}))
		require.NoError(t, err)
		ctx, cancel := context.WithTimeout(context.Background(), 20*time.Millisecond)
		assert.ErrorIs(t, p.Execute(ctx, io.Discard, nil), context.DeadlineExceeded, name)
		cancel()
	}
}

func TestConcurrentRuns(t *testing.T) {
	p, err := Compile("sort", partitionSort+"numbers[1] := \"{numbers}x\"\nprint numbers")
	require.NoError(t, err)
	data := map[string]any{"numbers": []int{3, 1, 2}}
	var runs sync.WaitGroup
	for range 8 {
		runs.Go(func() {
			var out strings.Builder
			assert.NoError(t, p.Execute(context.Background(), &out, data))
			assert.Equal(t, "1 2 3\n3x\n", out.String())
		})
	}
	runs.Wait()
}
