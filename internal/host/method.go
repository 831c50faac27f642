package host

import (
	"go/token"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// This file finds the methods of the Go value behind a view.

// A Method is an exported method of a Go type or of a pointer to it. Its parameters do not include the receiver.
type Method struct {
	*Func
	Name      string
	Of        reflect.Type // never a pointer
	OnPointer bool         // its receiver is a pointer, so it may change the value, or take nil
}

// IsMethodName reports whether a method that a program can see may have this name.
func IsMethodName(name string) bool { return token.IsExported(name) }

// A MethodSet is the methods of one Go type and of a pointer to it. A reader has one for each type.
// The nil set is that of a type without methods.
type MethodSet struct {
	of     reflect.Type
	byName func() map[string]*Method // looks at the signatures only when a program first asks
}

// methodsOf returns the methods of t. The caller holds the lock.
func (r *Reader) methodsOf(t reflect.Type) *MethodSet {
	if r.methods[t] != nil || reflect.PointerTo(t).NumMethod() == 0 {
		return r.methods[t]
	}
	if r.methods == nil {
		r.methods = map[reflect.Type]*MethodSet{}
	}
	r.methods[t] = &MethodSet{t, sync.OnceValue(func() map[string]*Method {
		all := map[string]*Method{}
		for m := range reflect.PointerTo(t).Methods() {
			if isHiddenMethod(t, m.Name) {
				continue
			}
			f, err := newFunc(m.Func.Interface(), 1, decodable)
			if err != nil {
				f = &Func{Unusable: err}
			}
			_, onValue := t.MethodByName(m.Name)
			all[m.Name] = &Method{f, m.Name, t, !onValue}
		}
		return all
	})}
	return r.methods[t]
}

// isHiddenMethod reports whether t embeds a type with a method of that name under the tag sscript:"-".
func isHiddenMethod(t reflect.Type, name string) bool {
	if t.Kind() != reflect.Struct {
		return false
	}
	return slices.ContainsFunc(reflect.VisibleFields(t), func(f reflect.StructField) bool {
		if ours, _, _ := strings.Cut(f.Tag.Get("sscript"), ","); !f.Anonymous || ours != "-" {
			return false
		}
		_, onValue := f.Type.MethodByName(name)
		_, onPointer := reflect.PointerTo(f.Type).MethodByName(name)
		return onValue || onPointer
	})
}

// Named returns the method that has a name, or nil.
func (s *MethodSet) Named(name string) *Method {
	if s == nil {
		return nil
	}
	return s.byName()[name]
}

// Names returns the names of the methods, sorted.
func (s *MethodSet) Names() []string {
	if s == nil {
		return nil
	}
	return slices.Sorted(maps.Keys(s.byName()))
}

// Implements reports whether a parameter of an interface type with methods takes the values that have these.
func (s *MethodSet) Implements(t reflect.Type) bool {
	return s != nil && reflect.PointerTo(s.of).Implements(t)
}

// A MethodCache serves one place in a program that may call a method of a fixed name. It remembers
// the answer for the first type that it meets, and is safe for concurrent use.
type MethodCache struct {
	Name  string
	known atomic.Pointer[methodOfType]
}

type methodOfType struct {
	t      *goType
	method *Method // may be nil
}

// Lacks is a fast path of [MethodCache.Find] for a Fields value, small enough to inline.
// If it is true, there is no such method.
func (c *MethodCache) Lacks(v Value) bool {
	known := c.known.Load()
	return known != nil && known.method == nil && Pointer(known.t) == v.Aux
}

// Find returns the method of the Go value behind v with its receiver, which is nil for a nil pointer.
// A value with a converter has only the methods of the converter's result.
func (c *MethodCache) Find(v Value) (_ *Method, self Pointer) {
	known := c.known.Load()
	if v.Kind == Fields && known != nil && known.t == v.goType() && known.method != nil && known.t.form == formStruct {
		if known.method.OnPointer {
			return known.method, known.t.addressFor(v.Ptr)
		}
		return known.method, v.Ptr
	}
	for t, at := range v.goValues {
		m := c.of(t)
		if m == nil {
			continue
		}
		if at == nil && v.Kind != Null {
			at = v.rebuilt(t)
		} else if at != nil && m.OnPointer {
			at = t.addressFor(at)
		}
		return m, at
	}
	return nil, nil
}

func (c *MethodCache) of(t *goType) *Method {
	known := c.known.Load()
	if known != nil && known.t == t {
		return known.method
	}
	var m *Method
	if t.form != formConverted {
		m = t.methods.Named(c.Name)
	}
	if known == nil {
		c.known.Store(&methodOfType{t, m})
	}
	return m
}

// Methods returns the methods of the outermost Go value behind v that has any.
func (v Value) Methods() *MethodSet {
	for t := range v.goValues {
		if t.methods != nil && t.form != formConverted {
			return t.methods
		}
	}
	return nil
}

// Methods is [Value.Methods] for all the values of a layout.
func (l Layout) Methods() *MethodSet { return l.t.methods }
