package infer

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/load"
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
	IfSlip     bool // the field may be missing, so this is a finding only if a candidate is spelt nearly the same
	Candidates func() []string

	lenient ast.Node // the name in a lenient read, which is no fault if another call finds it; may be nil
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

// report records a finding, which the caller may change until the next one is recorded.
// In dead code only a missing field is reported, as that is a misspelling whether the code runs or not.
func (a *analyzer) report(kind Kind, at source.Span, format string, args ...any) *Finding {
	if a.now.dead && kind != NoField || a.ruledOut() {
		return &Finding{}
	}
	message := fmt.Sprintf(format, args...)
	a.Findings = append(a.Findings, Finding{Kind: kind, File: a.scope.File, Via: a.via, Span: at, Message: message})
	return &a.Findings[len(a.Findings)-1]
}

// doubtfully marks the faults that check reports as ones that a run may get past.
func (a *analyzer) doubtfully(check func()) {
	before := len(a.Findings)
	check()
	for i := range a.Findings[before:] {
		a.Findings[before+i].Doubtful = a.Findings[before+i].lenient == nil // that is no matter of chance
	}
}

// require checks that v, the value of the source at a span, may be of the types that a construct needs.
// It reports whether a run can get past that.
func (a *analyzer) require(v value, want builtin.Type, at source.Span, who fault.Consumer) bool {
	a.demand(v, want)
	if v.cannotBe(want) {
		a.mismatch(v, want, at, who)
		return v.guessed
	}
	a.suspect(v, want, at, a.quote(at), who.Name)
	return true
}

// requireTruth is require for a condition, where a ? is the simplest guard against a null.
func (a *analyzer) requireTruth(v value, at source.Span, who fault.Consumer) bool {
	if v.kinds != number|trivial || v.vague || !a.proving && !v.nullable {
		return a.require(v, number, at, who)
	}
	a.demand(v, number)
	a.warnOfAbsence(a.quote(at), at, "%s needs a number, but %s may be null; write ? after it", who.Name, a.quote(at))
	return true
}

// mismatch reports that v is never of the types that a construct needs.
func (a *analyzer) mismatch(v value, want builtin.Type, at source.Span, who fault.Consumer) {
	if v.literal && a.now.dead { // no test can be there to guard a literal
		a.now.dead = false
		defer func() { a.now.dead = true }()
	}
	// Data that the checker has not seen may have its own variable named true, false or null.
	_, isConstant := builtin.Constants[a.quote(at)]
	like := v.anExample()
	advice := cmp.Or(who.DateAdvice(want, v.kinds, like.str, like.number), who.Advice(want, v.kinds))
	message := who.WrongType(want, a.quote(at), v.kinds.String()+basis(v)) + advice
	a.report(WrongType, at, "%s", message).Doubtful = v.guessed || isConstant && !a.KnowsData()
}

// failed returns the result of an operation that v is wrong for: none, unless its type is only guessed.
func (a *analyzer) failed(v value) value {
	if v.guessed {
		return a.anything
	}
	return value{}
}

// basis says, for a type that is only guessed, where the guess comes from.
func basis(v value) string {
	switch {
	case !v.guessed:
		return ""
	case v.note != "" && v.may(str):
		return " (" + v.note + ")"
	}
	return ", to judge by the table's cells"
}

// requireItems checks that the items of v may be of the kinds that user needs.
// An empty vector has no wrong items, but may be wrong in itself.
func (a *analyzer) requireItems(v value, want builtin.Type, at source.Span, who fault.Consumer, failsIfEmpty bool) {
	a.demand(a.anyItem(v), want)
	item, certain := a.wrongItem(v, want)
	if item.kinds == 0 { // other data than the sample may pass
		item, failsIfEmpty = of(a.sampleItemKinds(v)&^want), false
	}
	if item.kinds == 0 {
		a.suspect(a.anyItem(v), want, at, "an item of "+a.quote(at), who.Name)
		return
	}
	message := who.WrongItem(want, item.kinds, a.quote(at)+" holds "+item.kinds.String()+basis(item))
	a.report(WrongType, at, "%s", message).Doubtful = item.guessed || !certain && !failsIfEmpty
}

// wrongItem returns an item of v that cannot be of the wanted kinds, or the zero value.
// If it is not certain, then all the items are wrong, but v may be empty.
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

