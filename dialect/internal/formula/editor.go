package formula

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// An Editor is what a language supplies to describe a source to an editor.
type Editor struct {
	Language *Language
	Builtins []editor.Symbol
	// Inputs is the language's function of that name. It gives the types that no sample does.
	Inputs func(name string, src []byte, config source.CheckConfig) ([]source.Input, error)
	// Special describes token i and returns true, unless it is a variable, a call or a subscript.
	Special func(s *editor.Source, i int) bool
}

// Describe describes the tokens of r. The only variables of such a source are its inputs.
func (e Editor) Describe(r *syntax.Reader, config source.CheckConfig) *editor.Source {
	data := editor.Data{Types: map[host.Kind]string{host.Null: "null"}}
	for _, kind := range []host.Kind{host.Null, host.Bool, host.Int, host.Float, host.String} {
		if v, err := e.Language.fromHost(host.Value{Kind: kind}); err == nil {
			data.Types[kind] = e.Language.Nouns(v.kind)
		}
	}
	data.Types[host.List], data.Types[host.Fields] = e.Language.Nouns(TypeList), e.Language.Nouns(TypeDict)
	s, inputs := editor.New(r), data.Inputs(config)
	functions := func() []editor.Symbol { return append(editor.Hosts(config), e.Builtins...) }
	anything := func() []editor.Symbol {
		if !inputs.IsSampled() {
			needs, _ := e.Inputs("", []byte(s.File.Text()), config) // there are none after a syntax error
			for _, need := range needs {
				if need.Type != "any" {
					inputs.Mention(need.Name, source.Span{}).Detail = need.Type
				}
			}
		}
		return slices.Concat(inputs.Words(), functions(), editor.Keywords(e.Language.Keywords))
	}
	for i := range s.Code {
		switch t := s.At(i); {
		case e.Special(s, i):
		case t.Kind != Name:
			s.Subscript(i)
		case s.At(i + 1).Is("("):
			t.Class, t.Visible = editor.Function, functions
		default:
			t.Value, t.Visible = inputs.Mention(t.Text, t.Span), anything
		}
	}
	return s
}
