package generate_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/testkit/generate"
	"github.com/sscript-lang/sscript/interp"
)

func TestWellTypedRunAndCoverTheLanguage(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs many seeds")
	}
	seen := map[string]bool{}
	for seed := range uint64(200) {
		c := generate.WellTyped(seed)
		require.Equal(t, c, generate.WellTyped(seed))
		_, err := interp.Render(c.Source, c.Data)
		require.NoError(t, err, c.Source)

		tree, _ := grammar.Parse("", c.Source)
		ast.Inspect(tree, func(n ast.Node) bool {
			seen[fmt.Sprintf("%T", n)] = true
			var operations []ast.Operation
			switch n := n.(type) {
			case *ast.Call:
				seen[n.Name.Name] = true
			case *ast.CallExpr:
				seen[n.Name.Name] = true
			case *ast.ForExpr:
				seen[fmt.Sprint("for with a key ", n.Key != nil, " and else ", n.Else != nil)] = true
			case *ast.UnaryExpr:
				seen[string(n.Op)] = true
			case *ast.BinaryExpr:
				operations = n.Rest
			case *ast.ChainExpr:
				operations = n.Rest
			}
			for _, o := range operations {
				seen[string(o.Op)] = true
			}
			return true
		})
	}
	for _, part := range append(builtin.Names(), "=>", `\/`, `/\`, "=", "~=", "<", "_<", ">", ">_", ",..", "++", "+", "-", "*", "/",
		"~", "#", "sum", "count", "average", "*ast.TextBlock", "*ast.WhileExpr", "*ast.ForExpr", "*ast.VectorLit", "*ast.Field",
		"*ast.RecordLit", "*ast.PresenceExpr", "*ast.ArrowExpr", "for with a key true and else true") {
		assert.True(t, seen[part], part)
	}
}

func TestSomeRecklessRunsFail(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs many seeds")
	}
	failed := 0
	for seed := range uint64(60) {
		c := generate.Reckless(seed)
		program, err := interp.Compile("", c.Source)
		require.NoError(t, err, c.Source)
		if _, err := program.Render(t.Context(), c.Data, interp.Seed(seed)); err != nil {
			require.NotErrorIs(t, err, interp.ErrLimit, c.Source)
			failed++
		}
	}
	assert.InDelta(t, 30, failed, 20)
}

func TestTangledFailOnlyAtTheEnd(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs many seeds")
	}
	for seed := range uint64(100) {
		c := generate.Tangled(seed)
		_, err := interp.Render(c.Source[:strings.LastIndex(c.Source, "{")], c.Data)
		require.NoError(t, err, c.Source)
	}
}
