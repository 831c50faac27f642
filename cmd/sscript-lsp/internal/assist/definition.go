package assist

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// Definitions returns where the name or path at a place is defined. For a path those are its files, for a function
// its definition, and for an argument its parameter, or its first use in the included file. For a variable it is the
// parameter, assignments and for loops that may have given it its value; an input has none.
// For a field it is its name in each of this file's literals that may have made the record.
func (t *Template) Definitions(at source.Pos) (places []Place) {
	a := t.analysis()
	n, ok := a.nameAt(at)
	for _, use := range a.file.Uses {
		isComputedPart := ok && n.Ident != use.Call.Name
		if use.File != nil && !isComputedPart && use.Call.At.Start <= at && at <= use.Call.Args[0].Span().End {
			places = append(places, Place{File: use.File.File})
		}
	}
	if !ok || places != nil {
		return places
	}
	if s := a.names.Callee(n.Ident).Def; s != nil {
		return []Place{{s.File.File, s.Def.Name.At}}
	}
	if node.Is[*ast.Field](n.node) {
		return a.literalFields(n)
	}
	v := a.variableOf(n)
	switch {
	case v == nil || len(v.Uses) == 0:
		return nil
	case n.callee != nil, v.IsLocal:
		return []Place{{v.Scope.File.File, v.Uses[0].At}}
	case slices.Contains(v.Uses, resolve.Use{Ident: n.Ident, Role: resolve.Assign}),
		slices.Contains(v.Uses, resolve.Use{Ident: n.Ident, Role: resolve.Declare}):
		return []Place{{a.file.File, n.At}}
	}
	for _, target := range a.flow().Assignments(n.Ident) {
		places = append(places, Place{a.file.File, target.At})
	}
	return places
}

func (a *analysis) literalFields(field name) (places []Place) {
	literals := a.flow().TypeOf(field.receiver).Literals()
	ast.Inspect(a.file.Tree, func(n ast.Node) bool {
		if literal, ok := n.(*ast.RecordLit); ok && slices.Contains(literals, literal) {
			for _, f := range literal.Fields {
				if lexicon.Normal(f.Name) == field.Name {
					places = append(places, Place{a.file.File, f.NameAt})
				}
			}
		}
		return true
	})
	return places
}
