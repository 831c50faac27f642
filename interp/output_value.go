package interp

import (
	"strconv"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/wording"
)

// This file writes values in their string form.

// A hole is how and where one hole writes.
type hole struct {
	errorSite
	escapes *escape.Table
	place   escape.Place
	markup  kind // a string with one of these bits is written without escaping
	decodes kind // the markup that is not written as it is here, such as a fragment outside text; see decoded
	// loops counts the for loops around the value that write each pass at once, in
	// place of building a vector.
	loops int
}

// A deferredItem is the value of one pass of a for loop that is written only when its hole ends,
// so that the result is as if the loop had built its vector first. It is a vector, which a later
// pass may still change, or a value that cannot be written, whose error comes after a later pass's own.
type deferredItem struct {
	value    value
	hole     *hole
	position int
}

// emit writes v for a hole.
func (r *run) emit(v value, h *hole) {
	switch {
	case v.is(h.decodes):
		r.emit(r.decoded(v, h.place, &h.errorSite), h)
	case v.is(h.markup):
		r.writeAt(v.string(), &h.errorSite)
	case v.is(kindString) && !h.place.Special():
		r.writeEscaped(v.string(), h.escapes, &h.errorSite)
	case v.kind == kindNumber && h.place.TakesNumber():
		r.writeNumber(v.num, &h.errorSite)
	case v.is(trustedCode):
		r.enter(&h.errorSite)
		r.writeValue(v, h, 0)
	case h.place.TakesJSON():
		r.enter(&h.errorSite)
		r.writeInScript(v, h)
	case v.is(kindString) && v.size() < shortString && h.place.IsPlain(v.string()):
		r.StepAt(&h.at, v.size()/8)
		r.writeEscaped(v.string(), h.escapes, &h.errorSite)
	case v.is(kindString) && r.refusal(v, h, &h.errorSite) == "":
		r.writeAtPlace(v, h, &h.errorSite)
	case v.is(ownForm), v.is(kindNumber) && h.place.InPattern():
		r.writeOwnForm(v, h, &h.errorSite)
	case v.is(kindNumber):
		r.writeNumber(v.num, &h.errorSite)
	case v.kind == kindTrivial && h.place.LooksAround():
		r.emit(text(""), h)
	case v.kind == kindTrivial:
	case h.loops > 0 && !h.place.LooksAround(): // such a place must be written in order
		r.enter(&h.errorSite)
		if len(r.deferred) == cap(r.deferred) {
			r.deferred = grown(r, r.deferred, 2*valueSize)
		}
		r.deferred = append(r.deferred, deferredItem{v, h, r.hold()})
	default:
		r.enter(&h.errorSite)
		r.writeValue(v, h, 0)
	}
}

// writeOwnForm writes a number that may be a boolean, an answer, or spelled as the data has it.
// With a nil hole nothing is escaped.
func (r *run) writeOwnForm(v value, h *hole, at *errorSite) {
	switch {
	case v.is(isNamed):
		r.enter(at)
		r.writeValue(text(v.spelling()), h, 0)
	case h != nil && h.place.InPattern():
		r.enter(at)
		r.writeAtPlace(text(r.stringOf(v, 0)), h, at)
	case v.is(isSpelled) && h != nil && h.place.InStyle():
		r.enter(at)
		r.writeJSONNumber(v)
	case v.is(isBoolean):
		r.writeAt(strconv.FormatBool(v.num != 0), at)
	case v.is(isSpelled) && h == nil:
		r.writeAt(v.spelling(), at)
	case v.is(isSpelled) && r.refusal(text(v.spelling()), h, at) == "":
		r.writeAtPlace(text(v.spelling()), h, at) // It may have a sign that needs escaping, as 15% has in LaTeX.
	default:
		r.writeNumber(v.num, at)
	}
}

// refusal returns the rule that forbids h to write the string v, or "".
func (r *run) refusal(v value, h *hole, at *errorSite) string {
	if !h.place.Special() {
		return ""
	}
	r.StepAt(&at.at, v.size()/8)
	rule := h.place.Refusal(v.string())
	if rule == "" && h.place.LooksAround() {
		return h.place.RefusalAfter(r.recent(), v.string())
	}
	return rule
}

