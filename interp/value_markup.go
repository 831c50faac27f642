package interp

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// Text that was rendered under one escape mode is markup there, and a plain string under any other.
// So a string has one bit of its kind for each mode, and the value of raw() is markup in them all.

// markupOf returns the bits of the strings that are markup in a mode.
func markupOf(mode escape.Mode) kind {
	switch mode {
	case escape.None:
		return plainMarkup
	case escape.XML:
		return xmlMarkup
	case escape.HTML:
		return htmlMarkup
	case escape.Script:
		return scriptMarkup | isRaw
	case escape.Style:
		return styleMarkup | isRaw
	case escape.LaTeX:
		return latexMarkup
	}
	return scannedText
}

// codeBits returns the bits that make a whole file of a mode code in a script or a style, if it can be that.
func codeBits(mode escape.Mode) kind {
	if mode == escape.JSON {
		return scriptMarkup
	}
	return markupOf(mode) & codeMarkup
}

// textKind is the kind of the text that u renders.
func (u *unit) textKind() kind {
	if u.mode == escape.HTML {
		return htmlMarkup | fragment
	}
	return u.markup &^ isRaw
}

// kindOfText is textKind for the text of items.
func (u *unit) kindOfText(items []ast.Item) kind {
	if u.mode == escape.HTML && !escape.MayWriteData(items) {
		return u.textKind() | isFixed
	}
	return u.textKind()
}

// escapedDataIn returns the bit escapedData if v has HTML that a hole has written data into, and otherwise 0.
func (r *run) escapedDataIn(v value, depth int) (bit kind) {
	if v.is(escapedData) || v.is(fragment) && !v.is(isFixed|xmlMarkup) { // Only a Go Markup is XML as well.
		return escapedData
	}
	if v.is(kindVector) {
		r.Descend(depth)
		for i := 0; i < v.length() && bit == 0; i++ {
			r.Step(1)
			bit = r.escapedDataIn(r.itemAt(v, i, depth), depth+1)
		}
	}
	return bit
}

// joiningHole returns how a mode writes the plain parts of a string that has markup.
func joiningHole(mode escape.Mode) hole {
	h := hole{escapes: mode.Table(), place: mode.Start(), markup: markupOf(mode)}
	if mode.IsCode() {
		h.markup |= isLiteral // the ", " of calls.join(", ") is code
		h.decodes = escapedData
	}
	return h
}

// newHole returns how a hole of the template writes.
func (c *compiler) newHole(n *ast.Hole) hole {
	mode, code := c.unit.mode, c.places.CodeAt(n)
	h := hole{escapes: mode.Table(), place: c.places.Of(n), markup: markupOf(mode) | madeInPlace}
	switch {
	case mode == escape.None:
		h.markup = markup &^ scannedMarkup // a call must not write its marks here
	case mode.IsCode() && code != mode:
		h.markup, h.decodes = isRaw|madeInPlace, escapedData
	case mode.IsCode():
		h.decodes = escapedData
	case mode == escape.HTML && !h.place.IsText():
		h.decodes = fragment | escapedData | codeBits(code)
	}
	return h
}

// writesAsIs reports whether h takes a string of the given kind as markup.
func (h *hole) writesAsIs(k kind) bool { return k&h.markup != 0 && k&h.decodes == 0 }

// decoded returns what a page writes outside its text in place of a fragment, or of the text of a .js or .css file.
// What raw() has made of a fragment stays as it is, or is refused.
func (r *run) decoded(v value, place escape.Place, at *errorSite) value {
	r.enter(at)
	if v.is(escapedData) {
		r.Walk(v.size())
		if !place.TakesEscaped(v.string()) {
			r.Fail("this text cannot be written with raw() %s: the data in it is escaped only for HTML's text; "+
				"write the text itself here, or in a .js or .css file that you include, or leave out raw()", place)
		}
		v.kind &^= escapedData
		return v
	}
	if v.is(trustedHTML) {
		return text(v.string())
	}
	if v.is(fragment) {
		return text(r.readAs(v).string())
	}
	r.Step(1 + v.size()/4)
	r.Alloc(v.size(), 2)
	if v.is(scriptMarkup) {
		return text(escape.Script.Embedded(v.string())).with(isJSON)
	}
	return text(escape.Style.Embedded(v.string())).with(madeInPlace)
}

// joined returns the markup bits of a string that is put together from a and b, which may be vectors.
// If there is markup among them, the hole escapes the rest. Otherwise the bits are 0 and the hole is nil.
func (r *run) joined(a, b value) (kind, *hole) {
	if r.unit.escapes == nil {
		return 0, nil
	}
	switch bits := r.markupIn(a, 0) | r.markupIn(b, 0); {
	case bits == 0:
		return 0, nil
	case bits&madeInPlace != 0:
		return r.unit.inPlaceKind(), &r.unit.escaping
	case r.unit.mode == escape.HTML && r.escapedDataIn(a, 0)|r.escapedDataIn(b, 0) == 0:
		return r.unit.textKind() | isFixed, &r.unit.escaping
	}
	return r.unit.textKind(), &r.unit.escaping
}

// inPlaceKind is the kind of text that u has rendered for the very hole that writes it.
func (u *unit) inPlaceKind() kind { return u.textKind()&^fragment | madeInPlace }

// markupIn returns bits of the markup in v, or 0 if it has none.
func (r *run) markupIn(v value, depth int) (bits kind) {
	if v.is(r.unit.markup) {
		return v.markupBits()
	}
	if v.is(kindVector) {
		r.Descend(depth)
		for i := 0; i < v.length() && bits&(fragment|madeInPlace|codeMarkup) == 0; i++ {
			r.Step(1)
			bits |= r.markupIn(r.itemAt(v, i, depth), depth+1)
		}
	}
	return bits
}
