package interp

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// call compiles ".f(…)" for a function that is not a template's.
func (c *compiler) call(subject source.Span, call *ast.Call) linkFunc {
	name, at := call.Name.Name, &errorSite{call.Name.At, subject}
	callee := c.names.Callee(call.Name)
	if callee.Host || callee.Method {
		return c.hostCall(call, &subject)
	}
	var forms []*builtin.Func // those that take this many arguments; none if the resolver has refused the call
	receiver := &requirement{span: subject, who: fault.Call(name)}
	for _, f := range callee.Forms {
		if f.Takes(len(callee.Args)) {
			forms = append(forms, f)
			receiver.want |= f.On
		}
	}
	body := lookupFunction(name)
	if len(forms) > 0 && forms[0].Gives == builtin.OrDefault {
		return c.orDefault(callee.Args[0], at, body)
	}
	args := make([]builtinArgument, len(callee.Order))
	for n, i := range callee.Order {
		var p builtin.Param
		if len(forms) > 0 {
			p = forms[0].Params[i]
		}
		args[n] = builtinArgument{c.argumentFor(p, callee.Args[i]), i, callee.Args[i].Span()}
	}
	if mathFunctions[name].arity == len(args)+1 {
		body = mathFunctions[name].boxed
	}
	if len(forms) > 0 && forms[0].ReadsMarkup() && c.unit.reads != 0 {
		body = c.onReading(forms, body)
	}
	if len(forms) > 0 && forms[0].Gives == builtin.Mapped && node.Is[*ast.ArrowExpr](callee.Args[0]) {
		if bits, plain := c.textBits(callee.Args[0].(*ast.ArrowExpr).Body), body; bits != 0 {
			body = func(r *run, x value, args []value) value { return plain(r, x, args).ifEmpty(bits) }
		}
	}
	general := func(r *run, x value, lenient bool) value {
		if x.typ()&receiver.want == 0 && forms[0].Writes {
			r.enter(at)
			x = r.asText(x, 0)
		}
		if x.typ()&receiver.want == 0 {
			if lenient && x.is(kindTrivial) {
				return value{}
			}
			r.wrongType(x, receiver)
		}
		form, base := formFor(forms, x), len(r.stack)
		for n := range args {
			arg := &args[n]
			v, want := arg.eval(r), form.Params[arg.param].Type
			if v.typ()&want == 0 && v.kind != kindArrow {
				r.wrongType(v, &requirement{arg.at, fault.Argument(form, arg.param), want})
			}
			if base+arg.param == len(r.stack) {
				r.stack = append(r.stack, v)
			} else {
				r.placeArgument(base+arg.param, v)
			}
		}
		r.enter(at)
		r.Step(1)
		result := body(r, x, r.stack[base:])
		r.stack = r.stack[:base]
		return result
	}
	return c.withLiterals(callee.Args, forms, at, body, general)
}

// withLiterals is for a call whose arguments are all literals, as most are. They are checked and laid out only once.
// No function changes its arguments, unless they are markup.
func (c *compiler) withLiterals(
	args []ast.Expr, forms []*builtin.Func, at *errorSite, body function, general linkFunc,
) linkFunc {
	values := make([]value, len(args))
	for i, arg := range args {
		switch arg := arg.(type) {
		case nil: // a named one skips it
			continue
		case *ast.NumberLit:
			values[i] = number(arg.Value)
		case *ast.StringLit:
			values[i] = c.literal(arg)
		}
		if values[i].kind == unset || values[i].is(markup) {
			return general
		}
	}
	var fitting kind // the types of x whose form takes these values
	for _, form := range forms {
		fits := true
		for i, v := range values {
			fits = fits && (v.kind == unset || v.typ()&form.Params[i].Type != 0)
		}
		if fits {
			fitting |= kind(form.On)
		}
	}
	return func(r *run, x value, lenient bool) value {
		if !x.is(fitting) {
			return general(r, x, lenient)
		}
		r.enter(at)
		r.Step(1)
		return body(r, x, values)
	}
}

// formFor returns the form of a function that takes x. There must be one.
func formFor(forms []*builtin.Func, x value) *builtin.Func {
	i := 0
	for forms[i].On&x.typ() == 0 {
		i++
	}
	return forms[i]
}

