package interp_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

type point struct {
	X int `json:"x"`
	Y *float64
}

func TestHostFunctions(t *testing.T) {
	own := []int{1}
	expect(t, map[string]any{"p": map[string]any{"x": 1, "Y": 2.5}}, map[string]string{
		`{"a".upper()}{(1).abs() + 1}`: "host43", "{(1).add()} {(1).add(2, 3)}": "1 6", `{["a", "b"].glue((1).sqrt())}`: "a b",
		"{p.point()} {p.keyed()}": "1,2.5 2", `{"2024-02-29T00:00:00Z".year()}`: "2024", `{[1, "a", p].kind()}`: "[1 a map[Y:2.5 x:1]]",
		`{["<".raw(), "<"].same()}`: "<&lt;", "[{(1).nothing()}]": "[]", "{v := (0).own(); v[0] := 2; v}{(0).own()}": "21", "{(255).byte()}": "255",
		"{(256).byte()}": fails, "{(-1).byte()}": fails, "{1.5.add()}": fails, `{(1).add("2")}`: fails, "{[1].glue(1)}": fails, `{"x".year()}`: fails,
		"{(10).pow(19).add()}": fails, "{v := [1]; v[0] := v; v.kind()}": fails, "{(1).nan()}": fails,
	}, interp.WithEscape(interp.EscapeXML),
		interp.WithFunc("upper", func(string) label { return "host" }),
		interp.WithFunc("abs", func(float64) int { return 42 }),
		interp.WithFunc("add", func(_ context.Context, terms ...int) (sum int, _ error) {
			for _, n := range terms {
				sum += n
			}
			return sum, nil
		}),
		interp.WithFunc("glue", func(parts []string, blank bool) string {
			return strings.Join(parts, map[bool]string{true: " "}[blank])
		}),
		interp.WithFunc("point", func(p *point) string { return fmt.Sprint(p.X, ",", *p.Y) }),
		interp.WithFunc("keyed", func(m map[string]float64) int { return len(m) }),
		interp.WithFunc("year", time.Time.Year),
		interp.WithFunc("kind", func(v any) string { return fmt.Sprint(v) }),
		interp.WithFunc("same", func(v interp.Value) interp.Value { return v }),
		interp.WithFunc("nothing", func(any) {}),
		interp.WithFunc("own", func(int) []int { return own }),
		interp.WithFunc("byte", func(b byte) byte { return b }),
		interp.WithFunc("nan", func(any) float64 { return math.NaN() }),
	)
}

func requirePlaced(t *testing.T, err error, text string) {
	t.Helper()
	d, ok := errors.AsType[*source.Diagnostic](err)
	require.True(t, ok, "%v", err)
	require.Equal(t, text, d.File.Slice(d.Span))
}

