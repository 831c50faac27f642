package interp_test

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/interp"
)

// twiceOver makes v a vector of 2^60 empty ones.
const twiceOver = "v := []; for i in 0,..60 do v := [v, v] end; "

var runaways = map[string]string{
	"endless loop":           "{while 1 do 0 end}",
	"endless for":            "{for i in 0,..1000000000000000000000 do x := i end; 0}",
	"endless text":           "{while 1 do}some text that goes on and on{end}",
	"captured text":          "{t := while 1 do}some text that goes on and on{end}",
	"dropped text":           `{s := "x".repeat(100000); while 1 do if 1 then}{s}{end; 0 end}`,
	"doubling string":        `{s := "x"; while 1 do s := s ++ s end}`,
	"growing string":         `{s := ""; while 1 do s := s ++ "0123456789" end}`,
	"prepending":             `{s := ""; while 1 do s := "x" ++ s end}`,
	"growing vector":         "{v := []; while 1 do v[#v] := 1 end}",
	"nesting vector":         "{v := []; while 1 do v := [v] end}",
	"deferred vectors":       "{v := []; for i in 0,..1000000000000 do v end}",
	"huge range":             "{#(0,..1000000000000)}",
	"huge for":               "{#for i in 0,..1000000000000 do i end}",
	"repeat":                 `{"x".repeat(1000000000000)}`,
	"repeat overflow":        `{"abcd".repeat(4611686018427387904)}`,
	"padLeft":                `{"x".padLeft(1000000000000, "é")}`,
	"replace":                `{s := "x".repeat(100000); s.replace("x", s)}`,
	"join":                   `{(0,..30000).join("x".repeat(1000000))}`,
	"fixed":                  `{(10).pow(300).fixed(0, "x".repeat(100000000))}`,
	"split":                  `{#"x".repeat(100000000).split("")}`,
	"escaping":               `{s := "<".repeat(1000); while 1 do s := s.json().url() end}`,
	"write twice over":       "{" + twiceOver + "v}",
	"concat twice over":      "{" + twiceOver + `v ++ ""}`,
	"equal twice over":       "{" + twiceOver + "v = v}",
	"json twice over":        "{" + twiceOver + "v.json()}",
	"export twice over":      "{" + twiceOver + "v.host()}",
	"holds itself":           "{v := []; v[0] := v; v[1] := v; v}",
	"slow searches":          `{s := "a".repeat(1000000); while 1 do s.contains("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab") end}`,
	"slow case":              `{s := "é".repeat(100000); while 1 do s.upper().length() end}`,
	"slow trim":              `{s := " ".repeat(1000000); while 1 do s.trim() end}`,
	"slow mod":               "{x := (10).pow(300); while 1 do x.mod(1 / x) end}",
	"slow rounding":          "{while 1 do 1.23456.round(2).round(1) end}",
	"slow sort":              "{v := (0,..30000).shuffle(); while 1 do v.sort() end}",
	"slow sortText":          `{v := ["é".repeat(100000), "ǆ"]; while 1 do v.sortText() end}`,
	"slow dates":             `{p := "E ".repeat(490) ++ "y"; while 1 do "2027-01-01".date(p).parseDate(p) end}`,
	"slow amounts":           `{while 1 do (10).pow(300).money("ZWL").parseNumber() end}`,
	"slow fields":            "{while 1 do m.a; m.a end}",
	"slow has":               `{while 1 do blob.has("bytes") end}`,
	"slow map items":         "{while 1 do large.a end}",
	"slow floats":            "{while 1 do sum floats end}",
	"slow host":              "{while 1 do (1).host() end}",
	"endless calls":          "{@def f() do @f() end}{@f()}",
	"doubling calls":         "{@def f(n) do if n then @f(n - 1); @f(n - 1) end end}{@f(60)}",
	"doubling indented text": "{@def f(n) do}\n{if n then}\n  {@f(n - 1)}\n  {@f(n - 1)}\n{end}\nx\n{end}\n{@f(60)}",
	"nesting record":         "{r := [:]; while 1 do r := [r: r] end}",
	"growing record":         `{r := [:]; while 1 do r := r.with(r.length().string(), 1) end}`,
	"doubling concat":        "{v := [1]; while 1 do v := v.concat(v) end}",
	"doubling flatten":       "{v := [1]; while 1 do v := [v, v].flatten() end}",
	"nested arrows":          "{v := 0,..1000; v.find(a -> v.find(b -> v.find(c -> v.find(d -> 0))))}",
	"arrow that appends":     "{@def f(v) do v[#v] := 1 end}{v := [1]; while 1 do v.map(x -> @f(v)) end}",
	"calls in an arrow":      "{@def f(v) do v.where(x -> @f(v)) end}{@f([1])}",
	"merge twice over":       "{r := [:]; for i in 0,..60 do r := [a: r, b: r] end; r.merge(r)}",
	"unique twice over":      "{" + twiceOver + "[v].unique()}",
	"sort twice over":        "{" + twiceOver + "[v, v].sort()}",
	"huge keys":              `{s := "x".repeat(1000000); (0,..1000).groupBy(i -> s)}`,
	"huge sort keys":         `{s := "x".repeat(1000000); (0,..1000).sort(i -> s); 0}`,
	"huge names":             `{s := "é".repeat(500000); r := [a: 1]; for i in 0,..1000 do r[s]? end; 0}`,
	"huge names in a test":   `{s := "x".repeat(1000000); (0,..1000).map(i -> [a: 1]).where(s)}`,
	"huge names compared":    `{s := "x".repeat(100000); a := [:].with(s ++ 1, 1); b := [:].with(s ++ 2, 1); for i in 0,..10000 do a = b end; 0}`,
	"huge names copied":      `{r := [:].with("x".repeat(100000), 1); for i in 0,..1000 do r.without("a") end; 0}`,
	"slow pairs":             "{while 1 do for k, x in large do 0 end end}",
	"slow copies":            `{for i in 0,..1000 do blob.with("a", 1) end; 0}`,
	"indent":                 `{"a\n".repeat(1000).indent(10000000)}`,
	"align":                  `{"a".align(1000000000000, "center")}`,
	"indented json":          "{[[1]].json(1000000000000)}",
	"yaml twice over":        "{" + twiceOver + "v.yaml()}",
	"slow yaml":              `{v := "1.5e3 é no".repeat(1000).split(" "); while 1 do v.yaml() end}`,
	"slow words":             `{s := "éB c".repeat(10000); while 1 do s.camel(); s.title() end}`,
	"slow width":             `{s := "東e\u0301 ".repeat(10000); while 1 do s.wrap(9) end}`,
	"slow hash":              `{s := "x".repeat(1000000); while 1 do s.sha256() end}`,
	"slow match":             `{"a".repeat(1000000).matches("(a*){99}" ++ "[ab]{0,999}".repeat(4) ++ "c")}`,
	"quadratic matches":      `{"a".repeat(1000000).replaceMatches("a(.*b)?", "")}`,
	"many patterns":          `{for i in 0,..1000000000 do "a".matches("(?i)[B-\\x{1E942}]\\pL{99}" ++ i) end; 0}`,
	"open parentheses":       "{" + strings.Repeat("(", 200_000),
}

