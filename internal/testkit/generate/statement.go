package generate

import (
	"fmt"
	"slices"
	"strings"
)

const (
	mostBlocks = 3
	mostLoops  = 2
)

// item writes some text and a hole.
func (g *generator) item() string {
	hole := func() string {
		return "{" + g.statements() + pick(g, "}", " -}", "; "+g.operand(writable...)+"}", " // quiet\n}")
	}
	value := func() string { return "{" + g.operand(writable...) + "}" }
	fixed := func() string { return pick(g, "{/* a } in a comment */}", "{Unit Price}", "{Order count}") }
	ways := []func() string{value, value, fixed}
	canLoop := g.blocks < mostBlocks && g.loops < mostLoops
	if g.blocks < mostBlocks {
		ways = append(ways, func() string { return "{" + g.conditional(g.block, g.oneIn(2)) + "}" })
	}
	if canLoop {
		ways = append(ways, func() string { return "{" + g.loop(g.block, g.block) + "}" })
	}
	if !g.inArrow {
		ways = append(ways, hole, hole)
	}
	if !g.inArrow && canLoop {
		ways = append(ways, func() string { return "{" + g.while(true) + "}" })
	}
	if !g.inArrow && g.parts != nil {
		ways = append(ways, g.callItem, g.callItem, g.callItem, g.callItem)
	}
	return pick(g, "", "\n", "text } ", "  ", "é\n") + g.either(ways...)
}

// block writes a text block.
func (g *generator) block() string {
	return "}" + g.several(2, "", g.item) + pick(g, "", "\n", ", ") + "{"
}

func (g *generator) several(most int, between string, write func() string) string {
	parts := make([]string, 1+g.IntN(most))
	for i := range parts {
		parts[i] = write()
	}
	return strings.Join(parts, between)
}

// statements writes a sequence that is there for what it does. Its value has a string form.
func (g *generator) statements() string { return g.several(3, "; ", g.statement) }

func (g *generator) statement() string {
	ways := []func() string{g.define, g.define, g.assign, g.assign, g.store, g.store, g.alias}
	if g.blocks < mostBlocks {
		ways = append(ways, func() string { return g.conditional(g.statements, g.oneIn(2)) }, g.byType)
	}
	if g.blocks < mostBlocks && g.loops < mostLoops {
		ways = append(ways, g.collect, func() string { return g.while(false) },
			func() string { return g.loop(g.statements, g.statements) })
	}
	if g.reckless && g.oneIn(6) {
		ways = append(ways, func() string { return "if " + g.condition() + " then " + g.fill("‹S.fail()") + " end" })
	}
	if g.parts != nil && g.blocks < mostBlocks {
		ways = append(ways, g.capture, func() string { return g.call(pick(g, writable...)) })
	}
	return g.either(ways...)
}

// stored writes an expression that is kept. In a loop it is cut down, so that it cannot grow from pass to pass.
func (g *generator) stored(k kind) string {
	if g.reckless && g.oneIn(25) {
		k = g.anyKind()
	}
	switch x := g.expr(k); {
	case k == number && g.loops > 0:
		return "(" + x + ").mod(1000)"
	case k == text && g.loops > 0:
		return x + ".slice(0, 30)"
	default:
		return x
	}
}

func (g *generator) define() string {
	v := variable{name: g.newName(), kind: g.anyKind()}
	value := g.stored(v.kind)
	g.scope = append(g.scope, v)
	return v.name + " := " + value
}

// assign gives a variable a new value, and a new kind if no other path has to agree.
func (g *generator) assign() string {
	v := pick(g, g.variables(func(v variable) bool { return !v.fixed })...)
	if !v.outer && !v.isInput() && g.oneIn(2) {
		v.kind = g.anyKind()
	}
	value := g.stored(v.kind)
	g.scope[slices.IndexFunc(g.scope, func(w variable) bool { return w.name == v.name })] = v
	return v.name + " := " + value
}