// writeInScript writes v as JSON, unless it is JSON already.
func (r *run) writeInScript(v value, h *hole) {
	if v.is(kindVector) && r.holdsCode(v) {
		r.writeValue(v, h, 0)
		return
	}
	var json string
	v = r.asWhole(v)
	if v.is(isJSON | isFigure) {
		json = v.string()
	} else {
		start := r.hold()
		r.writeJSON(v, jsonStyle{quotes: escape.ScriptQuotes}, 0)
		json = r.borrow(start)
	}
	before, after := h.place.Blanks(json)
	if before {
		r.writeAtPlace(text(" "), h, r.site)
	}
	r.writeAtPlace(text(json), h, r.site)
	if after {
		r.writeAtPlace(text(" "), h, r.site)
	}
}

// holdsCode reports whether a vector has text that was rendered as part of a script, as a loop over a function gives.
func (r *run) holdsCode(v value) bool {
	for i := range v.length() {
		r.Step(1)
		if r.itemAt(v, i, 0).is(scriptMarkup | madeInPlace | trustedJS) {
			return true
		}
	}
	return false
}

// writeAtPlace writes a string that h's place allows.
func (r *run) writeAtPlace(v value, h *hole, at *errorSite) {
	s, place := v.string(), h.place
	if v.is(isURL) {
		place = place.ForEncoded()
	}
	if place.LooksAround() {
		before := r.recent()
		place = place.After(before)
		r.writeAt(place.Lead(before, s), at)
	}
	switch {
	case place.TakesJSON() && !place.InHandler():
		r.writeAt(s, at)
	case place.Encodes(s):
		r.enter(at)
		done := 0
		for piece := range r.pieces(s) {
			r.digits = place.Append(r.digits[:0], s, done, done+len(piece))
			done += len(piece)
			r.Step((len(r.digits) - len(piece)/2) / 4)
			r.write(temporaryString(r.digits))
		}
	default:
		r.writeEscaped(s, h.escapes, at)
	}
}

// writeDeferred puts the deferred items from the given one on into their places in the output.
func (r *run) writeDeferred(from int) {
	items := r.deferred[from:]
	r.enter(&items[0].hole.errorSite)
	r.holds -= len(items) - 1
	start := items[0].position
	rest, done := r.capture(start), 0
	for _, item := range items {
		r.write(rest[done : item.position-start])
		done = item.position - start
		r.path = append(r.path[:0], make([]step, item.hole.loops)...)
		r.writeValue(item.value, item.hole, item.hole.loops)
	}
	r.write(rest[done:])
	r.deferred = r.deferred[:from]
}

// writeValue writes v, which lies inside depth vectors. With a nil hole nothing is escaped.
func (r *run) writeValue(v value, h *hole, depth int) {
	if v.is(kindVector | kindRecord) {
		v = r.asText(v, depth)
	}
	if h != nil && h.place.LooksAround() && (v.kind == kindTrivial || v.is(kindVector) && v.length() == 0) {
		v = text("")
	}
	switch v.typ() {
	case builtin.Number:
		r.writeOwnForm(v, h, r.site)
	case builtin.String:
		if h != nil && v.is(h.decodes) {
			v = r.decoded(v, h.place, r.site)
		}
		if h == nil || v.is(h.markup) {
			r.write(v.string())
			return
		}
		if v.is(trustedCode) && r.writeTrusted(v, h) {
			return
		}
		if h.place.TakesJSON() {
			r.writeInScript(v, h)
			return
		}
		if rule := r.refusal(v, h, r.site); rule != "" {
			r.Fail("the string %s cannot be written %s: %s", wording.Quote(v.string()), h.place, rule)
		}
		r.writeAtPlace(v, h, r.site)
	case builtin.Vector:
		r.Descend(depth)
		for i := range v.length() {
			r.Step(1)
			r.writeValue(r.itemAt(v, i, depth), h, depth+1)
		}
	case builtin.Record:
		r.noStringForm(v)
	}
}

// stringOf returns the string form of v, which lies inside depth vectors, unescaped.
func (r *run) stringOf(v value, depth int) string {
	if v.is(kindString) {
		return v.string()
	}
	start := r.hold()
	r.writeValue(v, nil, depth)
	return r.capture(start)
}
