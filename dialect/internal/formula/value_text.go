package formula

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/wording"
)

// Write gives the text of v to put, in pieces.
func (t *Typing) Write(v Value, put func(string)) {
	switch v.Kind {
	case TypeInt:
		put(strconv.FormatInt(v.Int(), 10))
	case TypeFloat:
		put(t.decimal(v.Float()))
	case TypeBoolean:
		put(strconv.FormatBool(v.Bits != 0))
	case TypeString:
		t.WriteString(v.Text(), put)
	case TypeName:
		put("@")
		put(v.Text())
	case TypeList:
		t.writeParts("[", v.Parts(), "]", put)
	case TypeDict:
		t.writeParts("{", v.Parts(), "}", put)
	default:
		put(t.Nouns(v.Kind))
	}
}

func (t *Typing) writeParts(opener string, p *Parts[Value], closer string, put func(string)) {
	put(opener)
	for i, item := range p.Items {
		if i > 0 {
			put(", ")
		}
		if p.IsDict {
			put(p.Keys[i])
			put(": ")
		}
		t.Write(item, put)
	}
	put(closer)
}

// decimal returns the shortest decimal that reads back as x, without an exponent.
func (t *Typing) decimal(x float64) string {
	switch {
	case math.IsNaN(x):
		return t.NaN
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// Text returns the whole text of v.
func (t *Typing) Text(v Value) string {
	var text strings.Builder
	t.Write(v, func(s string) { text.WriteString(s) })
	return text.String()
}

// Describe puts a value into words for a message, as in "the number 3".
func (t *Typing) Describe(v Value) string {
	switch v.Kind {
	case TypeString:
		return "the string " + wording.Quote(v.Text())
	case TypeBoolean, TypeInt, TypeFloat, TypeName:
		return "the " + t.Nouns(v.Kind) + " " + wording.Shorten(t.Text(v))
	case 0:
		return "the zero Value"
	}
	return t.Phrase(v.Kind)
}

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

// Rewrite joins what f makes of the [Run.Pieces] of s. Each byte is charged a step.
func (r *Run) Rewrite(s string, f func(piece string) string) string {
	var pieces []string
	r.Pieces(s, 16, func(piece string) {
		piece = f(piece)
		r.Alloc(len(piece), 1)
		pieces = append(pieces, piece)
	})
	return r.Concat(pieces)
}

// Concat joins strings and pays for it.
func (r *Run) Concat(pieces []string) string {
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
type TextBuilder struct {
	r     *Run
	full  []string
	short strings.Builder // the short pieces after those
}

// NewText returns an empty builder.
func (r *Run) NewText() *TextBuilder { return &TextBuilder{r: r} }

// Put adds s.
func (b *TextBuilder) Put(s string) {
	b.r.Alloc(len(s), 1)
	b.r.Step(2 + len(s)/16)
	if b.short.Len()+len(s) <= engine.PieceSize {
		b.short.WriteString(s)
		return
	}
	b.full = append(b.full, b.short.String(), s)
	b.short.Reset()
}

func (b *TextBuilder) String() string { return b.r.Concat(append(b.full, b.short.String())) }
