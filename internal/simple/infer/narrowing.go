package infer

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
)

// This file keeps what tests have shown. The types that a test narrows are [known]. That a test has found a field
// which the sample lacks is a [fact].

// known is what tests have shown of the fields of a record and the items of a vector, at any depth. It is a part
// of their value, so it follows that through assignments, calls and where().
type known []pathFact

// A pathFact says what the field at a path may be.
type pathFact struct {
	path    string
	kinds   builtin.Type // may include missing
	choices []string     // the strings that it may be, sorted; nil for any
}

// and returns what the field may be if both facts hold.
func (f pathFact) and(g pathFact) pathFact {
	f.kinds &= g.kinds
	if f.choices == nil {
		f.choices = g.choices
	} else if g.choices != nil {
		f.choices = slices.DeleteFunc(slices.Clone(f.choices), func(s string) bool {
			_, found := slices.BinarySearch(g.choices, s)
			return !found
		})
	}
	return f
}

func (f pathFact) hasNoChoice() bool { return f.choices != nil && len(f.choices) == 0 }

func (f pathFact) same(g pathFact) bool {
	return f.path == g.path && f.kinds == g.kinds && f.hasNoChoice() == g.hasNoChoice() &&
		slices.Equal(f.choices, g.choices)
}

// missing stands beside the types for a variable or a field that is not there.
const missing = builtin.Any + 1

const (
	longestPath = 12 // how deep the fields of a value are told apart
	mostKnown   = 64 // facts about one record; the oldest are dropped
)

// pathTo returns the path of a field. Paths are joined with +, and the separator is no part of any UTF-8 name.
func pathTo(field string) string { return "\xff" + field }

// A step of a path that is no field's name, such as a position, starts with a zero byte.
const (
	noName   = "\x00"
	someItem = noName + "some" // stands for an item that is there if the vector is not empty
)

// Whether a value is true is kept like a field of it, in which two types stand for the two answers.
const (
	truth           = "\xff" + noName + "true"
	isTrue, isFalse = number, trivial
)

// find returns what the field at path may be.
func (k known) find(path string) pathFact {
	for _, f := range k {
		if f.path == path {
			return f
		}
	}
	return pathFact{path: path, kinds: builtin.Any | missing}
}

func (k known) at(path string) builtin.Type { return k.find(path).kinds }

func (k known) same(other known) bool { return slices.EqualFunc(k, other, pathFact.same) }

func (k known) with(path string, kinds builtin.Type) known {
	return k.and(pathFact{path: path, kinds: kinds})
}

// and returns what holds if k and the facts do.
func (k known) and(facts ...pathFact) known {
	for _, f := range facts {
		before := k.find(f.path)
		f = before.and(f)
		if f.same(before) {
			continue
		}
		k = append(make(known, 0, len(k)+1), k...)
		k = slices.DeleteFunc(k, func(old pathFact) bool { return old.path == f.path })
		if len(k) == mostKnown { // a long row of tests must not push out what is known of the data's fields
			i := max(0, slices.IndexFunc(k, func(old pathFact) bool { return strings.Contains(old.path, noName) }))
			k = slices.Delete(k, i, i+1)
		}
		k = append(k, f)
	}
	return k
}

// common returns what holds if either k or other does.
func (k known) common(other known) (both known) {
	if k.same(other) {
		return k
	}
	for _, f := range k {
		g := other.find(f.path)
		f.kinds |= g.kinds
		if g.choices == nil {
			f.choices = nil
		} else if f.choices != nil {
			f.choices = sortedChoices(slices.Concat(f.choices, g.choices))
		}
		if f.kinds != builtin.Any|missing || f.choices != nil {
			both = append(both, f)
		}
	}
	return both
}

// commonTo returns what holds if any of the cases does.
func commonTo(cases []known) (all known) {
	for i, k := range cases {
		if i > 0 {
			k = all.common(k)
		}
		all = k
	}
	return all
}

// contradicts reports whether a test has had one answer in k and the opposite in other.
func (k known) contradicts(other known) bool {
	return slices.ContainsFunc(k, func(f pathFact) bool {
		both := f.and(other.find(f.path))
		return both.kinds == 0 && strings.HasSuffix(f.path, truth) || both.hasNoChoice()
	})
}

// apply returns the value of a field as far as k narrows it, and what the field may be.
func (k known) apply(name string, field value) (value, builtin.Type) {
	if len(k) == 0 {
		return field, builtin.Any | missing
	}
	return k.applyAt(pathTo(name), field)
}

func (k known) applyAt(path string, field value) (value, builtin.Type) {
	kinds := k.at(path)
	field = field.only(kinds)
	for _, f := range k {
		rest, isInside := strings.CutPrefix(f.path, path)
		if isInside && strings.HasPrefix(rest, pathTo("")) && field.may(holders) {
			f.path = rest
			field.known = field.known.and(f)
		}
	}
	return field, kinds
}

// A fact says that a test such as has() has found a field in records whose sample lacks it.
// Reading that field is then no fault.
type fact struct {
	shape   *shape // the first of the shapes that were tested; nil for no fact
	name    string
	anyName bool // the name is computed, so it may be any
}

// facts are those that hold at a place, the oldest first. States share them, so they never change.
type facts []fact

// mostFacts bounds the list. Beyond it every field gets the benefit of the doubt.
const mostFacts = 256

func (list facts) with(f fact) facts {
	if f.shape == nil || len(list) > mostFacts {
		return list
	}
	return append(slices.Clip(list), f)
}

// common returns the facts from before two paths parted.
func (list facts) common(other facts) facts {
	n := 0
	for n < min(len(list), len(other)) && list[n] == other[n] {
		n++
	}
	return list[:n]
}

// allows reports whether a test may have found the field in one of the shapes.
func (list facts) allows(shapes []*shape, name string) bool {
	return len(list) > mostFacts || slices.ContainsFunc(list, func(f fact) bool {
		return (f.anyName || f.name == name) && slices.Contains(shapes, f.shape)
	})
}
