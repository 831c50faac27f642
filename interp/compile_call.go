package interp

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// A function is the body of a built-in one. Its arguments have the number and
// types that package builtin gives them, and r.site is the call.
type function = func(r *run, x value, args []value) value

func lookupFunction(name string) function {
	for _, group := range []map[string]function{numberFunctions, stringFunctions, vectorFunctions, anyFunctions} {
		if f := group[name]; f != nil {
			return f
		}
	}
	return nil
}

func (c *compiler) call(subject source.Span, call *ast.Call) suffixFunc {
	name, at := call.Name.Name, &site{call.Name.At, subject}
	callee := c.names.Callee(call.Name)
	switch {
	case callee.Host:
		return c.hostCall(call.Name, call.Parens, &subject, call.Args)
	case callee.Call != nil:
		return c.invocation(callee.Call).value
	}
	forms := slices.DeleteFunc(slices.Clone(callee.Forms), func(f *builtin.Func) bool { return !f.Takes(len(call.Args)) })
	receiver := &need{span: subject, who: named(name + "()")}
	for _, f := range forms {
		receiver.what |= f.On
	}
	args, body := compileAll(call.Args, c.value), lookupFunction(name)
	if mathFunctions[name].arity == len(args)+1 {
		body = mathFunctions[name].boxed
	}
	return func(r *run, x value) value {
		if x.typ()&receiver.what == 0 {
			r.wrongType(x, receiver)
		}
		form := forms[0]
		for i := 1; form.On&x.typ() == 0; i++ {
			form = forms[i]
		}
		base := len(r.stack)
		for i, arg := range args {
			v := arg(r)
			if v.typ()&form.Params[i].Type == 0 {
				r.wrongType(v, &need{call.Args[i].Span(), parameter(form, i), form.Params[i].Type})
			}
			r.stack = append(r.stack, v)
		}
		r.enter(at)
		r.Step(1)
		result := body(r, x, r.stack[base:])
		r.stack = r.stack[:base]
		return result
	}
}

func parameter(f *builtin.Func, i int) user { return named(f.Params[i].Name + " in " + f.Signature()) }

// isMathCall reports whether s calls a built-in function from numbers to a number.
func (c *compiler) isMathCall(s ast.Suffix) bool {
	call, ok := s.(*ast.Call)
	return ok && mathFunctions[call.Name.Name].arity == len(call.Args)+1 && c.names.Callee(call.Name).Forms != nil
}

// mathCall compiles an expression whose last suffix isMathCall.
func (c *compiler) mathCall(e *ast.PostfixExpr) numberFunc {
	call, receiver := e.Suffixes[len(e.Suffixes)-1].(*ast.Call), node.Receiver(e)
	name, at := call.Name.Name, &site{at: call.Name.At}
	f := mathFunctions[name]
	xSlot, x := c.operand(receiver, named(name+"()"))
	ySlot, y := xSlot, func(*run) float64 { return 0 }
	if f.arity == 2 {
		ySlot, y = c.operand(call.Args[0], parameter(builtin.Lookup(name)[0], 0))
	}
	return func(r *run) float64 {
		a, b := r.number(xSlot, x), r.number(ySlot, y)
		r.StepAt(&at.at, 1)
		return r.finite(f.apply(r, at, a, b), &at.at)
	}
}
