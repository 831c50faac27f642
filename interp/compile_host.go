package interp

import (
	"math"
	"reflect"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

func (c *compiler) hostCall(f *host.Func, at *site, call *ast.Call) suffixFunc {
	name := call.Name.Name
	least, most := f.Arity() // these count the value before the dot, and the message does not
	if wrong := engine.WrongCount(name, len(call.Args), least-1, most-1); wrong != "" {
		c.faults.Add(call.Name.At, "%s", wrong).Rule = resolve.RuleCall
	}
	args, sites := compileAll(call.Args, c.value), []*site{{at.subject, at.subject}}
	for _, arg := range call.Args {
		sites = append(sites, siteOf(arg))
	}
	result, who := &site{at.at, at.subject.To(call.Parens)}, name+"()"
	return func(r *run, x value) value {
		values := append(make([]Value, 0, len(sites)), Value{x})
		for _, arg := range args {
			values = append(values, Value{arg(r)})
		}
		for i := range values {
			r.enter(sites[i])
			values[i] = r.argument(values[i].v, f.Param(i))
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

// argument prepares v for a parameter of type want. It copies v, unless v is a
// string, or unchanged host data of that very type.
func (r *run) argument(v value, want reflect.Type) Value {
	if v.kind == kindVector && v.vector().items == nil && v.vector().nested == nil && v.vector().source.is(readOnly) {
		v = v.vector().source // still as it was given
	}
	switch {
	case v.is(kindString):
		r.Walk(v.size())
		return Value{text(v.string()).markedIf(v.is(markup))}
	case v.is(readOnly) && v.list().Is(want):
		r.Alloc(v.length(), int(want.Elem().Size()))
		return Value{v}
	case v.is(kindRecord) && v.fields().Is(want):
		return Value{v}
	}
	return r.export(v, 0)
}

// plain is the [host.Plain] of this language.
func plain(v Value, want reflect.Type) any {
	var original any
	var ok bool
	switch x := v.v; {
	case want.Kind() == reflect.Interface:
		return v.Interface()
	case x.is(readOnly):
		original, ok = x.list().Original(want)
	case x.is(kindRecord):
		original, ok = x.fields().Original(want)
	case x.is(kindNumber) && want.Kind() == reflect.Bool:
		return isTrue(x.num)
	case x.is(kindNumber) && reflect.Int <= want.Kind() && want.Kind() <= reflect.Uintptr:
		if d := decimalOf(x.num, nil); len(d.digits) <= d.point { // it prints as a whole number
			return math.Round(x.num)
		}
	}
	if ok {
		return original
	}
	return v.parts()
}
