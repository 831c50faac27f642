package adam

import (
	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/source"
)

type (
	value = formula.Value
	run   = formula.Run
	eval  = formula.Eval
)

type compiler struct {
	*formula.Compiler
	hostNames []string
}

func compile(tree *Tree, file *source.File, config *engine.Config) *Program {
	c := &compiler{hostNames: config.FuncNames()}
	c.Compiler = formula.NewCompiler(file, config, language, c.expr)
	return &Program{c.Whole(tree.root)}
}

func (c *compiler) expr(x expr) eval {
	switch n := x.(type) {
	case *formula.Variable:
		return c.Variable(n)
	case *formula.Chain:
		return c.Chain(n, operator)
	case *formula.Unary:
		operand, need := c.Expr(n.X), prefixNeed(n)
		return func(r *run) value { return prefix(r, need, operand(r)) }
	case *formula.Postfix:
		return c.Postfix(n, c.subscripts(n))
	case *conditional:
		return c.conditional(n)
	}
	return c.call(x.(*call))
}

func prefixNeed(n *formula.Unary) *formula.Need {
	return &formula.Need{Who: n.Op, Types: prefixType(n.Op), At: n.X.Span()}
}

func (b branch) need() *formula.Need {
	return &formula.Need{Who: "the condition before ?", Types: typeBoolean, At: b.If.Span()}
}

// subscript returns what stands in the brackets of a suffix, where "x.k" is "x[@k]".
func subscript(suffix formula.Suffix) expr {
	if member, ok := suffix.(*formula.Member); ok {
		return &formula.Literal{Kind: formula.Name, Text: member.Name, At: member.At}
	}
	return suffix.(*formula.Index).X
}

func (c *compiler) subscripts(n *formula.Postfix) []formula.Step {
	steps := make([]formula.Step, len(n.Suffixes))
	for i, suffix := range n.Suffixes {
		steps[i] = c.Subscript(n.Subject(i), subscript(suffix))
	}
	return steps
}

func (c *compiler) conditional(n *conditional) eval {
	type compiled struct {
		condition, then eval
		need            *formula.Need
	}
	branches := formula.Map(n.Branches, func(b branch) compiled {
		return compiled{c.Expr(b.If), c.Expr(b.Then), b.need()}
	})
	otherwise := c.Expr(n.Else)
	return func(r *run) value {
		for _, b := range branches {
			if r.Truth(b.condition(r), b.need) {
				return b.then(r)
			}
		}
		return otherwise(r)
	}
}

func (c *compiler) call(n *call) eval {
	args := formula.Map(n.arguments(), c.Expr)
	if f := c.Config.Funcs[n.Function]; f != nil {
		return func(r *run) value { return r.Whole(r.CallHost(n.Function, f, r.All(&n.NameAt, args), &n.At)) }
	}
	f, needs, refusal := resolve(n, c.hostNames)
	return func(r *run) value {
		given := r.All(&n.NameAt, args)
		if refusal != "" {
			r.Fail("%s", refusal)
		}
		for i, need := range needs {
			if given[i].Type()&need.Types == 0 {
				r.Unmet(given[i], *need)
			}
		}
		return f.body(r, given)
	}
}