var hostData = map[string]any{
	"m": map[label]int{"a": 1}, "large": map[label][1 << 16]int8{"a": {}},
	"blob": map[string]any{"bytes": make([]byte, 1<<20)}, "floats": slices.Repeat([]float32{0.1}, 1000),
}

func runAway(ctx context.Context, src string, limits interp.Limits) error {
	p, err := interp.Compile("t", src, interp.WithLimits(limits), interp.WithFunc("host", func(any) {}))
	if err != nil {
		return err
	}
	return p.Execute(ctx, io.Discard, hostData)
}

func TestRunawaysAreRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("each runaway works until it reaches a limit")
	}
	for name, src := range runaways {
		err := runAway(t.Context(), src, interp.Limits{Steps: 500_000, Memory: 8 << 20, Output: 1 << 20})
		require.ErrorIs(t, err, interp.ErrLimit, name)
	}
}

// BenchmarkRunaway shows the time and the bytes until the default limits refuse. Run it with -benchtime=1x.
func BenchmarkRunaway(b *testing.B) {
	for name, src := range runaways {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				require.ErrorIs(b, runAway(b.Context(), src, interp.Limits{}), interp.ErrLimit)
			}
		})
	}
}

// BenchmarkCancel shows the longest that any runaway goes on past its deadline. Run it with -benchtime=1x.
func BenchmarkCancel(b *testing.B) {
	var longest time.Duration
	for b.Loop() {
		for name, src := range runaways {
			if name == "open parentheses" { // it is refused before it runs
				continue
			}
			ctx, cancel := context.WithTimeout(b.Context(), 200*time.Millisecond)
			require.Error(b, runAway(ctx, src, interp.Limits{}))
			deadline, _ := ctx.Deadline()
			longest = max(longest, time.Since(deadline))
			cancel()
		}
	}
	b.ReportMetric(longest.Seconds()*1000, "ms-late")
}

