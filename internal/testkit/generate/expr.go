package generate

import (
	"fmt"
	"strconv"
	"strings"
)

const mostDepth = 3

// forms are the ways to write each kind. In them ‹ and a letter stand for an operand: see [placeholders].
var forms = [kinds][]string{
	number: {
		"(‹N + ‹N)", "(‹N - ‹N * ‹N)", "(‹N / (‹N.abs() + 1))", "(-‹N)", "(#‹V)", "(sum (‹U))", "(count (‹U))", "(average (‹U))",
		"‹N.abs().sqrt()", "‹N.sin().exp()", "(‹N.abs() + 1).ln()", "(‹N.abs() + 1).log10()", "‹N.cos().tan()", "‹N.mod(5).pow(2)",
		"‹N.min(‹N)", "‹N.max(‹N)", "‹N.floor()", "‹N.ceil()", "‹N.round()", "‹N.round(1)", "‹U.min()", "‹U.max()",
		"‹S.length()", "‹V.length()", "‹P.length()", "‹N.string().number()", "‹P.price", `‹P["price"]`, "‹P.sizes[0]", "‹G[0][0]",
		`‹P.get("weight", 1)`,
	},
	text: {
		"(‹W ++ ‹W)", `(‹W ++ "-" ++ ‹W)`, "‹S.upper()", "‹S.lower()", "‹S.trim()", `‹S.slice(0, 5).replace("a", ‹S.slice(-3))`, "‹S.slice(1).repeat(2)",
		"‹S.url()", "‹S.padLeft(5)", `‹N.padRight(6, ".")`, "‹N.fixed(2)", `‹N.fixed(1, ".", ",")`, "‹T.join(‹S)", `‹U.join(", ")`,
		"‹W.string()", "‹W.raw()", "‹W.csv()", `‹T.csv(";")`, "‹W.shell()", "‹P.json()", "‹G.json()", "‹A.json()", "‹A.type()", "‹S.default(‹S)",
		"‹P.name", `‹P.maker["full name"]`, `‹P.get("note", ‹S)`, "‹P.keys()[0]",
	},
	numbers: {
		"(0,..2)", "(-1,..‹N.abs().min(3))", "‹U.sort()", "‹P.sizes.slice(0)", "‹P.sizes.reverse()", "[1, if ‹N then ‹N + 0 end].compact()",
	},
	texts:    {`‹S.split(" ").slice(0, 3)`, `(‹S ++ "x").split("").slice(-2)`, "‹T.sort()", "‹P.keys()"},
	products: {`‹Q.sort("price")`, `‹Q.sort("name")`},
	mixed:    {"‹A.default(‹A)", `‹P.get("note", ‹A)`, `‹P[‹P.keys().slice(0, 2).pick()]`, `(‹N /\ ‹A)`, `(‹N \/ ‹A)`, "(‹N => ‹A)"},
	mixture:  {"‹P.values().slice(0, 2)"},
	trivial:  {"(if 0 then 1 end)", "(while 0 do 0 end)", "null"},
}

var tests = []string{
	"‹N < ‹N", "‹N _< ‹N", "‹N > ‹N", "‹N >_ ‹N", "0 _< ‹N < ‹N", "‹N = ‹N", "‹N ~= ‹N", "‹S = ‹S", `‹S ~= ""`, "‹U = ‹U", "‹P = ‹P",
	"‹S.contains(‹S)", "‹S.startsWith(‹S)", "‹S.endsWith(‹S)", "‹V.contains(‹N)", `‹P.has("note")`, `‹A.type() = "number"`, "‹N",
}

// placeholders are the kinds that each letter stands for. A stands for anything, and so needs no type.
var placeholders = map[byte][]kind{
	'N': {number}, 'S': {text}, 'U': {numbers}, 'T': {texts}, 'G': {grid}, 'P': {product}, 'Q': {products}, 'V': vectorKinds, 'W': writable,
}

// fill writes a form.
func (g *generator) fill(form string) string {
	if g.parts != nil && g.oneIn(3) {
		form = withAt(form)
	}
	parts := strings.Split(form, "‹")
	for i, part := range parts[1:] {
		if part[0] == 'A' {
			parts[i+1] = g.expr(mixed) + part[1:]
		} else {
			parts[i+1] = g.operand(placeholders[part[0]]...) + part[1:]
		}
	}
	return strings.Join(parts, "")
}

func (g *generator) condition() string {
	g.depth++
	defer func() { g.depth-- }()
	test := func() string { return g.fill(pick(g, tests...)) }
	switch g.IntN(6) {
	case 0:
		return "~" + test()
	case 1:
		return g.several(3, pick(g, ` /\ `, ` \/ `, " => "), test)
	}
	return test()
}

// expr writes an expression of a kind, such that a suffix or an operator can follow it.
func (g *generator) expr(k kind) string {
	g.depth++
	defer func() { g.depth-- }()
	if k == mixed && g.oneIn(2) {
		k = g.anyKind()
	}
	if g.depth >= mostDepth || g.oneIn(3) {
		return g.simple(k)
	}
	ways := []func() string{func() string {
		return "(" + g.conditional(func() string { return g.expr(k) }, true) + ")"
	}}
	if len(forms[k]) > 0 {
		form := func() string { return g.fill(pick(g, forms[k]...)) }
		ways = append(ways, form, form, form)
	}
	if g.parts != nil {
		ways = append(ways, func() string { return g.call(k) })
		if k == text && g.oneIn(3) {
			ways = append(ways, g.read)
		}
	}
	for _, v := range vectorKinds {
		if itemKinds[v] == k {
			ways = append(ways, func() string { return g.operand(v) + pick(g, "[0]", ".pick()") },
				func() string { name := g.name(v); return name + "[" + g.index(name) + "]" })
		}
	}
	canLoop := g.loops < mostLoops && g.blocks < mostBlocks
	item, isVector := itemKinds[k]
	if isVector {
		ways = append(ways, func() string {
			return "[" + g.several(3, ", ", func() string { return g.expr(item) }) + pick(g, "]", ",]")
		},
			func() string { return g.operand(k) + pick(g, ".reverse()", ".shuffle()", ".slice(0)", ".slice(-2)") })
	}
	switch {
	case isVector && canLoop:
		ways = append(ways, func() string {
			return "(" + g.loop(pick(g, vectorKinds...), func() string { return g.expr(item) }) + ")"
		})
	case k == number:
		ways = append(ways, func() string { return "(" + g.condition() + ")" })
	case k == text && g.blocks < mostBlocks:
		p := g.name(product)
		ways = append(ways, func() string { return fmt.Sprintf(`(if %s.has("note") then %[1]s.note else "none" end)`, p) },
			func() string { return "(" + g.conditional(g.block, true) + ")" })
	}
	return g.either(ways...)
}

// simple writes a variable or a literal.
func (g *generator) simple(k kind) string {
	if name := g.name(k); name != "" && (k > text || !g.oneIn(3)) {
		return name
	}
	switch k {
	case number:
		return "(" + pick(g, "0", "1", "true", "false", "2", "3", "10", "0.5", ".25", "4.") + ")"
	case text:
		return strconv.Quote(pick(g, words...))
	}
	return forms[trivial][0]
}
