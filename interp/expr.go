package interp

import (
	"context"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
)

// An Expr is a compiled expression. Like a [Program] it is safe for concurrent use.
type Expr struct {
	unit  *unit
	body  valueFunc
	test  boolFunc // in place of body, for a rule that can only give 1 or 0
	whole *site
}

// CompileExpr prepares an expression: what could stand inside one hole.
func CompileExpr(src string, opts ...Option) (*Expr, error) {
	c, tree := newCompiler(newConfig("expression", opts), src, grammar.ParseExpr)
	return c.wholeExpr(tree)
}

func (c *compiler) wholeExpr(tree *ast.Template) (*Expr, error) {
	e := &Expr{unit: c.unit, body: constant(trivial), whole: &c.unit.end}
	for _, item := range tree.Items {
		if h, ok := item.(*ast.Hole); ok && isTest(h.X) {
			e.test = c.condition(h.X, "")
		} else if ok && h.X != nil {
			e.body, e.whole = c.value(h.X), siteOf(h.X)
		}
	}
	if err := c.faults.List.Err(); err != nil {
		return nil, err
	}
	return e, nil
}

// Eval returns the value of the expression. The whole size of the result is
// charged to the limits, and one that holds itself is refused.
func (e *Expr) Eval(ctx context.Context, data any, opts ...RunOption) (result Value, err error) {
	r := e.unit.newRun()
	defer r.finish(&err)
	r.Start(ctx, e.unit.Unit, data)
	r.bind(opts)
	if e.test != nil {
		result = Value{truth(e.test(r))} // the commonest case of result, without the call
	} else {
		result = e.result(r)
	}
	r.finished = true
	return result, nil
}

func (e *Expr) result(r *run) Value {
	if e.test != nil {
		return Value{truth(e.test(r))}
	}
	v := e.body(r)
	r.enter(e.whole)
	return r.export(v, 0)
}
