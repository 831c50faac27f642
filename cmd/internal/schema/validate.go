package schema

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A validation is the state of one [Schema.Check].
type validation struct {
	*Schema
	work   int
	known  map[task]verdict
	scopes map[scope]*scope // so that equal ones have one address
	stop   *fault           // ends the validation, even from a branch that need not fit
}

// A task is one node to apply to one value, which is known by its address.
type task struct {
	n     *node
	value *any
	scope *scope
}

// A scope is a list of the dynamic anchors on the way to a node, with the first that was met of each name.
type scope struct {
	anchor *node
	outer  *scope
}

func (s *scope) find(name string) *node {
	for ; s != nil; s = s.outer {
		if s.anchor.dynamicAnchor == name {
			return s.anchor
		}
	}
	return nil
}

type verdict struct {
	fault       *fault // nil if the value fits
	isEvaluated []bool // for each item or field; nil in a schema that does not ask
	// A format refuses nothing by itself, but tells alternatives apart.
	isOffFormat, hasUnknownFormat bool
}

// worthKeeping is the work from which a verdict is kept. No larger task is done twice, so time is not exponential.
const worthKeeping = 32

func (v *validation) apply(t task) verdict {
	if known, ok := v.known[t]; ok || v.stop != nil {
		return known
	}
	v.work++
	before, w := v.work, visit{validation: v, task: t}
	for _, anchor := range *t.n.anchors {
		if inner := (scope{anchor, w.scope}); w.scope.find(anchor.dynamicAnchor) == nil {
			if v.scopes[inner] == nil {
				v.scopes[inner] = &inner
			}
			w.scope = v.scopes[inner]
		}
	}
	if v.hasUnevaluated {
		w.isEvaluated = make([]bool, len(partsOf(*t.value)))
	}
	_ = w.kind() && w.implications() && w.items() && w.fields() && w.choices() && w.limits() && w.unevaluated()
	if v.work-before >= worthKeeping {
		v.known[t] = w.verdict
	}
	return w.verdict
}

// A visit is a task under way. Its methods that return a bool report whether the value fits so far.
type visit struct {
	*validation
	task
	verdict
}

func (w *visit) try(n *node) verdict { return w.apply(task{n, w.value, w.scope}) }

// refuse records a fault, unless that is nil.
func (w *visit) refuse(f *fault) bool {
	w.fault = f
	return f == nil
}

// giveUp ends the validation, as a part of the schema cannot be applied.
func (w *visit) giveUp(at place, format string, args ...any) bool {
	if w.stop == nil {
		w.stop = &fault{text: "cannot be validated: " + fmt.Sprintf(format, args...), inSchema: &at}
	}
	return false
}

// adopt takes over the verdict of a node that the value must fit.
func (w *visit) adopt(other verdict) bool {
	if other.fault != nil {
		return w.refuse(other.fault)
	}
	for i, is := range other.isEvaluated {
		w.isEvaluated[i] = w.isEvaluated[i] || is
	}
	w.isOffFormat, w.hasUnknownFormat = w.isOffFormat || other.isOffFormat, w.hasUnknownFormat || other.hasUnknownFormat
	return true
}

func (w *visit) must(n *node) bool { return n == nil || w.adopt(w.try(n)) }

// part applies n to the item or the field at i. A field goes by the name that is given.
func (w *visit) part(n *node, i int, name string) bool {
	if n == nil || w.stop != nil {
		return w.stop == nil
	}
	value := &partsOf(*w.value)[i]
	inner := w.apply(task{n, value, w.scope})
	if n.isFalse && !isList(*w.value) {
		inner.fault = faultf("is not allowed by the schema%s", wording.Hint(name, namesIn(w.n.properties)))
	}
	if w.stop != nil || inner.fault != nil {
		at := step{name, value}
		if isList(*w.value) {
			at.key = i
		}
		w.stop, inner.fault = w.stop.under(at), inner.fault.under(at)
	}
	inner.isEvaluated = nil
	if w.isEvaluated != nil && inner.fault == nil {
		w.isEvaluated[i] = true
	}
	return w.adopt(inner)
}

