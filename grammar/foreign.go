package grammar

import (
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
	if wrapped = wrapped && r.pair == braces; wrapped && outer.Theirs == "{#" {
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

// isForeignBlock reports whether t is such as Go's {range .Items}, which is meant to start a text block.
func (r *reader) isForeignBlock(t tag) bool {
	_, ok := idiom.Find(r.afterOpen(t.open), idiom.Block)
	return ok && r.pair != noPair
}

func (f *fault) foreignToken() {
	t, next := f.this, f.token(1)
	c, _ := utf8.DecodeRuneInString(t.Text)
	plain, looksAlike := wording.Plain(c)
	switch theirs, known := idiom.Find(t.Text, idiom.Operator); {
	case theirs.Ours != "":
		f.Add(t.Span, "%s is not an operator; %s", t.Text, theirs.Advice).Fix = f.File.Replace(t.Span, theirs.Ours)
	case t.Text == "|" && filterAdvice(next.Text) != "":
		f.Add(t.Span, "| cannot stand here, as there are no filters; %s", filterAdvice(next.Text))
	case t.Text == "$" && next.Kind == kindName && next.Span.Start == t.Span.End:
		f.Add(t.Span, "$ cannot stand here; %s, as %s", theirs.Advice, wording.Shorten(next.Text)).Fix = f.File.Replace(t.Span.To(next.Span), next.Text)
	case known:
		f.Add(t.Span, "%s cannot stand here; %s", t.Text, theirs.Advice)
	case strings.ContainsRune(quotes, c):
		f.foreignQuote()
	case looksAlike:
		f.lookAlike(plain)
	case t.Text == "{" && f.pair == braces:
		f.Add(f.tag.Open, "this { is not closed before the next one; add its }%s", f.textAdvice())
	case t.Text == ":" && slices.ContainsFunc(f.Tokens[f.tag.open:f.at], f.startsChoice):
		f.Add(t.Span, "there is no a ? b : c; write if a then b else c end")
	case t.Text == ":" && f.inside != nil && f.inside.Word == "[" && f.inside.IsSuffix():
		f.Add(t.Span, "a subscript has no colon; for a part of a vector or string write x.slice(from, to), or put ; before a new record")
	case t.Text == ":" && f.token(-2).Text == "lambda":
		f.Add(f.token(-2).Span, "there is no lambda; write an arrow, as in items.where(x -> x.qty > 0)")
	case is(t, ":") && is(f.token(-2), "(") && f.token(-3).Kind == kindName:
		f.Add(f.token(-3).Span, "a call starts with @; write @%s(…)", wording.Shorten(f.token(-3).Text))
	case t.Text == ":" && is(f.Tokens[f.tag.open+1], "for") && (f.prev.Text == "limit" || f.prev.Text == "offset") && endsOperand(f.token(-2)):
		f.Add(f.prev.Span, "a loop has no %s; write for item in items.slice(from, to) do", f.prev.Text)
	case t.Text == ":" && f.inside != nil && f.inside.IsHead():
		f.Add(t.Span, "write %s in place of the colon", f.inside.Awaits())
	case t.Text == ":" && is(f.token(1), "="):
		f.Add(t.Span.To(f.token(1).Span), "an assignment is written := without a blank")
	default:
		f.Add(t.Span, "%s cannot stand in a hole%s", wording.Character(t.Text), f.textAdvice())
	}
}

// startsChoice reports whether t is a ? that stands apart, as in C's a ? b : c, or has a value right after it.
func (f *fault) startsChoice(t syntax.Token) bool {
	text := f.File.Text()
	return is(t, "?") && (text[t.Span.Start-1] == ' ' || !strings.ContainsRune(" \t\r\n),]:", rune(text[t.Span.End])))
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
func (f *fault) lookAlike(plain string) {
	advice := "write " + plain + " in its place"
	switch plain {
	case "":
		advice = "delete it"
	case " ":
		advice = "type an ordinary space in its place"
	}
	d := f.Add(f.this.Span, "%s cannot stand in a hole; %s", wording.Character(f.this.Text), advice)
	d.Fix = f.File.Replace(f.this.Span, plain)
	d.Fix.Title = strings.ToUpper(advice[:1]) + advice[1:] // the usual title would show nothing
}

// quotes are the marks that other languages and word processors put around a string.
const quotes = "'`‘’‚“”„«»″＂"

func (f *fault) foreignQuote() {
	const message = "a string is written in straight double quotes"
	rest := f.File.Slice(source.Span{Start: f.this.Span.End, End: f.tag.Close.Start})
	i := strings.IndexAny(rest, quotes+"\"\\\n")
	if i < 0 || strings.ContainsAny(rest[i:i+1], "\"\\\n") {
		f.Add(f.this.Span, message+`, as in "text"%s`, f.textAdvice())
		return
	}
	_, size := utf8.DecodeRuneInString(rest[i:])
	whole := source.Span{Start: f.this.Span.Start, End: f.this.Span.End + source.Pos(i+size)}
	f.Add(whole, message+"; write %s", wording.Quote(rest[:i])).Fix = f.File.Replace(whole, `"`+rest[:i]+`"`)
}

// foreignPhrase reports the habits that take more than one token to tell.
func (f *fault) foreignPhrase() bool {
	switch first := f.Tokens[f.tag.open+1]; {
	case is(f.token(-2), "end") && isOpeningKeyword(f.prev) && !startsOperand(f.this):
		f.writeInstead(f.token(-2).Span.To(f.prev.Span), "end")
	case f.prev.Kind == kindOpen && is(f.this, "/") && isOpeningKeyword(f.token(1)):
		f.writeInstead(f.this.Span.To(f.token(1).Span), "end")
	case is(f.this, "then") && meantKeyword(first) == "elseif":
		f.writeInstead(first.Span, "elseif")
	case is(f.this, "in") && endsOperand(f.prev) && (startsOperand(f.token(1)) || f.token(1).Kind == kindForeign):
		f.membership()
	case f.at == f.tag.open+2 && !is(f.this, ".") && idiom.IsTrimMark(f.File.Text(), first.Span.Start, f.pair.Open):
		f.reportTrimMark(first)
	case is(f.this, ".") && f.tag.close == f.tag.open+2 && f.at == f.tag.open+1:
		f.Add(f.this.Span, "a dot alone is no value; write the name of a variable, such as the one after for")
	case is(f.prev, "?") && is(f.this, "."):
		f.Add(f.prev.Span, "? comes last, and holds for all the steps before it; write a.b.c? to test, or a.b.c.default(y) for the value, or (x?).json()")
	case is(f.this, "?"):
		f.Add(f.this.Span, "? follows a value, and asks whether it is there, as in {if user.nick? then}")
	case is(f.prev, "++") && f.this.Kind == kindClose && f.token(-2).Span.End == f.prev.Span.Start:
		f.Add(f.prev.Span, "++ joins two strings, and needs a value after it; to count up write x := x + 1")
	default:
		return false
	}
	return true
}

func (r *reader) reportTrimMark(minus syntax.Token) {
	r.Add(minus.Span, "%s", idiom.InDelims(idiom.TrimAdvice, r.pair.Delims))
}

// withoutTrimMark reports the minus of Helm's {{- end}}, and returns the tag without it, so that it still ends its block.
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
func (f *fault) membership() {
	words, at := "in", f.this.Span
	if f.prev.Kind == kindName && f.prev.Text == "not" {
		words, at = "not in", f.prev.Span.To(at)
	}
	theirs, _ := idiom.Find(words, idiom.Operator)
	f.Add(at, "in only follows the variable of a for; %s", theirs.Advice)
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
