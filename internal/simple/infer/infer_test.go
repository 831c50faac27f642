package infer_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

var sample = lint.SampleOf(source.CheckConfig{Samples: []any{map[string]any{
	"user":  map[string]any{"name": "Ann", "tags": []string{"a"}},
	"items": []any{map[string]any{"price": 1}, map[string]any{"note": "x"}},
}}})

// edit analyzes a template, in which ‸ marks the cursor.
func edit(marked string, sample *lint.Sample) (*ast.Template, *infer.Result, source.Pos) {
	tree, _ := grammar.Parse("t", strings.Replace(marked, "‸", "", 1))
	return tree, analyzeTree(tree, infer.Options{Host: infer.Host{Sample: sample}, Editor: true}), source.Pos(strings.Index(marked, "‸"))
}

func nameAt(tree *ast.Template, at source.Pos) (found *ast.Ident) {
	ast.Inspect(tree, func(n ast.Node) bool {
		if name, ok := n.(*ast.Ident); ok && name.At.Start == at {
			found = name
		}
		return true
	})
	return found
}

func TestTypeOf(t *testing.T) {
	for marked, want := range map[string]string{
		`{x := 1; ‸x}`: "number",
		`{‸x := "a"}`:  "string",
		`{if c then x := 1 else x := "a" end; ‸x}`:          "number or string",
		`{v := [1]; w := v; w[0] := "a"; ‸v}`:               "vector of string",
		`{v := []; for i in items do v[#v] := i end; ‸v}`:   "vector of record {price, note}",
		`{x := 1; for i in items do ‸x; x := [1, "a"] end}`: "number or vector of (number or string)",
		`{for ‸t in user.tags do t end}`:                    "string",
		`{x := 1}{a +}{‸x}`:                                 "number",
		`{‸nobody}`:                                         "unknown",
	} {
		tree, r, at := edit(marked, sample)
		assert.Equal(t, want, r.TypeOf(nameAt(tree, at)).String(), marked)
	}
}

func TestHalfTypedHole(t *testing.T) {
	const marked = `{n := 1}{for item in items do}{u := user}{u.‸}{end}{later := 2}`
	_, r, at := edit(marked, sample)
	var names []string
	for _, v := range r.VariablesAt(at) {
		names = append(names, v.Name)
	}
	assert.Equal(t, []string{"item", "items", "n", "u", "user"}, names)

	before, err := grammar.ParseExpr("", "u")
	require.NoError(t, err)
	u := r.TypeAt(at, before.Items[0].(*ast.Hole).X)
	assert.Equal(t, []string{"name", "tags"}, u.Fields())
	assert.Equal(t, "string", u.Field("tags").Item().String())
}

func TestFieldsWithoutSample(t *testing.T) {
	tree, r, at := edit(`{user.name}{user.age}{‸user}`, nil)
	assert.Equal(t, []string{"age", "name"}, r.TypeOf(nameAt(tree, at)).Fields())
}

func TestAssignments(t *testing.T) {
	// The assignments that the read at the cursor may see are written with ":= ", the others with ":=".
	for _, marked := range []string{
		`{x :=1; x := 2; ‸x; x :=3}`,
		`{x := 1; if c then x := 2 end; ‸x}`,
		`{x :=1; if c then x := 2 else x := 3 end; ‸x}`,
		`{x := 1; while c do ‸x; x :=2; x := 2 end}`,
		`{x := 1; for i in v do for j in v do if c then x := 1 end end; ‸x; x := 1 end}`,
	} {
		tree, r, at := edit(marked, nil)
		names := r.Assignments(nameAt(tree, at))
		assert.Len(t, names, strings.Count(marked, ":= "), marked)
		for _, name := range names {
			assert.True(t, strings.HasPrefix(tree.File.Text()[name.At.End:], " := "), marked)
		}
	}
}

func each(n int, format string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i, i+1)
	}
	return b.String()
}

