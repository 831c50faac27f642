package grammar

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// This file has the messages for errors whose cause is already known to the scanner, the recovery or the lowering.

func reportReserved(e *syntax.Errors, word syntax.Token, assigned bool) {
	e.Add(word.Span, "%s", lexicon.ReservedWord(word.Text, assigned)).Rule = syntax.RuleReserved
}

func (r *reader) reportEmpty(t tag) {
	if r.pair == noPair {
		r.Add(t.Open, "there is no expression")
		return
	}
	r.Add(t.Open.To(t.Close), "this hole is empty%s", r.textAdvice())
}

// reportUnclosedToken looks for a string or comment that runs to the end of the file, and
// returns its start. The tag's tokens and comments start at the given indexes.
// It reports only a string, as Keep has reported a comment.
func (r *reader) reportUnclosedToken(open, comments int) (start source.Pos, found bool) {
	if t := r.Tokens[len(r.Tokens)-1]; t.Kind == kindString && !isClosedString(t.Text) {
		// After one missing quote, every later quote opens where it should close.
		// So blame the first string that contains a delimiter.
		if i := slices.IndexFunc(r.Tokens[open:], r.containsClose); i >= 0 {
			t = r.Tokens[open+i]
		}
		r.Add(syntax.SpanOf(t.Span.Start, 1), `this string is never closed; add its "`).Err = syntax.ErrUnfinished
		return t.Span.Start, true
	}
	if n := len(r.Comments); n > comments && syntax.IsUnclosedComment(r.File.Slice(r.Comments[n-1])) {
		return r.Comments[n-1].Start, true
	}
	return 0, false
}

func (r *reader) containsClose(t syntax.Token) bool {
	return r.pair != noPair && t.Kind == kindString && strings.Contains(t.Text, r.pair.Close)
}

// reportUnclosedTag reports a tag without a closing delimiter, and returns where to look for the one that was meant.
func (r *reader) reportUnclosedTag(open, comments int) source.Pos {
	at := r.Tokens[open].Span
	for _, c := range r.Comments[comments:] {
		if text := r.File.Slice(c); text[1] == '/' && strings.Contains(text, r.pair.Close) {
			r.Add(at, "this %s is never closed, as the // comment hides the %s; end the line first, or write /* … */",
				r.pair.Open, r.pair.Close)
			return c.Start
		}
	}
	r.Add(at, "this %s is never closed; add its %s%s", r.pair.Open, r.pair.Close, r.textAdvice())
	return source.Pos(len(r.File.Text()))
}

// reportUnclosed reports, at its start, a construct that lacks its closer.
func (r *reader) reportUnclosed(c lexicon.Open, closer string) {
	if c.Word == "else" && is(r.Tokens[c.StageAt+1], "if") {
		words := r.Tokens[c.StageAt].Span.To(r.Tokens[c.StageAt+1].Span)
		d := r.Add(words, "else if starts a second if, which needs an end of its own; write elseif")
		d.Fix = r.File.Replace(words, "elseif")
		return
	}
	start := r.Tokens[c.Start]
	r.Add(start.Span, "this %s is never closed; add its %s", start.Text, closer)
}

// reportTarget reports something left of ":=" that cannot be assigned to.
func (l *lowerer) reportTarget(target ast.Expr) {
	switch n := target.(type) {
	case *ast.BadExpr:
		return
	case *ast.UnaryExpr:
		if lexicon.IsReserved(string(n.Op)) {
			reportReserved(l.Errors, syntax.Token{Text: string(n.Op), Span: n.OpAt}, true)
			return
		}
	case *ast.PostfixExpr:
		if slices.ContainsFunc(n.Suffixes, func(s ast.Suffix) bool { _, ok := s.(*ast.Field); return ok }) {
			l.Add(n.Span(), "a record's fields are read-only; put the new value in a variable instead")
			return
		}
	}
	l.Add(target.Span(), "only a variable or an item of one can stand before :=, as in x := 1 or v[0] := 1; "+
		"to compare, write =")
}
