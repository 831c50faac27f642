package interp

import (
	"math"
	"slices"
	"strconv"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
)

// This file reads variables, items and fields, and so is where host data becomes values.

// A step is one field name or index in the path to a nested value, such as .tags or [2].
type step struct {
	name  string
	index int
}

// noStep is the empty path, for a value that the site's subject already names.
var noStep = step{index: -1}

// fromHost converts host data to a value. A vector is a read-only view; see writable.
// An error names h by its path: the subject of at, the first depth steps of r.path, and last.
func (r *run) fromHost(h host.Value, at *errorSite, depth int, last step) value {
	if h.HasOrigin() {
		r.payForRead(h, at)
	}
	switch h.Kind {
	case host.String:
		if h.IsMarkup() {
			return hostText(h).with(hostMarkup)
		}
		return hostText(h).with(marksOf(h))
	case host.Int:
		if h.Exact() || h.Marks()&host.Named != 0 { // A Duration of a year is beyond 2^53.
			return number(float64(h.Int())).with(marksOf(h)).spelled(h.Written()).withOrigin(h)
		}
		return text(strconv.FormatInt(h.Int(), 10)).with(allDigits).withOrigin(h)
	case host.Float:
		if x := h.Float(); isFinite(x) {
			return number(x).with(allDigits | marksOf(h)).spelled(h.Written()).withOrigin(h)
		}
	case host.Bool:
		return boolean(h.Bool()).with(marksOf(h)).spelled(h.Written()).withOrigin(h)
	case host.Fields:
		return record(h)
	case host.List:
		return view(h)
	case host.Null:
		return hostNull(h)
	case host.BigInt:
		return hostText(h).with(allDigits)
	case host.Iterator:
		r.enter(at)
		all, err := h.Collect(&r.Budget)
		r.Check(err)
		return r.fromHost(all, at, depth, last)
	case host.Native:
		return host.NativeOf[Value](h).value()
	}
	r.unreadable(h, at, append(slices.Clone(r.path[:depth]), last))
	return value{}
}

