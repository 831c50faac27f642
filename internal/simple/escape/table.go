package escape

import (
	"cmp"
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

// Append appends s, escaped, to buf, which must have room for [LongestReplacement] bytes for each
// of s, and may be written to beyond the result. It copies without calls, which is quickest for short strings.
func (t *Table) Append(buf []byte, s string) []byte {
	if t == &xmlTable && len(s) >= 8 {
		return appendXML(buf, s)
	}
	n, buf := len(buf), buf[:cap(buf)]
	for i := range len(s) {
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

// appendXML is Append for xmlTable and at least 8 bytes. It copies 8 at once, up to one that may need a replacement.
func appendXML(buf []byte, s string) []byte {
	i, n, last, buf := 0, len(buf), len(s)-8, buf[:cap(buf)]
	for i < len(s) {
		var word uint64
		if i <= last {
			word = binary.LittleEndian.Uint64([]byte(s[i : i+8]))
		} else {
			word = binary.LittleEndian.Uint64([]byte(s[last:])) >> (uint(i-last) * 8 & 63)
		}
		binary.LittleEndian.PutUint64(buf[n:n+8], word)
		marks := xmlMarks(word)
		if marks == 0 {
			i, n = i+8, n+8
			continue
		}
		plain := bits.TrailingZeros64(marks) / 8
		replacement := &xmlReplacements[s[i+plain]%64]
		*(*[8]byte)(buf[n+plain : n+plain+8]) = replacement.text
		i, n = i+plain+1, n+plain+replacement.size
	}
	return buf[:n-(i-len(s))]
}

// xmlReplacements has what stands for each byte that xmlMarks finds, in a form that is copied without a loop.
var xmlReplacements = func() (all [64]struct {
	text [8]byte
	size int
}) {
	for c := range all {
		all[c].size = copy(all[c].text[:], cmp.Or(xmlTable[c], string(rune(c))))
	}
	return all
}()

// xmlMarks returns a word whose lowest set bit lies in the first byte of word that is one of " # & ' < >, or 0.
// Those are xmlTable's bytes and "#": the first four differ only in bits 0 and 2, and the last two in bit 1.
func xmlMarks(word uint64) uint64 {
	const each = 0x0101010101010101
	quotes, angles := (word|5*each)^'\''*each, (word|2*each)^'>'*each // these have 0 for such a byte
	return ((quotes-each)&^quotes | (angles-each)&^angles) & (0x80 * each)
}
