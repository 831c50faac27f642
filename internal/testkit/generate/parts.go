package generate

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// This file writes calls, and the functions and included files behind them. Each of those is
// written when a call first needs it, and can be called again once it is complete. So only
// a function that counts down can reach itself, and no file includes itself.

const (
	mostCallees = 5
	// mostWork bounds how many calls one call may lead to, if each loop makes passesGuess passes.
	mostWork    = 100
	passesGuess = 4
)

// A callee is a function or an included file.
type callee struct {
	name     string // "" for a file
	home     *file
	params   []variable
	required int // how many of them, from the first, a call must give
	result   kind
	counts   bool // the first parameter says how often it calls itself
	work     int
}

// parts is what a generator needs for the forms that start with @.
type parts struct {
	files   []*file
	callees []*callee // those that are complete
	started int
	file    *file // being written
	work    int   // of the calls so far in the callee being written
}

var dottedCall = regexp.MustCompile(`(‹.)\.(\w+)\(`)

// withAt turns the calls on a form's operands, such as ‹N.min(‹N), into @min(‹N, ‹N).
func withAt(form string) string {
	return strings.ReplaceAll(dottedCall.ReplaceAllString(form, "@$2($1, "), ", )", ")")
}

// calleeFor returns an old or new callee with a result of the kind, or nil if there can be none.
func (g *generator) calleeFor(k kind, withContent bool) *callee {
	passes := 1
	for range g.loops {
		passes *= passesGuess
	}
	found := slices.DeleteFunc(slices.Clone(g.callees), func(c *callee) bool {
		return c.result != k || c.work*passes > mostWork || withContent && c.content() < 0
	})
	var c *callee
	switch {
	case g.started < mostCallees && (len(found) == 0 || g.oneIn(3)):
		c = g.newCallee(k, withContent)
	case len(found) > 0:
		c = pick(g, found...)
	default:
		return nil
	}
	g.work += c.work * passes
	return c
}

// content returns the position of the parameter that takes a block, or -1.
func (c *callee) content() int {
	return slices.IndexFunc(c.params, func(p variable) bool { return p.name == "content" })
}

// call writes a call that gives a kind, or else a variable or a literal.
func (g *generator) call(k kind) string {
	c := g.calleeFor(k, false)
	if c == nil {
		return g.simple(k)
	}
	return g.callOf(c, "", false)
}

// lastCall writes a call for the end of a hole, where it may have a block.
func (g *generator) lastCall(k kind) string {
	if g.blocks < mostBlocks && g.oneIn(2) {
		if c := g.calleeFor(k, true); c != nil {
			return g.callOf(c, "", true) + " " + g.doBlock(c.params[c.content()].kind)
		}
	}
	return g.call(k)
}

// callOf writes a call of c, with times as the argument that counts if that is not empty.
func (g *generator) callOf(c *callee, times string, withBlock bool) string {
	g.depth++
	defer func() { g.depth-- }()
	argument := func(i int) string {
		switch k := c.params[i].kind; {
		case i == 0 && times != "":
			return times
		case i == 0 && c.counts:
			return g.operand(number) + ".min(2)"
		case k == mixed || k == trivial:
			return g.expr(k)
		default:
			return g.operand(k)
		}
	}
	unnamed := 0
	if c.name != "" {
		unnamed = max(g.IntN(len(c.params)+1), g.IntN(len(c.params)+1))
	}
	if withBlock {
		unnamed = min(unnamed, c.content())
	}
	var args []string
	for i := range unnamed {
		args = append(args, argument(i))
	}
	for _, i := range g.Perm(len(c.params)) {
		if i >= unnamed && !(withBlock && i == c.content()) && (i < c.required || g.oneIn(2)) {
			args = append(args, c.params[i].name+": "+argument(i))
		}
	}
	if c.name == "" {
		return "@include(" + strings.Join(append([]string{g.pathTo(c.home)}, args...), ", ") + ")"
	}
	g.use(c.home)
	if unnamed > 0 && !withBlock && g.oneIn(3) {
		return args[0] + "." + c.name + "(" + strings.Join(args[1:], ", ") + ")"
	}
	return "@" + c.name + "(" + strings.Join(args, ", ") + ")"
}

// doBlock writes "do … end" with a value of the kind.
func (g *generator) doBlock(k kind) string {
	if k == text && !g.oneIn(4) {
		return "do" + g.inside(func() string { return g.lines(g.several(2, "", g.item)) }) + "end"
	}
	return "do " + g.inside(func() string { return g.stored(k) }) + " end"
}

// lines makes a text block of items, whose tags may be alone on their lines.
func (g *generator) lines(items string) string {
	return "}" + pick(g, "", "\n", " \n") + items + pick(g, "", "\n", "\n  ", "\n\n") + "{"
}

// capture assigns a block. In a loop that would let text grow from pass to pass, were the variable not new.
func (g *generator) capture() string {
	v := variable{name: g.newName(), kind: pick(g, text, text, g.anyKind())}
	value := g.doBlock(v.kind)
	g.scope = append(g.scope, v)
	return v.name + " := " + value
}

