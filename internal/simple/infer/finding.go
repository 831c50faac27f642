package infer

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Finding is something that goes wrong at a place.
type Finding struct {
	Kind     Kind
	File     *load.File
	Via      *source.Caller // the calls that cause it; may be nil
	Span     source.Span
	Message  string
	Doubtful bool   // a run may get past it
	Absent   string // what may be missing or null, as the message calls it; empty for other faults

	// For a field that is misspelt: its name, and the names that there are. Candidates may be nil.
	Name       string
	IfSlip     bool // the read is lenient, so it is a fault only if one of those is nearly the same
	Candidates func() []string
}

// A Kind is a sort of [Finding].
type Kind int

// The sorts of fault. A run gets past Fuzzy, Aliased and JoinedVectors.
const (
	WrongType Kind = iota
	WrongCall
	NoField
	BadIndex
	DivisionByZero
	MaybeMissing
	Fuzzy
	Aliased
	JoinedVectors
)

// report records a fault, which the caller may change until the next one is recorded.
func (a *analyzer) report(kind Kind, at source.Span, format string, args ...any) *Finding {
	if a.now.dead && kind != NoField || a.ruledOut() {
		return &Finding{}
	}
	a.Findings = append(a.Findings, Finding{Kind: kind, File: a.scope.File, Via: a.via, Span: at, Message: fmt.Sprintf(format, args...)})
	return &a.Findings[len(a.Findings)-1]
}

// doubtfully marks the faults that check reports as ones that a run may get past.
func (a *analyzer) doubtfully(check func()) {
	before := len(a.Findings)
	check()
	for i := range a.Findings[before:] {
		a.Findings[before+i].Doubtful = true
	}
}

// require checks that v, the value of the source at span, may be of the kinds
// that user needs. It reports whether a run can get past that.
func (a *analyzer) require(v value, want builtin.Type, at source.Span, user string, hints ...hint) bool {
	if a.demand(v, want); !v.cannotBe(want) {
		a.suspect(v, want, at, a.quote(at), user)
		return true
	}
	a.mismatch(v, at, user, want.String(), advice(v, want, hints))
	return v.guessed
}

func (a *analyzer) requireTruth(v value, at source.Span, user string) bool {
	if a.demand(v, number); !v.cannotBe(number) {
		if subject := a.quote(at); v.kinds == number|trivial && (a.proving || v.nullable) && !v.vague {
			a.warnOfAbsence(subject, at, "%s needs a number as its condition, but %s may be null; write ? after it", user, subject)
		} else {
			a.suspect(v, number, at, subject, user)
		}
		return true
	}
	tip := advice(v, number, nil)
	if v.kinds == trivial {
		tip += "; to compare, write ="
	} else {
		tip = "; to test that it is there and not empty, write ? after it"
	}
	a.mismatch(v, at, user, "a number as its condition", tip)
	return v.guessed
}

// mismatch reports that v is not what user needs, and returns what a run has if it gets past that.
func (a *analyzer) mismatch(v value, at source.Span, user, want, advice string) value {
	if v.literal && a.now.dead {
		a.now.dead = false
		defer func() { a.now.dead = true }()
	}
	// Data that the checker has not seen may have its own variable named true, false or null.
	_, isConstant := builtin.Constants[a.quote(at)]
	a.report(WrongType, at, "%s needs %s, but %s is %s%s", user, want, a.quote(at), v.kinds, basis(v)+advice).Doubtful = v.guessed || isConstant && !a.KnowsData()
	return a.failed(v)
}

// failed returns the result of an operation that v is wrong for: none, unless its type is only guessed.
func (a *analyzer) failed(v value) value {
	if v.guessed {
		return a.anything
	}
	return value{}
}

// basis says what a guessed type rests on.
func basis(v value) string {
	switch {
	case !v.guessed:
		return ""
	case v.note != "" && v.may(str):
		return " (" + v.note + ")"
	}
	return ", to judge by the table's cells"
}

// A hint is a construct's own advice for an operand that can only be of the given kinds.
type hint struct {
	kinds builtin.Type
	text  string
}

var (
	charactersHint = hint{str, `.split("") gives its characters`}
	operatorHints  = map[ast.Op][]hint{
		ast.Plus:   {{str, "to join strings write ++, and to read a number from one write .number()"}},
		ast.Length: {{str | record, "write .length() after it"}},
	}
)

// advice says what to write when v stands where other kinds are wanted.
func advice(v value, want builtin.Type, hints []hint) string {
	for _, h := range hints {
		if v.kinds&^h.kinds == 0 {
			return "; " + h.text
		}
	}
	switch {
	case v.kinds == trivial:
		return "; an assignment, a while and an if that chooses nothing have no value"
	case v.kinds == record && want == vector:
		return "; write .keys() or .values() after it"
	case v.kinds == str && want == number:
		return "; to read a number from it write .number()"
	case v.kinds == number && want&(str|number) == str:
		return "; .string() makes it a string"
	}
	return ""
}

// requireItems checks that the items of v may be of the kinds that user needs.
// An empty vector has no wrong items, but may be wrong in itself.
func (a *analyzer) requireItems(v value, want builtin.Type, at source.Span, user string, failsIfEmpty bool) {
	a.demand(a.anyItem(v), want)
	item, certain := a.wrongItem(v, want)
	if item.kinds == 0 { // other data than the sample may pass
		item, failsIfEmpty = of(a.shown(v)&^want), false
	}
	if item.kinds == 0 {
		a.suspect(a.anyItem(v), want, at, "an item of "+a.quote(at), user)
		return
	}
	a.report(WrongType, at, "%s needs every item to be %s, but %s holds %s%s", user, want, a.quote(at), item.kinds, basis(item)).
		Doubtful = item.guessed || !certain && !failsIfEmpty
}

