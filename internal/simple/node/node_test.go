package node_test

import (
	"fmt"
	goast "go/ast"
	"go/parser"
	"go/token"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/format"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/interp"
)

// sound has every kind of node but the BadExpr, which broken adds.
const (
	sound = `{v := [1, -2]; v[0] := (3 + 4)}{if 1 < 2 then}{r.a.upper()}!{else "b" end}{while 0 do 0 end; for x in v do x end}` +
		`{@def f(a, b: 1) do a + b end}{@f(1, b: 2)}{for i, x in [a: v].a.map(x -> x?) do i else 0 end}`
	broken = sound + "{1 +}"
)

// declared returns the types of package ast that are nodes.
func declared(t *testing.T) map[string]bool {
	file, err := parser.ParseFile(token.NewFileSet(), "../../../ast/span.go", nil, 0)
	require.NoError(t, err)
	kinds := map[string]bool{}
	for _, d := range file.Decls {
		if f, ok := d.(*goast.FuncDecl); ok && f.Name.Name == "Span" {
			kinds[fmt.Sprint("*ast.", f.Recv.List[0].Type.(*goast.StarExpr).X)] = true
		}
	}
	return kinds
}

// collect finds the nodes under v by reflection, and so without the help of ast.Inspect.
func collect(v reflect.Value, found map[ast.Node]bool) {
	switch v.Kind() {
	case reflect.Interface:
		collect(v.Elem(), found)
	case reflect.Pointer:
		if n, ok := reflect.TypeAssert[ast.Node](v); ok && !v.IsNil() {
			found[n] = true
			collect(v.Elem(), found)
		}
	case reflect.Slice:
		for i := range v.Len() {
			collect(v.Index(i), found)
		}
	case reflect.Struct:
		for _, field := range v.Fields() {
			collect(field, found)
		}
	}
}

func TestEveryPassKnowsEveryNode(t *testing.T) {
	tree, _ := grammar.Parse("", broken)
	present, walked, kinds := map[ast.Node]bool{}, map[ast.Node]bool{}, map[string]bool{}
	collect(reflect.ValueOf(tree), present)
	ast.Inspect(tree, func(n ast.Node) bool {
		if n != nil {
			walked[n], kinds[fmt.Sprintf("%T", n)] = true, true
		}
		return true
	})
	assert.Equal(t, present, walked, "ast.Inspect skips a node")
	require.Equal(t, declared(t), kinds, "add the new kind of node to this test's source")

	formatted, err := format.Source("", []byte(sound))
	require.NoError(t, err)
	assert.Equal(t, sound, string(formatted))

	findings := check.Source("", []byte(broken))
	require.NotEmpty(t, findings)
	assert.Equal(t, "syntax", findings[len(findings)-1].Rule)

	text, err := interp.Render(sound, map[string]any{"r": map[string]any{"a": "a"}})
	require.NoError(t, err)
	assert.Equal(t, "A!7-2301", text)
	_, err = interp.Compile("", broken)
	assert.ErrorContains(t, err, "+ needs a value after it")
}
