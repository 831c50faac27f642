package syntax

import (
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Mismatch is the token at which a parser got stuck, with its surroundings. A language first tries its
// own tables with [Mismatch.Advise]. The other methods report the errors that all languages have in common.
// An error at the end of the tokens is marked with [ErrUnfinished].
type Mismatch struct {
	*Errors
	Classes    Classes
	Tokens     []Token
	At         int
	Prev, This Token // either is the zero token beyond the ends
}

// NewMismatch returns the mismatch at tokens[at], where at may be the number of tokens.
func NewMismatch(e *Errors, classes Classes, tokens []Token, at int) *Mismatch {
	m := &Mismatch{Errors: e, Classes: classes, Tokens: tokens, At: at}
	m.Prev, m.This = m.Token(-1), m.Token(0)
	return m
}

// Token returns the token n places from the mismatch, or the zero token.
func (m *Mismatch) Token(n int) Token {
	if i := m.At + n; 0 <= i && i < len(m.Tokens) {
		return m.Tokens[i]
	}
	return Token{}
}

// AtEnd reports whether the tokens ran out.
func (m *Mismatch) AtEnd() bool { return m.At >= len(m.Tokens) }

// Inside returns the innermost bracket that is open at the mismatch, or the zero token.
func (m *Mismatch) Inside() Token { return m.Token(m.openBefore(m.At) - m.At) }

// openBefore returns the index of the innermost bracket that is open before the token at index end, or -1.
func (m *Mismatch) openBefore(end int) int {
	depth := 0
	for i := range slices.Backward(m.Tokens[:end]) {
		switch {
		case m.fitsChoice("Closer", i-m.At):
			depth++
		case !m.fitsChoice("Opener", i-m.At):
		case depth == 0:
			return i
		default:
			depth--
		}
	}
	return -1
}

// Report adds an error.
func (m *Mismatch) Report(span source.Span, format string, args ...any) *source.Diagnostic {
	d := m.Add(span, format, args...)
	if m.AtEnd() {
		d.Err = ErrUnfinished
	}
	return d
}

// partner has the other bracket of each pair.
var partner = map[string]string{"(": ")", "[": "]", "{": "}", ")": "(", "]": "[", "}": "{"}

// Bracket reports a bracket that is never closed, is closed by the wrong one or
// closes nothing. It returns false if the mismatch is none of those.
func (m *Mismatch) Bracket() bool {
	if !m.AtEnd() && !m.This.Closes() {
		return false
	}
	switch open := m.Inside(); {
	case !open.Opens() && !m.AtEnd():
		m.Report(m.This.Span, "this %s has no %s before it", m.This.Text, partner[m.This.Text])
	case !open.Opens() || m.This.Text == partner[open.Text]:
		return false
	case m.AtEnd():
		m.Unclosed()
	default:
		at := m.File.LineName(m.This.Span.Start)
		if m.File.Document() == nil {
			at += fmt.Sprintf(", column %d", m.File.Position(m.This.Span.Start).Column)
		}
		m.Report(open.Span, "this %s is never closed; it needs its %s before the %s at %s",
			open.Text, partner[open.Text], m.This.Text, at)
	}
	return true
}

// Unclosed reports that the innermost open bracket lacks its partner.
func (m *Mismatch) Unclosed() {
	open := m.Inside()
	m.Report(open.Span, "this %s is never closed; add its %s", open.Text, partner[open.Text])
}

// MissingOperand reports that a value should stand at the mismatch.
func (m *Mismatch) MissingOperand() {
	starts := m.At == 0 || m.Prev.Opens() || m.Prev.Is(",", ";")
	switch {
	case len(m.Tokens) == 0:
		m.Add(SpanOf(m.File.Start(), 0), "there is no expression")
	case starts && m.Bracket():
	case m.Prev.Is(",") && m.This.Closes():
		d := m.Report(m.Prev.Span, "no comma may stand before this %s; take it out", m.This.Text)
		d.Fix = &source.Fix{Title: "Remove the comma", Edits: []source.Edit{{Span: m.Prev.Span}}}
	case starts && !m.AtEnd() && !m.This.Closes():
		m.Report(m.This.Span, "%s needs a value before it", wording.Shorten(m.This.Text))
	default:
		m.Report(m.Prev.Span, "%s needs a value after it", wording.Shorten(m.Prev.Text))
	}
}

// Stray reports the token at the mismatch as out of place. It is the last resort.
func (m *Mismatch) Stray() {
	switch {
	case m.AtEnd():
		m.Report(m.Prev.Span, "the source ends too early, after %s", wording.Shorten(m.Prev.Text))
	case m.This.Kind == Foreign:
		m.Report(m.This.Span, "%s has no meaning here", wording.Character(m.This.Text))
	default:
		m.Report(m.This.Span, "%s cannot stand here", wording.Shorten(m.This.Text))
	}
}
