package grammar

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A reader holds one source on its way from text to tree.
type reader struct {
	syntax.Reader
	pair         *pair
	tags         []tag
	unclosedTags int  // how many tags ran on to the end of the file
	skipsText    bool // braces that are evidently meant as text open no tag
	textBraces   int  // how many of those there were
	stopped      bool // the context ended the reading
}

type tag struct {
	ast.Tag
	open, close int  // indexes of its delimiters in the tokens
	reported    bool // it is broken, and scanning has said why
}

// mostUnclosedTags bounds how often the rest of the file is read again after a tag that never ends.
const mostUnclosedTags = 3

// scanTemplate cuts the file into text and tags. It returns false if a limit stops it.
func (r *reader) scanTemplate() bool {
	text := r.File.Text()
	// These are estimates, so that the slices seldom have to grow. A tag has three tokens or more, and a text after it.
	tags := min(strings.Count(text, r.pair.Open), budget.Tokens(source.Limits{}))
	r.tags, r.Tokens = make([]tag, 0, tags), make([]syntax.Token, 0, 4*tags+min(3*tags, 10_000)+1)
	for at := r.File.Start(); int(at) < len(text); {
		start := r.nextTag(at)
		if start > at {
			r.Tokens = append(r.Tokens, syntax.Token{Kind: kindText, Span: source.Span{Start: at, End: start}})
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

// scanTag reads the tag that opens at start. The lexer is given the text only up to the next
// closing delimiter, which is several times faster than giving it all. If that delimiter turns
// out to be inside a string or comment, the tag is read again from eight times as much text.
func (r *reader) scanTag(start source.Pos) bool {
	text := r.File.Text()[start:]
	open, comments, before := len(r.Tokens), len(r.Comments), r.Reader
	for size := len(r.pair.Open); ; size = min(8*size, len(text)) {
		if i := strings.Index(text[size:], r.pair.Close); i >= 0 {
			size += i + len(r.pair.Close)
		} else {
			size = len(text)
		}
		r.Reader = before
		if !r.lex(text[:size], start) {
			return false
		}
		if closed := r.Tokens[len(r.Tokens)-1].Kind == kindClose; closed || size == len(text) {
			if !closed {
				r.endUnclosedTag(open, comments)
			}
			return r.addTag(open, len(r.Comments) > comments, !closed)
		}
	}
}

// scanExpr reads the whole file as the inside of one hole, between empty delimiters.
func (r *reader) scanExpr() bool {
	start, end := r.File.Start(), source.Pos(len(r.File.Text()))
	if !r.lex(r.File.Text()[start:], start) {
		return false
	}
	_, unclosed := r.reportUnclosedToken(0, 0)
	r.Tokens = append(r.Tokens, syntax.Token{Kind: kindClose, Span: source.Span{Start: end, End: end}})
	return r.addTag(0, len(r.Comments) > 0, unclosed)
}

// lex adds the tokens of text, from the opening delimiter that it starts with to the first closing one.
// Delimiters do not count towards the limit.
func (r *reader) lex(text string, start source.Pos) bool {
	inside := start + source.Pos(len(r.pair.Open))
	open := source.Span{Start: start, End: inside}
	r.Tokens = append(r.Tokens, syntax.Token{Kind: kindOpen, Text: r.pair.Open, Span: open})
	for t := range r.pair.lexer().Scan(text[len(r.pair.Open):], inside) {
		t.Kind = kindOf(t.Kind)
		switch {
		case t.Kind == kindClose:
			r.Tokens = append(r.Tokens, t)
			return true
		case t.Kind == kindName:
			if r.classify(&t) {
				continue
			}
		case t.Text == ":" && r.endsInLabel():
			t.Kind = kindPunct
			if label := &r.Tokens[len(r.Tokens)-1]; label.Kind == kindKeyword {
				label.Kind = kindName
			}
		}
		if !r.Keep(t) {
			return false
		}
	}
	return true
}

// classify makes a keyword of a reserved word, unless it names a field or a function.
// It reports whether the word has become part of the token before it, as in @def.
func (r *reader) classify(t *syntax.Token) (merged bool) {
	switch last := &r.Tokens[len(r.Tokens)-1]; {
	case t.Text == lexicon.Def && is(*last, "@") && last.Span.End == t.Span.Start:
		*last = syntax.Token{Kind: kindKeyword, Text: "@" + lexicon.Def, Span: last.Span.To(t.Span)}
		return true
	case lexicon.IsReserved(t.Text) && !is(*last, ".", "@", "@"+lexicon.Def):
		t.Kind = kindKeyword
	}
	return false
}

// endsInLabel reports whether the last token is the name that starts an argument, a parameter or a field,
// or the bracket of an empty record. A colon means something only after those.
func (r *reader) endsInLabel() bool {
	n := len(r.Tokens)
	last := r.Tokens[n-1]
	isName := lexicon.IsWord(last.Text) || last.Kind == kindString
	return is(last, "[") || n > 2 && isName && is(r.Tokens[n-2], "(", ",", "[")
}

func (r *reader) addTag(open int, hasComments, reported bool) bool {
	freeReserved(wordsOf(r.File, r.Tokens[open:]))
	last := len(r.Tokens) - 1
	t := tag{open: open, close: last, reported: reported}
	t.Open, t.Close = r.Tokens[open].Span, r.Tokens[last].Span
	t.Trim = strings.HasPrefix(r.Tokens[last].Text, "-")
	empty := last == open+1
	t.Quiet = t.Trim || empty || r.endsBlock(t) || r.startsBlock(t)
	r.tags = append(r.tags, t)
	if empty && !hasComments && !reported {
		r.reportEmpty(t)
		return r.Count(t.Open)
	}
	return true
}

// endsBlock reports whether t ends a text block.
func (r *reader) endsBlock(t tag) bool { return endsBody(r.Tokens[t.open+1]) }

// startsBlock reports whether a text block starts at t.
func (r *reader) startsBlock(t tag) bool {
	return r.pair != noPair && startsBody(r.Tokens[t.close-1])
}

// endUnclosedTag reports a tag that runs to the end of the file, and ends it at the
// closing delimiter that was probably meant, so that later holes are still read.
func (r *reader) endUnclosedTag(open, comments int) {
	r.unclosedTags++
	text := r.File.Text()
	from, found := r.Tokens[open].Span.End, r.foreignTag(open)
	if !found {
		from, found = r.reportUnclosedToken(open, comments)
	}
	if !found {
		from = r.reportUnclosedTag(open, comments)
	}
	end := source.Span{Start: source.Pos(len(text)), End: source.Pos(len(text))}
	if i := strings.Index(text[from:], r.pair.Close); i >= 0 {
		end.Start = from + source.Pos(i)
		end.End = end.Start + source.Pos(len(r.pair.Close))
	}
	for r.Tokens[len(r.Tokens)-1].Span.Start >= end.Start {
		r.Tokens = r.Tokens[:len(r.Tokens)-1]
	}
	r.Comments = slices.DeleteFunc(r.Comments, func(c source.Span) bool { return c.Start >= end.Start })
	last := &r.Tokens[len(r.Tokens)-1].Span
	last.End = min(last.End, end.Start)
	if n := len(r.Comments); n > comments {
		r.Comments[n-1].End = min(r.Comments[n-1].End, end.Start)
	}
	r.Tokens = append(r.Tokens, syntax.Token{Kind: kindClose, Span: end})
}

// obeyDirective changes the delimiters if the file's first tag is {/* sscript delims … */}.
func (r *reader) obeyDirective() {
	if len(r.Tokens) != 2 || len(r.Comments) != 1 || r.tags[0].reported {
		return
	}
	comment := r.File.Slice(r.Comments[0])
	delims, ok := lexicon.Directive(comment)
	if !ok || !strings.HasPrefix(comment, "/*") {
		return
	}
	for _, p := range otherPairs {
		if slices.Equal(delims, []string{p.Open, p.Close}) {
			r.pair = p
			return
		}
	}
	r.Add(r.Comments[0], "these delimiters are not known; choose {{ }}, << >>, <%% %%> or ${ }, "+
		"with a blank between the two")
	r.unclosedTags = mostUnclosedTags // the rest is not written in braces, so reading it would only give false errors
}
