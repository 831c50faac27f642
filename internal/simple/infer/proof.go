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

// suspect warns if v may be of other kinds than a construct needs. The message calls them subject and who.
func (a *analyzer) suspect(v value, want builtin.Type, at source.Span, subject, who string) {
	wrong := v.kinds &^ want
	if wrong == 0 || v.vague || !a.proving && !v.nullable {
		return
	}
	switch needs := who + " needs " + want.String(); {
	case a.proving && v.isUntyped && wrong != trivial:
		a.warn(WrongType, at, "%s, but the schema lets %s be of any type; add type: object or type: array there",
			needs, subject)
	case a.proving && v.kinds == builtin.Any:
		a.warn(WrongType, at, "%s, and the type of %s cannot be followed to here; test it with type()", needs, subject)
	case a.proving && wrong != trivial:
		a.warn(WrongType, at, "%s, but %s may be %s; test it with type() first", needs, subject, wrong&^trivial)
	case wrong&trivial != 0:
		a.warnOfAbsence(subject, at, "%s, but %s may be null%s", needs, subject, guard(a.quote(at), subject, v))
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
	if source != subject { // the subject is an item or a key of the source
		return "; pick the others first, with .where(…) or .compact()"
	}
	if source == "this" {
		source = "x"
	}
	test := source + "?"
	if v.kinds&^(record|trivial) != 0 { // ? is also false for 0, "" and []
		test = source + ".exists()"
	}
	return fmt.Sprintf("; read it under if %s then, or write %s.default(…)", test, source)
}

// warnOfGap warns of a strict read of a field or an input that may be missing.
func (a *analyzer) warnOfGap(f field, at source.Span) {
	isUnknowable := f.presence&unknowable == unknowable
	if isUnknowable && f.vague || !a.proving && (isUnknowable || f.presence&gap == 0) {
		return
	}
	subject := a.quote(at)
	a.warnOfAbsence(subject, at, "%s may be missing%s", subject, guard(subject, subject, f.value))
}

// suspectWritten warns if v may be a record, or hold one.
func (a *analyzer) suspectWritten(v value, at source.Span, who string) {
	if !a.proving && v.kinds == record|trivial {
		a.warn(WrongType, at, "%s cannot write %s, which is a record unless it is trivial; write one of its fields",
			who, a.quote(at))
	}
	for depth := 0; a.proving && v.kinds != 0 && !v.vague && depth < deepest; depth++ {
		if v.may(record) {
			a.warn(WrongType, at, "%s cannot write a record, and %s may be or hold one; "+
				"test it with type() first, or write .json()", who, a.quote(at))
			return
		}
		v = a.anyItem(v)
	}
}

// suspectComparison checks the operands of = or ~=, which can be of one type.
func (a *analyzer) suspectComparison(o ast.Operation, left ast.Expr, x, y value) {
	a.suspectChoice(x, y, left.Span(), o.Y.Span())
	a.suspectChoice(y, x, o.Y.Span(), left.Span())
	shared, reported := x.kinds&y.kinds&^trivial, len(a.Findings)
	if len(shared.Names()) == 1 && !x.vague && !y.vague {
		a.suspect(x, shared, left.Span(), a.quote(left.Span()), string(o.Op))
		a.suspect(y, shared, o.Y.Span(), a.quote(o.Y.Span()), string(o.Op))
	}
	if a.proving && len(a.Findings) == reported && (&clash{analyzer: a}).between(x, y) {
		a.warn(WrongType, o.OpAt, "%s fails for two types at any depth, and %s and %s may differ so; "+
			"test with exists() or type() first, or compare their json()",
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

// A clash is a search for a position at which two values may have different types, which makes comparing them fail.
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
		names := slices.Concat(fieldNames(x), fieldNames(y), []string{"\xff"}) // the last stands for all other fields
		return slices.ContainsFunc(names, func(name string) bool {
			return c.between(c.findField(x, name).value, c.findField(y, name).value)
		})
	}
	return false
}

// computedField returns v[name], for a name that is not constant.
func (a *analyzer) computedField(v, name value, at source.Span, l *lookup) (result value) {
	isThere := name.keyOf != "" && name.keyOf == v.identity ||
		name.identity != "" && v.known.at(pathTo(name.asStep()))&missing == 0
	if name.choices == nil || isThere {
		result = a.anyField(v)
	} else {
		isThere = true
		for _, choice := range name.choices {
			f := a.findField(v, choice)
			isThere = isThere && f.presence == always
			if f.presence == never && !v.isExact() {
				f.value = a.unknownField
			}
			result = result.join(f.value)
		}
	}
	isOpen := v.vague || v.hasShape(func(s *shape) bool {
		return s.isDoubted() || s.rest.presence == unknowable && s.rest.vague
	})
	l.absent = l.absent || !isThere
	if a.proving && !isThere && !isOpen && l.mode != Lenient && v.may(record) {
		a.warn(MaybeMissing, at,
			"there may be no field of this name; read it under if r.has(name) then, or write r.get(name, …)")
	}
	return result
}
