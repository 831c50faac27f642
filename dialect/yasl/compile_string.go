package yasl

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
)

// substitution compiles a string or a word that has holes.
func (c *compiler) substitution(p *pattern) textCode {
	var parts []morphCode
	for i, s := range p.Texts {
		if s != "" {
			m := morphOf(newText(s))
			parts = append(parts, func(*run) morph { return m })
		}
		if i < len(p.Holes) {
			parts = append(parts, c.textMorph(p.Holes[i]))
		}
	}
	if len(parts) == 1 { // A lone hole, as in tally.{key}, must not copy its text each time.
		return func(r *run) text { return parts[0](r).text() }
	}
	return func(r *run) text {
		r.pushArgs(parts, &p.At)
		return r.join(r.popArgs(len(parts)))
	}
}

// extensible is the length from which a text keeps its buffer, so that s := "{s}{x}" in a loop takes linear time.
const extensible = 128

// join returns the texts of parts, one after another.
func (r *run) join(parts []morph) text {
	r.Step(2 + len(parts))
	pieces, size := make([]string, 0, 8), 0
	for i, part := range parts {
		pieces = append(pieces, r.spell(part.text()))
		size += len(pieces[i])
	}
	// The first text can grow in its buffer if no other text has done so already.
	buffer := parts[0].text().form.buffer
	grows := buffer != nil && buffer.Len() == len(pieces[0])
	if grows && buffer.Cap() >= size {
		pieces = pieces[1:]
	} else {
		if grows {
			size *= 2
		}
		r.Alloc(size, 1)
		buffer = &strings.Builder{}
		buffer.Grow(size)
	}
	for _, s := range pieces {
		for s != "" {
			n := min(len(s), engine.PieceSize)
			r.Walk(n)
			buffer.WriteString(s[:n])
			s = s[n:]
		}
	}
	// Seeing whether a text is numeric reads only its leading digits, so only those are charged.
	s := buffer.String()
	r.Step(numberLike(s) / 16)
	t := r.paid(newText(s))
	if len(s) >= extensible {
		t.form.buffer = buffer
	}
	return t
}

// numberLike returns how many bytes at the start of s could belong to a number.
func numberLike(s string) int { return leading(s, '-', '9') }
