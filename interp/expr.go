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
func (e *Expr) Eval(ctx context.Context, data any, opts ...RunOption) (Value, error) {
	r := e.unit.newRun()
	result, err := e.eval(ctx, r, data, opts)
	if err == nil {
		r.recycle()
	}
	return result, err
}

func (e *Expr) eval(ctx context.Context, r *run, data any, opts []RunOption) (_ Value, err error) {
	defer r.Finish(&err)
	r.start(ctx, data, opts)
	if e.test != nil {
		return Value{truth(e.test(r))}, nil
	}
	v := e.body(r)
	r.enter(e.whole)
	return r.export(v, 0), nil
}
