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
const mostFinished = 32 << 10

// finished analyses the template as if the user had typed a last operand at the end
// of the tokens, and then all that the hole still lacks. A half-typed hole has no tree,
// and so none of its own assignments and loop variables would be known.
func (t *Template) finished(tokens []token, operand string, cursor source.Pos) *analysis {
	delims := t.delims
	typed := t.src[:tokens[len(tokens)-1].Span.End] + " " + operand
	holes := openHoles(tokens)
	if len(t.src) <= mostFinished {
		// Keep the later holes: they show which inputs and fields exist, and what a loop assigns for its next pass.
		all, rest := t.tokens(), ""
		if i := slices.IndexFunc(all, func(t token) bool { return t.Kind == grammar.Open && t.Span.Start >= cursor }); i >= 0 {
			rest = t.src[all[i].Span.Start:]
		}
		if a := t.analyze(typed + ending(holes[len(holes)-1:], delims) + rest); len(a.file.Tree.Items) > 0 {
			return a
		}
	}
	return t.analyze(typed + ending(holes, delims))
}

// repaired analyses the template for the functions that it has. What follows the cursor counts for that, so it first
// tries the template as it is, and then with filler in place of a span. If both are broken, it is as [Template.finished].
func (t *Template) repaired(span source.Span, filler string, tokens []token, operand string) *analysis {
	if a := t.analysis(); !a.file.Broken {
		return a
	}
	if a := t.analyze(t.src[:span.Start] + filler + t.src[span.End:]); !a.file.Broken {
		return a
	}
	return t.finished(tokens, operand, span.End)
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
