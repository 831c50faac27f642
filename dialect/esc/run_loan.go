package esc

import (
	"slices"

	"github.com/sscript-lang/sscript/source"
)

// This file lets a call such as add(list, x), where add has an & parameter, change the list without
// copying it.
//
// The instance and the & parameters of a call are copied in at its start and back at its end. In
// between, the caller's variable is a second holder (see value.go), so the first change would copy the
// whole object, at every call. To avoid that, the caller's reference is left out of the count until
// the call returns. We say that the object is lent to the callee.
//
// That is safe for a caller's local or instance, which nothing can read during the call. But the
// callee can read a global, and must see its old value; so must a session after a failure. Such a loan
// keeps an undo log, called a journal, for each object that it changes. If the old value is needed, or
// the journals grow larger than the objects, the loan is settled: the caller's variable gets a copy
// with the changes undone.

// An inOut is an & argument or an instance, which is copied back to its place when the call returns.
type inOut struct {
	place
	from *value  // the callee's variable
	lent *object // nil if the place still counts as a holder
	loan *loan   // nil if the old value cannot be needed
}

// A loan is the journals of a lent object and of its parts.
type loan struct {
	journals  []*journal // each comes after its container's; nil once the loan is settled or closed
	allowance int        // how many more changes may be logged before a copy is cheaper
}

// A journal is the undo log of one array or map.
type journal struct {
	loan    *loan
	of      *object
	length  int    // how many items the object had when the journal began
	home    *value // receives the old value: the lender's place, or a change in the container's journal
	changes []*change
}

// A change is the old value of one item.
type change struct {
	at  int
	old value
}

const (
	leastAllowance = 32
	mostLent       = 16 // A call with more inOuts lends nothing, as each is compared with every other.
)

// lend makes the callee the only holder of each object that nothing but it and the place hold.
func (f *frame) lend(args []inOut) {
	r := f.r
	for i := range args {
		a := &args[i]
		o := a.from.obj
		if o == nil || o.holders != 2 || len(args) > mostLent {
			continue
		}
		home := r.reach(a.place, o)
		if home == nil || r.overlaps(args, a, home) {
			continue
		}
		if a.global != nil || f.lasting {
			if o.journal != nil {
				continue
			}
			r.Step(6)
			a.loan = &loan{allowance: leastAllowance}
			a.loan.watch(o, home)
		}
		if a.global != nil {
			a.global.loans = append(a.global.loans, a.loan)
		}
		a.lent = o
		o.holders--
	}
}

// reach returns a pointer to the value at p, if that is o and no container on the way to it is shared.
// Otherwise it returns nil.
func (r *run) reach(p place, o *object) *value {
	v := p.variable
	for k := range p.keys {
		i := r.lookUp(*v, &p.keys[k])
		if i < 0 || !v.obj.changeable() {
			return nil
		}
		// Only what has no other holder may get a journal.
		item := v.obj.items[i].obj
		if item == nil || item != o && item.holders != 1 || !r.follow(v.obj, i) {
			return nil
		}
		v = &v.obj.items[i]
	}
	if v.obj != o {
		return nil
	}
	return v
}

// overlaps reports whether copying another argument back could write inside the value of a, as in
// f(x, x[0]), or move it from its home, as a slice or a new key may.
func (r *run) overlaps(args []inOut, a *inOut, home *value) bool {
	for i := range args {
		other := &args[i]
		if other != a && other.variable == a.variable && r.peek(other.place, home) == nil {
			return true
		}
	}
	return false
}

// copyBack ends the loans of a call that has returned, and stores its inOuts. Each loan stays open until
// its turn, so that a failure leaves the old values in the places that come later.
func (r *run) copyBack(args []inOut, at *source.Span) {
	for i := range args {
		a := &args[i]
		if a.lent != nil {
			a.lent.holders++
		}
		if a.global != nil {
			a.global.loans = nil
		}
	}
	for i := range args {
		a := &args[i]
		if a.loan != nil {
			a.loan.close()
		}
		if a.from.isVoid() { // Removing a key may move the other entries of its map.
			for _, later := range args[i+1 : min(len(args), i+mostLent)] {
				if later.loan != nil && later.variable == a.variable {
					r.settle(later.loan)
				}
			}
		}
		if !r.has(a.place, *a.from) {
			r.store(a.place, a.from.hold(), at)
		}
	}
}

// watch starts a journal for o.
func (l *loan) watch(o *object, home *value) {
	o.journal = &journal{loan: l, of: o, length: len(o.items), home: home}
	l.journals = append(l.journals, o.journal)
	l.allowance += len(o.items)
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
	}
	r.Step(3)
	c := &change{at: i}
	j.changes = append(j.changes, c)
	j.loan.watch(item, &c.old)
	return true
}

// log records item i of o before it is overwritten. A loan that runs out of its allowance is settled
// only before the next write, since the present one relies on the reference counts as they are.
func (r *run) log(o *object, i int) {
	j := o.journal
	if i < j.length {
		j.changes = append(j.changes, &change{i, o.items[i].hold()})
	}
	j.loan.allowance--
	if j.loan.allowance < 0 {
		r.overdrawn = j.loan
	}
}

// recall gives a global its old value back, by settling the loans of its parts.
func (r *run) recall(c *cell) {
	for _, l := range c.loans {
		r.settle(l)
	}
	c.loans = nil
}

// settle undoes a loan, and charges for the copies.
func (r *run) settle(l *loan) {
	r.overdrawn = nil
	copied := l.undo()
	r.Step(copied)
	r.Alloc(copied, valueSize)
}

// undo gives the lender its old value, closes the loan, and returns how many values it has copied.
// It cannot fail, so it also serves after a failure.
func (l *loan) undo() (copied int) {
	for _, j := range slices.Backward(l.journals) {
		copied += j.undo()
	}
	l.close()
	return copied
}

func (l *loan) close() {
	for _, j := range l.journals {
		j.of.journal = nil
		for _, c := range j.changes {
			c.old.release()
		}
	}
	l.journals = nil
}

// undo stores the object, as it was when the journal began, in its home.
func (j *journal) undo() (copied int) {
	o := j.of
	if len(j.changes) == 0 && len(o.items) == j.length {
		*j.home = o.value().hold()
		return 0
	}
	first := func(values []value) []value {
		held := make([]value, j.length)
		for i := range min(j.length, len(values)) {
			held[i] = values[i].hold()
		}
		return held
	}
	was := &object{typ: o.typ, holders: 1, items: first(o.items)}
	for _, c := range slices.Backward(j.changes) {
		was.items[c.at].set(c.old.hold())
	}
	copied = j.length + objectSize/valueSize
	if t := o.table; t != nil {
		was.table = &table{keys: first(t.keys), hashes: slices.Clone(t.hashes[:j.length])}
		was.compact()
		copied += 2 * j.length
	}
	*j.home = was.value()
	return copied
}