func (w *visit) matches(p *pattern, text string) bool {
	if w.stop != nil {
		return false
	}
	matches, err := p.match(text)
	return matches || err != nil && w.giveUp(p.at, "the pattern %s %v", wording.Quote(p.text), err)
}

func (w *visit) kind() bool {
	n, value := w.n, *w.value
	broken, isBroken := value.(*host.Broken)
	switch {
	case n.isFalse:
		return w.refuse(notAmong(value, nil))
	case n.unusable != nil && n.unusable.name == "$schema":
		return w.giveUp(n.unusable.at, "draft 3 is too old; use draft 4 or a later one")
	case isBroken && n.constrains:
		w.stop = faultf("%v", broken.Err)
		return false
	case !n.takesTypeOf(value):
		f := notAmong(value, mapped(n.types, withArticle))
		f.discreet = ", but it is " + withArticle(typeName(value))
		return w.refuse(f)
	}
	for _, listed := range n.enums {
		if !isAmong(value, listed) {
			return w.refuse(notAmong(value, mapped(listed, show)))
		}
	}
	if n.unusable != nil {
		const unread = "%s is not read, as only files in the schema's folder are; save a copy there, and name it in %s"
		return w.giveUp(n.unusable.at, unread, n.unusable.value, n.unusable.name)
	}
	return n.metaschema == 0 || w.refuse(notASchema(value, n.metaschema))
}

func (n *node) takesTypeOf(value any) bool {
	name := typeName(value)
	return n.types == nil || slices.Contains(n.types, name) ||
		name == "number" && slices.Contains(n.types, "integer") && isInteger(value)
}

// notASchema stands in for a metaschema, by reading the value as a schema.
func notASchema(value any, draft int) *fault {
	r := newReader(&Schema{})
	r.node(value, place{base: &url.URL{}, anchors: new([]*node), draft: draft})
	if wrong, ok := errors.AsType[*files.Error](r.err); ok {
		return &fault{text: "must be a JSON Schema", detail: ", in which " + wrong.Message}
	}
	return nil
}

// implications applies the nodes that the value must fit because it must fit this one.
func (w *visit) implications() bool {
	n := w.n
	if !w.must(n.ref) || slices.ContainsFunc(n.allOf, func(next *node) bool { return !w.must(next) }) {
		return false
	}
	if n.dynamicRefs != nil {
		target := n.dynamicRefs[0]
		if outer := w.scope.find(target.dynamicAnchor); slices.Contains(n.dynamicRefs, outer) {
			target = outer
		}
		if !w.must(target) {
			return false
		}
	}
	record, _ := (*w.value).(*host.Record)
	for _, p := range n.dependents {
		if record != nil && record.Header.Find(p.name) >= 0 && !w.must(p.node) {
			return false
		}
	}
	if n.condition == nil {
		return true
	}
	if test := w.try(n.condition); test.fault == nil {
		return w.adopt(test) && w.must(n.then)
	}
	return w.must(n.otherwise)
}

func (w *visit) items() bool {
	items, isArray := (*w.value).([]any)
	if !isArray {
		return true
	}
	n, contained, firsts := w.n, 0, map[string]int{}
	for i, item := range items {
		next := n.items
		if i < len(n.prefixItems) {
			next = n.prefixItems[i]
		}
		if !w.part(next, i, "") {
			return false
		}
		if n.contains != nil && w.part(n.contains, i, "") {
			contained++
		}
		if n.isUnique {
			key := string(appendIdentity(nil, item))
			if first, isRepeated := firsts[key]; isRepeated {
				f := faultf("is the same as item %d, but the items must differ", first)
				return w.refuse(f.under(step{i, &items[i]}))
			}
			firsts[key] = i
		}
	}
	if n.contains == nil {
		return true
	}
	if contained == 0 && !slices.ContainsFunc(n.bounds, func(b bound) bool { return b.name == "minContains" }) {
		return w.refuse(faultf(`must have an item of the kind under the schema's "contains"`))
	}
	return w.refuse(n.beyond("contains", items, int64(contained)))
}

