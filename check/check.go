// Package check finds the faults of a Simple-Script template before it runs.
//
// An error means that the run fails if its place is reached, whatever the inputs.
// A warning means something legal that is very likely not what was meant.
// Types follow the flow of the template: through assignments, branches, loops, the items
// of vectors and their aliases, fields, functions and files. Where a type is unknown, nothing is said.
package check

import (
	"io/fs"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// Source returns the findings in a template, sorted by place, and then those in each file that it uses,
// catalogues last. The name is for messages, and picks the escape mode as it does for a run.
func Source(name string, src []byte, opts ...Option) []source.Diagnostic {
	config := configure(opts)
	return lint.Stoppable(config, name, func() []source.Diagnostic {
		loader := newLoader(config.Files, config)
		loader.Source(name, config.Path, string(src))
		return newProgram(config, loader).check()
	})
}

// FS is [Source] for the template that fsys has under name. It may use the other files of fsys.
func FS(fsys fs.FS, name string, opts ...Option) []source.Diagnostic {
	all := option.Apply(opts)
	config := all.CheckConfig
	return lint.Stoppable(config, name, func() []source.Diagnostic {
		if all.Loaded != nil {
			inData := func(input string) bool { return infer.HostOf(config).Has(input) }
			return newProgram(config, all.Loaded.Only(name, inData)).check()
		}
		loader := newLoader(fsys, config)
		if loader.Open(name) == nil {
			return []source.Diagnostic{*loader.Faults[0]}
		}
		return newProgram(config, loader).check()
	})
}

func newLoader(fsys fs.FS, config source.CheckConfig) *load.Loader {
	loader := load.New(fsys, config.Limits)
	loader.Context, loader.Document = config.Context, config.Document
	return loader
}

// Inputs returns the variables that a template and the files that it uses expect of their data, in the order of first
// use, with parts such as "user.name" and "items[].price". Sample data and a type play no part in it.
// A syntax error, or a file that cannot be used, is a [source.ErrorList].
func Inputs(name string, src []byte, opts ...Option) (_ []source.Input, err error) {
	defer budget.Stopped("checking", name, &err)
	config := configure(opts)
	loader := newLoader(config.Files, config)
	file := loader.Source(name, config.Path, string(src))
	if err := loader.Faults.Err(); err != nil {
		return nil, err
	}
	names := resolve.Files(loader.Files, resolveOptions(config))
	config.Samples, config.Type, config.Schema = nil, nil, nil
	options := infer.Options{Host: infer.HostOf(config), Places: findPlaces(config, loader)}
	return infer.Analyze(names.Top(file), names, options).Inputs(), nil
}

func findPlaces(config source.CheckConfig, loader *load.Loader) map[*load.File]*escape.Places {
	named := escape.Mode(config.Escape)
	if named.Check() != nil {
		named = ""
	}
	return escape.FindAllPlaces(config.Context, loader.Files, named)
}

// A program is the state of one check: a template with the files that it uses.
type program struct {
	files  []*checker // the template comes first
	byFile map[*source.File]*checker
	host   infer.Host
	names  *resolve.Names
	flow   *infer.Result

	inputNames  []string // the variables of the data; nil until asked for
	comparisons int      // how many more pairs of names may be compared; see [mostComparisons]
}

// A checker applies the rules to one file.
type checker struct {
	*program
	lint.Findings
	tree     *ast.Template
	top      *resolve.Scope
	broken   bool // there is a syntax error
	imported bool // by another template
	places   *escape.Places
	occurrences
}

func newProgram(config source.CheckConfig, loader *load.Loader) *program {
	p := &program{
		byFile: map[*source.File]*checker{}, comparisons: mostComparisons,
		host:  infer.HostOf(config),
		names: resolve.Files(loader.Files, resolveOptions(config)),
	}
	uses, places := loader.Uses(), findPlaces(config, loader)
	for _, f := range loader.Files {
		c := &checker{
			program: p, tree: f.Tree, top: p.names.Top(f), broken: f.Broken,
			Findings: lint.Findings{File: f.File, Via: f.Via, Config: config},
			imported: uses[f.Path].Imported || config.Uses[f.Path].Imported,
			places:   places[f],
		}
		p.files, p.byFile[f.File] = append(p.files, c), c
		for _, d := range c.places.Faults(len(c.top.Callers) > 0) {
			d.Via = f.Via
			c.AddErrors(d)
		}
	}
	for _, d := range slices.Concat(loader.Faults, p.names.Faults) {
		p.byFile[d.File].AddErrors(d)
	}
	main := p.files[0].top
	if err := p.host.Err; err != nil {
		p.files[0].Add(ruleCall, source.Span{}, "%v", err).Err = err
	}
	options := infer.Options{Host: p.host, Places: places, Use: config.Uses[main.File.Path], Others: true}
	p.flow = infer.Analyze(main, p.names, options)
	return p
}

func (p *program) poll() { budget.Poll(p.names.Context) }

// inspect is [ast.Inspect] for the whole file. It stops the check if its context has ended.
func (c *checker) inspect(f func(ast.Node) bool) {
	ast.Inspect(c.tree, func(n ast.Node) bool {
		c.poll()
		return f(n)
	})
}

func (p *program) check() (findings []source.Diagnostic) {
	for _, c := range p.files {
		c.index()
	}
	p.flowFaults()
	for _, c := range p.files {
		c.unusedVariables()
		c.unusedParts()
		c.nodes()
		c.escaping()
		c.directives()
		c.extensionTags()
		c.ignores()
	}
	inCatalogs := p.translations()
	for _, c := range p.files {
		findings = append(findings, c.Without(p.silencedOnTheWay)...)
	}
	for _, d := range inCatalogs {
		if !p.silencedOnTheWay(&d) {
			findings = append(findings, d)
		}
	}
	return findings
}

// silencedOnTheWay reports whether a vet:ignore comment stands at one of the calls that lead to a finding.
func (p *program) silencedOnTheWay(d *source.Diagnostic) bool {
	for step := d.Via; step != nil; step = step.Next {
		if p.byFile[step.File].Silenced(d.Rule, step.Span.Start) {
			return true
		}
	}
	return false
}

// nodes applies the rules that each look at one kind of node.
func (c *checker) nodes() {
	var path []ast.Node // from the root to the node's parent
	var bad []source.Span
	c.inspect(func(n ast.Node) bool {
		switch n := n.(type) {
		case nil:
			path = path[:len(path)-1]
			return false
		case *ast.DefExpr:
			if c.names.Callee(n.Name).Def == nil {
				return false
			}
		case *ast.Template:
			c.braceClashes(n.Items)
		case *ast.TextBlock:
			c.braceClashes(n.Items)
		case *ast.Hole:
			if c.flow.Named[n] {
				c.read(n.Name, path)
				return false
			}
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
	// Code that could not be parsed has its error, and a warning about it would only be a guess.
	for _, rule := range Rules() {
		if rule.Severity == source.Warning {
			c.Silence(rule.Name, bad...)
		}
	}
}

func resolveOptions(config source.CheckConfig) resolve.Options {
	return resolve.Options{Hosts: config.Functions, Methods: config.GoAccess, Context: config.Context}
}
