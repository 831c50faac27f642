package formula

import (
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A Compiler turns a tree into closures. A language embeds it, and its own
// Expr function hands the nodes that both languages have to these methods.
type Compiler struct {
	FuncNames []string // of the host
	Config    *engine.Config

	program *Program
	sites   map[*Variable]*host.FieldCache
	paths   map[Expr]path
	expr    func(Expr) Eval
}

// NewCompiler returns a compiler that leaves to expr all nodes but parentheses and lists.
func NewCompiler(
	file *source.File, config *engine.Config, typing *Typing, expr func(Expr) Eval,
) *Compiler {
	program := &Program{unit: typing.Public.newUnit(file, config), typing: typing}
	return &Compiler{
		program: program, FuncNames: config.FuncNames(), Config: config, expr: expr,
		sites: map[*Variable]*host.FieldCache{}, paths: map[Expr]path{},
	}
}

// Expr compiles any node.
func (c *Compiler) Expr(x Expr) Eval {
	c.program.nodes++
	switch n := x.(type) {
	case *Paren:
		inner := c.Expr(n.X)
		c.paths[x] = c.paths[n.X]
		return inner
	case *List:
		items := Map(n.Items, c.Expr)
		return func(r *Run) Value { return r.List(r.All(&n.At, items)) }
	}
	return c.expr(x)
}

// Whole compiles the root of a tree.
func (c *Compiler) Whole(x Expr) *Program {
	body, at := c.Expr(x), x.Span()
	value := func(r *Run) Value {
		v := body(r)
		r.At = &at
		return r.Export(v)
	}
	if n, ok := x.(*Chain); ok && n.isLogic() {
		value = body // a boolean has nothing to pay for
	}
	return c.Program(value, func(r *Run) {
		v := body(r)
		r.At = &at
		r.typing.Write(v, r.Put)
	})
}

// Program returns a program that runs value for [Program.Eval] and text for [Program.Execute].
func (c *Compiler) Program(value Eval, text func(*Run)) *Program {
	c.program.value = value
	c.program.text = func(r *Run) (none Value) {
		text(r)
		return none
	}
	return c.program
}

// Constant returns the expression that gives v.
func Constant(v Value) Eval { return func(*Run) Value { return v } }

// Variable compiles a variable of the host.
func (c *Compiler) Variable(n *Variable) Eval {
	site := &host.FieldCache{Name: n.Name}
	c.sites[n] = site
	c.paths[n] = func(r *Run) Operand { return r.Reach(Operand{}, r.lookup(site, &n.At), &n.At) }
	return func(r *Run) Value { return r.read(r.lookup(site, &n.At), &n.At) }
}

// Dict compiles a dict.
func (c *Compiler) Dict(n *Dict, keep Duplicates) Eval {
	keys := Map(n.Entries, func(e Entry) Eval { return c.Expr(e.Key) })
	values := Map(n.Entries, func(e Entry) Eval { return c.Expr(e.Value) })
	places := Map(n.Entries, func(e Entry) *Subscript { return &Subscript{n.At, e.Key.Span()} })
	return func(r *Run) Value {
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
type Operator func(r *Run, o *Operands, a, b Value) Value

// A Link is a compiled operator of a chain with its right side.
type Link struct {
	*Operands
	Apply Operator
	Y     Eval
}

// Links compiles all of a chain but its first operand.
func (c *Compiler) Links(n *Chain, operator func(op string) Operator) []Link {
	links := make([]Link, len(n.Rest))
	for i, o := range n.Rest {
		links[i] = Link{n.Operands(i), operator(o.Op), c.Expr(o.Y)}
	}
	return links
}

// Fold applies links to v, from the left.
func (r *Run) Fold(v Value, links []Link) Value {
	for i := range links {
		link := &links[i]
		v = link.Apply(r, link.Operands, v, link.Y(r))
	}
	return v
}

// Chain compiles any chain.
func (c *Compiler) Chain(n *Chain, operator func(op string) Operator) Eval {
	if n.isLogic() {
		return c.logic(n)
	}
	first, links := c.Expr(n.X), c.Links(n, operator)
	if len(links) == 1 {
		apply, o, second := links[0].Apply, links[0].Operands, links[0].Y
		return func(r *Run) Value { return apply(r, o, first(r), second(r)) }
	}
	return func(r *Run) Value { return r.Fold(first(r), links) }
}
