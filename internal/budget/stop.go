package budget

import (
	"context"
	"errors"
	"fmt"

	"github.com/sscript-lang/sscript/source"
)

// halt is what [Poll] panics with.
type halt struct{ cause error }

// Poll ends compiling or checking if ctx, which may be nil, has ended. It unwinds by a panic, so no
// stage has an error to pass on, and none sees another's half-done work. The entry point defers [Stopped].
//
// It is cheap enough to call for each token or node.
func Poll(ctx context.Context) {
	if ctx != nil {
		poll(ctx)
	}
}

func poll(ctx context.Context) {
	if err := errOf(ctx); err != nil {
		panic(halt{err})
	}
}

// errOf is ctx.Err, with a panic in the host's context as an error.
func errOf(ctx context.Context) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the host program panicked: %v", cause)
		}
	}()
	return ctx.Err()
}

// Stopped must be deferred itself. If [Poll] has ended the work on the source of that name, such as
// "compiling", it sets *err to a list of the one error that says so. Any other panic goes on.
func Stopped(work, name string, err *error) {
	switch p := recover().(type) {
	case nil:
	case halt:
		// No setting turns off the rule syntax, under which a source that reaches a limit is reported too.
		d := &source.Diagnostic{File: source.NewFile(name, ""), Rule: "syntax", Message: p.cause.Error(), Err: p.cause}
		if errors.Is(p.cause, context.DeadlineExceeded) {
			d.Message = work + " went past its time limit; raise it with --timeout or the context's deadline"
		} else if errors.Is(p.cause, context.Canceled) {
			d.Message = work + " was cancelled"
		}
		*err = source.ErrorList{d}
	default:
		panic(p)
	}
}

// Stoppable returns what do returns, or the error of [Stopped]. It fails at once if ctx has already ended.
func Stoppable[T any](ctx context.Context, work, name string, do func() (T, error)) (_ T, err error) {
	defer Stopped(work, name, &err)
	Poll(ctx)
	return do()
}
