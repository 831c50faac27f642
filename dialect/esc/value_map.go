package esc

import (
	"iter"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// A table is the keys of a map in the order of their insertion; the values are the items of its object.
// A removed key stays, with void for its value, until those are the majority.
type table struct {
	keys   []value
	hashes []uint32
	index  []int32 // open addressing: 1 + a position, or 0; nil for a small map, which is searched in order
	live   int     // how many keys are not removed
}

const (
	longestSearched = 8
	tableSize       = 80
	hashSize        = 4
)

func (r *run) newMap() *object {
	r.Step(3)
	r.Alloc(1, objectSize+tableSize)
	return &object{typ: mapType, holders: 1, table: &table{}}
}

// entries yields the keys and values of a map, without holding them.
func (o *object) entries() iter.Seq2[value, value] {
	return func(yield func(value, value) bool) {
		for i, v := range o.items {
			if !v.isVoid() && !yield(o.table.keys[i], v) {
				return
			}
		}
	}
}

// find returns the position of key in a map, or -1.
func (r *run) find(o *object, key value) int { return r.search(o, key, r.hash(key, 0), 0) }

func (r *run) search(o *object, key value, hash uint32, depth int) int {
	t := o.table
	if t.index == nil {
		for i, h := range t.hashes {
			if h == hash && !o.items[i].isVoid() && r.equal(t.keys[i], key, depth) {
				return i
			}
		}
		return -1
	}
	mask := uint32(len(t.index) - 1)
	r.Step(bits.Len32(mask) / 5) // A larger table has more cache misses.
	for at := hash & mask; t.index[at] != 0; at = (at + 1) & mask {
		i := int(t.index[at] - 1)
		if t.hashes[i] == hash && !o.items[i].isVoid() && r.equal(t.keys[i], key, depth) {
			return i
		}
		r.Step(1)
	}
	return -1
}

// get returns the entry of a map, or void, without holding it.
func (r *run) get(o *object, key value) value {
	if i := r.find(o, key); i >= 0 {
		return o.items[i]
	}
	return value{}
}

// put stores v in a map that has one holder, and takes over the caller's hold on v. Void removes the key.
func (r *run) put(o *object, key, v value) {
	hash := r.hash(key, 0)
	i := r.search(o, key, hash, 0)
	switch {
	case i < 0 && !v.isVoid():
		r.insert(o, key.hold(), hash, v)
	case i >= 0 && !v.isVoid():
		r.replace(o, i, v)
	case i >= 0:
		r.replace(o, i, v)
		o.table.live--
		if len(o.items) > 2*o.table.live+longestSearched && o.journal == nil {
			r.Step(len(o.items))
			o.compact()
		}
	}
}

// insert adds a key that the map lacks.
func (r *run) insert(o *object, key value, hash uint32, v value) {
	t := o.table
	if len(t.keys) == cap(t.keys) {
		t.keys, t.hashes = grown(r, t.keys, 2, valueSize), grown(r, t.hashes, 2, hashSize)
		r.reserve(o, cap(t.keys)-len(t.keys))
	}
	r.reserve(o, 1)
	if n := len(t.keys) + 1; n > longestSearched && 2*n > len(t.index) {
		r.Alloc(indexLength(n), hashSize)
		index := make([]int32, indexLength(n))
		for i := range t.keys {
			r.Step(1)
			o.enter(index, i)
		}
		t.index = index
	}
	o.items, t.keys, t.hashes = append(o.items, v), append(t.keys, key), append(t.hashes, hash)
	t.live++
	if t.index != nil {
		o.enter(t.index, len(t.keys)-1)
	}
}

func indexLength(n int) int { return 2 << bits.Len(uint(n)) }

// enter puts position i in the index. It takes over the cell of a removed key, so
// that storing and removing one key again and again builds no chain.
func (o *object) enter(index []int32, i int) {
	mask := uint32(len(index) - 1)
	at := o.table.hashes[i] & mask
	for index[at] != 0 && !o.items[index[at]-1].isVoid() {
		at = (at + 1) & mask
	}
	index[at] = int32(i + 1)
}

// compact drops the removed keys of a map, and counts and indexes the others anew.
func (o *object) compact() {
	t, n := o.table, 0
	for i, v := range o.items {
		if v.isVoid() {
			t.keys[i].release()
			continue
		}
		o.items[n], t.keys[n], t.hashes[n] = v, t.keys[i], t.hashes[i]
		n++
	}
	clear(o.items[n:])
	clear(t.keys[n:])
	o.items, t.keys, t.hashes, t.index, t.live = o.items[:n], t.keys[:n], t.hashes[:n], nil, n
	if n > longestSearched {
		t.index = make([]int32, indexLength(n))
		for i := range n {
			o.enter(t.index, i)
		}
	}
}

// clone returns a copy of an array or map, in which every item has the same position.
func (r *run) clone(o *object) *object {
	c := r.arrayOf(o.items, 0)
	if t := o.table; t != nil {
		r.Alloc(1, tableSize+(len(t.hashes)+len(t.index))*hashSize)
		keys := r.arrayOf(t.keys, 0).items
		c.typ, c.table = mapType, &table{keys, slices.Clone(t.hashes), slices.Clone(t.index), t.live}
	}
	return c
}

// hashSeed keeps a script from choosing keys that collide.
var hashSeed = rand.Uint64()

func mix(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a^b, 0x9E3779B97F4A7C15)
	return hi ^ lo
}

func fold(h uint64) uint32 { return uint32(h^h>>32) | 1<<31 }

func hashNumber(x float64) uint32 {
	return fold(mix(mix(math.Float64bits(x+0), hashSeed), hashSeed)) // -0 + 0 is 0
}

// hash is the same for equal values, and never 0.
func (r *run) hash(v value, depth int) uint32 {
	switch {
	case v.isNumber():
		return hashNumber(v.num)
	case v.isVoid():
		return fold(0)
	case v.obj.hash != 0:
		return v.obj.hash
	case v.obj.typ == lambdaType:
		return fold(mix(uint64(v.obj.fn.at.Start), hashSeed))
	}
	r.descend(depth)
	h := hashSeed
	for i, item := range v.obj.items {
		r.Step(1)
		if t := v.obj.table; t == nil {
			h = mix(h, uint64(r.hash(item, depth+1)))
		} else if !item.isVoid() { // The entries are added up, as their order does not matter.
			h += mix(uint64(t.hashes[i])<<32|uint64(r.hash(item, depth+1)), hashSeed)
		}
	}
	return fold(h)
}
