package yasl

import (
	"context"
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/syntax"
)

type pet struct {
	Name string   `json:"name"`
	Age  float64  `json:"age"`
	Toys []string `json:"toys"`
}

func TestData(t *testing.T) {
	data := map[string]any{
		"pets": []pet{{"Rex", 2.5, []string{"ball", "rope"}}, {"Tom", 9, nil}}, "grid": [][]int{{1, 2}, {3}},
		"none": nil, "on": true, "least": int64(math.MinInt64), "big": 1e21, "floor": "kept", "bad": math.NaN(), "k1": "007",
	}
	for src, want := range map[string]string{
		"print pets.$nrow pets[0].[] pets[].name pets.toys[] pets.age * 2": "2 name age toys Rex Tom ball rope 5\n",
		"print grid[1].items[] grid[2].items[]":                            "1 2 3\n",
		`on => print "<{none}>" none + 1 (-least) big`:                     "<> 1 9223372036854775808 1000000000000000000000\n",
		"print floor <floor 1.5> k{1} k{1} + 0":                            "kept 1 007 7\n",
		"function f\n  print on\n  end f\n<f>":                             "on\n",
	} {
		out, err := execute(src, data)
		assert.NoError(t, err, src)
		assert.Equal(t, want, out, src)
	}
	_, err := execute("print 1 bad", data)
	assert.EqualError(t, err, "test.yasl:1:9: run-time error: bad is not a finite number")
	_, err = execute("print 1", 7)
	assert.ErrorContains(t, err, "the data must be")
}

func TestHostFunctions(t *testing.T) {
	broken := errors.New("broken")
	opts := []Option{
		WithFunc("repeat", strings.Repeat),
		WithFunc("count", func(xs []float64) int { return len(xs) }),
		WithFunc("older", func(p pet) pet { p.Age++; return p }),
		WithFunc("same", func(v Value) Value { return v }),
		WithFunc("both", func(a, b bool) bool { return a && b }),
		WithFunc("fail", func() error { return broken }),
	}
	out, err := execute(`p.name := 12
p.age := 1.5
p.toys := ball
p := 1.50
print <repeat 1 3> <count [1, 2]> <count 5> <count none> true both? unset
print <older p>.[] <same p> <same p>.toys <same [1...3]>[]`, nil, opts...)
	require.NoError(t, err)
	assert.Equal(t, "111 2 1 0 false\n12 2.5 ball 1.50 ball 1 2 3\n", out)

	_, err = execute("<fail>", nil, opts...)
	assert.ErrorIs(t, err, broken)
	_, err = execute(`<repeat 1 "x">`, nil, opts...)
	assert.ErrorContains(t, err, `argument 2 of repeat must be a whole number, but is "x"`)
	_, err = execute("", nil, WithFunc("print", strings.Repeat))
	assert.ErrorContains(t, err, "reserved")
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestAFailedWriteEndsTheRun(t *testing.T) {
	p, err := Compile("loud", forever("print j"))
	require.NoError(t, err)
	require.ErrorIs(t, p.Execute(context.Background(), fullDisk{}, nil), io.ErrClosedPipe)
}

func TestSession(t *testing.T) {
	s := NewSession(map[string]int{"n": 2})
	for _, entry := range []struct{ src, shown string }{
		{"n := n + 1", ""},
		{"v{n} := f", ""},
		{"v3", "=f"},
		{"function g\n  $ := <f 4>\n  end g", ""},
		{"function f x\n  $ := n.$r / (x - 1) + x\n  end f", ""},
		{"print n\n[<f 2>, <g>]", "3\n=2 4"},
		{"<f 1>", "entry:2:13: run-time error: this divides by zero"},
		{"function f x\n  end f", ""},
		{"<f 1>", "=2"},
		{"<idle>", ""},
		{"n", "=3"},
	} {
		var shown strings.Builder
		if v, ok, err := s.Eval(context.Background(), &shown, "entry", entry.src); err != nil {
			shown.WriteString(err.Error())
		} else if ok {
			shown.WriteString("=" + v.String())
		}
		require.Equal(t, entry.shown, shown.String(), entry.src)
	}
}

func TestAnOpenBlockIsUnfinished(t *testing.T) {
	lines := []string{"function f n", "  loop i = [1]; select i n", "    lt? => begin", "      print 1", "      end", "    end loop", "  end f"}
	for n := 1; n <= len(lines); n++ {
		_, err := Parse("entry", strings.Join(lines[:n], "\n"))
		assert.Equal(t, n < len(lines), errors.Is(err, syntax.ErrUnfinished), lines[n-1])
	}
	for _, src := range []string{"print (1", "x := 1 +", "begin\nprint 1", "begin\n  print 1\nend"} {
		_, err := Parse("entry", src)
		require.Error(t, err)
		assert.NotErrorIs(t, err, syntax.ErrUnfinished, src)
	}
}

func TestValue(t *testing.T) {
	type record = map[string]any
	s := NewSession(record{"pets": []record{{"name": "Rex"}, {"name": "Tom"}}, "ns": []int{4, 5}})
	for src, want := range map[string]struct {
		typ, text, truth string
		rows             int
		data             any
	}{
		"pets":    {"morph", "", "false", 2, []any{record{"name": "Rex"}, record{"name": "Tom"}}},
		"pets[2]": {"morph", "", "false", 1, record{"name": "Tom"}},
		"ns":      {"morph", "4", "", 2, []any{int64(4), int64(5)}},
		"word":    {"morph", "word", "false", 0, "word"},
		"[true]":  {"sequence", "true", "", 1, []any{true}},
		"1 lt? 2": {"text", "true", "true", 1, true},
	} {
		v, _, err := s.Eval(t.Context(), io.Discard, "entry", src)
		require.NoError(t, err, src)
		truth, err := v.Bool()
		assert.Equal(t, []any{want.typ, want.text, want.truth == "true", want.truth == "", want.rows, want.data},
			[]any{v.Type(), v.String(), truth, err != nil, len(v.Rows()), v.Interface()}, src)
	}
}

func TestEntryTooLargeToCopy(t *testing.T) {
	s := NewSession(nil, WithLimits(Limits{Memory: 4 << 20}))
	for src, whole := range map[string]bool{"a[] := [7...9]\na[].x := [1...3]\na": true, "b[] := [7...10000]\nb[].x := [7...10000]\nb": false} {
		v, _, err := s.Eval(t.Context(), io.Discard, "entry", src)
		require.NoError(t, err, src)
		assert.Equal(t, []any{"7", whole}, []any{v.String(), v.Whole()}, src)
	}
}
