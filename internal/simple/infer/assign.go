package infer

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// An origin is an input or an assignment whose value has been copied from name to name, as by b := a.
// Variables whose bindings have the same origin hold the same vector. Origins serve only the finding [Aliased].
type origin struct{ names []*variable }

// An aliasStore is an assignment into a vector that another variable holds too.
type aliasStore struct {
	at      source.Span
	through *variable
	origin  *origin
}

func (a *analyzer) assign(n *ast.AssignExpr) {
	v := a.eval(n.Value)
	if len(n.Indexes) > 0 {
		a.store(n, v)
		return
	}
	var from *origin
	if name, ok := node.Unparen(n.Value).(*ast.Ident); ok {
		from = a.binding(a.now, a.variable(name)).origin
	}
	a.define(n.Name, v, from)
}

// define gives a variable a value. From is the origin of a value that is copied from another variable, or nil.
func (a *analyzer) define(name *ast.Ident, v value, from *origin) {
	target := a.variable(name)
	if from == nil && v.may(vector) {
		from = a.origins[name]
		if from == nil {
			from = &origin{}
			a.origins[name] = from
		}
		// What an earlier pass of a loop copied from here is another vector.
		a.sharing(from, target, func(b *binding) { b.origin = nil })
	}
	if from != nil && len(from.names) < mostListed && !slices.Contains(from.names, target) {
		from.names = append(from.names, target)
	}
	b := binding{value: a.withIdentity(v), set: true, origin: from, failed: a.binding(a.now, target).failed}
	if a.editor != nil {
		b.definition = &definition{name: name}
		a.note(name, v)
	}
	a.now.bind(target, b)
}

// sharing changes the bindings of the variables that hold the vector of an origin, except for one.
func (a *analyzer) sharing(o *origin, except *variable, change func(*binding)) {
	for _, v := range o.names {
		if b := *a.binding(a.now, v); v != except && b.origin == o {
			change(&b)
			a.now.bind(v, b)
		}
	}
}

// store follows "name[…]… := item".
func (a *analyzer) store(n *ast.AssignExpr, item value) {
	indexes := make([]value, len(n.Indexes))
	for i, index := range n.Indexes {
		indexes[i] = a.eval(index.X)
	}
	target := a.variable(n.Name)
	b := *a.binding(a.now, target)
	if b.unset && target.presence != always {
		b.value = b.value.join(a.allocate(siteKey{n, 0}, cell{}))
	}
	holder, at := b.value, n.Name.At
	if a.editor != nil {
		a.editor.definitions[n.Name] = b.definition
		if b.unset {
			b.definition = b.definition.or(&definition{name: n.Name})
		}
	}
	if holder.may(vector) && !holder.guessed {
		b.value = holder.only(vector)
	}
	b.set, b.unset, b.skipped = true, false, nil
	a.now.bind(target, b)
	a.note(n.Name, b.value)

	for level, index := range indexes {
		if !a.storable(holder, at, index, n.Indexes[level].X.Span()) {
			return
		}
		if level == len(indexes)-1 {
			a.put(holder, index, item, true)
			break
		}
		next := a.anyItem(holder)
		i, known := index.asInteger()
		if known {
			next = a.itemAt(holder, i)
		}
		if least, _ := a.length(holder); !known || i >= least {
			appended := a.allocate(siteKey{n, level + 1}, cell{})
			a.put(holder, index, appended, false)
			next = next.join(appended)
		}
		holder, at = next, at.To(n.Indexes[level].At)
	}
	if b.origin != nil {
		t := &aliasStore{n.Name.At.To(n.Indexes[len(indexes)-1].At), target, b.origin}
		a.sharing(b.origin, target, func(other *binding) { other.aliasStore = t })
	}
}

// storable checks one step of a store, and reports whether a run can get past it.
func (a *analyzer) storable(holder value, at source.Span, index value, indexAt source.Span) bool {
	writable := holder.untracked || holder.hasSite(func(s *vectorSite) bool { return !s.readOnly })
	least, most := a.length(holder)
	i, known := index.asInteger()
	switch {
	case holder.kinds == record || holder.may(record) && index.kinds == str && !index.guessed:
		a.report(BadIndex, at, "%s", fault.ReadOnlyRecord(a.quote(at)))
	case !a.require(holder, vector, at, fault.Store), !a.require(index, number, indexAt, fault.VectorIndex):
	case holder.may(vector) && !writable && !holder.guessed:
		a.report(BadIndex, at, "%s", fault.ReadOnlyVector(a.quote(at), "is"))
	case known && i < 0:
		a.report(BadIndex, indexAt, "%s", fault.OutOfRange(index.number, a.quote(at), least, most))
	case known && i > most && most < endless:
		a.report(BadIndex, indexAt, "%s", fault.Gap(index.number, a.quote(at), least, most))
	default:
		readOnly := holder.untracked || holder.hasSite(func(s *vectorSite) bool { return s.readOnly })
		if a.proving && !holder.vague && readOnly {
			a.warn(BadIndex, at, "%s", fault.ReadOnlyVector(a.quote(at), "may be"))
		}
		return true
	}
	return false
}

// put stores item in the vectors that holder may be. Unless it replaces, it only appends,
// as m[i][j] := x appends an empty vector to m if there is no m[i].
func (a *analyzer) put(holder, index, item value, replaces bool) {
	if holder.untracked && holder.may(vector) {
		a.forget(false)
		return
	}
	i, known := index.asInteger()
	for _, s := range holder.vectors {
		old := a.stored(s)
		if old == nil || s.readOnly || known && i > old.most {
			continue
		}
		c := afterStore(old, index, item, replaces, s.single && len(holder.vectors) == 1, s.given != nil)
		if old.newest != nil && (!known || i <= old.newest.most) {
			c.newest = new(afterStore(old.newest, index, item, replaces, old.newest.instance == holder.instance, false))
		}
		a.now.cells = a.now.cells.with(s.id, &c)
	}
}

// afterStore returns the cell after a store. If sure, the cell describes just the one vector that gets the item,
// so the item replaces what was known; otherwise it only adds to that.
func afterStore(old *cell, index, item value, replaces, sure, isData bool) cell {
	i, known := index.asInteger()
	c := *old
	c.rest, c.inSample, c.changed = old.at(len(old.first)), 0, true
	switch {
	case !known || isData:
		c.first = old.spread(0)
		for j := range c.first {
			if replaces || j >= old.least {
				c.first[j] = c.first[j].join(item)
			}
		}
		c.rest, c.most = c.rest.join(item), min(c.most+1, endless)
	case i < mostFirst:
		c.first, c.most = old.spread(i+1), max(c.most, i+1)
		c.first[i] = c.first[i].join(item)
		if sure && replaces {
			c.first[i] = item
		}
	default:
		c.rest, c.most = c.rest.join(item), min(max(c.most, i+1), endless)
	}
	if sure && known && i < endless/2 {
		c.least = max(c.least, i+1)
	} else if sure {
		c.least = max(c.least, 1)
	}
	return c
}
