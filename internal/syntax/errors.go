package syntax

import (
	"errors"
	"fmt"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/source"
)

// The checker's rules that a parser reports.
const (
	RuleSyntax   = "syntax"
	RuleReserved = "reserved-word"
)

// ErrUnfinished is the cause of a syntax error that more lines could fix, so a REPL asks for another line.
var ErrUnfinished = errors.New("the source is unfinished")

// mostErrors is how many errors are reported. A file with more is not in the language at all.
const mostErrors = 1000

// Errors collects the syntax errors of one file.
type Errors struct {
	File *source.File
	List source.ErrorList
}

// Add records a syntax error. The caller may go on to set its Fix, Rule or Err.
func (e *Errors) Add(span source.Span, format string, args ...any) *source.Diagnostic {
	d := &source.Diagnostic{File: e.File, Span: span, Rule: RuleSyntax, Message: fmt.Sprintf(format, args...)}
	switch {
	case len(e.List) < mostErrors:
		e.List = append(e.List, d)
	case len(e.List) == mostErrors:
		e.List = append(e.List, &source.Diagnostic{File: e.File, Span: span, Rule: RuleSyntax,
			Message: "after 1,000 errors, the rest of the file is not reported"})
	}
	return d
}

// Full reports whether further errors would be dropped.
func (e *Errors) Full() bool { return len(e.List) > mostErrors }

// Refuse records that a limit was reached.
func (e *Errors) Refuse(span source.Span, limit error) { e.Add(span, "%v", limit).Err = limit }

// RefuseTooLong records a parse that ended as [Stuck.TooLong].
func (e *Errors) RefuseTooLong(span source.Span) {
	e.Refuse(span, budget.Refuse("a million items in a row are more than can be read, whatever the limits"))
}

// Fits reports whether the file is within the source limit, and records the refusal if not.
func (e *Errors) Fits(limits source.Limits) bool {
	if len(e.File.Text()) <= budget.Resolved(limits).Source {
		return true
	}
	e.Refuse(source.Span{}, budget.SourceError(limits))
	return false
}
