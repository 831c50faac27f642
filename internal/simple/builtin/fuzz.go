package builtin

import (
	"math"

	"github.com/sscript-lang/sscript/ast"
)

// Fuzz is how far apart two numbers may be and still be equal.
const Fuzz = 1e-6

// Near reports whether a = b holds.
func Near(a, b float64) bool { return math.Abs(a-b) <= Fuzz }

// IsTrue reports whether x holds as a condition.
func IsTrue(x float64) bool { return math.Abs(x) > Fuzz }

// Whole returns the integer that x counts as where one is needed, as in an index.
func Whole(x float64) float64 { return math.Floor(x + Fuzz) }

// A Relation says whether a comparison holds when its left number is below, near or above its right one.
type Relation struct{ below, near, above bool }

// RelationOf returns the relation of an operator such as <.
func RelationOf(op ast.Op) Relation {
	return Relation{
		below: op == ast.Less || op == ast.LessEqual || op == ast.NotEqual,
		near:  op == ast.Equal || op == ast.LessEqual || op == ast.GreaterEqual,
		above: op == ast.Greater || op == ast.GreaterEqual || op == ast.NotEqual,
	}
}

// Holds reports whether the relation holds between a and b.
func (r Relation) Holds(a, b float64) bool {
	switch d := a - b; {
	case d < -Fuzz:
		return r.below
	case d > Fuzz:
		return r.above
	}
	return r.near
}
