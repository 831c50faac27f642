package escape

import (
	"fmt"
	"iter"
	"strings"
	"unicode/utf8"
)

// A Quoting is how a string is written between double quotes, with the escapes that JSON has.
type Quoting uint8

// The quotings. Each escapes all that the first does.
const (
	JSONQuotes   Quoting = iota
	ScriptQuotes         // also < > &, so that the string cannot end a <script>
	YAMLQuotes           // also the characters that YAML or TOML forbids, or that a reader may take for a line end
)

var shortEscapes = [...]string{'"': `\"`, '\\': `\\`, '\b': `\b`, '\f': `\f`, '\n': `\n`, '\r': `\r`, '\t': `\t`}

// plainInQuotes has the commonest bytes that no quoting escapes.
var plainInQuotes = setOf(nameBytes + " .,-/:")

// Pieces yields what stands for s between the quotes. A byte that is not UTF-8 becomes U+FFFD.
func (q Quoting) Pieces(s string) iter.Seq[string] {
	return func(yield func(string) bool) {
		done := 0
		for i, c := range s {
			if plainInQuotes[s[i]] || !q.escapes(c) || strings.HasPrefix(s[i:], "\uFFFD") {
				continue
			}
			if !yield(s[done:i]) || !yield(escapeOf(c)) {
				return
			}
			_, size := utf8.DecodeRuneInString(s[i:])
			done = i + size
		}
		yield(s[done:])
	}
}

func (q Quoting) escapes(c rune) bool {
	if c < '\x7f' {
		return c < ' ' || c == '"' || c == '\\' || q == ScriptQuotes && (c == '<' || c == '>' || c == '&')
	}
	if q == YAMLQuotes && (c <= '\u009f' || c == '\ufeff' || c == '\ufffe' || c == '\uffff') {
		return true
	}
	return c == utf8.RuneError || c == '\u2028' || c == '\u2029' // Older JavaScript ends a line at those two.
}

func escapeOf(c rune) string {
	if int(c) < len(shortEscapes) && shortEscapes[c] != "" {
		return shortEscapes[c]
	}
	if c < utf8.RuneSelf {
		return asciiEscapes[6*c:][:6]
	}
	return fmt.Sprintf(`\u%04x`, c)
}

// asciiEscapes has \u0000 to \u007f in a row, so that the commonest escapes need no allocation.
var asciiEscapes = func() string {
	const hex = "0123456789abcdef"
	var all []byte
	for c := range utf8.RuneSelf {
		all = append(all, '\\', 'u', '0', '0', hex[c/16], hex[c%16])
	}
	return string(all)
}()

// writeInQuotes writes s where double quotes are open.
func (d *document) writeInQuotes(s string, q Quoting) {
	for piece := range q.Pieces(s) {
		d.write(piece)
	}
}

// writeQuoted writes s in double quotes of its own.
func (d *document) writeQuoted(s string, q Quoting) {
	d.write(`"`)
	d.writeInQuotes(s, q)
	d.write(`"`)
}
