package grammar

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// This file connects tokens with the words of package lexicon.

func wordOf(t syntax.Token) string {
	switch t.Kind {
	case kindKeyword, kindPunct:
		return t.Text
	case kindName:
		return lexicon.Name
	case kindNumber, kindString:
		return lexicon.Literal
	}
	return ""
}

func startsOperand(t syntax.Token) bool { return lexicon.StartsOperand(wordOf(t)) }
func endsOperand(t syntax.Token) bool   { return lexicon.EndsOperand(wordOf(t)) }
func endsBody(t syntax.Token) bool      { return lexicon.EndsBody(wordOf(t)) }
func startsBody(t syntax.Token) bool    { return lexicon.StartsBody(wordOf(t)) }

// isOpeningKeyword reports whether t is a keyword such as if.
func isOpeningKeyword(t syntax.Token) bool { return t.Kind == kindKeyword && lexicon.IsOpener(t.Text) }

// endsHead reports whether t stands between a head and its body, as then does.
func endsHead(t syntax.Token) bool { return startsBody(t) && !endsBody(t) }

// stepAt returns what tokens[i] does to the open constructs. The first token is never a word.
func stepAt(open lexicon.Stack, tokens []syntax.Token, i int) lexicon.Step {
	return open.Step(wordOf(tokens[max(0, i-2)]), wordOf(tokens[max(0, i-1)]), wordOf(tokens[i]))
}

// follow returns what is open after the tokens from up to, not including, to.
// It passes over a token that does not fit.
func (r *reader) follow(open lexicon.Stack, from, to int) lexicon.Stack {
	open = slices.Clone(open)
	for i := from; i < to; i++ {
		if step := stepAt(open, r.Tokens, i); !step.Stray {
			open.Apply(step, i)
		}
	}
	return open
}

// placeholders makes tokens that are not in the source, all with the given span.
// A literal becomes a number without digits, which is lowered to a BadExpr.
func placeholders(words string, span source.Span) (tokens []syntax.Token) {
	for word := range strings.FieldsSeq(words) {
		t := syntax.Token{Kind: kindPunct, Text: word, Span: span}
		switch {
		case word == lexicon.Literal:
			t.Kind, t.Text = kindNumber, ""
		case word == lexicon.Name:
			t.Kind = kindName
		case word == "{":
			t.Kind = kindOpen
		case word == "}":
			t.Kind = kindClose
		case lexicon.IsReserved(word), word == "@"+lexicon.Def:
			t.Kind = kindKeyword
		}
		tokens = append(tokens, t)
	}
	return tokens
}
