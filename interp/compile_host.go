package interp

import (
	"math"
	"reflect"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/source"
)

// hostCall compiles a call of the host's function. Receiver is the place of the value before the dot, if there is one.
func (c *compiler) hostCall(function *ast.Ident, parens source.Span, receiver *source.Span, arguments []ast.Expr) linkFunc {
	name, f, whole := function.Name, c.config.common.Funcs[function.Name], function.At.To(parens)
	var sites []*errorSite
	unwritten := 0 // a message does not count the value before a dot
	if receiver != nil {
		sites = []*errorSite{{*receiver, *receiver}}
		if receiver.Start < parens.Start {
			whole, unwritten = receiver.To(parens), 1
		}
	}
	for _, arg := range arguments {
		sites = append(sites, siteOf(arg))
	}
	if least, most := f.Arity(); most == 0 && unwritten == 1 {
		c.refuse(function.At, "%s takes no value before a dot; write @%[1]s()", name)
	} else if wrong := engine.WrongCount(name, len(sites)-unwritten, least-unwritten, most-unwritten); wrong != "" {
		c.refuse(function.At, "%s", wrong)
	}
	args, result, who := compileAll(arguments, c.value), &errorSite{function.At, whole}, name+"()"
	return func(r *run, x value, _ bool) value {
		values := make([]Value, 0, len(sites))
		if len(args) < len(sites) {
			values = append(values, Value{x})
		}
		for _, arg := range args {
			values = append(values, Value{arg(r)})
		}
		for i := range values {
			r.enter(sites[i])
			values[i] = r.export(values[i].v, f.Param(i), 0)
		}
		r.enter(result)
		out := engine.Invoke(&r.Run, who, f, values, len(args), plain, func(bad *host.ArgError) {
			span := sites[bad.Index].at
			r.FailAt(span, "%s needs %s, but %s is %s", who, bad.Want, r.nameOf(span), values[bad.Index].value().describe())
		})
		v := r.fromHost(out, result, 0, noStep)
		v.kind &^= allDigits // it has been computed, unlike a number of the data
		if v.is(kindString) {
			r.Alloc(v.size(), 1)
		} else if v.is(kindVector) {
			r.Alloc(v.length(), valueSize)
		}
		return r.writable(v)
	}
}

// asGiven returns v for a parameter of type want, or for a part of one, if it needs no copy:
// it is unchanged host data of that very type, or the whole argument is a string.
func (r *run) asGiven(v value, want reflect.Type, depth int) (_ Value, ok bool) {
	if v.kind == kindVector && v.vector().items == nil && v.vector().nested == nil && v.vector().source.is(readOnly) {
		v = v.vector().source // still as it was given
	}
	if size, ok := v.origin().Is(want); ok {
		if depth > 0 {
			size += int(want.Size())
		}
		r.Alloc(size, 1)
		return Value{v}, true
	}
	switch {
	case !v.is(kindString):
	case want == reflect.TypeFor[Markup]() || want == reflect.TypeFor[*Markup]():
		return Value{text(r.shown(Value{v}, &r.unit.escaping))}, true
	case depth == 0:
		r.Walk(v.size())
		return Value{text(v.string()).with(v.markupBits())}, true
	}
	return Value{}, false
}

// plain is the [host.Plain] of this language.
func plain(v Value, want reflect.Type) any {
	if original, ok := v.v.origin().Original(want); ok {
		return original
	}
	switch x := v.v; {
	case want.Kind() == reflect.Interface:
		return v.Interface()
	case x.is(kindNumber) && want.Kind() == reflect.Bool:
		return builtin.IsTrue(x.num)
	case x.is(kindNumber) && reflect.Int <= want.Kind() && want.Kind() <= reflect.Uintptr:
		if d := decimalOf(x.num, nil); len(d.digits) <= d.point { // it prints as a whole number
			return math.Round(x.num)
		}
	}
	return v.parts()
}
