package interp

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
)

// This file tells the keys of groupBy and unique apart.

// A keySet numbers keys in the order in which they are first added. It finds them by the bytes of writeKey.
// The leaves of a key are the numbers and strings that it is made of.
type keySet struct {
	numbers map[string]int
	texts   map[string]int // the keys that are short strings, which need no writing

	// 1001 and "1001" would be two groups under one heading. Keys wait to be checked for that
	// until leaves of both types have been met, which for most vectors is never.
	met     kind // the bits of all the leaves
	waiting vector
	leaves  vector             // of the key that is being checked
	written map[string][]value // the leaves of the first key that is written so
}

func newKeySet() *keySet {
	return &keySet{numbers: map[string]int{}, texts: map[string]int{}, written: map[string][]value{}}
}

func (s *keySet) add(r *run, key value) int {
	var bytes string
	known := s.numbers
	if read := r.readAs(key); read.is(kindString) && read.size() <= engine.PieceSize {
		bytes, known, s.met = read.string(), s.texts, s.met|kindString
		r.Step(2 + len(bytes)/8)
	} else {
		bytes = r.keyBytes(key, func(leaf value) value {
			s.met |= leaf.kind
			return leaf
		})
	}
	i, seen := known[bytes]
	if !seen {
		r.Alloc(1, 64)
		i = len(s.numbers) + len(s.texts)
		known[r.keep(bytes)] = i
	}
	if !seen || s.met&ownForm != 0 { // 1.20 is the key 1.2, but is written in another way
		r.push(&s.waiting, key)
	}
	if s.met&kindNumber != 0 && s.met&kindString != 0 {
		for _, key := range s.waiting.items {
			s.refuseLookalike(r, key)
		}
		s.waiting.items = s.waiting.items[:0]
	}
	return i
}

// refuseLookalike fails if an earlier key is written as this one is, but has a leaf of another type.
func (s *keySet) refuseLookalike(r *run, key value) {
	s.leaves.items = s.leaves.items[:0]
	bytes := r.keyBytes(key, func(leaf value) value {
		r.push(&s.leaves, leaf)
		return text(r.stringOf(leaf, 0))
	})
	leaves := s.leaves.items
	earlier, seen := s.written[bytes]
	if !seen {
		r.Alloc(1, 96+len(bytes)+len(leaves)*valueSize)
		s.written[strings.Clone(bytes)] = slices.Clone(leaves)
	}
	for i, a := range earlier {
		if b := leaves[i]; a.typ() != b.typ() {
			r.Fail("%s and %s are written alike, but cannot be compared as keys; give every key one type, "+
				"as in x -> x.id.string()%s", a.describe(), b.describe(), a.whyText()+b.whyText())
		}
	}
}

// keyBytes returns what writeKey writes, as a string that is only good until the next write.
func (r *run) keyBytes(key value, leaf func(value) value) string {
	start := r.hold()
	r.writeKey(key, leaf, 0)
	bytes := r.borrow(start)
	r.Step(2 + len(bytes)/16)
	return bytes
}

// writeKey writes v as bytes that are the same only for equal values. Each leaf counts as what the function gives.
func (r *run) writeKey(v value, leaf func(value) value, depth int) {
	head := func(t builtin.Type, n uint64) {
		r.digits = binary.LittleEndian.AppendUint64(append(r.digits[:0], byte(t)), n)
		r.write(temporaryString(r.digits))
	}
	r.Step(1)
	if v.is(kindNumber | kindString) {
		v = leaf(r.readAs(v))
	}
	switch t := v.typ(); t {
	case builtin.Number:
		head(t, math.Float64bits(v.num+0)) // adding 0 turns -0 into 0
	case builtin.String:
		head(t, uint64(v.size()))
		r.write(v.string())
	case builtin.Vector:
		r.Descend(depth)
		head(t, uint64(v.length()))
		for i := range v.length() {
			r.writeKey(r.itemAt(v, i, depth), leaf, depth+1)
		}
	case builtin.Record:
		r.Descend(depth)
		names := r.normalNames(r.names(v))
		head(t, uint64(len(names)))
		for _, name := range names {
			head(builtin.String, uint64(len(name.normal)))
			r.write(name.normal)
			r.writeKey(r.fieldAt(v, name.own, depth), leaf, depth+1)
		}
	default:
		head(t, 0)
	}
}
