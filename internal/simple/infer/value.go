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
	vectors []*vectorSite // where a vector may come from
	records []*shape      // what a record may look like
	known   known         // of a record's fields
	inputs  []*dataPart   // the inputs, or parts of them, that it may be
	choices []string      // all that a string may be, in order; nil if that is not known, or is a constant
	doc     string        // from the contract, for an editor
	literal bool          // it is written out in the source, so no test around it can be there to guard it
	note    string        // why a table's column is text
}

// traits are the part of a value that == can compare.
type traits struct {
	kinds     builtin.Type
	text      Text
	guessed   bool // the kinds rest on the guessed type of a table's column
	vague     bool // the data does not say what it is, so nothing is said of its uses
	nullable  bool // the data is known to have a null here
	isEnum    bool // its choices are from the contract
	untracked bool // it may also be any vector or record at all, not only those that are listed

	constant bool // kinds is Number or String, and this is its value:
	number   float64
	str      string
	unsure   bool // the constant is only likely, which is enough to call a branch dead but not to report an error

	// In a proof, values that have the same token are the same value, so that has(k) can guard r[k].
	token string
	keyOf string // it is the name of a field of the record with this token

	// In a proof, each vector that a loop makes gets a number, by which a store can tell it from those of earlier passes.
	made serial

	typeOf builtin.Type // it is the type() of a value of these kinds
	proves fact         // what holds if it is true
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
	v.constant, v.unsure, v.number, v.str, v.typeOf, v.proves = false, false, 0, "", 0, fact{}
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
		v.choices = joinChoices(v, w)
		v.vague, v.nullable, v.isEnum, v.doc = v.vague || w.vague, v.nullable || w.nullable, v.isEnum || w.isEnum, cmp.Or(v.doc, w.doc)
		if v.token != w.token {
			v.token = ""
		}
		if v.made != w.made {
			v.made = 0
		}
		if v.keyOf != w.keyOf {
			v.keyOf = ""
		}
		if v.kinds != w.kinds || !w.constant || v.number != w.number || v.str != w.str {
			v.constant, v.number, v.str = false, 0, ""
		}
		v.unsure = v.constant && (v.unsure || w.unsure)
		if v.typeOf == 0 || w.typeOf == 0 {
			v.typeOf = 0
		} else {
			v.typeOf |= w.typeOf
		}
		if v.proves != w.proves {
			v.proves = fact{}
		}
		v.kinds, v.text, v.note = v.kinds|w.kinds, v.text|w.text, cmp.Or(v.note, w.note)
		v.vectors, v.records, v.inputs = union(v.vectors, w.vectors), union(v.records, w.records), union(v.inputs, w.inputs)
		v.inputs = v.inputs[:min(len(v.inputs), mostListed)]
		if v.untracked = v.untracked || w.untracked || len(v.vectors) > mostListed || len(v.records) > mostListed; v.untracked {
			v.vectors, v.records = nil, nil
		}
	}
	v.guessed, v.literal = guessed, false
	return v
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
	return v.traits == w.traits && slices.Equal(v.vectors, w.vectors) && slices.Equal(v.records, w.records) && slices.Equal(v.known, w.known) && slices.Equal(v.choices, w.choices)
}

// A serial orders the members of a value's lists.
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
		if i, found := slices.BinarySearchFunc(x, member, func(p, q T) int { return cmp.Compare(p.Order(), q.Order()) }); !found {
			x = slices.Insert(slices.Clip(x), i, member)
		}
	}
	return x
}
