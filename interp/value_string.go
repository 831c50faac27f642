package interp

import (
	"encoding/binary"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/engine"
)

// This file walks strings a piece at a time, so that the limits and the context
// can stop an operation on a very long one.

// charCost is how many times slower it is to go through characters than to copy them.
const charCost = 4

// pieces yields s in parts that end between characters, and charges for going through those.
func (r *run) pieces(s string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for s != "" {
			n := min(len(s), engine.PieceSize)
			for i := 1; i < utf8.UTFMax && n < len(s) && !utf8.RuneStart(s[n]); i++ {
				n++
			}
			if isASCII(s[:n]) {
				r.Walk(n)
			} else {
				r.Walk(n * charCost)
			}
			if !yield(s[:n]) {
				return
			}
			s = s[n:]
		}
	}
}

func isASCII(s string) bool {
	var all uint64
	for ; len(s) >= 8; s = s[8:] {
		all |= binary.LittleEndian.Uint64([]byte(s[:8]))
	}
	for i := range len(s) {
		all |= uint64(s[i])
	}
	return all&0x8080808080808080 == 0
}

func (r *run) countChars(s string) (n int) {
	if len(s) <= engine.PieceSize && isASCII(s) {
		r.Walk(len(s))
		return len(s)
	}
	for piece := range r.pieces(s) {
		n += utf8.RuneCountInString(piece)
	}
	return n
}

// A charCache remembers what is known of the last long string that was measured, so
// that a loop over its positions does not count from the start each time.
type charCache struct {
	s            string
	chars        int // of all of s; 0 if not counted yet
	char, offset int // the last position asked for
}

func (c *charCache) moveTo(s string) {
	if !identical(c.s, s) {
		*c = charCache{s: s}
	}
}

// offsetOf is skipChars for a string that may be asked about again.
func (r *run) offsetOf(s string, char int) int {
	if len(s) < shortString {
		return r.skipChars(s, char)
	}
	c := &r.charCache
	c.moveTo(s)
	if c.chars == len(s) {
		return min(char, len(s))
	}
	if char < c.char {
		c.char, c.offset = 0, 0
	}
	c.offset += r.skipChars(s[c.offset:], char-c.char)
	c.char = char
	return c.offset
}

// charsOf counts the characters of a string value. One that grows in a loop is not counted again from its start.
func (r *run) charsOf(v value) int {
	s := v.string()
	if len(s) < shortString {
		return r.countChars(s)
	}
	if !v.is(growable) {
		r.charCache.moveTo(s)
		if r.charCache.chars == 0 {
			r.charCache.chars = r.countChars(s)
		}
		return r.charCache.chars
	}
	buf := v.buffer()
	if buf.counted > len(s) || buf.counted < len(s) && !utf8.RuneStart(s[buf.counted]) {
		buf.counted, buf.chars = 0, 0
	}
	buf.counted, buf.chars = len(s), buf.chars+r.countChars(s[buf.counted:])
	return buf.chars
}

// skipChars returns the offset after the first n characters of s, or its length.
func (r *run) skipChars(s string, n int) (offset int) {
	for piece := range r.pieces(s[:min(len(s), min(n, len(s))*utf8.UTFMax)]) {
		for i := range piece {
			n--
			if n < 0 {
				return offset + i
			}
		}
		offset += len(piece)
	}
	return offset
}

// index is strings.Index.
func (r *run) index(s, sub string) int {
	for offset := 0; ; offset += engine.PieceSize + len(sub) {
		end := min(len(s), offset+engine.PieceSize+2*len(sub))
		if i := strings.Index(s[offset:end], sub); i >= 0 {
			r.Step(1 + (i+len(sub))/16)
			return offset + i
		}
		r.Walk(end - offset)
		if end == len(s) {
			return -1
		}
	}
}

// mostParts returns how many parts split yields. It may stop counting when no vector could hold them.
func (r *run) mostParts(s, sep string) (n int) {
	if len(s) <= engine.PieceSize && sep != "" {
		r.Walk(len(s))
		return strings.Count(s, sep) + 1
	}
	for range r.split(s, sep) {
		n++
		if !r.Budget.Affords(n, valueSize) {
			break
		}
	}
	return n
}

// split yields the parts of s between each sep, or its characters if sep is empty.
func (r *run) split(s, sep string) iter.Seq[string] {
	return func(yield func(string) bool) {
		s := s // so that it can be gone through again
		for sep == "" {
			_, n := utf8.DecodeRuneInString(s)
			r.Step(1)
			if n == 0 || !yield(s[:n]) {
				return
			}
			s = s[n:]
		}
		for {
			i := r.index(s, sep)
			if i < 0 {
				yield(s)
				return
			}
			if !yield(s[:i]) {
				return
			}
			s = s[i+len(sep):]
		}
	}
}

// repeated returns before, then s n times, then after.
func (r *run) repeated(before, s string, n int, after string) value {
	if !r.Budget.Affords(n, len(s)) {
		r.Alloc(n, len(s)) // fails, before the product can overflow
	}
	var b strings.Builder
	end := len(before) + n*len(s)
	r.reserve(&b, end+len(after))
	r.appendText(&b, before)
	for done := s; b.Len() < end; done = b.String()[len(before):] {
		r.appendText(&b, done[:min(len(done), end-b.Len())])
	}
	r.appendText(&b, after)
	return text(b.String())
}

// shortString is the length below which a string is not worth a buffer.
const shortString = 64

// concat is "a ++ b".
func (r *run) concat(a, b value) value {
	r.Step(1)
	if r.isFromGo() {
		a, b = r.goOperand(a), r.goOperand(b)
	}
	if r.joinsScanned(a, 0) || r.joinsScanned(b, 0) {
		return r.concatMarked(r.asMarked(a), r.asMarked(b))
	}
	bits, h := r.joined(a, b)
	return r.appendString(r.part(a, h), r.part(b, h).string()).with(bits | a.kind&b.kind&isLiteral)
}

// part returns v as a string that is about to be joined. Unless h is nil, that escapes it.
func (r *run) part(v value, h *hole) value {
	if v.is(kindString) && (h == nil || h.writesAsIs(v.kind)) {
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

// built returns a copy of text that was built in r.digits. It charges afterwards, so the size must be bounded.
func (r *run) built(buf []byte) value {
	r.digits = buf
	r.Step(len(buf) / 4)
	return text(r.keep(temporaryString(buf)))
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
