package interp

import (
	"context"
	"io/fs"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/message"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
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
// Each use has its own cases where it gains from them, and falls back on value. See also fastpath.go.
type (
	valueFunc  = func(*run) value
	numberFunc = func(*run) float64
	boolFunc   = func(*run) bool
	action     = func(*run)
)

type compiler struct {
	config *config
	loader *load.Loader
	names  *resolve.Names
	modes  map[*load.File]escape.Mode
	shared *shared
	units  map[*resolve.Scope]*unit
	slots  map[*resolve.Variable]int
	fields map[*ast.Field]*fieldSite
	faults source.ErrorList

	fallbacks []message.Catalogs // for each catalogue, itself and those that it falls back to

	patternSteps int // what the literal patterns have cost

	// These are about the code that is being compiled.
	scope   *resolve.Scope
	unit    *unit
	places  *escape.Places
	numbers map[float64]int
	inRaw   bool // it is inside the value that a raw() is called on
	inKey   bool // it is the argument of a function such as where, and is not an arrow

	spaced *ast.Ident // the name of its hole, if that is words in a row such as {First Name}
}

// compiling names the work in the error of a context that has stopped it.
const compiling = "compiling"

// newLoader starts a compilation under ctx, which may be nil. The caller has deferred [budget.Stopped].
func newLoader(ctx context.Context, fsys fs.FS, config *config) *load.Loader {
	budget.Poll(ctx)
	loader := load.New(fsys, config.common.Limits)
	loader.Context = ctx
	return loader
}

// newCompiler resolves the loader's files. Earlier is the compiler of a session's last entry, or nil.
func newCompiler(config *config, loader *load.Loader, earlier *compiler) *compiler {
	c := &compiler{
		config: config, loader: loader, modes: escape.Pick(loader.Files, config.mode, config.outName),
		shared: &shared{reader: host.NewReader[Value](config.converters...), tables: config.tables},
		units:  map[*resolve.Scope]*unit{}, slots: map[*resolve.Variable]int{}, fields: map[*ast.Field]*fieldSite{},
	}
	c.shared.funcs = config.common.Funcs
	c.shared.reader.GoAccess, c.shared.reader.ListsOnlyData = config.goAccess, true
	c.shared.reader.KeepsTypes = config.goAccess || len(config.common.Funcs) > 0
	for _, f := range loader.Files {
		c.shared.files = append(c.shared.files, f.File)
	}
	options := resolve.Options{Hosts: config.common.FuncNames(), Methods: config.goAccess, Context: loader.Context}
	if earlier != nil {
		options.Earlier = earlier.names.Scopes[0].Functions()
		for _, s := range options.Earlier {
			c.units[s] = earlier.units[s]
			for _, p := range s.Params {
				c.slots[p] = earlier.slots[p]
			}
		}
	}
	c.names = resolve.Files(loader.Files, options)
	c.faults = slices.Concat(loader.Faults, c.names.Faults)
	c.findScanned()
	c.readCatalogs()
	return c
}

// compile compiles the scopes that are not compiled yet.
// The tree of a broken source is compiled too, so that its other faults are reported as well.
func (c *compiler) compile() error {
	defer func() { c.loader.Context, c.names.Context = nil, nil }() // a set or a session must not keep it
	if err := c.config.common.Err; err != nil {
		d := &source.Diagnostic{Message: err.Error(), Err: err}
		if len(c.loader.Files) > 0 {
			d.File = c.loader.Files[0].File
		}
		return source.ErrorList{d}
	}
	for _, s := range c.names.Scopes {
		if c.unitOf(s).eval == nil {
			c.body(s)
		}
	}
	return c.faults.Err()
}

// unitOf returns the unit of a scope, which may not be compiled yet.
func (c *compiler) unitOf(s *resolve.Scope) *unit {
	if c.units[s] == nil {
		mode, end := c.modes[s.File], source.Pos(len(s.File.Text()))
		c.units[s] = &unit{
			Unit: engine.NewUnitWith(s.File.File, &c.config.common, c.shared.reader), shared: c.shared,
			isScanned: mode.IsScanned(), isFromGo: s.File.IsFromGo,
			isDocument: mode.IsScanned() && s.Def == nil && escape.ForName(s.File.Name()) == mode,
			mode:       mode, markup: markupOf(mode), escapes: mode.Table(), escaping: joiningHole(mode),
			initial: make([]value, dataSlot+1), inputs: make([]*host.FieldCache, dataSlot+1),
			used: make([]bool, dataSlot+1), end: errorSite{at: source.Span{Start: end, End: end}},
		}
		if mode.Table() != nil && !mode.IsCode() {
			c.units[s].reads = markupOf(mode)
		}
		c.units[s].Program = &c.shared.files
	}
	return c.units[s]
}

// enter starts on a scope, and returns its unit.
func (c *compiler) enter(s *resolve.Scope) *unit {
	if c.scope == nil || c.scope.File != s.File {
		c.places = escape.FindPlaces(c.names.Context, s.File.Tree, c.unitOf(s).mode)
	}
	if s.Def == nil {
		for _, d := range c.places.Faults(len(s.Callers) > 0) {
			d.Via, c.faults = s.File.Via, append(c.faults, d)
		}
	}
	c.scope, c.unit, c.numbers = s, c.unitOf(s), map[float64]int{}
	return c.unit
}

func (u *unit) newSlot(initial value, input *host.FieldCache) int {
	u.initial, u.inputs, u.used = append(u.initial, initial), append(u.inputs, input), append(u.used, false)
	return len(u.initial) - 1
}

// variable returns the slot of the variable that a name means.
func (c *compiler) variable(name *ast.Ident) int {
	v := c.names.Variable(name)
	slot := c.slot(v)
	c.unitOf(v.Scope).used[slot] = true
	return slot
}

// slot returns the slot of a variable in the unit of its scope.
func (c *compiler) slot(v *resolve.Variable) int {
	budget.Poll(c.names.Context)
	if c.slots[v] == noSlot {
		u := c.unitOf(v.Scope)
		var initial value
		// Go's true is true, whatever the data has under that name.
		if u.isFromGo && !v.IsPassed && !v.IsLocal && !v.Has(resolve.Assign) {
			initial = constantNamed(v.Name)
		}
		c.slots[v] = u.newSlot(initial, &host.FieldCache{Name: v.Name})
		if initial.kind == unset {
			u.changing = append(u.changing, c.slots[v])
		}
	}
	return c.slots[v]
}

// target returns the slot of a variable that is assigned to.
func (c *compiler) target(name *ast.Ident) int {
	c.unit.assigns = true
	return c.variable(name)
}

// temporary returns a slot that has no name.
func (c *compiler) temporary() int {
	slot := c.unit.newSlot(value{}, nil)
	c.unit.changing, c.unit.assigns = append(c.unit.changing, slot), true
	return slot
}

// slotOf returns the slot that holds the value of a variable or literal, and noSlot for anything else.
func (c *compiler) slotOf(e ast.Expr) int {
	budget.Poll(c.names.Context)
	if v, ok := c.goFloat(e); ok {
		return c.unit.newSlot(v, nil)
	}
	switch e := node.Unparen(e).(type) {
	case *ast.Ident:
		return c.variable(e)
	case *ast.NumberLit:
		if c.numbers[e.Value] == noSlot {
			c.numbers[e.Value] = c.unit.newSlot(number(e.Value), nil)
		}
		return c.numbers[e.Value]
	case *ast.StringLit:
		return c.unit.newSlot(c.literal(e), nil)
	}
	return noSlot
}

func (c *compiler) literal(e *ast.StringLit) value {
	if c.places.IsInPlace(e) {
		return text(e.Value).with(c.unit.inPlaceKind())
	}
	if c.unit.isScanned || c.unit.mode.IsCode() && escape.MayBeCode(e.Value) {
		return text(e.Value).with(isLiteral)
	}
	return text(e.Value)
}

func constant(v value) valueFunc { return func(*run) value { return v } }

func (c *compiler) value(e ast.Expr) valueFunc {
	budget.Poll(c.names.Context)
	if v, ok := c.goFloat(e); ok {
		return constant(v)
	}
	switch e := node.Unparen(e).(type) {
	case *ast.NumberLit:
		return constant(number(e.Value))
	case *ast.StringLit:
		return constant(c.literal(e))
	case *ast.Ident:
		return c.variableUse(e).read
	case *ast.VectorLit:
		return c.vectorLit(e)
	case *ast.RecordLit:
		return c.recordLit(e)
	case *ast.PresenceExpr:
		test := c.presence(e.X)
		return func(r *run) value { return answer(test(r)) }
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
		return c.captured(c.items(e.Items), (*run).capture, siteOf(e), c.textKind(e))
	case *ast.WhileExpr:
		if block, ok := e.Body.(*ast.TextBlock); ok {
			return c.captured(c.while(e, c.items(block.Items)), (*run).capture, siteOf(e), c.textKind(block))
		}
		return thenTrivial(c.effect(e))
	case *ast.AssignExpr:
		return thenTrivial(c.effect(e))
	case *ast.CallExpr:
		return c.atCall(e)
	case *ast.BlockExpr:
		return c.block(e, (*run).capture)
	case *ast.DefExpr, *ast.BadExpr, *ast.ArrowExpr: // an arrow gets here only if it is refused
		return constant(trivial)
	case *ast.UnaryExpr, *ast.BinaryExpr, *ast.ChainExpr, *ast.PostfixExpr:
		return c.operation(e)
	}
	panic(node.Unknown(e))
}

// operation compiles the value of an operator, subscript, field or call.
func (c *compiler) operation(e ast.Expr) valueFunc {
	if isTest(e) {
		test := c.condition(e, fault.Consumer{})
		return func(r *run) value { return answer(test(r)) }
	}
	if c.isArithmetic(e) {
		x := c.arithmetic(e)
		return func(r *run) value { return number(x(r)) }
	}
	b, ok := e.(*ast.BinaryExpr)
	switch {
	case !ok:
		return c.postfix(e)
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
func (c *compiler) typed(e ast.Expr, who fault.Consumer, what builtin.Type) valueFunc {
	x, n := c.value(e), &requirement{e.Span(), who, what}
	return func(r *run) value {
		v := x(r)
		if v.typ()&what == 0 {
			r.wrongType(v, n)
		}
		return v
	}
}

func (c *compiler) variableUse(e *ast.Ident) *variable { return c.variableAt(e, c.variable(e)) }

func (c *compiler) variableAt(e *ast.Ident, slot int) *variable {
	return &variable{
		errorSite: errorSite{e.At, e.At}, slot: slot, input: c.unit.inputs[slot], inKey: c.inKey, spaced: c.spaced,
		method: newMethodSite(e.Name, c.shared.reader),
	}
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

func (c *compiler) recordLit(e *ast.RecordLit) valueFunc {
	names, fields, at := make([]string, len(e.Fields)), make([]valueFunc, len(e.Fields)), siteOf(e)
	for i, f := range e.Fields {
		names[i], fields[i] = f.Name, c.value(f.Value)
	}
	header := host.NewHeader(names)
	return func(r *run) value {
		r.enter(at)
		v, values := r.newRecord(header)
		for i, field := range fields {
			values[i].v = field(r)
		}
		return v
	}
}

func (c *compiler) concat(e *ast.BinaryExpr) valueFunc {
	type part struct {
		eval valueFunc
		at   errorSite
	}
	first, rest := c.value(e.X), make([]part, len(e.Rest))
	for i, o := range e.Rest {
		rest[i] = part{c.value(o.Y), errorSite{at: o.OpAt}}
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
