package esc

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/syntax"
)

func TestData(t *testing.T) {
	data := map[string]any{
		"name": "Zoë", "on": true, "big": int64(1) << 60, "count": 3, "none": nil, "unread": make(chan int),
		"user": struct{ B, A *int }{B: new(2)},
	}
	out, err := execute(`#:f() { say(:name); } name = "x"; f(); say(big); print([on, none, user, count, count([1])]);`, data)
	require.NoError(t, err)
	require.Equal(t, "Zoë\n1152921504606846976\n[1, void, {[66]: 2}, 3, 1]\n", out)

	_, err = execute("\nprint(unread);", data)
	require.ErrorContains(t, err, "test.esc:2:7: run-time error: unread is a Go chan int")
	_, err = execute("", 5)
	require.ErrorContains(t, err, "the data must be a map")
}

func TestHostFunctions(t *testing.T) {
	refused := errors.New("refused")
	opts := []Option{
		WithFunc("join", func(sep string, parts ...string) string { return strings.Join(parts, sep) }),
		WithFunc("area", func(_ context.Context, r struct{ W, H int }, scale []float64) float64 {
			return float64(r.W*r.H) * scale[0]
		}),
		WithFunc("year", func(at time.Time) int { return at.Year() }),
		WithFunc("same", func(v Value) Value { return v }),
		WithFunc("sin", func() error { return refused }),
		WithFunc("crash", func() { panic("oops") }),
	}
	out, err := execute(`say(join("-", "a", "")); print([area({"W": 2, "H": 3}, [2]), year("2020-01-02T00:00:00Z"), same({1: :len})[1]("ab")]);`, nil, opts...)
	require.NoError(t, err)
	require.Equal(t, "a-\n[12, 2020, 2]\n", out)
	for src, want := range map[string]string{
		`join(1);`: "argument 1 of join must be a string, but is the number 1", `join();`: "at least 1 argument",
		`crash();`: "oops", doubled + `same(a);`: "limit",
	} {
		_, err = execute(src, nil, append(opts, WithLimits(smallLimits))...)
		require.ErrorContains(t, err, want)
	}
	_, err = execute(`sin();`, nil, opts...)
	require.ErrorIs(t, err, refused)
	_, err = Compile("", "", WithFunc("while", func() {}))
	require.ErrorContains(t, err, "reserved word")
}

func TestSession(t *testing.T) {
	var s *Session
	s = NewSession(map[string]int{"n": 1}, WithFunc("again", func() error { return s.Set("n", 0) }))
	eval := func(src string) string {
		v, err := s.Eval(t.Context(), nil, "entry", src)
		if errors.Is(err, syntax.ErrUnfinished) {
			return "unfinished"
		} else if err != nil {
			return err.Error()
		}
		return v.String()
	}
	for _, step := range [][2]string{
		{`n + :n`, "2"}, {`n = void`, "void"}, {`[n, :n]`, "[void, 1]"}, {`{1: 2}`, "{1: 2}"}, {`{ a = [1]; }`, "void"}, {`b = 2; a[0] + b;`, "3"},
		{`if (b)`, "unfinished"}, {`if (b) 1; else`, "unfinished"}, {`#f() {`, "unfinished"}, {`1 +`, "unfinished"}, {`do b--;`, "unfinished"}, {`/*`, "unfinished"},
		{"\n#spoil(&x) { x[0] = 9; 1 / 0; }", "void"},
		{`c = 1; spoil(a)`, "entry:2:26: run-time error: a number cannot be divided by 0\n  called at entry:1:8"},
		{`[a, c]`, "[[1], 1]"},
		{`again()`, "entry:1:1: run-time error: again failed: a session cannot be used from inside one of its own runs"},
	} {
		require.Equal(t, step[1], eval(step[0]), step[0])
	}
	_, err := s.Call(t.Context(), nil, "spoil")
	require.EqualError(t, err, "entry:2:7: run-time error: spoil takes 1 argument, not 0")
	_, err = s.Call(t.Context(), nil, "c")
	require.ErrorContains(t, err, "there is no function c")
	require.Error(t, s.Set("two words", 1))
}

func TestInterface(t *testing.T) {
	v, err := NewSession(nil).Eval(t.Context(), nil, "", `{"a": [void, "b"], "c": {1: 2}}`)
	require.NoError(t, err)
	require.Equal(t, map[string]any{"a": []any{nil, []any{98.0}}, "c": [][2]any{{1.0, 2.0}}}, v.Interface())
}

func TestTypeAndBool(t *testing.T) {
	v, err := NewSession(nil).Eval(t.Context(), nil, "", `[void, 2, "", {1: 2}, :len]`)
	require.NoError(t, err)
	var got []any
	for _, item := range v.Items() {
		isTrue, err := item.Bool()
		require.NoError(t, err)
		got = append(got, item.Type(), isTrue)
	}
	require.Equal(t, []any{"void", false, "number", true, "array", false, "map", true, "lambda", true}, got)
}

func TestErrorListsTheCalls(t *testing.T) {
	_, err := execute("#:f(n) { return n ? f(n - 1) : sqrt([]); }\n#g() { len(1); f(3); }\ng();", nil)
	_, trail, _ := strings.Cut(err.Error(), "\n")
	require.Equal(t, "  called at test.esc:1:21 (3 times)\n  called at test.esc:2:16\n  called at test.esc:3:1", trail)

	_, err = execute("f() { 1 / 0; }\nmain() { f(); }", nil)
	require.EqualError(t, err, "test.esc:1:9: run-time error: a number cannot be divided by 0\n  called at test.esc:2:10")

	s := NewSession(nil)
	_, err = s.Eval(t.Context(), nil, "lib", `#:f() { 1 / 0; } #:g() { f(); }`)
	require.NoError(t, err)
	_, err = s.Eval(t.Context(), nil, "use", `g()`)
	require.ErrorContains(t, err, "0\n  called at lib:1:26\n  called at use:1:1")
	_, err = s.Call(t.Context(), nil, "g")
	require.EqualError(t, err, "lib:1:11: run-time error: a number cannot be divided by 0\n  called at lib:1:26")
}

func TestSeed(t *testing.T) {
	p, err := Compile("", `print([rand(), rand(), rand()]);`)
	require.NoError(t, err)
	draws := func(opts ...RunOption) string {
		var out strings.Builder
		require.NoError(t, p.Execute(t.Context(), &out, nil, opts...))
		return out.String()
	}
	require.Equal(t, draws(Seed(7)), draws(Seed(7)))
	require.NotEqual(t, draws(Seed(7)), draws(Seed(8)))
	require.NotEqual(t, draws(), draws())
}

func TestFailedWrite(t *testing.T) {
	r, w := io.Pipe()
	require.NoError(t, r.Close())
	p, err := Compile("", `for (;;) print(1);`)
	require.NoError(t, err)
	require.ErrorIs(t, p.Execute(t.Context(), w, nil), io.ErrClosedPipe)
}
