package interp

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
)

// wordFunctions change the case of words. A word is letters and digits with their combining marks.
var wordFunctions = map[string]function{
	"capitalize": func(r *run, x value, _ []value) value { return r.title(x.string(), false) },
	"title":      func(r *run, x value, _ []value) value { return r.title(x.string(), true) },
	"snake":      func(r *run, x value, _ []value) value { return r.joinWords(x, "_", false, false) },
	"kebab":      func(r *run, x value, _ []value) value { return r.joinWords(x, "-", false, false) },
	"camel":      func(r *run, x value, _ []value) value { return r.joinWords(x, "", false, true) },
	"pascal":     func(r *run, x value, _ []value) value { return r.joinWords(x, "", true, true) },
}

func isWordChar(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) }

// baseChars yields the characters of s that are no combining marks, each with its offset.
func (r *run) baseChars(s string) iter.Seq2[int, rune] {
	return func(yield func(int, rune) bool) {
		for i, c := range s {
			if c >= utf8.RuneSelf {
				r.Step(2)
			} else if i%4 == 0 {
				r.Step(1)
			}
			if (c < utf8.RuneSelf || !unicode.IsMark(c)) && !yield(i, c) {
				return
			}
		}
	}
}

// title puts the first character of the first word, or of every word, in title case.
func (r *run) title(s string, everyWord bool) value {
	const joiners = "'’\u00ad" // apostrophes and the soft hyphen
	start, done, inWord, last := r.hold(), 0, false, ' '
	for i, c := range r.baseChars(s) {
		if isWordChar(c) && !inWord {
			r.write(s[done:i])
			r.writeTitleCase(c)
			done = i + utf8.RuneLen(c)
			if !everyWord {
				break
			}
		}
		inWord = isWordChar(c) || strings.ContainsRune(joiners, c) && isWordChar(last)
		last = c
	}
	r.write(s[done:])
	return text(r.capture(start))
}

// writeTitleCase uses Unicode's full mapping, in which ǆ becomes ǅ and ﬁ becomes Fi.
func (r *run) writeTitleCase(c rune) {
	r.Step(1)
	if hasSimpleCase(c) {
		r.write(string(unicode.ToTitle(c)))
		return
	}
	r.Step(12)
	r.write(cases.Title(language.Und, cases.NoLower).String(string(c)))
}

// words yields the words of a name. A capital starts one if a small letter comes before it
// or right after it, so HTTPServer and base64URL have two each.
func (r *run) words(s string) iter.Seq[string] {
	return func(yield func(string) bool) {
		start, capital, afterSmall := -1, -1, false // capital is the offset of the last character, if that is one
		for i, c := range r.baseChars(s) {
			isCapital, isSmall := unicode.IsUpper(c) || unicode.IsTitle(c), unicode.IsLower(c)
			end, next := -1, start
			switch {
			case !isWordChar(c):
				end, next, afterSmall = i, -1, false
			case start < 0 || isCapital && afterSmall:
				end, next = i, i
			case isSmall && capital > start:
				end, next = capital, capital
			}
			if start >= 0 && end >= 0 && !yield(s[start:end]) {
				return
			}
			start, capital, afterSmall = next, -1, isSmall || afterSmall && !isCapital
			if isCapital {
				capital = i
			}
		}
		if start >= 0 {
			yield(s[start:])
		}
	}
}

// joinWords joins the words of x in lower case, and may start the first or the later ones with a capital.
func (r *run) joinWords(x value, sep string, capitalFirst, capitalLater bool) value {
	start, before, capital := r.hold(), "", capitalFirst
	for word := range r.words(x.string()) {
		r.Step(4)
		r.write(before)
		if capital {
			c, size := utf8.DecodeRuneInString(word)
			r.writeTitleCase(c)
			small := r.mapCase(word, &lowerCase).string() // as a whole, since a Σ depends on the letter before it
			r.write(small[len(r.inCase(word[:size], &lowerCase)):])
		} else {
			r.writeInCase(word, &lowerCase)
		}
		before, capital = sep, capitalLater
	}
	return text(r.capture(start))
}
