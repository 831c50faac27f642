package check

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// occurrences say where things stand, so that a rule can ask about a part of the tree without walking it.
type occurrences struct {
	usages        map[*resolve.Variable]*usage
	assigned      []*resolve.Variable // those that are assigned, in the order of their first assignment
	assignedNames []string
	known         []string     // the names of those and of the inputs; nil until asked for
	reads         []*ast.Ident // of variables, in order
	stores        places       // assignments into vectors that another name may reach
	effects       places       // assignments, the host's functions and broken holes
	broke         places       // broken holes
}

// A usage is where one variable stands.
type usage struct {
	reads   places
	writes  places        // its assignments and loops, but not assignments into it
	sources []source.Span // what those take their values from
	assigns []*ast.AssignExpr
	stores  places // assignments into its vector, if no other name can reach that
	copied  bool   // its vector may come from another variable, or go to one
	loops   bool   // it is a loop's variable
	input   bool   // it is read where nothing can have assigned it

	spelling *spelling // nil until it is asked for
}

// places are in rising order.
type places []source.Pos

// within reports whether any place lies in span.
func (p places) within(span source.Span) bool {
	i, _ := slices.BinarySearch(p, span.Start)
	return i < len(p) && p[i] < span.End
}

func (u *usage) isAssigned() bool { return u.loops || len(u.assigns) > 0 }

// usage returns where the variable stands that a name means.
func (c *checker) usage(name *ast.Ident) *usage {
	v := c.names.Variable(name)
	if c.usages[v] == nil {
		c.usages[v] = &usage{}
	}
	return c.usages[v]
}

func (c *checker) index() {
	c.usages = map[*resolve.Variable]*usage{}
	target := func(name *ast.Ident) *usage {
		u := c.usage(name)
		if !u.isAssigned() {
			c.assigned, c.assignedNames = append(c.assigned, c.names.Variable(name)), append(c.assignedNames, name.Name)
		}
		return u
	}
	var copying source.Pos        // the end of the outermost expression that a variable takes its value from
	looked := map[ast.Expr]bool{} // into, for its length or an item
	ast.Inspect(c.tree, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			if read, ok := c.flow.Reads[n]; ok {
				u := c.usage(n)
				u.reads, u.input, c.reads = append(u.reads, n.At.Start), u.input || read.Early, append(c.reads, n)
				u.copied = u.copied || n.At.Start < copying && !looked[n]
			}
		case *ast.UnaryExpr:
			looked[n.X] = true
		case *ast.PostfixExpr:
			looked[n.X] = node.Is[*ast.Index](n.Suffixes[0])
		case *ast.AssignExpr:
			u := target(n.Name)
			if u.assigns = append(u.assigns, n); len(n.Indexes) == 0 {
				u.writes, u.copied = append(u.writes, n.Name.At.Start), u.copied || !isNew(n.Value)
			}
			copying = max(copying, n.Value.Span().End)
			u.sources, c.effects = append(u.sources, n.Value.Span()), append(c.effects, n.Name.At.Start)
		case *ast.ForExpr:
			u := target(n.Var)
			u.loops, u.writes, u.sources = true, append(u.writes, n.Var.At.Start), append(u.sources, n.Over.Span())
			u.copied, copying = true, max(copying, n.Over.Span().End)
		case *ast.Call:
			if c.isHosts(n.Name.Name) {
				c.effects = append(c.effects, n.Dot)
			}
		case *ast.BadExpr:
			c.effects, c.broke = append(c.effects, n.At.Start), append(c.broke, n.At.Start)
		}
		return true
	})
	c.indexStores()
}

// isNew reports whether a vector that x gives is one that nothing else has yet.
func isNew(x ast.Expr) bool {
	operation, ok := node.Unparen(x).(*ast.BinaryExpr)
	return ok && !node.IsLogical(operation) || node.Is[*ast.VectorLit](x) || node.Is[*ast.ForExpr](x)
}

// indexStores sorts the assignments into vectors by whether another name may see them.
func (c *checker) indexStores() {
	for _, u := range c.usages {
		for _, n := range u.assigns {
			switch {
			case len(n.Indexes) == 1 && !u.copied && !c.broken:
				u.stores = append(u.stores, n.Name.At.Start)
			case len(n.Indexes) > 0:
				c.stores = append(c.stores, n.Name.At.Start)
			}
		}
	}
	slices.Sort(c.stores)
}

// readsIn returns the reads of variables in span.
func (c *checker) readsIn(span source.Span) []*ast.Ident {
	from := func(at source.Pos) int {
		i, _ := slices.BinarySearchFunc(c.reads, at, func(n *ast.Ident, at source.Pos) int { return int(n.At.Start - at) })
		return i
	}
	return c.reads[from(span.Start):from(span.End)]
}
