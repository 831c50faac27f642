package simplex

import (
	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// describeExpr describes an expression to an editor, however broken it is.
func describeExpr(r *syntax.Reader, config source.CheckConfig) *editor.Source {
	scanExpr(r)
	return formula.Editor{Language: language, Inputs: Inputs, Special: describeMember}.Describe(r, config)
}

// describeTemplate describes the holes of a template.
func describeTemplate(r *syntax.Reader, config source.CheckConfig) *editor.Source {
	scanTemplate(r)
	return formula.Editor{Language: language, Inputs: TemplateInputs, Special: describeMember}.Describe(r, config)
}

// describeMember describes a name after a dot, which may be any member that the type before the dot has.
func describeMember(s *editor.Source, i int) bool {
	t, owner := s.At(i), s.At(i-2)
	if t.Kind != formula.Name || !s.At(i-1).Is(".") {
		return false
	}
	s.Member(i, nil)
	t.Visible = func() []editor.Symbol {
		if owner.Kind == formula.String {
			return members(typeString)
		}
		for _, name := range language.Names {
			if owner.Value != nil && owner.Value.Detail == name.Word {
				return members(name.Types)
			}
		}
		return members(formula.Any)
	}
	return true
}
