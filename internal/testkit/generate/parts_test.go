package generate_test

import (
	"flag"
	"fmt"
	"path"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/testkit/generate"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

var seeds = flag.Uint64("seeds", 60, "how many templates in parts to try")

func run(t *testing.T, c generate.Case) error {
	program, err := interp.CompileFS(c.FS(), c.Name)
	require.NoError(t, err, c)
	_, err = program.Render(t.Context(), c.Data, interp.Seed(1))
	require.NotErrorIs(t, err, interp.ErrLimit, c)
	return err
}

// formOf names the form of a node, among those that only templates in parts have.
func formOf(n ast.Node) string {
	switch n := n.(type) {
	case *ast.Hole:
		return fmt.Sprint("indented ", n.Line != nil && n.Line.Indent != "")
	case *ast.CallExpr:
		if builtin.Lookup(n.Name.Name) != nil && len(n.Args) > 1 {
			return "@ for a dot"
		}
		return fmt.Sprint("@", n.Name.Name, " named ", n.Named != nil, " block ", n.Block != nil)
	case *ast.Call:
		return fmt.Sprint("dot named ", n.Named != nil)
	case *ast.DefExpr:
		return fmt.Sprint("def text ", node.Is[*ast.TextBlock](n.Body.Body), " default ", len(n.Params) > 0 && n.Params[len(n.Params)-1].Default != nil)
	case *ast.AssignExpr:
		return fmt.Sprint("capture ", node.Is[*ast.BlockExpr](n.Value))
	}
	return ""
}

func TestWellTypedPartsRunAndCoverTheForms(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs many seeds")
	}
	seen := map[string]bool{}
	for seed := range *seeds {
		c := generate.Parts.WellTyped(seed)
		require.Equal(t, c, generate.Parts.WellTyped(seed))
		assert.NoError(t, run(t, c), seed)
		for name, file := range c.FS() {
			seen[path.Dir(name)] = true
			tree, _ := grammar.Parse(name, string(file.Data))
			ast.Inspect(tree, func(n ast.Node) bool {
				seen[formOf(n)] = true
				return true
			})
		}
	}
	for _, form := range []string{
		"parts", "indented true", "dot named true", "capture true", "def text true default true", "def text false default true",
		"@ for a dot", "@f1 named true block false", "@f1 named false block true", "@f1again named false block false",
		"@include named true block true", "@import named false block false", "@read named false block false",
	} {
		assert.True(t, seen[form], form)
	}
}

func TestOneFaultInPartsIsInOneFile(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs many seeds")
	}
	inCallees, inOtherFiles := 0, 0
	for seed := range *seeds {
		c, sound := generate.Parts.OneFault(seed), generate.Parts.WellTyped(seed).FS()
		changed := 0
		for name, file := range c.FS() {
			if string(file.Data) != string(sound[name].Data) {
				changed++
			}
		}
		require.LessOrEqual(t, changed, 1, seed)
		for _, d := range source.Diagnostics(run(t, c)) {
			if d.Via != nil {
				inCallees++
			}
			if d.File.Name() != c.Name {
				inOtherFiles++
			}
		}
	}
	assert.Greater(t, inCallees, 5)
	assert.Greater(t, inOtherFiles, 2)
}
