package interp

import (
	"html"
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// Text that was rendered under one escape mode is markup there, and a plain string under any other.
// So a string has one bit of its kind for each mode, and the value of raw() has them all.

func markupOf(mode escape.Mode) kind {
	switch mode {
	case escape.None:
		return plainMarkup
	case escape.XML:
		return xmlMarkup
	case escape.HTML:
		return htmlMarkup
	case escape.LaTeX:
		return latexMarkup
	}
	return scannedText
}

// newHole returns how a mode writes at a place.
func newHole(mode escape.Mode, place escape.Place) hole {
	h := hole{escapes: mode.Table(), place: place, markup: markupOf(mode)}
	if mode == escape.None {
		h.markup = markup &^ scannedMarkup // a call must not write its marks here
	}
	if !place.IsText() {
		h.decodes = fragment
	}
	return h
}

// writesAsIs reports whether h takes a string of the given kind as markup.
func (h *hole) writesAsIs(k kind) bool { return k&h.markup != 0 && k&h.decodes == 0 }

// partKind is the kind of the text that a function, block or file of u renders.
func (u *unit) partKind() kind {
	if u.mode == escape.HTML {
		return htmlMarkup | fragment
	}
	return u.markup
}

// asPart marks the HTML that a function or block of u gives as a fragment, unless it comes from raw().
func (u *unit) asPart(v value) value {
	if v.kind&markup == htmlMarkup && u.mode == escape.HTML {
		v.kind |= fragment
	}
	return v
}

// decoded returns the plain string that a fragment reads as.
func (r *run) decoded(v value, at *errorSite) value {
	s := v.string()
	r.enter(at)
	if r.index(s, "&") < 0 {
		return text(s)
	}
	start := r.hold()
	for s != "" { // in pieces that end before an "&", so that no reference is cut
		n := min(len(s), engine.PieceSize)
		if i := strings.LastIndexByte(s[:n], '&'); i > 0 && n < len(s) {
			n = i
		}
		r.Step(2 + n/4)
		r.write(html.UnescapeString(s[:n]))
		s = s[n:]
	}
	return text(r.capture(start))
}

// joined returns the markup bits of a string that is put together from a and b, which may be vectors.
// If there is markup among them, the hole escapes the rest. Otherwise the bits are 0 and the hole is nil.
func (r *run) joined(a, b value) (kind, *hole) {
	if r.unit.escapes != nil {
		if bits := r.markupIn(a, 0) | r.markupIn(b, 0); bits != 0 {
			return bits, &r.unit.escaping
		}
	}
	return 0, nil
}

func (r *run) markupIn(v value, depth int) (bits kind) {
	if v.is(r.unit.markup) {
		return v.kind & (r.unit.markup | fragment)
	}
	if v.is(kindVector) {
		r.Descend(depth)
		for i := 0; i < v.length() && bits&fragment == 0; i++ {
			r.Step(1)
			bits |= r.markupIn(r.itemAt(v, i, depth), depth+1)
		}
	}
	return bits
}

// insideEscape reports whether x is markup in which an offset lies inside an escape, such as &amp; or \%.
func (r *run) insideEscape(x value, offset int) bool {
	if r.unit.escapes == nil || !x.is(r.unit.markup) {
		return false
	}
	r.Step(8)
	for _, escaped := range r.unit.escapes {
		for back := 1; back < len(escaped) && back <= offset; back++ {
			if strings.HasPrefix(x.string()[offset-back:], escaped) {
				return true
			}
		}
	}
	return false
}
