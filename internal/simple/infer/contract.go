package infer

import (
	"slices"
	"sync"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// This file reads a contract, as far as the template looks into it. A type has one
// description wherever it stands, so a walk over a recursive type comes to an end.

// typed returns a value that covers all of a type. If readOnly, its vectors are in a record.
func (a *analyzer) typed(t *contract.Type, readOnly bool) value {
	unknown := a.unknownIn(readOnly)
	if t == nil {
		return unknown
	}
	if v, ok := a.readOnlyTypes[t]; ok && readOnly {
		return v
	}
	v := of(t.Kinds)
	v.vague, v.nullable, v.doc = t.Kinds == builtin.Any, v.may(trivial), t.Doc
	v.methods, v.original = t.Methods, t.Original
	v.hasText, v.behind = t.HasText, t.Behind
	if v.hasText {
		v.text = Free
	}
	if v.vague && (t.Records != nil || t.Items != nil || t.First != nil) && a.isClosed() {
		v.vague, v.isUntyped = false, true // it only looks as if its type were known, so a proof must warn
	}
	if v.may(str) {
		v.text, v.choices, v.isEnum = textOfType(t), sortedChoices(t.Strings), len(t.Strings) > 0
		v.mayBeText = !v.may(number) &&
			(t.Strings == nil && !t.HasForm || slices.ContainsFunc(t.Strings, spellsNoDecimal))
	}
	if v.may(vector) {
		v.vectors = a.newSite(vectorSite{readOnly: readOnly, least: t.Least, given: a.typedItems(t, readOnly)}).vectors
	}
	if v.may(record) && len(t.Records) == 0 {
		v.records = unknown.records
	}
	for _, r := range t.Records {
		if v.may(record) {
			v.records = union(v.records, []*shape{a.typedShape(r)})
		}
	}
	if readOnly {
		a.readOnlyTypes[t] = v
	}
	return v
}

func (a *analyzer) unknownIn(readOnly bool) value {
	if readOnly {
		return a.unknownField
	}
	return a.unknown
}

func textOfType(t *contract.Type) (text Text) {
	switch {
	case t.IsMarkup:
		return Markup
	case len(t.Strings) == 0:
		return Free
	}
	for _, s := range t.Strings {
		if !escape.IsWord(s) {
			return Free
		}
	}
	return 0
}

func (a *analyzer) typedItems(t *contract.Type, readOnly bool) func(int) value {
	items := sync.OnceValue(func() (all []value) {
		for _, first := range t.First {
			all = append(all, a.typed(first, readOnly))
		}
		return append(all, a.typed(t.Items, readOnly))
	})
	return func(i int) (item value) {
		if i != anyPosition {
			return items()[min(i, len(t.First))]
		}
		for _, v := range items() {
			item = item.join(v)
		}
		return item
	}
}

func (a *analyzer) typedShape(r *contract.Record) *shape {
	s := a.typedShapes[r]
	if s != nil {
		return s
	}
	s = &shape{serial: a.nextSerial(), typed: r, names: listedNames(r), exact: r.Unlisted == contract.Refused}
	a.typedShapes[r] = s
	if r.Unlisted == contract.Allowed || r.Unlisted == contract.Mapped {
		s.rest = a.typedField(r, "\xff", true) // no field has this name, so it gets the type of the others
	}
	return s
}

func listedNames(r *contract.Record) []string {
	names := make([]string, len(r.Fields))
	for i, f := range r.Fields {
		names[i] = f.Name
	}
	return names
}

// typedField returns a field of the records that r describes.
func (a *analyzer) typedField(r *contract.Record, name string, readOnly bool) field {
	if a.listed[r] == nil {
		a.listed[r] = map[string]contract.Field{}
		for _, f := range slices.Concat(r.Aliases, r.Fields) {
			a.listed[r][lexicon.Normal(f.Name)] = f
		}
	}
	switch f, isListed := a.listed[r][lexicon.Normal(name)]; {
	case isListed && f.Required:
		return field{a.typed(f.Type, readOnly), always}
	case isListed:
		return field{a.typed(f.Type, readOnly), optional}
	case r.Unlisted == contract.Mapped:
		return field{a.typed(r.Others, readOnly), optional}
	case r.Unlisted == contract.Allowed:
		return field{a.unknownIn(readOnly), unknowable}
	}
	return field{presence: never}
}

// contractHas reports whether any record of the contract, at any depth, lists a field.
func (a *analyzer) contractHas(name string) bool {
	if a.allNames != nil {
		return a.allNames[lexicon.Normal(name)]
	}
	a.allNames = map[string]bool{}
	seen := map[*contract.Type]bool{nil: true}
	for queue := []*contract.Type{a.Contract}; len(queue) > 0; queue = queue[1:] {
		t := queue[0]
		if seen[t] {
			continue
		}
		seen[t], queue = true, append(append(queue, t.First...), t.Items)
		for _, r := range t.Records {
			queue = append(queue, r.Others)
			for _, f := range r.Fields {
				a.allNames[lexicon.Normal(f.Name)], queue = true, append(queue, f.Type)
			}
		}
	}
	return a.allNames[lexicon.Normal(name)]
}

// isDoubted reports whether the records may have other fields than they list, though to read one is likely a slip.
func (s *shape) isDoubted() bool { return s.typed != nil && s.typed.Unlisted == contract.Doubted }
