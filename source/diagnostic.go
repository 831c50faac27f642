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
	Rule     string  // the checker's name for this kind of fault; may be empty
	Message  string  // without place or label
	Fix      *Fix    // nil unless the right change is certain
	Err      error   // the cause, such as a limit or a host function's error; may be nil
	Via      *Caller // the calls and includes that led to the place, the nearest first; may be nil
}

// A Caller is one step of the way to a fault: a call of a template's function, or a use of another file.
type Caller struct {
	File    *File
	Span    Span
	What    string  // "called", "included", "imported" or "read"
	Repeats int     // how many more times this step is taken, as in a recursion
	Next    *Caller // the step that led to this one; may be nil
}

// String returns the step as a message shows it: "included at page.sscript:3:2".
func (c *Caller) String() string {
	words := c.What + " at " + c.File.place(c.Span.Start)
	if c.Repeats > 0 {
		words += fmt.Sprintf(" (%d times)", c.Repeats+1)
	}
	return words
}

// mostSteps is how many steps of a way are shown.
const mostSteps = 20

// Trail returns an indented line for each step of the way to the fault, each ending in a newline.
func (d *Diagnostic) Trail() string {
	var lines strings.Builder
	n := 0
	for c := d.Via; c != nil; c, n = c.Next, n+1 {
		switch {
		case n < mostSteps:
			fmt.Fprintf(&lines, "  %s\n", c)
		case c.Next == nil && n > mostSteps:
			fmt.Fprintf(&lines, "  … %d more\n", n-mostSteps)
			fallthrough
		case c.Next == nil:
			fmt.Fprintf(&lines, "  %s\n", c)
		}
	}
	return lines.String()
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

// Error returns the [Diagnostic.Heading], and the lines of the [Diagnostic.Trail] if there is one.
func (d *Diagnostic) Error() string {
	if d.Via == nil {
		return d.Heading()
	}
	return d.Heading() + "\n" + strings.TrimSuffix(d.Trail(), "\n")
}

// Heading returns one line: "file:line:column: label: message".
// In a Word document the place is as in "letter.docx: header1, paragraph 2".
func (d *Diagnostic) Heading() string {
	words := d.Severity.String() + ": " + d.Message
	if d.File == nil {
		return words
	}
	return d.File.place(d.Span.Start) + ": " + words
}

// Unwrap returns the cause.
func (d *Diagnostic) Unwrap() error { return d.Err }

func (f *File) place(p Pos) string {
	if f.document != nil {
		return f.name + ": " + f.document.ParagraphOf(Span{p, p}).String()
	}
	at := f.Position(p)
	return fmt.Sprintf("%s:%d:%d", f.name, at.Line, at.Column)
}

// An ErrorList is several faults as one error.
// [errors.As] finds the first [*Diagnostic] in it.
type ErrorList []*Diagnostic

// Error returns the lines of each fault.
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

// Err sorts the list by place, file after file, and returns it, or nil if it is empty.
func (l ErrorList) Err() error {
	if len(l) == 0 {
		return nil
	}
	first := map[*File]int{}
	for i, d := range slices.Backward(l) {
		first[d.File] = i
	}
	slices.SortStableFunc(l, func(a, b *Diagnostic) int {
		return cmp.Or(cmp.Compare(first[a.File], first[b.File]), cmp.Compare(a.Span.Start, b.Span.Start))
	})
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
