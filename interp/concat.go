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
	h := r.joinEscaping(a, b)
	return r.appendString(r.part(a, h), r.part(b, h).string()).markedIf(h != nil)
}

// joinEscaping returns how the parts of a joined string are escaped: not at all, as
// nil, unless there is markup among them.
func (r *run) joinEscaping(a, b value) *hole {
	if r.unit.escapes != nil && (r.hasMarkup(a, 0) || r.hasMarkup(b, 0)) {
		return &r.unit.escaping
	}
	return nil
}

func (r *run) hasMarkup(v value, depth int) bool {
	if !v.is(kindVector) {
		return v.is(markup)
	}
	r.Descend(depth)
	for i := range v.length() {
		r.Step(1)
		if r.hasMarkup(r.itemAt(v, i, depth), depth+1) {
			return true
		}
	}
	return false
}

// part returns v as a string for joining.
func (r *run) part(v value, h *hole) value {
	if v.is(markup) || v.is(kindString) && h == nil {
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
