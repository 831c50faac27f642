package infer

import (
	"cmp"
	"slices"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
)

// This file follows what a value can do because of its Go type, such as being written by its String method.

// goTraits are the traits of such a value.
type goTraits struct {
	hasText bool           // as a number or a vector it may be written by a String method
	isMixed bool           // it may also be one that is not
	behind  *contract.Type // the struct whose fields it still has; see [contract.Type.Behind]
	isBare  bool           // it may also be a null that has no struct behind it
}

// severalBehind stands for the structs behind values of different Go types. Any field may be read, or be missing.
var severalBehind = &contract.Type{Kinds: record, Records: []*contract.Record{{Unlisted: contract.Mapped}}}

func joinGoTraits(t, u traits) goTraits {
	both := goTraits{hasText: t.hasText || u.hasText, isMixed: t.isMixed || u.isMixed, behind: t.behind}
	if t.hasText != u.hasText && t.kinds&(number|vector) != 0 && u.kinds&(number|vector) != 0 {
		both.isMixed = true
	}
	both.isBare = t.isBare || u.isBare
	switch {
	case t.behind == u.behind:
	case t.behind == nil && t.kinds == trivial, u.behind == nil && u.kinds == trivial:
		both.behind, both.isBare = cmp.Or(t.behind, u.behind), true
	default:
		both.behind = severalBehind
	}
	return both
}

// noteGoTraits gives v the traits of one more value of the sample.
func (a *analyzer) noteGoTraits(v *value, s host.Value) {
	switch s.Kind {
	case host.List:
		v.hasText = v.hasText || s.HasText()
	case host.Int, host.Float, host.Bool:
		v.hasText = v.hasText || s.Marks()&host.Named != 0
	}
	if fields, ok := s.Behind(); ok {
		layout, _ := fields.Layout()
		v.behind = a.goTypes.Of(layout)
	}
}

func (s *shape) hasText() bool {
	return s.typed != nil && s.typed.HasText || slices.ContainsFunc(s.samples, host.Value.HasText)
}

// asText returns v with a string in place of each of the given kinds that a String method writes.
func (v value) asText(kinds builtin.Type) value {
	var may, sure builtin.Type
	if v.hasText {
		may = v.kinds & (number | vector)
	}
	if !v.isMixed {
		sure = may
	}
	if v.hasShape((*shape).hasText) {
		may |= record
		if !v.hasShape(func(s *shape) bool { return !s.hasText() }) {
			sure |= record
		}
	}
	if may&kinds == 0 {
		return v
	}
	return v.only(^(sure & kinds)).join(textual(Free))
}

// holdsOnlyText reports whether v is a vector in which String methods write all the records, of which there are some.
func (a *analyzer) holdsOnlyText(v value) (hasSome bool) {
	for depth := 0; v.may(vector) && depth < deepest; depth++ {
		v.inputs = nil
		item := a.anyItem(v)
		v = item.asText(holders)
		if v.may(record) {
			return false
		}
		hasSome = hasSome || v.kinds != item.kinds
	}
	return hasSome
}

// ownerOf returns the value that has a field or a method of v: the struct behind v if that has it, and otherwise v.
func (a *analyzer) ownerOf(v value, name string) value {
	if v.behind == nil || v.kinds == 0 || v.may(record) && a.findField(v, name).presence != never {
		return v
	}
	owner := a.typed(v.behind, true)
	hasMethod := owner.methods.Named(name) != nil && v.methods.Named(name) == nil
	if !hasMethod && a.findField(owner, name).presence == never {
		return v
	}
	if v.isBare {
		owner = owner.join(of(trivial))
	}
	return owner.only(v.kinds | record)
}
