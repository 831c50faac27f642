package files

import (
	"fmt"
	"strconv"

	"github.com/sscript-lang/sscript/internal/host/secret"
	"github.com/sscript-lang/sscript/source"
)

// An Error is what is wrong with a file of data or settings, or with a flag about one.
// It is not a [source.Diagnostic], so that a command can tell it from a fault of the template.
type Error struct {
	File         string // "" for a flag
	Line, Column int    // from 1; 0 where unknown
	Warning      bool   // reading went on
	Message      string // without place or label
	Excerpt      string // the line with carets under it, as [source.Diagnostic.Excerpt] gives it; may be ""
}

// Errorf returns an error about a line of a file, or for line 0 about the whole file.
// It leaves out the cells of a column that looks secret.
func Errorf(file string, line int, format string, args ...any) *Error {
	return &Error{File: file, Line: line, Message: secret.HideCells(fmt.Sprintf(format, args...))}
}

// Error returns one line, "file:line:column: label: message", with as much of the place as is known.
func (e *Error) Error() string {
	place := e.File
	for _, n := range []int{e.Line, e.Column} {
		if n > 0 {
			place += ":" + strconv.Itoa(n)
		}
	}
	if place != "" {
		place += ": "
	}
	severity := source.Error
	if e.Warning {
		severity = source.Warning
	}
	return place + severity.String() + ": " + e.Message
}

// A Warner is told of each guess that a reader makes. It may be nil.
type Warner func(*Error)

// Warn marks e as a warning, and hands it to w.
func (w Warner) Warn(e *Error) {
	e.Warning = true
	if w != nil {
		w(e)
	}
}