// payForRead charges for what the host had to do to give h, which has an origin.
func (r *run) payForRead(h host.Value, at *errorSite) {
	steps, size := h.Work()
	switch {
	case h.Made() && h.Kind == host.String:
		steps, size = steps+4+len(h.Text())/16, size+len(h.Text())
	case h.Made():
		steps += 2 * decimalSteps
	}
	if size > 0 {
		r.enter(at)
		r.Alloc(size, 1)
	}
	r.StepAt(&at.at, steps)
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// writable wraps a read-only view in a copy-on-write vector, if the program assigns to items at all.
func (r *run) writable(v value) value {
	if !v.is(readOnly) || !r.unit.shared.assignsItems {
		return v
	}
	r.Alloc(1, vectorSize)
	return (&vector{source: v}).value()
}

// A variable is one use of a name in the source.
type variable struct {
	errorSite
	slot   int
	input  *host.FieldCache
	method *methodSite
	inKey  bool // it stands where an arrow may have been meant, as in where(qty > 0)

	spaced *ast.Ident // the name with blanks of which it is a word; may be nil
}

// read returns the value of the variable, from the data if it has not been set or read yet.
func (n *variable) read(r *run) value {
	if v := &r.vars[n.slot]; v.kind != unset {
		return *v
	}
	if v := n.fromData(r, false); v.kind != unset {
		return v
	}
	return n.notInData(r)
}

// notInData is read for a variable that neither the run nor the data has.
func (n *variable) notInData(r *run) value {
	v := n.constant(r)
	if v.kind == unset {
		r.notSet(n)
	}
	return v
}

// find is read for a variable that may be missing, and is then unset.
func (n *variable) find(r *run) value {
	v := r.vars[n.slot]
	if v.kind != unset {
		return v
	}
	v = n.fromData(r, true)
	if v.kind == unset {
		return n.constant(r)
	}
	return v
}

// fromData sets the variable to what the data has under its name, if anything.
func (n *variable) fromData(r *run, lenient bool) value {
	data := &r.vars[dataSlot]
	if data.kind == unset {
		return value{}
	}
	if n.method.comesFirst(*data) {
		if v := n.fromMethod(r); v.kind != unset {
			return v
		}
	}
	h, found := n.input.Read(data.fields())
	if lenient && h.IsBroken() {
		return value{}
	}
	return n.set(r, h, found)
}

// set sets the variable to h, the data's field of its name. If none was found, it tries other Unicode normal forms.
func (n *variable) set(r *run, h host.Value, found bool) value {
	v := fromHostFast(h)
	if v.kind == unset {
		r.enter(&n.errorSite)
		if !found {
			h, found = r.respelled(r.vars[dataSlot], n.input.Name)
			if !found {
				return n.fromMethod(r) // it fails if the name is a method's
			}
		}
		v = r.writable(r.fromHost(h, r.site, 0, noStep))
	}
	r.vars[n.slot], r.readInput = v, true
	return v
}

// constant sets the variable if it is true, false or null.
func (n *variable) constant(r *run) (v value) {
	r.enter(&n.errorSite)
	v = constantNamed(n.input.Name)
	if v.kind == unset {
		return r.missingFrom(r.vars[dataSlot])
	}
	r.vars[n.slot], r.readInput = v, true
	return v
}

// constantNamed returns true, false or null, and the unset value for any other name.
func constantNamed(name string) value {
	switch c := builtin.Constants[name]; c.Type {
	case builtin.Number:
		return boolean(c.Value != 0)
	case builtin.Trivial:
		return trivial
	}
	return value{}
}

// item returns item i of a vector that has it.
func (r *run) item(v value, i int) value { return r.readItem(v, i, r.site, 0) }

// itemAt is item for a vector that lies inside depth others. It keeps the path to the item, for messages.
func (r *run) itemAt(v value, i, depth int) value {
	return r.onPath(r.readItem(v, i, r.site, depth), depth, step{index: i})
}

// onPath records the step to v in r.path if v is a vector or record, for errors further in.
func (r *run) onPath(v value, depth int, last step) value {
	if v.is(kindVector | kindRecord) {
		r.path = append(r.path[:depth], last)
	}
	return v
}

func (r *run) readItem(v value, i int, at *errorSite, depth int) value {
	if v.is(readOnly) {
		if h, ok := v.list().Struct(i); ok {
			return record(h)
		}
		if item := fromSpot(v.list().Spot(i)); item.kind != unset {
			return item
		}
		if h, ok := v.list().PointedTo(i); ok {
			return record(h)
		}
		return r.fromHost(v.list().Index(i), at, depth, step{index: i})
	}
	vec := v.vector()
	if i < len(vec.items) && vec.items[i].kind != unset {
		return vec.items[i]
	}
	if known := vec.nested[i]; known != nil {
		return known.value()
	}
	r.enter(at)
	item := r.writable(r.readItem(vec.source, i, at, depth))
	if item.kind == kindVector {
		r.Step(4)
		if vec.nested == nil {
			vec.nested = map[int]*vector{}
		}
		vec.nested[i] = item.vector()
	}
	return item
}

// isBrokenAt reports whether item i of a vector is one that a lenient read takes for missing.
func isBrokenAt(v value, i int) bool {
	if v.is(readOnly) {
		return v.list().IsBrokenAt(i)
	}
	vec := v.vector()
	isOwn := i < len(vec.items) && vec.items[i].kind != unset
	return !isOwn && isBrokenAt(vec.source, i)
}

// field returns the named field of a record.
func (r *run) field(v value, name string) (_ value, ok bool) { return r.readField(v, name, 0) }

// fieldAt is like itemAt, for a field that the record has.
func (r *run) fieldAt(v value, name string, depth int) value {
	field, _ := r.readField(v, name, depth)
	return r.onPath(field, depth, step{name, -1})
}

func (r *run) readField(v value, name string, depth int) (_ value, ok bool) {
	h, ok := r.hostField(v, name)
	return r.fromHost(h, r.site, depth, step{name, -1}), ok
}

// hostField returns the named field of a record, as the host gives it.
func (r *run) hostField(v value, name string) (_ host.Value, ok bool) {
	r.payForField(v, name)
	if h, ok := v.fields().Field(name); ok {
		return h, true
	}
	return r.respelled(v, name)
}

// respelled returns a field that the record lacks under this name, but has in another Unicode normal form.
func (r *run) respelled(v value, name string) (_ host.Value, ok bool) {
	if own, ok := r.spelling(v, name); ok {
		return v.fields().Field(own)
	}
	return host.Value{}, false
}

func (r *run) spelling(v value, name string) (own string, ok bool) {
	own, work, ok := v.fields().Spelling(name)
	r.Step(work / 4)
	return own, ok
}

func (r *run) payForField(v value, name string) {
	cost := v.fields().Cost()
	if cost > host.PlainCost {
		r.Alloc(cost-host.PlainCost, 16)
	}
	r.Step(1 + cost + len(name)/4)
}

// names returns the field names of a record.
func (r *run) names(v value) []string {
	r.Step(1 + v.fields().NumFields())
	return v.fields().NamesBy(func(a, b string) int {
		r.Step(1)
		return r.compareStrings(a, b)
	})
}

// vectorSize is what a vector is charged beside its items, in bytes.
const vectorSize = 96

// newVector returns an empty vector with room for n items.
func (r *run) newVector(n int) *vector {
	r.Alloc(1, vectorSize)
	r.Alloc(n, valueSize)
	return &vector{items: make([]value, 0, n)}
}

// push appends an item to a vector whose items are all its own.
func (r *run) push(vec *vector, item value) {
	if len(vec.items) == cap(vec.items) {
		vec.items = grown(r, vec.items, valueSize)
	}
	vec.items = append(vec.items, item)
}

// grown returns a copy of s with room for as much again.
func grown[T any](r *run, s []T, size int) []T {
	n := max(4, 2*len(s))
	r.Alloc(n, size)
	larger := make([]T, 0, n)
	for piece := range slices.Chunk(s, engine.PieceSize/size) {
		r.Settle()
		larger = append(larger, piece...)
	}
	return larger
}
