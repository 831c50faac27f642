package esc

import (
	"math"
	"slices"
	"unicode/utf8"
)

// piece is how many elements a long operation handles before it checks the budget again.
const piece = 4096

// newArray returns an empty array with room for n elements.
func (r *run) newArray(n int) *object {
	r.Step(2)
	r.Alloc(1, objectSize)
	r.Alloc(n, valueSize)
	return &object{typ: arrayType, holders: 1, items: make([]value, 0, n)}
}

// arrayOf returns an array of the same elements, with room for more.
func (r *run) arrayOf(items []value, more int) *object {
	o := r.newArray(len(items) + more)
	r.extend(o, items)
	return o
}

func (r *run) text(s string) value {
	o := r.newArray(utf8.RuneCountInString(s))
	for _, c := range s {
		r.Step(1)
		o.items = append(o.items, number(float64(c)))
	}
	return o.value()
}

// reserve makes room for n more items.
func (r *run) reserve(o *object, n int) {
	if n > cap(o.items)-len(o.items) {
		o.items = grown(r, o.items, n, valueSize)
	}
}

// grown returns a copy of old with room for n more. It doubles, so that appending stays linear.
func grown[T any](r *run, old []T, n, size int) []T {
	room := max(len(old)+n, 2*len(old))
	if !r.Budget.Affords(room, size) {
		room = len(old) + n
	}
	r.Alloc(room, size)
	items := make([]T, len(old), room)
	for at := 0; at < len(old); at += piece {
		r.Step(1 + copy(items[at:], old[at:min(at+piece, len(old))])/4)
	}
	return items
}

// push appends v. The array takes over the caller's hold on it.
func (r *run) push(o *object, v value) {
	r.reserve(o, 1)
	o.items = append(o.items, v)
}

// extend appends items, and holds each.
func (r *run) extend(o *object, items []value) {
	r.reserve(o, len(items))
	for part := range slices.Chunk(items, piece) {
		r.Step(len(part))
		for _, v := range part {
			o.items = append(o.items, v.hold())
		}
	}
}

// pad lengthens an array with voids, if it has fewer than n elements.
func (r *run) pad(o *object, n int) {
	r.reserve(o, n-len(o.items))
	for len(o.items) < n {
		more := min(n-len(o.items), piece)
		r.Step(more)
		o.items = o.items[:len(o.items)+more] // What lies past the length is always void.
	}
}

// join returns a + b for two arrays, and releases them.
func (r *run) join(a, b value) value {
	if len(b.obj.items) > 0 {
		if !a.obj.changeable() {
			a.set(r.arrayOf(a.obj.items, len(b.obj.items)).value())
		}
		r.extend(a.obj, b.obj.items)
	}
	b.release()
	return a
}

// repeat returns a * times, and releases a.
func (r *run) repeat(a value, times float64) value {
	r.cut(times)
	n := max(toIndex(times), 0)
	if len(a.obj.items) == 0 {
		return a
	}
	o := r.newArray(min(n, mostIndex/len(a.obj.items)+1) * len(a.obj.items))
	for range n {
		r.extend(o, a.obj.items)
	}
	a.release()
	return o.value()
}

// splice replaces the elements of o from start up to end with others.
func (r *run) splice(o *object, start, end int, with []value) {
	if drop := end - len(with); start == 0 && drop > 0 && o.journal == nil { // The rest need not move.
		r.Step(drop)
		releaseAll(o.items[:drop], 0)
		clear(o.items[:drop])
		o.items, end = o.items[drop:], end-drop
	}
	was := len(o.items)
	now := was - (end - start) + len(with)
	changed := was // the end of the elements that are overwritten or moved
	if now == was {
		changed = end
	}
	r.Step(len(with) + end - start + (changed-start)/4)
	r.pad(o, now)
	for i := start; i < changed && o.journal != nil; i++ {
		r.log(o, i)
	}
	releaseAll(o.items[start:end], 0)
	if now != was {
		copy(o.items[start+len(with):], o.items[end:was])
	}
	for i, v := range with {
		o.items[start+i] = v.hold()
	}
	clear(o.items[now:])
	o.items = o.items[:now]
}

// canCut reports whether the whole part of x fits in 64 bits.
func canCut(x float64) bool { return -(1<<63) <= x && x < 1<<63 }

// cut returns the whole part of x, and fails unless that fits in 64 bits.
func (r *run) cut(x float64) int64 {
	if !canCut(x) {
		r.Fail("%s cannot be cut to a whole number of 64 bits", shortNumber(x))
	}
	return int64(x)
}

// mostIndex is larger than any length, yet small enough that adding a length to it cannot overflow.
const mostIndex = math.MaxInt / 4

func toIndex(x float64) int { return int(min(max(int64(x), -mostIndex), mostIndex)) }
