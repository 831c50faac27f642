package grammar

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file reports the syntax errors that come from the habits of other languages.
// Those that one word or mark gives away are listed in package idiom.

// foreignTag reports a broken tag, which opens at the token with the given index, if it is another template language's.
func (r *reader) foreignTag(open int) bool {
	if open+1 == len(r.Tokens) {
		return false
	}
	text := r.File.Text()[r.Tokens[open].Span.Start:]
	outer, wrapped := idiom.Find(text, idiom.Tag)
	wrapped = wrapped && r.pair == braces
	if wrapped && outer.Theirs == "{#" {
		// It may as well be a length, so the comment's end must come before another one starts.
		comment, _, _ := strings.Cut(text[2:], "{#")
		wrapped = strings.Contains(comment, "#}")
	}
	inside := r.afterOpen(open)
	advice := outer.Advice
	inner, known := idiom.Find(inside, idiom.Phrase, idiom.Block)
	switch doubled := wrapped && outer.Theirs == "{{"; {
	case doubled && strings.HasPrefix(inside, "/*"):
		inner, _ = idiom.Find("{#", idiom.Tag)
		advice = inner.Advice + ", and " + advice
	case doubled && known:
		advice = inner.Advice + ", and " + advice
	case known:
		advice = idiom.InDelims(inner.Advice, r.pair.Delims)
	case !wrapped:
		return false
	}
	r.Add(r.Tokens[open].Span.To(r.Tokens[open+1].Span), "%s", advice)
	return true
}

// afterOpen returns the source after an opening delimiter, without the marks that other languages put there.
func (r *reader) afterOpen(open int) string {
	return strings.TrimLeft(r.File.Text()[r.Tokens[open].Span.End:], "{%- \t")
}

// isForeignBlock reports whether t opens a block in another language, as Go's {range .Items} does.
func (r *reader) isForeignBlock(t tag) bool {
	_, ok := idiom.Find(r.afterOpen(t.open), idiom.Block)
	return ok && r.pair != noPair
}

// colonAdvice is for the colons of Python and Liquid.
var colonAdvice = []syntax.Advice{
	{When: "«lambda» Any • :", Say: "there is no lambda; write an arrow" + arrowForm},
	{When: "«Name» ( Label • :", Say: "a call starts with @; write @$0(…)"},
	{When: "Operand «limit|offset» • :", If: startsWithFor,
		Say: "a loop has no $0; write for item in items.slice(from, to) do"},
}

func startsWithFor(m *syntax.Mismatch) bool { return is(m.Tokens[1], "for") }

// foreignToken reports a character or an operator that the language does not have, or a colon that is out of place.
func (f *mismatch) foreignToken() {
	t, next := f.This, f.Token(1)
	c, _ := utf8.DecodeRuneInString(t.Text)
	plain, looksAlike := wording.Plain(c)
	switch theirs, known := idiom.Find(t.Text, idiom.Operator); {
	case theirs.Ours != "":
		f.Add(t.Span, "%s is not an operator; %s", t.Text, theirs.Advice).Fix = f.File.Replace(t.Span, theirs.Ours)
	case t.Text == "|" && filterAdvice(next.Text) != "":
		f.Add(t.Span, "| cannot stand here, as there are no filters; %s", filterAdvice(next.Text))
	case t.Text == "$" && next.Kind == kindName && next.Span.Start == t.Span.End:
		d := f.Add(t.Span, "$ cannot stand here; %s, as %s", theirs.Advice, wording.Shorten(next.Text))
		d.Fix = f.File.Replace(t.Span.To(next.Span), next.Text)
	case known:
		f.Add(t.Span, "%s cannot stand here; %s", t.Text, theirs.Advice)
	case strings.ContainsRune(quotes, c):
		f.foreignQuote()
	case looksAlike:
		f.lookAlike(plain)
	case t.Text == "{" && f.r.pair == braces:
		f.Add(f.tag.Open, "this { is not closed before the next one; add its }%s", f.r.textAdvice())
	case t.Text == ":" && f.followsChoice():
		f.Add(t.Span, "there is no a ? b : c; write if a then b else c end")
	case t.Text == ":" && f.inSubscript():
		f.Add(t.Span, "a subscript has no colon; for a part of a vector or string write x.slice(from, to), "+
			"or put ; before a new record")
	case f.Advise(colonAdvice):
	case t.Text == ":" && f.inside != nil && f.inside.IsHead():
		f.Add(t.Span, "write %s in place of the colon", f.inside.Awaits())
	case f.Matches("• : ="):
		f.Add(t.Span.To(next.Span), "an assignment is written := without a blank")
	default:
		f.Add(t.Span, "%s cannot stand in a hole%s", wording.Character(t.Text), f.r.textAdvice())
	}
}

// followsChoice reports whether the tag so far has the ? of C's a ? b : c, which stands apart or has a value after it.
func (f *mismatch) followsChoice() bool {
	text := f.File.Text()
	return slices.ContainsFunc(f.Tokens[:f.At], func(t syntax.Token) bool {
		return is(t, "?") &&
			(text[t.Span.Start-1] == ' ' || !strings.ContainsRune(" \t\r\n),]:", rune(text[t.Span.End])))
	})
}

// filterAdvice says what to write for a filter of Jinja or Liquid, or is "" if we have nothing like it.
func filterAdvice(name string) string {
	if forms := builtin.Lookup(name); len(forms) > 0 {
		return "write x." + forms[0].Signature()
	}
	theirs, _ := idiom.Find(name, idiom.Method)
	return theirs.Advice
}

