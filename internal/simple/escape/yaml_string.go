package escape

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// This file knows which strings readers of YAML 1.1 and of 1.2 take for themselves.

// YAMLNeedsQuotes reports whether some reader would take s, in block style, for anything but that string.
func YAMLNeedsQuotes(s string) bool {
	return readsAsOtherType(s) || startsWithSyntax(s) || endsEarly(s)
}

// startsWithSyntax reports whether no plain scalar can start as s does, which is not empty.
func startsWithSyntax(s string) bool {
	return strings.IndexByte(" ?:,[]{}#&*!|>'\"%@`", s[0]) >= 0 || s[0] == '-' && isBlankAt(s, 1) ||
		isDocumentMarker(s) || strings.HasPrefix(s, "\u00a0") // Before a key, a no-break space looks like indentation.
}

// endsEarly reports whether a plain scalar cannot hold all of s, which is not empty.
func endsEarly(s string) bool {
	isASCII := true
	for i := range len(s) {
		switch c := s[i]; {
		case isInYAMLWord[c]:
		case c >= '\x7f':
			isASCII = false
		case c < ' ', c == ':' && isBlankAt(s, i+1), c == ' ' && (i+1 == len(s) || s[i+1] == '#'):
			return true
		}
	}
	return !isASCII && (!fitsYAMLLine(s) || strings.Contains(s, "\ufffd"))
}

// fitsYAMLLine reports whether s can stand on one line without escapes.
func fitsYAMLLine(s string) bool {
	for i, c := range s {
		if c < ' ' && c != '\t' || c >= '\x7f' && YAMLQuotes.escapes(c) && !strings.HasPrefix(s[i:], "\ufffd") {
			return false
		}
	}
	return true
}

// escapeForYAML escapes the characters that a string of JSON may have, but one of YAML may not.
func escapeForYAML(json string) string {
	var escaped strings.Builder
	for _, c := range json {
		if c >= '\x7f' && c != utf8.RuneError && YAMLQuotes.escapes(c) {
			escaped.WriteString(escapeOf(c))
		} else {
			escaped.WriteRune(c)
		}
	}
	return escaped.String()
}

var yamlWords = []string{"", "~", "null", "true", "false", "y", "n", "yes", "no", "on", "off", "=", "<<"}

// yamlNumeric matches a date or a number in any reader's notation, once underscores are taken out:
// 0x1F, 0510, 1:30, 1,000, 1e3.
var yamlNumeric = lazyPattern(
	`(?i)^[-+]?(0[box][-+]?[\da-f,]*|[\d.,:]*(e[-+]?\d+)?|\.inf|\.nan|\d{4}-\d\d?-\d\d?([t ].*)?)$`)

// LongestYAMLNumber is the length above which a string that starts like a number is quoted without a closer look.
const LongestYAMLNumber = 200

// readsAsOtherType reports whether some reader may take s for null, a boolean, a number, a date or a special key.
func readsAsOtherType(s string) bool {
	if s == "" || strings.IndexByte("0123456789+-.", s[0]) < 0 {
		isWord := func(word string) bool { return len(word) == len(s) && strings.EqualFold(word, s) }
		return len(s) <= len("false") && slices.ContainsFunc(yamlWords, isWord)
	}
	if len(s) > LongestYAMLNumber {
		return true
	}
	// The pattern is slow, and the commonest strings are told without it: 1.10, 128Mi, --port.
	switch rest := strings.TrimLeft(s[1:], "0123456789.,:_"); {
	case rest == "":
		return true
	case strings.IndexByte("bBoOxXeEiInN-", rest[0]) < 0 || strings.HasPrefix(s, "--"):
		return false
	}
	return yamlNumeric().MatchString(strings.ReplaceAll(s, "_", ""))
}
