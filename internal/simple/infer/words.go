package infer

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// meaning returns what a hole writes. For one such as {First Name} that is its name if the data has it.
// Where the data does not settle it, the likelier meaning is taken.
func (a *analyzer) meaning(h *ast.Hole) ast.Expr {
	if !node.HasTwoMeanings(h) {
		return h.X
	}
	v := a.variable(h.Name)
	isNamed := v.presence == always || !a.binding(a.now, v).unset
	if words := a.headerWords(h); !isNamed && words != nil {
		// If the data lacks a word too, the hole fails either way, and it is the whole name that needs mending.
		isNamed = v.given || slices.ContainsFunc(words, func(word *ast.Ident) bool { return !a.variable(word).given })
	}
	if _, known := a.Named[h]; !known { // the analysis with the data comes first
		a.Named[h] = isNamed
	}
	if isNamed {
		return h.Name
	}
	return h.X
}

// headerWords returns the variables of a hole that reads like a header, and nil for one that reads like code:
// {sum prices}, another language's {a and b}, or words of which one that is dropped is the template's own variable.
func (a *analyzer) headerWords(h *ast.Hole) (words []*ast.Ident) {
	seq, ok := h.X.(*ast.SeqExpr)
	if !ok {
		return nil
	}
	initial, _ := utf8.DecodeRuneInString(h.Name.Name)
	for i, x := range seq.List {
		word, ok := x.(*ast.Ident)
		if !ok {
			continue
		}
		v := a.names.Variable(word)
		isOwn := v.IsPassed || v.IsLocal || v.Has(resolve.Assign) || v.Has(resolve.AssignItem)
		_, isForeign := idiom.Find(word.Name, idiom.Infix, idiom.Prefix, idiom.Statement, idiom.Block, idiom.Keyword)
		switch {
		case isOwn && i < len(seq.List)-1, isForeign && !unicode.IsUpper(initial):
			return nil
		case !isOwn:
			words = append(words, word)
		}
	}
	return words
}
