package interp

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
)

// shortString is the length below which a string is not worth a buffer.
const shortString = 64

// concat is "a ++ b".
func (r *run) concat(a, b value) value {
	r.Step(1)
	bits := r.joined(a, b)
	h := r.escapingFor(bits)
	return r.appendString(r.part(a, h), r.part(b, h).string()).with(bits)
}

// part returns v as a string for joining.
func (r *run) part(v value, h *hole) value {
	if v.is(kindString) && (h == nil || v.is(h.markup)) {
		return v
	}
	start := r.hold()
	r.writeValue(v, h, 0)
	return text(r.capture(start))
}

// appendString returns a and b joined. If a ends its buffer it is extended in
// place, so that a string built up in a loop costs time in proportion to its length.
func (r *run) appendString(a value, b string) value {
	n := a.size() + len(b)
	if n < shortString {
		r.Alloc(n, 1)
		return text(a.string() + b)
	}
	extends := a.is(growable) && a.buffer().Len() == a.size()
	if extends && n <= a.buffer().Cap() {
		r.appendText(&a.buffer().Builder, b)
		return a.buffer().value()
	}
	buf := &buffer{}
	if extends {
		buf.counted, buf.chars = a.buffer().counted, a.buffer().chars
		if r.Budget.Affords(n, 2) {
			n *= 2
		}
	}
	r.reserve(&buf.Builder, n)
	r.appendText(&buf.Builder, a.string())
	r.appendText(&buf.Builder, b)
	return buf.value()
}

// reserve gives an empty builder room for n bytes. Unlike make, it spends no time on clearing them.
func (r *run) reserve(b *strings.Builder, n int) {
	r.Alloc(n, 1)
	b.Grow(n)
}

// appendText appends s to b, which has room for it.
func (r *run) appendText(b *strings.Builder, s string) {
	for s != "" {
		n := min(len(s), engine.PieceSize)
		r.Walk(n)
		b.WriteString(s[:n])
		s = s[n:]
	}
}
