package check

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// endless checks that something in a while can change its condition.
func (c *checker) endless(n *ast.WhileExpr) {
	loop := n.Span()
	stores, changes := c.stores.within(loop), c.broke.within(loop)
	ast.Inspect(n.Cond, func(part ast.Node) bool {
		switch part := part.(type) {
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
				mayShare := read.Kinds&(builtin.Vector|builtin.Record) != 0 || u.Has(resolve.AssignItem)
				changes = changes || u.writes.within(loop) || stores && mayShare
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
