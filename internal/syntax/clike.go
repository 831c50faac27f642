package syntax

// This file has what the languages with C's operators share.

// The levels of C's infix operators, loosest first. U is the language's rule for an operand.
type (
	// An OrRule is the loosest level, and holds all the others.
	OrRule[U any] struct {
		Operands []*andRule[U] `parser:"@@ ( '||' @@ )*"`
	}
	andRule[U any] struct {
		Operands []*bitOrRule[U] `parser:"@@ ( '&&' @@ )*"`
	}
	bitOrRule[U any] struct {
		Operands []*bitXorRule[U] `parser:"@@ ( '|' @@ )*"`
	}
	bitXorRule[U any] struct {
		Operands []*bitAndRule[U] `parser:"@@ ( '^' @@ )*"`
	}
	bitAndRule[U any] struct {
		Operands []*equalRule[U] `parser:"@@ ( '&' @@ )*"`
	}
	equalRule[U any] struct {
		Operands []*orderRule[U] `parser:"@@ ( ('==' | '!=') @@ )*"`
	}
	orderRule[U any] struct {
		Operands []*shiftRule[U] `parser:"@@ ( ('<' | '>' | '<=' | '>=') @@ )*"`
	}
	shiftRule[U any] struct {
		Operands []*sumRule[U] `parser:"@@ ( ('<<' | '>>') @@ )*"`
	}
	sumRule[U any] struct {
		Operands []*productRule[U] `parser:"@@ ( ('+' | '-') @@ )*"`
	}
	productRule[U any] struct {
		Operands []*U `parser:"@@ ( ('*' | '/' | '%') @@ )*"`
	}
)

// LowerOr lowers all the levels, each as [Chain] does.
func LowerOr[U, E any](c *Cursor, r *OrRule[U], operand func(*U) E, join func(E, []Operation[E]) E) E {
	product := func(r *productRule[U]) E { return Chain(c, r.Operands, operand, join) }
	sum := func(r *sumRule[U]) E { return Chain(c, r.Operands, product, join) }
	shift := func(r *shiftRule[U]) E { return Chain(c, r.Operands, sum, join) }
	order := func(r *orderRule[U]) E { return Chain(c, r.Operands, shift, join) }
	equal := func(r *equalRule[U]) E { return Chain(c, r.Operands, order, join) }
	bitAnd := func(r *bitAndRule[U]) E { return Chain(c, r.Operands, equal, join) }
	bitXor := func(r *bitXorRule[U]) E { return Chain(c, r.Operands, bitAnd, join) }
	bitOr := func(r *bitOrRule[U]) E { return Chain(c, r.Operands, bitXor, join) }
	and := func(r *andRule[U]) E { return Chain(c, r.Operands, bitOr, join) }
	return Chain(c, r.Operands, and, join)
}

// OperatorAdvice is for the operators of other languages. It needs the classes Atom and Operand, which ends one.
var OperatorAdvice = []Advice{
	{When: "• ===", Fix: "=="},
	{When: "• !==|<>|≠", Fix: "!="},
	{When: "• =<|≤", Fix: "<="},
	{When: "• ≥", Fix: ">="},
	{When: "Operand • and|AND", Fix: "&&"},
	{When: "Operand • or|OR", Fix: "||"},
	{When: "Operand • −|–", Fix: "-"},
	{When: "«not» • Atom|Opener", Fix: "!"},
}
