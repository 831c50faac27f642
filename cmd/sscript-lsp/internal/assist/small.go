package assist

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/source"
)

// A Small is a source in any language but Simple-Script.
// It answers as a [Template] does, from the language's tokens alone.
type Small struct {
	Language editor.Describer
	Source   string
	Config   source.CheckConfig
}

func (s Small) tokens() []editor.Token { return s.Language.Tokens(s.Source, s.Config) }

// Highlights returns what is to be coloured, in order.
func (s Small) Highlights() (found []Highlight) {
	for _, t := range s.tokens() {
		found = append(found, Highlight{t.Span, t.Class})
	}
	return found
}

// nameAt returns the index of the name that a cursor is in or just after, or -1, and its span without any quotes.
func (s Small) nameAt(tokens []editor.Token, at source.Pos) (int, source.Span) {
	for i, t := range slices.Backward(tokens) {
		if t.Visible == nil || at < t.Span.Start || t.Span.End < at {
			continue
		}
		if quote := s.Source[t.Span.Start]; quote == '"' || quote == '\'' {
			t.Span.Start++
			if t.Span.Start < t.Span.End && s.Source[t.Span.End-1] == quote {
				t.Span.End--
			}
		}
		return i, t.Span
	}
	return -1, source.Span{}
}

// placeholder is typed at the cursor, so that there is a name to ask about wherever one may stand.
const placeholder = "_cursor_"

// Complete returns what fits at a place, the nearest first, and the start of the word that was typed so far.
func (s Small) Complete(at source.Pos) (found []Completion, from source.Pos) {
	s.Source = s.Source[:at] + placeholder + s.Source[at:]
	tokens := s.tokens()
	i, word := s.nameAt(tokens, at+1)
	if i < 0 || at < word.Start || tokens[i].Class == editor.Parameter || s.followsNumber(tokens, i) {
		return nil, at
	}
	seen, comments := map[string]bool{}, s.comments(tokens)
	for _, symbol := range tokens[i].Visible() {
		if symbol.Defined == word && symbol.Class == editor.Function {
			return nil, at // a new function is being named
		}
		if !seen[symbol.Name] && !strings.Contains(symbol.Name, placeholder) {
			seen[symbol.Name] = true
			found = append(found, Completion{
				Name: symbol.Name, Class: symbol.Class, Insert: symbol.Name,
				Detail: strings.ReplaceAll(symbol.Detail, placeholder, ""), Doc: comments.doc(symbol),
			})
		}
	}
	return found, word.Start
}

// followsNumber reports whether token i would be a part of a number that is being typed, as in 1e or 1.
func (s Small) followsNumber(tokens []editor.Token, i int) bool {
	if i == 0 || tokens[i-1].Class != editor.Number {
		return false
	}
	between := s.Source[tokens[i-1].Span.End:tokens[i].Span.Start]
	return between == "" || between == "."
}

// symbolAt returns what the name at a place stands for, with its description.
func (s Small) symbolAt(at source.Pos) (_ editor.Symbol, name source.Span, ok bool) {
	tokens := s.tokens()
	if i, name := s.nameAt(tokens, at); i >= 0 {
		for _, symbol := range tokens[i].Visible() {
			if symbol.Name == s.Source[name.Start:name.End] {
				symbol.Doc = s.comments(tokens).doc(symbol)
				return symbol, name, true
			}
		}
	}
	return editor.Symbol{}, name, false
}

// Describe returns the type of the variable or field at a place, or what the function there does.
func (s Small) Describe(at source.Pos) (_ Description, name source.Span, ok bool) {
	symbol, name, ok := s.symbolAt(at)
	code := symbol.Detail
	if code == "" {
		code = symbol.Name
	} else if symbol.Class != editor.Function {
		code = symbol.Name + ": " + code
	}
	return Description{[]string{code}, symbol.Doc}, name, ok
}

// Definitions returns where the source first defines the name at a place, if it does.
func (s Small) Definitions(at source.Pos) []Place {
	if symbol, _, _ := s.symbolAt(at); symbol.Defined.End > 0 {
		return []Place{{Span: symbol.Defined}}
	}
	return nil
}

func (s Small) comments(tokens []editor.Token) comments {
	found := comments{File: source.NewFile("", s.Source)}
	for _, t := range tokens {
		if t.Class == editor.Comment {
			found.all = append(found.all, ast.Comment{At: t.Span, Text: found.Slice(t.Span)})
		}
	}
	return found
}

// doc returns a symbol's description. That of the source's own function is the comments on the lines right above it.
func (f comments) doc(symbol editor.Symbol) string {
	if symbol.Defined.End == 0 || symbol.Class != editor.Function {
		return symbol.Doc
	}
	at := f.Position(symbol.Defined.Start)
	if at.Column > 200 { // the many functions of one huge line must not each read all the comments
		return ""
	}
	return f.above(f.Line(at.Line).Start)
}
