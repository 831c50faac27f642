package interp

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
)

// equal compares two values that lie inside depth others. If strict, two types are an error; otherwise unequal.
func (r *run) equal(a, b value, strict bool, depth int) bool {
	if r.isFromGo() {
		if isEqual, ok := r.goEqual(a, b); ok {
			return isEqual
		}
	}
	if both := a.kind | b.kind; both&isNamed != 0 && both&kindString != 0 { // status = "open"
		a, b = r.asText(a, depth), r.asText(b, depth)
	}
	if a.typ() != b.typ() {
		if strict && !r.comparesWithAny(a) && !r.comparesWithAny(b) {
			r.incomparable(a, b)
		}
		return false
	}
	switch a.typ() {
	case builtin.Number:
		return builtin.Near(a.num, b.num)
	case builtin.String:
		if r.isFromGo() {
			a, b = r.goCompared(a), r.goCompared(b)
		}
		a, b = r.readAs(a), r.readAs(b)
		return a.size() == b.size() && r.compareStrings(a.string(), b.string()) == 0
	case builtin.Vector:
		r.Descend(depth)
		if a.length() != b.length() {
			return false
		}
		for i := range a.length() {
			r.Step(1)
			if !r.equal(r.itemAt(a, i, depth), r.itemAt(b, i, depth), strict, depth+1) {
				return false
			}
		}
	case builtin.Record:
		r.Descend(depth)
		names := r.names(a)
		if !r.sameNames(names, r.names(b)) {
			return false
		}
		for _, name := range names {
			if !r.equal(r.fieldAt(a, name, depth), r.fieldAt(b, name, depth), strict, depth+1) {
				return false
			}
		}
	}
	return true
}

// sameNames reports whether two records have the same names, in any order and any Unicode normal form.
func (r *run) sameNames(a, b []string) bool {
	if len(a) != len(b) {
		return false
	}
	same := func(a, b string) bool { return r.compare(text(a), text(b), 0) == 0 }
	sameNormal := func(a, b fieldName) bool { return same(a.normal, b.normal) }
	return slices.EqualFunc(a, b, same) || slices.EqualFunc(r.normalNames(a), r.normalNames(b), sameNormal)
}

// A fieldName is a name as a record spells it, and in the Unicode normal form in which names are compared.
type fieldName struct{ own, normal string }

// normalNames returns a record's names in an order that does not depend on their own order or spelling.
func (r *run) normalNames(names []string) []fieldName {
	all := make([]fieldName, len(names))
	for i, name := range names {
		r.Step(1 + len(name)/4)
		all[i] = fieldName{name, host.NormalName(name)}
	}
	slices.SortFunc(all, func(a, b fieldName) int { return r.compare(text(a.normal), text(b.normal), 0) })
	return all
}

// compareStrings orders by code point, which is the order of UTF-8's bytes.
func (r *run) compareStrings(a, b string) int {
	for {
		n := min(len(a), len(b), engine.PieceSize)
		r.Walk(n)
		if n < engine.PieceSize {
			return strings.Compare(a, b)
		}
		if order := strings.Compare(a[:n], b[:n]); order != 0 {
			return order
		}
		a, b = a[n:], b[n:]
	}
}
