package infer

import (
	"cmp"
	"math"
	"slices"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// A value describes every value that a place may have. The zero value describes
// none: no run gets there with one, so nothing is reported of it.
type value struct {
	traits
	vectors []*vectorSite // the sites that may have made it, if it is a vector
	records []*shape      // the shapes that it may have, if it is a record
	known   known         // what tests have shown of its fields and items
	inputs  []*dataPart   // the inputs, or parts of them, that it may be
	choices []string      // the strings that it may be, sorted; nil if they are not known, or it is a constant
	doc     string        // its description in the contract, for an editor
	literal bool          // it is written out in the source, so no test around it can be there to guard it
	note    string        // why a table's column was read as text
	example example
}

// An example is a string or a number that a value may be, so that the advice on a date can fit it.
type example struct {
	str    string
	number float64
}

func (v value) anExample() example { return cmp.Or(example{v.str, v.number}, v.example) }

// traits are the part of a value that == can compare.
type traits struct {
	receiver
	lateNull bool // a null has joined it, of which no test of its methods has shown anything
	goTraits
	kinds     builtin.Type
	text      Text
	guessed   bool // the kinds rest on the guessed type of a table's column
	vague     bool // the data does not say what it is, so not even a proof warns of its uses
	nullable  bool // the data is known to have a null here
	isEnum    bool // its choices are from the contract
	isUntyped bool // its schema has properties or items, but no type
	mayBeText bool // the sample or the contract gives it strings that need not spell decimals
	untracked bool // it may be any vector or record at all, not only those that are listed

	constant bool // it is one number or one string, which the next two fields have
	number   float64
	str      string
	unsure   bool // the constant is only likely, which is enough to call a branch dead but not to report an error

	// The first two are set only if something is known of the data, and the third only in a proof.
	identity string // values with the same identity are the same value; see guard.go
	keyOf    string // it is the name of a field of the record with this identity
	instance serial // tells a vector that is made in a loop from those of earlier passes; see [cell]

	typeOf  builtin.Type // it is x.type() for an x of these kinds
	implies fact         // what holds if it is true
}

const (
	number  = builtin.Number
	str     = builtin.String
	vector  = builtin.Vector
	record  = builtin.Record
	trivial = builtin.Trivial
	holders = vector | record
)

// mostListed bounds the lists in a value, and with them the cost of a join.
const mostListed = 8

func of(kinds builtin.Type) value { return value{traits: traits{kinds: kinds}} }

func textual(text Text) value { return value{traits: traits{kinds: str, text: text}} }

func numberOf(x float64) value {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return of(number)
	}
	return value{traits: traits{kinds: number, constant: true, number: x}}
}

func asLiteral(v value) value {
	v.literal = true
	return v
}

func truthOf(b bool) value {
	if b {
		return numberOf(1)
	}
	return numberOf(0)
}

func stringOf(s string) value {
	v := value{traits: traits{kinds: str, constant: true, str: s}}
	if !escape.IsWord(s) {
		v.text = Phrase
	}
	return v
}

func (v value) may(kinds builtin.Type) bool { return v.kinds&kinds != 0 }

func (v value) hasShape(is func(*shape) bool) bool     { return slices.ContainsFunc(v.records, is) }
func (v value) hasSite(is func(*vectorSite) bool) bool { return slices.ContainsFunc(v.vectors, is) }

// cannotBe reports whether there is a value, and it is never of one of the kinds.
func (v value) cannotBe(kinds builtin.Type) bool { return v.kinds != 0 && !v.may(kinds) }

// asNumber returns the number that v certainly is.
func (v value) asNumber() (_ float64, ok bool) {
	return v.number, v.constant && v.kinds == number && !v.guessed && !v.unsure
}

// asInteger is asNumber for an index or a bound.
func (v value) asInteger() (_ int, ok bool) {
	x, ok := v.asNumber()
	return int(min(max(builtin.Whole(x), -endless), endless)), ok
}

// asString returns the string that v certainly is.
func (v value) asString() (_ string, ok bool) {
	return v.str, v.constant && v.kinds == str && !v.guessed && !v.unsure
}

// only returns the part of v that is of the given kinds.
func (v value) only(kinds builtin.Type) value {
	if v.kinds&kinds == v.kinds {
		return v
	}
	v.kinds &= kinds
	v.constant, v.unsure, v.number, v.str, v.typeOf, v.implies = false, false, 0, "", 0, fact{}
	if !v.may(str) {
		v.text, v.choices = 0, nil
	}
	if !v.may(vector) {
		v.vectors = nil
	}
	if !v.may(record) {
		v.records = nil
	}
	if !v.may(holders) {
		v.known = nil
	}
	v.untracked = v.untracked && v.may(vector|record)
	return v
}

