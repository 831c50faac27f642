package esc

import (
	"cmp"
	"slices"
)

func mapKeys(r *run, args []value) value {
	o := r.newArray(args[0].count())
	for k := range args[0].obj.entries() {
		r.Step(1)
		r.push(o, k.hold())
	}
	return o.value()
}

func mapValues(r *run, args []value) value {
	o := r.newArray(args[0].count())
	for _, v := range args[0].obj.entries() {
		r.Step(1)
		r.push(o, v.hold())
	}
	return o.value()
}

func exists(r *run, args []value) value { return truth(r.find(args[0].obj, args[1]) >= 0) }

// mapped returns the array of what item gives, with a hold, for 0 up to n.
func (r *run) mapped(n int, item func(i int) value) value {
	o := r.newArray(n)
	for i := range n {
		r.Step(1)
		o.items = append(o.items, item(i))
	}
	return o.value()
}

func reverse(r *run, args []value) value {
	items := args[0].obj.items
	return r.mapped(len(items), func(i int) value { return items[len(items)-1-i].hold() })
}

func sortedOrder(r *run, args []value) value {
	items := args[0].obj.items
	indexes := r.mapped(len(items), func(i int) value { return number(float64(i)) })
	slices.SortFunc(indexes.obj.items, func(i, j value) int {
		r.Step(1)
		switch r.order(items[int(i.num)], items[int(j.num)], 0) {
		case below:
			return -1
		case above:
			return 1
		}
		return cmp.Compare(i.num, j.num)
	})
	return indexes
}

func sorted(r *run, args []value) value {
	result := sortedOrder(r, args)
	for i, at := range result.obj.items {
		r.Step(1)
		result.obj.items[i] = args[0].obj.items[int(at.num)].hold()
	}
	return result
}

func mid(r *run, args []value) value {
	if args[1].isNumber() && r.cut(args[1].num) < 0 {
		r.Fail("mid cannot start at %s; to count from the end, write a[p, n]", shortNumber(args[1].num))
	}
	start, end := r.bounds(args[0].obj, &key{&subscript{kind: sliceCounted}, args[1], args[2]})
	return r.slice(args[0].obj, start, end)
}