func (g *generator) alias() string {
	k := pick(g, vectorKinds...)
	from, v := g.name(k), variable{name: g.newName(), kind: k}
	g.scope = append(g.scope, v)
	return v.name + " := " + from
}

// store assigns into a vector.
func (g *generator) store() string {
	k := pick(g, numbers, texts, grid, products, mixture, mixture)
	return g.storeInto(g.name(k), k)
}

func (g *generator) storeInto(v string, k kind) string {
	switch {
	case k == grid && g.oneIn(2):
		return fmt.Sprintf("%s[%s][0] := %s", v, g.index(v), g.stored(number))
	case k == grid && g.loops == 0 && g.oneIn(2):
		return fmt.Sprintf("%s[#%[1]s][0] := %s", v, g.stored(number))
	case g.oneIn(2):
		return fmt.Sprintf("%s[%s] := %s", v, g.index(v), g.stored(itemKinds[k]))
	case g.loops == 0:
		return fmt.Sprintf("%s[#%[1]s] := %s", v, g.stored(itemKinds[k]))
	}
	return fmt.Sprintf("if #%s < 6 then %[1]s[#%[1]s] := %s end", v, g.stored(itemKinds[k]))
}

// index writes a position that the vector v has.
func (g *generator) index(v string) string {
	switch {
	case g.reckless && g.oneIn(8):
		return fmt.Sprint(g.IntN(5))
	case g.oneIn(2):
		return "0"
	case g.oneIn(2):
		return "#" + v + " - 1"
	}
	return g.operand(number) + ".floor().mod(#" + v + ")"
}

// collect fills a new vector in a loop.
func (g *generator) collect() string {
	v := variable{name: g.newName(), kind: pick(g, vectorKinds...)}
	fill := g.loop(func() string { return fmt.Sprintf("%s[#%[1]s] := %s", v.name, g.stored(itemKinds[v.kind])) }, nil)
	g.scope = append(g.scope, v)
	return v.name + " := []; " + fill
}

func (g *generator) conditional(body func() string, withElse bool) string {
	s := "if " + g.several(2, " elseif ", func() string { return g.condition() + " then " + g.inside(body) })
	if withElse {
		s += " else " + g.inside(body)
	}
	return s + " end"
}

// byType asks a value of any type what it is.
func (g *generator) byType() string {
	v := g.name(mixed)
	as := func(k kind) string {
		own := variable{name: g.newName(), kind: k}
		return own.name + " := " + v + "; " + g.inside(g.statements, own)
	}
	return g.either(
		func() string {
			return fmt.Sprintf(`if %s.type() = "number" then %s elseif "string" = %[1]s.type() then %[3]s end`, v, as(number), as(text))
		},
		func() string { // a loop over a product's fields meets its maker, which is another kind of record
			return fmt.Sprintf(`if %s.type() ~= "record" \/ ~%[1]s.has("price") then 0 else %s end`, v, as(product))
		},
		func() string {
			// Only a reckless template stores here: the vector may be read-only, or known elsewhere to hold numbers.
			if g.reckless {
				return fmt.Sprintf(`if %s.type() = "vector" /\ #%[1]s > 0 then %[1]s[0] := %s end`, v, g.stored(mixed))
			}
			return fmt.Sprintf(`if %s.type() = "vector" /\ #%[1]s > 0 then %[1]s := %[1]s[0] end`, v)
		})
}

// while writes a loop that counts, with a text block as its body if asked.
func (g *generator) while(asText bool) string {
	counter := variable{name: g.newName(), kind: number, fixed: true}
	test := fmt.Sprintf("%s < %d", counter.name, g.IntN(4))
	if g.oneIn(3) {
		test += ` /\ ` + g.operand(number)
	}
	g.loops++
	defer func() { g.loops-- }()
	step := fmt.Sprintf("%s := %[1]s + 1", counter.name)
	if asText {
		return fmt.Sprintf("%s := 0; while %s do}{%s%s end", counter.name, test, step, g.inside(g.block, counter))
	}
	return fmt.Sprintf("%s := 0; while %s do %s; %s end", counter.name, test, g.inside(g.statements, counter), step)
}
