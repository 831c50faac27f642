// Package editor helps a language to describe a source to an editor, as a list of [source.Token].
//
// A source that is being typed seldom parses, so the work is done on tokens. A language goes through
// them once and says in which scope each name is looked up. Fields, subscripts and sample data are followed here.
package editor

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// The classes of tokens and symbols.
const (
	Keyword   = "keyword"
	String    = "string"
	Number    = "number"
	Comment   = "comment"
	Operator  = "operator"
	Variable  = "variable"
	Parameter = "parameter"
	Field     = "property"
	Function  = "function"
	Delimiter = "macro"
)

// A Token is one that is no comment.
type Token struct {
	syntax.Token
	Class   string // empty if it has no colour
	Visible func() []source.Symbol
	Value   *Name // the variable or part of one that ends with this token; may be nil
	Inside  int   // the index of the innermost open bracket, or -1; for a closing bracket, of its partner
	Closer  int   // for an opening bracket the index of its partner, or the number of tokens
}

// A Source is the tokens of a file.
type Source struct {
	File     *source.File
	Code     []Token
	comments []source.Span
}

// New gives each token of r the class that its kind suggests, and pairs the brackets.
func New(r *syntax.Reader) *Source {
	s := &Source{File: r.File, Code: make([]Token, len(r.Tokens)), comments: r.Comments}
	open := []int{-1}
	for i, t := range r.Tokens {
		// A brace, or the end of a line that ends a statement, gives up the other brackets that are left open.
		for (t.Is("}") || t.Kind == "NL") && len(open) > 1 && !s.Code[open[len(open)-1]].Is("{", "${") {
			open = open[:len(open)-1]
		}
		inside := open[len(open)-1]
		s.Code[i] = Token{Token: t, Class: classOf(t), Inside: inside, Closer: len(r.Tokens)}
		switch opener := s.At(inside); {
		case t.Opens() || t.Is("${"):
			open = append(open, i)
		case t.Is(")") && opener.Is("("), t.Is("]") && opener.Is("["), t.Is("}") && inside >= 0:
			opener.Closer, open = i, open[:len(open)-1]
		}
	}
	return s
}

func classOf(t syntax.Token) string {
	switch t.Kind {
	case "Name", "Word":
		return Variable
	case "Keyword", "Dollar":
		return Keyword
	case "Number":
		return Number
	case "String", "Char", "Unclosed":
		return String
	case "Open", "Close":
		return Delimiter
	}
	if t.Kind == syntax.Foreign || t.Text == "" || t.Opens() || t.Closes() || t.Is(",", ";", ".", ":") {
		return ""
	}
	return Operator
}

// At returns the token with an index, or an empty one beyond the ends.
func (s *Source) At(i int) *Token {
	if i < 0 || i >= len(s.Code) {
		return &Token{Inside: -1}
	}
	return &s.Code[i]
}

// Member takes token i for the name of a part of owner, which may be nil.
func (s *Source) Member(i int, owner *Name) {
	t := s.At(i)
	if t.Class = Field; s.At(i + 1).Is("(") {
		t.Class = Function
	}
	t.Value, t.Visible = owner.Mention(t.Text, t.Span), owner.Words
}

// Subscript follows "x[…]" if token i is its closing bracket, or a key in quotes right after its opening one.
func (s *Source) Subscript(i int) {
	t := s.At(i)
	owner, key := s.At(t.Inside-1).Value, s.At(i-1)
	switch {
	case owner == nil || !s.At(t.Inside).Is("["):
	case t.Is("]") && key.Class == String && key.Value != nil:
		t.Value = key.Value
	case t.Is("]"):
		t.Value = owner.item()
	case t.Class == String && t.Inside == i-1 && t.Kind != "Char" && !owner.data.Rows:
		name := strings.TrimSuffix(t.Text[1:], t.Text[:1])
		t.Value = owner.Mention(name, source.Span{Start: t.Span.Start + 1, End: t.Span.Start + 1 + source.Pos(len(name))})
		t.Visible = func() []source.Symbol {
			return owner.symbols(func(key string) bool { return !strings.ContainsAny(key, t.Text[:1]+"\\\r\n") })
		}
	}
}

// Tokens returns the result: the tokens that have a class, comments too, in order.
func (s *Source) Tokens() (tokens []source.Token) {
	for _, t := range s.Code {
		if t.Class != "" {
			tokens = append(tokens, source.Token{Span: t.Span, Class: t.Class, Visible: t.Visible})
		}
	}
	for _, span := range s.comments {
		tokens = append(tokens, source.Token{Span: span, Class: Comment})
	}
	slices.SortFunc(tokens, func(a, b source.Token) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return tokens
}

// Builtins returns the functions of some rows, each of which has signatures and then their description.
func Builtins(rows [][]string) (symbols []source.Symbol) {
	for _, row := range rows {
		for _, signature := range row[:len(row)-1] {
			name, _, _ := strings.Cut(strings.TrimPrefix(signature, "<"), "(")
			symbols = append(symbols, source.Symbol{Name: strings.Fields(name)[0], Class: Function, Detail: signature, Doc: row[len(row)-1]})
		}
	}
	return symbols
}

// Hosts returns the functions that the host adds.
func Hosts(config source.CheckConfig) (symbols []source.Symbol) {
	for _, name := range config.Functions {
		symbols = append(symbols, source.Symbol{Name: name, Class: Function, Doc: "A function of the Go program."})
	}
	return symbols
}

// Keywords returns reserved words as symbols.
func Keywords(words []string) (symbols []source.Symbol) {
	for _, word := range words {
		symbols = append(symbols, source.Symbol{Name: word, Class: Keyword})
	}
	return symbols
}