// TestWorkIsLinear doubles templates of each shape that could cost more than their size.
func TestWorkIsLinear(t *testing.T) {
	skipIfShort(t)
	const deep, long = 50, 300
	for name, shape := range map[string]struct {
		n     int
		build func(n int) string
	}{
		"nested while": {deep, func(n int) string {
			return `s := 0;` + strings.Repeat(`while s < 3 do `, n) + "s := [s]" + strings.Repeat(" end", n)
		}},
		"while in a condition": {deep, func(n int) string {
			return `s := 0;` + strings.Repeat(`while `, n) + "s" + strings.Repeat(" do s := s + 1 end; s", n)
		}},
		"sum":    {long, func(n int) string { return "x" + strings.Repeat(" + x", n) }},
		"fields": {long, func(n int) string { return "x" + strings.Repeat(".a[0]", n) }},
		"elseif": {long, func(n int) string { return "if c then 0" + each(n, " elseif c%d then x%d := [1]") + " end" }},
		"and":    {long, func(n int) string { return "c" + each(n, ` /\ (x%d := 1; y%d.type() = "number")`) }},
		"ifs":    {long, func(n int) string { return each(n, "if c%d then x%d := 1 end;") }},
		"copies in a loop": {long, func(n int) string {
			return each(n, "x%d := 0 * %d;") + "while c do " + each(n, "x%d := x%d;") + " end"
		}},
		"loops in a loop": {long, func(n int) string {
			return "while c do " + each(n, "for i in xs do x%d := [x%d] end;") + " end"
		}},
	} {
		work := func(n int) float64 {
			tree, err := grammar.ParseExpr("t", shape.build(n))
			require.NoError(t, err, name)
			return float64(analyzeTree(tree, infer.Options{}).Work)
		}
		assert.Less(t, work(2*shape.n)/work(shape.n), 2.25, name)
	}
}

// Each level joins again what the levels inside it assign, up to the allowance for joins.
func TestManyVariablesDeepInLoops(t *testing.T) {
	skipIfShort(t)
	for _, variables := range []int{10, 2000} {
		src := each(100, "for i%d in xs do x%d := [1];") + each(variables, "y%d := [%d];") + `"a" * 2` + strings.Repeat(" end", 100)
		tree, err := grammar.ParseExpr("t", src)
		require.NoError(t, err)
		r := analyzeTree(tree, infer.Options{})
		assert.Less(t, r.Work, 250_000+8*len(src))
		assert.Len(t, r.Findings, 1)
	}
}

func TestCyclicSample(t *testing.T) {
	skipIfShort(t)
	type node struct{ Next []*node }
	root := &node{}
	root.Next = []*node{root, root}
	tree, err := grammar.ParseExpr("t", "Next[0]"+strings.Repeat(".Next[0]", 40)+".Next.length()")
	require.NoError(t, err)
	assert.Empty(t, analyzeTree(tree, infer.Options{Host: infer.Host{Sample: lint.SampleOf(source.CheckConfig{Samples: []any{root}})}}).Findings)
}

func analyzeTree(tree *ast.Template, options infer.Options) *infer.Result {
	file := &load.File{File: tree.File, Tree: tree}
	names := resolve.Files([]*load.File{file}, resolve.Options{})
	return infer.Analyze(names.Top(file), names, options)
}

// Each function calls the next twice, so there are 2^n ways through them.
func TestWaysDoNotMultiplyWork(t *testing.T) {
	skipIfShort(t)
	for name, call := range map[string]string{
		"twice":     "@f%[2]d(x + 1) + @f%[2]d([x][0])",
		"in loops":  "for i in xs do @f%[2]d(i) end; while x do x := @f%[2]d(x) end; x",
		"recursive": "@f0([x][0]); @f%[1]d(x); @f%[2]d(x); @f%[2]d(x)",
	} {
		for _, n := range []int{40, 120} {
			src := each(n, "@def f%[1]d(x) do "+call+" end;") + fmt.Sprintf("@def f%d(x) do x end; @def last(x) do x.upper() end; @f0(1); @last(1)", n)
			tree, err := grammar.ParseExpr("t", src)
			require.NoError(t, err)
			r := analyzeTree(tree, infer.Options{})
			assert.Less(t, r.Work, 600_000+64*len(src), name)
			assert.Len(t, r.Findings, 1, name)
		}
	}
}

func TestEditorInsideFunctions(t *testing.T) {
	for marked, want := range map[string]string{
		`{@def f(x) do ‸x end}{@f(user.tags)}{@f(1)}`: "number or vector of string",
		`{@def f(x) do x.a; ‸x end}`:                  "unknown",
		`{@def f(x) do [x] end}{‸y := @f("a")}`:       "vector of string",
	} {
		tree, r, at := edit(marked, sample)
		assert.Equal(t, want, r.TypeOf(nameAt(tree, at)).String(), marked)
	}
}

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a large input to reach the bounds on the work")
	}
}
