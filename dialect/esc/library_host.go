package esc

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strconv"
	"sync"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// hostFunctionSize is what a lambda made of a Go func is charged, in bytes.
const hostFunctionSize = 400

// hostFunctions returns the host's functions as lambdas.
func hostFunctions(config *engine.Config) map[string]value {
	lambdas := map[string]value{}
	for name, f := range config.Funcs {
		lambdas[name] = hostFunction(f)
	}
	return lambdas
}

// hostFunction returns f as a lambda, in which a pointer is a parameter with an &.
func hostFunction(f *host.Func) value {
	n, most := f.Arity()
	fn := &function{params: n, required: n, variadic: most < 0, argv: n, slots: n + 1, cost: 1}
	for i := range n {
		if f.Param(i).Kind() == reflect.Pointer {
			fn.passByReference(i, i)
		}
	}
	fn.native = func(g *frame) value { return g.callHost(f, fn) }
	return fn.value()
}

// callHost calls f, which is behind fn, with the arguments in g.
func (g *frame) callHost(f *host.Func, fn *function) value {
	r, name, args := g.r, g.site.name, g.locals[:fn.params]
	if fn.variadic {
		args = slices.Concat(args, g.locals[fn.argv].obj.items)
	}
	r.BeforeCall(len(args))
	in := make([]reflect.Value, 1+len(args))
	for i, arg := range args {
		in[1+i] = reflect.New(f.Param(i)).Elem()
		if want := r.decode(in[1+i], arg); want != "" {
			r.Misfit(name, &host.ArgError{Index: i, Want: want}, describe(arg))
		}
	}
	before := make([]value, len(fn.inOut))
	for i, local := range fn.inOut {
		if local >= 0 && !in[1+i].IsNil() {
			var err error
			// What cannot be read as data is only passed in.
			before[i], err = host.Convert("", r.Unit.Reader.Read(in[1+i].Interface()), builder{r}, &r.Budget)
			if errors.Is(err, ErrLimit) {
				r.Check(err)
			}
		}
	}
	out, err := r.waitFor(g.site, f, in)
	result := r.convert("the result of "+name, r.AfterCall(name, out, err))
	for i, was := range before {
		if !was.isVoid() {
			now := r.convert("argument "+strconv.Itoa(i+1)+" of "+name, r.Unit.Reader.Read(in[1+i].Interface()))
			g.locals[i].set(r.merged(g.locals[i], was, now))
		}
	}
	return result
}

// decode stores v in dst. If v does not fit, it returns a description of what would.
func (r *run) decode(dst reflect.Value, v value) (want string) {
	switch {
	case dst.Kind() != reflect.Func:
		return host.Decode(dst, Value{r.export(v, 0)}, plain)
	case v.is(lambdaType):
		dst.Set(r.goFunc(dst.Type(), v))
	case !v.isVoid():
		return "a lambda"
	}
	return ""
}

// merged returns, with a hold, v after Go has changed its own form of v from was to now.
// What Go left alone stays as it is, such as the entries for which a struct has no field.
func (r *run) merged(v, was, now value) value {
	if r.equal(was, now, 0) {
		return v.hold()
	}
	if !v.is(mapType) || !was.is(mapType) || !now.is(mapType) {
		return now.hold()
	}
	o := r.clone(v.obj)
	for k := range was.obj.entries() {
		if r.find(now.obj, k) < 0 {
			r.put(o, k, value{})
		}
	}
	for k, item := range now.obj.entries() {
		if old := r.get(o, k); old.isVoid() {
			r.put(o, k, item.hold())
		} else {
			r.put(o, k, r.merged(old, r.get(was.obj, k), item))
		}
	}
	return o.value()
}

// A hostCall is a call of a host function. The run waits for it, so whoever has its lock may use the run.
type hostCall struct {
	outer *hostCall
	site  *callSite

	mu       sync.Mutex
	returned bool
	failure  *source.Diagnostic // of a lambda; the run cannot go on after it
}

// waitFor calls f, and lets Go call lambdas until f returns.
func (r *run) waitFor(s *callSite, f *host.Func, in []reflect.Value) (any, error) {
	c, ctx := &hostCall{outer: r.waiting.Load(), site: s}, r.Budget.Context()
	r.waiting.Store(c)
	out, err := f.Call(ctx, in)
	c.mu.Lock() // another goroutine may still be in a lambda
	defer c.mu.Unlock()
	c.returned = true
	r.waiting.Store(c.outer)
	if c.failure != nil {
		panic(engine.Failure{Diagnostic: c.failure})
	}
	return out, err
}

// reenter runs body on behalf of the innermost host function, and returns its failure.
func (r *run) reenter(body func()) (err error) {
	c := r.waiting.Load()
	for ; c != nil; c = c.outer {
		c.mu.Lock()
		if !c.returned {
			break
		}
		c.mu.Unlock()
	}
	if c == nil {
		return errors.New("a lambda can be called only while its run waits for a host function")
	}
	defer c.mu.Unlock()
	if c.failure != nil {
		return c.failure
	}
	defer func() {
		if p := recover(); p != nil {
			err = r.ErrorOf(p)
			c.failure = err.(*source.Diagnostic)
		}
	}()
	r.calls = append(r.calls, c.site)
	body()
	r.calls = r.calls[:len(r.calls)-1]
	r.Flush() // the host function may write too
	return nil
}

// goFunc returns a lambda as a Go func of type t.
func (r *run) goFunc(t reflect.Type, callee value) reflect.Value {
	results, returnsErr := host.Results(t)
	return reflect.MakeFunc(t, func(in []reflect.Value) (out []reflect.Value) {
		var args []any
		for i, arg := range in {
			switch {
			case i == 0 && t.In(0) == reflect.TypeFor[context.Context](): // the run has its own
			case i == len(in)-1 && t.IsVariadic():
				for _, item := range arg.Seq2() {
					args = append(args, item.Interface())
				}
			default:
				args = append(args, arg.Interface())
			}
		}
		for i := range t.NumOut() {
			out = append(out, reflect.New(t.Out(i)).Elem())
		}
		err := r.reenter(func() {
			r.Step(16)
			v := r.callFromGo("the lambda", callee, args)
			if results > 0 {
				if want := r.decode(out[0], v); want != "" {
					out[0].SetZero()
					r.Fail("the lambda must return %s, but returned %s", want, describe(v))
				}
			}
			v.release()
		})
		if err != nil && returnsErr {
			out[results].Set(reflect.ValueOf(err))
		}
		return out
	})
}
