package schema

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// node returns the node for the subschema at a place, which it reads the first time.
func (r *reader) node(value any, at place) *node {
	key := at.key()
	if n := r.byPlace[key]; n != nil {
		return n
	}
	n := &node{place: at, id: len(r.nodes), value: value}
	r.nodes, r.byPlace[key] = append(r.nodes, n), n
	switch value := value.(type) {
	case bool:
		n.isFalse = !value
	case *host.Record:
		r.keywords(n, value)
	default:
		const wanted = `an object such as {"type": "string"}, or true or false`
		r.fail(at, "a schema must be %s, but this is %s", wanted, show(value))
	}
	return n
}

func (r *reader) keywords(n *node, all *host.Record) {
	each := func(wanted func(name string) bool) {
		for i, name := range all.Header.Names() {
			if wanted(name) {
				keyword{r, n, name, all.Values[i], n.below(name)}.read()
			}
		}
	}
	// These two come first, as they change what the others mean.
	each(func(name string) bool { return name == "$schema" })
	onlyRef, id := n.draft < latest && all.Header.Find("$ref") >= 0, "$id"
	if n.draft <= 4 && all.Header.Find("id") >= 0 {
		id = "id"
	}
	each(func(name string) bool { return name == id && !onlyRef })
	each(func(name string) bool {
		switch name {
		case "$schema", "$id", "id":
			return false
		case "$ref", "$defs", "definitions", "description", "writeOnly":
			return true
		case "prefixItems", "unevaluatedItems", "unevaluatedProperties",
			"dependentRequired", "dependentSchemas", "minContains", "maxContains":
			return n.draft == latest
		}
		return !onlyRef
	})
}

// A keyword is one field of a subschema.
type keyword struct {
	r     *reader
	n     *node
	name  string
	value any
	at    place
}

// read puts the keyword into its node. As the standard says, one that it does not know is ignored.
func (k keyword) read() {
	switch n := k.n; k.name {
	case "$schema":
		n.draft = cmp.Or(draftOf(k.text()), latest)
		if n.draft == 3 {
			n.unusable = &k
		}
	case "$id", "id":
		k.identify(k.text())
	case "$anchor":
		k.identify("#" + k.text())
	case "$dynamicAnchor":
		k.identify("#" + k.text())
		n.dynamicAnchor, *n.anchors = "#"+k.text(), append(*n.anchors, n)
	case "$recursiveAnchor":
		if k.value == true {
			n.dynamicAnchor, *n.anchors = "#", append(*n.anchors, n)
		}
	case "$ref", "$dynamicRef", "$recursiveRef":
		k.text()
		k.r.refs = append(k.r.refs, k)
	case "$defs", "definitions":
		k.properties()
	case "description":
		n.description = k.text()
	case "format":
		name, _ := k.value.(string)
		n.format = k.r.compile(k, formats[name])
	case "writeOnly":
		n.isWriteOnly = k.flag()
		k.r.hasWriteOnly = k.r.hasWriteOnly || n.isWriteOnly
	default:
		n.constrains = k.readConstraint() || n.constrains
	}
}

func (k keyword) readConstraint() (isKnown bool) {
	switch n := k.n; k.name {
	case "type":
		n.types = k.types()
	case "enum":
		n.enums, n.isOpen = append(n.enums, k.list()), true
	case "const":
		n.enums, n.isOpen = append(n.enums, []any{k.value}), true
	case "pattern":
		n.pattern = k.r.compile(k, k.text())

	case "prefixItems":
		n.prefixItems = k.schemas()
	case "items":
		if isList(k.value) {
			n.prefixItems = k.schemas()
		} else {
			n.items = k.schema()
		}
	case "additionalItems":
		if rest := k.schema(); isList(k.sibling("items")) {
			n.items = rest
		}
	case "unevaluatedItems":
		n.unevaluatedItems, k.r.hasUnevaluated = k.schema(), true
	case "contains":
		n.contains = k.schema()
	case "uniqueItems":
		n.isUnique = k.flag()

	case "properties":
		n.properties, n.byName = k.properties(), map[string]*node{}
		for _, p := range n.properties {
			n.byName[p.name] = p.node
		}
	case "patternProperties":
		for _, field := range k.fields() {
			p := property{field.name, field.schema(), k.r.compile(field, field.name)}
			n.patternProperties, n.isOpen = append(n.patternProperties, p), true
		}
	case "additionalProperties":
		n.additionalProperties = k.schema()
	case "unevaluatedProperties":
		n.unevaluatedProperties, k.r.hasUnevaluated = k.schema(), true
	case "propertyNames":
		n.propertyNames = k.schema()
	case "required":
		n.required = k.names()
	case "dependencies", "dependentRequired", "dependentSchemas":
		for _, field := range k.fields() {
			if isList(field.value) {
				field.value = host.NewRecord([]string{"required"}, []any{field.value})
			} else {
				n.isOpen = true
			}
			n.dependents = append(n.dependents, property{name: field.name, node: field.schema()})
		}

	case "allOf":
		n.allOf = k.schemas()
	case "anyOf":
		n.anyOf = k.schemas()
	case "oneOf":
		n.oneOf = k.schemas()
	case "not":
		n.not = k.schema()
	case "if":
		n.condition, n.isOpen = k.schema(), true
	case "then":
		n.then = k.schema()
	case "else":
		n.otherwise = k.schema()
	default:
		return k.readBound()
	}
	return true
}

