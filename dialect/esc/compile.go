package esc

import (
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/source"
)

// Expressions are compiled to closures, and the statements of each function to one flat list of
// instructions, so that a switch can jump to a label anywhere in its body.

// An evalFn is a compiled expression. The caller must store or release the value that it returns.
type evalFn func(f *frame) value

// A testFn is an expression compiled as a condition.
type testFn func(f *frame) bool

// A unit is what the functions of one source share.
type unit struct {
	*engine.Unit
	globals slotTable
	top     *slotTable
	funcs   map[string]value // the host's
}

// A slotTable gives each variable its slot.
type slotTable struct {
	list  []slot
	slots map[string]int
	top   *slotTable // the table of the source's top level, for hints in messages
}

type slot struct {
	name       string      // empty for a hidden variable, such as the state of a for-in
	at         source.Span // where it is first named
	onlyCalled bool        // the name occurs only as the callee of calls
}

// add returns a new slot for a name, which hides any earlier one.
func (l *slotTable) add(name string, at source.Span) int {
	if l.slots == nil {
		l.slots = map[string]int{}
	}
	l.slots[name] = len(l.list)
	l.list = append(l.list, slot{name: name, at: at})
	return len(l.list) - 1
}

// slot returns the slot of v, and adds one at its first use.
func (l *slotTable) slot(v *variable, called bool) int {
	i, known := l.slots[v.Name]
	if !known {
		i = l.add(v.Name, v.At)
	}
	l.list[i].onlyCalled = called && (!known || l.list[i].onlyCalled)
	return i
}

func (l *slotTable) names() (names []string) {
	for _, s := range l.list {
		if s.name != "" && !s.onlyCalled {
			names = append(names, s.name)
		}
	}
	return names
}

// A compiler compiles one function, or the top level.
type compiler struct {
	unit  *unit
	texts map[string]value // shared by the whole source, so that equal keys are mostly the same object

	locals *slotTable
	nodes  int // how many have been compiled, which decides what a call or a pass costs in steps
	height int // how many closures lie around the one being compiled

	code      []instruction
	breaks    *[]int // the jumps that wait for the end of the innermost loop or switch
	continues *[]int
	labels    *dispatch // of the innermost switch
	inForIn   bool      // a for-in lies between that switch and here
}

// nodesInStep is how many nodes of a body are charged as one step.
const nodesInStep = 8

func compile(tree *Tree, config *engine.Config, funcs map[string]value) *Program {
	u := &unit{Unit: engine.NewUnit[Value](tree.file, config), top: &slotTable{}, funcs: funcs}
	u.Streams, u.top.top = true, u.top
	c := &compiler{unit: u, texts: map[string]value{}, locals: u.top}
	main := &function{unit: u}
	c.body(main, tree.body)
	return &Program{unit: u, main: main, entry: c.eval(tree.mainCall())}
}

func (c *compiler) body(fn *function, body []stmt) {
	for _, s := range body {
		c.statement(s)
	}
	c.emit(instruction{op: opReturn, eval: constant(value{})})
	fn.code, fn.slots = c.code, len(c.locals.list)
	fn.cost = 1 + (c.nodes+fn.slots)/nodesInStep
}

func (c *compiler) lambda(n *lambda) value {
	inner := &compiler{unit: c.unit, texts: c.texts, locals: &slotTable{top: c.unit.top}}
	fn := &function{at: n.At, unit: c.unit, params: len(n.Params), required: n.required(), variadic: n.Variadic}
	for _, p := range n.Params {
		inner.locals.add(p.Name, p.At)
		if p.Default != nil {
			fn.defaults = append(fn.defaults, inner.eval(p.Default))
		}
	}
	if n.Variadic {
		fn.argv = inner.locals.add("argv", n.At)
	}
	for i, p := range n.Params {
		if p.InOut {
			fn.passByReference(i, inner.locals.slots[p.Name])
		}
	}
	inner.body(fn, n.Body.Body)
	return fn.value()
}

func (c *compiler) text(s string) value {
	v, ok := c.texts[s]
	if !ok {
		v = constantText(s)
		c.texts[s] = v
	}
	return v
}

// descend counts a node whose closure calls others. Call the result once those are compiled.
func (c *compiler) descend() func() {
	c.nodes++
	c.height++
	return func() { c.height-- }
}

func constant(v value) evalFn { return func(*frame) value { return v } }

func failure(at source.Span, message string) evalFn {
	return func(f *frame) value {
		f.r.FailAt(at, "%s", message)
		return value{}
	}
}

// eval compiles an expression. One that is left out gives void.
func (c *compiler) eval(x expr) evalFn {
	defer c.descend()()
	switch n := bare(x).(type) {
	case *numberLit:
		return constant(number(n.Value))
	case *textLit:
		return constant(c.text(n.Value))
	case *lambda:
		return constant(c.lambda(n))
	case *selfExpr:
		return func(f *frame) value { return f.instance(&n.At).hold() }
	case *variable:
		return c.variable(n)
	case *arrayLit:
		return c.array(n)
	case *mapLit:
		return c.mapLit(n)
	case *postfix:
		return c.postfix(n, -1)
	case *unary:
		return c.unary(n)
	case *binary:
		return c.binary(n)
	case *assign:
		return c.assign(n)
	case *conditional:
		cond, then, otherwise := c.test(n.Cond), c.eval(n.Then), c.eval(n.Else)
		return func(f *frame) value {
			if cond(f) {
				return then(f)
			}
			return otherwise(f)
		}
	}
	return constant(value{})
}

func (c *compiler) array(n *arrayLit) evalFn {
	if len(n.Items) == 0 { // A constant costs no memory.
		return constant(c.text(""))
	}
	var items []evalFn
	for _, x := range n.Items {
		items = append(items, c.eval(x))
	}
	return func(f *frame) value {
		f.r.At = &n.At
		o := f.r.newArray(len(items))
		for _, item := range items {
			o.items = append(o.items, item(f))
		}
		return o.value()
	}
}

func (c *compiler) mapLit(n *mapLit) evalFn {
	var keys, values []evalFn
	for _, e := range n.Entries {
		keys, values = append(keys, c.eval(e.Key)), append(values, c.eval(e.Value))
	}
	return func(f *frame) value {
		f.r.At = &n.At
		o := f.r.newMap()
		for i := range keys {
			k, v := keys[i](f), values[i](f)
			f.r.At = &n.At
			f.r.put(o, k, v)
			k.release()
		}
		return o.value()
	}
}
