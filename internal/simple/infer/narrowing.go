package infer

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
)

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

// step returns the path of a field of what is at path. The separator is no part of any UTF-8 name.
func step(path, field string) string { return path + "\xff" + field }

// A step that is no field's name starts with a zero byte, as a token does.
const (
	noName   = "\x00"
	someItem = noName + "some" // it is there if the vector is not empty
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
		if f.kinds |= other.at(f.path); f.kinds != builtin.Any|missing {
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
	path := step("", name)
	kinds := k.at(path)
	field = field.only(kinds)
	for _, f := range k {
		if rest, isInside := strings.CutPrefix(f.path, step(path, "")); isInside && field.may(holders) {
			field.known = field.known.with(step("", rest), f.kinds)
		}
	}
	return field, kinds
}
