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

// lex returns the lexer's tokens, with one correction. To the lexer, a tag that is not closed yet runs on through
// the text and the next tag. Here it gets an empty Close before that, so that the next tag is read as a tag.
func (t *Template) lex(src string) []token {
	raw, open := grammar.Tokens(src, grammar.WithContext(t.config.Context)), delimiters(src).Open
	budget.Poll(t.config.Context)
	tokens := make([]token, 0, len(raw))
	for _, r := range raw {
		t, start := token{r, src[r.Span.Start:r.Span.End]}, r.Span.Start
		switch {
		case len(tokens) > 0 && start < tokens[len(tokens)-1].Span.End:
			continue // the second half of a delimiter that was read as two marks
		case (t.Kind == grammar.Invalid || t.Kind == grammar.Punct) && strings.HasPrefix(src[start:], open):
			missing := grammar.Token{Kind: grammar.Close, Span: source.Span{Start: start, End: start}}
			tokens = append(tokens, token{Token: missing})
			t.Kind, t.text, t.Span.End = grammar.Open, open, start+source.Pos(len(open))
		case t.Kind == grammar.Name:
			t.text = lexicon.Normal(t.text)
		}
		tokens = append(tokens, t)
	}
	return tokens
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
