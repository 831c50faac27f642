package esc

// This file lets a call such as add(list, x), where add has an & parameter, change the list without
// copying it.
//
// The instance and the & parameters of a call are copied in at its start and back at its end. In
// between, the caller's variable is a second holder (see value.go), so the first change would copy the
// whole object, at every call. To avoid that, the caller's reference is left out of the count until
// the copy back overwrites it. We say that the object is lent to the callee, or on loan.
//
// That is safe for a caller's local or instance, which nothing can read during the call. But the
// callee can read a global, and must see its old value; so must a session after a failure. Such a loan
// keeps an undo log, called a journal, for each object that it changes. If the old value is needed, or
// the journals grow larger than the objects, the loan is settled: the caller's variable gets a copy
// with the changes undone.

// A loan is the undo state of one lent object whose old value may be needed during the call.
type loan struct {
	place   *value
	global  *cell     // the variable that the place is in; nil for a session's local
	reached []*object // the objects with a journal, the lent one first; nil once the loan is settled or over
	affords int       // how many more changes may be logged before a copy is cheaper
}

// A journal says how to get an object back to what it was.
type journal struct {
	loan    *loan
	length  int // how many items the object had when the journal began
	depth   int // how deep the object lies inside the lent one
	changes []change
}

type change struct {
	at      int
	old     value
	entered bool // old was not replaced, but has a journal itself; the change does not hold it
}

const (
	leastAfforded  = 32
	deepestJournal = 100
	mostLent       = 16 // a call with more debts lends nothing, as each is compared with every other
)

// A debt is an & parameter or an instance, which must be copied back to the caller's place when the
// call returns.
type debt struct {
	place
	from *value  // in the callee's frame
	lent *object // nil if the place still counts as a holder
	loan *loan   // nil if no journal is needed
}

// lend makes the callee the one holder of each value that only it and its place hold.
func (f *frame) lend(debts []debt) {
	r := f.r
	for i := range debts {
		d := &debts[i]
		o := d.from.obj
		if o == nil || o.holders != 2 || len(debts) > mostLent {
			continue
		}
		there := f.reach(d.place, o)
		if there == nil || f.entangled(debts, d, there) {
			continue
		}
		if d.root == inGlobal || d.root == inLocal && f.lasting {
			if o.journal != nil {
				continue
			}
			d.loan = r.newLoan(there)
			if d.root == inGlobal {
				d.loan.global = f.globals[d.slot]
				d.loan.global.lent = true
			}
		}
		d.lent = o
		o.holders--
	}
}

// reach returns a pointer to the value at p, if that is o and no container on the way to it is shared.
// Otherwise it returns nil.
func (f *frame) reach(p place, o *object) *value {
	v := f.variable(p)
	for k := p.from; k < p.to; k++ {
		i := f.r.lookUp(*v, &f.r.keys[k])
		if i < 0 || !v.obj.changeable() {
			return nil
		}
		// Only what has no other holder may get a journal.
		item := v.obj.items[i].obj
		if item == nil || item != o && item.holders != 1 || !f.r.follow(v.obj, i) {
			return nil
		}
		v = &v.obj.items[i]
	}
	if v.obj != o {
		return nil
	}
	return v
}

// entangled reports whether copying another debt back could look into, or move, what d would lend.
func (f *frame) entangled(debts []debt, d *debt, there *value) bool {
	for i := range debts {
		other := &debts[i]
		if other != d && other.root == d.root && other.slot == d.slot && f.r.peek(f.variable(other.place), other.place, there) == nil {
			return true
		}
	}
	return false
}

func (r *run) newLoan(place *value) *loan {
	r.Step(6)
	l := &loan{place: place, affords: leastAfforded}
	l.watch(place.obj, 0)
	r.loans = append(r.loans, l)
	return l
}

func (l *loan) watch(o *object, depth int) {
	o.journal = &journal{loan: l, length: len(o.items), depth: depth}
	l.reached = append(l.reached, o)
	l.affords += len(o.items)
}

