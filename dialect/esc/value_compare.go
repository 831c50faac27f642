package esc

import (
	"cmp"

	"github.com/sscript-lang/sscript/internal/budget"
)

// deepestValue bounds the Go stack of whatever walks a whole value.
const deepestValue = 20_000

// descend pays for entering an array or map that lies inside depth others.
func (r *run) descend(depth int) {
	if r.Step(1); depth >= deepestValue {
		r.Check(budget.Refuse("this value is nested over 20,000 deep"))
	}
}

func (r *run) equal(a, b value, depth int) bool {
	switch {
	case a.isNumber():
		return b.isNumber() && a.num == b.num
	case !a.is(containers):
		return a.obj == b.obj
	case a.obj == b.obj && a.obj.hash != 0: // any other might hold a NaN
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
			if i = r.search(b.obj, t.keys[i], t.hashes[i], depth+1); i < 0 {
				return false
			}
		}
		if !r.equal(item, b.obj.items[i], depth+1) {
			return false
		}
	}
	return true
}

// An ordering is how two values stand. A set of them is what an operator accepts.
type ordering uint8

const (
	below ordering = 1 << iota
	level
	above
	unordered // by a NaN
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