// A countdown is a context that ends when it has been asked a number of times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

// One long operation must look at the context again and again, not only before and after.
func TestCancellingStopsALongOperation(t *testing.T) {
	if testing.Short() {
		t.Skip("the operations need megabytes of data")
	}
	data := map[string]any{"s": strings.Repeat("a ", 4<<20), "v": make([]int, 400_000)}
	for _, src := range []string{
		"while 1 do 0 end", "#(0,..400000)", `x := "x".repeat(8000000)`, `x := "".padLeft(8000000)`, "s", "x := s ++ s", "s = s", "s.length()", "x := s.upper()",
		`s.contains("b")`, `x := s.replace("b", "")`, `x := s.split("b")`, "x := s.slice(-1)", "x := s.json()", "x := s.url()", "x := s.csv()", "x := s.shell()",
		"v", "sum v", "v = v", "x := v.sort()", "x := v.reverse()", "x := v.shuffle()", `x := v.join("")`, "v.contains(1)", "v.max()",
		"x := v.map(i -> i)", "v.where(i -> i)", "v.find(i -> i)", "v.unique()", "x := v.groupBy(i -> i)", "x := v.concat(v)", "x := v.flatten()",
		"x := v.chunk(1)", "v.indexOf(1)", `s.indexOf("b")`, "x := [s].unique()", "for i, x in v do 0 end; 0",
	} {
		p, err := interp.Compile("t", "{"+src+"}")
		require.NoError(t, err)
		require.ErrorIs(t, p.Execute(&countdown{t.Context(), 50}, io.Discard, data), context.Canceled, src)
	}
	require.ErrorIs(t, runAway(&countdown{t.Context(), 0}, "", interp.Limits{}), context.Canceled)
}

func TestOutputLimitIsExact(t *testing.T) {
	for _, n := range []int{5, 16 << 10, 40_000} {
		data := map[string]any{"s": strings.Repeat("x", n-2)}
		for _, src := range []string{"{s}{12}", "{t := if 1 then}{s}{s}{end}{s}ab", "{for x in [[s], 12] do x end}"} {
			got, err := interp.Render(src, data, interp.WithLimits(interp.Limits{Output: n}))
			require.NoError(t, err, src)
			require.Len(t, got, n)
			_, err = interp.Render(src, data, interp.WithLimits(interp.Limits{Output: n - 1}))
			require.ErrorIs(t, err, interp.ErrLimit, src)
		}
	}
}

func TestDepthOfValues(t *testing.T) {
	nested := func(n int) string { return fmt.Sprintf("{v := 1; for i in 0,..%d do v := [v] end; ", n) }
	expect(t, nil, map[string]string{
		nested(1000) + "v}{v = v}": "11", nested(1001) + "v}": fails, nested(1001) + "v = v}": fails,
		nested(999) + "for i in 0,..1 do v end}": "1", nested(1000) + "for i in 0,..1 do v end}": fails,
	})
}

func TestARecordThatHoldsItself(t *testing.T) {
	const start = "{v := []; r := [v: v]; v[0] := r; "
	ring := map[string]any{}
	ring["next"] = ring
	expect(t, map[string]any{"ring": ring}, map[string]string{
		start + `[r?, r.v[0].v[0].length(), #v.flatten(), #r.merge(r).with("n", 1).v, #v.map("v"), #v.groupBy(x -> 1), #[v].sort()]}`: "1111111",

		start + "r.json()}": fails, start + "r = r}": fails, start + "v.unique()}": fails, start + `v.groupBy("v")}`: fails,
		start + "v.indexOf(r)}": fails, start + "v[0] := v; [v, v].sort()}": fails, "{ring.merge(ring)}": fails, "{[ring].unique()}": fails,
	})
}

