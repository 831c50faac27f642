// Package node has the small questions that every pass asks about a node of the tree.
package node

import (
	"fmt"

	"github.com/sscript-lang/sscript/ast"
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
