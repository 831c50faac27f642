package interp

import (
	"math"
	"reflect"
	"strconv"
	"time"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// A hostCall is one call of the host's function or of a method.
type hostCall struct {
	name   string
	result *errorSite
	args   []valueFunc  // those between the parentheses
	sites  []*errorSite // of the arguments, after that of the value before the dot if there is one
	reads  bool         // see onReading
}

// hostCall compiles a call of the host's function or of a method. Receiver is the span of the value before the dot
// or of the first argument, or nil if the link gets neither; a method is then one of the data.
func (c *compiler) hostCall(call *ast.Call, receiver *source.Span) linkFunc {
	name, f := call.Name.Name, c.config.common.Funcs[call.Name.Name]
	n := &hostCall{
		name: name, result: &errorSite{call.Name.At, call.Name.At.To(call.Parens)},
		args: compileAll(call.Args, c.value), reads: !c.inRaw,
	}
	if receiver != nil {
		n.sites = []*errorSite{{*receiver, *receiver}}
	}
	hasDot := receiver != nil && receiver.Start < call.Parens.Start
	if hasDot {
		n.result.subject = receiver.To(call.Parens)
	}
	for _, arg := range call.Args {
		n.sites = append(n.sites, siteOf(arg))
	}
	wrong := ""
	if f != nil {
		wrong = fault.WrongCount(name, f, len(n.sites), hasDot)
	}
	if c.names.Callee(call.Name).Method {
		return n.methodOrFunction(f, wrong)
	}
	if wrong != "" {
		file := c.scope.File
		c.faults = append(c.faults, &source.Diagnostic{
			File: file.File, Span: call.Name.At, Rule: resolve.RuleCall, Via: file.Via, Message: wrong,
		})
	}
	return func(r *run, x value, _ bool) value { return n.function(r, f, x) }
}

// takesTime reports whether a link calls a function of the host's whose first parameter is a time.Time.
func (c *compiler) takesTime(link resolve.Link) bool {
	call, ok := link.Step.(*ast.Call)
	if !ok || !link.Callee.Host || link.Callee.Method {
		return false
	}
	f := c.config.common.Funcs[call.Name.Name]
	least, _ := f.Arity()
	return least > 0 && f.Param(0) == reflect.TypeFor[time.Time]()
}

// readToPass is read before such a function, which needs only the Go value of a time.Time, and not its text.
func (f *fieldSite) readToPass(r *run, v value, lenient bool) value {
	if v.kind == kindRecord {
		if t, ok := f.field.TimeToPass(v.fields()); ok {
			return record(t)
		}
	}
	return f.read(r, v, lenient)
}

// methodOrFunction calls the method of the value, or else f, which may be nil. Wrong says why f cannot be called.
func (n *hostCall) methodOrFunction(f *host.Func, wrong string) linkFunc {
	cache := &host.MethodCache{Name: n.name}
	return func(r *run, x value, lenient bool) value {
		m, self := cache.Find(x.origin())
		switch {
		case m != nil:
			base := n.push(r)
			v, found := n.method(r, m, self, r.stack[base:])
			r.stack = r.stack[:base]
			if found {
				return r.writable(v)
			}
		case wrong != "":
			r.FailAt(n.result.at, "%s", wrong)
		case f != nil:
			return n.function(r, f, x)
		}
		if !lenient && !r.isFromGo() || !x.is(kindTrivial) {
			r.noMethod(n, x)
		}
		return r.missingFrom(x)
	}
}

// push evaluates the arguments onto the stack, and returns where they start.
func (n *hostCall) push(r *run) (base int) {
	base = len(r.stack)
	for _, arg := range n.args {
		v := arg(r)
		r.stack = append(r.stack, v)
	}
	return base
}

// function calls f. X is its first argument, unless it has none.
func (n *hostCall) function(r *run, f *host.Func, x value) value {
	base := len(r.stack)
	if len(n.sites) > 0 {
		r.stack = append(r.stack, x)
	}
	n.push(r)
	v, err := n.invoke(r, f, nil, r.stack[base:])
	r.stack = r.stack[:base]
	n.check(r, err)
	return r.writable(v)
}

// check fails the run if the call has failed.
func (n *hostCall) check(r *run, err error) {
	if err != nil {
		r.Fail("%s() failed: %w", n.name, err)
	}
}

// invoke calls a function, or a method of self. The error is the host's own, or its panic.
func (n *hostCall) invoke(r *run, f *host.Func, self host.Pointer, args []value) (value, error) {
	slots, wasEscaped := r.hostFrame().Slots(len(args)), false
	r.enter(n.result)
	for i, v := range args {
		if !r.passAsItIs(v, f.ParamAt(i), &slots[i]) {
			hadEscapes := n.pass(r, v, f.ParamAt(i), &slots[i], n.sites[len(n.sites)-len(args)+i])
			wasEscaped = wasEscaped || hadEscapes
		}
	}
	r.BeforeCall(len(n.args))
	out, err := r.frame.Call(r.Budget.Context(), f, self, r.Unit.Reader)
	if err != nil {
		return value{}, err
	}
	r.Settle() // the function may have taken long
	v := fromHostFast(out)
	if v.kind == unset {
		v = r.fromHost(out, n.result, 0, noStep)
	}
	if v.is(allDigits) { // it has been computed, unlike a number of the data
		v.kind = v.kind&^allDigits | isResult
	}
	if v.is(kindString) {
		r.Alloc(v.size(), 1)
	} else if v.is(kindVector) {
		r.Alloc(v.length(), valueSize)
	}
	if wasEscaped {
		v = r.escapedAgain(v)
	}
	return v, nil
}

func (r *run) hostFrame() *host.Frame {
	if r.frame == nil {
		r.frame = new(host.Frame)
	}
	return r.frame
}

// passAsItIs is a fast path of [hostCall.pass] for an argument that needs no conversion.
func (r *run) passAsItIs(v value, p *host.Param, to *host.Slot) bool {
	if v.aux != nil {
		if has, done := to.SetOriginal(v.origin(), p); has {
			return done
		}
	}
	switch isNumber := v.is(kindNumber); {
	case p.Plain == reflect.String && v.is(kindString) && !r.mayHaveEscapes(v):
		r.Walk(v.size())
		to.SetString(v.string())
	case p.Plain == reflect.Int64 && isNumber && isWhole(v.num) && v.num < 1<<63:
		host.Set(to, int64(v.num))
	case p.Plain == reflect.Float64 && isNumber:
		host.Set(to, v.num+0) // never -0
	case p.Plain == reflect.Bool && isNumber:
		host.Set(to, builtin.IsTrue(v.num))
	case p.Plain == reflect.Interface && v.is(kindString):
		r.Walk(v.size())
		to.SetAny(computed(Value{v}))
	case p.Plain == reflect.Interface && isNumber:
		v.num += 0
		to.SetAny(computed(Value{v}))
	case p.IsStrings && v.is(readOnly) && v.list().IsStrings():
		r.Alloc(v.length()+1, valueSize)
		r.Step(v.length())
		to.SetStrings(v.list())
	default:
		return false
	}
	return true
}

// pass converts an argument. It reports whether that was markup with escapes, which the function gets as plain text.
func (n *hostCall) pass(r *run, given value, p *host.Param, to *host.Slot, at *errorSite) (wasEscaped bool) {
	r.enter(at)
	v := given
	if r.isFromGo() && v.is(kindTrivial) && p.Type.Kind() == reflect.String {
		v = text("") // as a key that a map of strings lacks is under Go's option missingkey=zero
	}
	if n.reads && p.Type.Kind() == reflect.String && !host.TakesMarkup(p.Type) {
		v = r.readAs(v)
		wasEscaped = v.kind != given.kind
	}
	arg := r.export(v, p.Type, 0)
	r.enter(n.result)
	if want := host.SetDecoded(to, p, arg, plain); want != "" {
		r.FailAt(at.at, "%s() needs %s, but %s is %s", n.name, want, r.nameOf(at.at), arg.value().describe())
	}
	return wasEscaped
}

// asGiven returns v for a parameter of type want, or for an item or field of one, if v needs no copy.
// That is so for unchanged host data of exactly that type, and for an argument that is a string.
func (r *run) asGiven(v value, want reflect.Type, depth int) (_ Value, ok bool) {
	if size, ok := v.origin().Is(want); ok {
		if depth > 0 {
			size += int(want.Size())
		}
		r.Alloc(size, 1)
		return Value{v}, true
	}
	if other := v.origin().StructType(); other != nil && host.TakesStruct(want) {
		r.Fail("%s", fault.OtherStruct(want, other))
	}
	switch {
	case !v.is(kindString):
	case host.TakesMarkup(want):
		return Value{text(r.shown(Value{v}, &r.unit.escaping))}, true
	case depth == 0:
		r.Walk(v.size())
		return Value{text(v.string()).with(v.markupBits() | v.kind&(allDigits|isResult))}, true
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
		return computed(v)
	case x.is(kindNumber) && want.Kind() == reflect.Bool:
		return builtin.IsTrue(x.num)
	case x.is(kindNumber) && reflect.Int <= want.Kind() && want.Kind() <= reflect.Uintptr:
		if printsWhole(x.num) {
			return math.Round(x.num)
		}
	}
	return v.parts()
}

func printsWhole(x float64) bool {
	if isWhole(x) {
		return true
	}
	d := decimalOf(x, nil)
	return len(d.digits) <= d.point
}

// computed returns what a parameter of type any gets for a value that has no Go value behind it.
func computed(v Value) any {
	switch x, isFromGo := v.v, v.v.is(allDigits|isResult); {
	case x.is(isBoolean | isAnswer):
		return x.num != 0
	case x.is(kindNumber) && !isFromGo && printsWhole(x.num) && math.Abs(x.num) < math.MaxInt:
		return int(math.Round(x.num))
	case x.is(kindString) && isFromGo:
		if n, err := strconv.Atoi(x.string()); err == nil {
			return n
		}
	}
	return v.partsAs(func(part Value) any { return plain(part, reflect.TypeFor[any]()) })
}
