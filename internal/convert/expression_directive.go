package convert

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// withGoDirective starts a converted file with the directive that asks for Go's rules, if it may depend on them.
// The expressions of this package count on those: what a map lacks is null, in a hole, a comparison or an argument.
func withGoDirective(text string, engine Engine) string {
	tree, err := grammar.Parse("", text)
	if err != nil || !needsGoRules(tree, engine) {
		return text
	}
	start := 0
	if len(tree.Comments) > 0 {
		if _, isDelims := lexicon.Directive(tree.Comments[0].Text); isDelims {
			start = int(tree.Tags[0].Close.End)
		}
	}
	if start > 0 {
		start += len(lineEndAt(text[start:]))
	}
	return text[:start] + tree.Delims.Open + lexicon.GoDirective + tree.Delims.Close + lineEndOf(text) + text[start:]
}

// needsGoRules is false for a file that only tests values and writes them as text.
// Go would write <no value> for one that is missing.
func needsGoRules(tree *ast.Template, engine Engine) (needs bool) {
	ast.Inspect(tree, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.PresenceExpr:
			ast.Inspect(n.X, func(n ast.Node) bool {
				needs = needs || dependsOnRules(n)
				return !needs
			})
			return false
		case *ast.Ident:
			needs = needs || engine == HTML
		default:
			needs = needs || dependsOnRules(n)
		}
		return !needs
	})
	return needs
}

func dependsOnRules(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.ChainExpr, *ast.Call, *ast.Index, *ast.AssignExpr, *ast.ForExpr, *ast.NumberLit:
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
