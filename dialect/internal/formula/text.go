package formula

import (
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/engine"
)

// SameText compares two strings and pays for it.
func (r *Run[V]) SameText(a, b string) bool {
	if len(a) != len(b) {
		return false
	}
	r.Walk(len(a))
	return a == b
}

// Pieces calls f with s in pieces of whole characters, short enough that a cancelled
// run is seen between two. Each byte is charged the given sixteenths of a step.
func (r *Run[V]) Pieces(s string, cost int, f func(piece string)) {
	for s != "" {
		n := min(len(s), engine.PieceSize)
		for back := 1; back < utf8.UTFMax && n < len(s) && !utf8.RuneStart(s[n]); back++ {
			n--
		}
		r.Walk(n * cost)
		f(s[:n])
		s = s[n:]
	}
}

// Rewrite joins what f makes of the [Run.Pieces] of s. Each byte is charged a step.
func (r *Run[V]) Rewrite(s string, f func(piece string) string) string {
	var pieces []string
	r.Pieces(s, 16, func(piece string) {
		piece = f(piece)
		r.Alloc(len(piece), 1)
		pieces = append(pieces, piece)
	})
	return r.Concat(pieces)
}

// Concat joins strings and pays for it.
func (r *Run[V]) Concat(pieces []string) string {
	if len(pieces) == 1 {
		return pieces[0]
	}
	size := 0
	for _, s := range pieces {
		r.Alloc(len(s), 1)
		size += len(s)
	}
	var out strings.Builder
	out.Grow(size)
	for _, s := range pieces {
		r.Pieces(s, 1, func(piece string) { out.WriteString(piece) })
	}
	return out.String()
}

// A TextBuilder builds a string whose length is not known, and pays as it goes.
type TextBuilder[V any] struct {
	r     *Run[V]
	full  []string
	short strings.Builder // the short pieces after those
}

// NewText returns an empty builder.
func (r *Run[V]) NewText() *TextBuilder[V] { return &TextBuilder[V]{r: r} }

// Put adds s.
func (b *TextBuilder[V]) Put(s string) {
	b.r.Alloc(len(s), 1)
	b.r.Step(2 + len(s)/16)
	if b.short.Len()+len(s) <= engine.PieceSize {
		b.short.WriteString(s)
		return
	}
	b.full = append(b.full, b.short.String(), s)
	b.short.Reset()
}

func (b *TextBuilder[V]) String() string { return b.r.Concat(append(b.full, b.short.String())) }