// callItem writes a hole that ends in a call, with the text around it.
func (g *generator) callItem() string {
	k := pick(g, text, text, pick(g, writable...))
	switch g.IntN(6) {
	case 0:
		v := variable{name: g.newName(), kind: g.anyKind()}
		value := g.lastCall(v.kind)
		g.scope = append(g.scope, v)
		return "{" + v.name + " := " + value + "}"
	case 1:
		return "{" + g.lastCall(k) + pick(g, "}", " -}\n")
	case 2:
		// Without text blocks, nothing can end the attribute early.
		outer := g.blocks
		g.blocks = mostBlocks
		defer func() { g.blocks = outer }()
		value := fmt.Sprintf(pick(g, "%s", `"<" ++ %s`, `[%s, "&"].join("<")`), g.call(text))
		return `<i ` + pick(g, "title", "title", "onclick") + `="{` + value + `}">`
	}
	return "\n" + pick(g, "", "  ", "\t", "      ") + "{" + g.lastCall(k) + "}" + pick(g, "\n", "\n", " \n")
}

// newCallee writes a function or, for text, perhaps a file to include.
func (g *generator) newCallee(k kind, withContent bool) *callee {
	outer, outerFile, outerWork := g.place, g.file, g.work
	defer func() { g.place, g.file, g.work = outer, outerFile, outerWork }()
	// It may be called in a loop. Its names start again, so that they are also those of its caller.
	g.place, g.work = place{scope: slices.Clone(inputs), depth: 1, blocks: 1, loops: 1}, 1
	g.started++

	c := &callee{result: k}
	if k == text && g.oneIn(3) {
		g.file = g.newFile("part")
		c.home = g.file
		g.parameters(c, withContent)
		c.home.body = g.textBody(c) + pick(g, "", "\n", "\n")
	} else {
		if g.oneIn(3) {
			g.file = g.library()
		}
		c.name, c.home, c.counts = fmt.Sprint("f", g.started), g.file, g.oneIn(4)
		params := g.parameters(c, withContent)
		g.declare(fmt.Sprintf("@def %s(%s) do%send", c.name, params, g.functionBody(c)))
	}
	if c.work = g.work; c.counts {
		c.work *= 3
	}
	g.callees = append(g.callees, c)
	return c
}

// parameters gives c some, puts them in scope, and writes them as a definition has them.
// Those that may be left out have a default or, in a file, the name of an input.
func (g *generator) parameters(c *callee, withContent bool) string {
	var written []string
	add := func(v variable, byDefault string) {
		v.outer = true
		g.scope = append(slices.DeleteFunc(g.scope, func(w variable) bool { return w.name == v.name }), v)
		c.params, written = append(c.params, v), append(written, v.name+byDefault)
	}
	if c.counts {
		add(variable{name: g.newName(), kind: number, fixed: true}, "")
	}
	for range g.IntN(3) {
		add(variable{name: g.newName(), kind: g.anyKind()}, "")
	}
	if withContent {
		add(variable{name: "content", kind: pick(g, text, text, text, g.anyKind())}, "")
	}
	c.required = len(c.params)
	if g.oneIn(3) {
		input := pick(g, inputs...)
		add(input, g.defaultFor(c, input.kind))
	}
	if c.name != "" && g.oneIn(3) {
		v := variable{name: g.newName(), kind: g.anyKind()}
		add(v, g.defaultFor(c, v.kind))
	}
	return strings.Join(written, ", ")
}

func (g *generator) defaultFor(c *callee, k kind) string {
	if c.name == "" {
		return ""
	}
	return ": " + g.expr(k)
}

// demands are expressions that fail unless the variable has the kind.
var demands = [kinds]string{
	number: "%s.abs()", text: "%s.upper()", numbers: "%s[0].abs()", texts: "%s[0].upper()", grid: "%s[0][0].abs()",
	product: "%s.price", products: "%s[0].price", mixed: "%s.type()", mixture: "#%s", trivial: "%s.type()",
}

// opening writes statements that use every parameter, so that a wrong argument is a fault, and store into some.
func (g *generator) opening(c *callee) (statements string) {
	for _, p := range c.params {
		statements += fmt.Sprintf(demands[p.kind], p.name) + "; "
		if slices.Contains(vectorKinds, p.kind) && g.oneIn(2) {
			statements += g.storeInto(p.name, p.kind) + "; "
		}
	}
	return statements + g.statement()
}

func (g *generator) textBody(c *callee) string {
	body := "{" + g.opening(c) + pick(g, "}", " -}\n") + g.several(2, "", g.item)
	if i := c.content(); i >= 0 && c.params[i].kind == text {
		body += pick(g, "", "\n") + "{content}"
	}
	if c.counts {
		body += fmt.Sprintf("{if %s > 0 then}\n  {%s}\n{end}", c.params[0].name, g.recursion(c))
	}
	return body
}

func (g *generator) functionBody(c *callee) string {
	if c.result == text && !g.oneIn(3) {
		return g.lines(g.textBody(c))
	}
	body := " " + g.opening(c) + "; "
	if c.counts {
		inner := variable{name: g.newName(), kind: c.result}
		body += fmt.Sprintf("%s := if %s > 0 then %s else %s end; ", inner.name, c.params[0].name, g.recursion(c), g.simple(c.result))
		g.scope = append(g.scope, inner)
	}
	return body + g.stored(c.result) + " "
}

// recursion writes the call by which c counts down: of itself, or of a function that calls it in turn.
func (g *generator) recursion(c *callee) string {
	next := *c
	if g.oneIn(3) {
		var names []string
		for _, p := range c.params {
			names = append(names, p.name)
		}
		next.name, next.required = c.name+"again", len(c.params)
		g.declare(fmt.Sprintf("@def %s(%s) do @%s(%[2]s) end", next.name, strings.Join(names, ", "), c.name))
	}
	return g.callOf(&next, "("+c.params[0].name+" - 1)", false)
}
