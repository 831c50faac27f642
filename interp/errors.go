package interp

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file words the run-time errors that need more than one line of code.
// Those that the checker finds too get their words from package fault.

func (v value) describe() string {
	switch {
	case v.is(isBoolean):
		return "the boolean " + strconv.FormatBool(v.num != 0)
	case v.is(isSpelled):
		return "the number " + wording.Shorten(v.spelling())
	case v.is(kindNumber):
		return "the number " + showNumber(v.num)
	case v.is(kindString):
		return "the string " + wording.Quote(v.string())
	case v.is(kindVector):
		return "a vector of " + wording.Count(v.length(), "item")
	}
	return v.typ().String()
}

func showNumber(x float64) string { return wording.Shorten(string(appendNumber(nil, x))) }

// nameOf is how a message refers to the expression at span.
func (r *run) nameOf(span source.Span) string {
	s := r.Unit.File.Slice(span)
	isLiteral := strings.IndexAny(s, `"[.0123456789`) == 0 // the message shows its value anyway
	if s == "" || isLiteral || wording.Shorten(s) != s || strings.ContainsAny(s, "\r\n") {
		return "this"
	}
	return s
}

// A requirement says what types one operand must have, and which construct needs them.
type requirement struct {
	span source.Span
	who  fault.Consumer
	want builtin.Type
}

func (r *run) wrongType(v value, n *requirement) {
	message := n.who.WrongType(n.want, r.nameOf(n.span), v.describe())
	s := ""
	if v.is(kindString) {
		s = v.string()
	}
	advice := cmp.Or(n.who.DateAdvice(n.want, v.typ(), s, v.num), v.whyText(), n.who.Advice(n.want, v.typ()))
	r.FailAt(n.span, "%s", message+advice)
}

func (r *run) wrongItem(item value, i int, who fault.Consumer, want builtin.Type) {
	found := fmt.Sprintf("item %d is %s%s", i, item.describe(), item.whyText())
	r.Fail("%s", who.WrongItem(want, item.typ(), found))
}

// whyText explains why a table's column was read as text, if v is a string from such a column.
func (v value) whyText() string {
	if !v.is(kindString) || v.note() == "" {
		return ""
	}
	return "; " + v.note()
}

func (r *run) incomparable(a, b value) {
	advice := cmp.Or(fault.CompareAdvice(a.typ(), b.typ()), a.whyText(), b.whyText())
	r.Fail("%s cannot be compared with %s%s", a.describe(), b.describe(), advice)
}

func (r *run) noStringForm(v value) {
	example := ""
	if names := v.fields().Names(); len(names) > 0 {
		example = showSteps([]step{{names[0], -1}})
	}
	r.Fail("a record cannot be written as text%s", fault.WriteAdvice(example))
}

func showSteps(steps []step) (path string) {
	for _, s := range steps {
		switch {
		case s.index >= 0:
			path += fmt.Sprintf("[%d]", s.index)
		case lexicon.IsWord(s.name):
			path += "." + wording.Shorten(s.name)
		case s.name != "":
			path += "[" + wording.Quote(s.name) + "]"
		}
	}
	return path
}

func (r *run) unreadable(h host.Value, at *errorSite, steps []step) {
	path := r.nameOf(at.subject) + showSteps(steps)
	if h.Kind == host.Float {
		r.FailAt(at.at, "%s is %v, and only finite numbers can be read", path, h.Float())
	}
	r.FailAt(at.at, "%s %w", path, h.Err())
}

