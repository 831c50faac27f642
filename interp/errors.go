package interp

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file words the run-time errors that need more than one line of code.

func (v value) describe() string {
	switch v.typ() {
	case builtin.Number:
		return "the number " + showNumber(v.num)
	case builtin.String:
		return "the string " + wording.Quote(v.string())
	case builtin.Vector:
		return "a vector of " + countItems(v.length())
	}
	return v.typ().String()
}

func showNumber(x float64) string { return wording.Shorten(string(appendNumber(nil, x))) }

func countItems(n int) string {
	if n == 1 {
		return "1 item"
	}
	return fmt.Sprintf("%d items", n)
}

// nameOf is how a message refers to the expression at span.
func (r *run) nameOf(span source.Span) string {
	s := r.Unit.File.Slice(span)
	if s == "" || wording.Shorten(s) != s || strings.ContainsAny(s, "\r\n") || strings.ContainsAny(s[:1], `"[.0123456789`) {
		return "this"
	}
	return s
}

// A requirement is what one operand must be.
type requirement struct {
	span source.Span
	who  consumer
	what builtin.Type
}

// A consumer is the construct that needs an operand.
type consumer struct {
	name  string // "+", "the condition of if"
	hints hints  // nil if it has no advice of its own
}

// hints say what to write instead, by the type of the wrong operand.
type hints map[builtin.Type]string

const (
	presenceAdvice = "to test that it is there and not empty, write ? after it"
	keyAdvice      = `name a field, as in "price", or write an arrow, as in x -> x.price`
)

var (
	conditionHints = hints{builtin.String: presenceAdvice, builtin.Vector: presenceAdvice, builtin.Record: presenceAdvice, builtin.Trivial: presenceAdvice}
	keyHints       = hints{builtin.Number: keyAdvice, builtin.Vector: keyAdvice, builtin.Record: keyAdvice, builtin.Trivial: keyAdvice}
	operatorHints  = map[ast.Op]hints{
		ast.Plus:   {builtin.String: "++ joins strings, and number() reads a number from one", builtin.Vector: "concat(v) joins two vectors, and sum adds the items of one"},
		ast.Length: {builtin.String: "a string has length()", builtin.Record: "a record has length()"},
	}
)

func named(name string) consumer { return consumer{name: name} }

func operator(op ast.Op) consumer { return consumer{string(op), operatorHints[op]} }

func (r *run) wrongType(v value, n *requirement) {
	advice := ""
	switch {
	case v.is(kindString) && v.note() != "":
		advice = "; " + v.note()
	case n.who.hints[v.typ()] != "":
		advice = "; " + n.who.hints[v.typ()]
	case v.is(kindString) && n.what == builtin.Vector:
		advice = `; split("") gives the characters of a string`
	case v.is(kindRecord) && n.what == builtin.Vector:
		advice = "; to go through a record write for name, x in r do, or take its keys() or values()"
	case v.is(kindString) && n.what == builtin.Number:
		advice = "; number() reads a number from a string"
	case v.is(kindNumber) && n.what == builtin.String:
		advice = "; string() makes a string of a number"
	case v.is(kindTrivial):
		advice = ", as an empty cell, a null or an assignment gives; default(y) puts y in its place"
	}
	r.FailAt(n.span, "%s needs %s, but %s is %s%s", n.who.name, n.what, r.nameOf(n.span), v.describe(), advice)
}

func (r *run) incomparable(a, b value) {
	advice := ""
	for _, v := range []value{a, b} {
		if v.is(kindString) && v.note() != "" {
			advice = "; " + v.note()
		} else if v.is(kindTrivial) {
			advice = `; to test for an empty cell or a null, write x.exists()`
		}
	}
	r.Fail("%s cannot be compared with %s%s", a.describe(), b.describe(), advice)
}

func (r *run) noStringForm(v value) {
	example := ""
	if names := v.fields().Names(); len(names) > 0 {
		example = ", such as " + showSteps([]step{{names[0], -1}})
	}
	r.Fail("a record cannot be written as text; pick one of its fields%s, or use json()", example)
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
	if data := r.vars[dataSlot]; advice == "" && data.kind != unset {
		advice = adviseField(data.fields(), "row", name, known)
	} else if advice == "" {
		advice = wording.Hint(name, known)
	}
	if advice == "" && n.inKey {
		advice = "; to read each item, " + keyAdvice
	}
	r.Fail("%s is not set%s", wording.Shorten(name), cmp.Or(advice, "; if it may be missing, test it with ? or give it a default()"))
}

func (r *run) noField(v value, name string) { r.noFieldOf(r.nameOf(r.site.subject), v, name) }

func (r *run) noFieldOf(owner string, v value, name string) {
	advice := adviseField(v.fields(), owner, name, nil)
	if names := v.fields().Names(); advice == "" && len(builtin.Lookup(name)) > 0 {
		advice = fmt.Sprintf("; to call the function, write %s()", name)
	} else if advice == "" && 0 < len(names) && len(names) <= 8 {
		advice = "; it has"
		for _, name := range names {
			advice += " " + wording.Message(wording.Shorten(name)) + ","
		}
		advice = strings.TrimSuffix(advice, ",")
	}
	r.Fail("%s has no field %s%s", owner, wording.Quote(name), advice)
}

// adviseField says what may be meant by a name that a record, written as owner, lacks.
func adviseField(fields host.Value, owner, name string, others []string) string {
	subscript := func(column string) string { return owner + "[" + wording.Quote(column) + "]" }
	table := fields.Table()
	if table == nil {
		return wording.Hint(name, append(others, fields.Names()...))
	}
	if alike := table.Alike(name); len(alike) > 1 {
		return fmt.Sprintf("; several columns are spelt nearly so: write %s or %s", subscript(alike[0]), subscript(alike[1]))
	}
	var unnamable []string
	for _, column := range fields.Names() {
		if asName := strings.NewReplacer(" ", "_", "-", "_").Replace(column); lexicon.IsWord(asName) && !lexicon.IsReserved(asName) {
			others = append(others, asName)
		} else {
			unnamable = append(unnamable, column)
		}
	}
	i := slices.IndexFunc(unnamable, func(column string) bool { return strings.Contains(strings.ToLower(column), strings.ToLower(name)) })
	if hint := wording.Hint(name, others); len(unnamable) == 0 || i < 0 && hint != "" {
		return hint
	}
	return "; a column whose header cannot be a name is reached as " + subscript(unnamable[max(i, 0)])
}

// outOfRange reports an index that a vector does not have.
func (r *run) outOfRange(index float64, length int) {
	switch i := whole(index); {
	case i < 0:
		r.Fail("index %s is negative; items count from 0, and the last is v[#v - 1]", showNumber(i))
	case length == 0:
		r.Fail("index %s is past the end of an empty vector", showNumber(i))
	default:
		r.Fail("index %s is past the end of a vector of %s, which count from 0", showNumber(i), countItems(length))
	}
}
