// Package escape knows the escape modes: which a file's name picks, what each
// does to a string, and what a hole's place in a document allows.
package escape

import (
	"fmt"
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

func (t *Table) Append(buf []byte, s string) []byte {
	n, buf := len(buf), buf[:cap(buf)]
	for {
		i, out := 0, buf[n:n+len(s)]
		for ; i < len(s) && t[s[i]] == ""; i++ {
			out[i] = s[i]
		}
		if n += i; i == len(s) {
			return buf[:n]
		}
		for _, c := range []byte(t[s[i]]) {
			buf[n] = c
			n++
		}
		s = s[i+1:]
	}
}
