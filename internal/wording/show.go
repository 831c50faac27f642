// Package wording is what the messages of all languages share: how they repeat a user's
// text, and how they find the name that was probably meant.
package wording

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// longestShown is how many characters of source or data a message repeats.
const longestShown = 40

// Shorten cuts text to a length that a message can repeat.
func Shorten(text string) string {
	n := 0
	for i := range text {
		n++
		if n > longestShown {
			return text[:i] + "…"
		}
	}
	return text
}

// Quote returns the start of text in double quotes, with control characters escaped.
func Quote(text string) string { return strconv.Quote(Shorten(text)) }

// Character names the first character of text, by its code if it cannot be seen.
func Character(text string) string {
	c, size := utf8.DecodeRuneInString(text)
	l, looksAlike := findLookAlike(c)
	switch {
	case looksAlike && unicode.IsPrint(c):
		return fmt.Sprintf("the %s %c", l.name, c)
	case looksAlike:
		return fmt.Sprintf("the %s %U", l.name, c)
	case c == utf8.RuneError && size == 1:
		return fmt.Sprintf("the byte 0x%02X, which is not UTF-8,", text[0])
	case unicode.IsMark(c):
		return fmt.Sprintf("the separate accent or mark %U", c)
	case !unicode.IsPrint(c):
		return fmt.Sprintf("the invisible character %U", c)
	}
	return "the character " + string(c)
}

// longestMessage is how many bytes of a user's own message are repeated.
const longestMessage = 1000

// Message returns a user's own message as one line of bounded length, with its control characters escaped.
func Message(text string) string {
	var b strings.Builder
	for i, c := range text {
		switch quoted := strconv.QuoteRune(c); {
		case i > longestMessage:
			return b.String() + "…"
		case unicode.IsControl(c):
			b.WriteString(quoted[1 : len(quoted)-1])
		default:
			b.WriteRune(c)
		}
	}
	return b.String()
}

// Or joins alternatives for a sentence, as in "a, b or c".
func Or(words []string) string { return listed(words, " or ") }

// And joins words for a sentence, as in "a, b and c".
func And(words []string) string { return listed(words, " and ") }

func listed(words []string, beforeLast string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + beforeLast + words[last]
	}
	return strings.Join(words, "")
}

// Count returns a number with its noun, as in "1 item" and "2 items".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
