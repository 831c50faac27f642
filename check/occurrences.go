package check

import (
	"slices"
	"sort"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// occurrences is an index of a file, so that a rule can ask about a part of the tree without walking it.
type occurrences struct {
	usages   map[*resolve.Variable]*usage
	assigned []*resolve.Variable         // the variables that are assigned, in the order of their first assignment
	ownNames map[*resolve.Scope][]string // the names that each scope assigns, or gets as arguments
	holes    []*ast.Hole
	failing  map[source.Pos]bool // where package infer has found a fault
	reads    []*ast.Ident        // every read of a variable, in source order
	stores   places              // assignments such as v[i] := x, where another name may reach the same vector
	effects  places              // assignments, calls that have an effect, and broken holes
	broke    places              // broken holes
}

// A usage is where one variable is read and written.
type usage struct {
	*resolve.Variable
	reads   places
	writes  places        // its assignments and loops, but not assignments to its items
	sources []source.Span // the expressions that it gets its values from
	assigns []*ast.AssignExpr
	stores  places // assignments to its items, if no other name can reach its vector
	copied  bool   // its vector may come from another variable, or go to one
	loops   bool   // it is the variable of a loop or an arrow
	input   bool   // it is read where nothing can have assigned it

	near *[]string // the names that it may be a misspelling of; nil until asked for
}

// places are in rising order.
type places []source.Pos

// within reports whether any place lies in span.
func (p places) within(span source.Span) bool {
	i, _ := slices.BinarySearch(p, span.Start)
	return i < len(p) && p[i] < span.End
}

func (u *usage) isAssigned() bool { return u.loops || len(u.assigns) > 0 }

// usage returns the usage of the variable that a name refers to.
func (c *checker) usage(name *ast.Ident) *usage { return c.usageOf(c.names.Variable(name)) }

func (c *checker) usageOf(v *resolve.Variable) *usage {
	c.poll()
	if c.usages[v] == nil {
		c.usages[v] = &usage{Variable: v}
	}
	return c.usages[v]
}

func (c *checker) index() {
	c.usages, c.ownNames = map[*resolve.Variable]*usage{}, map[*resolve.Scope][]string{}
	c.failing = map[source.Pos]bool{}
	for _, s := range c.scopes() {
		for _, v := range s.Variables {
			// An argument that an included file never reads has its own warning.
			if v.IsParam || v.IsPassed && v.Has(resolve.Read) || v.Has(resolve.Assign) || v.Has(resolve.AssignItem) {
				c.ownNames[s] = append(c.ownNames[s], v.Name)
			}
		}
	}
	target := func(name *ast.Ident) *usage {
		u := c.usage(name)
		if !u.isAssigned() {
			c.assigned = append(c.assigned, u.Variable)
		}
		return u
	}
	var copying source.Pos        // up to here, a value that is read may end up in another variable or a parameter
	looked := map[ast.Expr]bool{} // operands that are only looked into, as v is in #v, v? and v[0]
	c.inspect(func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.DefExpr:
			return c.names.Callee(n.Name).Def != nil // else it is misplaced, and has no variables
		case *ast.Hole:
			c.holes = append(c.holes, n)
		case *ast.Ident:
			if read, ok := c.flow.Reads[n]; ok {
				u := c.usage(n)
				u.reads, u.input, c.reads = append(u.reads, n.At.Start), u.input || read.Early, append(c.reads, n)
				u.copied = u.copied || n.At.Start < copying && !looked[n]
			}
		case *ast.UnaryExpr:
			looked[n.X] = true
		case *ast.PresenceExpr:
			looked[n.X] = true
		case *ast.PostfixExpr:
			looked[n.X] = node.Is[*ast.Index](n.Suffixes[0])
			for _, s := range n.Suffixes {
				if call, ok := s.(*ast.Call); ok && c.names.Callee(call.Name).Call != nil {
					copying = max(copying, call.Parens.End)
				}
			}
		case *ast.AssignExpr:
			u := target(n.Name)
			u.assigns = append(u.assigns, n)
			if len(n.Indexes) == 0 {
				u.writes, u.copied = append(u.writes, n.Name.At.Start), u.copied || !isNew(n.Value)
			}
			copying = max(copying, n.Value.Span().End)
			u.sources, c.effects = append(u.sources, n.Value.Span()), append(c.effects, n.Name.At.Start)
		case *ast.ForExpr:
			for _, name := range []*ast.Ident{n.Key, n.Var} {
				if name != nil {
					u := target(name)
					u.loops, u.copied = true, true
					u.writes, u.sources = append(u.writes, name.At.Start), append(u.sources, n.Over.Span())
					copying = max(copying, n.Over.Span().End)
				}
			}
		case *ast.ArrowExpr:
			target(n.Var).loops = true
		case *ast.Call:
			c.indexCall(n.Name)
		case *ast.CallExpr:
			c.indexCall(n.Name)
			if c.names.Callee(n.Name).Call != nil {
				copying = max(copying, n.Span().End)
			}
		case *ast.BadExpr:
			c.effects, c.broke = append(c.effects, n.At.Start), append(c.broke, n.At.Start)
		}
		return true
	})
	c.indexStores()
}

// scopes returns the top level of the file, and its definitions.
func (c *checker) scopes() []*resolve.Scope {
	return append([]*resolve.Scope{c.top}, c.top.Definitions()...)
}

func (c *checker) indexCall(name *ast.Ident) {
	effects := c.names.Effects(c.names.Callee(name))
	if effects&^resolve.Draws != 0 {
		c.effects = append(c.effects, name.At.Start)
	}
	if effects&resolve.Stores != 0 {
		c.stores = append(c.stores, name.At.Start)
	}
}

// isNew reports whether a vector that x gives is one that nothing else has yet.
func isNew(x ast.Expr) bool {
	operation, ok := node.Unparen(x).(*ast.BinaryExpr)
	loop, isLoop := x.(*ast.ForExpr)
	return ok && !node.IsLogical(operation) || node.Is[*ast.VectorLit](x) || isLoop && loop.Else == nil
}

// indexStores sorts the assignments into vectors by whether another name may see them.
func (c *checker) indexStores() {
	for _, u := range c.usages {
		for _, n := range u.assigns {
			switch {
			case len(n.Indexes) == 1 && !u.copied && !u.IsPassed && !c.broken:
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
		return sort.Search(len(c.reads), func(i int) bool { return c.reads[i].At.Start >= at })
	}
	return c.reads[from(span.Start):from(span.End)]
}
