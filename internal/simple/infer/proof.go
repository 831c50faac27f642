package infer

import (
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file has the warnings for what fails with some data only. A null or a gap that the data is known
// to have always gets one. In a proof so does everything else that a description does not rule out.

// suspect warns if v, which a message calls subject, may be of other kinds than user needs.
func (a *analyzer) suspect(v value, want builtin.Type, at source.Span, subject, user string) {
	switch wrong := v.kinds &^ want; {
	case wrong == 0, v.vague:
	case a.proving && v.kinds == builtin.Any:
		a.warn(WrongType, at, "%s needs %s, and the type of %s cannot be followed to here; test it with type()", user, want, subject)
	case a.proving && wrong != trivial:
		a.warn(WrongType, at, "%s needs %s, but %s may be %s; test it with type() first", user, want, subject, wrong&^trivial)
	case wrong&trivial != 0 && (a.proving || v.nullable):
		a.warnOfAbsence(subject, at, "%s needs %s, but %s may be null%s", user, want, subject, guard(a.quote(at), subject, v))
	}
}

func (a *analyzer) warn(kind Kind, at source.Span, format string, args ...any) {
	a.report(kind, at, format, args...).Doubtful = true
}

// warnOfAbsence warns that the subject may be missing or null.
func (a *analyzer) warnOfAbsence(subject string, at source.Span, format string, args ...any) {
	f := a.report(MaybeMissing, at, format, args...)
	f.Doubtful, f.Absent = true, subject
}

// guard words the test that makes a read of the subject safe.
func guard(source, subject string, v value) string {
	if source != subject { // an item or a key
		return "; pick the others first, with .where(…) or .compact()"
	}
	if source == "this" {
		source = "x"
	}
	test := source + "?"
	if v.kinds&^(record|trivial) != 0 { // 0, "" and [] are there too
		test = source + ".exists()"
	}
	return fmt.Sprintf("; read it under if %s then, or write %s.default(…)", test, source)
}

// warnOfGap reports a strict read of what may not be there.
func (a *analyzer) warnOfGap(f field, at source.Span) {
	if f.presence&unknowable == unknowable && (!a.proving || f.vague) || f.presence&gap == 0 && !a.proving {
		return
	}
	subject := a.quote(at)
	a.warnOfAbsence(subject, at, "%s may be missing%s", subject, guard(subject, subject, f.value))
}

// suspectWritten warns if v may be a record, or hold one.
func (a *analyzer) suspectWritten(v value, at source.Span, user string) {
	if !a.proving && v.kinds == record|trivial {
		a.warn(WrongType, at, "%s cannot write %s, which is a record unless it is trivial; write one of its fields", user, a.quote(at))
	}
	for depth := 0; a.proving && v.kinds != 0 && !v.vague && depth < deepest; depth++ {
		if v.may(record) {
			a.warn(WrongType, at, "%s cannot write a record, and %s may be or hold one; test it with type() first, or write .json()", user, a.quote(at))
			return
		}
		v = a.anyItem(v)
	}
}

// suspectComparison checks the operands of = or ~=, which can be of one type.
func (a *analyzer) suspectComparison(o ast.Operation, left ast.Expr, x, y value) {
	a.suspectChoice(x, y, left.Span(), o.Y.Span())
	a.suspectChoice(y, x, o.Y.Span(), left.Span())
	shared, faults := x.kinds&y.kinds&^trivial, len(a.Findings)
	if len(shared.Names()) == 1 && !x.vague && !y.vague {
		a.suspect(x, shared, left.Span(), a.quote(left.Span()), string(o.Op))
		a.suspect(y, shared, o.Y.Span(), a.quote(o.Y.Span()), string(o.Op))
	}
	if a.proving && len(a.Findings) == faults && (&clash{analyzer: a}).between(x, y) {
		a.warn(WrongType, o.OpAt, "%s fails for two types at any depth, and %s and %s may differ so; test with exists() or type() first, or compare their json()",
			o.Op, a.quote(left.Span()), a.quote(o.Y.Span()))
	}
}

// suspectChoice warns of a comparison with a string that an enum does not hold.
func (a *analyzer) suspectChoice(enum, other value, enumAt, at source.Span) {
	s, isConstant := other.asString()
	if !isConstant || !enum.isEnum || enum.choices == nil || slices.Contains(enum.choices, s) {
		return
	}
	f := a.report(WrongType, at, "%s is never %s", a.quote(enumAt), wording.Quote(s))
	f.Doubtful, f.Name, f.Candidates = true, s, func() []string { return enum.choices }
}

// A clash is a search for two types in the same place of two values.
type clash struct {
	*analyzer
	forOrder bool // the values are keys to sort by, which may be trivial but no records
	looked   int
}

// mostCompared is how many places are looked at. Beyond that, as in a recursive type, there may be a clash.
const mostCompared = 500

func (c *clash) between(x, y value) bool {
	if c.forOrder {
		x, y = x.only(^trivial), y.only(^trivial)
	}
	if x.kinds == 0 || y.kinds == 0 || x.vague || y.vague {
		return false
	}
	c.Work, c.looked = c.Work+1, c.looked+1
	switch both := x.kinds | y.kinds; {
	case len(both.Names()) > 1, c.looked > mostCompared, both == record && c.forOrder:
		return true
	case both == vector:
		_, xMost := c.length(x)
		_, yMost := c.length(y)
		if min(xMost, yMost) > mostFirst {
			return c.between(c.anyItem(x), c.anyItem(y))
		}
		for i := range min(xMost, yMost) {
			if c.between(c.itemAt(x, i), c.itemAt(y, i)) {
				return true
			}
		}
	case both == record:
		return slices.ContainsFunc(slices.Concat(fieldNames(x), fieldNames(y), []string{"\xff"}), func(name string) bool {
			return c.between(c.findField(x, name).value, c.findField(y, name).value)
		})
	}
	return false
}

// computedField returns the field of v that a string names which is no constant.
func (a *analyzer) computedField(v, name value, at source.Span, l *lookup) (result value) {
	isThere := name.keyOf != "" && name.keyOf == v.token || name.token != "" && v.known.at(step("", name.token))&missing == 0
	if name.choices == nil || isThere {
		result = a.anyField(v)
	} else {
		isThere = true
		for _, choice := range name.choices {
			f := a.findField(v, choice)
			if isThere = isThere && f.presence == always; f.presence == never && !v.isExact() {
				f.value = a.field
			}
			result = result.join(f.value)
		}
	}
	isOpen := v.vague || slices.ContainsFunc(v.records, func(s *shape) bool { return s.isDoubted() || s.rest.presence == unknowable && s.rest.vague })
	if l.absent = l.absent || !isThere; a.proving && !isThere && !isOpen && l.mode != Lenient && v.may(record) {
		a.warn(MaybeMissing, at, "there may be no field of this name; read it under if r.has(name) then, or write r.get(name, …)")
	}
	return result
}
