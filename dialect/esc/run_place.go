package esc

import "github.com/sscript-lang/sscript/source"

// A place is a variable with the subscripts that lead from it. They are already
// evaluated, and lie on the run's stack of keys. The zero place is none.
type place struct {
	root     root
	slot     int32 // of a local or a global
	from, to int32 // the keys
}

// depth returns how many subscripts p has.
func (p place) depth() int32 { return p.to - p.from }

type root uint8

const (
	nowhere root = iota
	inLocal
	inGlobal
	inInstance
)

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

func (k *key) release() {
	k.a.release()
	k.b.release()
}

// mark returns the height of the stack of keys.
func (r *run) mark() int32 { return int32(len(r.keys)) }

// dropKeys ends the places that were found since mark.
func (r *run) dropKeys(mark int32) {
	for i := int(mark); i < len(r.keys); i++ {
		r.keys[i].release()
	}
	r.keys = r.keys[:mark]
}

// variable returns the variable that p starts from. Unlike [frame.open], it does not first undo the
// changes that a call in progress has made to it; see run_loan.go.
func (f *frame) variable(p place) *value {
	switch p.root {
	case inLocal:
		return &f.locals[p.slot]
	case inGlobal:
		return &f.globals[p.slot].value
	}
	return &f.self
}

// open returns the variable of p, ready to be read or written.
func (f *frame) open(p place) *value {
	if p.root == inGlobal {
		return f.global(int(p.slot))
	}
	return f.variable(p)
}

// fetch reads the present value of a place, which may have changed since its subscripts were
// evaluated.
func (f *frame) fetch(p place) value {
	v := f.open(p).hold()
	for i := p.from; i < p.to; i++ {
		v = f.r.read(v, &f.r.keys[i])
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

// position returns where an index points in an array, which may be past the end.
func (r *run) position(o *object, index value) int {
	if !index.isNumber() {
		r.Fail("%s%s", wrongIndex(describe(index)), keyHint(index))
	}
	i := r.cutIndex(index.num)
	if i < 0 {
		if i += len(o.items); i < 0 {
			r.Fail("%s", outside(index.num, len(o.items)))
		}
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
			r.Fail("%s", wrongBound(describe(v)))
		}
		r.cut(v.num)
	}
	start, end, ok := k.extent(len(o.items))
	if !ok {
		r.Fail("%s", outsideSlice(start, end, len(o.items)))
	}
	return start, end
}

// extent is bounds for n elements. Each bound is void, or a number that can be cut.
func (k *key) extent(n int) (start, end int, ok bool) {
	if start, end = toIndex(k.a.num), n; start < 0 {
		start += n
	}
	if !k.b.isVoid() {
		if end = toIndex(k.b.num); k.kind == sliceCounted {
			end += start
		} else if end < 0 {
			end += n
		}
	}
	return start, end, 0 <= start && start <= end && end <= n
}

// lookUp returns the position of what is already there under a key, or -1.
func (r *run) lookUp(v value, k *key) int {
	switch {
	case k.kind != plainKey:
	case v.is(mapType):
		return r.find(v.obj, k.a)
	case v.is(arrayType) && k.a.isNumber() && canCut(k.a.num):
		i, n := toIndex(k.a.num), len(v.obj.items)
		if i < 0 {
			i += n
		}
		if 0 <= i && i < n {
			return i
		}
	}
	return -1
}

// peek returns the value at p, whose variable is v, and creates nothing. It returns nil if there is no
// such value, or if the path to it goes through avoid.
func (r *run) peek(v *value, p place, avoid *value) *value {
	for k := p.from; k < p.to; k++ {
		i := r.lookUp(*v, &r.keys[k])
		if i < 0 || v == avoid {
			return nil
		}
		v = &v.obj.items[i]
	}
	return v
}

// has reports whether a place holds the very array or map that v is.
func (f *frame) has(p place, v value) bool {
	if p.root == nowhere || !v.is(containers) {
		return false
	}
	there := f.r.peek(f.open(p), p, nil)
	return there != nil && there.obj == v.obj
}

// owned returns a copy of the container v, or a new map if v is void, to be changed in place.
func (r *run) owned(v value) *object {
	switch {
	case v.isVoid():
		return r.newMap()
	case !v.is(containers):
		r.Fail("%s", noSubscript(describe(v)))
	}
	return r.clone(v.obj)
}

// container returns the array or map that the keys of p before end lead to. It
// copies whatever has another holder on the way, so the result may be changed in place.
func (f *frame) container(p place, end int32) *object {
	r := f.r
	if r.overdrawn != nil {
		r.settle(r.overdrawn)
	}
	v := f.open(p)
	if p.from < p.to {
		r.At = &r.keys[p.from].at
	}
	if v.isVoid() || !v.obj.changeable() {
		v.set(r.owned(*v).value())
	}
	o := v.obj
	for at := p.from; at < end; at++ {
		i := r.makeItem(o, &r.keys[at])
		r.At = &r.keys[min(at+1, p.to-1)].at
		if item := o.items[i]; item.isVoid() || !item.obj.changeable() || !r.follow(o, i) {
			r.replace(o, i, r.owned(item).value())
		}
		o = o.items[i].obj
	}
	return o
}

// makeItem returns the position of a key that is not the last of its place, making it if need be.
func (r *run) makeItem(o *object, k *key) int {
	r.At = &k.at
	if k.isSlice() {
		r.Fail("%s", sliceNotLast)
	}
	index := k.index(o)
	if o.typ == arrayType {
		i := r.position(o, index)
		r.pad(o, i+1)
		return i
	}
	hash := r.hash(index, 0)
	if i := r.search(o, index, hash, 0); i >= 0 {
		return i
	}
	r.insert(o, index.hold(), hash, r.newMap().value())
	return len(o.items) - 1
}

// index returns what a key that is no slice stands for in o.
func (k *key) index(o *object) value {
	if k.kind == endKey {
		return number(float64(o.value().count()))
	}
	return k.a
}

// replace puts v, with its hold, at a position that o has.
func (r *run) replace(o *object, i int, v value) {
	if o.journal != nil {
		r.note(o, i)
	}
	o.items[i].set(v)
}

// store writes v, with its hold, to the place that was written as at.
func (f *frame) store(p place, v value, at *source.Span) {
	r := f.r
	switch {
	case p.root == nowhere:
		r.FailAt(*at, "%s", notAPlace(r.Unit.File.Slice(*at)))
	case p.from == p.to:
		r.At = at
		f.open(p).set(v)
		return
	}
	r.At = at
	o := f.container(p, p.to-1)
	k := &r.keys[p.to-1]
	switch r.At = &k.at; {
	case k.isSlice():
		start, end := r.bounds(o, k)
		if !v.is(arrayType) {
			r.Fail("%s", wrongForSlice(describe(v)))
		}
		r.splice(o, start, end, v.obj.items)
		v.release()
	case o.typ == mapType:
		r.put(o, k.index(o), v)
	default:
		r.replace(o, r.makeItem(o, k), v)
	}
}

// storeJoined writes the array head + tail to a place, and releases both. If head is
// what the place holds, as in "a += b" and "a = a + b", it appends in place.
func (f *frame) storeJoined(p place, head, tail value, at *source.Span) value {
	if f.r.At = at; tail.count() > 0 && f.has(p, head) {
		head.release()
		o := f.container(p, p.to)
		f.r.extend(o, tail.obj.items)
		tail.release()
		return o.value().hold()
	}
	if !tail.isVoid() {
		head = f.r.join(head, tail)
	}
	f.store(p, head.hold(), at)
	return head
}
