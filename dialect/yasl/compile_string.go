package yasl

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
)

// substitution compiles a string or a word that has holes.
func (c *compiler) substitution(p *pattern) textCode {
	var parts []textCode
	for i, s := range p.Texts {
		if t := newText(s); s != "" {
			parts = append(parts, func(*run) text { return t })
		}
		if i < len(p.Holes) {
			parts = append(parts, c.text(p.Holes[i]))
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return func(r *run) text {
		base := len(r.operands)
		for _, part := range parts {
			t := part(r)
			r.At = &p.At
			r.pushOperand(operand{text: t})
		}
		joined := r.join(r.operands[base:])
		r.operands = r.operands[:base]
		return joined
	}
}

// extensible is the length from which a text keeps its buffer, so that s := "{s}{x}" in a loop takes linear time.
const extensible = 128

// join returns the texts one after another. It overwrites parts.
func (r *run) join(parts []operand) text {
	const smallLength = smallDigits + 4 // with a sign, a point and a leading 0
	most := 0
	r.Step(2 + len(parts))
	for i, p := range parts {
		if p.text.form.class == classBig {
			parts[i].text = text{0, &form{s: r.spell(p.text)}}
		}
		most += max(len(parts[i].text.form.s), smallLength)
	}
	first := parts[0].text.form
	if most < extensible+len(parts)*smallLength {
		r.scratch = r.scratch[:0]
		for _, p := range parts {
			r.scratch = p.text.appendTo(r.scratch)
		}
		r.Alloc(len(r.scratch), 1)
		return r.newText(string(r.scratch))
	}
	buffer := first.buffer
	if buffer != nil && buffer.Len() == len(first.s) && buffer.Cap() >= most {
		parts = parts[1:]
	} else {
		if buffer != nil && buffer.Len() == len(first.s) {
			most *= 2
		}
		r.Alloc(most, 1)
		buffer = &strings.Builder{}
		buffer.Grow(most)
	}
	for _, p := range parts {
		for s := r.spell(p.text); s != ""; {
			n := min(len(s), engine.PieceSize)
			r.Walk(n)
			buffer.WriteString(s[:n])
			s = s[n:]
		}
	}
	// Only digits make it costly to see whether a text is numeric.
	s := buffer.String()
	r.Step(numberLike(s) / 16)
	t := r.paid(newText(s))
	if t.form.s != "" {
		t.form.buffer = buffer
	}
	return t
}

// numberLike returns how many bytes at the start of s could belong to a number.
func numberLike(s string) (n int) {
	for n < len(s) && '-' <= s[n] && s[n] <= '9' {
		n++
	}
	return n
}
