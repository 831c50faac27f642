// Package fault words the faults that both a run and the checker find, with their advice.
//
// The two know different things, so each describes the value in its own way: a run says `the string "Ada"`
// where the checker says "a string". A subject is the source of the value, or "this" if that cannot be repeated.
// Advice is empty or starts with "; ".
package fault

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/wording"
)

// OutOfRange words an index that a vector of least to most items does not have.
func OutOfRange(index float64, subject string, least, most int) string {
	if builtin.Whole(index) >= 0 {
		return fmt.Sprintf("the index %s is past the end of %s, which %s; positions start at 0",
			position(index), subject, hasItems(least, most))
	}
	if subject == "this" {
		subject = "v"
	}
	return fmt.Sprintf("the index %s is negative; positions start at 0, and the last item is %s.last()",
		position(index), subject)
}

// Gap words an assignment to an index that is more than one past the end.
func Gap(index float64, subject string, least, most int) string {
	return fmt.Sprintf("the index %s would leave a gap in %s, which %s; only the position just past the end appends",
		position(index), subject, hasItems(least, most))
}

func position(index float64) string {
	return wording.Shorten(strconv.FormatFloat(builtin.Whole(index), 'f', -1, 64))
}

func hasItems(least, most int) string {
	switch {
	case most == 0:
		return "is empty"
	case least < most:
		return "has at most " + wording.Count(most, "item")
	}
	return "has " + wording.Count(most, "item")
}

// ReadOnlyRecord words an assignment to a field.
func ReadOnlyRecord(subject string) string {
	return "a record is read-only, so nothing can be assigned to a field of " + subject +
		"; put the new value in a variable instead"
}

// ReadOnlyVector words an assignment into a vector of the data that is in a record. The verb is "is" or "may be".
func ReadOnlyVector(subject, verb string) string {
	return subject + " " + verb + " part of a record, and so read-only; assign into a copy, which .slice(0) makes"
}

// NoField words a field that a record lacks.
func NoField(subject, name string) string { return subject + " has no field " + Name(name) }

// Name returns the name of a field as a message shows it.
func Name(name string) string {
	if !lexicon.IsWord(name) {
		return wording.Quote(name)
	}
	return wording.Shorten(name)
}

// ListAdvice lists names after an introduction such as "it has", if they are few.
func ListAdvice(introduction string, names []string) string {
	const mostListed = 8
	if len(names) == 0 || len(names) > mostListed {
		return ""
	}
	listed := make([]string, len(names))
	for i, name := range names {
		listed[i] = Name(name)
	}
	return "; " + introduction + " " + strings.Join(listed, ", ")
}

const needsParentheses = "; a function needs its parentheses: ."

// CallAdvice is for x.name, if name is a built-in function that takes an x of these types.
func CallAdvice(name string, x builtin.Type) string {
	for _, f := range builtin.Lookup(name) {
		if f.On&x != 0 {
			return needsParentheses + f.Signature()
		}
	}
	return ""
}

// WriteAdvice is for a record that is written as text. The example, such as ".name", may be empty.
func WriteAdvice(example string) string {
	if example != "" {
		example = ", such as " + example
	}
	return "; write one of its fields" + example + ", or .json() for all of it"
}

// CompareAdvice is for = or ~= between values of two types.
func CompareAdvice(x, y builtin.Type) string {
	if x == builtin.Trivial || y == builtin.Trivial {
		return "; to test for an empty cell or a null, write x.exists()"
	}
	return ""
}

// WrongCount words that a host function cannot take n arguments, or returns "" if it can.
// If the first is written before a dot, the message does not count it.
func WrongCount(name string, f *host.Func, n int, hasDot bool) string {
	if f.Unusable != nil {
		return fmt.Sprintf("%s cannot be called from a template: %v", name, f.Unusable)
	}
	least, most := f.Arity()
	switch {
	case !hasDot:
		return engine.WrongCount(name, n, least, most)
	case most == 0:
		return fmt.Sprintf("%s takes no value before a dot; write @%[1]s()", name)
	}
	return engine.WrongCount(name, n-1, least-1, most-1)
}
