package schema

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A Mismatch is a place where data does not fit a schema.
type Mismatch struct {
	Steps   []string // the keys and indexes that lead to the value, or to the record that lacks it
	Message string   // names the value as a template would
}

// A step is a key, or else the index of an item.
type step struct {
	text    string
	isIndex bool
}

func pathOf(steps []step) string {
	var path strings.Builder
	for i, s := range steps {
		switch {
		case s.isIndex:
			path.WriteString("[" + s.text + "]")
		case !lexicon.IsWord(s.text) && i == 0:
			path.WriteString(wording.Quote(s.text))
		case !lexicon.IsWord(s.text):
			path.WriteString("[" + wording.Quote(s.text) + "]")
		case i == 0:
			path.WriteString(s.text)
		default:
			path.WriteString("." + s.text)
		}
	}
	if len(steps) == 0 {
		return "the data"
	}
	return path.String()
}

func into(at []step, key string) []step { return append(slices.Clip(at), step{text: key}) }

func mismatch(at []step, format string, args ...any) *Mismatch {
	m := &Mismatch{Message: pathOf(at) + " " + fmt.Sprintf(format, args...)}
	for _, s := range at {
		m.Steps = append(m.Steps, s.text)
	}
	return m
}

// explain says why a value does not fit n. The library's error has no path in the data, and is about any one of several
// faults. So this asks it about one part after another, in the schema's order, and goes into the first that fails.
func (v *Validator) explain(n *node, value any, at []step) *Mismatch {
	switch {
	case n.isFalse:
		return mismatch(at, "is not allowed by the schema")
	case !n.takesTypeOf(value):
		return notAmong(at, value, mapped(n.Types, withArticle))
	case n.Const != nil && !jsonschema.Equal(*n.Const, value):
		return notAmong(at, value, []string{show(*n.Const)})
	case n.Enum != nil && !slices.ContainsFunc(n.Enum, func(listed any) bool { return jsonschema.Equal(listed, value) }):
		return notAmong(at, value, mapped(n.Enum, show))
	}
	for _, next := range v.implied(n, value) {
		if m := v.try(next, value, at); m != nil {
			return m
		}
	}
	if m := v.explainParts(n, value, at); m != nil {
		return m
	}
	for _, branches := range [][]*jsonschema.Schema{n.AnyOf, n.OneOf} {
		if len(branches) > 0 && !slices.ContainsFunc(branches, func(link *jsonschema.Schema) bool { return v.validate(v.at(link), value) == nil }) {
			return v.explainChoice(mapped(branches, v.at), value, at)
		}
	}
	err := v.validate(n, value)
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	keyword, _, _ := strings.Cut(fmt.Sprint(err), ":")
	return mismatch(at, "%s", n.demand(keyword, value))
}

func (v *Validator) try(n *node, value any, at []step) *Mismatch {
	if v.validate(n, value) == nil {
		return nil
	}
	return v.explain(n, value, at)
}

// implied returns the nodes that a value must fit because it must fit n.
func (v *Validator) implied(n *node, value any) []*node {
	links := slices.Concat([]*jsonschema.Schema{&n.Schema}, n.AllOf)
	if n.If != nil && v.validate(v.at(n.If), value) == nil {
		links = append(links, n.Then)
	} else if n.If != nil {
		links = append(links, n.Else)
	}
	fields, _ := value.(map[string]any)
	for _, name := range sortedKeys(n.DependentSchemas) {
		if _, has := fields[name]; has {
			links = append(links, n.DependentSchemas[name])
		}
	}
	return mapped(slices.DeleteFunc(links, func(link *jsonschema.Schema) bool { return link == nil || link.Ref == "" }), v.at)
}

// explainParts returns the first fault in the items or the fields of a value, or nil.
func (v *Validator) explainParts(n *node, value any, at []step) *Mismatch {
	items, _ := value.([]any)
	for i, item := range items {
		for _, next := range v.item(conjunction{n}, i) {
			if m := v.try(next, item, append(slices.Clip(at), step{strconv.Itoa(i), true})); m != nil {
				return m
			}
		}
	}
	fields, isRecord := value.(map[string]any)
	if !isRecord {
		return nil
	}
	unlisted := slices.DeleteFunc(sortedKeys(fields), func(name string) bool { return n.Properties[name] != nil })
	for _, name := range slices.Concat(n.PropertyOrder, unlisted) {
		field, has := fields[name]
		if !has {
			continue
		}
		for _, next := range v.field(n, name) {
			if next.isFalse {
				return mismatch(into(at, name), "is not allowed by the schema%s", wording.Hint(name, n.PropertyOrder))
			}
			if m := v.try(next, field, into(at, name)); m != nil {
				return m
			}
		}
	}
	required := n.Required
	for _, name := range sortedKeys(n.DependentRequired) {
		if _, has := fields[name]; has {
			required = slices.Concat(required, n.DependentRequired[name])
		}
	}
	for _, name := range required {
		if _, has := fields[name]; !has {
			m := mismatch(into(at, name), "is missing, but the schema requires it")
			m.Steps = m.Steps[:len(at)]
			return m
		}
	}
	return nil
}

