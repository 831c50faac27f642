package infer

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// This file follows the records that a template makes. Each is first put together as a draft,
// which is a shape that no value has yet.

func newDraft() *shape { return &shape{fields: map[string]field{}, names: []string{}, exact: true} }

func (d *shape) set(name string, f field) {
	key := lexicon.Normal(name)
	if _, has := d.fields[key]; !has {
		d.names = append(d.names, name)
	}
	d.fields[key] = f
}

// mostCopied is how many fields of a record are told apart in a copy of it.
const mostCopied = 256

// draftOf returns a copy of the records that v may be.
func (a *analyzer) draftOf(v value) *shape {
	d, names := newDraft(), fieldNames(v)
	// A table's row finds a column under other spellings too.
	isRow := v.hasShape(func(s *shape) bool { return len(s.samples) > 0 && s.samples[0].Table() != nil })
	d.exact = v.isExact()
	if v.untracked || isRow || len(names) > mostCopied {
		d.rest = field{a.anything, unknowable}
		d.rest.vague = v.vague || !v.untracked
		return d
	}
	v.inputs = nil
	for _, name := range names {
		a.step()
		d.set(name, a.findField(v, name))
	}
	for _, s := range v.records {
		d.rest = d.rest.join(s.rest)
		if s.isDoubted() {
			d.rest = d.rest.join(field{a.unknownField, unknowable})
		}
	}
	return d
}

// makeRecord returns a record that is made at a place in the template.
// The place has one shape, which grows to cover every draft that is made there.
func (a *analyzer) makeRecord(key siteKey, d *shape) value {
	d.names = slices.DeleteFunc(d.names, func(name string) bool { return a.lookUp(d, name).presence == never })
	s := a.shapes[key]
	if s == nil {
		d.serial, a.shapes[key] = a.nextSerial(), d
		return recordOf(d)
	}
	grow := func(old, other value) value {
		other = old.join(other)
		if other.same(old) {
			return old
		}
		s.allFields, s.inSample, a.unsettled = nil, 0, true
		if a.depth > 0 && a.round >= widenAfter {
			return a.anything
		}
		return other
	}
	for _, name := range slices.Concat(s.names, d.names) {
		a.step()
		old, other := a.lookUp(s, name), a.lookUp(d, name)
		a.unsettled = a.unsettled || old.presence|other.presence != old.presence
		if old.presence == never { // without() leaves the entry but drops the name, which set must add again
			delete(s.fields, lexicon.Normal(name))
		}
		s.set(name, field{grow(old.value, other.value), old.presence | other.presence})
	}
	s.rest, s.exact = field{grow(s.rest.value, d.rest.value), s.rest.presence | d.rest.presence}, s.exact && d.exact
	return recordOf(s)
}

func (a *analyzer) recordLit(n *ast.RecordLit, key siteKey) value {
	d := newDraft()
	for _, f := range n.Fields {
		d.set(f.Name, field{a.eval(f.Value), always})
	}
	return a.makeRecord(key, d)
}

// edited returns a copy of x in which the field with the given name is f.
func (a *analyzer) edited(key siteKey, x, name value, f field) value {
	d := a.draftOf(x)
	if s, isConstant := name.asString(); isConstant {
		d.set(s, f)
		return a.makeRecord(key, d)
	}
	for _, other := range d.names {
		if name.choices != nil && !slices.Contains(name.choices, other) {
			continue
		}
		old := a.lookUp(d, other)
		d.set(other, field{old.value.join(f.value), old.presence | f.presence&never})
	}
	if f.presence == always {
		d.rest = d.rest.join(field{f.value, sometimes})
	}
	return a.makeRecord(key, d)
}

// mostMerged is how many records inside one merge are followed.
const mostMerged = 32

// merged returns x.merge(other). It counts key.nth up, so that each record that is merged inside has its own shape.
func (a *analyzer) merged(key *siteKey, x, other value) value {
	own := *key
	key.nth++
	if own.nth > mostMerged {
		return a.untrackedPart(x.join(other)).only(record)
	}
	ours, theirs, d := a.draftOf(x), a.draftOf(other), newDraft()
	combine := func(under, over field) field {
		f := over
		if under.may(record) && over.may(record) {
			f.value = over.only(^record).join(a.merged(key, under.only(record), over.only(record)))
			if under.kinds != record || under.presence != always {
				f.value = f.value.join(over.value)
			}
		}
		if over.presence != always {
			f = field{f.value.join(under.value), f.presence&^never | under.presence}
		}
		if under.presence == always {
			f.presence = always
		}
		return f
	}
	for _, name := range slices.Concat(ours.names, theirs.names) {
		if _, done := d.fields[lexicon.Normal(name)]; !done {
			d.set(name, combine(a.lookUp(ours, name), a.lookUp(theirs, name)))
		}
	}
	d.rest, d.exact = ours.rest.join(theirs.rest), ours.exact && theirs.exact
	if ours.rest.may(record) && theirs.rest.may(record) {
		d.rest.value = d.rest.value.join(a.anything)
	}
	return a.makeRecord(own, d)
}
