package convert

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// wantsGoDirective reports whether a converted file may depend on the directive that asks for Go's rules.
// The expressions of this package count on those: what a map lacks is null, in a hole, a comparison or an argument.
// It parses one tag at a time, since one of the first nearly always decides.
func wantsGoDirective(tags []flatTag, engine Engine) bool {
	return slices.ContainsFunc(tags, func(t flatTag) bool {
		if t.code == "else" || t.code == "end" {
			return false
		}
		hole := "{" + t.code + "}"
		if len(t.piece.bodies) > 0 {
			hole = "{" + strings.TrimPrefix(t.code, "else") + "}{end}"
		}
		tree, err := grammar.Parse("", hole)
		return err != nil || needsGoRules(tree, engine)
	})
}

// needsGoRules is false for a file that only writes values as text.
// Go would write <no value> for one that is missing.
func needsGoRules(tree *ast.Template, engine Engine) (needs bool) {
	ast.Inspect(tree, func(n ast.Node) bool {
		_, isName := n.(*ast.Ident)
		needs = needs || isName && engine == HTML || dependsOnRules(n)
		return !needs
	})
	return needs
}

func dependsOnRules(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.ChainExpr, *ast.Call, *ast.Index, *ast.AssignExpr, *ast.ForExpr, *ast.NumberLit, *ast.PresenceExpr:
		return true
	case *ast.BinaryExpr:
		return n.Rest[0].Op == ast.Concat
	case *ast.CallExpr:
		return n.Name.Name != lexicon.Import
	case *ast.UnaryExpr:
		return n.Op == ast.Length
	}
	return false
}
