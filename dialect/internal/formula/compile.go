package formula

import (
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A Compiler turns a tree into closures. A language embeds it, and its own
// Expr function hands the nodes that both languages have to these methods.
type Compiler[V any] struct {
	FuncNames []string // of the host
	Config    *engine.Config
	// HasInts says that an int is a type of its own, never equal to a float.
	HasInts bool

	program *Program[V]
	sites   map[*Variable]*host.FieldCache
	paths   map[Expr]path[V]
	expr    func(Expr) Eval[V]
}

// NewCompiler returns a compiler that leaves to expr all nodes but parentheses and lists.
func NewCompiler[V any](
	file *source.File, config *engine.Config, values Values[V], expr func(Expr) Eval[V],
) *Compiler[V] {
	program := &Program[V]{unit: engine.NewUnit[V](file, config), values: values}
	return &Compiler[V]{
		program: program, FuncNames: config.FuncNames(), Config: config, expr: expr,
		sites: map[*Variable]*host.FieldCache{}, paths: map[Expr]path[V]{},
	}
}

// Expr compiles any node.
func (c *Compiler[V]) Expr(x Expr) Eval[V] {
	c.program.nodes++
	switch n := x.(type) {
	case *Paren:
		inner := c.Expr(n.X)
		c.paths[x] = c.paths[n.X]
		return inner
	case *List:
		items := Map(n.Items, c.Expr)
		return func(r *Run[V]) V { return r.List(r.All(&n.At, items)) }
	}
	return c.expr(x)
}

// Whole compiles the root of a tree, whose value has the text that write gives.
func (c *Compiler[V]) Whole(x Expr, write func(V, func(string))) *Program[V] {
	body, at := c.Expr(x), x.Span()
	value := func(r *Run[V]) V {
		v := body(r)
		r.At = &at
		return r.Export(v)
	}
	if n, ok := x.(*Chain); ok && n.isLogic() {
		value = body // a boolean has nothing to pay for
	}
	return c.Program(value, func(r *Run[V]) {
		v := body(r)
		r.At = &at
		write(v, r.Put)
	})
}

// Program returns a program that runs value for [Program.Eval] and text for [Program.Execute].
func (c *Compiler[V]) Program(value Eval[V], text func(*Run[V])) *Program[V] {
	c.program.value = value
	c.program.text = func(r *Run[V]) (none V) {
		text(r)
		return none
	}
	return c.program
}

// Constant returns the expression that gives v.
func Constant[V any](v V) Eval[V] { return func(*Run[V]) V { return v } }

// Variable compiles a variable of the host.
func (c *Compiler[V]) Variable(n *Variable) Eval[V] {
	site := &host.FieldCache{Name: n.Name}
	c.sites[n] = site
	c.paths[n] = func(r *Run[V]) Operand[V] { return r.Reach(Operand[V]{}, r.lookup(site, &n.At), &n.At) }
	return func(r *Run[V]) V { return r.read(r.lookup(site, &n.At), &n.At) }
}

// Dict compiles a dict.
func (c *Compiler[V]) Dict(n *Dict, keep Duplicates) Eval[V] {
	keys := Map(n.Entries, func(e Entry) Eval[V] { return c.Expr(e.Key) })
	values := Map(n.Entries, func(e Entry) Eval[V] { return c.Expr(e.Value) })
	places := Map(n.Entries, func(e Entry) *Subscript { return &Subscript{n.At, e.Key.Span()} })
	return func(r *Run[V]) V {
		r.At = &n.At
		names, items := make([]string, len(keys)), r.Items(len(keys))
		for i := range keys {
			names[i] = r.key(keys[i](r), places[i])
			items[i] = values[i](r)
		}
		r.At = &n.At
		return r.Dict(names, items, keep)
	}
}

// An Operator applies an infix operator other than && and ||.
type Operator[V any] func(r *Run[V], o *Operands, a, b V) V

// A Link is a compiled operator of a chain with its right side.
type Link[V any] struct {
	*Operands
	Apply Operator[V]
	Y     Eval[V]
}

// Links compiles all of a chain but its first operand.
func (c *Compiler[V]) Links(n *Chain, operator func(op string) Operator[V]) []Link[V] {
	links := make([]Link[V], len(n.Rest))
	for i, o := range n.Rest {
		links[i] = Link[V]{n.Operands(i), operator(o.Op), c.Expr(o.Y)}
	}
	return links
}

// Fold applies links to v, from the left.
func (r *Run[V]) Fold(v V, links []Link[V]) V {
	for i := range links {
		link := &links[i]
		v = link.Apply(r, link.Operands, v, link.Y(r))
	}
	return v
}

// Chain compiles any chain.
func (c *Compiler[V]) Chain(n *Chain, operator func(op string) Operator[V]) Eval[V] {
	if n.isLogic() {
		return c.logic(n)
	}
	first, links := c.Expr(n.X), c.Links(n, operator)
	if len(links) == 1 {
		apply, o, second := links[0].Apply, links[0].Operands, links[0].Y
		return func(r *Run[V]) V { return apply(r, o, first(r), second(r)) }
	}
	return func(r *Run[V]) V { return r.Fold(first(r), links) }
}