// follow prepares item i of o, which has no other holder, to be changed in place.
// It returns false if the item must be copied after all.
func (r *run) follow(o *object, i int) bool {
	j, item := o.journal, o.items[i].obj
	switch {
	case j == nil || i >= j.length:
		return true
	case item.journal != nil:
		return item.journal.loan == j.loan
	case j.depth >= deepestJournal:
		return false
	}
	r.Step(3)
	j.changes = append(j.changes, change{at: i, old: o.items[i], entered: true})
	j.loan.watch(item, j.depth+1)
	return true
}

// note logs item i of o before it is overwritten. If the journals have now grown too long, the loan is
// marked as overdrawn. It is settled only before the next write, since the present write relies on the
// reference counts as they are.
func (r *run) note(o *object, i int) {
	j := o.journal
	if i < j.length {
		j.changes = append(j.changes, change{at: i, old: o.items[i].hold()})
	}
	if j.loan.affords--; j.loan.affords < 0 {
		r.overdrawn = j.loan
	}
}

// reclaim ends the loans of a call that has returned, before anything is copied back.
func (f *frame) reclaim(debts []debt) {
	r := f.r
	// If one copy back fails, those after it never happen, and their variables must have the old values.
	for i := len(debts) - 1; i > 0; i-- {
		if l := debts[i].loan; l != nil && f.mayFail(debts[:i]) {
			r.settle(l)
		}
	}
	for i := range debts {
		d := &debts[i]
		if l := d.loan; l != nil {
			r.loans = r.loans[:len(r.loans)-1]
			if l.global != nil {
				l.global.lent = false
			}
			if l.reached == nil {
				continue
			}
			d.lent.holders++
			l.close()
		} else if d.lent != nil {
			d.lent.holders++
		}
	}
}

// mayFail reports whether copying one of the debts back could be an error.
func (f *frame) mayFail(debts []debt) bool {
	for i, d := range debts {
		if d.depth() == 0 {
			continue
		}
		for _, earlier := range debts[:i] {
			if earlier.root == d.root && earlier.slot == d.slot && earlier.depth() < d.depth() {
				return true // it may overwrite what d is a part of
			}
		}
		outer, last := d.place, &f.r.keys[d.to-1]
		outer.to--
		v := f.r.peek(f.variable(outer), outer, nil)
		if v == nil || last.isSlice() || !v.is(mapType) && f.r.lookUp(*v, last) < 0 {
			return true
		}
	}
	return false
}

func (l *loan) close() {
	for _, o := range l.reached {
		j := o.journal
		o.journal = nil
		for _, c := range j.changes {
			if !c.entered {
				c.old.release()
			}
		}
	}
	l.reached = nil
}

// recall gives a global its old value back, by settling every loan of a part of it. It is called
// before the global is used.
func (r *run) recall(c *cell) {
	for _, l := range r.loans {
		if l.global == c {
			r.settle(l)
		}
	}
	c.lent = false
	r.Step(len(r.loans) / 8)
}

func (r *run) settle(l *loan) {
	r.overdrawn = nil
	copied := l.settle()
	r.Step(copied)
	r.Alloc(copied, valueSize)
}

// settle gives the place its old value, and returns how many values that has copied.
// It cannot fail, so it also serves after a failure.
func (l *loan) settle() (copied int) {
	if l.reached != nil {
		*l.place = restored(l.reached[0], &copied)
		l.close()
	}
	return copied
}

// restored returns o as it was when it got its journal.
func restored(o *object, copied *int) value {
	j := o.journal
	if len(j.changes) == 0 && len(o.items) == j.length {
		return o.value().hold()
	}
	was := &object{typ: o.typ, holders: 1, items: make([]value, j.length)}
	done := make([]bool, j.length)
	for _, c := range j.changes { // the first change of an item tells what it was
		switch {
		case done[c.at]:
		case c.entered:
			was.items[c.at] = restored(c.old.obj, copied)
		default:
			was.items[c.at] = c.old.hold()
		}
		done[c.at] = true
	}
	for i := range was.items {
		if !done[i] {
			was.items[i] = o.items[i].hold()
		}
	}
	*copied += j.length + objectSize/valueSize
	if t := o.table; t != nil {
		was.table = &table{keys: make([]value, j.length), hashes: make([]uint32, j.length)}
		for i := range j.length {
			was.table.keys[i], was.table.hashes[i] = t.keys[i].hold(), t.hashes[i]
		}
		was.compact()
		*copied += 2 * j.length
	}
	return was.value()
}
