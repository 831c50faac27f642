package interp

import (
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// This file has what a value of the data can do because of its Go type, such as being written by its String method.

// marksOf returns the bits for a string or a number of the data.
func marksOf(h host.Value) kind {
	bits := kind(h.Marks()) << marksShift
	if bits&trustedHTML != 0 {
		bits |= htmlMarkup | fragment
	}
	return bits
}

// hasText reports whether v is written by a String method, and is no string.
func (v value) hasText() bool {
	return v.is(isNamed) || v.is(kindRecord|kindVector) && v.origin().HasText()
}

// asText returns the string that v is written as if it hasText, and otherwise v.
func (r *run) asText(v value, depth int) value {
	switch {
	case v.is(isNamed):
		return text(v.spelling())
	case v.hasText():
		return r.fromHost(v.origin().AsText(), r.site, min(depth, len(r.path)), noStep)
	}
	return v
}

// asJSON returns what stands for v in JSON and its like. See [host.Value.AsJSON].
func (r *run) asJSON(v value, depth int) value {
	if v.is(trustedHTML) {
		return text(v.string())
	}
	h := v.origin()
	if h.Aux == nil && h.Ptr == nil || v.is(isEncoded) {
		return v
	}
	if v.is(kindString) {
		h.Bits, h.Ptr = uint64(v.size()), v.ptr
	}
	h, differs := h.AsJSON()
	if !differs {
		return v
	}
	if depth > 0 && !v.is(kindVector|kindRecord) { // It may become one, whose parts need a path.
		r.path = append(r.path[:depth-1], noStep)
	}
	v = r.fromHost(h, r.site, min(depth, len(r.path)), noStep)
	if v.is(kindString) {
		v.kind |= isEncoded
	}
	return v
}

// asWhole returns what a hole writes for v where it takes any value, as in a script or in YAML.
// As in html/template, MarshalJSON comes before String.
func (r *run) asWhole(v value) value {
	if v.origin().MarshalsJSON() {
		return r.asJSON(v, 0)
	}
	if v.is(kindString) && !v.is(allDigits) || v.is(kindVector|kindRecord) && v.origin().Ptr == nil && !v.hasText() {
		return v.with(isEncoded) // A []byte is text here, and a nil slice or map is empty.
	}
	return r.asText(v, 0)
}

// readBehind returns the field of the struct that v was read from, as v.Valid is of an sql.NullString.
// It is unset if there is none.
func (f *fieldSite) readBehind(r *run, v value) value {
	if fields, ok := v.origin().Behind(); ok {
		if h, ok := fields.Field(f.field.Name); ok {
			return r.fromHost(h, &f.errorSite, 0, step{f.field.Name, -1})
		}
	}
	return value{}
}

// writeTrusted writes a string of one of html/template's types, if h is its own place, and reports whether it is.
// In an attribute it is still escaped, which the browser undoes before it reads the value.
func (r *run) writeTrusted(v value, h *hole) bool {
	own := *h
	switch s := v.string(); {
	case v.is(trustedJS) && h.place.TakesJSON():
		r.writeInScript(text(escape.Script.Embedded(s)).with(isJSON), h)
		return true
	case v.is(trustedAttr) && h.place.TakesAttributes():
		r.write(s)
		return true
	case v.is(trustedCSS) && h.place.InStyle() && (h.markup|h.decodes)&styleMarkup != 0:
		r.write(escape.Style.Embedded(s))
		return true
	case v.is(trustedCSS):
		own.place = h.place.ForTrustedStyle()
	case v.is(trustedURL):
		own.place = h.place.ForTrustedURL()
	}
	if r.refusal(v, &own, r.site) != "" || h.place.TakesJSON() {
		return false
	}
	r.writeAtPlace(v, &own, r.site)
	return true
}
