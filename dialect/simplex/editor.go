package simplex

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/dialect/internal/editor"
	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// described is the members. A test holds the manual's table to it.
var described = [][]string{
	{"length", "the number of characters, items or entries"},
	{"toUpper()", "toLower()", "trim()", "the string in that case, or without white space at its ends, by Unicode's rules"},
	{"substring(a, b)", "the characters from a up to b, or to the end without b; a negative place counts from the end, and one outside is moved in"},
	{"contains(x)", "whether it has that text, item or key"},
	{"get(x, fallback)", "the item at an index or key, or else the fallback"},
	{"join(s)", "the text of the items with s between"},
	{"keys()", "values()", "lists, in the order of the keys"},
}

// Tokens describes an expression to an editor, however broken it is. It fails only if the context of config ends.
func Tokens(src string, config CheckConfig) ([]source.Token, error) {
	return tokensOf(src, config, scanExpr, Inputs)
}

// TemplateTokens is [Tokens] for a template. The text between the holes has none.
func TemplateTokens(src string, config CheckConfig) ([]source.Token, error) {
	return tokensOf(src, config, scanHoles, TemplateInputs)
}

func tokensOf(src string, config CheckConfig, scan func(*syntax.Reader) bool, inputs func(string, []byte, CheckConfig) ([]Input, error)) (_ []source.Token, err error) {
	defer budget.Stopped("reading", "", &err)
	r := syntax.NewReader(config.Context, "", src, config.Limits)
	scan(r)
	e := formula.Editor{
		Data: editor.Data{Types: map[host.Kind]string{
			host.Null: "null", host.Bool: "boolean", host.Int: "int", host.Float: "float", host.String: "string", host.List: "list", host.Fields: "dict",
		}},
		Keywords: keywords, Inputs: inputs, Special: describeMember,
	}
	return e.Tokens(editor.New(r), config), nil
}

// mostUnclosed bounds the holes without an end, as each is searched for one to the end of the file.
const mostUnclosed = 20

// scanHoles reads only the holes of a template, and unlike scanTemplate keeps those that are not closed.
func scanHoles(r *syntax.Reader) bool {
	for at, unclosed := r.File.Start(), 0; unclosed < mostUnclosed && r.Fits(r.Limits); {
		i := strings.Index(r.File.Text()[at:], "${")
		if i < 0 {
			return true
		}
		open := source.Span{Start: at + source.Pos(i), End: at + source.Pos(i+2)}
		inside, last := lexHole(r, open.End)
		if at = last.Span.Start; last.Kind == kindClose || last.Kind == kindUnclosed {
			inside, at = append(inside, last), last.Span.End
		}
		if last.Kind != kindClose {
			unclosed++
		}
		for _, t := range slices.Insert(inside, 0, syntax.Token{Kind: kindOpen, Text: "${", Span: open}) {
			if mark(r, &t); !r.Keep(t) {
				return false
			}
		}
	}
	return false
}

// describeMember takes a name after a dot. It may be any member that the type before the dot has.
func describeMember(s *editor.Source, i int) bool {
	t, owner := s.At(i), s.At(i-2)
	if t.Kind != formula.Name || !s.At(i-1).Is(".") {
		return false
	}
	s.Member(i, nil)
	t.Visible = func() []source.Symbol {
		types := formula.Any
		for _, name := range typing.Names {
			if owner.Value != nil && owner.Value.Detail == name.Noun || owner.Kind == formula.String && name.Types == typeString {
				types = name.Types
			}
		}
		return slices.DeleteFunc(editor.Builtins(described), func(member source.Symbol) bool {
			if member.Name == "length" {
				return types&typeSized == 0
			}
			return !slices.ContainsFunc(methods(), func(m method) bool { return m.name == member.Name && m.on&types != 0 })
		})
	}
	return true
}