// join returns a value that covers v and w.
func (v value) join(w value) value {
	guessed := v.guessed || w.guessed
	switch {
	case v.kinds == 0:
		v = w
	case w.kinds != 0:
		if !v.may(holders) {
			v.known = w.known
		} else if w.may(holders) {
			v.known = v.known.common(w.known)
		}
		v.choices, v.example = joinChoices(v, w), cmp.Or(v.anExample(), w.anExample())
		v.traits = v.traits.join(w.traits)
		v.doc, v.note = cmp.Or(v.doc, w.doc), cmp.Or(v.note, w.note)
		v.inputs = union(v.inputs, w.inputs)
		v.inputs = v.inputs[:min(len(v.inputs), mostListed)]
		v.vectors, v.records = union(v.vectors, w.vectors), union(v.records, w.records)
		if v.untracked || len(v.vectors) > mostListed || len(v.records) > mostListed {
			v.untracked, v.vectors, v.records = true, nil, nil
		}
	}
	v.guessed, v.literal = guessed, false
	return v
}

func (t traits) join(u traits) traits {
	both := traits{
		goTraits: joinGoTraits(t, u),
		kinds:    t.kinds | u.kinds, text: t.text | u.text, vague: t.vague || u.vague, nullable: t.nullable || u.nullable,
		isEnum: t.isEnum || u.isEnum, mayBeText: t.mayBeText || u.mayBeText, untracked: t.untracked || u.untracked,
		isUntyped: t.isUntyped || u.isUntyped,
		identity:  ifEqual(t.identity, u.identity), keyOf: ifEqual(t.keyOf, u.keyOf),
		instance: ifEqual(t.instance, u.instance), implies: ifEqual(t.implies, u.implies),
	}
	both.receiver = joinReceivers(t, u)
	both.lateNull = t.lateNull || u.lateNull || t.kinds == trivial || u.kinds == trivial
	if t.constant && u.constant && t.kinds == u.kinds && t.number == u.number && t.str == u.str {
		both.constant, both.number, both.str, both.unsure = true, t.number, t.str, t.unsure || u.unsure
	}
	if t.typeOf != 0 && u.typeOf != 0 {
		both.typeOf = t.typeOf | u.typeOf
	}
	return both
}

// ifEqual returns x if it equals y, and otherwise the zero value.
func ifEqual[T comparable](x, y T) (both T) {
	if x == y {
		return x
	}
	return both
}

// mostChoices is how many strings a value tells apart.
const mostChoices = 256

func sortedChoices(strings []string) []string {
	if len(strings) > mostChoices {
		return nil
	}
	return slices.Compact(slices.Sorted(slices.Values(strings)))
}

// joinChoices returns the strings that v or w may be.
func joinChoices(v, w value) []string {
	var all []string
	for _, x := range [...]value{v, w} {
		switch {
		case !x.may(str):
		case x.constant && !x.unsure && !x.guessed:
			all = append(all, x.str)
		case x.choices == nil:
			return nil
		default:
			all = append(all, x.choices...)
		}
	}
	if v.constant && w.constant && v.kinds == w.kinds && v.str == w.str {
		return nil
	}
	return sortedChoices(all)
}

// same reports whether v and w describe the same values.
func (v value) same(w value) bool {
	return v.traits == w.traits && slices.Equal(v.vectors, w.vectors) && slices.Equal(v.records, w.records) &&
		v.known.same(w.known) && slices.Equal(v.choices, w.choices)
}

// A serial numbers sites and shapes as they are made, so that a value's lists of them can be kept sorted.
type serial int

func (s serial) Order() int { return int(s) }

func (a *analyzer) nextSerial() serial {
	a.numbered++
	return serial(a.numbered)
}

// union merges two ordered lists, and changes neither.
func union[T interface {
	comparable
	Order() int
}](x, y []T) []T {
	if len(x) == 0 {
		return y
	}
	for _, member := range y {
		i, found := slices.BinarySearchFunc(x, member, func(p, q T) int { return cmp.Compare(p.Order(), q.Order()) })
		if !found {
			x = slices.Insert(slices.Clip(x), i, member)
		}
	}
	return x
}