// written checks that v has a string form, which a record has not. Who names the construct that writes it.
func (a *analyzer) written(v value, at source.Span, who string) {
	const want = builtin.Any &^ record
	refuse := func(verb string) *Finding {
		return a.report(WrongType, at, "%s cannot write %s, which %s a record%s",
			who, a.quote(at), verb, fault.WriteAdvice(""))
	}
	a.demand(v, want)
	v = v.asText(holders)
	if a.holdsOnlyText(v) && !v.may(record) {
		return
	}
	if v.kinds == record {
		refuse("is").Doubtful = v.guessed
		return
	}
	certain, whole := true, v
	for depth := 0; v.kinds&^record == vector && depth < deepest; depth++ {
		if item, sure := a.wrongItem(v, want); item.kinds != 0 || a.sampleItemKinds(v)&record != 0 {
			refuse("holds").Doubtful = !certain || !sure || item.guessed
			return
		}
		least, _ := a.length(v)
		v, certain = a.anyItem(v), certain && least > 0
	}
	a.suspectWritten(whole, at, who)
}

// requireDecimal checks that v spells a decimal if it is a string. One that the template has computed is left alone.
func (a *analyzer) requireDecimal(v value, at source.Span, function string) {
	const format = "%s() needs " + builtin.DecimalWanted + ", but %s %s"
	if s, isConstant := v.asString(); isConstant && !builtin.IsDecimal(s) {
		a.report(WrongType, at, format, function, a.quote(at), "spells none"+builtin.DecimalAdvice)
	} else if v.mayBeText && v.may(str) {
		why := cmp.Or(basis(v), builtin.DecimalAdvice)
		a.warn(WrongType, at, format, function, a.quote(at), "may be other text"+why)
	}
}

// spellsNoDecimal leaves out the empty string, which stands for a gap and is likely to be tested for.
func spellsNoDecimal(s string) bool { return s != "" && !builtin.IsDecimal(s) }

// requireComparable checks the operands of = or ~=.
func (a *analyzer) requireComparable(o ast.Operation, left ast.Expr, x, y value) {
	if x.kinds == 0 || y.kinds == 0 {
		return
	}
	a.demand(x, y.kinds)
	a.demand(y, x.kinds)
	if y.kinds&^trivial == str { // as in status = "open"
		x = x.asText(number)
	} else if x.kinds&^trivial == str {
		y = y.asText(number)
	}
	first, second := a.quote(left.Span()), a.quote(o.Y.Span())
	if !x.may(y.kinds) {
		guess := x
		if y.guessed {
			guess = y
		}
		advice := basis(guess) + fault.CompareAdvice(x.kinds, y.kinds)
		a.report(WrongType, o.OpAt, "%s needs two values of one type, but %s is %s and %s is %s%s",
			o.Op, first, x.kinds, second, y.kinds, advice).Doubtful = guess.guessed
		return
	}
	// Vectors of different lengths are just unequal, so only the first items are sure to be compared.
	xLeast, xMost := a.length(x)
	yLeast, yMost := a.length(y)
	p, q := a.itemAt(x, 0), a.itemAt(y, 0)
	if x.kinds&y.kinds == vector && p.kinds != 0 && q.cannotBe(p.kinds) && xLeast <= yMost && yLeast <= xMost {
		a.report(WrongType, o.OpAt, "%s needs items of one type, but %s starts with %s and %s with %s",
			o.Op, first, p.kinds, second, q.kinds).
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
	through, other := fault.Name(t.through.name), fault.Name(read.Name)
	copied, original := through, other
	if t.origin.names[0] == t.through {
		copied, original = other, through
	}
	a.report(Aliased, t.at, "this also changes %s, which is the same vector as %s and is read later; "+
		"to make a copy write %s := %s.slice(0)", other, through, copied, original)
}

func (a *analyzer) quote(at source.Span) string { return Shown(a.scope.File.File, at) }

// Shown returns the source at a span if a message can repeat it, and otherwise "this".
func Shown(f *source.File, at source.Span) string {
	const longest = 40
	text := f.Slice(at)
	if len(text) <= longest && !strings.ContainsFunc(text, func(c rune) bool { return !strconv.IsPrint(c) }) {
		return text
	}
	return "this"
}
