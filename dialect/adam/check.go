package adam

import (
	"math"
	"slices"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

type fact = formula.Fact

type checker struct{ *formula.Checker }

func check(name string, src []byte, config CheckConfig) *formula.Checker {
	r := syntax.NewReader(config.Context, name, string(src), config.Limits)
	tree := parse(r)
	c := &checker{}
	c.Checker = formula.NewChecker(r, config, language, c.expr)
	c.Whole(tree.root, r.Comments)
	return c.Checker
}

func (c *checker) expr(x expr) fact {
	switch n := x.(type) {
	case *formula.Variable:
		return c.Variable(n)
	case *formula.Chain:
		return c.Chain(n, c.operate)
	case *formula.Unary:
		return c.unary(n)
	case *formula.Postfix:
		result := c.Expr(n.X)
		for i, suffix := range n.Suffixes {
			result = c.Subscript(result, n.Subject(i), subscript(suffix))
		}
		return result
	case *conditional:
		return c.conditional(n)
	}
	return c.call(x.(*call))
}

func (c *checker) unary(n *formula.Unary) fact {
	x, need := c.Expr(n.X), prefixNeed(n)
	switch {
	case n.Op == "+":
		return x
	case !c.Need(x, need):
		return c.Of(formula.Any)
	}
	return c.Fold(need.Types, []fact{x}, func(r *run, x []value) value { return prefix(r, need, x[0]) })
}

func (c *checker) operate(o *operands, a, b fact) fact {
	gives := typeNumber
	switch o.Op {
	case "==", "!=":
		if a.Types == typeEmpty || b.Types == typeEmpty {
			c.Probe(a)
			c.Probe(b)
		}
		return c.Operate(typeBoolean, operator(o.Op), o, a, b)
	case "<", "<=", ">", ">=":
		gives = typeBoolean
	}
	ok := c.Need(a, &formula.Need{Who: o.Op, Types: typeNumber, At: o.Left}) &&
		c.Need(b, &formula.Need{Who: o.Op, Types: typeNumber, At: o.Right})
	if !ok {
		return c.Of(formula.Any)
	}
	if o.Op == "%" && b.Constant && math.Trunc(b.Value.Float()) == 0 {
		c.Attempt(lint.DivZero, func(r *run) { remainder(r, o, formula.Float(1), b.Value) })
	}
	return c.Operate(gives, operator(o.Op), o, a, b)
}

func (c *checker) conditional(n *conditional) fact {
	defer c.Branching()()
	var outcomes []fact
	for _, b := range n.Branches {
		truth, known := c.Truth(c.Expr(b.If), b.need())
		if known && truth {
			return formula.Either(append(outcomes, c.Expr(b.Then)))
		}
		if !known {
			outcomes = append(outcomes, c.Expr(b.Then))
			c.NextBranch()
		}
	}
	return formula.Either(append(outcomes, c.Expr(n.Else)))
}

func (c *checker) call(n *call) fact {
	args := formula.Map(n.arguments(), c.Expr)
	if slices.Contains(c.Config.Functions, n.Function) {
		return c.Of(formula.Any)
	}
	f, needs, refusal := resolve(n, c.Config.Functions)
	if refusal != "" {
		d := c.Add(lint.Call, n.NameAt, "%s", refusal)
		if functionNamed(n.Function) == nil {
			c.Respell(d, n.Function, functionNames(c.Config.Functions))
		}
		return c.Of(formula.Any)
	}
	if len(needs) == 0 {
		return args[0]
	}
	if !c.NeedAll(args, needs) {
		return c.Of(formula.Any)
	}
	if n.Function == "typeof" {
		c.Probe(args[0])
	}
	return c.Fold(f.gives, args, f.body)
}

// rules returns the checker's rules, each with an example.
func rules() []source.Rule {
	return []source.Rule{
		lint.WithExample(lint.Syntax, "width +", ""),
		lint.WithExample(lint.ReservedWord, "{empty: 1}", ""),
		lint.WithExample(lint.Type, `"a" + 1`, ""),
		lint.WithExample(lint.Undefined, "widht * 2", `{"width": 3}`),
		lint.WithExample(formula.FieldRule, "size.widht", `{"size": {"width": 3}}`),
		lint.WithExample(lint.Call, "rond(x)", ""),
		lint.WithExample(lint.DivZero, "x % 0", ""),
		lint.WithExample(lint.Index, "[x, y][2]", ""),
	}
}
