package schema

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
)

// Several anyOf for one value multiply their branches. One that would take the product beyond mostProduct,
// or that has more than mostCases by itself, is left out. After mostWork steps the types that remain,
// which are the deepest, are unknown.
const (
	mostProduct = 64
	mostCases   = 1024
	mostWork    = 1 << 20
)

var kindsOfTypes = map[string]builtin.Type{
	"null": builtin.Trivial, "boolean": builtin.Number, "integer": builtin.Number, "number": builtin.Number,
	"string": builtin.String, "array": builtin.Vector, "object": builtin.Record,
}

// A conjunction is the nodes that a value satisfies all at once. With none it may be anything.
type conjunction []*node

// A variant is a conjunction in which every $ref and allOf has been followed, and one branch of every anyOf and oneOf.
type variant struct {
	nodes      conjunction
	isOpen     bool // a choice was left out, so there may be fields that no node lists
	hasOverlap bool // other branches of an anyOf may hold too
}

// A typeBuilder makes types breadth first, and one for each list of conjunctions, which is what ends a recursion.
type typeBuilder struct {
	*Schema
	types map[string]*contract.Type
	queue []pending
	work  int
}

type pending struct {
	t     *contract.Type
	cases []conjunction
}

func typeOf(s *Schema) *contract.Type {
	y := &typeBuilder{Schema: s, types: map[string]*contract.Type{}}
	root := y.union(conjunction{s.nodes[0]})
	for i := 0; i < len(y.queue) && y.work < mostWork; i++ {
		y.fill(y.queue[i].t, y.queue[i].cases)
	}
	return root
}

// union returns the type of the values that satisfy any of the cases. It is unknown until its turn comes.
func (y *typeBuilder) union(cases ...conjunction) *contract.Type {
	byKey := map[string]conjunction{}
	for _, c := range cases {
		y.work += 1 + len(c)
		if len(c) == 0 {
			return nil
		}
		var key []byte
		for _, n := range c {
			for n.ref != nil && len(namesOf(n.value)) == 1 { // all the uses of a definition share its type
				n = n.ref
			}
			key = strconv.AppendInt(append(key, ' '), int64(n.id), 10)
		}
		byKey[string(key)] = c
	}
	keys := sortedKeys(byKey)
	key := strings.Join(keys, "|")
	if y.types[key] == nil {
		next := pending{t: &contract.Type{Kinds: builtin.Any}}
		for _, k := range keys {
			next.cases = append(next.cases, byKey[k])
		}
		y.types[key], y.queue = next.t, append(y.queue, next)
	}
	return y.types[key]
}

// expand adds n to each of the variants, which it may change and multiply.
func (y *typeBuilder) expand(variants []variant, n *node) (expanded []variant) {
	var fresh []variant
	for _, v := range variants {
		y.work += 1 + len(v.nodes)/8
		switch {
		case y.work > mostWork:
			v.isOpen = true
			expanded = append(expanded, v)
		case slices.Contains(v.nodes, n):
			expanded = append(expanded, v)
		case !n.isFalse:
			v.nodes = append(slices.Clip(v.nodes), n)
			fresh = append(fresh, v)
		}
	}
	if len(fresh) == 0 {
		return expanded
	}
	for _, next := range n.implied() {
		fresh = y.expand(fresh, next)
	}
	return append(expanded, y.choose(y.choose(fresh, n.oneOf, false), n.anyOf, true)...)
}

// choose returns each of the variants with each of the branches.
func (y *typeBuilder) choose(variants []variant, branches []*node, overlap bool) (chosen []variant) {
	if len(branches) == 0 {
		return variants
	}
	most := mostCases
	if len(variants) > 1 {
		most = max(mostProduct, len(variants))
	}
	for _, branch := range branches {
		chosen = append(chosen, y.expand(variants, branch)...)
		if len(chosen) > most {
			for i := range variants {
				variants[i].isOpen = true
			}
			return variants
		}
	}
	for i := range chosen {
		chosen[i].hasOverlap = chosen[i].hasOverlap || overlap
	}
	return chosen
}

// fill makes t the type of the cases. If no value satisfies them, or the work runs out, it stays unknown.
func (y *typeBuilder) fill(t *contract.Type, cases []conjunction) {
	var variants []variant
	for _, c := range cases {
		some := []variant{{}}
		for _, n := range c {
			some = y.expand(some, n)
		}
		variants = append(variants, some...)
	}
	var made contract.Type
	var vectors []conjunction
	var docs []string
	anyString := false
	for _, v := range variants {
		if y.work > mostWork {
			return
		}
		kinds, texts := y.kinds(v.nodes)
		made.Kinds |= kinds
		if kinds&builtin.String != 0 {
			made.Strings, anyString = append(made.Strings, texts...), anyString || texts == nil
			hasForm := func(n *node) bool { return n.pattern != nil || n.format != nil }
			made.HasForm = made.HasForm || slices.ContainsFunc(v.nodes, hasForm)
		}
		if kinds&builtin.Vector != 0 {
			vectors = append(vectors, v.nodes)
		}
		if kinds&builtin.Record != 0 {
			made.Records = append(made.Records, y.record(v))
		}
		if i := slices.IndexFunc(v.nodes, func(n *node) bool { return n.description != "" }); i >= 0 {
			docs = append(docs, v.nodes[i].description)
		}
	}
	made.Strings = distinct(made.Strings)
	if anyString {
		made.Strings = nil
	}
	saysSomething := func(r *contract.Record) bool { return len(r.Fields) > 0 || r.Unlisted != contract.Allowed }
	if !slices.ContainsFunc(made.Records, saysSomething) {
		made.Records = nil
	}
	docs = distinct(docs)
	if len(docs) == 1 { // Where they differ, each describes only its own branch.
		made.Doc = docs[0]
	}
	y.vector(&made, vectors)
	if made.Kinds != 0 && y.work <= mostWork {
		*t = made
	}
}

