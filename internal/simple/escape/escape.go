// Package escape knows the escape modes: which a file's name picks, what each
// does to a string, and what a hole's place in a document allows.
package escape

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"path/filepath"
	"strings"
)

// A Mode is a way to escape the strings that holes write.
type Mode string

// The modes, by the names that users give.
const (
	None  Mode = "none"
	XML   Mode = "xml"
	HTML  Mode = "html"
	LaTeX Mode = "latex"
)

// Check returns an error unless m is one of the modes.
func (m Mode) Check() error {
	if m != None && m.Table() == nil {
		return fmt.Errorf("there is no escape mode %q; choose none, html, xml or latex", m)
	}
	return nil
}

// Extension returns the last extension of name in lower case, with ".sscript" taken off first.
func Extension(name string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".sscript"))
}

// ForName returns the mode that a file's name picks.
func ForName(name string) Mode {
	switch Extension(name) {
	case ".xml":
		return XML
	case ".html", ".htm", ".svg":
		return HTML
	case ".tex":
		return LaTeX
	}
	return None
}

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

// HasTags reports whether m is HTML or XML.
func (m Mode) HasTags() bool { return m == HTML || m == XML }

// Table returns the mode's replacements, or nil if it has none.
func (m Mode) Table() *Table {
	switch m {
	case XML, HTML:
		return &xmlTable
	case LaTeX:
		return &latexTable
	}
	return nil
}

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
