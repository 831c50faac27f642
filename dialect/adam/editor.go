package adam

import (
	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// describeSource describes an expression to an editor, however broken it is.
func describeSource(r *syntax.Reader, config source.CheckConfig) *editor.Source {
	scan(r)
	e := formula.Editor{Language: language, Inputs: Inputs, Special: describeKey}
	e.Builtins = formula.Map(functions(), func(f function) editor.Symbol { return f.Symbol })
	return e.Describe(r, config)
}

// describeKey describes the words that are no variables: those of d.key, d[@key], @name and {key: 1}.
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
