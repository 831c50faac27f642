package esc

// A view is a slice that shares the elements of another array, its base, and so costs no copy.
// It holds the base and not the elements. The base therefore cannot change while the view lives.

// longestCopied is the length up to which a slice is always copied, so that it keeps no large array alive.
const longestCopied = 16

// slice returns the elements of the array o from start up to end.
//
// A view makes the next change of its base copy the whole base. So slices are copied until they add up
// to half of it, after which that copy costs at most twice what copying them all would have.
func (r *run) slice(o *object, start, end int) value {
	items, base := o.items[start:end], o
	if o.base != nil {
		base = o.base
	}
	if !base.frozen && base.sliced < len(base.items)/2 {
		base.sliced += len(items)
	}
	if len(items) <= longestCopied || !base.frozen && base.sliced < len(base.items)/2 {
		return r.arrayOf(items, 0).value()
	}
	view := r.newArray(0)
	view.items, view.base = items, base.value().hold().obj
	return view.value()
}

// changeable reports whether the one holder of o may change it in place.
func (o *object) changeable() bool { return o.holders == 1 && (o.base == nil || o.detach()) }

// detach turns a view into an array with elements of its own, if nothing else needs its base.
// It charges no steps, as each element is dropped only once and was charged for when it was made.
func (o *object) detach() bool {
	base := o.base
	if base.holders != 1 || base.journal != nil {
		return false
	}
	start := cap(base.items) - cap(o.items)
	for _, dropped := range [...][]value{base.items[:start], base.items[start+len(o.items):]} {
		releaseAll(dropped, 0)
		clear(dropped)
	}
	base.items, base.holders, o.base = nil, 0, nil
	return true
}