// field returns what n has a field satisfy.
func (s *Schema) field(n *node, name string) (field conjunction) {
	if link := n.Properties[name]; link != nil {
		field = append(field, s.at(link))
	}
	for _, pattern := range sortedKeys(n.PatternProperties) {
		if matches, _ := regexp.MatchString(pattern, name); matches { // it has compiled before
			field = append(field, s.at(n.PatternProperties[pattern]))
		}
	}
	if field == nil && n.AdditionalProperties != nil {
		field = append(field, s.at(n.AdditionalProperties))
	}
	return field
}

// explainChoice says why a value fits no branch. If only one can have been meant, the fault is the one in that.
func (v *Validator) explainChoice(branches []*node, value any, at []step) *Mismatch {
	if meant := slices.DeleteFunc(slices.Clone(branches), func(n *node) bool { return v.rulesOut(n, value) }); len(meant) == 1 {
		return v.explain(meant[0], value, at)
	}
	return mismatch(at, "fits none of the %d alternatives that the schema gives; it is %s", len(branches), show(value))
}

// rulesOut reports whether n is for another type of value, or for another value of a field such as "kind".
func (v *Validator) rulesOut(n *node, value any) bool {
	fields, _ := value.(map[string]any)
	for name, link := range n.Properties {
		if field, has := fields[name]; has && (v.at(link).Const != nil || len(v.at(link).Enum) == 1) && v.validate(v.at(link), field) != nil {
			return true
		}
	}
	return !n.takesTypeOf(value) || slices.ContainsFunc(v.implied(n, value), func(next *node) bool { return v.rulesOut(next, value) })
}

func (n *node) takesTypeOf(value any) bool {
	name := typeName(value)
	x, _ := value.(float64)
	return n.Types == nil || slices.Contains(n.Types, name) || name == "number" && x == math.Trunc(x) && slices.Contains(n.Types, "integer")
}

func notAmong(at []step, value any, wanted []string) *Mismatch {
	const mostListed = 8
	switch last := len(wanted) - 1; {
	case last < 0:
		return mismatch(at, "is not allowed by the schema")
	case last >= mostListed:
		wanted = []string{fmt.Sprintf("one of the %d values that the schema lists", len(wanted))}
	case last > 0:
		wanted = []string{strings.Join(wanted[:last], ", "), wanted[last]}
	}
	return mismatch(at, "must be %s, but it is %s", strings.Join(wanted, " or "), show(value))
}

// demand words one keyword of n that a value breaks.
func (n *node) demand(keyword string, value any) string {
	wanted := map[string]string{
		"minimum": "be at least %s", "maximum": "be at most %s", "exclusiveMinimum": "be above %s", "exclusiveMaximum": "be below %s",
		"multipleOf": "be a multiple of %s", "pattern": "match %s", "minLength": "have a length of at least %s", "maxLength": "have a length of at most %s",
	}[keyword]
	own, _ := plain(n.value, nil).(map[string]any)
	limit, isOwn := own[keyword]
	switch {
	case isOwn && wanted != "":
		return "must " + fmt.Sprintf(wanted, show(limit)) + ", but it is " + show(value)
	case isOwn && keyword == "oneOf":
		return "fits more than one alternative of the schema's oneOf"
	case isOwn && (typeName(limit) == "number" || typeName(limit) == "boolean"):
		return fmt.Sprintf("does not meet the schema's %q: %s", keyword, show(limit))
	case isOwn && keyword != "not":
		return fmt.Sprintf("does not meet the schema's %q", keyword)
	}
	// What is left shows as a fault of a subschema.
	suspects := slices.DeleteFunc([]string{"not", "propertyNames", "unevaluatedProperties", "unevaluatedItems"}, func(name string) bool { return own[name] == nil })
	if len(suspects) == 0 {
		return "does not fit the schema"
	}
	return "does not meet the schema's " + strings.Join(mapped(suspects, strconv.Quote), " or ")
}

func mapped[A, B any](items []A, f func(A) B) []B {
	results := make([]B, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}
