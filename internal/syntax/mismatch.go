package syntax

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Mismatch is the token at which a parser got stuck, with its surroundings. Its methods report
// the errors that all languages with C's brackets have in common; a language looks for the mistakes
// that are peculiar to it first. An error at the end of the tokens is marked with [ErrUnfinished].
type Mismatch struct {
	*Errors
	Tokens     []Token
	At         int
	Prev, This Token // either is the zero token beyond the ends
}

// NewMismatch returns the fault at tokens[at], where at may be the number of tokens.
func NewMismatch(e *Errors, tokens []Token, at int) *Mismatch {
	f := &Mismatch{Errors: e, Tokens: tokens, At: at}
	f.Prev, f.This = f.Token(-1), f.Token(0)
	return f
}

// Token returns the token n places from the fault, or the zero token.
func (f *Mismatch) Token(n int) Token {
	if i := f.At + n; 0 <= i && i < len(f.Tokens) {
		return f.Tokens[i]
	}
	return Token{}
}

// AtEnd reports whether the tokens ran out.
func (f *Mismatch) AtEnd() bool { return f.At >= len(f.Tokens) }

// Is reports whether t has one of the given texts.
func (t Token) Is(texts ...string) bool { return slices.Contains(texts, t.Text) }

// Opens reports whether t is an opening bracket.
func (t Token) Opens() bool { return t.Is("(", "[", "{") }

// Closes reports whether t is a closing bracket.
func (t Token) Closes() bool { return t.Is(")", "]", "}") }

// partner returns the other bracket of a pair.
func partner(bracket string) string {
	return map[string]string{"(": ")", "[": "]", "{": "}", ")": "(", "]": "[", "}": "{"}[bracket]
}

// Inside returns the index of the innermost bracket that is open at the fault, or -1.
func (f *Mismatch) Inside() int {
	depth := 0
	for i, t := range slices.Backward(f.Tokens[:f.At]) {
		if t.Closes() {
			depth++
		} else if t.Opens() {
			if depth--; depth < 0 {
				return i
			}
		}
	}
	return -1
}

// Report adds an error.
func (f *Mismatch) Report(span source.Span, format string, args ...any) *source.Diagnostic {
	d := f.Add(span, format, args...)
	if f.AtEnd() {
		d.Err = ErrUnfinished
	}
	return d
}

// Instead reports a token of another language, with the fix that writes right in its place.
func (f *Mismatch) Instead(t Token, right string) {
	f.Add(t.Span, "this language has no %s; write %s", wording.Shorten(t.Text), right).Fix = f.File.Replace(t.Span, right)
}

// Bracket reports a bracket that is never closed, is closed by the wrong one or
// closes nothing. It returns false if the fault is none of those.
func (f *Mismatch) Bracket() bool {
	if !f.AtEnd() && !f.This.Closes() {
		return false
	}
	i := f.Inside()
	switch {
	case i < 0 && !f.AtEnd():
		f.Report(f.This.Span, "this %s has no %s before it", f.This.Text, partner(f.This.Text))
	case i < 0 || f.This.Text == partner(f.Tokens[i].Text):
		return false
	case f.AtEnd():
		f.Unclosed(f.Tokens[i])
	default:
		open, at := f.Tokens[i], f.File.Position(f.This.Span.Start)
		f.Report(open.Span, "this %s is never closed; it needs its %s before the %s at line %d, column %d",
			open.Text, partner(open.Text), f.This.Text, at.Line, at.Column)
	}
	return true
}

// Unclosed reports an opening bracket that lacks its partner.
func (f *Mismatch) Unclosed(open Token) {
	f.Report(open.Span, "this %s is never closed; add its %s", open.Text, partner(open.Text))
}

// MissingOperand reports that a value should stand at the fault.
func (f *Mismatch) MissingOperand() {
	starts := f.At == 0 || f.Prev.Opens() || f.Prev.Is(",", ";")
	switch {
	case len(f.Tokens) == 0:
		f.Add(source.Span{Start: f.File.Start(), End: f.File.Start()}, "there is no expression")
	case starts && f.Bracket():
	case starts && !f.AtEnd() && !f.This.Closes():
		f.Report(f.This.Span, "%s needs a value before it", wording.Shorten(f.This.Text))
	default:
		f.Report(f.Prev.Span, "%s needs a value after it", wording.Shorten(f.Prev.Text))
	}
}

// Stray reports the token at the fault as out of place. It is the last resort.
func (f *Mismatch) Stray() {
	switch {
	case f.AtEnd():
		f.Report(f.Prev.Span, "the source ends too early, after %s", wording.Shorten(f.Prev.Text))
	case f.This.Kind == Foreign || f.This.Kind == Unmatched:
		f.Report(f.This.Span, "%s has no meaning here", wording.Character(f.This.Text))
	default:
		f.Report(f.This.Span, "%s cannot stand here", wording.Shorten(f.This.Text))
	}
}
