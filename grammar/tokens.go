package grammar

import (
	"cmp"
	"slices"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A Token is a piece of a template, for tools that colour or lay out source.
type Token struct {
	Kind TokenKind
	Span source.Span
}

// TokenKind says what a [Token] is.
type TokenKind int

// The kinds of token.
const (
	Invalid TokenKind = iota // characters that mean nothing in a hole
	Text                     // everything between two tags
	Open                     // a tag's opening delimiter
	Close                    // its closing one, with the "-" of "-}"; empty if the file ends first
	Comment
	Name // also a reserved word after a dot
	Keyword
	Number
	String
	Punct // an operator, bracket or separator
)

var tokenKinds = map[syntax.Kind]TokenKind{
	kindText: Text, kindOpen: Open, kindClose: Close, kindName: Name,
	kindKeyword: Keyword, kindNumber: Number, kindString: String, kindPunct: Punct,
}

// Tokens returns the tokens of a template in order: all of it but the white space
// in holes. It works on broken source too, and stops only at a limit. If its context ends, it returns nil.
func Tokens(src string, opts ...Option) []Token {
	r := newReader("", src, braces, opts)
	_, err := budget.Stoppable(r.Context, "parsing", "", func() (bool, error) {
		return r.Fits(r.Limits) && r.scanTemplate(), nil
	})
	if err != nil {
		return nil
	}
	tokens := make([]Token, 0, len(r.Tokens)+len(r.Comments))
	for _, t := range r.Tokens {
		tokens = append(tokens, Token{tokenKinds[t.Kind], t.Span})
	}
	for _, c := range r.Comments {
		tokens = append(tokens, Token{Comment, c})
	}
	slices.SortStableFunc(tokens, func(a, b Token) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return tokens
}