func TestHostFunctionFailures(t *testing.T) {
	cause := errors.New("cause")
	for _, fn := range []any{func(int) error { return cause }, func(int) int { panic(cause) }} {
		_, err := interp.Render("{(1).f()}", nil, interp.WithFunc("f", fn))
		require.ErrorIs(t, err, cause)
		requirePlaced(t, err, "f")
	}
	for _, fn := range []any{nil, 1, (func(int))(nil), func(chan int) {}, func(int) (a, b int) { return }} {
		_, err := interp.Compile("t", "", interp.WithFunc("f", fn))
		require.ErrorContains(t, err, `the host function "f" cannot be used`)
	}
	_, err := interp.Compile("t", "", interp.WithFunc("a b", strings.ToUpper))
	require.Error(t, err)
	_, err = interp.Compile("t", "", interp.WithEscape("word"))
	require.ErrorContains(t, err, "no escape mode")
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestExecuteStreams(t *testing.T) {
	p, err := interp.Compile("t", "{for i in 0,..1000000000000 do}row {i}{end}")
	require.NoError(t, err)
	full, written := errors.New("full"), 0
	err = p.Execute(t.Context(), writerFunc(func(p []byte) (int, error) {
		if written += len(p); written > 100_000 {
			return 0, full
		}
		return len(p), nil
	}), nil)
	require.ErrorIs(t, err, full)
	require.Less(t, written, 200_000)

	require.ErrorIs(t, p.Execute(t.Context(), writerFunc(func([]byte) (int, error) { return 1, nil }), nil), io.ErrShortWrite)
	require.ErrorContains(t, p.Execute(t.Context(), writerFunc(func([]byte) (int, error) { panic("no") }), nil), "panicked")
	require.Error(t, p.Execute(t.Context(), nil, nil))
}

func TestRunsShareNothing(t *testing.T) {
	p, err := interp.Compile("t", "{if first then x := 1 end}<{t := if 1 then}{x}{end; t}>")
	require.NoError(t, err)
	for range 3 {
		got, err := p.Render(t.Context(), map[string]any{"first": true})
		require.NoError(t, err)
		require.Equal(t, "<1>", got)
		_, err = p.Render(t.Context(), map[string]any{"first": false})
		requirePlaced(t, err, "x")
	}
}

func eval(t *testing.T, src string, data any) interp.Value {
	t.Helper()
	e, err := interp.CompileExpr(src)
	require.NoError(t, err)
	v, err := e.Eval(t.Context(), data)
	require.NoError(t, err)
	return v
}

func TestValue(t *testing.T) {
	tags := []string{"<"}
	v := eval(t, `[-0, "a", r, x := 1]`, map[string]any{"r": map[string]any{"tags": tags}})
	tags[0] = "changed"
	require.Equal(t, `0a{"tags":["\u003c"]}`, v.String())
	require.Equal(t, []any{0.0, "a", map[string]any{"tags": []any{"<"}}, nil}, v.Interface())
	require.False(t, math.Signbit(v.Interface().([]any)[0].(float64)))
	_, err := v.Bool()
	require.Error(t, err)

	for src, want := range map[string]bool{"0.0000001": false, "-1": true} {
		got, err := eval(t, src, nil).Bool()
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
	require.Equal(t, "trivial", eval(t, "/* nothing */", nil).Type())
	require.Empty(t, interp.Value{}.String())

	record := eval(t, "v[0] := 9; v[2]", map[string]any{"v": v})
	expect(t, record, map[string]string{"{tags[0] := 1; tags}": "1"})
	require.Equal(t, `0a{"tags":["\u003c"]}`, v.String())
}

func TestSessionKeepsVariablesAfterAFailure(t *testing.T) {
	s := interp.NewSession(map[string]any{"v": []int{1}})
	_, err := s.Eval(t.Context(), "1", "w := v; total := 2; nope")
	require.Error(t, err)
	_, err = s.Eval(t.Context(), "2", "totl")
	require.EqualError(t, err, "2:1:1: run-time error: totl is not set; did you mean total?")
	v, err := s.Eval(t.Context(), "3", "w[1] := total; v")
	require.NoError(t, err)
	require.Equal(t, "12", v.String())
}

func TestSessionRenderEscapesWhatEvalDoesNot(t *testing.T) {
	s := interp.NewSession(map[string]any{"x": "<"}, interp.WithEscape(interp.EscapeHTML))
	for src, want := range map[string]string{"x": "&lt;", "[x, x.raw(), 1]": "&lt;<1", "y := x": ""} {
		text, hasValue, err := s.Render(t.Context(), "entry", src)
		require.NoError(t, err)
		require.Equal(t, want, text)
		require.Equal(t, want != "", hasValue)
	}
	v, err := s.Eval(t.Context(), "entry", "x")
	require.NoError(t, err)
	require.Equal(t, "<", v.String())
}

func TestImportsLittle(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", ".").Output()
	require.NoError(t, err)
	require.Contains(t, string(out), "participle")
	for path := range strings.FieldsSeq(string(out)) {
		require.Regexp(t, `^golang.org/x/text/|^github.com/(alecthomas/participle/|rivo/uniseg$|sscript-lang/sscript/(interp|grammar|ast|source|internal/))`, path)
	}
}

func TestHostFunctionsGetTheirObjectsBack(t *testing.T) {
	ring := &chained{Name: "a"}
	ring.Next = ring
	data := map[string]any{"ring": ring, "constant": chained{Name: "b"}, "all": []*chained{ring}, "id": int64(1 << 60), "text": strings.Repeat("x", 1000)}
	expect(t, data, map[string]string{
		"{ring.Next.same()}{constant.same()}": "truefalse", "{constant.rename()}{constant.Name}": "b", "{ring.name()}": "a", "{x[0] := 1; all.first()}": "a",
		"{id.next()} {(0.1 * 3 * 10).next()}": "1152921504606846977 4", `{"12".next()}`: fails, "{sum for i in 0,..100 do text.size() end}": "100000",
	}, interp.WithLimits(interp.Limits{Memory: 10_000}),
		interp.WithFunc("same", func(n *chained) bool { return n == ring }),
		interp.WithFunc("rename", func(n *chained) { n.Name = "changed" }),
		interp.WithFunc("name", func(n chained) string { return n.Name }),
		interp.WithFunc("first", func(all []*chained) string { return all[0].Name }),
		interp.WithFunc("next", func(id int64) int64 { return id + 1 }),
		interp.WithFunc("size", func(s string) int { return len(s) }))
}

func TestAnAbandonedRunLeavesNothingBehind(t *testing.T) {
	p, err := interp.Compile("t", "Hello {name}{name.leave()}!", interp.WithFunc("leave", func(name string) {
		if name == "Ann" {
			runtime.Goexit()
		}
	}))
	require.NoError(t, err)
	for range 20 {
		var abandoned sync.WaitGroup
		abandoned.Go(func() { _, _ = p.Render(t.Context(), map[string]any{"name": "Ann"}) })
		abandoned.Wait()
		got, err := p.Render(t.Context(), map[string]any{"name": "Bo"})
		require.NoError(t, err)
		require.Equal(t, "Hello Bo!", got)
	}
}
