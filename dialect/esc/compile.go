package esc

import (
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/source"
)

// Expressions are compiled to closures, and the statements of each function to one flat list of
// instructions, so that a switch can jump to a label anywhere in its body.
type (
	// An evalFn is a compiled expression. The caller must store or release the value that it returns.
	evalFn func(f *frame) value
	// A testFn is an expression compiled as a condition.
	testFn func(f *frame) bool
	// A refFn evaluates what may be a place. It gives the value if reading, and
	// the place if locating; then the caller must drop its keys.
	refFn func(f *frame, want purpose) (value, place)
)

type purpose uint8

const (
	reading purpose = 1 << iota
	locating
)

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
	top   *slotTable // of the top level of the same source, for messages
}

type slot struct {
	name       string      // empty for one that the compiler needs
	at         source.Span // where it is first named
	onlyCalled bool
}

// add returns a new slot, which the name means from now on.
func (l *slotTable) add(name string, at source.Span) int {
	if l.slots == nil {
		l.slots = map[string]int{}
	}
	l.slots[name] = len(l.list)
	l.list = append(l.list, slot{name: name, at: at})
	return len(l.list) - 1
}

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
	texts map[string]value // of the whole source, so that equal keys are mostly the same object

	locals    *slotTable
	inDefault bool // bare names mean globals
	nodes     int  // so far, to be charged as steps
	height    int  // of the closures around the one being compiled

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
	inner := &compiler{unit: c.unit, texts: c.texts, locals: &slotTable{top: c.unit.top}, inDefault: true}
	fn := &function{at: n.At, unit: c.unit, params: len(n.Params), required: n.required(), variadic: n.Variadic}
	anyInOut := false
	for _, p := range n.Params {
		inner.locals.add(p.Name, p.At)
		if anyInOut = anyInOut || p.InOut; p.Default != nil {
			fn.defaults = append(fn.defaults, inner.eval(p.Default))
		}
	}
	if n.Variadic {
		fn.argv = inner.locals.add("argv", n.At)
	}
	for i := 0; anyInOut && i < len(n.Params); i++ {
		if fn.inOut = append(fn.inOut, -1); n.Params[i].InOut {
			fn.inOut[i] = inner.locals.slots[n.Params[i].Name]
		}
	}
	inner.inDefault = false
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

// descend accounts for one node whose closure calls others. Call the result when they are compiled.
func (c *compiler) descend() func() {
	c.nodes++
	c.height++
	return func() { c.height-- }
}

// localSlot returns the slot of x if it is a local and nothing more, or else -1.
func (c *compiler) localSlot(x expr) int {
	if v := localNamed(bare(x)); v != nil && !c.inDefault {
		return c.locals.slot(v, false)
	}
	return -1
}

func constant(v value) evalFn { return func(*frame) value { return v } }

func failure(at source.Span, message string) evalFn {
	return func(f *frame) value {
		f.r.FailAt(at, "%s", message)
		return value{}
	}
}

// eval gives void for an expression that is left out.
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
		return func(f *frame) value { return f.instance(&n.At).value().hold() }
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
	case *increment:
		return c.increment(n)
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

func (c *compiler) evalAll(list []expr) []evalFn {
	fns := make([]evalFn, len(list))
	for i, x := range list {
		fns[i] = c.eval(x)
	}
	return fns
}

// instance returns the instance of the present call. If there is none, it fails with an error at the
// given place.
func (f *frame) instance(at *source.Span) *object {
	if f.r.At = at; f.self.isVoid() {
		f.r.Fail("%s", noInstance(f.r.Unit.File.Slice(*at)))
	}
	return f.self.obj
}

func (c *compiler) variable(n *variable) evalFn {
	if i := c.localSlot(n); i >= 0 {
		return func(f *frame) value { return f.locals[i].hold() }
	}
	if n.Scope == instance {
		name := c.text(n.Name)
		c.nodes += 2
		return func(f *frame) value { return f.r.get(f.instance(&n.At), name).hold() }
	}
	i := c.unit.globals.slot(n, false)
	return func(f *frame) value {
		if f.globals[i].lent {
			f.r.At = &n.At
		}
		return f.global(i).hold()
	}
}

func (c *compiler) array(n *arrayLit) evalFn {
	if len(n.Items) == 0 {
		return constant(c.text(""))
	}
	items := c.evalAll(n.Items)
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
