package esc

import (
	"cmp"

	"github.com/sscript-lang/sscript/internal/budget"
)

// deepestValue bounds the Go stack of whatever walks a whole value.
const deepestValue = 20_000

// descend charges for entering an array or map that lies inside depth others, and refuses if those are too many.
func (r *run) descend(depth int) {
	r.Step(1)
	if depth >= deepestValue {
		r.Check(budget.Refuse("this value is nested over 20,000 deep"))
	}
}

func (r *run) equal(a, b value, depth int) bool {
	switch {
	case a.isNumber():
		return b.isNumber() && a.num == b.num
	case !a.is(containers):
		return a.obj == b.obj
	case a.obj == b.obj && a.obj.hash != 0: // Only constant text is sure to hold no NaN.
		return true
	case a.typ() != b.typ() || a.count() != b.count():
		return false
	}
	r.descend(depth)
	for i, item := range a.obj.items {
		r.Step(1)
		if t := a.obj.table; t != nil {
			if item.isVoid() {
				continue
			}
			i = r.search(b.obj, t.keys[i], t.hashes[i], depth+1)
			if i < 0 {
				return false
			}
		}
		if !r.equal(item, b.obj.items[i], depth+1) {
			return false
		}
	}
	return true
}

// An ordering is the result of comparing two values, or a set of such results.
type ordering uint8

const (
	below ordering = 1 << iota
	level
	above
	unordered // one of them is NaN
)

func orderNumbers(a, b float64) ordering {
	switch {
	case a < b:
		return below
	case a > b:
		return above
	case a == b:
		return level
	}
	return unordered
}

func orderInts(a, b int) ordering { return 1 << (1 + cmp.Compare(a, b)) }

func (r *run) order(a, b value, depth int) ordering {
	switch {
	case a.isNumber() && b.isNumber():
		return orderNumbers(a.num, b.num)
	case a.isVoid() || b.isVoid():
		return orderInts(int(a.typ()), int(b.typ()))
	case !a.is(arrayType) || !b.is(arrayType):
		r.Fail("%s", unorderable(describe(a), describe(b)))
	}
	r.descend(depth)
	x, y := a.obj.items, b.obj.items
	for i := range min(len(x), len(y)) {
		r.Step(1)
		if o := r.order(x[i], y[i], depth+1); o != level {
			return o
		}
	}
	return orderInts(len(x), len(y))
}