// onReading makes a function work on the text that markup reads as. On the way to a raw() it works on the markup
// as that is written, so that t.replaceMatches("\n", "<br>").raw() keeps the tags of t, and its data escaped.
func (c *compiler) onReading(forms []*builtin.Func, body function) function {
	if c.inRaw && forms[0].Result != builtin.Number {
		encodes := forms[0].Encodes && forms[0].Name != "string"
		return func(r *run, x value, args []value) value {
			var data kind
			if x.is(kindString) && !encodes {
				data = r.escapedDataIn(x, 0)
			}
			x.kind &^= x.markupBits()
			result := body(r, x, args)
			if result.is(kindString) {
				result.kind |= data
			}
			return result
		}
	}
	takesMany := forms[0].TakesAnyNumber()
	return func(r *run, x value, args []value) value {
		if !takesMany && !x.is(markup|kindVector) && !slices.ContainsFunc(args, r.mayHaveEscapes) {
			return body(r, x, args)
		}
		return r.callOnReading(formFor(forms, x), body, x, args)
	}
}

// A builtinArgument is one that is written in a call of a built-in function.
type builtinArgument struct {
	eval  valueFunc
	param int
	at    source.Span
}

func (c *compiler) argumentFor(p builtin.Param, arg ast.Expr) (eval valueFunc) {
	if arrow, ok := arg.(*ast.ArrowExpr); ok {
		return constant(c.arrow(arrow, p).value())
	}
	if p.IsDate && node.Is[*ast.PostfixExpr](arg) && !c.inKey {
		n := c.chainFor(arg, true)
		return func(r *run) value { return n.read(r, false) }
	}
	outer := c.inKey
	c.inKey = p.Key != 0
	eval, c.inKey = c.value(arg), outer
	if p.IsPattern {
		c.literalPattern(arg)
	}
	return eval
}

// placeArgument puts one that is named out of its turn on the stack. Those that it skips are unset.
func (r *run) placeArgument(i int, v value) {
	for len(r.stack) <= i {
		r.stack = append(r.stack, value{})
	}
	r.stack[i] = v
}

// orDefault compiles ".default(y)". Y is evaluated even if it is not needed, but may then be missing.
// Templates rely on the draws and assignments in it.
func (c *compiler) orDefault(y ast.Expr, at *errorSite, body function) linkFunc {
	other, onlyFails := c.chainOf(y), c.names.OnlyFails(y)
	return func(r *run, x value, _ bool) value {
		if onlyFails && !needsDefault(x) {
			return x
		}
		v := other.read(r, !needsDefault(x))
		r.StepAt(&at.at, 1)
		r.stack = append(r.stack, v)
		v, r.stack = body(r, x, r.stack[len(r.stack)-1:]), r.stack[:len(r.stack)-1]
		return v
	}
}

// bareCall compiles "@f()" for a built-in function that takes no value.
func bareCall(name *ast.Ident) valueFunc {
	at, body := siteOf(name), lookupFunction(name.Name)
	return func(r *run) value {
		r.enter(at)
		r.Step(1)
		return body(r, value{}, nil)
	}
}

// isMathCall reports whether s calls a built-in function from numbers to a number.
func (c *compiler) isMathCall(s ast.Suffix) bool {
	call, ok := s.(*ast.Call)
	return ok && mathFunctions[call.Name.Name].arity == len(call.Args)+1 && call.Named == nil &&
		c.names.Callee(call.Name).Forms != nil
}

// mathCall compiles an expression whose last suffix isMathCall.
func (c *compiler) mathCall(e *ast.PostfixExpr) numberFunc {
	call, receiver := e.Suffixes[len(e.Suffixes)-1].(*ast.Call), node.Receiver(e)
	name, at := call.Name.Name, &errorSite{at: call.Name.At}
	f := mathFunctions[name]
	xSlot, x := c.operand(receiver, fault.Call(name))
	ySlot, y := xSlot, func(*run) float64 { return 0 }
	if f.arity == 2 {
		ySlot, y = c.operand(call.Args[0], fault.Argument(builtin.Lookup(name)[0], 0))
	}
	return func(r *run) float64 {
		a, b := r.number(xSlot, x), r.number(ySlot, y)
		r.StepAt(&at.at, 1)
		return r.finite(f.apply(r, at, a, b), &at.at)
	}
}