// wrongItem returns an item of v that cannot be of the wanted kinds, or no value.
// Unless it is certain, v may be empty, but has no other items.
func (a *analyzer) wrongItem(v value, want builtin.Type) (item value, certain bool) {
	least, _ := a.length(v)
	for i := range min(least, mostFirst+1) {
		if item := a.itemAt(v, i); item.cannotBe(want) {
			return item, true
		}
	}
	if item := a.anyItem(v); item.cannotBe(want) {
		return item, false
	}
	return value{}, false
}

// written checks that v has a string form.
func (a *analyzer) written(v value, at source.Span, user string) {
	const advice = "; write one of its fields, or .json() for all of it"
	const want = builtin.Any &^ record
	if a.demand(v, want); v.kinds == record {
		a.report(WrongType, at, "%s cannot write %s, which is a record"+advice, user, a.quote(at)).Doubtful = v.guessed
		return
	}
	certain, whole := true, v
	for depth := 0; v.kinds&^record == vector && depth < deepest; depth++ {
		if item, sure := a.wrongItem(v, want); item.kinds != 0 || a.shown(v)&record != 0 {
			a.report(WrongType, at, "%s cannot write %s, which holds a record"+advice, user, a.quote(at)).Doubtful = !certain || !sure || item.guessed
			return
		}
		least, _ := a.length(v)
		v, certain = a.anyItem(v), certain && least > 0
	}
	a.suspectWritten(whole, at, user)
}

// requireComparable checks the operands of = or ~=.
func (a *analyzer) requireComparable(o ast.Operation, left ast.Expr, x, y value) {
	if x.kinds == 0 || y.kinds == 0 {
		return
	}
	a.demand(x, y.kinds)
	a.demand(y, x.kinds)
	first, second := a.quote(left.Span()), a.quote(o.Y.Span())
	if !x.may(y.kinds) {
		guess := x
		if y.guessed {
			guess = y
		}
		a.report(WrongType, o.OpAt, "%s needs two values of one type, but %s is %s and %s is %s%s",
			o.Op, first, x.kinds, second, y.kinds, basis(guess)).Doubtful = guess.guessed
		return
	}
	// Vectors of different lengths are just unequal, so only the first items are sure to be compared.
	xLeast, xMost := a.length(x)
	yLeast, yMost := a.length(y)
	if p, q := a.itemAt(x, 0), a.itemAt(y, 0); x.kinds&y.kinds == vector && p.kinds != 0 && q.cannotBe(p.kinds) && xLeast <= yMost && yLeast <= xMost {
		a.report(WrongType, o.OpAt, "%s needs items of one type, but %s starts with %s and %s with %s", o.Op, first, p.kinds, second, q.kinds).
			Doubtful = p.guessed || q.guessed || xLeast == 0 || xLeast != yMost || yLeast != xMost
		return
	}
	a.suspectComparison(o, left, x, y)
}

func (a *analyzer) reportDivision(divisor source.Span, certain bool) {
	message := "this divides by 0"
	if name := a.quote(divisor); name != "0" && name != "this" {
		message = name + " is 0 here, so " + message
	}
	if !certain {
		message += ", which fails unless what is divided is 0 too"
	}
	a.report(DivisionByZero, divisor, "%s", message).Doubtful = !certain
}

// fuzzy checks that v is no constant that only seems to differ from 0.
func (a *analyzer) fuzzy(v value, at source.Span, consequence string) {
	if x, ok := v.asNumber(); ok && x != 0 && math.Abs(x) <= builtin.Fuzz {
		a.report(Fuzzy, at, "%s is within 0.000001 of 0, %s; scale the numbers up first", a.quote(at), consequence)
	}
}

func (a *analyzer) reportAlias(t *aliasStore, read *ast.Ident) {
	through, other := shortName(t.through.name), shortName(read.Name)
	copied, original := through, other
	if t.origin.names[0] == t.through {
		copied, original = other, through
	}
	a.report(Aliased, t.at, "this also changes %s, which is the same vector as %s and is read later; to make a copy write %s := %s.slice(0)",
		other, through, copied, original)
}

func (a *analyzer) quote(at source.Span) string { return Shown(a.scope.File.File, at) }

// Shown returns the source at a span if a message can repeat it, and otherwise "this".
func Shown(f *source.File, at source.Span) string {
	const longest = 40
	if text := f.Slice(at); len(text) <= longest && !strings.ContainsFunc(text, func(c rune) bool { return !strconv.IsPrint(c) }) {
		return text
	}
	return "this"
}

// hasItems describes the length of v for a message, as in "is empty". That length must have an upper bound.
func (a *analyzer) hasItems(v value) string {
	least, most := a.length(v)
	words := fmt.Sprintf("%d items", most)
	switch most {
	case 0:
		return "is empty"
	case 1:
		words = "1 item"
	}
	if least < most {
		return "has at most " + words
	}
	return "has " + words
}

func numeral(x float64) string { return wording.Shorten(strconv.FormatFloat(x, 'f', -1, 64)) }

// shortName returns the name of a field as a message can show it.
func shortName(name string) string {
	if !lexicon.IsWord(name) {
		return wording.Quote(name)
	}
	return wording.Shorten(name)
}
