package assist

import (
	"slices"

	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

// A Class is what a piece of source is, for its colour or its icon.
type Class int

// The classes.
const (
	Variable Class = iota
	Field
	Function
	Keyword
	Number
	String
	Comment
	Operator
	Delimiter
	Parameter
	File
	Folder
)

// TokenTypes are the protocol's names for the classes, and so the legend of the semantic tokens.
var TokenTypes = [...]string{
	Variable: "variable", Field: "property", Function: "function", Keyword: "keyword", Number: "number",
	String: "string", Comment: "comment", Operator: "operator", Delimiter: "macro", Parameter: "parameter",
}

// A Highlight is a piece of source to colour. It may span lines.
type Highlight struct {
	Span  source.Span
	Class Class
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
func classOfName(tokens []token, i int, open lexicon.Stack) Class {
	before, after := tokens[i-1], tokens[min(i+1, len(tokens)-1)]
	switch {
	case before.is("@") && lexicon.IsFileForm(tokens[i].text):
		return Keyword
	case before.is("@", defKeyword), before.is(".") && after.is("("):
		return Function
	case before.is("."):
		return Field
	case after.is(":") && len(open) > 0 && open[len(open)-1].Word == "[":
		return Field
	case after.is(":", "->"), startsParameter(tokens[:i], open):
		return Parameter
	}
	return Variable
}

var classes = map[grammar.TokenKind]Class{
	grammar.Name: Variable, grammar.Keyword: Keyword, grammar.Number: Number, grammar.String: String,
	grammar.Comment: Comment, grammar.Punct: Operator, grammar.Open: Delimiter, grammar.Close: Delimiter,
}

func classOf(t token) (_ Class, coloured bool) {
	class, coloured := classes[t.Kind]
	isPlain := class == Operator && (lexicon.IsOpener(t.text) || lexicon.IsCloser(t.text) || t.is(",", ";", ".", ":"))
	return class, coloured && !isPlain && t.text != ""
}
