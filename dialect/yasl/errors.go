package yasl

import (
	"fmt"
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// These messages are given both by a run and by the checker.

const (
	zeroDivisor = "this divides by zero"
	zeroStep    = "the step of a range cannot be 0"
	rowZero     = "row 0 holds the names of the columns, and cannot be assigned; rows count from 1"
	tooManyRows = "a morph can have at most 1,000,000 rows, and a sequence as many elements"
)

// A requirement is what a place takes its value as, in the words of a message.
type requirement string

const (
	needText     requirement = "a text"
	needNumber   requirement = "a number"
	needBoolean  requirement = "true or false"
	needSequence requirement = "a sequence"
	needFunction requirement = "a function"
)

func excerpt(file *source.File, at source.Span) string { return wording.Shorten(file.Slice(at)) }

// wrongKind is the message for an expression whose kind cannot be taken as what is needed.
func wrongKind(file *source.File, e expr, needed requirement) string {
	spelled, hint := excerpt(file, e.span()), ""
	x, isRef := bare(e).(*ref)
	switch {
	case needed == needSequence && isRef && x.Shape == shapeMorph:
		hint = "; its rows are " + spelled + "[]"
	case needed == needSequence && kindOf(e) != kindFunction:
		hint = "; a sequence stands between brackets, as in [1, 2] or [1...10]"
	case needed == needFunction && isRef && x.Shape == shapeMorph:
		hint = "; its function is " + spelled + ".$f"
	}
	return fmt.Sprintf("%s is needed here, but %s is %s%s", needed, spelled, kindOf(e), hint)
}

// wrongForTarget is [wrongKind] for a value that is assigned.
func wrongForTarget(file *source.File, target *ref, e expr) string {
	message := wrongKind(file, e, target.needs())
	if kindOf(e) == kindSequence && target.Shape == shapeMorph {
		message += "; to fill a table, assign to " + excerpt(file, target.At) + "[]"
	}
	return message
}

// wrongText is the message for a text that is not numeric or not boolean. Spelled is its source, and shown its value.
func wrongText(spelled, shown string, needed requirement) string {
	if spelled == shown || strings.HasPrefix(spelled, `"`) {
		return fmt.Sprintf("%s is needed here, not %s", needed, shown)
	}
	return fmt.Sprintf("%s is needed here, but %s is %s", needed, spelled, shown)
}

func wrongCount(what string, x text) string {
	return fmt.Sprintf("%s must be a whole number that is not negative, but is %v", what, x)
}

func wrongScatter(elements, targets int) string {
	return fmt.Sprintf("the sequence has %s, but -> has %s",
		wording.Count(elements, "element"), wording.Count(targets, "target"))
}

func textScattered(file *source.File, target *ref) string {
	return fmt.Sprintf("-> gives each target one element, but %s needs %s; assign it with :=",
		excerpt(file, target.At), target.needs())
}

func noTest(name string) string {
	return "there is no function " + wording.Shorten(name) + " to give true or false"
}
