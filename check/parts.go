package check

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/internal/wording"
)

// parts finds the definitions, imports and arguments that nothing uses. A broken hole may have used any.
func (c *checker) parts() {
	for _, s := range c.scopes() {
		for _, call := range s.Calls {
			if call.To.Def == nil && !call.To.File.Broken {
				c.unreadArguments(call)
			}
		}
	}
	if c.broken {
		return
	}
	if c.unusedImports(); !c.imported && writesText(c.tree) {
		c.unusedDefinitions()
	}
}

func (c *checker) unreadArguments(include *resolve.Call) {
	for _, arg := range include.Args {
		if arg.Param.Has(resolve.Read) || arg.Param.Has(resolve.AssignItem) {
			continue
		}
		file := include.To.File.Name()
		if arg.Name == nil {
			c.Add(ruleUnused, arg.Value.(*ast.BlockExpr).DoAt, "%s never reads %s, so this block is not written", file, lexicon.Content)
			continue
		}
		d := c.Add(ruleUnused, arg.Name.At, "%s never reads %s", file, wording.Shorten(arg.Name.Name))
		if near := c.nearest(arg.Name.Name, c.wanted(include)); len(near) > 0 {
			if d.Message += "; did you mean " + wording.Shorten(near[0]) + "?"; len(near) == 1 {
				d.Fix = c.File.Replace(arg.Name.At, near[0])
			}
		}
	}
}

// wanted returns the names that an included file reads and the include does not give, while the allowance for spellings lasts.
func (c *checker) wanted(include *resolve.Call) (names []string) {
	if c.comparisons -= len(include.To.Variables) * len(include.Args); c.comparisons < 0 {
		return nil
	}
	for _, v := range include.To.Variables {
		if v.Has(resolve.Read) && !include.Gives(v) {
			names = append(names, v.Name)
		}
	}
	return names
}

func (c *checker) unusedImports() {
	called := map[*load.File]bool{}
	for _, s := range c.scopes() {
		for _, f := range s.Callees {
			if !f.Exists() {
				return // it may be a slip for an imported one
			}
			if f.Def != nil {
				called[f.Def.File] = true
			}
		}
	}
	seen := map[*load.File]bool{}
	for _, use := range c.top.File.Uses {
		if use.Call.Name.Name != lexicon.Import || use.File == nil || use.File.Broken {
			continue
		}
		switch {
		case seen[use.File]:
			c.Add(ruleUnused, use.Call.Span(), "%s is already imported", use.File.Name())
		case len(c.names.Top(use.File).Definitions()) == 0:
			c.Add(ruleUnused, use.Call.Span(), "%s defines no function, and an import writes nothing; for its text write @include", use.File.Name())
		case !called[use.File]:
			c.Add(ruleUnused, use.Call.Span(), "no function of %s is called in this file", use.File.Name())
		}
		seen[use.File] = true
	}
}

func (c *checker) unusedDefinitions() {
	reached := map[*resolve.Scope]bool{}
	for todo := []*resolve.Scope{c.top}; len(todo) > 0; todo = todo[1:] {
		for _, f := range todo[0].Callees {
			if f.Def != nil && f.Def.File == c.top.File && !reached[f.Def] {
				reached[f.Def], todo = true, append(todo, f.Def)
			}
		}
	}
	for _, s := range c.top.Definitions() {
		if name := s.Def.Name; !reached[s] && c.top.Function(name.Name).Def == s {
			c.Add(ruleUnused, name.At, "%s is defined but never called", wording.Shorten(name.Name))
		}
	}
}

// writesText reports whether a file is more than definitions, imports and blanks. One that is not is there to be imported.
func writesText(tree *ast.Template) bool {
	for x := range node.TopLevel(tree.Items) {
		if !node.IsDeclaration(x) {
			return true
		}
	}
	return slices.ContainsFunc(tree.Items, func(item ast.Item) bool {
		text, ok := item.(*ast.Text)
		return ok && strings.TrimSpace(text.Value) != ""
	})
}
