package syntax

import "github.com/sscript-lang/sscript/source"

// An Operation is an infix operator with its right side, an expression of type E.
type Operation[E any] struct {
	Op string
	At source.Span // of the operator
	Y  E
}

// Chain lowers one precedence level: operands with an operator token between
// each two. A lone operand stands for itself, and join makes one node of several.
func Chain[Rule, E any](c *Cursor, operands []Rule, lower func(Rule) E, join func(first E, rest []Operation[E]) E) E {
	first := lower(operands[0])
	if len(operands) == 1 {
		return first
	}
	rest := make([]Operation[E], len(operands)-1)
	for i, operand := range operands[1:] {
		op := c.Take()
		rest[i] = Operation[E]{op.Text, op.Span, lower(operand)}
	}
	return join(first, rest)
}

// List lowers a bracket, items with commas between them and perhaps after the
// last, and a bracket. The span is from one bracket to the other.
func List[Rule, E any](c *Cursor, items []Rule, lower func(Rule) E) ([]E, source.Span) {
	open := c.Take()
	var list []E
	for _, item := range items {
		list = append(list, lower(item))
		c.Skip(",")
	}
	return list, open.Span.To(c.Take().Span)
}
