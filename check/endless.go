package check

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/infer"
)

// endless checks that something in a while can change its condition.
func (c *checker) endless(n *ast.WhileExpr) {
	loop := n.Span()
	stores, changes := c.stores.within(loop), c.broke.within(loop)
	// An operand that has to be a number or a record is no vector, whatever else is known of it.
	scalars := map[ast.Expr]bool{infer.Unparen(n.Cond): true}
	operands := func(x ast.Expr, rest []ast.Operation) {
		for _, o := range rest {
			switch o.Op {
			case ast.Equal, ast.NotEqual, ast.Concat:
			default:
				scalars[infer.Unparen(x)], scalars[infer.Unparen(o.Y)] = true, o.Op != ast.And && o.Op != ast.Or && o.Op != ast.Implies
			}
			x = o.Y
		}
	}
	ast.Inspect(n.Cond, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.BinaryExpr:
			operands(node.X, node.Rest)
		case *ast.ChainExpr:
			operands(node.X, node.Rest)
		case *ast.PostfixExpr:
			scalars[node.X] = is[*ast.Field](node.Suffixes[0])
		case *ast.Call:
			name := node.Name.Name
			changes = changes || name == "pick" || name == "shuffle" || c.isHosts(name)
		case *ast.WhileExpr, *ast.ForExpr:
			changes = true // or may be so; looking into every level again would cost too much
		case *ast.Ident:
			if read, ok := c.flow.Reads[node]; ok {
				u := c.names[node.Name]
				changes = changes || u.writes.within(loop) || u.stores.within(loop) || stores && !scalars[node] && read.Kinds&builtin.Vector != 0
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
