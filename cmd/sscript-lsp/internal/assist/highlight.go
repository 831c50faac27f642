package assist

import (
	"slices"

	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

// TokenTypes are the classes of package editor, in the order of the legend of the semantic tokens.
var TokenTypes = [...]string{
	editor.Variable, editor.Field, editor.Function, editor.Keyword, editor.Number,
	editor.String, editor.Comment, editor.Operator, editor.Delimiter, editor.Parameter,
}

// A Highlight is a piece of source to colour. It may span lines.
type Highlight struct {
	Span  source.Span
	Class string
}

// Highlights returns what is to be coloured in the template, in order: the tags, and not the text between them.
func (t *Template) Highlights() (found []Highlight) {
	all := t.tokens()
	code, i := withoutComments(slices.Clone(all)), 0
	var open lexicon.Stack // in the present tag
	for _, t := range all {
		class, coloured := classOf(t)
		if t.Kind != grammar.Comment {
			if t.Kind == grammar.Open {
				open = nil
			}
			switch {
			case t.Kind == grammar.Name:
				class = classOfName(code, i, open)
			case t.is("@") && i+1 < len(code) && code[i+1].Kind == grammar.Name:
				class = classOfName(code, i+1, open)
			}
			open.Apply(stepAt(open, code, i), i)
			i++
		}
		if coloured {
			found = append(found, Highlight{t.Span, class})
		}
	}
	return found
}

// classOfName tells from its neighbours what the name tokens[i] is.
func classOfName(tokens []token, i int, open lexicon.Stack) string {
	before, after := tokens[i-1], tokens[min(i+1, len(tokens)-1)]
	switch {
	case before.is("@") && lexicon.IsFileForm(tokens[i].text):
		return editor.Keyword
	case before.is("@", defKeyword), before.is(".") && after.is("("):
		return editor.Function
	case before.is("."):
		return editor.Field
	case after.is(":") && len(open) > 0 && open[len(open)-1].Word == "[":
		return editor.Field
	case after.is(":", "->"), startsParameter(tokens[:i], open):
		return editor.Parameter
	}
	if _, isConstant := builtin.Constants[tokens[i].text]; isConstant {
		return editor.Keyword
	}
	return editor.Variable
}

var classes = map[grammar.TokenKind]string{
	grammar.Name: editor.Variable, grammar.Keyword: editor.Keyword, grammar.Number: editor.Number,
	grammar.String: editor.String, grammar.Comment: editor.Comment, grammar.Punct: editor.Operator,
	grammar.Open: editor.Delimiter, grammar.Close: editor.Delimiter,
}

func classOf(t token) (_ string, coloured bool) {
	class, coloured := classes[t.Kind]
	isPlain := lexicon.IsOpener(t.word()) || lexicon.IsCloser(t.word()) || t.is(",", ";", ".", ":")
	return class, coloured && t.text != "" && !(t.Kind == grammar.Punct && isPlain)
}
