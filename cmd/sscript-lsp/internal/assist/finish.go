package assist

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/source"
)

// mostFinished is the length of source above which what follows the cursor is not read.
const mostFinished = 32 << 10

// finished analyses the template as if the user had typed a last operand at the end
// of the tokens, and then all that the hole still lacks. A half-typed hole has no tree,
// and so none of its own assignments and loop variables would be known.
func (t *Template) finished(tokens []token, operand string, cursor source.Pos) analysis {
	delims := delimiters(t.src)
	typed := t.src[:tokens[len(tokens)-1].Span.End] + " " + operand
	lacks := lacking(tokens)
	if len(t.src) <= mostFinished {
		// Later holes tell of inputs and their fields, and of what a loop's next pass sees.
		all, rest := lex(t.src), ""
		if i := slices.IndexFunc(all, func(t token) bool { return t.Kind == grammar.Open && t.Span.Start >= cursor }); i >= 0 {
			rest = t.src[all[i].Span.Start:]
		}
		if a := t.analyze(typed + ending(lacks[holeStart(lacks):], delims) + rest); len(a.tree.Items) > 0 {
			return a
		}
	}
	return t.analyze(typed + ending(lacks, delims))
}

// textBlock stands in the result of [lacking] for the end of a text block.
const textBlock = "}{"

// lacking returns the words that would end each construct still open after the tokens, outermost first.
func lacking(tokens []token) (lacks []string) {
	for i, t := range tokens {
		top := len(lacks) - 1
		inside := top >= 0 && lacks[top] != textBlock // a construct of this hole
		switch {
		case t.Kind == grammar.Close && tokens[i-1].is("do", "then", "else"):
			lacks = append(lacks, textBlock)
		case t.Kind == grammar.Close:
			lacks = lacks[:holeStart(lacks)]
		case t.Kind == grammar.Open && top >= 0 && i+1 < len(tokens) && tokens[i+1].is("end", "else", "elseif"):
			lacks = lacks[:top]
		case t.is("(", "[", "if", "while", "for"):
			lacks = append(lacks, endAfter(t.text))
		case inside && t.is("in", "do", "then", "elseif", "else"):
			lacks[top] = endAfter(t.text)
		case inside && t.is(")", "]", "end"):
			lacks = lacks[:top]
		}
	}
	return lacks
}

// endAfter returns the shortest end of a construct, after one of its words and an operand.
func endAfter(word string) string {
	switch word {
	case "(":
		return ")"
	case "[":
		return "]"
	case "if", "elseif":
		return "then 0 end"
	case "for", "in", "while":
		return "do 0 end"
	}
	return "end"
}

// holeStart returns the index in lacks of the first construct of the innermost hole.
func holeStart(lacks []string) int {
	i := len(lacks)
	for i > 0 && lacks[i-1] != textBlock {
		i--
	}
	return i
}

// ending returns the source that ends the constructs, and then the tag.
func ending(lacks []string, delims ast.Delims) string {
	var b strings.Builder
	for _, words := range slices.Backward(lacks) {
		if words == textBlock {
			words = delims.Close + delims.Open
		}
		b.WriteString(" " + words)
	}
	return b.String() + " " + delims.Close
}