func (r *run) notSet(n *variable) {
	name := n.input.Name
	var known []string
	for i, input := range r.unit.inputs {
		if input != nil && r.vars[i].kind != unset {
			known = append(known, input.Name)
		}
	}
	advice := idiom.Hint(r.Unit.File, *r.At, len(builtin.Lookup(name)) > 0)
	if advice == "" && r.callerHas(name) {
		advice = "; a function or an included file does not see the variables of the code that calls it, so pass it as an argument"
	}
	message := wording.Shorten(name) + " is not set"
	if advice == "" && n.spaced != nil {
		name = n.spaced.Name
		message += ", nor is " + wording.Quote(name)
	}
	if data := r.vars[dataSlot]; advice == "" && data.kind != unset {
		advice = adviseField(data.fields(), "row", name, append(known, r.methodNames(data)...))
	} else if advice == "" {
		advice = wording.Hint(name, known)
	}
	if advice == "" && n.inKey {
		advice = "; to read each item, " + fault.KeyAdvice
	}
	if advice == "" && lexicon.IsWord(name) {
		advice = "; if it may be missing, test it with ? or give it a default()"
	}
	r.Check(&host.Missing{Name: name, Message: message + advice})
}

// noField reports that the record v, which the message calls subject, lacks a field.
func (r *run) noField(subject string, v value, name string) {
	advice := cmp.Or(
		fault.CallAdvice(name, builtin.Record),
		adviseField(v.fields(), subject, name, r.methodNames(v)),
		fault.ListAdvice("it has", v.fields().Names()),
	)
	message := fault.NoField(subject, name) + advice
	r.Check(&host.Missing{Name: name, Owner: subject, Table: v.fields().Table(), Message: message})
}

// noMethod reports that x, which is the value before the dot or else the data, lacks the method that n calls.
func (r *run) noMethod(n *hostCall, x value) {
	subject := "the data"
	if len(n.sites) > len(n.args) {
		subject = r.nameOf(n.sites[0].at)
	}
	if x.is(kindTrivial) {
		r.FailAt(n.result.at, "%s() cannot be called, as %s is null; test it with ? first", n.name, subject)
	}
	advice := wording.Hint(n.name, append(r.methodNames(x), builtin.Names()...))
	r.FailAt(n.result.at, "%s", fault.NoMethod(subject, n.name)+advice)
}

// methodNames returns the methods of v that the template may call.
func (r *run) methodNames(v value) []string {
	if !r.Unit.Reader.GoAccess {
		return nil
	}
	return v.origin().Methods().Names()
}

// noRecord reports that the value before the dot of a field is no record.
func (f *fieldSite) noRecord(r *run, v value) {
	at, name := f.subject, f.field.Name
	if fault.CallAdvice(name, v.typ()) != "" {
		at = f.at // the parentheses go there
	}
	who := fault.Field(name, v.typ(), r.Unit.File.Slice(f.subject), f.isFunction)
	message := who.WrongType(builtin.Record, r.nameOf(f.subject), v.describe())
	r.FailAt(at, "%s", message+cmp.Or(who.Advice(builtin.Record, v.typ()), v.whyText()))
}

// adviseField says what may be meant by a name that a record lacks. Owner is how the template writes the record,
// and others are more names to suggest.
func adviseField(fields host.Value, owner, name string, others []string) string {
	subscript := func(column string) string { return owner + "[" + wording.Quote(column) + "]" }
	table := fields.Table()
	if table == nil {
		return wording.Hint(name, append(others, fields.Names()...))
	}
	if alike := table.Alike(name); len(alike) > 1 {
		return "; several columns are spelt nearly so: write " + subscript(alike[0]) + " or " + subscript(alike[1])
	}
	if hint := wording.Hint(name, table.Names()); hint != "" && strings.Contains(name, " ") {
		return hint
	}
	var unnamable []string
	for _, column := range fields.Names() {
		asName := strings.NewReplacer(" ", "_", "-", "_").Replace(column)
		if lexicon.IsWord(asName) && !lexicon.IsReserved(asName) {
			others = append(others, asName)
		} else {
			unnamable = append(unnamable, column)
		}
	}
	i := slices.IndexFunc(unnamable, func(column string) bool {
		return strings.Contains(strings.ToLower(column), strings.ToLower(name))
	})
	if hint := wording.Hint(name, others); len(unnamable) == 0 || i < 0 && hint != "" {
		return hint
	}
	return "; a column whose header cannot be a name is reached as " + subscript(unnamable[max(i, 0)])
}

func (r *run) outOfRange(index float64, length int) {
	r.Fail("%s", fault.OutOfRange(index, r.nameOf(r.site.subject), length, length))
}