func (k keyword) sibling(name string) any {
	value, _ := datafile.Below(k.n.value, name)
	return value
}

func (k keyword) mustBe(what string) {
	k.r.fail(k.at, "%s must be %s, but it is %s", k.name, what, show(k.value))
}

func as[T any](k keyword, what string) T {
	value, ok := k.value.(T)
	if !ok {
		k.mustBe(what)
	}
	return value
}

func (k keyword) text() string { return as[string](k, "a string") }
func (k keyword) flag() bool   { return as[bool](k, "true or false") }
func (k keyword) list() []any  { return as[[]any](k, "a list") }

func (k keyword) fields() (fields []keyword) {
	if record := as[*host.Record](k, "an object"); record != nil {
		for i, name := range record.Header.Names() {
			fields = append(fields, keyword{k.r, k.n, name, record.Values[i], k.at.below(name)})
		}
	}
	return fields
}

func (k keyword) names() (names []string) {
	const what = `a list of names, such as ["id", "name"]`
	for _, item := range as[[]any](k, what) {
		name, ok := item.(string)
		if !ok {
			k.mustBe(what)
		}
		names = append(names, name)
	}
	return names
}

func (k keyword) types() (types []string) {
	items, ok := k.value.([]any)
	if !ok {
		items = []any{k.value}
	}
	known := sortedKeys(kindsOfTypes)
	for _, item := range items {
		name, ok := item.(string)
		switch {
		case item == nil:
			k.r.fail(k.at, `the type "null" needs its quotes`)
		case !ok:
			k.mustBe("the name of a type, or a list of them")
		case !slices.Contains(known, name):
			hint := cmp.Or(wording.Hint(name, known), "; the types are "+strings.Join(known, ", "))
			k.r.fail(k.at, "there is no type %s%s", wording.Quote(name), hint)
		}
		types = append(types, name)
	}
	if len(types) == 0 {
		k.mustBe("at least one type")
	}
	return types
}

func (k keyword) schema() *node { return k.r.node(k.value, k.at) }

func (k keyword) schemas() (nodes []*node) {
	for i, item := range k.list() {
		nodes = append(nodes, k.r.node(item, k.at.below(strconv.Itoa(i))))
	}
	if len(nodes) == 0 && strings.HasSuffix(k.name, "Of") {
		k.mustBe("a list of at least one schema")
	}
	return nodes
}

func (k keyword) properties() []property {
	return mapped(k.fields(), func(field keyword) property { return property{name: field.name, node: field.schema()} })
}

func namesIn(properties []property) []string {
	return mapped(properties, func(p property) string { return p.name })
}

// identify gives the node a URI, or with a fragment alone a name within the URI that it has.
func (k keyword) identify(id string) {
	ref, err := url.Parse(id)
	if err != nil {
		k.mustBe("a URL")
		return
	}
	if id != "" && id[0] != '#' {
		k.n.base, k.n.anchors = k.n.base.ResolveReference(ref), new([]*node)
		k.n.base.Fragment = ""
		k.r.byURI[k.n.base.String()] = k.n
	}
	if ref.Fragment != "" {
		k.r.byURI[k.n.base.String()+"#"+ref.Fragment] = k.n
	}
}

func isList(value any) bool {
	_, ok := value.([]any)
	return ok
}

func namesOf(value any) []string {
	if record, ok := value.(*host.Record); ok {
		return record.Header.Names()
	}
	return nil
}

func mapped[A, B any](items []A, f func(A) B) (results []B) {
	for _, item := range items {
		results = append(results, f(item))
	}
	return results
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
