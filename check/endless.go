package check

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/node"
)

// endless checks that something in a while can change its condition.
func (c *checker) endless(n *ast.WhileExpr) {
	loop := n.Span()
	stores, changes := c.stores.within(loop), c.broke.within(loop)
	// An operand that has to be a number or a record is no vector, whatever else is known of it.
	scalars := map[ast.Expr]bool{node.Unparen(n.Cond): true}
	operands := func(x ast.Expr, rest []ast.Operation) {
		for _, o := range rest {
			if o.Op != ast.Equal && o.Op != ast.NotEqual && o.Op != ast.Concat {
				scalars[node.Unparen(x)] = true
				scalars[node.Unparen(o.Y)] = o.Op != ast.And && o.Op != ast.Or && o.Op != ast.Implies
			}
			x = o.Y
		}
	}
	ast.Inspect(n.Cond, func(part ast.Node) bool {
		switch part := part.(type) {
		case *ast.BinaryExpr:
			operands(part.X, part.Rest)
		case *ast.ChainExpr:
			operands(part.X, part.Rest)
		case *ast.PostfixExpr:
			scalars[part.X] = node.Is[*ast.Field](part.Suffixes[0])
		case *ast.Call:
			changes = changes || c.names.Effects(c.names.Callee(part.Name)) != 0
		case *ast.CallExpr:
			changes = changes || c.names.Effects(c.names.Callee(part.Name)) != 0
		case *ast.WhileExpr, *ast.ForExpr:
			changes = true // assumed, as walking each nested loop again would take quadratic time
		case *ast.Ident:
			if read, ok := c.flow.Reads[part]; ok {
				u := c.usage(part)
				// An assignment into some other vector may change this value, if the two can share storage.
				mayShare := !scalars[part] && read.Kinds&builtin.Vector != 0 ||
					!read.Unassigned && read.Kinds&builtin.Record != 0
				changes = changes || u.writes.within(loop) || u.stores.within(loop) || stores && mayShare
			}
		}
		return !changes
	})
	if changes {
		return
	}
	subject := "this condition"
	if reads := c.readsIn(n.Cond.Span()); len(reads) == 1 {
		subject = c.shown(reads[0])
	}
	c.Add(ruleEndlessLoop, n.Cond.Span(), "nothing in the loop changes %s, so once it starts it never ends", subject)
}
