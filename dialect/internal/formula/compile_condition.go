package formula

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
)

// A condition is an expression compiled for its truth, so that a rule makes no value until its end.
type condition func(*Run) bool

func (c *Compiler) logic(n *Chain) Eval {
	holds := c.logicCondition(n)
	return func(r *Run) Value { return Bool(holds(r)) }
}

func (c *Compiler) logicCondition(n *Chain) condition {
	nodes, needs := n.conditions(c.program.language.Condition)
	operands, decisive := make([]condition, len(nodes)), n.Rest[0].Op == "||"
	for i, x := range nodes {
		operands[i] = c.condition(x, needs[i])
	}
	switch first, second := operands[0], operands[1]; {
	case len(operands) == 2 && decisive:
		return func(r *Run) bool { return first(r) || second(r) }
	case len(operands) == 2:
		return func(r *Run) bool { return first(r) && second(r) }
	}
	return func(r *Run) bool {
		for _, holds := range operands {
			if holds(r) == decisive {
				return decisive
			}
		}
		return !decisive
	}
}

func (c *Compiler) condition(x Expr, need *Need) condition {
	if paren, ok := x.(*Paren); ok {
		return c.condition(paren.X, need)
	}
	n, isChain := x.(*Chain)
	if isChain && n.isLogic() {
		return c.logicCondition(n)
	}
	eval := c.Expr(x)
	general := func(r *Run) bool { return r.Truth(eval(r), need) }
	if isChain && len(n.Rest) == 1 {
		if name, ok := n.X.(*Variable); ok && c.sites[name] != nil {
			return c.comparison(c.sites[name], n.Rest[0], general)
		}
	}
	return general
}

// comparison compares a variable with a literal in place, if the variable turns out to be
// a struct's field of the literal's type. It leaves every other case to general.
func (c *Compiler) comparison(variable *host.FieldCache, o Operation, general condition) condition {
	isEquality := o.Op == "==" || o.Op == "!="
	node, isLiteral := o.Y.(*Literal)
	if !isLiteral || !slices.Contains([]string{"==", "!=", "<", ">", "<=", ">="}, o.Op) {
		return general
	}
	// The outcomes for which the comparison holds.
	below, above := o.Op[0] == '<' || o.Op == "!=", o.Op[0] == '>' || o.Op == "!="
	same := o.Op != "!=" && strings.HasSuffix(o.Op, "=")
	literal := c.program.language.literal(node)
	if s := literal.Text(); literal.kind == TypeString && isEquality {
		return func(r *Run) bool {
			if field, ok := variable.Peek(r.Data).Text(); ok {
				return (field == s) == same
			}
			return general(r)
		}
	}
	y, isInt := literal.Float(), literal.kind == TypeInt
	if literal.kind&TypeNumber == 0 || y >= 1<<53 { // a larger int may not be exact as a float
		return general
	}
	anyNumber := !isEquality || !c.program.language.has(TypeInt)
	return func(r *Run) bool {
		spot := variable.Peek(r.Data)
		if x, ok := spot.Number(); ok && (anyNumber || spot.IsInt() == isInt) {
			return below && x < y || above && x > y || same && x == y
		}
		return general(r)
	}
}
