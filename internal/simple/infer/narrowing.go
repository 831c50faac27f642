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
	path  string
	kinds builtin.Type // may include missing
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

// at returns what the field at path may be.
func (k known) at(path string) builtin.Type {
	for _, f := range k {
		if f.path == path {
			return f.kinds
		}
	}
	return builtin.Any | missing
}

func (k known) with(path string, kinds builtin.Type) known {
	before := k.at(path)
	if before&kinds == before {
		return k
	}
	others := slices.DeleteFunc(slices.Clone(k), func(f pathFact) bool { return f.path == path })
	return append(others[max(0, len(others)+1-mostKnown):], pathFact{path, before & kinds})
}

// common returns what holds if either k or other does.
func (k known) common(other known) (both known) {
	if slices.Equal(k, other) {
		return k
	}
	for _, f := range k {
		f.kinds |= other.at(f.path)
		if f.kinds != builtin.Any|missing {
			both = append(both, f)
		}
	}
	return both
}

// apply returns the value of a field as far as k narrows it, and what the field may be.
func (k known) apply(name string, field value) (value, builtin.Type) {
	if len(k) == 0 {
		return field, builtin.Any | missing
	}
	path := pathTo(name)
	kinds := k.at(path)
	field = field.only(kinds)
	for _, f := range k {
		if rest, isInside := strings.CutPrefix(f.path, path+pathTo("")); isInside && field.may(holders) {
			field.known = field.known.with(pathTo(rest), f.kinds)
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
