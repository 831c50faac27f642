package grammar

import (
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file reports the syntax errors that come from the habits of other languages.
// Those that one word or mark gives away are listed in package idiom.

// foreignTag reports a tag of another template language.
func (f *fault) foreignTag() bool {
	theirs, ok := idiom.Find(f.File.Slice(f.tag.Open.To(f.tag.Close)), idiom.Tag)
	if !ok || f.pair != braces {
		return false
	}
	f.Add(f.tag.Open.To(f.Tokens[f.tag.open+1].Span), "%s", theirs.Advice)
	return true
}

func (f *fault) foreignToken() {
	t := f.this
	switch theirs, known := idiom.Find(t.Text, idiom.Operator); {
	case theirs.Ours != "":
		f.Add(t.Span, "%s is not an operator; %s", t.Text, theirs.Advice).Fix = f.File.Replace(t.Span, theirs.Ours)
	case known:
		f.Add(t.Span, "%s cannot stand here; %s", t.Text, theirs.Advice)
	case strings.Contains("'‘’“”„`", t.Text):
		f.foreignQuote()
	case t.Text == "{" && f.pair == braces:
		f.Add(f.tag.Open, "this { is not closed before the next one; add its }%s", f.textAdvice())
	case t.Text == ":" && f.inside != nil && f.inside.IsHead():
		f.Add(t.Span, "write %s in place of the colon", f.inside.Awaits())
	case t.Text == ":" && is(f.token(1), "="):
		f.Add(t.Span.To(f.token(1).Span), "an assignment is written := without a blank")
	default:
		f.Add(t.Span, "%s cannot stand in a hole%s", wording.Character(t.Text), f.textAdvice())
	}
}

func (f *fault) foreignQuote() {
	const message = "a string is written in straight double quotes"
	rest := f.File.Slice(source.Span{Start: f.this.Span.End, End: f.tag.Close.Start})
	i := strings.IndexAny(rest, "'’“”`\"\\\n")
	if i < 0 || strings.ContainsAny(rest[i:i+1], "\"\\\n") {
		f.Add(f.this.Span, message+`, as in "text"%s`, f.textAdvice())
		return
	}
	_, size := utf8.DecodeRuneInString(rest[i:])
	whole := source.Span{Start: f.this.Span.Start, End: f.this.Span.End + source.Pos(i+size)}
	f.Add(whole, message+"; write %s", wording.Quote(rest[:i])).Fix = f.File.Replace(whole, `"`+rest[:i]+`"`)
}

// foreignPhrase reports other languages' ways to write end and elseif.
func (f *fault) foreignPhrase() bool {
	switch first := f.Tokens[f.tag.open+1]; {
	case is(f.token(-2), "end") && isOpeningKeyword(f.prev) && !startsOperand(f.this):
		f.writeInstead(f.token(-2).Span.To(f.prev.Span), "end")
	case f.prev.Kind == kindOpen && is(f.this, "/") && isOpeningKeyword(f.token(1)):
		f.writeInstead(f.this.Span.To(f.token(1).Span), "end")
	case is(f.this, "then") && meantKeyword(first) == "elseif":
		f.writeInstead(first.Span, "elseif")
	case is(f.prev, "++") && f.this.Kind == kindClose && f.token(-2).Span.End == f.prev.Span.Start:
		f.Add(f.prev.Span, "++ joins two strings, and needs a value after it; to count up write x := x + 1")
	default:
		return false
	}
	return true
}

func (r *reader) writeInstead(span source.Span, ours string) {
	r.Add(span, "write %s in place of %s", ours, wording.Shorten(r.File.Slice(span))).Fix = r.File.Replace(span, ours)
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
	r.Add(t.Span, "%s closes nothing; every %s is closed by end", t.Text, listed(lexicon.Openers("end"), "and")).Fix = r.File.Replace(t.Span, "end")
}

// textAdvice says how to write an opening delimiter that was meant as text.
func (r *reader) textAdvice() string {
	switch {
	case r.pair == noPair:
		return ""
	case r.pair != braces:
		return "; if the " + r.pair.Open + " is meant as text, write " + r.pair.Open + `"` + r.pair.Open + `".raw()` + r.pair.Close
	}
	brace := `{"{"}`
	if strings.Contains(strings.ToLower(r.File.Name()), ".tex") {
		brace = `{"{".raw()}`
	}
	return "; if the brace is meant as text, write " + brace + " or start the file with {/* sscript delims << >> */}"
}
