package escape

import (
	"html"
	"strings"
)

// This file reads markup back: HTML's, XML's and LaTeX's.

// Next returns the first piece of what markup reads as, and how many bytes of markup that takes.
// A piece is the one character of an escape, or else at most the given number of bytes that stand for themselves.
func (m Mode) Next(markup string, most int) (piece string, size int) {
	char, size := m.escapeAt(markup)
	if size > 0 {
		return char, size
	}
	size = min(most, len(markup))
	if i := strings.IndexAny(markup[1:size], `&\{`); i >= 0 {
		size = i + 1
	}
	return markup[:size], size
}

// escapeAt returns the character of the escape that markup starts with, and the length of that escape, or 0.
func (m Mode) escapeAt(markup string) (char string, size int) {
	chars := `&<>"'`
	switch {
	case m == LaTeX && (strings.HasPrefix(markup, "{[}") || strings.HasPrefix(markup, "{*}")):
		return markup[1:2], 3
	case m == LaTeX && strings.HasPrefix(markup, `\\`): // a line break, whose second half starts no escape
		return markup[:2], 2
	case m == LaTeX && markup[0] == '\\':
		chars = `#$%&_{}\^~<>|`
	case m == LaTeX || markup[0] != '&':
		return "", 0
	}
	table := m.Table()
	for i := range len(chars) {
		if strings.HasPrefix(markup, table[chars[i]]) {
			return chars[i : i+1], len(table[chars[i]])
		}
	}
	if m == LaTeX {
		return "", 0
	}
	return referenceAt(markup)
}

// IsTag reports whether a result of [Mode.Next] has the start of a tag, or of a command of LaTeX.
func (m Mode) IsTag(piece string, size int) bool {
	start := "<"
	if m == LaTeX {
		start = `\`
	}
	return size == len(piece) && strings.Contains(piece, start)
}

var tagStart = lazyPattern(`<([A-Za-z/!?]|$)`)

// LooksLikeHTML reports whether text would not read as itself in HTML, as it has the start of a tag, or an escape.
func LooksLikeHTML(text string) bool {
	return tagStart().MatchString(text) || html.UnescapeString(text) != text
}
