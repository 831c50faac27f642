package adam

import (
	"github.com/sscript-lang/sscript/dialect/internal/editor"
	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// described is the built-in functions. A test holds the manual's table to it.
var described = [][]string{
	{"typeof(v)", "the type as a name, such as @number"},
	{"min(a, …)", "max(a, …)", "the least or greatest number"},
	{"round(n)", "the nearest whole number, halves away from zero"},
	{"scale(m: 2, x: 3, b: 1)", "m * x + b; an argument that is absent or no number counts as 1 for m, and otherwise as 0"},
	{"localize(s)", "s, as there is no table of translations"},
	{"xml_escape(s)", "xml_unescape(s)", "s with entities put in or taken out: those of HTML 4, &apos;, &tab;, &lf;, &cr; and codes such as &#xE9;"},
}

// Tokens describes an expression to an editor, however broken it is. It fails only if the context of config ends.
func Tokens(src string, config CheckConfig) (_ []source.Token, err error) {
	defer budget.Stopped("reading", "", &err)
	r := syntax.NewReader(config.Context, "", src, config.Limits)
	scan(r)
	e := formula.Editor{
		Data: editor.Data{Types: map[host.Kind]string{
			host.Null: "empty", host.Bool: "boolean", host.Int: "number", host.Float: "number", host.String: "string", host.List: "array", host.Fields: "dictionary",
		}},
		Builtins: editor.Builtins(described), Keywords: keywords, Inputs: Inputs, Special: describeKey,
	}
	return e.Tokens(editor.New(r), config), nil
}

// describeKey takes the words that are no variables: those of d.key, d[@key], @name and {key: 1}.
func describeKey(s *editor.Source, i int) bool {
	switch t, before := s.At(i), s.At(i-1); {
	case t.Kind != formula.Name:
		return t.Kind == formula.String // which is never a key
	case before.Is("."):
		s.Member(i, s.At(i-2).Value)
	case before.Is("@"):
		if s.At(i - 2).Is("[") {
			s.Member(i, s.At(i-3).Value)
		}
		t.Class, before.Class = editor.String, editor.String
	case before.Is("{", "(", ",") && s.At(i+1).Is(":"):
		t.Class = editor.Field
	default:
		return false
	}
	return true
}
