package secret

import (
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
)

// This file finds the secrets on a line of JSON, YAML or TOML. The file may be broken, so no parser can say
// where they are. Where a value's end is in doubt, the rest of the line is taken for it.

// A Line is a line of a data file, with stars in place of its secrets.
type Line struct {
	Text    string
	written string
	secrets []part
}

const stars = "***"

// farthest is how many bytes before and after a fault are searched on its line.
const farthest = 1 << 16

// LineAt returns the line that has the byte at an offset of text.
func LineAt(text string, offset int) Line {
	start := strings.LastIndexByte(text[:offset], '\n') + 1
	line, _, _ := strings.Cut(text[start:], "\n")
	line = line[:min(len(line), offset-start+farthest)]
	secrets := secretsOn(line, max(0, offset-start-farthest))
	if isInside(text[:start], line) {
		value := max(keyEnd(line), len(line)-len(strings.TrimLeft(line, " \t")))
		secrets = appendValue(nil, line, value, len(line))
	}
	return Line{replace(line, secrets, stars), line, secrets}
}

// Place returns where a byte of the written line is in [Line.Text]. An end inside a secret moves past the stars.
func (l Line) Place(offset int, isEnd bool) int {
	shift := 0
	for _, p := range l.secrets {
		switch {
		case offset >= p.end:
			shift += len(stars) - (p.end - p.start)
		case offset > p.start && isEnd:
			return p.start + shift + len(stars)
		case offset > p.start:
			return p.start + shift
		}
	}
	return offset + shift
}

// Hides reports whether a piece of the line, which may be quoted and shortened, is from a secret between two offsets.
func (l Line) Hides(piece string, start, end int) bool {
	if unquoted, err := strconv.Unquote(piece); err == nil {
		piece = strings.TrimSuffix(unquoted, "…")
	}
	for _, p := range l.secrets {
		if p.start < max(end, start+1) && start < p.end && strings.Contains(l.written[p.start:p.end], piece) {
			return true
		}
	}
	return false
}

// hasSecretField reports whether a string is itself data with a secret, as the result of json() may be.
func hasSecretField(text string) bool {
	return strings.ContainsAny(text, ":=") && secretsOn(text, 0) != nil
}

// secretsOn returns the values that follow the secret names on a line.
func secretsOn(line string, at int) (secrets []part) {
	for {
		start, ok := afterSecretName(line, at)
		if !ok {
			return secrets
		}
		start = len(line) - len(strings.TrimLeft(line[start:], " \t"))
		at = len(line)
		quoted, err := strconv.QuotedPrefix(line[start:])
		if err == nil && strings.IndexAny(line[start+len(quoted):], ",}") == 0 {
			at = start + len(quoted)
		}
		secrets = appendValue(secrets, line, start, at)
	}
}

func appendValue(secrets []part, line string, start, end int) []part {
	value := strings.TrimLeft(line[start:end], " \t")
	if strings.Trim(value, " \t[]{},") == "" {
		return secrets
	}
	return append(secrets, part{end - len(value), end})
}

// afterSecretName finds the next name that looks secret, and returns where its value starts.
func afterSecretName(line string, at int) (_ int, ok bool) {
	inName := func(c rune) bool { return inWord(c) || strings.ContainsRune(" .-/", c) }
	for {
		i := strings.IndexFunc(line[at:], inWord)
		if i < 0 {
			return 0, false
		}
		start := at + i
		at = len(line) - len(strings.TrimLeftFunc(line[start:], inName))
		if !wording.LooksSecret(line[start:at]) {
			continue
		}
		rest := strings.TrimLeft(line[at:], "\"'“”‘’ \t")
		if strings.IndexAny(rest, ":=") == 0 {
			return len(line) - len(rest) + 1, true
		}
		// The colon may be what is missing.
		name, _, _ := strings.Cut(line[start:at], " ")
		lead := strings.TrimRight(line[:start], "\"' \t-")
		if wording.LooksSecret(name) && (lead == "" || endsWith(lead, "{", ",")) {
			return len(line) - len(strings.TrimLeft(line[start+len(name):], `"'`)), true
		}
	}
}

// keyEnd returns where the key that a line starts with ends, with its : or =, or else 0.
func keyEnd(line string) int {
	i := strings.IndexAny(line, ":=")
	if i < 1 {
		return 0
	}
	name, value := line[:i], line[i+1:]
	isKey := line[i] == ':' && (value == "" || value[0] == ' ' || endsWith(name, `"`)) ||
		line[i] == '=' && (endsWith(name, " ") || strings.IndexAny(value, `"'[{`) == 0)
	if !isKey || strings.Count(name, `"`)%2 == 1 {
		return 0
	}
	return i + 1
}

// isInside reports whether the lines above put a line into a record, a list or a text whose name looks secret.
func isInside(above, line string) bool {
	indentOf := func(line string) int { return len(line) - len(strings.TrimLeft(line, " \t-")) }
	indent := indentOf(line)
	if keyEnd(line) == 0 { // It goes on with the value of the last key, however it is indented.
		indent = farthest
	}
	for above != "" && !isTableName(line) {
		start := strings.LastIndexByte(above[:len(above)-1], '\n') + 1
		above, line = above[:start], above[start:min(len(above)-1, start+farthest)]
		switch {
		case isTableName(line):
			return wording.LooksSecret(line)
		case keyEnd(line) == 0 || indentOf(line) >= indent || strings.HasPrefix(line[indentOf(line):], "#"):
		case wording.LooksSecret(line[:keyEnd(line)]), endsWith(line, "{", "[") && wording.LooksSecret(line):
			return true
		default:
			indent = indentOf(line)
		}
	}
	return false
}

// isTableName reports whether a line is like TOML's [name].
func isTableName(line string) bool {
	line, _, _ = strings.Cut(line, "#")
	line = strings.TrimSpace(line)
	return strings.HasPrefix(line, "[") && strings.HasSuffix(line, "]") && !strings.ContainsAny(line, ",:")
}
