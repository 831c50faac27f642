package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Severity says what kind of fault a [Diagnostic] is.
type Severity int

const (
	// Error is a fault found before the run.
	Error Severity = iota
	// RuntimeError is a fault that ended a run.
	RuntimeError
	// Warning is something legal that is very likely not what was meant.
	Warning
)

// String returns the label that messages show.
func (s Severity) String() string {
	switch s {
	case RuntimeError:
		return "run-time error"
	case Warning:
		return "warning"
	}
	return "error"
}

// A Diagnostic is one fault at one place.
type Diagnostic struct {
	File     *File
	Span     Span
	Severity Severity
	Rule     string // the checker's name for this kind of fault; may be empty
	Message  string // without place or label
	Fix      *Fix   // nil unless the right change is certain
	Err      error  // the cause, such as a limit or a host function's error; may be nil
}

// A Fix is a change to the source that corrects a fault.
type Fix struct {
	Title string // what an editor offers, such as "Replace == with ="
	Edits []Edit // in source order, and not overlapping
}

// An Edit puts NewText in place of a span.
type Edit struct {
	Span    Span
	NewText string
}

// Replace returns the fix that puts newText in place of a span of f.
func (f *File) Replace(span Span, newText string) *Fix {
	return &Fix{
		Title: fmt.Sprintf("Replace %s with %s", f.Slice(span), newText),
		Edits: []Edit{{span, newText}},
	}
}

// Error returns one line: "file:line:column: label: message".
func (d *Diagnostic) Error() string {
	return d.place() + d.Severity.String() + ": " + d.Message
}

// Unwrap returns the cause.
func (d *Diagnostic) Unwrap() error { return d.Err }

func (d *Diagnostic) place() string {
	if d.File == nil {
		return ""
	}
	at := d.File.Position(d.Span.Start)
	return fmt.Sprintf("%s:%d:%d: ", d.File.name, at.Line, at.Column)
}

// An ErrorList is several faults of one file as one error.
// [errors.As] finds the first [*Diagnostic] in it.
type ErrorList []*Diagnostic

// Error returns one line for each fault.
func (l ErrorList) Error() string {
	lines := make([]string, len(l))
	for i, d := range l {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the faults.
func (l ErrorList) Unwrap() []error {
	errs := make([]error, len(l))
	for i, d := range l {
		errs[i] = d
	}
	return errs
}

// Err sorts the list by place and returns it, or nil if it is empty.
func (l ErrorList) Err() error {
	if len(l) == 0 {
		return nil
	}
	slices.SortStableFunc(l, func(a, b *Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return l
}

// Diagnostics returns every diagnostic that err is or wraps, in order.
func Diagnostics(err error) []*Diagnostic {
	switch err := err.(type) {
	case *Diagnostic:
		return []*Diagnostic{err}
	case interface{ Unwrap() error }:
		return Diagnostics(err.Unwrap())
	case interface{ Unwrap() []error }:
		var all []*Diagnostic
		for _, e := range err.Unwrap() {
			all = append(all, Diagnostics(e)...)
		}
		return all
	}
	return nil
}
