// Package node has the small questions that every pass asks about a node of the tree.
package node

import (
	"fmt"
	"iter"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// Unknown is what a switch over all kinds of node panics with in its default case. The test
// of this package takes every kind through every pass, so a new one cannot be skipped in silence.
func Unknown(n ast.Node) error { return fmt.Errorf("this pass does not know the node %T", n) }

// Is reports whether n is a T.
func Is[T ast.Node](n ast.Node) bool {
	_, ok := n.(T)
	return ok
}

// Unparen returns x without the parentheses around it.
func Unparen(x ast.Expr) ast.Expr {
	for {
		paren, ok := x.(*ast.ParenExpr)
		if !ok {
			return x
		}
		x = paren.X
	}
}

// IsLogical reports whether n is one of the operators that may skip their right operand.
func IsLogical(n *ast.BinaryExpr) bool {
	op := n.Rest[0].Op
	return op == ast.And || op == ast.Or || op == ast.Implies
}

// ComputedPath returns the written-out start and end of a path such as "blocks/" ++ kind ++ ".html".
func ComputedPath(x ast.Expr) (start, end string, ok bool) {
	joined, ok := x.(*ast.BinaryExpr)
	if !ok || len(joined.Rest) < 2 || joined.Rest[0].Op != ast.Concat {
		return "", "", false
	}
	first, hasStart := joined.X.(*ast.StringLit)
	last, hasEnd := joined.Rest[len(joined.Rest)-1].Y.(*ast.StringLit)
	if !hasStart || !hasEnd {
		return "", "", false
	}
	return first.Value, last.Value, true
}

// Statements returns the expressions of a sequence, or x alone.
func Statements(x ast.Expr) []ast.Expr {
	if seq, ok := x.(*ast.SeqExpr); ok {
		return seq.List
	}
	return []ast.Expr{x}
}

// Tail returns the part of x that gives its value: the last of a sequence, or x itself.
func Tail(x ast.Expr) ast.Expr {
	if seq, ok := x.(*ast.SeqExpr); ok {
		return seq.List[len(seq.List)-1]
	}
	return x
}

// HasTwoMeanings reports whether a hole such as {First Name} reads its name or its expression, as the data decides.
func HasTwoMeanings(h *ast.Hole) bool { return h.Name != nil && h.X != ast.Expr(h.Name) }

// TopLevel yields the statements of the holes among items, which is where definitions and imports stand.
func TopLevel(items []ast.Item) iter.Seq[ast.Expr] {
	return func(yield func(ast.Expr) bool) {
		for _, item := range items {
			if hole, ok := item.(*ast.Hole); ok && hole.X != nil {
				for _, x := range Statements(hole.X) {
					if !yield(x) {
						return
					}
				}
			}
		}
	}
}

// IsDeclaration reports whether x is a definition or an import, which does nothing where it stands.
func IsDeclaration(x ast.Expr) bool {
	call, isCall := x.(*ast.CallExpr)
	return isCall && call.Name.Name == lexicon.Import || Is[*ast.DefExpr](x)
}

// Receiver returns x without its last suffix.
func Receiver(x *ast.PostfixExpr) ast.Expr {
	if last := len(x.Suffixes) - 1; last > 0 {
		return &ast.PostfixExpr{X: x.X, Suffixes: x.Suffixes[:last]}
	}
	return x.X
}

// IsFromGo reports whether a template's first comment, apart from a choice of delimiters, asks for Go's rules.
func IsFromGo(tree *ast.Template) bool {
	for _, comment := range tree.Comments {
		if _, isDelims := lexicon.Directive(comment.Text); !isDelims {
			return comment.Text == lexicon.GoDirective
		}
	}
	return false
}

// Ends returns the expressions whose values make that of a sequence, an if or a for, and nil for anything else.
// An else that is left out is a nil among them.
func Ends(x ast.Expr) (ends []ast.Expr) {
	switch x := x.(type) {
	case *ast.SeqExpr:
		ends = []ast.Expr{Tail(x)}
	case *ast.ForExpr:
		ends = []ast.Expr{x.Body, x.Else}
	case *ast.IfExpr:
		ends = []ast.Expr{x.Else}
		for _, branch := range x.Branches {
			ends = append(ends, branch.Body)
		}
	}
	return ends
}

// MayEndIn reports whether matches holds for one of the expressions that may give x its value.
// Those are found by following parentheses and [Ends], to any depth.
func MayEndIn(x ast.Expr, matches func(ast.Expr) bool) bool {
	x = Unparen(x)
	if ends := Ends(x); ends != nil {
		return slices.ContainsFunc(ends, func(end ast.Expr) bool { return MayEndIn(end, matches) })
	}
	return matches(x)
}

// HasValue reports whether x, at which [MayEndIn] has arrived, gives something other than its own text or nothing.
func HasValue(x ast.Expr) bool {
	switch x.(type) {
	case nil, *ast.TextBlock, *ast.AssignExpr, *ast.WhileExpr:
		return false
	}
	return !IsDeclaration(x)
}
