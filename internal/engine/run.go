package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/host/secret"
	"github.com/sscript-lang/sscript/source"
)

// A Unit is what all runs of one compiled source share.
type Unit struct {
	File   *source.File
	Limits source.Limits // resolved
	Reader *host.Reader
	// Streams says that output is handed on every few thousand steps, not only when the buffer is full.
	Streams bool
	// Program has all the files of a program that may have several. It is nil if File is the only one.
	Program *[]*source.File

	begin source.Span
}

// NewUnit returns the unit of a language whose public value is V.
func NewUnit[V any](file *source.File, config *Config) *Unit {
	return NewUnitWith(file, config, host.NewReader[V]())
}

// NewUnitWith returns a unit that shares its reader with the other files of a program.
func NewUnitWith(file *source.File, config *Config, reader *host.Reader) *Unit {
	start := file.Start()
	return &Unit{File: file, Limits: config.Limits, Reader: reader, begin: source.Span{Start: start, End: start}}
}

// A Run is the part of a run's state that every language has, and embeds in its own.
// A failure unwinds it by a panic, which keeps error checks out of the closures:
//
//	defer r.Finish(&err)
//	r.Start(ctx, unit, data)
type Run struct {
	Budget budget.Budget
	At     *source.Span // what is being done; set it before anything that may fail
	Unit   *Unit
	// Data is the variables: Fields, Null for none, or Native for the language to judge.
	Data host.Value
	// InSession says that variables may hold what earlier sources have read from the data.
	InSession bool
	output
}

// A Failure is what a run panics with.
type Failure struct{ *source.Diagnostic }

// ErrPanic is wrapped by the error of a run that met a panic in our own code.
// A panic in the host's writer, context or function is reported as the host's.
var ErrPanic = errors.New("internal fault of sscript")

// Start begins a run. A Run may be started again after [Run.Finish].
func (r *Run) Start(ctx context.Context, u *Unit, data any) {
	r.Unit, r.At = u, &u.begin
	r.Check(r.Budget.Start(ctx, &u.Limits))
	var err error
	r.Data, err = u.Reader.Variables(data)
	r.Check(err)
}

// Finish must be deferred itself, not called from a deferred function. It turns a failure
// into *err, hands on what was written, and lets go of all that belongs to the host.
func (r *Run) Finish(err *error) {
	if p := recover(); p != nil {
		*err = r.ErrorOf(p)
	}
	if r.w != nil {
		r.closeOutput(err)
	}
	r.Release()
}

// Release lets go of the host's context and data.
func (r *Run) Release() {
	r.Budget.End()
	r.Data = host.Value{}
}

// ErrorOf returns the error for what the run panicked with, and says whose panic it was.
func (r *Run) ErrorOf(panicked any) error {
	inHost := r.inWriter || r.Budget.InContext()
	r.inWriter = false
	if f, ok := panicked.(Failure); ok {
		return r.withoutSecrets(f.Diagnostic)
	}
	cause := fmt.Errorf("%w: %v", ErrPanic, panicked)
	if inHost {
		cause = fmt.Errorf("the host program panicked: %v", panicked)
	}
	return r.withoutSecrets(r.failure(*r.At, cause).Diagnostic)
}

// OwnWords is a failure that the source's author has worded, and that is shown as it is.
type OwnWords string

func (w OwnWords) Error() string { return string(w) }

// withoutSecrets is the one place where a run's messages lose their secrets. A run that has been
// stopped must end soon, and its message has no values.
func (r *Run) withoutSecrets(d *source.Diagnostic) *source.Diagnostic {
	_, isOwn := errors.AsType[OwnWords](d.Err)
	isStopped := errors.Is(d, source.ErrLimit) || errors.Is(d, context.Canceled) ||
		errors.Is(d, context.DeadlineExceeded)
	if isOwn || isStopped {
		return d
	}
	run := secret.Run{Reader: r.Unit.Reader, Data: r.Data, Files: []*source.File{d.File}, InSession: r.InSession}
	if r.Unit.Program != nil {
		run.Files = *r.Unit.Program
	}
	return run.Hide(d)
}

func (r *Run) failure(span source.Span, cause error) Failure {
	return Failure{&source.Diagnostic{
		File: r.Unit.File, Span: span, Severity: source.RuntimeError, Message: cause.Error(), Err: cause,
	}}
}

// FailAt ends the run with an error at span. The format may have a %w.
func (r *Run) FailAt(span source.Span, format string, args ...any) {
	panic(r.failure(span, fmt.Errorf(format, args...)))
}

// FailIn ends the run with an error in any file of the program.
func (r *Run) FailIn(file *source.File, span source.Span, message string) {
	failure := r.failure(span, errors.New(message))
	failure.File = file
	panic(failure)
}

// Fail ends the run with an error at r.At.
func (r *Run) Fail(format string, args ...any) { r.FailAt(*r.At, format, args...) }

// Check ends the run at r.At if there is an error.
func (r *Run) Check(err error) {
	if err != nil {
		r.abort(err)
	}
}

func (r *Run) abort(err error) { panic(r.failure(*r.At, err)) }

// Step charges n steps to r.At.
func (r *Run) Step(n int) {
	if r.Budget.Spend(n) {
		r.Settle()
	}
}

// StepAt is [Run.Step] for a closure that has not set r.At.
func (r *Run) StepAt(at *source.Span, n int) { r.spend(n, at, (*Run).settleAt) }

// spend takes its slow path as a parameter, since only then is it small enough to inline.
func (r *Run) spend(n int, at *source.Span, settle func(*Run, *source.Span)) {
	if r.Budget.Spend(n) {
		settle(r, at)
	}
}

//go:noinline
func (r *Run) settleAt(at *source.Span) {
	r.At = at
	r.Settle()
}

// Settle looks at the step limit and the context now.
func (r *Run) Settle() {
	r.Check(r.Budget.Settle())
	if r.Unit.Streams {
		r.Flush()
	}
}

// Walk charges for reading or copying n bytes.
func (r *Run) Walk(n int) { r.Step(n / 16) }

// Alloc charges for n things of a size, before they are allocated.
func (r *Run) Alloc(n, size int) { r.Check(r.Budget.Alloc(n, size)) }

// Descend refuses to enter a value that lies inside depth others, if those are too many.
func (r *Run) Descend(depth int) {
	if depth >= host.MaxDepth {
		r.abort(budget.Refuse("this holds itself, or is nested over 1,000 deep"))
	}
}
