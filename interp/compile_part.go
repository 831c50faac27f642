package interp

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// This file compiles what leads into another part of a program: a template's functions, blocks and files.

// body compiles what a call of the scope runs.
func (c *compiler) body(s *resolve.Scope) {
	u := c.enter(s)
	if s.Def == nil {
		u.write = c.items(s.File.Tree.Items)
		u.writeCalled = u.write
		if lineEndOf(s.File.Text()) > 0 {
			u.writeCalled = chomped(u.write)
		}
		if len(s.Callers) > 0 {
			u.steps, u.height = passSteps(s.File.Tree), height(s.File.Tree)
		}
		return
	}
	for i, p := range s.Def.Params {
		if slot := c.slot(s.Params[i]); p.Default != nil {
			u.defaults = append(u.defaults, argument{slot: slot, eval: c.value(p.Default)})
			u.steps += passSteps(p.Default)
		}
	}
	if text, ok := s.Def.Body.Body.(*ast.TextBlock); ok {
		u.writeCalled = c.blockText(text, s.Def.Body.Chomp)
	} else {
		u.eval = c.value(s.Def.Body.Body)
	}
	u.steps, u.height = u.steps+passSteps(s.Def.Body), height(s.Def)
}

// height returns how deep the nodes under root lie, which bounds the Go stack that running them takes.
func height(root ast.Node) (most int) {
	depth := 0
	ast.Inspect(root, func(n ast.Node) bool {
		if n == nil {
			depth--
		} else {
			depth++
		}
		most = max(most, depth)
		return true
	})
	return most
}

// block compiles "do … end" where it is an argument or is assigned.
func (c *compiler) block(e *ast.BlockExpr, capture func(r *run, start int) string) valueFunc {
	text, ok := e.Body.(*ast.TextBlock)
	if !ok {
		return c.value(e.Body)
	}
	return c.captured(c.blockText(text, e.Chomp), capture, siteOf(e), c.unit.textKind())
}

// blockText compiles the text of a definition or block. With chomp it loses one line end.
func (c *compiler) blockText(text *ast.TextBlock, chomp bool) action {
	if !chomp {
		return c.items(text.Items)
	}
	if items, ok := withoutLineEnd(text.Items); ok {
		return c.items(items)
	}
	return chomped(c.items(text.Items))
}

// atCall compiles the value of "@f(…)".
func (c *compiler) atCall(e *ast.CallExpr) valueFunc {
	switch callee := c.names.Callee(e.Name); {
	case callee.Call != nil:
		call := c.invocation(callee.Call, false)
		return func(r *run) value { return call.value(r, value{}) }
	case callee.Dotted != nil:
		return c.postfix(e)
	case callee.Host:
		call := c.hostCall(&ast.Call{Name: e.Name, Parens: e.Parens}, nil)
		return func(r *run) value { return call(r, value{}, false) }
	case callee.Forms != nil:
		return bareCall(e.Name)
	case callee.File != nil && e.Name.Name == lexicon.Read:
		f := callee.File
		return constant(text(f.Text()[f.Start():]).with(codeBits(escape.ForName(f.Name()))))
	}
	return constant(trivial) // an import, or a call that is refused
}

// invocation compiles a call. If it is a link of a chain, its first argument is the chain so far, even without a dot.
func (c *compiler) invocation(call *resolve.Call, isLink bool) *invocation {
	at := errorSite{call.Span, call.Span}
	n := &invocation{errorSite: at, from: c.unit, to: c.unitOf(call.To), caller: *call.Caller()}
	for i, arg := range call.Args {
		a := argument{slot: c.slot(arg.Param)}
		if arg.Value != nil && (i > 0 || !isLink) {
			switch e := arg.Value.(type) {
			case *ast.BlockExpr:
				a.eval = c.block(e, n.to.captureFor(a.slot))
			case *ast.Ident:
				a.eval, a.from = c.value(e), c.variable(e)
			default:
				a.eval = c.value(e)
			}
		}
		n.args = append(n.args, a)
	}
	return n
}

// calledBy returns the call of a template's function or file that e ends in, or nil, and the value before its dot.
func (c *compiler) calledBy(e ast.Expr) (_ *resolve.Call, receiver ast.Expr) {
	switch e := node.Unparen(e).(type) {
	case *ast.CallExpr:
		return c.names.Callee(e.Name).Call, nil
	case *ast.PostfixExpr:
		if last, ok := e.Suffixes[len(e.Suffixes)-1].(*ast.Call); ok {
			return c.names.Callee(last.Name).Call, node.Receiver(e)
		}
	}
	return nil, nil
}

func givesText(call *resolve.Call) bool {
	return call.To.Def == nil || node.Is[*ast.TextBlock](call.To.Def.Body.Body)
}

// writeCall compiles a call that givesText, so that the callee writes straight to the output.
func (c *compiler) writeCall(call *resolve.Call, receiver ast.Expr) action {
	var x valueFunc
	if receiver != nil {
		x = c.value(receiver)
	}
	n := c.invocation(call, false)
	return func(r *run) {
		var v value
		if x != nil {
			v = x(r)
		}
		n.enter(r, v)
		n.to.writeCalled(r)
		n.leave(r)
	}
}
