package interp

import (
	"math"
	"reflect"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// hostCall compiles a call of the host's function. Receiver is the span of the first argument, or nil if there is none.
func (c *compiler) hostCall(call *ast.Call, receiver *source.Span) linkFunc {
	function, parens := call.Name, call.Parens
	name, f, whole := function.Name, c.config.common.Funcs[function.Name], function.At.To(parens)
	var sites []*errorSite
	if receiver != nil {
		sites = []*errorSite{{*receiver, *receiver}}
	}
	hasDot := receiver != nil && receiver.Start < parens.Start
	if hasDot {
		whole = receiver.To(parens)
	}
	for _, arg := range call.Args {
		sites = append(sites, siteOf(arg))
	}
	if wrong := fault.WrongCount(name, f, len(sites), hasDot); wrong != "" {
		file := c.scope.File
		c.faults = append(c.faults, &source.Diagnostic{
			File: file.File, Span: function.At, Rule: resolve.RuleCall, Via: file.Via, Message: wrong,
		})
	}
	args, result, who := compileAll(call.Args, c.value), &errorSite{function.At, whole}, name+"()"
	reads := !c.inRaw // see onReading
	return func(r *run, x value, _ bool) value {
		values := make([]Value, 0, len(sites))
		if len(args) < len(sites) {
			values = append(values, Value{x})
		}
		for _, arg := range args {
			values = append(values, Value{arg(r)})
		}
		wasEscaped := false
		for i := range values {
			r.enter(sites[i])
			v, want := values[i].v, f.Param(i)
			if reads && want.Kind() == reflect.String && want != reflect.TypeFor[Markup]() {
				v = r.readAs(v)
				wasEscaped = wasEscaped || v.kind != values[i].v.kind
			}
			values[i] = r.export(v, want, 0)
		}
		r.enter(result)
		out := engine.Invoke(&r.Run, who, f, values, len(args), plain, func(bad *host.ArgError) {
			span, got := sites[bad.Index].at, values[bad.Index].value()
			r.FailAt(span, "%s needs %s, but %s is %s", who, bad.Want, r.nameOf(span), got.describe())
		})
		v := r.fromHost(out, result, 0, noStep)
		v.kind &^= allDigits // it has been computed, unlike a number of the data
		if v.is(kindString) {
			r.Alloc(v.size(), 1)
		} else if v.is(kindVector) {
			r.Alloc(v.length(), valueSize)
		}
		if wasEscaped {
			v = r.escapedAgain(v)
		}
		return r.writable(v)
	}
}

// asGiven returns v for a parameter of type want, or for an item or field of one, if v needs no copy.
// That is so for unchanged host data of exactly that type, and for an argument that is a string.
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
