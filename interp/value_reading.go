package interp

import (
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// This file lets functions work on the text that markup reads as: "Tom &amp; Co" has 8 characters.

// mayHaveEscapes reports whether v is markup of HTML, XML or LaTeX, and the running code is in that mode.
func (r *run) mayHaveEscapes(v value) bool {
	return v.is(markup) && r.unit != nil && v.is(r.unit.reads)
}

// readPiece is [escape.Mode.Next] under the limits.
func (r *run) readPiece(markup string, most int) (piece string, size int) {
	piece, size = r.unit.mode.Next(markup, min(most, engine.PieceSize))
	r.Step(1 + size/16)
	return piece, size
}

// readAs returns the plain string that markup with escapes reads as, and any other value as it is.
func (r *run) readAs(v value) value {
	if !r.mayHaveEscapes(v) || !r.containsAny(v.string(), `&\{`) {
		return v
	}
	start := r.hold()
	for s := v.string(); s != ""; {
		piece, size := r.readPiece(s, len(s))
		r.write(piece)
		s = s[size:]
	}
	if r.position()-start == v.size() {
		r.discard(start)
		return v
	}
	return text(r.capture(start))
}

// toEncode is readAs for a function such as json(). That takes markup with tags as it is written,
// since whoever reads the result is going to read it as markup.
func (r *run) toEncode(v value) value {
	if !r.mayHaveEscapes(v) {
		return v
	}
	for s := v.string(); s != ""; {
		piece, size := r.readPiece(s, len(s))
		if r.unit.mode.IsTag(piece, size) {
			return v
		}
		s = s[size:]
	}
	return r.readAs(v)
}

// toJSON is toEncode for JSON, which a script may well hand to innerHTML. So HTML also stays as it is written
// if its data would turn into tags or escapes there.
func (r *run) toJSON(v value) value {
	read := r.toEncode(v)
	if read.kind != v.kind && r.unit.mode == escape.HTML && escape.LooksLikeHTML(read.string()) {
		return v
	}
	return read
}

// itemsToEncode is toEncode for each string of a value that may be a vector. It reports whether any had an escape.
func (r *run) itemsToEncode(v value, depth int) (_ value, wasEscaped bool) {
	if !v.is(kindVector) {
		read := r.toEncode(v)
		return read, read.kind != v.kind
	}
	r.Descend(depth)
	vec := r.newVector(v.length())
	for i := range v.length() {
		r.Step(1)
		item, hadEscapes := r.itemsToEncode(r.itemAt(v, i, depth), depth+1)
		vec.items, wasEscaped = append(vec.items, item), wasEscaped || hadEscapes
	}
	return vec.value(), wasEscaped
}

// offsetIn returns the offset in x after n more bytes of what it reads as, so never one inside an escape.
func (r *run) offsetIn(x value, offset, n int) int {
	if !r.mayHaveEscapes(x) {
		return offset + n
	}
	for n > 0 && offset < x.size() {
		piece, size := r.readPiece(x.string()[offset:], n)
		offset, n = offset+size, n-len(piece)
	}
	return offset
}

// callOnReading calls a built-in function with what x and its arguments read as.
func (r *run) callOnReading(f *builtin.Func, body function, x value, args []value) value {
	read := r.readAs
	if f.Name == "json" {
		read = r.toJSON
	} else if f.Encodes {
		read = r.toEncode
	}
	own := read(x)
	wasEscaped := own.kind != x.kind
	if f.Writes && r.markupIn(x, 0) != 0 {
		own, wasEscaped = r.itemsToEncode(x, 0)
	}
	for i, arg := range args {
		if f.Params[i].Repeats && arg.is(kindVector) {
			items, hadEscapes := r.itemsToEncode(arg, 0)
			args[i], wasEscaped = items, wasEscaped || hadEscapes
		} else if arg.is(markup) && f.Params[i].Type != builtin.Any {
			args[i] = r.readAs(arg)
			wasEscaped = wasEscaped || args[i].kind != arg.kind
		}
	}
	result := body(r, own, args)
	if !wasEscaped || !x.is(kindString) && !f.Writes || result.is(isJSON) {
		return result
	}
	return r.escapedAgain(result)
}

// escapedAgain makes markup of the strings that a function has made from what markup reads as.
// They are written as plain ones would be, but a later raw() finds their data still escaped.
func (r *run) escapedAgain(v value) value {
	if v.kind == kindVector {
		for i, item := range v.vector().items {
			r.Step(1)
			v.vector().items[i] = r.escapedAgain(item)
		}
	}
	if !v.is(kindString) || v.is(markup) || r.unit.escapes.Index(v.string()) == v.size() {
		return v
	}
	start := r.hold()
	r.writeEncoded(v.string(), r.unit.escapes)
	return text(r.capture(start)).with(r.unit.textKind())
}
