package grammar

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A reader holds one source on its way from text to tree.
type reader struct {
	syntax.Errors
	limits source.Limits
	pair   *pair

	tokens   []syntax.Token // without comments
	tags     []tag
	comments []ast.Comment
	room     int // tokens that the limit still allows
	runaways int // tags that were read to the end of the file
}

type tag struct {
	ast.Tag
	open, close int  // indexes of its delimiters in the tokens
	reported    bool // it is broken, and scanning has said why
}

// mostRunaways bounds how often the rest of the file is read again after a tag that never ends.
const mostRunaways = 3

// scanTemplate cuts the file into text and tags. It returns false if a limit stops it.
func (r *reader) scanTemplate() bool {
	text := r.File.Text()
	tags := min(strings.Count(text, r.pair.Open), 4096) // a guess, to spare the growing
	r.tags, r.tokens = make([]tag, 0, tags), make([]syntax.Token, 0, 6*tags+1)
	for at := r.File.Start(); int(at) < len(text); {
		start := source.Pos(len(text))
		if i := strings.Index(text[at:], r.pair.Open); i >= 0 && r.runaways < mostRunaways {
			start = at + source.Pos(i)
		}
		if start > at {
			r.tokens = append(r.tokens, syntax.Token{Kind: kindText, Span: source.Span{Start: at, End: start}})
		}
		if int(start) == len(text) {
			break
		}
		if !r.scanTag(start) {
			return false
		}
		if start == r.File.Start() {
			r.obeyDirective()
		}
		at = r.tags[len(r.tags)-1].Close.End
	}
	return true
}

// scanTag reads the tag that opens at start. The lexer is given the text only up to
// a closing delimiter, which is several times faster, and much more whenever
// that one turns out to be inside a string or comment.
func (r *reader) scanTag(start source.Pos) bool {
	text := r.File.Text()[start:]
	open, comments, room := len(r.tokens), len(r.comments), r.room
	for size := len(r.pair.Open); ; size = min(8*size, len(text)) {
		if i := strings.Index(text[size:], r.pair.Close); i >= 0 {
			size += i + len(r.pair.Close)
		} else {
			size = len(text)
		}
		r.tokens, r.comments, r.room = r.tokens[:open], r.comments[:comments], room
		if !r.lex(text[:size], start) {
			return false
		}
		if closed := r.tokens[len(r.tokens)-1].Kind == kindClose; closed || size == len(text) {
			if !closed {
				r.endRunaway(open, comments)
			}
			return r.addTag(open, len(r.comments) > comments, !closed)
		}
	}
}

// scanExpr reads the whole file as the inside of one hole, between empty delimiters.
func (r *reader) scanExpr() bool {
	start, end := r.File.Start(), source.Pos(len(r.File.Text()))
	r.tokens = append(r.tokens, syntax.Token{Kind: kindOpen, Span: source.Span{Start: start, End: start}})
	if !r.lex(r.File.Text()[start:], start) {
		return false
	}
	_, unclosed := r.reportUnclosedToken(0, 0)
	r.tokens = append(r.tokens, syntax.Token{Kind: kindClose, Span: source.Span{Start: end, End: end}})
	return r.addTag(0, len(r.comments) > 0, unclosed)
}

// lex adds the tokens of text up to the first closing delimiter.
func (r *reader) lex(text string, start source.Pos) bool {
	for t := range r.pair.lexer().Scan(text, start) {
		if t.Kind != kindOpen && t.Kind != kindClose && !r.count(t.Span) {
			return false
		}
		switch {
		case t.Kind == kindComment:
			r.comments = append(r.comments, ast.Comment{At: t.Span, Text: t.Text})
			continue
		case t.Kind == "Slip":
			t.Kind = kindForeign
		case t.Kind == kindName && builtin.IsReserved(t.Text) && !is(r.tokens[len(r.tokens)-1], "."):
			t.Kind = kindKeyword
		}
		r.tokens = append(r.tokens, t)
		if t.Kind == kindClose {
			break
		}
	}
	return true
}

func (r *reader) count(token source.Span) bool {
	if r.room--; r.room < 0 {
		r.Refuse(token, budget.TokensError(r.limits))
	}
	return r.room >= 0
}

func (r *reader) addTag(open int, hasComments, reported bool) bool {
	last := len(r.tokens) - 1
	t := tag{open: open, close: last, reported: reported}
	t.Open, t.Close = r.tokens[open].Span, r.tokens[last].Span
	t.Trim = strings.HasPrefix(r.tokens[last].Text, "-")
	empty := last == open+1
	t.Quiet = t.Trim || empty || r.resumes(t) || r.opensBlock(t)
	r.tags = append(r.tags, t)
	if empty && !hasComments && !reported {
		r.reportEmpty(t)
		return r.count(t.Open)
	}
	return true
}

// resumes reports whether t ends a text block.
func (r *reader) resumes(t tag) bool { return is(r.tokens[t.open+1], "end", "else", "elseif") }

// opensBlock reports whether a text block starts at t.
func (r *reader) opensBlock(t tag) bool {
	return r.pair != noPair && is(r.tokens[t.close-1], "do", "then", "else")
}

// endRunaway reports a tag that runs to the end of the file, and ends it at the
// closing delimiter that was probably meant, so that later holes are still read.
func (r *reader) endRunaway(open, comments int) {
	r.runaways++
	text := r.File.Text()
	from, found := r.reportUnclosedToken(open, comments)
	if !found {
		from = r.reportUnclosedTag(open, comments)
	}
	end := source.Span{Start: source.Pos(len(text)), End: source.Pos(len(text))}
	if i := strings.Index(text[from:], r.pair.Close); i >= 0 {
		end.Start = from + source.Pos(i)
		end.End = end.Start + source.Pos(len(r.pair.Close))
	}
	for r.tokens[len(r.tokens)-1].Span.Start >= end.Start {
		r.tokens = r.tokens[:len(r.tokens)-1]
	}
	r.comments = slices.DeleteFunc(r.comments, func(c ast.Comment) bool { return c.At.Start >= end.Start })
	last := &r.tokens[len(r.tokens)-1].Span
	last.End = min(last.End, end.Start)
	if n := len(r.comments); n > comments {
		c := &r.comments[n-1]
		c.At.End = min(c.At.End, end.Start)
		c.Text = r.File.Slice(c.At)
	}
	r.tokens = append(r.tokens, syntax.Token{Kind: kindClose, Span: end})
}

// obeyDirective changes the delimiters if the file's first tag is {/* sscript delims … */}.
func (r *reader) obeyDirective() {
	if len(r.tokens) != 2 || len(r.comments) != 1 || r.tags[0].reported {
		return
	}
	inner, isBlock := strings.CutPrefix(r.comments[0].Text, "/*")
	words := strings.Fields(strings.TrimSuffix(inner, "*/"))
	if !isBlock || len(words) < 2 || words[0] != "sscript" || words[1] != "delims" {
		return
	}
	for _, p := range otherPairs {
		if slices.Equal(words[2:], []string{p.Open, p.Close}) {
			r.pair = p
			return
		}
	}
	r.Add(r.comments[0].At, "these delimiters are not known; choose {{ }}, << >>, <%% %%> or ${ }, with a blank between the two")
	r.runaways = mostRunaways // the rest is not written in braces, so reading it would only give false errors
}
