package esc

import (
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A place is what can be assigned to: a variable, with the subscripts that lead from it already
// evaluated. The zero place stands for a value that is not stored anywhere.
type place struct {
	variable *value
	global   *cell // that the variable belongs to, or nil
	keys     []key // a part of the run's stack of keys
}

// A key is one evaluated subscript. It holds its values.
type key struct {
	*subscript
	a, b value // the index; or the bounds of a slice
}

type keyKind uint8

const (
	plainKey     keyKind = iota // x[a]
	endKey                      // x[]
	sliceTo                     // x[a:b]
	sliceCounted                // x[a, b]
)

func (k *key) isSlice() bool { return k.kind >= sliceTo }

// dropKeys pops the stack of keys down to a height, which ends the places that use those keys.
func (r *run) dropKeys(height int) {
	for i := height; i < len(r.keys); i++ {
		r.keys[i].a.release()
		r.keys[i].b.release()
	}
	r.keys = r.keys[:height]
}

// open returns the variable of p, without the changes that a call in progress has made to its own copy.
func (r *run) open(p place) *value {
	if p.global != nil && len(p.global.loans) > 0 {
		r.recall(p.global)
	}
	return p.variable
}

// fetch reads the present value of a place, which may have changed since its subscripts were
// evaluated.
func (r *run) fetch(p place) value {
	v := r.open(p).hold()
	for i := range p.keys {
		v = r.read(v, &p.keys[i])
	}
	return v
}

// read applies a subscript to v, and releases v.
func (r *run) read(v value, k *key) (item value) {
	r.At = &k.at
	switch {
	case !v.is(containers):
		r.Fail("%s%s", noSubscript(describe(v)), r.unsetHint(v, k.of))
	case k.kind == endKey:
		r.Fail("%s", readingEnd)
	case k.isSlice():
		start, end := r.bounds(v.obj, k)
		item = r.slice(v.obj, start, end)
	case v.obj.typ == mapType:
		item = r.get(v.obj, k.a).hold()
	default:
		i := r.position(v.obj, k.a)
		if i >= len(v.obj.items) {
			r.Fail("%s", outside(k.a.num, len(v.obj.items)))
		}
		item = v.obj.items[i].hold()
	}
	v.release()
	return item
}

// fromStart returns an index into n elements as one that does not count from the end.
func fromStart(index float64, n int) int {
	i := toIndex(index)
	if i < 0 {
		return i + n
	}
	return i
}

// position returns where an index points in an array, which may be past the end.
func (r *run) position(o *object, index value) int {
	if !index.isNumber() {
		r.Fail("%s%s", wrongIndex(describe(index)), keyHint(index))
	}
	r.cut(index.num)
	i := fromStart(index.num, len(o.items))
	if i < 0 {
		r.Fail("%s", outside(index.num, len(o.items)))
	}
	return i
}

// bounds returns the elements that a slice takes.
func (r *run) bounds(o *object, k *key) (start, end int) {
	if o.typ != arrayType && k.kind == sliceTo && k.a.isVoid() {
		r.Fail("%s; a global as a key needs parentheses, as in m[(:k)]", noSlice("a map"))
	} else if o.typ != arrayType {
		r.Fail("%s", noSlice("a map"))
	}
	for _, v := range [...]value{k.a, k.b} {
		if !v.is(numberType | voidType) {
			r.Fail("the bound of a slice must be a number, not %s", describe(v))
		}
		r.cut(v.num)
	}
	n := len(o.items)
	start = fromStart(k.a.num, n)
	switch {
	case k.b.isVoid():
		end = n
	case k.kind == sliceCounted:
		end = start + toIndex(k.b.num)
	default:
		end = fromStart(k.b.num, n)
	}
	if start < 0 || end < start || n < end {
		r.Fail("the slice from %d up to %d does not lie within an array of %s", start, end, wording.Count(n, "element"))
	}
	return start, end
}

// lookUp returns the position of the item that v has under a key, or -1.
func (r *run) lookUp(v value, k *key) int {
	switch {
	case k.kind != plainKey:
	case v.is(mapType):
		return r.find(v.obj, k.a)
	case v.is(arrayType) && k.a.isNumber() && canCut(k.a.num):
		if i := fromStart(k.a.num, len(v.obj.items)); 0 <= i && i < len(v.obj.items) {
			return i
		}
	}
	return -1
}

// peek returns the value at p, and creates nothing. It returns nil if there is no such value, or if the
// path to it goes through avoid.
func (r *run) peek(p place, avoid *value) *value {
	v := p.variable
	for k := range p.keys {
		i := r.lookUp(*v, &p.keys[k])
		if i < 0 || v == avoid {
			return nil
		}
		v = &v.obj.items[i]
	}
	return v
}

// has reports whether a place holds the very array or map that v is.
func (r *run) has(p place, v value) bool {
	if !v.is(containers) || r.open(p) == nil {
		return false
	}
	there := r.peek(p, nil)
	return there != nil && there.obj == v.obj
}

// owned returns a copy of the container v, or a new map if v is void, to be changed in place.
func (r *run) owned(v value) value {
	switch {
	case v.isVoid():
		return r.newMap().value()
	case !v.is(containers):
		r.Fail("%s", noSubscript(describe(v)))
	}
	return r.clone(v.obj).value()
}

// container returns the array or map that the first n keys of p lead to. It copies whatever has another
// holder on the way, so the result may be changed in place.
func (r *run) container(p place, n int) *object {
	if r.overdrawn != nil {
		r.settle(r.overdrawn)
	}
	v := r.open(p)
	if len(p.keys) > 0 {
		r.At = &p.keys[0].at
	}
	if v.isVoid() || !v.obj.changeable() {
		v.set(r.owned(*v))
	}
	o := v.obj
	for k := range n {
		i := r.makeItem(o, &p.keys[k])
		r.At = &p.keys[min(k+1, len(p.keys)-1)].at
		item := o.items[i]
		if item.isVoid() || !item.obj.changeable() || !r.follow(o, i) {
			r.replace(o, i, r.owned(item))
		}
		o = o.items[i].obj
	}
	return o
}

// makeItem returns the position of a key in o. It pads an array that is too short, and gives a map that
// lacks the key an empty map under it.
func (r *run) makeItem(o *object, k *key) int {
	r.At = &k.at
	if k.isSlice() {
		r.Fail("a slice can be written only as the last subscript")
	}
	index := k.index(o)
	if o.typ == arrayType {
		i := r.position(o, index)
		r.pad(o, i+1)
		return i
	}
	if i := r.find(o, index); i >= 0 {
		return i
	}
	r.put(o, index, r.newMap().value())
	return len(o.items) - 1
}

// index returns the index or key that k, which is no slice, stands for in o.
func (k *key) index(o *object) value {
	if k.kind == endKey {
		return number(float64(o.value().count()))
	}
	return k.a
}

// replace overwrites item i of o with v, and takes over the caller's hold on v.
func (r *run) replace(o *object, i int, v value) {
	if o.journal != nil {
		r.log(o, i)
	}
	o.items[i].set(v)
}

// store writes v to a place, whose source is at the given span, and takes over the caller's hold on v.
func (r *run) store(p place, v value, at *source.Span) {
	r.At = at
	switch {
	case p.variable == nil:
		r.Fail("%s", notAPlace(r.Unit.File.Slice(*at)))
	case len(p.keys) == 0:
		r.open(p).set(v)
		return
	}
	last := len(p.keys) - 1
	o, k := r.container(p, last), &p.keys[last]
	r.At = &k.at
	switch {
	case k.isSlice():
		start, end := r.bounds(o, k)
		if !v.is(arrayType) {
			r.Fail("a slice must be given an array, not %s", describe(v))
		}
		r.splice(o, start, end, v.obj.items)
		v.release()
	case o.typ == mapType:
		r.put(o, k.index(o), v)
	default:
		r.replace(o, r.makeItem(o, k), v)
	}
}

// storeJoined writes head to a place, joined with the array tail unless that is void. It releases both,
// and returns what it wrote. If head is what the place holds, as in a += b, it grows in place.
func (r *run) storeJoined(p place, head, tail value, at *source.Span) value {
	r.At = at
	if tail.count() > 0 && r.has(p, head) {
		head.release()
		o := r.container(p, len(p.keys))
		r.extend(o, tail.obj.items)
		tail.release()
		return o.value().hold()
	}
	if !tail.isVoid() {
		head = r.join(head, tail)
	}
	r.store(p, head.hold(), at)
	return head
}
