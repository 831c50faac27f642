package host

import (
	"context"
	"errors"
	"fmt"
	"reflect"
)

// A Func is an ordinary Go function that a program may call. It may take a
// context first, be variadic, and return a result, an error, or both.
type Func struct {
	fn                    reflect.Value
	params                []reflect.Type // without the context; a variadic one by its item type
	takesContext          bool
	hasResult, returnsErr bool
	isMethod              bool      // fn takes a pointer to the receiver first
	quick                 quickFunc // nil unless the signature is one of the commonest

	// Unusable says why the function cannot be called, and is nil unless it was given as [IfUsed].
	Unusable error
}

// A quickFunc calls a function or a method without reflection.
// It ignores a receiver or a string that it has no use for.
type quickFunc func(self Pointer, s string) Value

// IfUsed wraps a function that [NewFunc] must not refuse: if it does not fit, only a call of it is an error.
type IfUsed struct{ Fn any }

// A funcInData is what the Invalid value for a Go func points to. Its error comes first, for [Value.Err].
type funcInData struct {
	err error
	fn  any
}

// Func returns the Go func that an Invalid value stands for, for a language that has functions as values.
func (v Value) Func() (fn any, ok bool) {
	if v.Kind != Invalid || v.Bits != invalidFunc {
		return nil, false
	}
	return (*funcInData)(v.Ptr).fn, true
}

// NewFunc checks the signature of fn.
func NewFunc(fn any) (*Func, error) {
	wrapped, ok := fn.(IfUsed)
	if !ok {
		return newFunc(fn, 0, decodable)
	}
	f, err := newFunc(wrapped.Fn, 0, decodable)
	if err != nil {
		return &Func{Unusable: err}, nil
	}
	return f, nil
}

// NewFuncTakingFuncs is [NewFunc] for a language that can also fill a parameter that is a func.
// That func returns at most one result and an error.
func NewFuncTakingFuncs(fn any) (*Func, error) {
	return newFunc(fn, 0, func(t reflect.Type) bool {
		if t.Kind() != reflect.Func {
			return decodable(t)
		}
		n, _ := Results(t)
		return n == 0 || n == 1 && decodable(t.Out(0))
	})
}

// Results returns how many results a func type has apart from a last error, and whether it has that error.
func Results(t reflect.Type) (n int, returnsErr bool) {
	n = t.NumOut()
	if n > 0 && t.Out(n-1) == reflect.TypeFor[error]() {
		return n - 1, true
	}
	return n, false
}

// newFunc checks the signature of fn, whose parameters start at first: 1 after a receiver, and else 0.
func newFunc(fn any, first int, passable func(reflect.Type) bool) (*Func, error) {
	v := reflect.ValueOf(fn)
	if v.Kind() != reflect.Func || v.IsNil() {
		return nil, fmt.Errorf("it must be a Go func that is not nil, but is a %T", fn)
	}
	f, t := &Func{fn: v, isMethod: first > 0}, v.Type()
	if call, ok := fn.(func(string) string); ok {
		f.quick = func(_ Pointer, s string) Value { return stringValue(call(s), nil) }
	}
	for i := first; i < t.NumIn(); i++ {
		param := t.In(i)
		if i == first && param == reflect.TypeFor[context.Context]() {
			f.takesContext = true
			continue
		}
		if t.IsVariadic() && i == t.NumIn()-1 {
			param = param.Elem()
		}
		if !passable(param) {
			return nil, fmt.Errorf("no value can be passed as its parameter of type %s", param)
		}
		f.params = append(f.params, param)
	}
	results, returnsErr := Results(t)
	if results > 1 {
		return nil, errors.New("it may return at most one result and an error")
	}
	f.hasResult, f.returnsErr = results == 1, returnsErr
	return f, nil
}

// Arity returns the least and the most arguments that f takes; most is -1 if it is variadic.
func (f *Func) Arity() (least, most int) {
	if f.fn.Type().IsVariadic() {
		return len(f.params) - 1, -1
	}
	return len(f.params), len(f.params)
}

