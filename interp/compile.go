package interp

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// The compiler turns the tree into closures. An expression is compiled for the
// use that is made of it, so that nothing is built only to be taken apart:
//
//	value      any value           compile.go
//	operand    a float64           compile_number.go
//	condition  a bool              compile_logic.go
//	effect     nothing             compile_flow.go
//	emit       written at once     compile_text.go
//
// Each use has its own cases where it gains from them, and falls back on value.
type (
	valueFunc  = func(*run) value
	numberFunc = func(*run) float64
	boolFunc   = func(*run) bool
	action     = func(*run)
)

type compiler struct {
	unit      *unit
	funcs     map[string]*host.Func
	places    *escape.Places
	names     *resolve.Names
	variables map[*resolve.Variable]int
	numbers   map[float64]int
	fields    map[*ast.Field]*fieldSite
	faults    syntax.Errors
}

// newCompiler parses src. The tree of a broken source is compiled too, to report its unknown functions as well.
func newCompiler(config *config, src string, parse func(string, string, ...grammar.Option) (*ast.Template, error)) (*compiler, *ast.Template) {
	tree, err := parse(config.name, src, grammar.WithLimits(config.Limits))
	end := source.Pos(len(src))
	c := &compiler{
		unit: &unit{
			Unit: engine.NewUnit[Value](tree.File, &config.Config),
			mode: config.mode, escapes: config.mode.Table(), escaping: hole{escapes: config.mode.Table(), place: config.mode.Text()},
			initial: make([]value, dataSlot+1), inputs: make([]*host.Site, dataSlot+1),
			end: site{at: source.Span{Start: end, End: end}},
		},
		funcs: config.Funcs, variables: map[*resolve.Variable]int{}, numbers: map[float64]int{}, fields: map[*ast.Field]*fieldSite{},
		faults: syntax.Errors{File: tree.File, List: source.Diagnostics(err)},
	}
	if config.Err != nil {
		c.faults.List = source.ErrorList{{File: tree.File, Message: config.Err.Error(), Err: config.Err}}
		tree.Items = nil
	}
	c.names = resolve.Template(tree, config.FuncNames())
	for _, d := range c.names.Faults {
		*c.faults.Add(d.Span, "") = *d
	}
	c.places = escape.FindPlaces(tree, config.mode)
	return c, tree
}

func (c *compiler) newSlot(initial value, input *host.Site) int {
	c.unit.initial, c.unit.inputs = append(c.unit.initial, initial), append(c.unit.inputs, input)
	return len(c.unit.initial) - 1
}

// variable returns the slot of the variable that a name means.
func (c *compiler) variable(name *ast.Ident) int { return c.slot(c.names.Variable(name)) }

func (c *compiler) slot(v *resolve.Variable) int {
	if c.variables[v] == noSlot {
		c.variables[v] = c.newSlot(value{}, &host.Site{Name: v.Name})
		c.unit.changing = append(c.unit.changing, c.variables[v])
	}
	return c.variables[v]
}

// target returns the slot of a variable that is assigned to.
func (c *compiler) target(name *ast.Ident) int {
	c.unit.assigns = true
	return c.variable(name)
}

// temporary returns a slot that has no name.
func (c *compiler) temporary() int {
	slot := c.newSlot(value{}, nil)
	c.unit.changing, c.unit.assigns = append(c.unit.changing, slot), true
	return slot
}

// slotOf returns the slot that holds the value of a variable or literal, and noSlot for anything else.
func (c *compiler) slotOf(e ast.Expr) int {
	switch e := node.Unparen(e).(type) {
	case *ast.Ident:
		return c.variable(e)
	case *ast.NumberLit:
		if c.numbers[e.Value] == noSlot {
			c.numbers[e.Value] = c.newSlot(number(e.Value), nil)
		}
		return c.numbers[e.Value]
	case *ast.StringLit:
		return c.newSlot(text(e.Value), nil)
	}
	return noSlot
}

