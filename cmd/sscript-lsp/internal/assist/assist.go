// Package assist answers an editor's questions about a Simple-Script template that may be
// half typed: how to colour it, what may be typed at a place, what a name is, and where
// it is assigned. Places are byte offsets; the protocol is package lsp's business.
package assist

import (
	"slices"
	"sync"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// A Template is one text with its settings. It is read at the
// first question that needs it, and is not safe for concurrent use.
type Template struct {
	src      string
	config   source.CheckConfig
	analysis func() analysis
}

type analysis struct {
	*infer.Result
	tree   *ast.Template
	names  *resolve.Names
	broken error // the syntax errors
}

// New returns the template with the given source.
func New(src string, config source.CheckConfig) *Template {
	t := &Template{src: src, config: config}
	t.analysis = sync.OnceValue(func() analysis { return t.analyze(src) })
	return t
}

func (t *Template) analyze(src string) analysis {
	loader := load.New(nil, t.config.Limits)
	file := loader.Source("", "", src)
	options := infer.Options{Sample: lint.SampleOf(t.config), Editor: true}
	names := resolve.Files(loader.Files, resolve.Options{Hosts: t.config.Functions})
	return analysis{infer.Analyze(names.Top(file), names, options), file.Tree, names, loader.Faults.Err()}
}

// A name is an identifier in the tree, with the part that it plays.
type name struct {
	*ast.Ident
	suffix   ast.Node // the *ast.Field or *ast.Call that it names; nil for a variable
	receiver ast.Node // what stands before that suffix
}

// eachName calls f for every identifier, in source order.
func (a analysis) eachName(f func(name)) {
	parts := map[*ast.Ident]name{} // noted at a parent, until the walk gets to the identifier
	ast.Inspect(a.tree, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.PostfixExpr:
			var receiver ast.Node = n.X
			for _, suffix := range n.Suffixes {
				switch s := suffix.(type) {
				case *ast.Field:
					parts[s.Name] = name{suffix: s, receiver: receiver}
				case *ast.Call:
					parts[s.Name] = name{suffix: s, receiver: receiver}
				}
				receiver = suffix
			}
		case *ast.Ident:
			part := parts[n]
			delete(parts, n)
			part.Ident = n
			f(part)
		}
		return true
	})
}

// nameAt returns the identifier that a cursor is in or just after.
func (a analysis) nameAt(at source.Pos) (found name, ok bool) {
	a.eachName(func(n name) {
		if n.At.Start <= at && at <= n.At.End {
			found, ok = n, true
		}
	})
	return found, ok
}

func (t *Template) inSample(variable string) bool {
	sample := lint.SampleOf(t.config)
	return sample != nil && slices.Contains(sample.Names(), variable)
}

// Assignments returns the names, in assignments and for loops, that may have
// given its value to the variable at a place. An input has none.
func (t *Template) Assignments(at source.Pos) (places []source.Span) {
	a := t.analysis()
	n, ok := a.nameAt(at)
	if !ok || n.suffix != nil {
		return nil
	}
	if slices.Contains(a.names.Variable(n.Ident).Uses, resolve.Use{Ident: n.Ident, Role: resolve.Assign}) {
		return []source.Span{n.At}
	}
	for _, target := range a.Assignments(n.Ident) {
		places = append(places, target.At)
	}
	return places
}
