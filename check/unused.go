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

// unusedVariables finds the variables that are never read. A broken hole may have read any.
func (c *checker) unusedVariables() {
	if c.broken {
		return
	}
	for _, v := range c.assigned {
		u := c.usages[v]
		// Assigning into a vector that came from elsewhere may be seen through another name.
		shared := (len(u.writes) > 0 || v.IsPassed) && len(u.writes) < len(u.assigns)
		if len(u.reads) > 0 || u.loops || shared {
			continue
		}
		for _, n := range u.assigns {
			last := len(n.Indexes) - 1
			if last < 0 || !c.failing[n.Name.At.Start] && !c.failing[n.Indexes[last].X.Span().Start] {
				c.Add(ruleUnused, n.Name.At, "%s is assigned but never read", wording.Shorten(v.Name))
			}
		}
	}
}

// unusedParts finds the definitions, imports and arguments that nothing uses. A broken hole may have used any.
func (c *checker) unusedParts() {
	for _, s := range c.scopes() {
		c.unreadArguments(s)
	}
	if c.broken {
		return
	}
	c.unusedImports()
	if !c.imported && writesText(c.tree) {
		c.unusedDefinitions()
	}
}

// unreadArguments finds the arguments of includes that no file reads; a computed path has several files.
func (c *checker) unreadArguments(s *resolve.Scope) {
	settled := map[ast.Expr]bool{} // the values that are read, or have their finding
	for _, call := range s.Calls {
		for _, arg := range call.Args {
			isRead := arg.Param.Has(resolve.Read) || arg.Param.Has(resolve.AssignItem)
			if isRead || call.To.Def != nil || call.To.File.Broken {
				settled[arg.Value] = true
			}
		}
	}
	for _, include := range s.Calls {
		for _, arg := range include.Args {
			if !settled[arg.Value] {
				settled[arg.Value] = true
				c.unreadArgument(include, arg)
			}
		}
	}
}

func (c *checker) unreadArgument(include *resolve.Call, arg resolve.Arg) {
	file := include.To.File.Name()
	if arg.Name == nil {
		at := arg.Value.(*ast.BlockExpr).DoAt
		c.Add(ruleUnused, at, "%s never reads %s, so this block is not written", file, lexicon.Content)
		return
	}
	d := c.Add(ruleUnused, arg.Name.At, "%s never reads %s", file, wording.Shorten(arg.Name.Name))
	c.suggest(d, c.nearest(arg.Name.Name, c.wanted(include)))
}

// wanted returns the names that an included file reads and the include does not give.
func (c *checker) wanted(include *resolve.Call) (names []string) {
	if !c.mayCompare(len(include.To.Variables) * len(include.Args)) {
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
				return // it may be a misspelling of an imported function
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
		switch at, file := use.Call.Span(), use.File.Name(); {
		case seen[use.File]:
			c.Add(ruleUnused, at, "%s is already imported", file)
		case len(c.names.Top(use.File).Definitions()) == 0:
			c.Add(ruleUnused, at, "%s defines no function, and an import writes nothing; "+
				"for its text write @include", file)
		case !called[use.File]:
			c.Add(ruleUnused, at, "no function of %s is called in this file", file)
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

// writesText reports whether a file is more than definitions, imports and blanks.
// One that is not is there to be imported.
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
