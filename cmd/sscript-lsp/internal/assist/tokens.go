package assist

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

// defKeyword is the one token that has an @ in it.
const defKeyword = "@" + lexicon.Def

type token struct {
	grammar.Token
	text string // of a name, in its normal form
}

// is reports whether t is one of the given keywords or marks.
func (t token) is(texts ...string) bool {
	return (t.Kind == grammar.Keyword || t.Kind == grammar.Punct) && slices.Contains(texts, t.text)
}

// word returns t as package lexicon wants it.
func (t token) word() string {
	switch t.Kind {
	case grammar.Keyword, grammar.Punct:
		return t.text
	case grammar.Name:
		return lexicon.Name
	case grammar.Number, grammar.String:
		return lexicon.Literal
	}
	return ""
}

// stepAt returns what tokens[i] does to the open constructs. The first token is never a word.
func stepAt(open lexicon.Stack, tokens []token, i int) lexicon.Step {
	return open.Step(tokens[max(0, i-2)].word(), tokens[max(0, i-1)].word(), tokens[i].word())
}

// delimiters returns the pair that the holes of src are written in. Only the first tag can choose it.
func delimiters(src string) ast.Delims {
	end := strings.Index(src, "*/") + 1
	end += strings.Index(src[end:], "}") + 1
	if !strings.Contains(src[:end], "delims") { // the usual case, which needs no parse
		return ast.Delims{Open: "{", Close: "}"}
	}
	tree, _ := grammar.Parse("", src[:end])
	return tree.Delims
}

// tokens returns the tokens of the text as it is. The caller must not change them.
func (t *Template) tokens() []token {
	if t.all == nil {
		t.all = t.lex(t.src)
	}
	return t.all
}

// lex returns the lexer's tokens, with one correction. To the lexer, a tag that is not
// closed yet runs on through the text and the next tag. Here it gets an empty Close
// where its code seems to end, so that the next tag is read as a tag.
func (t *Template) lex(src string) []token {
	raw, open := grammar.Tokens(src, grammar.WithContext(t.config.Context)), delimiters(src).Open
	budget.Poll(t.config.Context)
	tokens := make([]token, 0, len(raw))
	tag := 0 // the index of the latest Open
	for _, r := range raw {
		t := token{r, src[r.Span.Start:r.Span.End]}
		switch {
		case len(tokens) > 0 && t.Span.Start < tokens[len(tokens)-1].Span.End:
			continue // the second half of a delimiter that was read as two marks
		case (t.Kind == grammar.Invalid || t.Kind == grammar.Punct) && strings.HasPrefix(src[t.Span.Start:], open):
			tokens = endTag(src, tokens, tag)
			t.Kind, t.text, t.Span.End = grammar.Open, open, t.Span.Start+source.Pos(len(open))
		case t.Kind == grammar.Close && t.text == "":
			tokens = endTag(src, tokens, tag)
			continue
		}
		switch t.Kind {
		case grammar.Open:
			tag = len(tokens)
		case grammar.Name:
			t.text = lexicon.Normal(t.text)
		}
		tokens = append(tokens, t)
	}
	return tokens
}

// endTag closes the unclosed tag that starts at tokens[tag]. It drops the tokens from the first
// later line that reads as prose: with two words in a row, or a mark that the language lacks.
func endTag(src string, tokens []token, tag int) []token {
	line := 0 // the index of the first token of a line after the tag's first
	for i := tag + 1; i < len(tokens); i++ {
		before, t := tokens[i-1], tokens[i]
		if strings.ContainsAny(src[before.Span.End:t.Span.Start], "\r\n") {
			line = i
		}
		isSecondWord := i > line && before.Kind == grammar.Name && t.Kind == grammar.Name
		if line > 0 && (t.Kind == grammar.Invalid || isSecondWord) {
			tokens = tokens[:line]
		}
	}
	end := tokens[len(tokens)-1].Span.End
	return append(tokens, token{Token: grammar.Token{Kind: grammar.Close, Span: source.Span{Start: end, End: end}}})
}

func withoutComments(tokens []token) []token {
	return slices.DeleteFunc(tokens, func(t token) bool { return t.Kind == grammar.Comment })
}

// startsParameter reports whether the name of a parameter follows the tokens, as after "@def f(a,".
// Open has the constructs that are open there.
func startsParameter(tokens []token, open lexicon.Stack) bool {
	if len(open) == 0 || !tokens[len(tokens)-1].is("(", ",") {
		return false
	}
	return tokens[max(0, open[len(open)-1].Start-2)].is(defKeyword)
}
