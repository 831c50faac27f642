package grammar

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// This file words the errors that scanning, mending and lowering each know the cause of.

func reportReserved(e *syntax.Errors, word syntax.Token, assigned bool) {
	e.Add(word.Span, "%s", builtin.ReservedWord(word.Text, assigned)).Rule = syntax.RuleReserved
}

func (r *reader) reportEmpty(t tag) {
	if r.pair == noPair {
		r.Add(t.Open, "there is no expression")
		return
	}
	r.Add(t.Open.To(t.Close), "this hole is empty%s", r.textAdvice())
}

// reportUnclosedToken reports a string or comment that runs to the end of the file, and
// returns its start. The tag's tokens and comments start at the given indexes.
func (r *reader) reportUnclosedToken(open, comments int) (start source.Pos, found bool) {
	var d *source.Diagnostic
	if t := r.tokens[len(r.tokens)-1]; t.Kind == kindString && !isClosedString(t.Text) {
		// One missing quote turns the strings after it inside out; blame the first that took in a delimiter.
		if i := slices.IndexFunc(r.tokens[open:], r.swallowsClose); i >= 0 {
			t = r.tokens[open+i]
		}
		d = r.Add(source.Span{Start: t.Span.Start, End: t.Span.Start + 1}, `this string is never closed; add its "`)
	} else if n := len(r.comments); n > comments {
		if c := r.comments[n-1]; c.Text[1] == '*' && !strings.HasSuffix(c.Text[2:], "*/") {
			d = r.Add(source.Span{Start: c.At.Start, End: c.At.Start + 2}, "this comment is never closed; add its */")
		}
	}
	if d == nil {
		return 0, false
	}
	d.Err = syntax.ErrUnfinished
	return d.Span.Start, true
}

func (r *reader) swallowsClose(t syntax.Token) bool {
	return r.pair != noPair && t.Kind == kindString && strings.Contains(t.Text, r.pair.Close)
}

// reportUnclosedTag reports a tag without a closing delimiter, and returns where to look for the one that was meant.
func (r *reader) reportUnclosedTag(open, comments int) source.Pos {
	at := r.tokens[open].Span
	for _, c := range r.comments[comments:] {
		if c.Text[1] == '/' && strings.Contains(c.Text, r.pair.Close) {
			r.Add(at, "this %s is never closed, as the // comment hides the %s; end the line first, or write /* … */", r.pair.Open, r.pair.Close)
			return c.At.Start
		}
	}
	r.Add(at, "this %s is never closed; add its %s%s", r.pair.Open, r.pair.Close, r.textAdvice())
	return source.Pos(len(r.File.Text()))
}

// reportUnclosed reports, at its start, a construct that lacks its closer.
func (r *reader) reportUnclosed(c construct, closer string) {
	if c.elseAt > 0 && is(r.tokens[c.elseAt+1], "if") {
		words := r.tokens[c.elseAt].Span.To(r.tokens[c.elseAt+1].Span)
		r.Add(words, "else if starts a second if, which needs an end of its own; write elseif").Fix = r.File.Replace(words, "elseif")
		return
	}
	start := r.tokens[c.start]
	r.Add(start.Span, "this %s is never closed; add its %s", start.Text, closer)
}

// reportTarget reports something left of ":=" that cannot be assigned to.
func (l *lowerer) reportTarget(target ast.Expr) {
	switch n := target.(type) {
	case *ast.BadExpr:
		return
	case *ast.UnaryExpr:
		if builtin.IsReserved(string(n.Op)) {
			reportReserved(l.Errors, syntax.Token{Text: string(n.Op), Span: n.OpAt}, true)
			return
		}
	case *ast.PostfixExpr:
		if slices.ContainsFunc(n.Suffixes, func(s ast.Suffix) bool { _, ok := s.(*ast.Field); return ok }) {
			l.Add(n.Span(), "a record's fields are read-only; put the new value in a variable instead")
			return
		}
	}
	l.Add(target.Span(), "only a variable or an item of one can stand before :=, as in x := 1 or v[0] := 1; to compare, write =")
}
