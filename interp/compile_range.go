package interp

import (
	"slices"
	"strconv"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
)

// goRange is forEach under the directive /* sscript go */, where a loop takes what Go's range does:
// also null, a number to count up to, and a record, in the order of its keys.
func (c *compiler) goRange(e *ast.ForExpr, body action, begin func(*run, int), steps int, at *errorSite) action {
	over := c.typed(e.Over, fault.For, builtin.Vector|builtin.Record|builtin.Number|builtin.Trivial)
	slot, keySlot := c.target(e.Var), noSlot
	if e.Key != nil {
		keySlot = c.target(e.Key)
	}
	return func(r *run) {
		v := over(r)
		r.enter(at)
		var n int
		var names []string
		switch {
		case v.is(kindVector):
			n = v.length()
		case v.is(kindNumber):
			n = max(0, toInt(builtin.Whole(v.num)))
		case v.is(kindRecord):
			names = r.rangeOrder(v)
			n = len(names)
		}
		begin(r, n)
		for i := range n {
			r.StepAt(&at.at, steps)
			key := number(float64(i))
			item := key
			if v.is(kindVector) {
				item = r.readItem(v, i, at, 0)
			} else if v.is(kindRecord) {
				r.enter(at)
				key, item = r.rangeField(v, names[i], keySlot != noSlot)
			}
			if keySlot != noSlot {
				r.vars[keySlot] = key
			}
			r.vars[slot] = item
			body(r)
		}
	}
}

// rangeOrder returns the names of a record as Go sorts the keys of a map. An iterator keeps its own order.
func (r *run) rangeOrder(v value) []string {
	names := r.names(v)
	if areNumbers, areYielded := v.fields().Keys(); areNumbers || areYielded {
		return names
	}
	return slices.SortedFunc(slices.Values(names), func(a, b string) int {
		r.Step(1)
		return r.compareStrings(a, b)
	})
}

// rangeField returns the values of a loop's variables for a field. An iterator gives a single variable its keys.
func (r *run) rangeField(v value, name string, hasTwo bool) (key, item value) {
	key = text(name)
	areNumbers, areYielded := v.fields().Keys()
	// A key with more digits than a number keeps stays a string, as such an integer does everywhere.
	if x, err := strconv.ParseFloat(name, 64); areNumbers && err == nil && -1<<53 < x && x < 1<<53 {
		key = number(x)
	}
	if areYielded && !hasTwo {
		return key, key
	}
	return key, r.fieldAt(v, name, 0)
}
