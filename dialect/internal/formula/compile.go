package formula

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A Compiler turns a tree into closures. A language embeds it, and its own
// Expr function hands the nodes that both languages have to these methods.
type Compiler struct {
	Config *engine.Config

	program *Program
	sites   map[*Variable]*host.FieldCache
	paths   map[Expr]path
	expr    func(Expr) Eval
}

// NewCompiler returns a compiler that leaves to expr all nodes but literals, parentheses, lists and dicts.
func NewCompiler(file *source.File, config *engine.Config, language *Language, expr func(Expr) Eval) *Compiler {
	program := &Program{unit: engine.NewUnitWith(file, config, language.Host.newReader()), language: language}
	return &Compiler{
		program: program, Config: config, expr: expr, sites: map[*Variable]*host.FieldCache{}, paths: map[Expr]path{},
	}
}

// Expr compiles any node.
func (c *Compiler) Expr(x Expr) Eval {
	c.program.nodes++
	switch n := x.(type) {
	case *Literal:
		return Constant(c.program.language.literal(n))
	case *Dict:
		return c.dict(n)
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
	return c.Program(value, func(r *Run) {
		v := body(r)
		r.At = &at
		r.language.Write(v, r.Put)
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

func (c *Compiler) dict(n *Dict) Eval {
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
		return r.dict(names, items)
	}
}

// An Operator applies an infix operator other than && and ||.
type Operator func(r *Run, o *Operands, a, b Value) Value

// Equality is the operator == or !=.
func Equality(op string) Operator {
	wanted := op == "=="
	return func(r *Run, o *Operands, a, b Value) Value {
		r.At = &o.At
		return Bool(r.Equal(a, b) == wanted)
	}
}

// Order is the operator <, >, <= or >=, for two numbers or two strings.
// Check fails the run for operands of wrong types.
func Order(op string, check func(r *Run, o *Operands, a, b Value)) Operator {
	less, greater, same := op[0] == '<', op[0] == '>', len(op) == 2
	return func(r *Run, o *Operands, a, b Value) Value {
		x, y := a.Float(), b.Float()
		if (a.kind|b.kind)&^TypeNumber != 0 {
			check(r, o, a, b)
			r.StepAt(&o.At, min(a.length, b.length)/16)
			x, y = float64(strings.Compare(a.Text(), b.Text())), 0
		}
		return Bool(less && x < y || greater && x > y || same && x == y)
	}
}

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
