// Package syntax is what the five grammars share around participle: tokens with
// spans, a parser that says where it got stuck, and the bounds that must hold
// before participle, which has none, sees the tokens.
//
// Every language goes the same way: a [Lexer] gives tokens; a thin pass sets
// comments aside, marks reserved words and feeds a [Nesting]; a [Parser] fills the
// tagged structs; and lowering walks those with a [Cursor] to give the nodes their places.
package syntax

import (
	"iter"
	"slices"
	"sync"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/sscript-lang/sscript/source"
)

// A Kind is the name of a lexer rule, or one that a pass over the tokens gives.
type Kind string

// A Token is a piece of source.
type Token struct {
	Kind Kind
	// Text is what a literal in a grammar tag is matched against, whatever the
	// kind. It is left empty where the source could be mistaken for one, as in a template's text.
	Text string
	Span source.Span
}

// Is reports whether t has one of the given texts.
func (t Token) Is(texts ...string) bool { return slices.Contains(texts, t.Text) }

// Opens reports whether t is an opening bracket.
func (t Token) Opens() bool { return t.Is("(", "[", "{") }

// Closes reports whether t is a closing bracket.
func (t Token) Closes() bool { return t.Is(")", "]", "}") }

// SpanOf returns the span of length bytes from start.
func SpanOf(start source.Pos, length int) source.Span {
	return source.Span{Start: start, End: start + source.Pos(length)}
}

// A Lexer is participle's stateful lexer. It is safe for concurrent use.
type Lexer struct {
	def   *lexer.StatefulDefinition
	kinds map[lexer.TokenType]Kind
}

// NewLexer compiles rules, of which the first that matches wins. One whose name starts in lower case gives no token.
// A character that no rule matches is a [Foreign] token. So is what matches a rule named Slip, which is for the
// operators of other languages.
func NewLexer(rules []lexer.Rule) *Lexer {
	rules = append(rules, lexer.Rule{Name: string(Foreign), Pattern: `(?s:.)`})
	l := &Lexer{def: lexer.MustStateful(lexer.Rules{"Root": rules}), kinds: map[lexer.TokenType]Kind{}}
	for name, t := range l.def.Symbols() {
		l.kinds[t] = Kind(name)
		if name == "Slip" {
			l.kinds[t] = Foreign
		}
	}
	return l
}

// LazyLexer returns a lexer that is compiled on first use.
func LazyLexer(rules []lexer.Rule) func() *Lexer {
	return sync.OnceValue(func() *Lexer { return NewLexer(rules) })
}

// Scan yields the tokens of text, which starts at base in its file.
// Go's regular expressions set up in time that grows with the text, so short texts scan fastest.
func (l *Lexer) Scan(text string, base source.Pos) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		lex, _ := l.def.LexString("", text) // never fails
		for {
			t, _ := lex.Next() // never fails, as the last rule matches any character
			span := SpanOf(base+source.Pos(t.Pos.Offset), len(t.Value))
			if t.EOF() || !yield(Token{l.kinds[t.Type], t.Value, span}) {
				return
			}
		}
	}
}