func TestEvalChargesItsResult(t *testing.T) {
	for _, src := range []string{twiceOver + "v", "v := [1]; v[0] := v; v", "v := []; v[0] := [v: v]; v[0]", `s := "x".repeat(100000); for i in 0,..1000 do s end`} {
		e, err := interp.CompileExpr(src, interp.WithLimits(interp.Limits{Memory: 1 << 20}))
		require.NoError(t, err)
		_, err = e.Eval(t.Context(), nil)
		require.ErrorIs(t, err, interp.ErrLimit, src)
	}
}

// Each of these does n units of work.
var linear = map[string]string{
	"append to a string": `{s := ""; for i in 0,..n do s := s ++ "ab" ++ i end; s.length()}`,
	"measure a string":   `{s := ""; while s.length() < n do s := s ++ "é" end}`,
	"append markup":      `{s := ""; for i in 0,..n do s := s ++ if 1 then}<{i}>{end end; s.length()}`,
	"append to a vector": "{v := []; for i in 0,..n do v[#v] := i end; #v}",
	"walk a string":      `{s := "é".repeat(n); i := 0; while i < s.length() do c := s.slice(i, i + 1); i := i + 1 end}`,
	"write a loop":       "{for i in 0,..n do}{i},{end}",
}

// The budget counts the work, so limits in proportion to n show that it is linear.
func TestWorkIsLinear(t *testing.T) {
	const n = 50_000
	for name, src := range linear {
		_, err := interp.Render(src, map[string]any{"n": n}, interp.WithEscape(interp.EscapeXML), interp.WithLimits(interp.Limits{Steps: 20 * n, Memory: 200 * n}))
		require.NoError(t, err, name)
	}
}

// Each function is charged for every item, and no more than a constant for each, but for those that sort.
func TestChargesFollowTheItems(t *testing.T) {
	const n, logN = 4096, 12
	v, rows, names := make([]int, n), make([]point, n), make([]string, n)
	for i := range n {
		v[i], rows[i].X, names[i] = i*997%n, i*997%n, fmt.Sprint(i)
	}
	data := map[string]any{"v": v, "rows": rows, "r": host.NewRecord(names, make([]any, n))}
	for src, steps := range map[string]int{
		"v.map(x -> x)": 4, `rows.map("x")`: 8, "v.where(x -> x)": 4, "v.find(x -> 0)": 4, `rows.find("Y")`: 8, "v.unique()": 8, "rows.unique()": 40, `rows.groupBy("x")`: 20,
		"v.concat(v)": 4, "v.flatten()": 4, "v.chunk(1)": 4, "v.indexOf(-1)": 4, "for i, x in v do 0 end": 4, "for k, x in r do 0 end": 10,
		`r.with("a", 1)`: 20, `r.without("a")`: 20, "r.merge(r)": 30, `rows.sort("x")`: 3 * logN, "v.sort(x -> [0, x])": 6 * logN, "[r].unique()": 5 * logN,
	} {
		run := func(steps int) error {
			_, err := interp.Render("{y := "+src+"}", data, interp.WithLimits(interp.Limits{Steps: steps, Memory: 1000 * n}))
			return err
		}
		assert.NoError(t, run(steps*n), src)
		assert.ErrorIs(t, run(n-1), interp.ErrLimit, src)
	}
}

func TestUnseenVectorsAreNotBuilt(t *testing.T) {
	expect(t, nil, map[string]string{
		"{for i in 0,..100000 do i end; i}":                                 "99999",
		"{for i in 0,..300 do for j in 0,..300 do if 0 then j end end end}": "",
	}, interp.WithLimits(interp.Limits{Memory: 1}))
}

// BenchmarkTenfold shows what ten times the work costs.
func BenchmarkTenfold(b *testing.B) {
	for name, src := range linear {
		p, err := interp.Compile("t.xml", src)
		require.NoError(b, err)
		for _, n := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
				for b.Loop() {
					require.NoError(b, p.Execute(b.Context(), io.Discard, map[string]any{"n": n}))
				}
			})
		}
	}
}
