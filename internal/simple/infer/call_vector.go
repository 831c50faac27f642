package infer

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/node"
)

// This file follows the functions that make vectors, and their keys and tests.

// arrow follows an arrow over the items of x. It returns what that gives, or for a test an item that passes.
func (a *analyzer) arrow(n *ast.ArrowExpr, x value, isTest bool) (result value) {
	entry := a.now
	_, most := a.length(x)
	a.repeat(n, func(*loop) {
		head := a.now
		a.now.dead = a.now.dead || most == 0 && x.may(vector)
		a.define(n.Var, a.anyItem(x), nil)
		a.mark(n.ArrowAt.End)
		if isTest {
			a.testing++
			o := a.presence(n.Body)
			a.testing--
			result, a.now = o.yes.narrowed(a.binding(o.yes, a.variable(n.Var)).value), a.join(n, o.yes, o.no)
		} else {
			result = a.eval(n.Body)
		}
		a.now.bindings = head.bindings // an arrow's variables are its own
		result.instance = 0            // the result stands for those of all the items
	})
	a.now = a.join(n, entry, a.now)
	a.mark(n.Body.Span().End + 1)
	return result
}

// keyOf returns what the key or test of a call gives, as [analyzer.arrow] does. Without one, an item is its own key.
func (a *analyzer) keyOf(p builtin.Param, c call) (key value) {
	item := a.anyItem(c.x)
	switch {
	case len(c.exprs) == 0:
		a.requireItems(c.x, p.Key, c.at, fault.Call(c.Name.Name), false)
		return item
	case node.Is[*ast.ArrowExpr](c.exprs[0]):
		key = c.key
	default:
		key = a.namedKey(p, c, item)
	}
	a.demand(key, p.Key)
	if !p.IsTest && key.cannotBe(p.Key) {
		least, _ := a.length(c.x)
		a.report(WrongType, c.exprs[0].Span(), "%s() needs a key that is %s, but this one is %s",
			c.Name.Name, p.Key&^trivial, key.kinds).Doubtful = least == 0 || key.guessed
	} else if !p.IsTest {
		a.suspect(key, p.Key, c.exprs[0].Span(), "the key", c.Name.Name+"()")
	}
	return key
}

// namedKey is keyOf for the name of a field.
func (a *analyzer) namedKey(p builtin.Param, c call, item value) (key value) {
	l, want := &lookup{}, record
	if p.IsTest {
		l.mode, want = Lenient, record|trivial
	}
	name, isConstant := c.args[0].asString()
	if key, isMethod := a.methodKey(p, c, item); isMethod {
		return key
	}
	a.requireItems(c.x, want, c.at, fault.FieldKey, false)
	read := func() { key = a.fieldOf(item, "an item of "+a.quote(c.at), name, c.exprs[0], l) }
	switch least, _ := a.length(c.x); {
	case !isConstant:
		key = a.computedField(item, c.args[0], c.exprs[0].Span(), l)
	case least == 0: // a run with an empty vector never reads the field
		a.doubtfully(read)
	default:
		read()
	}
	if !p.IsTest {
		return key
	}
	item = item.only(record)
	if isConstant && item.may(record) {
		item.known = item.known.with(pathTo(name), builtin.Any&^trivial)
	}
	return item
}

// keysOf returns the name of any field of v.
func keysOf(v value) value {
	name := textual(Free)
	name.keyOf = v.identity
	if v.isExact() && !v.hasShape(func(s *shape) bool { return s.rest.presence != 0 }) {
		name.choices = sortedChoices(fieldNames(v))
	}
	return name
}

// rearranged returns the new vector of a function that orders, picks, maps, groups or joins the items of another.
func (a *analyzer) rearranged(f *builtin.Func, c call) (result value) {
	if c.x.may(str) { // slice() takes a string too
		result = textual(c.x.text.plain())
	}
	if f.Gives == builtin.Sliced && !c.x.may(vector) {
		return result
	}
	least, most := a.length(c.x)
	made := cell{rest: a.anyItem(c.x), least: min(least, 1), most: most}
	// One inner site stands for all the groups or chunks.
	part := func() value {
		return a.allocate(siteKey{c.Call, -1}, cell{rest: made.rest, least: 1, most: max(most, 1)})
	}
	switch f.Gives {
	case builtin.Reordered:
		made.least, made.inSample = least, a.sampleItemKinds(c.x)
	case builtin.Compacted:
		made.rest, made.least, made.inSample = made.rest.only(^trivial), 0, a.sampleItemKinds(c.x)
	case builtin.Sliced:
		made.least = 0
		if from, ok := c.args[0].asInteger(); ok && from == 0 && len(c.args) == 1 { // slice(0) is a copy
			made.least, made.inSample = least, a.sampleItemKinds(c.x)
		}
	case builtin.Mapped:
		made.rest, made.least = c.key, least
	case builtin.Selected:
		if f.Params[0].IsTest {
			made.rest, made.least = c.key, 0
		}
	case builtin.Grouped:
		group := newDraft()
		group.set(builtin.GroupKey, field{c.key, always})
		group.set(builtin.GroupItems, field{part(), always})
		made.rest = a.makeRecord(siteKey{c.Call, 0}, group)
	case builtin.Chunked:
		made.rest = part()
	case builtin.Concatenated:
		moreLeast, moreMost := a.length(c.args[0])
		made.rest = made.rest.join(a.anyItem(c.args[0]))
		made.least, made.most = min(least+moreLeast, endless/2), min(most+moreMost, endless)
	case builtin.Flattened:
		made.rest, made.least, made.most = made.rest.only(^vector).join(a.anyItem(made.rest)), 0, endless
	}
	return result.join(a.allocate(siteKey{c.Call, 0}, made))
}

// requireSortable checks that the keys are not of two types.
func (a *analyzer) requireSortable(c call) {
	text, hasText := a.wrongItem(c.x, builtin.Any&^str)
	figure, hasFigure := a.wrongItem(c.x, builtin.Any&^number)
	if certain := hasText && hasFigure; len(c.args) == 0 && (certain || a.sampleItemKinds(c.x) == number|str) {
		a.report(WrongType, c.at, "sort() needs all numbers or all strings, but %s holds both", a.quote(c.at)).
			Doubtful = !certain || text.guessed || figure.guessed
	} else if key := c.key.only(^record); a.proving && (&clash{analyzer: a, forOrder: true}).between(key, key) {
		a.warn(WrongType, c.at, "sort() needs keys of one type, at every depth, but those of %s may differ",
			a.quote(c.at))
	}
}
