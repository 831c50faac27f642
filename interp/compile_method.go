package interp

import (
	"errors"
	"runtime"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/fault"
)

// This file has the methods that a template reads as it reads fields, without parentheses.

// A methodSite is a name that may be that of a method. It is nil for a name that cannot.
type methodSite struct {
	host.MethodCache
	isFirst bool // methods can be called, so one hides a field of its name, as in text/template
}

func newMethodSite(name string, reader *host.Reader) *methodSite {
	if !host.IsMethodName(name) {
		return nil
	}
	return &methodSite{host.MethodCache{Name: name}, reader.GoAccess}
}

// comesFirst reports whether to look for a method of v before a field. It is small enough to inline.
func (s *methodSite) comesFirst(v value) bool {
	return s != nil && s.isFirst && !s.Lacks(host.Value{Aux: v.aux})
}

// read calls the method of v, if it has one. Without [WithGoAccess] that is an error.
// It finds none for a nil pointer that the method cannot take.
func (s *methodSite) read(r *run, v value, at *errorSite) (_ value, found bool) {
	if s == nil {
		return value{}, false
	}
	m, self := s.Find(v.origin())
	if m == nil {
		return value{}, false
	}
	call := hostCall{name: s.Name, result: at}
	return call.method(r, m, self, nil)
}

// method calls m. It is not found if its receiver is a nil pointer that it cannot take.
func (n *hostCall) method(r *run, m *host.Method, self host.Pointer, args []value) (_ value, found bool) {
	if !r.Unit.Reader.GoAccess {
		r.FailAt(n.result.at, "%s", fault.NeedsGoAccess(m))
	}
	if least, most := m.Arity(); m.Unusable != nil || len(args) < least || most >= 0 && len(args) > most {
		r.FailAt(n.result.at, "%s", fault.WrongCount(n.name, m.Func, len(args), false))
	}
	if self == nil && !m.OnPointer {
		return value{}, false
	}
	v, err := n.invoke(r, m.Func, self, args)
	if self == nil {
		if _, isFault := errors.AsType[runtime.Error](err); isFault {
			return value{}, false
		}
	}
	n.check(r, err)
	return v, true
}

// fromMethod returns the variable from a method of the data, or else the unset value. Each read calls it anew.
func (n *variable) fromMethod(r *run) value {
	v, _ := n.method.read(r, r.vars[dataSlot], &n.errorSite)
	v = r.writable(v)
	if v.kind == kindVector { // it may be assigned into, so it has to stay
		r.vars[n.slot], r.readInput = v, true
	}
	return v
}

// emitWithMethod is emit for a variable that may be a method of the data.
func (n *variable) emitWithMethod(h *hole) action {
	field := n.emit(h)
	if n.method == nil || !n.method.isFirst {
		return field
	}
	return func(r *run) {
		if n.method.comesFirst(r.vars[dataSlot]) && r.vars[n.slot].kind == unset {
			if v := n.fromMethod(r); v.kind != unset {
				r.emit(v, h)
				return
			}
		}
		field(r)
	}
}
