package interp

import (
	"cmp"
	"math"
	"slices"
)

// vectorFunctions also has those that a vector shares with other types.
var vectorFunctions = map[string]function{
	"length": func(r *run, x value, _ []value) value {
		switch {
		case x.is(kindString):
			return number(float64(r.charsOf(x)))
		case x.is(kindRecord):
			return number(float64(x.fields().NumFields()))
		}
		return number(float64(x.length()))
	},
	"contains": func(r *run, x value, args []value) value {
		if x.is(kindString) {
			return truth(r.index(x.string(), args[0].string()) >= 0)
		}
		for i := range x.length() {
			if r.Step(1); r.equal(r.item(x, i), args[0], false, 0) {
				return truth(true)
			}
		}
		return truth(false)
	},
	"slice": func(r *run, x value, args []value) value {
		if x.is(kindString) {
			return r.sliceString(x, args)
		}
		from, to := sliceBounds(args, x.length())
		return r.gather(x, to-from, func(i int) int { return from + i }).value()
	},
	"reverse": func(r *run, x value, _ []value) value {
		return r.gather(x, x.length(), func(i int) int { return x.length() - 1 - i }).value()
	},
	"compact": func(r *run, x value, _ []value) value {
		vec := r.newVector(x.length())
		for i := range x.length() {
			r.Step(1)
			if item := r.item(x, i); item.kind != kindTrivial {
				vec.items = append(vec.items, item)
			}
		}
		return vec.value()
	},
	"join": func(r *run, x value, args []value) value {
		bits := r.joined(args[0], x)
		h := r.escapingFor(bits)
		sep, start := r.part(args[0], h).string(), r.hold()
		for i := range x.length() {
			if r.Step(1); i > 0 {
				r.write(sep)
			}
			r.writeValue(r.itemAt(x, i, 0), h, 1)
		}
		return text(r.capture(start)).with(bits)
	},
	"min":  func(r *run, x value, _ []value) value { return r.extreme(x, "min()", math.Min) },
	"max":  func(r *run, x value, _ []value) value { return r.extreme(x, "max()", math.Max) },
	"sort": (*run).sort,
	"pick": func(r *run, x value, _ []value) value {
		if x.length() == 0 {
			r.Fail("there is nothing to pick from an empty vector")
		}
		return r.item(x, r.random.below(x.length()))
	},
	"shuffle": func(r *run, x value, _ []value) value {
		vec := r.gather(x, x.length(), func(i int) int { return i })
		for i := len(vec.items) - 1; i > 0; i-- {
			r.Step(1)
			j := r.random.below(i + 1)
			vec.items[i], vec.items[j] = vec.items[j], vec.items[i]
		}
		return vec.value()
	},
}

// gather returns a new vector of n items of x: item i is x's item at(i).
func (r *run) gather(x value, n int, at func(i int) int) *vector {
	vec := r.newVector(n)
	for i := range n {
		r.Step(1)
		vec.items = append(vec.items, r.item(x, at(i)))
	}
	return vec
}

func (r *run) extreme(x value, who string, better func(a, b float64) float64) value {
	if x.length() == 0 {
		r.Fail("%s needs at least one number, but the vector is empty", who)
	}
	best := r.numberItem(x, 0, who)
	for i := 1; i < x.length(); i++ {
		best = better(best, r.numberItem(x, i, who))
	}
	return number(best)
}

type sortKey struct {
	key   value
	index int
}

func (r *run) sort(x value, args []value) value {
	r.Alloc(x.length(), valueSize+8)
	keys := make([]sortKey, x.length())
	for i := range keys {
		r.Step(1)
		key := r.item(x, i)
		if len(args) > 0 {
			if !key.is(kindRecord) {
				r.Fail("sorting by a field needs a vector of records, but item %d is %s", i, key.describe())
			}
			at := r.site
			r.enter(&site{at: at.at}) // the subject is the vector, not this record
			key = r.mustField(key, args[0].string())
			r.enter(at)
		}
		keys[i] = sortKey{key, i}
		if !key.is(kindNumber | kindString) {
			r.Fail("only numbers or strings can be sorted, but item %d gives %s", i, key.describe())
		}
		if key.typ() != keys[0].key.typ() {
			r.Fail("numbers and strings cannot be sorted together: item 0 gives %s, and item %d %s", keys[0].key.describe(), i, key.describe())
		}
	}
	slices.SortFunc(keys, func(a, b sortKey) int {
		if r.Step(1); a.key.is(kindString) {
			return cmp.Or(r.compareStrings(a.key.string(), b.key.string()), a.index-b.index)
		}
		return cmp.Or(cmp.Compare(a.key.num, b.key.num), a.index-b.index)
	})
	return r.gather(x, len(keys), func(i int) int { return keys[i].index }).value()
}
