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
	fn                       reflect.Value
	params                   []Param // without the context
	result                   reflect.Type
	takesContext, isVariadic bool
	hasResult, returnsErr    bool
	isMethod                 bool                // fn takes a pointer to the receiver first
	plan                     *plan               // nil if it is called by reflection
	ofString                 func(string) string // fn, if it has this commonest signature

	// Unusable says why the function cannot be called, and is nil unless it was given as [IfUsed].
	Unusable error
}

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
	f.isVariadic = t.IsVariadic()
	f.ofString, _ = fn.(func(string) string)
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
		f.params = append(f.params, newParam(param))
	}
	results, returnsErr := Results(t)
	if results > 1 {
		return nil, errors.New("it may return at most one result and an error")
	}
	f.hasResult, f.returnsErr = results == 1, returnsErr
	if f.hasResult {
		f.result = t.Out(0)
	}
	f.plan = newPlan(f)
	return f, nil
}

// Arity returns the least and the most arguments that f takes; most is -1 if it is variadic.
func (f *Func) Arity() (least, most int) {
	if f.isVariadic {
		return len(f.params) - 1, -1
	}
	return len(f.params), len(f.params)
}

// Param returns the Go type that argument i is converted to.
func (f *Func) Param(i int) reflect.Type { return f.ParamAt(i).Type }

// ParamAt returns the parameter for argument i.
func (f *Func) ParamAt(i int) *Param { return &f.params[min(i, len(f.params)-1)] }

// unwrapped returns any for reflect.Value, which stands for the value in it, as in text/template.
func unwrapped(t reflect.Type) reflect.Type {
	if t == reflect.TypeFor[reflect.Value]() {
		return reflect.TypeFor[any]()
	}
	return t
}

// Result returns the Go type of the result, or nil if there is none.
func (f *Func) Result() reflect.Type { return unwrapped(f.result) }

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

// Call calls f, whose [Func.Arity] the caller has checked. A parameter of type V takes its argument as it is.
// The error is an [*ArgError], the function's own, or its panic.
func Call[V any](ctx context.Context, f *Func, args []V, plain Plain[V]) (any, error) {
	slots := make([]Slot, len(args))
	for i, arg := range args {
		if want := SetDecoded(&slots[i], f.ParamAt(i), arg, plain); want != "" {
			return nil, &ArgError{i, want}
		}
	}
	return f.callWith(ctx, nil, slots)
}

// Call calls f with the arguments in[1:], which have its types. The first element is room for the context.
func (f *Func) Call(ctx context.Context, in []reflect.Value) (any, error) {
	if !f.takesContext {
		return f.call(in[1:])
	}
	in[0] = reflect.ValueOf(ctx)
	return f.call(in)
}

func (f *Func) call(in []reflect.Value) (any, error) {
	var out []reflect.Value
	if err := guard(func() { out = f.fn.Call(in) }); err != nil {
		return nil, err
	}
	if f.returnsErr && !out[len(out)-1].IsNil() {
		return nil, out[len(out)-1].Interface().(error)
	}
	if f.hasResult {
		return unwrap(out[0].Interface())
	}
	return nil, nil
}

// unwrap returns the value in a reflect.Value, and any other result as it is.
func unwrap(result any) (_ any, err error) {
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
