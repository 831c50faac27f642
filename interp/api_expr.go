package interp

import (
	"context"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/node"
)

// An Expr is a compiled expression. Like a [Program] it is safe for concurrent use.
type Expr struct {
	unit  *unit
	test  boolFunc   // in place of the unit's value, for a rule that can only give 1 or 0
	whole *errorSite // the whole expression, which is blamed if its result is too large
}

// CompileExpr prepares an expression: what could stand inside one hole.
func CompileExpr(src string, opts ...Option) (_ *Expr, err error) {
	config := newConfig("expression", opts)
	defer budget.Stopped(compiling, config.name, &err)
	return exprCompiler(config.common.TakeContext(), config, config.name, src, nil).wholeExpr()
}

func exprCompiler(ctx context.Context, config *config, name, src string, earlier *compiler) *compiler {
	loader := newLoader(ctx, config.files, config)
	loader.Expr(name, config.path, src)
	return newCompiler(config, loader, earlier)
}

func (c *compiler) wholeExpr() (*Expr, error) {
	top := c.names.Scopes[0]
	u := c.enter(top)
	e := &Expr{unit: u, whole: &u.end}
	u.eval = constant(trivial)
	for _, item := range top.File.Tree.Items {
		if h, ok := item.(*ast.Hole); ok && isTest(h.X) && c.config.common.Err == nil {
			e.test = c.condition(h.X, fault.Consumer{})
		} else if ok && node.HasTwoMeanings(h) && c.config.common.Err == nil {
			isNamed, named, other := nameOrExpr(c, h, c.value)
			e.whole, u.eval = siteOf(h.X), func(r *run) value {
				if isNamed(r) {
					return named(r)
				}
				return other(r)
			}
		} else if ok && h.X != nil && c.config.common.Err == nil {
			u.eval, e.whole = c.value(h.X), siteOf(h.X)
		}
	}
	if err := c.compile(); err != nil {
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
		result = Value{answer(e.test(r))} // the commonest case of result, without the call
	} else {
		result = e.result(r)
	}
	r.finished = true
	return result, nil
}

// Render is like Eval, but returns the value as text, as [Session.Render] does.
func (e *Expr) Render(ctx context.Context, data any, opts ...RunOption) (text string, hasValue bool, err error) {
	r := e.unit.newRun()
	defer r.finish(&err)
	r.Start(ctx, e.unit.Unit, data)
	r.bind(opts)
	v := e.rendered(r)
	r.finished = true
	return v.String(), v.value().kind != kindTrivial, nil
}

// rendered returns the value, or its text if the unit's mode may escape a part of that.
func (e *Expr) rendered(r *run) Value {
	if r.unit.isScanned {
		return e.document(r)
	}
	v := e.result(r)
	if r.unit.mode == escape.None || v.value().kind == kindTrivial {
		return v
	}
	r.enter(e.whole)
	return Value{text(r.shown(v, &r.unit.escaping))}
}

func (e *Expr) result(r *run) Value { return r.export(e.value(r), nil, 0) }

func (e *Expr) value(r *run) value {
	if e.test != nil {
		return answer(e.test(r))
	}
	v := e.unit.eval(r)
	r.enter(e.whole)
	return v
}

// document returns the value as the one hole of a file in a scanned mode would write it.
func (e *Expr) document(r *run) Value {
	v := e.value(r)
	if v.is(kindTrivial) {
		return Value{}
	}
	r.enter(e.whole)
	return Value{text(r.document(e.unit, func(r *run) { r.writeScanned(v, false) }).string())}
}
