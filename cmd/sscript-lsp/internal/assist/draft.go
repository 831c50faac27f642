package assist

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

// mostFinished is the length of source above which what follows the cursor is not read.
const mostFinished = 128 << 10

// finished analyses the template as if the user had typed a last operand at the end
// of the tokens, and then all that the hole still lacks. A half-typed hole has no tree,
// and so none of its own assignments and loop variables would be known.
func (t *Template) finished(tokens []token, operand string, cursor source.Pos) *analysis {
	typed := t.src[:tokens[len(tokens)-1].Span.End] + " " + operand
	holes := openHoles(tokens)
	if len(t.src) <= mostFinished {
		// Keep the later holes: they show which inputs and fields exist, and what a loop assigns for its next pass.
		a := t.draft(typed + ending(holes[len(holes)-1:], t.delims) + t.src[t.resumption(cursor):])
		if len(a.file.Tree.Items) > 0 {
			return a
		}
	}
	return t.draft(typed + ending(holes, t.delims))
}

// resumption returns where [Template.finished] takes up the source again: at the first tag after
// the cursor, or at the end.
func (t *Template) resumption(cursor source.Pos) source.Pos {
	if len(t.src) <= mostFinished {
		for _, token := range t.tokens() {
			if token.Kind == grammar.Open && token.Span.Start >= cursor {
				return token.Span.Start
			}
		}
	}
	return source.Pos(len(t.src))
}

// draft analyses a text that stands in for the template's. One question often needs the same one twice.
func (t *Template) draft(src string) *analysis {
	if t.lastDraft == nil || t.lastDraft.file.Text() != src {
		t.lastDraft = t.analyze(src)
		t.lastDraft.isDraft = true
	}
	return t.lastDraft
}

// repaired returns an analysis that knows all the template's functions. That is [Template.finished], unless that has a
// syntax error or may have skipped a definition or an import. Then it is the template as it is, or else with filler in
// place of the span, whichever parses.
func (t *Template) repaired(span source.Span, filler string, tokens []token, operand string) *analysis {
	finished := t.finished(tokens, operand, span.End)
	skipped := t.src[tokens[len(tokens)-1].Span.End:t.resumption(span.End)]
	if finished.file.Broken || strings.Contains(skipped, lexicon.Def) || strings.Contains(skipped, lexicon.Import) {
		for _, src := range []string{t.src, t.src[:span.Start] + filler + t.src[span.End:]} {
			if a := t.analyze(src); !a.file.Broken {
				return a
			}
		}
	}
	return finished
}

// openHoles returns the constructs that are open after the tokens, outermost first: those
// of each hole that is interrupted by an open text block, and last those of the current hole.
func openHoles(tokens []token) []lexicon.Stack {
	holes := []lexicon.Stack{nil}
	for i, t := range tokens {
		switch top := len(holes) - 1; {
		case t.Kind == grammar.Close && lexicon.StartsBody(tokens[i-1].word()):
			holes = append(holes, nil)
		case t.Kind == grammar.Close:
			holes[top] = nil
		case t.Kind == grammar.Open && top > 0 && i+1 < len(tokens) && lexicon.EndsBody(tokens[i+1].word()):
			holes = holes[:top]
		default:
			holes[top].Apply(stepAt(holes[top], tokens, i), i)
		}
	}
	return holes
}

// ending returns the source that closes the holes.
func ending(holes []lexicon.Stack, delims ast.Delims) string {
	var tags []string
	for _, open := range slices.Backward(holes) {
		tags = append(tags, open.Closing()+delims.Close)
	}
	return strings.Join(tags, delims.Open)
}