// lookAlike reports a character that stands for the plain text.
func (f *mismatch) lookAlike(plain string) {
	advice := "write " + plain + " in its place"
	switch plain {
	case "":
		advice = "delete it"
	case " ":
		advice = "type an ordinary space in its place"
	}
	d := f.Add(f.This.Span, "%s cannot stand in a hole; %s", wording.Character(f.This.Text), advice)
	d.Fix = f.File.Replace(f.This.Span, plain)
	d.Fix.Title = strings.ToUpper(advice[:1]) + advice[1:] // the usual title would show nothing
}

// quotes are the marks that other languages and word processors put around a string.
const quotes = "'`‘’‚“”„«»″＂"

func (f *mismatch) foreignQuote() {
	const message = "a string is written in straight double quotes"
	rest := f.File.Slice(source.Span{Start: f.This.Span.End, End: f.tag.Close.Start})
	i := strings.IndexAny(rest, quotes+"\"\\\n")
	if i < 0 || strings.ContainsAny(rest[i:i+1], "\"\\\n") {
		f.Add(f.This.Span, message+`, as in "text"%s`, f.r.textAdvice())
		return
	}
	_, size := utf8.DecodeRuneInString(rest[i:])
	whole := source.Span{Start: f.This.Span.Start, End: f.This.Span.End + source.Pos(i+size)}
	f.Add(whole, message+"; write %s", wording.Quote(rest[:i])).Fix = f.File.Replace(whole, `"`+rest[:i]+`"`)
}

// phraseAdvice is for the habits that take more than one token to tell.
var phraseAdvice = []syntax.Advice{
	{When: "«end Opening» • ¬Value", Say: "write end in place of $0", Fix: "end"},
	{When: "Open • «/ Opening»", Say: "write end in place of $0", Fix: "end"},
	{When: "Open • . Close", Say: "a dot alone is no value; write the name of a variable, such as the one after for"},
	{When: "«?» • .", Say: "? comes last, and holds for all the steps before it; " +
		"write a.b.c? to test, or a.b.c.default(y) for the value, or (x?).json()"},
	{When: "• ?", Say: "? follows a value, and asks whether it is there, as in {if user.nick? then}"},
}

// foreignPhrase reports the habits that take more than one token to tell.
func (f *mismatch) foreignPhrase() bool {
	switch first := f.Tokens[1]; {
	case is(f.This, "then") && meantKeyword(first) == "elseif":
		f.Add(first.Span, "write elseif in place of %s", first.Text).Fix = f.File.Replace(first.Span, "elseif")
	case f.Matches("Operand • in Value|Foreign"):
		f.membership()
	case f.Matches("Open - • ¬.") && idiom.IsTrimMark(f.File.Text(), first.Span.Start, f.r.pair.Open):
		f.r.reportTrimMark(first)
	case f.Matches("++ • Close") && f.Token(-2).Span.End == f.Prev.Span.Start:
		f.Add(f.Prev.Span, "++ joins two strings, and needs a value after it; to count up write x := x + 1")
	default:
		return f.Advise(phraseAdvice)
	}
	return true
}

func (r *reader) reportTrimMark(minus syntax.Token) {
	r.Add(minus.Span, "%s", idiom.InDelims(idiom.TrimAdvice, r.pair.Delims))
}

// withoutTrimMark reports the minus of Helm's {{- end}}.
// It returns the tag without it, so that it still ends its block.
func (r *reader) withoutTrimMark(t tag) tag {
	if t.reported || t.close <= t.open+2 || !endsBody(r.Tokens[t.open+2]) {
		return t
	}
	if minus := r.Tokens[t.open+1]; idiom.IsTrimMark(r.File.Text(), minus.Span.Start, r.pair.Open) {
		r.reportTrimMark(minus)
		r.Tokens[t.open+1] = r.Tokens[t.open]
		t.open++
	}
	return t
}

// membership reports "x in items" and "x not in items".
func (f *mismatch) membership() {
	words, at := "in", f.This.Span
	if f.Prev.Kind == kindName && f.Prev.Text == "not" {
		words, at = "not in", f.Prev.Span.To(at)
	}
	theirs, _ := idiom.Find(words, idiom.Operator)
	f.Add(at, "in only follows the variable of a for; %s", theirs.Advice)
}

// meantKeyword returns our keyword for a name such as endif or elif, or "".
func meantKeyword(t syntax.Token) string {
	if t.Kind != kindName {
		return ""
	}
	theirs, _ := idiom.Find(t.Text, idiom.Keyword)
	return theirs.Ours
}

// isForeignEnd reports whether t is a name that other languages use for end.
func isForeignEnd(t syntax.Token) bool { return meantKeyword(t) == "end" }

func (r *reader) reportForeignEnd(t syntax.Token) {
	d := r.Add(t.Span, "%s closes nothing; every %s is closed by end", t.Text, wording.And(lexicon.Openers("end")))
	d.Fix = r.File.Replace(t.Span, "end")
}

// textAdvice says how to write an opening delimiter that was meant as text.
func (r *reader) textAdvice() string {
	switch {
	case r.pair == noPair:
		return ""
	case r.pair != braces:
		return fmt.Sprintf(`; if the %[1]s is meant as text, write %[1]s"%[1]s".raw()%[2]s`, r.pair.Open, r.pair.Close)
	}
	brace := `{"{"}`
	if strings.Contains(strings.ToLower(r.File.Name()), ".tex") {
		brace = `{"{".raw()}`
	}
	return "; if the brace is meant as text, write " + brace + " or start the file with {/* sscript delims << >> */}"
}
