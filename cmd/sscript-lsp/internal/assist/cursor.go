package assist

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

// A cursor is a place in a tag, with the tokens before it. Comments are not among them.
type cursor struct {
	at     source.Pos
	word   source.Span // the letters and digits on both sides of it
	here   token       // the token that a letter typed there would belong to
	before []token     // at least the tag's opening delimiter
}

// cursorAt returns the cursor at a place, unless that is in text.
func (t *Template) cursorAt(at source.Pos) (c cursor, inTag bool) {
	c.at = at
	c.word.Start = source.Pos(len(strings.TrimRightFunc(t.src[:at], lexicon.IsWordPart)))
	c.word.End = source.Pos(len(t.src) - len(strings.TrimLeftFunc(t.src[at:], lexicon.IsWordPart)))
	// With a letter in place of the word, the lexer tells whether the cursor is in code, a string, a comment or text.
	tokens := t.lex(t.src[:c.word.Start] + "x" + t.delims.Close)
	i := slices.IndexFunc(tokens, func(t token) bool { return t.Span.End > c.word.Start })
	if i < 1 || tokens[i].Kind == grammar.Text {
		return c, false
	}
	c.here = tokens[i]
	c.before = withoutComments(tokens[:i])
	return c, true
}

// back returns the nth token before the cursor, counted from 1, or else the first of all.
func (c cursor) back(n int) token { return c.before[max(0, len(c.before)-n)] }

// open returns the constructs of the cursor's hole that are open there.
func (c cursor) open() lexicon.Stack {
	holes := openHoles(c.before)
	return holes[len(holes)-1]
}

// call returns the index in before of the parenthesis of a call, if that is the innermost open construct.
func (c cursor) call() (paren int, ok bool) {
	open := c.open()
	if len(open) == 0 {
		return 0, false
	}
	paren = open[len(open)-1].Start
	return paren, isCall(c.before, paren)
}

// rest returns the source after the cursor's word.
func (t *Template) rest(c cursor) string { return t.src[c.word.End:] }
