package engine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// WrongCount returns the message for a call of name with n arguments, or "" if n is from least to most.
// Most is negative if there is no bound.
func WrongCount(name string, n, least, most int) string {
	if n >= least && (most < 0 || n <= most) {
		return ""
	}
	takes := arguments(most)
	switch {
	case most < 0:
		takes = "at least " + arguments(least)
	case most == least+1:
		takes = fmt.Sprintf("%d or %s", least, takes)
	case most > least:
		takes = fmt.Sprintf("%d to %s", least, takes)
	}
	return fmt.Sprintf("%s takes %s, not %d", name, takes, n)
}

func arguments(n int) string {
	if n == 0 {
		return "no arguments"
	}
	return wording.Count(n, "argument")
}

// Call calls the host's function and returns a view of its result, which the caller
// converts and pays for. It fails the run at r.At if the arguments do not fit; describe puts one
// into words for that, as in "the number 3". The caller must have charged for walking them whole.
func Call[V any](r *Run, name string, f *host.Func, args []V, plain host.Plain[V], describe func(V) string) host.Value {
	least, most := f.Arity()
	if wrong := WrongCount(name, len(args), least, most); wrong != "" {
		r.Fail("%s", wrong)
	}
	r.BeforeCall(len(args))
	out, err := host.Call(r.Budget.Context(), f, args, plain)
	if bad, ok := errors.AsType[*host.ArgError](err); ok {
		r.Misfit(name, bad, describe(args[bad.Index]))
	}
	return r.AfterCall(name, out, err)
}

// Misfit fails the run for an argument that does not fit. Got describes it, as in "the number 3".
func (r *Run) Misfit(name string, bad *host.ArgError, got string) {
	r.Fail("argument %d of %s must be %s, but is %s", bad.Index+1, name, bad.Want, got)
}

// BeforeCall charges for a call of a host function with n arguments. It and [Run.AfterCall] are
// the first and last steps of [Call], for a language that makes the call itself.
func (r *Run) BeforeCall(n int) {
	r.Step(8 + 2*n)
	if r.Unit.Streams {
		r.Flush() // the function may write too, or take long
	}
}

// AfterCall returns a view of a host function's result, or fails the run with its error.
func (r *Run) AfterCall(name string, out any, err error) host.Value {
	if err != nil {
		r.Fail("%s failed: %w", name, err)
	}
	r.Settle() // the function may have taken long
	return r.Unit.Reader.Read(out)
}

// WithTrail adds the open calls, the outermost first, to the error of a run. Each place is listed once,
// where it is nearest. A call whose caller is nil is left out.
func WithTrail[C any](err error, calls []C, caller func(C) *source.Caller) error {
	d, ok := err.(*source.Diagnostic)
	if !ok {
		return err
	}
	d = new(*d) // a host function may have been given the error
	next, listed := &d.Via, map[*source.Caller]*source.Caller{}
	for _, call := range slices.Backward(calls) {
		at := caller(call)
		if step := listed[at]; step != nil {
			step.Repeats++
		} else if at != nil {
			*next = new(*at)
			listed[at], next = *next, &(*next).Next
		}
	}
	return d
}
