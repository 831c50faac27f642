package syntax

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
)

// An Advice is one row of a language's table of syntax errors: a pattern of tokens, and the message for it.
//
// A pattern is words with blanks between them. A • stands before the token at which the parser got stuck,
// so "«if|while» • ¬(" is an if or a while that is not followed by a parenthesis. The words are:
//
//	while    a token with this text, unless it is a word after a dot
//	Name     a token of this kind, or in this one of the language's [Classes]
//	None     no token, as before the first or after the last; Any is the opposite
//	Closer   a closing bracket; Opener is an opening one
//	a|b      either; ¬a|b is neither
//	…        before the •, any number of tokens whose brackets are balanced
//	«a b»    what the error points at, which is otherwise the token after the •; «…» is the last token skipped
type Advice struct {
	When string               // the pattern
	Stop string               // a word that … may not skip; optional
	If   func(*Mismatch) bool // a further condition; optional

	// In Say and Fix, $0 is the source that the error points at, and $1 is the token of the pattern's first word.
	Say  string // the message, which by default is "this language has no $0; write " and Fix
	Fix  string // what a quick fix writes in place of $0; optional
	Rule string // by default RuleSyntax
}

// Classes name the sets of tokens that a language's patterns use.
type Classes map[string]func(Token) bool

// Touching is the condition that there is no blank before the token at which the parser got stuck.
func Touching(m *Mismatch) bool { return m.Prev.Span.End == m.This.Span.Start }

// Advise reports the first row that applies, and returns false if none does.
func (m *Mismatch) Advise(table []Advice) bool {
	for _, row := range table {
		if words, found := m.match(row.When, row.Stop); found != nil && (row.If == nil || row.If(m)) {
			m.give(row, words, found)
			return true
		}
	}
	return false
}

// Matches reports whether a pattern, as in [Advice], fits the tokens.
func (m *Mismatch) Matches(pattern string) bool {
	_, found := m.match(pattern, "")
	return found != nil
}

// give reports a row, where found has the token of each word of its pattern.
func (m *Mismatch) give(row Advice, words []string, found []Token) {
	span := cmp.Or(m.This, m.Prev).Span
	var whole, short []string // each placeholder, followed by its text
	define := func(n int, text string) {
		whole = append(whole, "$"+strconv.Itoa(n), text)
		short = append(short, "$"+strconv.Itoa(n), wording.Shorten(text))
	}
	for i, word := range words {
		if strings.HasPrefix(word, "«") {
			span.Start = found[i].Span.Start
		}
		if strings.HasSuffix(word, "»") {
			span.End = found[i].Span.End
		}
		define(i+1, found[i].Text)
	}
	define(0, m.File.Slice(span))

	message := cmp.Or(row.Say, "this language has no $0; write "+row.Fix)
	d := m.Report(span, "%s", strings.NewReplacer(short...).Replace(message))
	d.Rule = cmp.Or(row.Rule, RuleSyntax)
	if row.Fix != "" {
		d.Fix = m.File.Replace(span, strings.NewReplacer(whole...).Replace(row.Fix))
	}
}

// match returns the words of a pattern and the token of each, or no tokens if the pattern does not fit.
func (m *Mismatch) match(pattern, stop string) (words []string, found []Token) {
	words = strings.Fields(pattern)
	dot := slices.Index(words, "•")
	words = slices.Delete(words, dot, dot+1)
	found = make([]Token, len(words))
	for n, word := range words[dot:] {
		if !m.fits(word, m.At+n) {
			return nil, nil
		}
		found[dot+n] = m.Token(n)
	}
	if !m.matchBack(words[:dot], found, m.At-1, stop) {
		return nil, nil
	}
	return words, found
}

// matchBack matches words from the last to the first against the tokens that end at index i.
func (m *Mismatch) matchBack(words []string, found []Token, i int, stop string) bool {
	if len(words) == 0 {
		return true
	}
	last := len(words) - 1
	found[last] = m.Token(i - m.At)
	if !strings.Contains(words[last], "…") {
		return m.fits(words[last], i) && m.matchBack(words[:last], found, i-1, stop)
	}
	for ; !m.matchBack(words[:last], found, i, stop); i-- {
		if i < 0 || m.fits("Opener", i) || m.fits(stop, i) {
			return false
		}
		if m.fits("Closer", i) {
			i = m.openBefore(i)
		}
	}
	return true
}

// fits reports whether a word of a pattern describes the token at index i.
func (m *Mismatch) fits(word string, i int) bool {
	choices, negated := strings.CutPrefix(strings.Trim(word, "«»"), "¬")
	for choice := range strings.SplitSeq(choices, "|") {
		if choice != "" && m.fitsChoice(choice, i-m.At) {
			return !negated
		}
	}
	return negated
}

func (m *Mismatch) fitsChoice(choice string, n int) bool {
	t := m.Token(n)
	switch class := m.Classes[choice]; {
	case class != nil:
		return class(t)
	case choice == "None", choice == "Any":
		return (t == Token{}) == (choice == "None")
	case choice == "Opener":
		return t.Opens()
	case choice == "Closer":
		return t.Closes()
	case choice != strings.ToLower(choice) && choice != strings.ToUpper(choice): // Name, but neither and nor AND
		return t.Kind == Kind(choice)
	}
	return t.Text == choice && !(t.Kind == "Name" && m.Token(n-1).Is("."))
}
