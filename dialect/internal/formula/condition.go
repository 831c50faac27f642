package formula

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
)

// A condition is an expression compiled for its truth, so that a rule makes no value until its end.
type condition[V any] func(*Run[V]) bool

func (c *Compiler[V]) logic(n *Chain) Eval[V] {
	holds, yes, no := c.logicCondition(n), c.program.values.Boolean(true), c.program.values.Boolean(false)
	return func(r *Run[V]) V {
		if holds(r) {
			return yes
		}
		return no
	}
}

func (c *Compiler[V]) logicCondition(n *Chain) condition[V] {
	nodes, needs := n.conditions(c.program.values.Typing().Condition)
	operands, decisive := make([]condition[V], len(nodes)), n.Rest[0].Op == "||"
	for i, x := range nodes {
		operands[i] = c.condition(x, needs[i])
	}
	switch first, second := operands[0], operands[1]; {
	case len(operands) == 2 && decisive:
		return func(r *Run[V]) bool { return first(r) || second(r) }
	case len(operands) == 2:
		return func(r *Run[V]) bool { return first(r) && second(r) }
	}
	return func(r *Run[V]) bool {
		for _, holds := range operands {
			if holds(r) == decisive {
				return decisive
			}
		}
		return !decisive
	}
}

func (c *Compiler[V]) condition(x Expr, need *Need) condition[V] {
	if paren, ok := x.(*Paren); ok {
		return c.condition(paren.X, need)
	}
	n, isChain := x.(*Chain)
	if isChain && n.isLogic() {
		return c.logicCondition(n)
	}
	eval, values := c.Expr(x), c.program.values
	general := func(r *Run[V]) bool { return values.Truth(r, eval(r), need) }
	if isChain && len(n.Rest) == 1 {
		if name, ok := n.X.(*Variable); ok && c.sites[name] != nil {
			return c.comparison(c.sites[name], n.Rest[0], general)
		}
	}
	return general
}

// comparison compares a variable with a literal in place, if the variable turns out to be
// a struct's field of the literal's type. It leaves every other case to general.
func (c *Compiler[V]) comparison(variable *host.FieldCache, o Operation, general condition[V]) condition[V] {
	isEquality := o.Op == "==" || o.Op == "!="
	if !isEquality && o.Op != "<" && o.Op != ">" && o.Op != "<=" && o.Op != ">=" {
		return general
	}
	// The outcomes for which the comparison holds.
	below, above := o.Op[0] == '<' || o.Op == "!=", o.Op[0] == '>' || o.Op == "!="
	same := o.Op != "!=" && strings.HasSuffix(o.Op, "=")
	literal := c.program.values.Literal(o.Y)
	if s, ok := literal.(string); ok && isEquality {
		return func(r *Run[V]) bool {
			if field, ok := variable.Peek(r.Data).Text(); ok {
				return (field == s) == same
			}
			return general(r)
		}
	}
	y, isFloat := literal.(float64)
	n, isInt := literal.(int64)
	if isInt && n <= 1<<53 { // so it is exact as a float
		y = float64(n)
	} else if !isFloat {
		return general
	}
	anyNumber := !isEquality || !c.HasInts
	return func(r *Run[V]) bool {
		spot := variable.Peek(r.Data)
		if x, ok := spot.Number(); ok && (anyNumber || spot.IsInt() == isInt) {
			return below && x < y || above && x > y || same && x == y
		}
		return general(r)
	}
}
