package interp

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/sscript-lang/sscript/internal/engine"
)

// This file sorts. Comparing values is slow, so each key first gets a rank: an integer that never falls
// as the keys rise. A radix sort orders the ranks, and only keys of equal rank are compared.

// A ranked is the rank of the key at an index.
type ranked struct {
	rank  uint64
	index int
}

// fewKeys is the number of keys below which comparing them all is quicker than ranking them.
const fewKeys = 32

// sortKeys returns a copy of x and the key of each item. It is a copy because an arrow may change x meanwhile.
func (r *run) sortKeys(x value, args []value) (*vector, []value) {
	r.Alloc(x.length(), valueSize+8) // the ranks are charged only in part, as they are garbage after the sort
	vec, keys := r.newVector(x.length()), make([]value, 0, x.length())
	for item, key := range r.keyed(x, args) {
		vec.items, keys = append(vec.items, item), append(keys, key)
	}
	return vec, keys
}

// refuseNumericText fails for a cell of a column that is text only because of the likes of NA, as 10 would precede 9.
func (r *run) refuseNumericText(key value) {
	if key.is(kindString) && key.origin().IsNumeric() {
		r.Fail("%s would be sorted as text, not as a number%s", key.describe(), key.whyText())
	}
}

// sorted puts the items of vec in the order of their keys, and overwrites those. Equal ones keep their order.
// The keys are of one type, or trivial.
func (r *run) sorted(vec *vector, keys []value) value {
	order := r.byRank(r.ranks(keys))
	compare := func(a, b ranked) int { return cmp.Or(r.compare(keys[a.index], keys[b.index], 0), a.index-b.index) }
	for start, end := 0, 0; start < len(order); start = end {
		for end < len(order) && order[end].rank == order[start].rank {
			end++
		}
		r.Step(1)
		if end-start > 1 {
			slices.SortFunc(order[start:end], compare)
		}
	}
	for i, k := range order {
		r.Step(1)
		keys[i] = vec.items[k.index]
	}
	vec.items = keys
	return vec.value()
}

// ranks returns the rank of each key. Vectors all have the same one.
func (r *run) ranks(keys []value) []ranked {
	all, skip := make([]ranked, len(keys)), r.commonPrefix(keys)
	for i, key := range keys {
		r.Step(1)
		all[i].index = i
		switch {
		case len(keys) < fewKeys:
		case key.is(kindNumber):
			all[i].rank = numberRank(key.num)
		case key.is(kindString):
			var head [8]byte
			copy(head[:], key.string()[skip:])
			all[i].rank = binary.BigEndian.Uint64(head[:])
		case key.is(kindTrivial):
			all[i].rank = math.MaxUint64
		}
	}
	return all
}

func numberRank(x float64) uint64 {
	if x < 0 {
		return ^math.Float64bits(x)
	}
	return math.Float64bits(x) | 1<<63 // which also makes -0 equal to 0
}

// commonPrefix returns how many bytes, up to a few dozen, all the strings among keys start with.
func (r *run) commonPrefix(keys []value) int {
	first := slices.IndexFunc(keys, func(key value) bool { return !key.is(kindTrivial) })
	if first < 0 || !keys[first].is(kindString) {
		return 0
	}
	prefix := keys[first].string()
	prefix = prefix[:min(len(prefix), shortString)]
	for i := first + 1; i < len(keys) && prefix != ""; i++ {
		r.Step(1)
		if keys[i].is(kindString) {
			s := keys[i].string()
			for prefix = prefix[:min(len(prefix), len(s))]; s[:len(prefix)] != prefix; {
				prefix = prefix[:len(prefix)-1]
			}
		}
	}
	return len(prefix)
}

// byRank is a stable radix sort, with one pass for each byte in which the ranks differ. It overwrites from.
func (r *run) byRank(from []ranked) []ranked {
	var differing uint64
	for _, k := range from {
		differing |= k.rank ^ from[0].rank
	}
	if differing == 0 {
		return from
	}
	to := make([]ranked, len(from))
	for shift := uint(0); shift < 64; shift += 8 {
		if byte(differing>>shift) == 0 {
			continue
		}
		var next [256]int // first how many have each byte, then where the next of them goes
		for _, k := range from {
			next[byte(k.rank>>shift)]++
		}
		total := 0
		for b, n := range next {
			next[b], total = total, total+n
		}
		for piece := range slices.Chunk(from, engine.PieceSize) {
			r.Step(len(piece) / 8)
			for _, k := range piece {
				b := byte(k.rank >> shift)
				to[next[b]] = k
				next[b]++
			}
		}
		from, to = to, from
	}
	return from
}

// compare orders two keys that lie inside depth vectors. The trivial value comes after any other.
func (r *run) compare(a, b value, depth int) int {
	r.Step(1)
	switch {
	case a.is(kindNumber) && b.is(kindNumber):
		return cmp.Compare(a.num, b.num)
	case a.is(kindString) && b.is(kindString):
		return r.compareStrings(a.string(), b.string())
	case a.is(kindTrivial) || b.is(kindTrivial):
		return cmp.Compare(a.kind&kindTrivial, b.kind&kindTrivial)
	case !a.is(kindVector) || !b.is(kindVector):
		r.Fail("two keys cannot be put in order, as one holds %s where the other holds %s", a.describe(), b.describe())
	}
	r.Descend(depth)
	for i := range min(a.length(), b.length()) {
		x, y := r.itemAt(a, i, depth), r.itemAt(b, i, depth)
		r.refuseNumericText(x)
		r.refuseNumericText(y)
		if order := r.compare(x, y, depth+1); order != 0 {
			return order
		}
	}
	return a.length() - b.length()
}
