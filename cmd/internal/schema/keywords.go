package schema

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"net/url"
	"regexp"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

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
		if n.isFalse {
			n.Not = &jsonschema.Schema{}
		}
	case *host.Record:
		r.keywords(n, value)
	default:
		r.fail(at, `a schema must be an object such as {"type": "string"}, or true or false, but this is %s`, show(plain(value, nil)))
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
	onlyRef := n.isOld && all.Header.Find("$ref") >= 0
	each(func(name string) bool { return name == "$id" && !onlyRef })
	each(func(name string) bool {
		switch name {
		case "$schema", "$id":
			return false
		case "$ref", "$defs", "definitions", "description":
			return true
		case "prefixItems", "unevaluatedItems", "unevaluatedProperties",
			"dependentRequired", "dependentSchemas", "minContains", "maxContains":
			return !n.isOld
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
		n.isOld = strings.Contains(k.text(), "json-schema.org/draft-0")
	case "$id":
		k.identify(k.text())
	case "$anchor", "$dynamicAnchor":
		k.identify("#" + k.text())
	case "$ref":
		k.r.refs = append(k.r.refs, reference{n, k.text()})
	case "$dynamicRef", "$recursiveRef":
		n.isPartial, n.isOpen = true, true
	case "$defs", "definitions":
		for _, def := range k.fields() {
			k.r.node(def.value, def.at)
		}
	case "description":
		n.Description = k.text()

	case "type":
		n.Types = k.types()
	case "enum":
		n.Enum = plain(k.list(), nil).([]any)
	case "const":
		n.Const = new(plain(k.value, nil))
	case "minimum":
		n.Minimum = k.number()
	case "maximum":
		n.Maximum = k.number()
	case "exclusiveMinimum":
		n.ExclusiveMinimum = k.number()
	case "exclusiveMaximum":
		n.ExclusiveMaximum = k.number()
	case "multipleOf":
		k.multipleOf()
	case "minLength":
		n.MinLength = k.count()
	case "maxLength":
		n.MaxLength = k.count()
	case "pattern":
		if pattern := k.text(); k.understands(pattern) {
			n.Pattern = pattern
		}

	case "prefixItems":
		n.PrefixItems = k.schemas()
	case "items":
		if isList(k.value) {
			n.PrefixItems = k.schemas()
		} else {
			n.Items = k.schema()
		}
	case "additionalItems":
		if items, _ := datafile.Below(n.value, "items"); isList(items) {
			n.Items = k.schema()
		}
	case "unevaluatedItems":
		n.UnevaluatedItems = k.schema()
	case "contains":
		n.Contains = k.schema()
	case "minContains":
		n.MinContains = k.count()
	case "maxContains":
		n.MaxContains = k.count()
	case "minItems":
		n.MinItems = k.count()
	case "maxItems":
		n.MaxItems = k.count()
	case "uniqueItems":
		n.UniqueItems = as[bool](k, "true or false")

	case "properties":
		n.PropertyOrder = namesOf(k.value)
		for _, field := range k.fields() {
			put(&n.Properties, field.name, field.schema())
		}
	case "patternProperties":
		for _, field := range k.fields() {
			if link := field.schema(); field.understands(field.name) {
				put(&n.PatternProperties, field.name, link)
			} else {
				n.isOpen = true
				put(&n.PatternProperties, "", k.r.node(true, k.at.below(field.name).below("")).link()) // any name may match
			}
		}
	case "additionalProperties":
		n.AdditionalProperties = k.schema()
	case "unevaluatedProperties":
		n.UnevaluatedProperties = k.schema()
	case "propertyNames":
		n.PropertyNames = k.schema()
	case "required":
		n.Required = k.names()
	case "minProperties":
		n.MinProperties = k.count()
	case "maxProperties":
		n.MaxProperties = k.count()
	case "dependencies", "dependentRequired", "dependentSchemas":
		for _, field := range k.fields() {
			if isList(field.value) {
				put(&n.DependentRequired, field.name, field.names())
			} else {
				put(&n.DependentSchemas, field.name, field.schema())
			}
		}

	case "allOf":
		n.AllOf = k.schemas()
	case "anyOf":
		n.AnyOf = k.schemas()
	case "oneOf":
		n.OneOf = k.schemas()
	case "not":
		n.Not = k.schema()
	case "if":
		n.If = k.schema()
	case "then":
		n.Then = k.schema()
	case "else":
		n.Else = k.schema()
	}
}

func (k keyword) mustBe(what string) {
	k.r.fail(k.at, "%s must be %s, but it is %s", k.name, what, show(plain(k.value, nil)))
}

func as[T any](k keyword, what string) T {
	value, ok := k.value.(T)
	if !ok {
		k.mustBe(what)
	}
	return value
}

func (k keyword) text() string { return as[string](k, "a string") }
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

func (k keyword) number() *float64 {
	switch x := k.value.(type) {
	case int64:
		return new(float64(x))
	case *host.Spelled:
		return new(x.Number)
	case json.Number:
		if f, err := x.Float64(); err == nil {
			return &f
		}
	case bool:
		if k.n.isOld && strings.HasPrefix(k.name, "exclusive") { // as draft 4 has it
			k.n.isPartial = true
			return nil
		}
	}
	k.mustBe("a number")
	return nil
}

func (k keyword) count() *int {
	x := k.number()
	if x == nil || *x < 0 || *x != math.Trunc(*x) {
		k.mustBe("a whole number from 0")
		return nil
	}
	return new(int(min(*x, math.MaxInt32)))
}

func (k keyword) multipleOf() {
	const finest = 1 << 20
	switch x := k.number(); {
	case x == nil || *x <= 0:
		k.mustBe("a number above 0")
	case math.Mod(*x*finest, 1) != 0:
		// The library divides in binary, where 19.99 is no multiple of 0.01.
		k.n.isPartial = true
	default:
		k.n.MultipleOf = x
	}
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
			k.r.fail(k.at, "there is no type %s%s", wording.Quote(name), cmp.Or(wording.Hint(name, known), "; the types are "+strings.Join(known, ", ")))
		}
		types = append(types, name)
	}
	if len(types) == 0 {
		k.mustBe("at least one type")
	}
	return types
}