// kinds returns the kinds of value that c takes, and the strings, unless it takes any.
func (y *typeBuilder) kinds(c conjunction) (kinds builtin.Type, texts []string) {
	kinds = builtin.Any
	oneOf := func(values []any) {
		y.work += len(values) / 8
		var listed builtin.Type
		kept, before := []string{}, setOf(texts)
		for _, value := range values {
			text, isText := value.(string)
			if !isText {
				listed |= kindsOfTypes[typeName(value)]
			} else if texts == nil || before[text] {
				listed, kept = listed|builtin.String, append(kept, text)
			}
		}
		kinds, texts = kinds&listed, kept
	}
	for _, n := range c {
		if n.types != nil {
			var listed builtin.Type
			for _, name := range n.types {
				listed |= kindsOfTypes[name]
			}
			kinds &= listed
		}
		for _, values := range n.enums {
			oneOf(values)
		}
	}
	return kinds, texts
}

// vector says in t what the vectors of all the cases are like.
func (y *typeBuilder) vector(t *contract.Type, cases []conjunction) {
	first := 0
	for i, c := range cases {
		least := 0
		for _, n := range c {
			first, least = max(first, len(n.prefixItems)), max(least, n.leastItems())
		}
		if i == 0 || least < t.Least {
			t.Least = least
		}
	}
	var all []conjunction
	for i := 0; i <= first && y.work <= mostWork; i++ {
		var items []conjunction
		for _, c := range cases {
			y.work += len(c)
			if item := c.item(i); !slices.ContainsFunc(item, func(n *node) bool { return n.isFalse }) {
				items = append(items, item)
			}
		}
		all = append(all, items...)
		if len(items) == 0 {
			// No vector is this long, so any type is true here. That of the other items keeps a loop's variable known.
			items = all
		}
		if len(items) == 0 {
			return
		}
		if i < first {
			t.First = append(t.First, y.union(items...))
		} else {
			t.Items = y.union(items...)
		}
	}
}

// item returns what the item at an index satisfies.
func (c conjunction) item(index int) (item conjunction) {
	for _, n := range c {
		if index < len(n.prefixItems) {
			item = append(item, n.prefixItems[index])
		} else if n.items != nil {
			item = append(item, n.items)
		}
	}
	return item
}

func (y *typeBuilder) record(v variant) *contract.Record {
	var names, required []string
	var others conjunction
	var patterned *node // one is enough, as the others only ask for more
	isClosed, isSealed, isOpen, isDescribed, isFree := false, false, v.isOpen, false, false
	for _, n := range v.nodes {
		names, required = append(names, namesIn(n.properties)...), append(required, n.required...)
		isDescribed = isDescribed || n.types != nil || n.byName != nil || n.required != nil
		isOpen = isOpen || n.isOpen
		if n.patternProperties != nil {
			patterned = n
		} else if rest := n.additional(); rest != nil && rest.isFalse {
			isClosed = true
		} else if rest != nil && rest.takesAll() {
			isFree = true
		} else if rest != nil {
			others = append(others, rest)
		}
		if n.unevaluatedProperties != nil {
			refuses := n.unevaluatedProperties.isFalse
			isSealed, isFree = isSealed || refuses, isFree || !refuses
		}
	}
	r := &contract.Record{Unlisted: contract.Doubted}
	switch {
	case isClosed:
		r.Unlisted = contract.Refused
	case patterned != nil:
		r.Unlisted, r.Others = contract.Mapped, y.union(patterned.unlisted(others)...)
	case others != nil:
		r.Unlisted, r.Others = contract.Mapped, y.union(others)
	case isOpen || isFree || !isDescribed:
		r.Unlisted = contract.Allowed
	case isSealed && !v.hasOverlap:
		r.Unlisted = contract.Refused
	}
	isRequired := setOf(required)
	for _, name := range distinct(append(names, required...)) {
		var field conjunction
		for _, n := range v.nodes {
			if listed := n.byName[name]; listed != nil {
				field = append(field, listed)
			} else if rest := n.additional(); rest != nil && !rest.isFalse {
				field = append(field, rest)
			}
		}
		y.work += len(v.nodes)
		cases := []conjunction{field}
		if patterned != nil && patterned.byName[name] == nil {
			cases = patterned.unlisted(field)
		}
		if !slices.ContainsFunc(field, func(n *node) bool { return n.isFalse }) {
			r.Fields = append(r.Fields, contract.Field{Name: name, Type: y.union(cases...), Required: isRequired[name]})
		}
	}
	return r
}

// additional returns what every field that n does not list satisfies, or nil if n does not say.
func (n *node) additional() *node {
	if n.patternProperties != nil {
		return nil
	}
	return n.additionalProperties
}

// unlisted returns the cases for a field that satisfies c and is not among the properties of n: it fits one of
// the patterns, or none.
func (n *node) unlisted(c conjunction) (cases []conjunction) {
	for _, p := range n.patternProperties {
		cases = append(cases, append(slices.Clip(c), p.node))
	}
	if n.additionalProperties == nil {
		return append(cases, c)
	}
	return append(cases, append(slices.Clip(c), n.additionalProperties))
}

// takesAll reports whether the node is true or {}.
func (n *node) takesAll() bool { return !n.isFalse && len(namesOf(n.value)) == 0 }

func setOf(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}

// distinct keeps the first of each text, in order.
func distinct(texts []string) []string {
	unseen := setOf(texts)
	return slices.DeleteFunc(texts, func(text string) bool {
		defer delete(unseen, text)
		return !unseen[text]
	})
}
