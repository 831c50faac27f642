package escape

import (
	"encoding/binary"
	"math/bits"
)

// A Table gives the replacement of each byte, or "" for a byte that stays.
type Table [256]string

var (
	xmlTable = Table{'&': "&amp;", '<': "&lt;", '>': "&gt;", '"': "&#34;", '\'': "&#39;"}

	latexTable = Table{
		'#': `\#`, '$': `\$`, '%': `\%`, '&': `\&`, '_': `\_`, '{': `\{`, '}': `\}`,
		'\\': `\textbackslash{}`, '^': `\textasciicircum{}`, '~': `\textasciitilde{}`,
		'<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	}
)

// Index returns the position of the first byte of s that is replaced, or len(s).
func (t *Table) Index(s string) int {
	for i := range len(s) {
		if t[s[i]] != "" {
			return i
		}
	}
	return len(s)
}

// LongestReplacement is the most bytes that a table may put in place of one.
const LongestReplacement = len(`\textasciicircum{}`)

// Append appends s, escaped, to buf, which must have room for [LongestReplacement] bytes for
// each of s, and may be written to beyond the result. It makes no calls, which is quickest for short strings.
func (t *Table) Append(buf []byte, s string) []byte {
	n, buf := len(buf), buf[:cap(buf)]
	byWords := t == &xmlTable && len(s) >= 8
	for i := 0; i < len(s); i++ {
		for byWords { // copy up to the next byte that may need a replacement, 8 at a time
			from := min(i, len(s)-8)
			word := binary.LittleEndian.Uint64([]byte(s[from:from+8])) >> (uint(i-from) * 8 & 63)
			binary.LittleEndian.PutUint64(buf[n:n+8], word)
			if marks := xmlMarks(word); marks != 0 {
				plain := bits.TrailingZeros64(marks) / 8
				i, n = i+plain, n+plain
				break
			}
			i, n = i+8, n+8
			if i >= len(s) {
				return buf[:n-(i-len(s))]
			}
		}
		replacement := t[s[i]]
		if replacement == "" {
			buf[n] = s[i]
			n++
			continue
		}
		for _, c := range []byte(replacement) {
			buf[n] = c
			n++
		}
	}
	return buf[:n]
}

// xmlMarks returns a word whose lowest set bit lies in the first byte of word that is one of " # & ' < >, or 0.
// Those are xmlTable's bytes and "#": the first four differ only in bits 0 and 2, and the last two in bit 1.
func xmlMarks(word uint64) uint64 {
	const each = 0x0101010101010101
	quotes, angles := (word|5*each)^'\''*each, (word|2*each)^'>'*each // these have 0 for such a byte
	return ((quotes-each)&^quotes | (angles-each)&^angles) & (0x80 * each)
}
