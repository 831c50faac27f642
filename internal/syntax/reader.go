package syntax

import (
	"context"
	"strings"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/source"
)

// The kinds that a [Reader] and a [Mismatch] know by name.
const (
	Comment Kind = "Comment"
	Foreign Kind = "Foreign" // a character or an operator that the language does not have
)

// A Reader holds a source file, and the tokens and errors that have been found in it so far.
// A copy of it is a checkpoint: assigning the copy back undoes what was read since.
type Reader struct {
	Errors
	Limits   source.Limits   // resolved
	Context  context.Context // for [budget.Poll]; may be nil
	Tokens   []Token         // without the comments
	Comments []source.Span

	room int // tokens that the limit still allows
}

// NewReader returns a reader with no tokens yet. The context may be nil.
func NewReader(ctx context.Context, name, src string, limits source.Limits) *Reader {
	limits = budget.Resolved(limits)
	file := source.NewFile(name, src)
	return &Reader{Errors: Errors{File: file}, Limits: limits, Context: ctx, room: budget.Tokens(limits)}
}

// Scan reads the whole file, after any byte-order mark. It returns false if a limit stops it.
// If mark is not nil it sees each token first, and may change it, as for a reserved word.
func (r *Reader) Scan(l *Lexer, mark func(*Token)) bool {
	if !r.Fits(r.Limits) {
		return false
	}
	start := r.File.Start()
	var t Token // outside the loop, as mark would move each one to the heap
	for t = range l.Scan(r.File.Text()[start:], start) {
		if mark != nil {
			mark(&t)
		}
		if !r.Keep(t) {
			return false
		}
	}
	return true
}

// AfterDot reports whether the last token is a dot, after which a reserved word is an ordinary name.
func (r *Reader) AfterDot() bool { return len(r.Tokens) > 0 && r.Tokens[len(r.Tokens)-1].Text == "." }

// Keep adds t to the tokens or the comments, and reports a /* that is never closed.
// It returns false if the token limit refuses t.
func (r *Reader) Keep(t Token) bool {
	if !r.Count(t.Span) {
		return false
	}
	if t.Kind != Comment {
		r.Tokens = append(r.Tokens, t)
		return true
	}
	r.Comments = append(r.Comments, t.Span)
	if IsUnclosedComment(t.Text) {
		r.Add(SpanOf(t.Span.Start, 2), "this comment is never closed; add its */").Err = ErrUnfinished
	}
	return true
}

// Count charges one token to the limit. If that is used up, it records the refusal and returns false.
func (r *Reader) Count(token source.Span) bool {
	budget.Poll(r.Context)
	r.room--
	if r.room < 0 {
		r.Refuse(token, budget.TokensError(r.Limits))
	}
	return r.room >= 0
}

// IsUnclosedComment reports whether a comment starts with /* and lacks its */.
func IsUnclosedComment(text string) bool {
	rest, isBlock := strings.CutPrefix(text, "/*")
	return isBlock && !strings.HasSuffix(rest, "*/")
}

// Spans returns where the tokens are, for a formatter. It leaves out a token that lies
// inside the one before it, as those in the hole of a string do.
func Spans(tokens []Token) []source.Span {
	spans := make([]source.Span, 0, len(tokens))
	for _, t := range tokens {
		if len(spans) == 0 || t.Span.Start >= spans[len(spans)-1].End {
			spans = append(spans, t.Span)
		}
	}
	return spans
}