// get returns the value of an expression from its slot, if that is set, without a call.
func (r *run) get(slot int, eval valueFunc) value {
	if v := &r.vars[slot]; v.kind != unset {
		return *v
	}
	return eval(r)
}

func constant(v value) valueFunc { return func(*run) value { return v } }

func (c *compiler) value(e ast.Expr) valueFunc {
	switch e := node.Unparen(e).(type) {
	case *ast.NumberLit:
		return constant(number(e.Value))
	case *ast.StringLit:
		return constant(text(e.Value))
	case *ast.Ident:
		return c.variableUse(e).read
	case *ast.VectorLit:
		return c.vectorLit(e)
	case *ast.SeqExpr:
		before, last := c.effects(e.List[:len(e.List)-1]), c.value(e.List[len(e.List)-1])
		return func(r *run) value {
			before(r)
			return last(r)
		}
	case *ast.IfExpr:
		return c.ifValue(e)
	case *ast.ForExpr:
		return c.forValue(e)
	case *ast.TextBlock:
		return captured(c.items(e.Items), siteOf(e))
	case *ast.WhileExpr:
		if block, ok := e.Body.(*ast.TextBlock); ok {
			return captured(c.while(e, c.items(block.Items)), siteOf(e))
		}
		return thenTrivial(c.effect(e))
	case *ast.AssignExpr:
		return thenTrivial(c.effect(e))
	case *ast.BadExpr:
		return constant(trivial) // never run
	case *ast.UnaryExpr, *ast.BinaryExpr, *ast.ChainExpr, *ast.PostfixExpr:
		return c.operation(e)
	}
	panic(node.Unknown(e))
}

// operation compiles the value of an operator, subscript, field or call.
func (c *compiler) operation(e ast.Expr) valueFunc {
	if isTest(e) {
		test := c.condition(e, "")
		return func(r *run) value { return truth(test(r)) }
	}
	if c.isArithmetic(e) {
		x := c.arithmetic(e)
		return func(r *run) value { return number(x(r)) }
	}
	b, ok := e.(*ast.BinaryExpr)
	switch {
	case !ok:
		return c.postfix(e.(*ast.PostfixExpr))
	case b.Rest[0].Op == ast.Concat:
		return c.concat(b)
	case b.Rest[0].Op == ast.Range:
		return c.rangeValue(b)
	}
	return c.logicValue(b)
}

func thenTrivial(do action) valueFunc {
	return func(r *run) value {
		do(r)
		return trivial
	}
}

// typed compiles an expression whose value must be of the given types.
func (c *compiler) typed(e ast.Expr, who user, what builtin.Type) valueFunc {
	x, n := c.value(e), &need{e.Span(), who, what}
	return func(r *run) value {
		v := x(r)
		if v.typ()&what == 0 {
			r.wrongType(v, n)
		}
		return v
	}
}

func (c *compiler) variableUse(e *ast.Ident) *variable {
	slot := c.variable(e)
	return &variable{site: site{e.At, e.At}, slot: slot, input: c.unit.inputs[slot]}
}

func compileAll[F any](list []ast.Expr, compile func(ast.Expr) F) []F {
	all := make([]F, len(list))
	for i, e := range list {
		all[i] = compile(e)
	}
	return all
}

func (c *compiler) vectorLit(e *ast.VectorLit) valueFunc {
	items, at := compileAll(e.Items, c.value), siteOf(e)
	return func(r *run) value {
		r.enter(at)
		vec := r.newVector(len(items))
		for _, item := range items {
			vec.items = append(vec.items, item(r))
		}
		return vec.value()
	}
}

func (c *compiler) concat(e *ast.BinaryExpr) valueFunc {
	type part struct {
		eval valueFunc
		at   site
	}
	first, rest := c.value(e.X), make([]part, len(e.Rest))
	for i, o := range e.Rest {
		rest[i] = part{c.value(o.Y), site{at: o.OpAt}}
	}
	return func(r *run) value {
		v := first(r)
		for i := range rest {
			y := rest[i].eval(r)
			r.enter(&rest[i].at)
			v = r.concat(v, y)
		}
		return v
	}
}