func (k keyword) schema() *jsonschema.Schema {
	below := k.r.node(k.value, k.at)
	below.users = append(below.users, k.n)
	return below.link()
}

func (k keyword) schemas() (links []*jsonschema.Schema) {
	for i, item := range k.list() {
		links = append(links, keyword{k.r, k.n, k.name, item, k.at.below(strconv.Itoa(i))}.schema())
	}
	if len(links) == 0 && strings.HasSuffix(k.name, "Of") {
		k.mustBe("a list of at least one schema")
	}
	return links
}

// identify gives the node a URI, or with a fragment alone a name within the URI that it has.
func (k keyword) identify(id string) {
	ref, err := url.Parse(id)
	if err != nil {
		k.mustBe("a URL")
		return
	}
	if id != "" && id[0] != '#' {
		k.n.base = k.n.base.ResolveReference(ref)
		k.n.base.Fragment = ""
		k.r.byURI[k.n.base.String()] = k.n
	}
	if ref.Fragment != "" {
		k.r.byURI[k.n.base.String()+"#"+ref.Fragment] = k.n
	}
}

// understands reports whether Go has such a regular expression. Schemas have
// JavaScript's, whose lookaheads, back-references and escapes are no fault.
func (k keyword) understands(pattern string) bool {
	_, err := regexp.Compile(pattern)
	if broken, ok := errors.AsType[*syntax.Error](err); ok {
		k.n.isPartial = true
		switch broken.Code {
		case syntax.ErrMissingParen, syntax.ErrUnexpectedParen, syntax.ErrMissingRepeatArgument, syntax.ErrTrailingBackslash:
			k.r.fail(k.at, "%s is no regular expression: %s", wording.Quote(pattern), broken.Code)
		}
	}
	return err == nil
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

func put[V any](m *map[string]V, key string, value V) {
	if *m == nil {
		*m = map[string]V{}
	}
	(*m)[key] = value
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
