package interp

import (
	"fmt"
	"iter"
	"sync"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
)

// This file has the functions that take a key or a test: the name of a field, or an arrow.

// An arrow is a compiled "x -> e". It runs with the variables of the code around it.
type arrow struct {
	slot  int
	steps int
	key   valueFunc // nil for a test
	test  boolFunc
}

func (c *compiler) arrow(e *ast.ArrowExpr, p builtin.Param) *arrow {
	a := &arrow{slot: c.target(e.Var), steps: passSteps(e.Body)}
	if p.IsTest {
		a.test = c.presence(e.Body)
	} else {
		a.key = c.value(e.Body)
	}
	return a
}

var groupHeader = sync.OnceValue(func() *host.Header {
	return host.NewHeader([]string{builtin.GroupKey, builtin.GroupItems})
})

var keyFunctions = map[string]function{
	"map": func(r *run, x value, args []value) value {
		vec := r.newVector(x.length())
		for _, key := range r.keyed(x, args) {
			vec.items = append(vec.items, key)
		}
		return vec.value()
	},
	"where": func(r *run, x value, args []value) value {
		vec := r.newVector(0)
		for item := range r.passing(x, args[0]) {
			r.push(vec, item)
		}
		return vec.value()
	},
	"find": func(r *run, x value, args []value) value {
		for item := range r.passing(x, args[0]) {
			return item
		}
		return trivial
	},
	"unique": func(r *run, x value, args []value) value {
		vec, seen := r.newVector(0), newKeySet()
		for item, key := range r.keyed(x, args) {
			if seen.add(r, key) == len(vec.items) {
				r.push(vec, item)
			}
		}
		return vec.value()
	},
	"groupBy": func(r *run, x value, args []value) value {
		groups, seen := r.newVector(0), newKeySet()
		var members []*vector
		for item, key := range r.keyed(x, args) {
			i := seen.add(r, key)
			if i == len(members) {
				group, fields := r.newRecord(groupHeader())
				members = append(members, r.newVector(0))
				fields[0].v, fields[1].v = key, members[i].value()
				r.push(groups, group)
			}
			r.push(members[i], item)
		}
		return groups.value()
	},
	"sort": func(r *run, x value, args []value) value {
		items, keys := r.sortKeys(x, args)
		first := -1
		for i, key := range keys {
			r.refuseNumericText(key)
			switch {
			case key.is(kindTrivial):
			case key.is(kindRecord):
				r.Fail("item %d gives a record, which cannot be sorted; name a field, as in sort(\"price\")", i)
			case first < 0:
				first = i
			case key.typ() != keys[first].typ():
				r.Fail("only keys of one type can be sorted together: item %d gives %s, and item %d %s",
					first, keys[first].describe(), i, key.describe())
			}
		}
		return r.sorted(items, keys)
	},
}

// keyed yields each item that x has now, with its key. Without an argument an item is its own key.
func (r *run) keyed(x value, args []value) iter.Seq2[value, value] {
	return func(yield func(item, key value) bool) {
		at, field := r.site, r.keyField(args)
		for i := range x.length() {
			r.Step(1)
			item := r.item(x, i)
			key := item
			if field != nil {
				key = r.fieldOfItem(item, i, field, false)
			} else if len(args) > 0 {
				key = r.bindItem(args[0].arrow(), item).key(r)
				r.enter(at)
			}
			if !yield(item, key) {
				return
			}
		}
	}
}

// passing yields the items of x that pass a test.
func (r *run) passing(x, test value) iter.Seq[value] {
	return func(yield func(value) bool) {
		at, field := r.site, r.keyField([]value{test})
		for i := range x.length() {
			r.Step(1)
			item, passes := r.item(x, i), false
			if field != nil {
				passes = r.isPresent(r.fieldOfItem(item, i, field, true), at)
			} else {
				passes = r.bindItem(test.arrow(), item).test(r)
				r.enter(at)
			}
			if passes && !yield(item) {
				return
			}
		}
	}
}

// A keyField reads the field or the method that is named as a key.
type keyField struct {
	host.FieldCache
	method *methodSite
}

// keyField returns a reader for the field that the first argument names, or nil if that is no string.
func (r *run) keyField(args []value) *keyField {
	if len(args) == 0 || !args[0].is(kindString) {
		return nil
	}
	return &keyField{host.FieldCache{Name: args[0].string()}, newMethodSite(args[0].string(), r.Unit.Reader)}
}

// bindItem gives an arrow's variable its value, and charges for one evaluation.
func (r *run) bindItem(a *arrow, item value) *arrow {
	r.Step(a.steps)
	r.vars[a.slot] = item
	return a
}

// fieldOfItem returns a field of item i. If lenient, it is unset where that is missing.
func (r *run) fieldOfItem(item value, i int, field *keyField, lenient bool) value {
	if !item.is(kindRecord) || field.method.comesFirst(item) {
		if result, found := field.method.read(r, item, r.site); found {
			return result
		}
	}
	if !item.is(kindRecord) {
		if !lenient || !item.is(kindTrivial) {
			r.wrongItem(item, i, fault.FieldKey, builtin.Record)
		}
		return value{}
	}
	if v := fromSpot(field.Peek(item.fields())); v.kind != unset && !field.KeepsType() {
		r.Step(1 + len(field.Name)/4) // as payForField does for a struct
		return v
	}
	r.payForField(item, field.Name)
	h, ok := field.Read(item.fields())
	if !ok {
		h, ok = r.respelled(item, field.Name)
	}
	if !ok {
		field.method.read(r, item, r.site) // it fails if the name is a method's
	}
	if v := fromHostFast(h); v.kind != unset || lenient && (!ok || h.IsBroken()) {
		return v
	}
	if !ok {
		r.noField(fmt.Sprintf("item %d", i), item, field.Name)
	}
	r.path = append(r.path[:0], step{index: i})
	return r.fromHost(h, r.site, 1, step{field.Name, -1})
}