// Param returns the Go type that argument i is converted to.
func (f *Func) Param(i int) reflect.Type { return unwrapped(f.params[min(i, len(f.params)-1)]) }

// unwrapped returns any for reflect.Value, which stands for the value in it, as in text/template.
func unwrapped(t reflect.Type) reflect.Type {
	if t == reflect.TypeFor[reflect.Value]() {
		return reflect.TypeFor[any]()
	}
	return t
}

// Result returns the Go type of the result, or nil if there is none.
func (f *Func) Result() reflect.Type {
	if !f.hasResult {
		return nil
	}
	return unwrapped(f.fn.Type().Out(0))
}

// An ArgError says that an argument does not fit its Go parameter.
type ArgError struct {
	Index int    // from 0
	Want  string // such as "a whole number from 0 to 255"
}

func (e *ArgError) Error() string { return fmt.Sprintf("argument %d must be %s", e.Index+1, e.Want) }

// Plain turns a language's value, or a part of one, into Go data for a parameter
// of type want: nil, bool, int64, float64, string, or []V or map[string]V for the
// parts. If want is an interface type it gives whatever the host should see, whole.
type Plain[V any] func(v V, want reflect.Type) any

// Call calls f, whose [Func.Arity] the caller has checked. Self is the receiver, if f is a method. A parameter of
// type V takes its argument as it is. The error is an [*ArgError], the function's own, or its panic.
func Call[V any](ctx context.Context, f *Func, self Pointer, args []V, plain Plain[V]) (any, error) {
	in := make([]reflect.Value, 0, 8)
	if f.isMethod {
		in = append(in, reflect.NewAt(f.fn.Type().In(0).Elem(), self))
	}
	if f.takesContext {
		in = append(in, reflect.ValueOf(ctx))
	}
	for i, arg := range args {
		param := reflect.New(f.Param(i)).Elem()
		if want := Decode(param, arg, plain); want != "" {
			return nil, &ArgError{i, want}
		}
		if f.params[min(i, len(f.params)-1)] == reflect.TypeFor[reflect.Value]() {
			param = reflect.ValueOf(param.Elem())
		}
		in = append(in, param)
	}
	return f.call(in)
}

// Call calls f with the arguments in[1:], which have its types. The first element is room for the context.
func (f *Func) Call(ctx context.Context, in []reflect.Value) (any, error) {
	if !f.takesContext {
		return f.call(in[1:])
	}
	in[0] = reflect.ValueOf(ctx)
	return f.call(in)
}

func (f *Func) call(in []reflect.Value) (result any, err error) {
	var out []reflect.Value
	if err := guard(func() { out = f.fn.Call(in) }); err != nil {
		return nil, err
	}
	if f.returnsErr && !out[len(out)-1].IsNil() {
		return nil, out[len(out)-1].Interface().(error)
	}
	if f.hasResult {
		result = out[0].Interface()
	}
	switch inner, isWrapped := result.(reflect.Value); {
	case !isWrapped:
		return result, nil
	case !inner.IsValid():
		return nil, nil
	default:
		err = guard(func() { result = inner.Interface() }) // it panics for an unexported field
		return result, err
	}
}

// IsQuick reports whether [Func.Quick] can call f, whose result r reads. It then takes one string or nothing.
func (f *Func) IsQuick(r *Reader) bool { return f.quick != nil && !r.convertsPlain }

// Quick is [Call] without reflection or an allocation, and returns a view of the result.
func (f *Func) Quick(self Pointer, s string) (result Value, err error) {
	defer caught(&err)
	return f.quick(self, s), nil
}

// guard runs the host's code, and nothing of ours, and returns its panic as an error.
func guard(hostCode func()) (err error) {
	defer caught(&err)
	hostCode()
	return nil
}

// caught must be deferred. It turns a panic into *err.
func caught(err *error) {
	switch p := recover().(type) {
	case nil:
	case error:
		*err = fmt.Errorf("it panicked: %w", p)
	default:
		*err = fmt.Errorf("it panicked: %v", p)
	}
}
