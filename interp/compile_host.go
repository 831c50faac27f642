package interp

import (
	"errors"
	"fmt"
	"math"
	"reflect"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
)

func (c *compiler) hostCall(f *host.Func, at *site, call *ast.Call) suffixFunc {
	name := call.Name.Name
	if least, most := f.Arity(); len(call.Args)+1 < least || most >= 0 && len(call.Args)+1 > most {
		takes := builtin.Arguments(least - 1)
		if most < 0 {
			takes = "at least " + takes
		}
		c.refuseCall(call, fmt.Sprintf("%s takes %s, not %d", name, takes, len(call.Args)))
	}
	args, sites := compileAll(call.Args, c.value), []*site{{at.subject, at.subject}}
	for _, arg := range call.Args {
		sites = append(sites, siteOf(arg))
	}
	result := &site{at.at, at.subject.To(call.Parens)}
	return func(r *run, x value) value {
		values := append(make([]Value, 0, len(sites)), Value{x})
		for _, arg := range args {
			values = append(values, Value{arg(r)})
		}
		for i := range values {
			r.at = sites[i]
			values[i] = r.argument(values[i].v, f.Param(i))
		}
		r.at = result
		r.step(8 + 2*len(args))
		out, err := host.Call(r.budget.Context(), f, values, plain)
		if bad, ok := errors.AsType[*host.ArgError](err); ok {
			span := sites[bad.Index].at
			r.failAt(span, "%s() needs %s, but %s is %s", name, bad.Want, r.nameOf(span), values[bad.Index].value().describe())
		} else if err != nil {
			r.fail("%s() failed: %w", name, err)
		}
		r.settle() // the function may have taken long
		v := r.fromHost(r.unit.reader.Read(out), result, 0, noStep)
		if v.is(kindString) {
			r.alloc(v.size(), 1)
		} else if v.is(kindVector) {
			r.alloc(v.length(), valueSize)
		}
		return r.thaw(v)
	}
}

// argument readies v for a parameter of type want. What the host gave and now
// wants back as it was needs no copy; nor does a string.
func (r *run) argument(v value, want reflect.Type) Value {
	if v.kind == kindVector && v.vector().items == nil && v.vector().nested == nil && v.vector().source.is(readOnly) {
		v = v.vector().source // still as it was given
	}
	switch {
	case v.is(kindString):
		r.walk(v.size())
		return Value{text(v.string()).markedIf(v.is(markup))}
	case v.is(readOnly) && v.list().Is(want):
		r.alloc(v.length(), int(want.Elem().Size()))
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
