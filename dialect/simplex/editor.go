package simplex

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// describeExpr describes an expression to an editor, however broken it is.
func describeExpr(r *syntax.Reader, config source.CheckConfig) *editor.Source {
	scanExpr(r)
	return newEditor(Inputs).Describe(r, config)
}

// describeTemplate describes the holes of a template. The text between them has no tokens.
func describeTemplate(r *syntax.Reader, config source.CheckConfig) *editor.Source {
	scanHoles(r)
	return newEditor(TemplateInputs).Describe(r, config)
}

func newEditor(inputs func(string, []byte, source.CheckConfig) ([]source.Input, error)) *formula.Editor {
	e := &formula.Editor{Keywords: keywords, Inputs: inputs, Special: describeMember}
	e.Data.Types = map[host.Kind]string{
		host.Null: "null", host.Bool: "boolean", host.Int: "int", host.Float: "float",
		host.String: "string", host.List: "list", host.Fields: "dict",
	}
	return e
}

// mostUnclosed bounds the holes without an end, as each is searched for one to the end of the file.
const mostUnclosed = 20

// scanHoles reads only the holes of a template, and unlike scanTemplate keeps those that are not closed.
func scanHoles(r *syntax.Reader) {
	for at, unclosed := r.File.Start(), 0; unclosed < mostUnclosed && r.Fits(r.Limits); {
		i := strings.Index(r.File.Text()[at:], "${")
		if i < 0 {
			return
		}
		open := source.Span{Start: at + source.Pos(i), End: at + source.Pos(i+2)}
		inside, last := lexHole(r, open.End)
		at = last.Span.Start
		if last.Kind == kindClose || last.Kind == formula.Unclosed {
			inside, at = append(inside, last), last.Span.End
		}
		if last.Kind != kindClose {
			unclosed++
		}
		for _, t := range slices.Insert(inside, 0, syntax.Token{Kind: kindOpen, Text: "${", Span: open}) {
			mark(r, &t)
			if !r.Keep(t) {
				return
			}
		}
	}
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
		for _, name := range typing.Names {
			if owner.Value != nil && owner.Value.Detail == name.Noun {
				return members(name.Types)
			}
		}
		return members(formula.Any)
	}
	return true
}
