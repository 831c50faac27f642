package secret

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file says what a source may have read. It goes by the words alone, and so serves all five languages.

// words are a set of folded names.
type words map[string]bool

func inWord(c rune) bool    { return c == '_' || unicode.In(c, unicode.L, unicode.N, unicode.M) }
func notInWord(c rune) bool { return !inWord(c) }

// fold makes the names alike that find one column of a table.
func fold(name string) string {
	return strings.Map(func(c rune) rune {
		if c == '_' || !inWord(c) {
			return -1
		}
		return unicode.ToLower(c)
	}, norm.NFC.String(name))
}

func wordsOf(files []*source.File) words {
	w := words{}
	for _, f := range files {
		w.add(f.Text())
	}
	return w
}

func (w words) add(text string) {
	for word := range strings.FieldsFuncSeq(text, notInWord) {
		w[fold(word)] = true
	}
}

// statementsOf yields the pieces of a text between braces, semicolons and line ends, each with the offset of its end.
func statementsOf(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for start := 0; start < len(text); {
			end := len(text)
			if i := strings.IndexAny(text[start:], "{};\n"); i >= 0 {
				end = start + i
			}
			if !yield(end, text[start:end]) {
				return
			}
			start = end + 1
		}
	}
}

// usedIn returns the words of the statement that failed, and of those that may pass a value on by a call or an
// assignment. A letter that only writes {Token} thus keeps a quantity of 1 in its message, though the token is 1 too.
func usedIn(files []*source.File, failed *source.File, at source.Span) words {
	w := words{}
	for _, f := range files {
		for end, statement := range statementsOf(f.Text()) {
			hasFailed := f == failed && end >= int(at.Start) && end-len(statement) <= int(at.End)
			if hasFailed || strings.ContainsAny(statement, "(=") || strings.Contains(statement, " in ") {
				w.add(statement)
			}
		}
	}
	return w
}

// mention reports whether the words have a name, or each word of one such as "First Name".
func (w words) mention(name string) bool {
	for word := range strings.FieldsFuncSeq(name, notInWord) {
		if !w[fold(word)] {
			return w[fold(name)]
		}
	}
	return true
}

// partStart matches the definition of a function, and text that is captured.
var partStart = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`@def\b|\breturn\b|:=\s*do\b`) })

// hasParts reports whether a value can move in ways that reach does not follow: to or from a function or a file.
func hasParts(files []*source.File) bool {
	return len(files) > 1 ||
		slices.ContainsFunc(files, func(f *source.File) bool { return partStart().MatchString(f.Text()) })
}

// reach reports whether the statement at a span has one of the secret names, or a variable that was assigned from
// one; it adds such variables to the names. What that statement computes may be a secret in disguise, as in base64.
func (names words) reach(file *source.File, at source.Span) bool {
	for end, statement := range statementsOf(file.Text()) {
		if end-len(statement) > int(at.End) {
			break
		}
		if names.occurIn(statement) {
			if end >= int(at.Start) {
				return true
			}
			target, _, assigns := strings.Cut(strings.Replace(statement, " in ", "=", 1), "=")
			if before := strings.FieldsFunc(target, notInWord); assigns && len(before) > 0 {
				names[fold(before[len(before)-1])] = true
			}
		}
	}
	return false
}

func (names words) occurIn(statement string) bool {
	for word := range strings.FieldsFuncSeq(statement, notInWord) {
		// The languages have keys of their own, as in group.key and r.keys().
		if names[fold(word)] || word != "key" && word != "keys" && wording.LooksSecret(word) {
			return true
		}
	}
	return false
}
