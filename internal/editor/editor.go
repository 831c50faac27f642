// Package editor helps a language to describe a source to an editor, as a list of [Token].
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

// A Describer tells an editor what the pieces of a source are. Each language but Simple-Script is one.
type Describer interface {
	// Tokens returns the pieces to highlight, in order and without overlap, however broken the source is.
	// It stops at a limit. If the context of config ends, it panics as budget.Poll does.
	Tokens(src string, config source.CheckConfig) []Token
}

// The classes of tokens and symbols, by the Language Server Protocol's names for them.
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

// A Token is a piece of source as an editor sees it.
type Token struct {
	syntax.Token
	Class string // empty if it has no colour
	// Visible returns the symbols that are in scope at this token; of two with one name, the first hides the second.
	// It is nil if the token is not a name. Do not call the Visible functions of one source concurrently.
	Visible func() []Symbol

	Value  *Name // the variable or part of one that ends with this token; may be nil
	Inside int   // the index of the innermost open bracket, or -1; for a closing bracket, of its partner
	Closer int   // for an opening bracket the index of its partner, or the number of tokens
}

// A Symbol is a variable, field, function or reserved word.
type Symbol struct {
	Name    string
	Class   string
	Detail  string      // its type, or a function's signature; may be empty
	Doc     string      // plain text; may be empty
	Defined source.Span // its name where the source first defines it; zero if the source does not
}

// A Source is the tokens of a file.
type Source struct {
	File     *source.File
	Code     []Token // all but the comments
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

// Member describes token i as the name of a field or method of owner, which may be nil.
func (s *Source) Member(i int, owner *Name) {
	t := s.At(i)
	t.Class = Field
	if s.At(i + 1).Is("(") {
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
		start := t.Span.Start + 1
		t.Value = owner.Mention(name, source.Span{Start: start, End: start + source.Pos(len(name))})
		t.Visible = func() []Symbol {
			return owner.symbols(func(key string) bool { return !strings.ContainsAny(key, t.Text[:1]+"\\\r\n") })
		}
	}
}

// Tokens returns the result: the tokens that have a class, comments too, in order.
func (s *Source) Tokens() []Token {
	tokens := slices.DeleteFunc(slices.Clone(s.Code), func(t Token) bool { return t.Class == "" })
	for _, span := range s.comments {
		tokens = append(tokens, Token{Token: syntax.Token{Span: span}, Class: Comment})
	}
	slices.SortFunc(tokens, func(a, b Token) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return tokens
}

// Builtin describes a built-in function. Its signature is a call as the manual shows it: "min(a, b)" or "<lt x y>".
// A test holds the tables in the manual to each signature and doc.
func Builtin(signature, doc string) Symbol {
	name := strings.TrimPrefix(signature, "<")
	if end := strings.IndexAny(name, "( "); end >= 0 {
		name = name[:end]
	}
	return Symbol{Name: name, Class: Function, Detail: signature, Doc: doc}
}

// Hosts returns the functions that the host adds.
func Hosts(config source.CheckConfig) (symbols []Symbol) {
	for _, name := range config.Functions {
		symbols = append(symbols, Symbol{Name: name, Class: Function, Doc: "A function of the Go program."})
	}
	return symbols
}

// Keywords returns reserved words as symbols.
func Keywords(words []string) (symbols []Symbol) {
	for _, word := range words {
		symbols = append(symbols, Symbol{Name: word, Class: Keyword})
	}
	return symbols
}
