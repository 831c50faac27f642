package check

import (
	"slices"
	"sort"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// occurrences is an index of a file, so that a rule can ask about a part of the tree without walking it.
type occurrences struct {
	usages   map[*resolve.Variable]*usage
	assigned []*resolve.Variable         // the variables that are assigned, in the order of their first assignment
	ownNames map[*resolve.Scope][]string // the names that each scope assigns, or gets as arguments
	holes    []*ast.Hole
	reads    []*ast.Ident // every read of a variable, in source order
	stores   places       // assignments such as v[i] := x, and calls that lead to one
	effects  places       // assignments, calls that have an effect, and broken holes
	broke    places       // broken holes
}

// A usage is where one variable is read and written.
type usage struct {
	*resolve.Variable
	reads   places
	writes  places      // its assignments and loops, but not assignments to its items
	source  source.Span // the expression that it gets its first value from
	assigns []*ast.AssignExpr
	loops   bool // it is the variable of a loop or an arrow
	input   bool // it is read where nothing can have assigned it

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
	for _, s := range c.scopes() {
		for _, v := range s.Variables {
			// An argument that an included file never reads has its own warning.
			if v.IsParam || v.IsPassed && v.Has(resolve.Read) || v.Has(resolve.Assign) || v.Has(resolve.AssignItem) {
				c.ownNames[s] = append(c.ownNames[s], v.Name)
			}
		}
	}
	// target returns the usage of a name that gets its value from an expression.
	target := func(name *ast.Ident, from source.Span) *usage {
		u := c.usage(name)
		if !u.isAssigned() {
			u.source, c.assigned = from, append(c.assigned, u.Variable)
		}
		return u
	}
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
			}
		case *ast.AssignExpr:
			u := target(n.Name, n.Value.Span())
			u.assigns, c.effects = append(u.assigns, n), append(c.effects, n.Name.At.Start)
			if len(n.Indexes) == 0 {
				u.writes = append(u.writes, n.Name.At.Start)
			} else {
				c.stores = append(c.stores, n.Name.At.Start)
			}
		case *ast.ForExpr:
			for _, name := range []*ast.Ident{n.Key, n.Var} {
				if name != nil {
					u := target(name, n.Over.Span())
					u.loops, u.writes = true, append(u.writes, name.At.Start)
				}
			}
		case *ast.ArrowExpr:
			target(n.Var, source.Span{}).loops = true
		case *ast.Call:
			c.indexCall(n.Name)
		case *ast.CallExpr:
			c.indexCall(n.Name)
		case *ast.BadExpr:
			c.effects, c.broke = append(c.effects, n.At.Start), append(c.broke, n.At.Start)
		}
		return true
	})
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

// readsIn returns the reads of variables in span.
func (c *checker) readsIn(span source.Span) []*ast.Ident {
	from := func(at source.Pos) int {
		return sort.Search(len(c.reads), func(i int) bool { return c.reads[i].At.Start >= at })
	}
	return c.reads[from(span.Start):from(span.End)]
}
