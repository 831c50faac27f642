package infer

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file follows the methods of Go values. One without arguments is taken to give the same each time,
// so that a test of it guards a later read, as for a field.

// A receiver says which methods a value has. The zero receiver has none.
type receiver struct {
	methods  *host.MethodSet
	original *host.MethodSet // see [contract.Type]
	mixed    bool            // they differ from one value to another
}

// joinReceivers returns the receiver of a value that may be t or u. A null has the methods of what it would point to.
func joinReceivers(t, u traits) receiver {
	switch {
	case t.receiver == u.receiver, u.kinds == trivial && u.receiver == receiver{}:
		return t.receiver
	case t.kinds == trivial && t.receiver == receiver{}:
		return u.receiver
	}
	return receiver{mixed: true}
}

// receiverOf returns the receiver that covers some values of the sample.
func receiverOf(samples []host.Value) (r receiver) {
	for _, s := range samples {
		if own := s.Methods(); r.methods != nil && own != r.methods && s.Kind != host.Null {
			return receiver{mixed: true}
		} else if own != nil {
			r.methods = own
		}
	}
	return r
}

func (h Host) callsMethods() bool { return h.reader != nil && h.reader.GoAccess }

// dataMethods returns the methods of the data itself.
func (h Host) dataMethods() receiver {
	switch {
	case h.Contract != nil:
		return receiver{methods: h.Contract.Methods}
	case h.Sample != nil:
		return receiverOf(h.Sample.Runs())
	}
	return receiver{mixed: true}
}

// methodNames returns the methods that the template may call on r, for advice on spelling.
func (h Host) methodNames(r receiver) []string {
	if !h.callsMethods() {
		return nil
	}
	return r.methods.Names()
}

// methodRead follows v.name if that is a method, or may be one. A message calls v the subject.
func (a *analyzer) methodRead(v value, subject, name string, named ast.Node) (_ value, isMethod bool) {
	if !host.IsMethodName(name) || v.kinds == 0 {
		return value{}, false
	}
	m := v.methods.Named(name)
	if m == nil && (!a.callsMethods() || !v.mixed && !v.vague) {
		return value{}, false
	}
	presence := a.findField(v, name).presence
	switch {
	case m == nil && presence&always != 0, !a.callsMethods() && presence == always:
		return value{}, false
	case m == nil:
		return a.unknownMethod(v, subject, name, named.Span()), true
	case !a.callsMethods() && presence&always != 0: // a map may have a key of that name
		a.warn(WrongCall, named.Span(), "%s", fault.NeedsGoAccess(m))
		return value{}, false
	}
	a.requireReceiver(v, m, subject, named)
	if !a.requireCallable(m, 0, named.Span()) {
		return value{}, true
	}
	return a.asTested(v, name, a.resultOfFunc(m.Func, true)), true
}

// methodKey is [analyzer.namedKey] for the name of a method.
func (a *analyzer) methodKey(p builtin.Param, c call, item value) (key value, isMethod bool) {
	name, isConstant := c.args[0].asString()
	if !isConstant {
		return value{}, false
	}
	found := item
	if p.IsTest {
		found = item.only(^trivial)
	}
	read := func() { key, isMethod = a.methodRead(found, "an item of "+a.quote(c.at), name, c.exprs[0]) }
	if least, _ := a.length(c.x); least == 0 {
		a.doubtfully(read)
	} else {
		read()
	}
	if !p.IsTest {
		return key, isMethod
	}
	if a.takesNull[c.exprs[0]] {
		found = item
	}
	if found.may(holders) {
		found.known = found.known.with(pathTo(name), builtin.Any&^trivial)
	}
	return found, isMethod
}

// methodCall follows x.F(…), or @F(…) where x is the data. It is false if the call is of the host's function.
func (a *analyzer) methodCall(x value, subject string, name *ast.Ident, args []hostOperand) (_ value, isMethod bool) {
	x = a.ownerOf(x, name.Name)
	m, isHosts := x.methods.Named(name.Name), a.names.Callee(name).Host
	switch {
	case x.kinds == 0:
		return value{}, true
	case m != nil:
	case x.mixed || x.vague || x.untracked:
		return a.unknownMethod(x, subject, name.Name, name.At), true
	case isHosts:
		return value{}, false
	default:
		advice := wording.Hint(name.Name, slices.Concat(x.methods.Names(), builtin.Names()))
		a.report(WrongCall, name.At, "%s", fault.NoMethod(subject, name.Name)+advice).Doubtful = x.may(trivial)
		return value{}, true
	}
	a.requireReceiver(x, m, subject, name)
	if !a.requireCallable(m, len(args), name.At) {
		return value{}, true
	}
	result := a.callOf(m.Func, name.Name, args)
	if len(args) == 0 {
		result = a.asTested(x, name.Name, result)
	}
	return result, true
}

// asTested returns the result of a method of v, as far as tests have narrowed it.
func (a *analyzer) asTested(v value, name string, result value) value {
	result, _ = v.known.apply(name, result)
	result.identity = v.identityOf(name)
	return result
}

// unknownMethod returns the result of a method of a value whose Go type is not known.
func (a *analyzer) unknownMethod(v value, subject, name string, at source.Span) value {
	if a.proving && !v.vague {
		a.warn(WrongCall, at, "%s may be of several Go types, so it may have no method %s", subject, name)
	}
	return a.unknown
}

// requireReceiver warns if v may be null, unless a test has shown that the method gives something.
func (a *analyzer) requireReceiver(v value, m *host.Method, subject string, named ast.Node) {
	a.takesNull[named] = a.takesNull[named] || m.OnPointer
	isTested := !v.lateNull && v.known.at(pathTo(m.Name))&missing == 0
	if v.may(trivial) && (a.proving || v.nullable) && !isTested {
		a.warnOfAbsence(subject, named.Span(), "%s is called on %s, which may be null%s",
			m.Name, subject, guard(subject, subject, v))
	}
}

// requireCallable reports whether a run can call a method with n arguments.
func (a *analyzer) requireCallable(m *host.Method, n int, at source.Span) bool {
	wrong := fault.WrongCount(m.Name, m.Func, n, false)
	if !a.callsMethods() {
		wrong = fault.NeedsGoAccess(m)
	}
	if wrong != "" {
		a.report(WrongCall, at, "%s", wrong)
	}
	return wrong == ""
}

// mayTakeNull reports whether a link may give something for a null, as a method with a pointer receiver may.
func (a *analyzer) mayTakeNull(link resolve.Link) bool {
	switch s := link.Step.(type) {
	case *ast.Field:
		return a.takesNull[s.Name]
	case *ast.Call:
		return a.takesNull[s.Name] || link.Callee.Exists() && link.Callee.TakesTrivial()
	}
	return link.Callee.Exists() && link.Callee.TakesTrivial()
}
