// Package assist answers an editor's questions about a Simple-Script template that may be
// half typed: how to colour it, what may be typed at a place, what a name is, and where
// it is defined. Places are byte offsets; the protocol is package lsp's business.
// [Small] does the same for the other languages.
package assist

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// A Template is one text with its settings. It and the files that it uses are read at the first question that needs
// them. When the settings' context ends, a question unwinds as [budget.Poll] does. It is not safe for concurrent use.
type Template struct {
	src    string
	config source.CheckConfig
	delims ast.Delims

	whole     *analysis // nil until it is needed
	all       []token   // nil until they are needed
	lastDraft *analysis // see [Template.draft]; may be nil
}

// A Place is a span of the template or of another file. A file's name is its path in the root.
type Place struct {
	File *source.File
	Span source.Span
}

// New returns the template with the given source.
func New(src string, config source.CheckConfig) *Template {
	return &Template{src: src, config: config, delims: delimiters(src)}
}

// analysis returns the analysis of the text as it is.
func (t *Template) analysis() *analysis {
	if t.whole == nil {
		t.whole = t.analyze(t.src)
	}
	return t.whole
}

// An analysis is one text of the template, loaded with its files and resolved.
type analysis struct {
	loader  *load.Loader
	file    *load.File
	names   *resolve.Names
	host    infer.Host
	flows   map[*load.File]*infer.Result
	isDraft bool // it is asked only for the types at places, so those of nodes need not be kept
}

// analyze takes src for the template's text, and also loads the templates at the other paths.
func (t *Template) analyze(src string, others ...string) *analysis {
	a := &analysis{host: infer.HostOf(t.config), flows: map[*load.File]*infer.Result{}}
	a.loader = load.New(t.config.Files, t.config.Limits)
	a.loader.Context = t.config.Context
	a.file = a.loader.Source(t.config.Path, t.config.Path, src)
	for _, path := range others {
		a.loader.Open(path)
	}
	a.names = resolve.Files(a.loader.Files, resolve.Options{Hosts: t.config.Functions, Context: t.config.Context})
	return a
}

// flow returns the types in the template.
func (a *analysis) flow() *infer.Result { return a.flowOf(a.file) }

// flowOf returns the types in a file, taken by itself.
func (a *analysis) flowOf(f *load.File) *infer.Result {
	if a.flows[f] == nil {
		options := infer.Options{Host: a.host, Editor: true, NoTypeOf: a.isDraft}
		a.flows[f] = infer.Analyze(a.names.Top(f), a.names, options)
	}
	return a.flows[f]
}

// A name is an identifier in the tree, with the part that it plays. It is a variable if nothing else is set.
type name struct {
	*ast.Ident
	node     ast.Node   // the *ast.Field, *ast.Call, *ast.CallExpr or *ast.DefExpr that it names
	receiver ast.Node   // what stands before the dot of that node
	callee   *ast.Ident // in @f(x: 1), the f of the name x
}

func (n name) isVariable() bool { return n.node == nil && n.callee == nil }

// arguments returns what the call that n names gives by name, and its block.
func (n name) arguments() ([]ast.NamedArg, *ast.BlockExpr) {
	switch call := n.node.(type) {
	case *ast.Call:
		return call.Named, nil
	case *ast.CallExpr:
		return call.Named, call.Block
	}
	return nil, nil
}

// namesIn returns every identifier of a file, in source order.
func namesIn(file *load.File) (names []name) {
	parts := map[*ast.Ident]name{} // noted at a parent, until the walk gets to the identifier
	ast.Inspect(file.Tree, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.PostfixExpr:
			var receiver ast.Node = n.X
			for _, suffix := range n.Suffixes {
				switch s := suffix.(type) {
				case *ast.Field:
					parts[s.Name] = name{node: s, receiver: receiver}
				case *ast.Call:
					parts[s.Name] = name{node: s, receiver: receiver}
				}
				receiver = suffix
			}
		case *ast.CallExpr:
			parts[n.Name] = name{node: n}
		case *ast.DefExpr:
			parts[n.Name] = name{node: n}
		case *ast.Ident:
			part := parts[n]
			delete(parts, n)
			part.Ident = n
			named, _ := part.arguments()
			for _, arg := range named {
				parts[arg.Name] = name{callee: n}
			}
			names = append(names, part)
		}
		return true
	})
	return names
}

// nameAt returns the identifier that a cursor is in or just after, or whose @ it is on.
func (a *analysis) nameAt(at source.Pos) (_ name, ok bool) {
	if spaced := a.spacedAt(a.file, at); spaced != nil {
		return name{Ident: spaced}, true
	}
	for _, n := range slices.Backward(namesIn(a.file)) {
		start := n.At.Start
		if call, isCall := n.node.(*ast.CallExpr); isCall {
			start = call.At.Start
		}
		if start <= at && at <= n.At.End {
			return n, true
		}
	}
	return name{}, false
}

// spacedAt returns the name with blanks, such as First Name, that a place is in; nil if there is none.
func (a *analysis) spacedAt(f *load.File, at source.Pos) *ast.Ident {
	for h, isNamed := range a.flowOf(f).Named {
		if isNamed && h.Name.At.Start <= at && at <= h.Name.At.End && a.names.Variable(h.Name).Scope.File == f {
			return h.Name
		}
	}
	return nil
}

// calledScope returns the definition or the included file that the name of a call stands for, or nil.
// Unlike the resolver's Call, it is there even if the arguments do not fit.
func (a *analysis) calledScope(function *ast.Ident) *resolve.Scope {
	callee := a.names.Callee(function)
	if callee.File != nil && function.Name == lexicon.Include {
		return a.names.Top(callee.File)
	}
	return callee.Def
}

// variableOf returns the variable that a name is, or that it gives a value to as an argument. It may be nil.
func (a *analysis) variableOf(n name) *resolve.Variable {
	if n.callee == nil {
		return a.names.Variable(n.Ident)
	}
	if s := a.calledScope(n.callee); s != nil && (s.Def == nil || s.Variable(n.Name).IsParam) {
		return s.Variable(n.Name)
	}
	return nil
}

// mayBeGiven reports whether some use of a variable may see the value that an argument or the data gave it.
func (a *analysis) mayBeGiven(v *resolve.Variable) bool {
	reads := a.flowOf(v.Scope.File).Reads
	return slices.ContainsFunc(v.Uses, func(use resolve.Use) bool {
		read, isRead := reads[use.Ident]
		return use.Role != resolve.Assign && (!isRead || read.Early || read.Skipped != nil)
	})
}

// isInput reports whether a variable that is no parameter is read before anything can have assigned it.
func (a *analysis) isInput(v *resolve.Variable) bool {
	isEarly := func(use resolve.Use) bool { return a.flowOf(v.Scope.File).Reads[use.Ident].Early }
	return !v.IsParam && slices.ContainsFunc(v.Uses, isEarly)
}

func (a *analysis) inSample(variable string) bool {
	return slices.ContainsFunc(a.host.Names(), func(name string) bool { return lexicon.Normal(name) == variable })
}

// isConstant reports whether v, which may be nil, is true, false or null, and no variable that has taken the name.
func (a *analysis) isConstant(v *resolve.Variable) bool {
	if v == nil || v.IsParam || v.IsLocal || v.Has(resolve.Assign) {
		return false
	}
	_, isConstant := builtin.Constants[v.Name]
	return isConstant && (v.Scope.File.IsFromGo || !a.inSample(v.Name))
}
