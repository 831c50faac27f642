package formula

import (
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/engine"
)

// sameText compares two strings and pays for it.
func (r *Run) sameText(a, b string) bool {
	if len(a) != len(b) {
		return false
	}
	r.Walk(len(a))
	return a == b
}

// Pieces calls f with s in pieces of whole characters, short enough that a cancelled
// run is seen between two. Each byte is charged the given sixteenths of a step.
func (r *Run) Pieces(s string, cost int, f func(piece string)) {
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

// Build returns all that write puts, and pays as it goes.
func (r *Run) Build(write func(put func(string))) Value {
	var out strings.Builder
	write(func(s string) {
		r.Alloc(len(s), 2) // the buffer is copied as it grows
		r.Step(2)
		r.Pieces(s, 1, func(piece string) { out.WriteString(piece) })
	})
	return Text(out.String())
}

// Rewrite joins what f makes of the [Run.Pieces] of s. Each byte is charged a step.
func (r *Run) Rewrite(s string, f func(piece string) string) Value {
	return r.Build(func(put func(string)) {
		r.Pieces(s, 16, func(piece string) { put(f(piece)) })
	})
}

// Concat joins strings and pays for it.
func (r *Run) Concat(pieces []string) Value {
	if len(pieces) == 1 {
		return Text(pieces[0])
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
	return Text(out.String())
}
