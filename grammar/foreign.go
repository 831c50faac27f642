package grammar

import (
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file words the slips that come from other languages.

// respellings are operators that have a certain counterpart here.
var respellings = map[string]struct{ meaning, ours string }{
	"==": {"equal", "="}, "===": {"equal", "="},
	"!=": {"not equal", "~="}, "!==": {"not equal", "~="}, "<>": {"not equal", "~="}, "≠": {"not equal", "~="},
	"<=": {"less or equal", "_<"}, "=<": {"less or equal", "_<"}, "≤": {"less or equal", "_<"},
	">=": {"greater or equal", ">_"}, "≥": {"greater or equal", ">_"},
	"&&": {"and", `/\`}, "||": {"or", `\/`},
}

// advice is for marks whose counterpart takes more than a respelling.
var advice = map[string]string{
	"!":  `for "not" write ~`,
	"%":  "for a remainder write x.mod(y)",
	"^":  "for a power write x.pow(y)",
	"**": "for a power write x.pow(y)",
	"&":  `to join strings write ++, and for "and" write /\`,
	"|":  `a function follows a dot, as in name.upper(), and "or" is \/`,
	"?":  "write if condition then a else b end",
	"+=": "write x := x + y", "-=": "write x := x - y", "*=": "write x := x * y",
	"/=": `write x := x / y, or ~= for "not equal"`,
	"_":  "a name cannot start or end with it",
}

func (f *fault) foreignToken() {
	t := f.this
	if s, ok := respellings[t.Text]; ok {
		f.Add(t.Span, "%s is not an operator; for %q write %s", t.Text, s.meaning, s.ours).Fix = f.File.Replace(t.Span, s.ours)
		return
	}
	first := f.prev.Kind == kindOpen && f.prev.Span.End == t.Span.Start && f.pair == braces
	switch {
	case first && t.Text == "{":
		f.Add(f.prev.Span.To(t.Span), "a hole has single braces: write {x}, not {{ x }}; "+
			"or start the file with {/* sscript delims {{ }} */} to use double ones")
	case first && t.Text == "%":
		f.Add(f.prev.Span.To(t.Span), "a tag has no %% signs; write {if x then}…{end} or {for x in xs do}…{end}")
	case strings.Contains("'‘’“”„`", t.Text):
		f.foreignQuote()
	case advice[t.Text] != "":
		f.Add(t.Span, "%s cannot stand here; %s", t.Text, advice[t.Text])
	case t.Text == "{" && f.pair == braces:
		f.Add(f.tag.Open, "this { is not closed before the next one; add its }%s", f.textAdvice())
	case t.Text == ":" && f.inside != nil && f.inside.phase.isHead():
		f.Add(t.Span, "write %s in place of the colon", f.inside.phase.awaits)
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
	switch first := f.tokens[f.tag.open+1]; {
	case is(f.token(-2), "end") && is(f.prev, "if", "for", "while") && !startsOperand(f.this):
		f.respell(f.token(-2).Span.To(f.prev.Span), "end")
	case f.prev.Kind == kindOpen && is(f.this, "/") && is(f.token(1), "if", "for", "while"):
		f.respell(f.this.Span.To(f.token(1).Span), "end")
	case is(f.this, "then") && first.Kind == kindName && (first.Text == "elif" || first.Text == "elsif"):
		f.respell(first.Span, "elseif")
	case is(f.prev, "++") && f.this.Kind == kindClose && f.token(-2).Span.End == f.prev.Span.Start:
		f.Add(f.prev.Span, "++ joins two strings, and needs a value after it; to count up write x := x + 1")
	default:
		return false
	}
	return true
}

func (r *reader) respell(span source.Span, ours string) {
	r.Add(span, "write %s in place of %s", ours, wording.Shorten(r.File.Slice(span))).Fix = r.File.Replace(span, ours)
}

// isMisend reports whether t is a name that other languages use for end.
func isMisend(t syntax.Token) bool {
	if t.Kind != kindName || len(t.Text) > len("end_while") {
		return false
	}
	switch strings.ToLower(strings.ReplaceAll(t.Text, "_", "")) {
	case "endif", "endfor", "endwhile", "end", "fi", "od":
		return true
	}
	return false
}

func (r *reader) reportMisend(t syntax.Token) {
	r.Add(t.Span, "%s closes nothing; every if, for and while is closed by end", t.Text).Fix = r.File.Replace(t.Span, "end")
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
