package generate

import (
	"fmt"
	"slices"
)

// arrow writes one for the items of a kind of vector. Its body is told the variable, which may hide another.
func (g *generator) arrow(over kind, body func(item string) string) string {
	outer := g.place
	item := variable{name: g.newName(), kind: itemKinds[over]}
	if g.oneIn(3) {
		item.name = pick(g, g.variables(func(v variable) bool { return v.name == "n" || !v.isInput() })...).name
	}
	g.scope = slices.DeleteFunc(slices.Clone(g.scope), func(v variable) bool { return v.name == item.name })
	g.loops, g.inArrow = g.loops+1, true
	defer func() { g.scope, g.loops, g.inArrow = outer.scope, outer.loops, outer.inArrow }()
	return item.name + " -> " + g.inside(func() string { return body(item.name) }, item)
}

// itemKeys are what the items of each kind of vector can be sorted by.
var itemKeys = map[kind][]string{
	numbers: {"%s", "-%s", "%s.mod(2)"}, texts: {"%s", "%s.length()"}, grid: {"%s", "%s[0]", "%s[1].default(null)"},
	products: {"%s.price", "%s.sizes", "%s.note.default(null)", `[%s.get("note", null), %[1]s.price]`}, mixture: {"%s.type()"},
}

// key writes one that can be sorted, for the items of a kind of vector.
func (g *generator) key(over kind) string {
	if over == products && g.oneIn(3) {
		return pick(g, `"price"`, `"name"`, `"sizes"`)
	}
	return g.arrow(over, func(item string) string {
		if g.loops <= mostLoops && g.oneIn(2) {
			return g.operand(number, text, numbers)
		}
		return fmt.Sprintf(pick(g, itemKeys[over]...), item)
	})
}

// test writes one for the items of a kind of vector.
func (g *generator) test(over kind) string {
	if over == products && g.oneIn(3) {
		return pick(g, `"price"`, `"note"`, `"maker"`)
	}
	return g.arrow(over, func(item string) string {
		switch {
		case g.loops <= mostLoops && g.oneIn(2):
			return g.condition()
		case over == products:
			return item + pick(g, ".note", ".note.trim()", ".sizes[1]", ".price > 1")
		}
		return item
	})
}
