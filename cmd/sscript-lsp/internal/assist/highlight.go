package assist

import (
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
)

// A Highlight is a piece of source to colour. It may span lines.
type Highlight struct {
	Span  source.Span
	Class Class
}

// Highlights returns what is to be coloured in src, in order: the tags, and not the text between them.
func Highlights(src string) (found []Highlight) {
	var last token // the latest token that is not a comment
	afterDot := -1 // the index in found of the latest name after a dot
	for _, t := range lex(src) {
		class, coloured := classOf(t)
		switch {
		case t.Kind == grammar.Name && last.is("."):
			class, afterDot = Field, len(found)
		case t.is("(") && afterDot >= 0 && found[afterDot].Span == last.Span:
			found[afterDot].Class = Function
		}
		if coloured {
			found = append(found, Highlight{t.Span, class})
		}
		if t.Kind != grammar.Comment {
			last = t
		}
	}
	return found
}

func classOf(t token) (_ Class, coloured bool) {
	switch t.Kind {
	case grammar.Name:
		return Variable, true
	case grammar.Keyword:
		return Keyword, true
	case grammar.Number:
		return Number, true
	case grammar.String:
		return String, true
	case grammar.Comment:
		return Comment, true
	case grammar.Punct:
		return Operator, !lexicon.IsOpener(t.text) && !lexicon.IsCloser(t.text) && !t.is(",", ";", ".")
	case grammar.Open, grammar.Close:
		return Delimiter, t.text != ""
	}
	return 0, false
}
