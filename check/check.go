// Package check finds the faults of a Simple-Script template before it runs.
//
// An error means that the run fails if its place is reached, whatever the inputs.
// A warning means something legal that is very likely not what was meant.
// Types follow the flow of the template: through assignments, branches, loops, the items
// of vectors and their aliases, fields and functions. Where a type is unknown, nothing is said.
package check

import (
	"io/fs"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// Source returns the findings in a template, sorted by place. The name is
// for messages, and its extension says how the template's output is escaped.
func Source(name string, src []byte, opts ...Option) []source.Diagnostic {
	config := configure(opts)
	loader := load.New(config.Files, config.Limits)
	return findings(config, loader, loader.Source(name, config.Path, string(src)))
}

// FS returns the findings in the template that fsys has under name, and in the files that it uses.
func FS(fsys fs.FS, name string, opts ...Option) []source.Diagnostic {
	config := configure(opts)
	loader := load.New(fsys, config.Limits)
	if file := loader.Open(name); file != nil {
		return findings(config, loader, file)
	}
	return []source.Diagnostic{*loader.Faults[0]}
}

func findings(config source.CheckConfig, loader *load.Loader, file *load.File) []source.Diagnostic {
	tree, err := file.Tree, loader.Faults.Err()
	c := &checker{
		Findings: lint.Findings{File: tree.File, Config: config},
		tree:     tree, sample: lint.SampleOf(config), broken: err != nil, comparisons: mostComparisons,
	}
	c.AddErrors(err)
	c.names = resolve.Files(loader.Files, resolve.Options{Hosts: config.Functions})
	c.scope = c.names.Top(file)
	c.AddErrors(c.names.Faults)
	c.places = escape.FindPlaces(tree, c.mode())
	c.flow = infer.Analyze(c.scope, c.names, infer.Options{Sample: c.sample, Places: c.places})
	c.index()

	c.faults()
	c.variables()
	c.nodes()
	c.escaping()
	c.directives()
	c.extensionTags()
	c.ignores()
	return c.List()
}

// An Input is a variable that a template expects, or a part of one. It has a Name such as
// "user.name" or "items[].price", the Type that the template needs, and may be Optional.
type Input = source.Input

// Inputs returns what a template expects of its data, in the order of first use.
// Sample data plays no part in it. A syntax error is a [source.ErrorList].
func Inputs(name string, src []byte, opts ...Option) ([]Input, error) {
	config := configure(opts)
	loader := load.New(config.Files, config.Limits)
	file := loader.Source(name, config.Path, string(src))
	if err := loader.Faults.Err(); err != nil {
		return nil, err
	}
	names := resolve.Files(loader.Files, resolve.Options{Hosts: config.Functions})
	return infer.Analyze(names.Top(file), names, infer.Options{}).Inputs(), nil
}

// A checker is the state of one check.
type checker struct {
	lint.Findings
	tree   *ast.Template
	sample *lint.Sample // nil if there is none
	broken bool         // there is a syntax error
	names  *resolve.Names
	scope  *resolve.Scope
	places *escape.Places
	flow   *infer.Result
	occurrences
	comparisons int // of spellings, that may still be made
}

// nodes applies the rules that each look at one kind of node.
func (c *checker) nodes() {
	var path []ast.Node // from the root to the node's parent
	var bad []source.Span
	ast.Inspect(c.tree, func(n ast.Node) bool {
		switch n := n.(type) {
		case nil:
			path = path[:len(path)-1]
			return false
		case *ast.Template:
			c.braceClashes(n.Items)
		case *ast.TextBlock:
			c.braceClashes(n.Items)
		case *ast.Ident:
			c.read(n, path)
		case *ast.SeqExpr:
			c.sequence(n.List)
		case *ast.UnaryExpr:
			c.reservedWord(n)
			c.trimMark(n)
		case *ast.NumberLit:
			c.longNumber(n)
		case *ast.BinaryExpr:
			c.continuation(n, path[len(path)-1])
		case *ast.WhileExpr:
			c.while(n)
		case *ast.BadExpr:
			bad = append(bad, n.At)
		}
		c.extension(n)
		path = append(path, n)
		return true
	})
	// What could not be read has its error, and a warning about it would only be a guess.
	for _, rule := range Rules() {
		if rule.Severity == source.Warning {
			c.Silence(rule.Name, bad...)
		}
	}
}

func (c *checker) isHosts(function string) bool { return c.scope.Function(function).Host }

func (c *checker) line(at source.Pos) int { return c.File.Position(at).Line }