func (w *visit) fields() bool {
	record, isRecord := (*w.value).(*host.Record)
	if !isRecord {
		return true
	}
	// A column counts under the name by which the schema lists it: "First Name" may be first_name.
	n, names := w.n, append(make([]string, 0, 16), record.Header.Names()...)
	for _, p := range n.properties {
		if i := record.Header.Find(p.name); i >= 0 {
			names[i] = p.name
			if !w.part(p.node, i, p.name) {
				return false
			}
		}
	}
	for i, name := range names {
		isAdditional := n.additionalProperties != nil && n.byName[name] == nil
		for _, p := range n.patternProperties {
			if w.matches(p.pattern, name) {
				isAdditional = false
				if !w.part(p.node, i, name) {
					return false
				}
			}
		}
		if isAdditional && !w.part(n.additionalProperties, i, name) {
			return false
		}
		if n.propertyNames == nil {
			continue
		}
		if f := w.apply(task{n.propertyNames, new(any(name)), w.scope}).fault; f != nil {
			return w.refuse(faultf("has a name that %s", f.text).under(step{name, &record.Values[i]}))
		}
	}
	for _, name := range n.required {
		if record.Header.Find(name) < 0 {
			return w.refuse(faultf("is missing, but the schema requires it").under(step{key: name}))
		}
	}
	return true
}

func (w *visit) choices() bool {
	if !w.choice(w.n.anyOf, false) || !w.choice(w.n.oneOf, true) {
		return false
	}
	if w.n.not == nil {
		return true
	}
	other := w.try(w.n.not)
	return other.fault != nil || other.isOffFormat || other.hasUnknownFormat ||
		w.refuse(faultf(`does not meet the schema's "not"`))
}

func (w *visit) choice(branches []*node, onlyOne bool) bool {
	var fitting, offFormat []verdict
	var faults []*fault
	certain := 0
	for _, branch := range branches {
		one := w.try(branch)
		faults = append(faults, one.fault)
		switch {
		case one.fault != nil:
		case one.isOffFormat:
			offFormat = append(offFormat, one)
		case !onlyOne && !w.hasUnevaluated:
			return w.adopt(one)
		default:
			fitting = append(fitting, one)
			if !one.hasUnknownFormat {
				certain++
			}
		}
	}
	if onlyOne && certain > 1 {
		return w.refuse(faultf("fits more than one alternative of the schema's oneOf"))
	}
	if !onlyOne || fitting == nil && len(offFormat) == 1 {
		for i := range offFormat {
			offFormat[i].isOffFormat = fitting == nil
		}
		fitting = append(fitting, offFormat...)
	}
	for _, one := range fitting {
		w.adopt(one)
	}
	return fitting != nil || branches == nil || w.refuse(fitsNone(*w.value, branches, faults))
}

func (w *visit) limits() bool {
	n, value := w.n, *w.value
	text, isText := value.(string)
	if isText && n.format != nil {
		w.isOffFormat = w.isOffFormat || !w.matches(n.format, text)
		w.hasUnknownFormat = w.hasUnknownFormat || n.format.text == ""
	}
	measure := value
	if n.bounds != nil && typeName(value) != "number" {
		measure = int64(utf8.RuneCountInString(text) + len(partsOf(value)))
	}
	return w.refuse(n.beyond(typeName(value), value, measure)) && (!isText || n.pattern == nil ||
		w.matches(n.pattern, text) ||
		w.refuse(&fault{text: "must match " + show(n.pattern.text), detail: ", but it is " + show(text)}))
}

func (w *visit) unevaluated() bool {
	names := namesOf(*w.value)
	for i, is := range w.isEvaluated {
		if !is && (names == nil && !w.part(w.n.unevaluatedItems, i, "") ||
			names != nil && !w.part(w.n.unevaluatedProperties, i, names[i])) {
			return false
		}
	}
	return true
}
