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
		"‹S.length()", "‹V.length()", "‹P.length()", "(‹N + 0).string().number()", "‹P.price", `‹P["price"]`, "‹P.sizes[0]", "‹G[0][0]",
		`‹P.get("weight", 1)`,
		"‹V.indexOf(‹A)", "‹S.indexOf(‹S)", "‹P.weight.default(‹N)", "‹U[‹N].default(‹N)", "‹N.default(absent.deeper)", "‹P.note.length().default(0)",
		"@data().n", `@data()["count"]`, "Größe", `@data().get("Größe", ‹N)`, "(if #‹V > 0 then ‹N else ‹S.fail() end)",
		"(‹S.width() + ‹S.compare(‹S) + ‹S.lines().length())",
		"(#‹Q.where(‹C))", "‹U.groupBy(‹K).length()", `‹Q.groupBy("price").first().key`, "[a: ‹N, b: ‹A].a", "[:].length()",
		`‹N.mod(999).money("USD").parseNumber()`, `@today().daysUntil(@now())`, `"2027-03-05".daysUntil((‹N.mod(999) * 99999).fromUnix())`,
		`@now().secondsUntil(@now().addSeconds(‹N.mod(999)))`, `"9:30".secondsUntil("14:07:09.25")`,
	},
	text: {
		"(‹W ++ ‹W)", `(‹W ++ "-" ++ ‹W)`, "‹S.upper()", "‹S.lower()", "‹S.trim()", `‹S.slice(0, 5).replace("a", ‹S.slice(-3))`, "‹S.slice(1).repeat(2)",
		"‹S.url()", `(‹S ++ ":").safeUrl(‹S)`, "‹S.safeUrl(‹S)",
		"‹S.padLeft(5)", `‹N.padRight(6, ".")`, "‹N.fixed(2)", `‹N.fixed(1, ".", ",")`, "‹T.join(‹S)", `‹U.join(", ")`,
		"‹W.string()", "‹W.raw()", "‹W.csv()", `‹T.csv(";")`, "‹W.shell()", "‹P.json()", "‹G.json()", "‹A.json()", "‹A.type()", "‹S.default(‹S)",
		`@printf("%-4s|%6.2f|%q", ‹S, ‹N, ‹S)`, `"%v%% %s".printf(‹N, ‹S)`,
		"‹P.name", `‹P.maker["full name"]`, `‹P.get("note", ‹S)`, "‹P.keys()[0]",
		"(‹S.capitalize() ++ ‹S.title())", "(‹S.snake() ++ ‹S.kebab())", "(‹S.camel() ++ ‹S.pascal())", "‹S.trimPrefix(‹S).trimSuffix(‹S)",
		"‹S.wrap(‹N).indent(2)", `‹S.truncate(‹N).align(6, "center")`, "(‹S.slice(0, 6).base64() ++ ‹S.sha256().slice(-4))", "‹A.yaml()", "‹A.json(1)",
		`‹S.extract("([a-z]+) ").default(‹S).replaceMatches("a|(n)", "$1-")`,
		"nick.default(‹S)", "nick.upper().default(‹S)", "(if nick? then nick.trim() else ‹S end)", "‹P.note.default(‹S)", `(‹P.maker).logo["url"].default(‹S)`,
		`‹Q.find(‹C).get("name", ‹S)`, "‹Q.find(‹C).name.default(‹S)", "[on: ‹A?, is: ‹A.exists(), both: (‹N?) /\\ true].json()",
		`‹N.fixed(point: ‹S.slice(0, 1), places: ‹N.mod(4))`, `@money(‹N, "EUR", places: 0)`, `@today().date(locale: "en")`,
		"‹P.toml()", "[a: ‹Q, b: ‹U, c: [‹P, ‹N]].toml()", "(‹N + 0).string().decimal(2)", `[‹N, "#" ++ ‹S, 1.5].unique().join("/")`,
		`@t("<{a}> & {{{b}}}", b: ‹W, a: ‹W)`, `@t("a \"{x}\"", "{n} of {x}", n: ‹N, x: ‹S)`, `@t("Q&A", context: "menu")`,
		"‹N.decimal(1)", `‹N.percent(0, "en")`, "‹N.plural(‹S, ‹S)", `"2028-01-31".addMonths(‹N.mod(99)).addDays(‹N.mod(99)).date()`,
		"‹N.ordinal(one: ‹S, two: ‹S, few: ‹S, other: ‹S)", "‹N.ordinal(other: ‹S)", "‹N.fixed(1).plural(‹S, ‹S, many: ‹S)",
		`"5/3/27 2:07 PM +01:00".parseDate("d/M/yy h:mm a xxx").inZone("UTC").date("E d MMM y, HH:mm")`,
		`"2027-01-01".addSeconds(‹N.mod(999)).date("LLL Q w, mm:ss.SSS")`, `"14:30".addSeconds(‹N.mod(999)).date("h:mm a")`,
	},
	numbers: {
		"(0,..2)", "(-1,..‹N.abs().min(3))", "‹U.sort()", "‹P.sizes.slice(0)", "‹P.sizes.reverse()", "[1, if ‹N then ‹N + 0 end].compact()",
		"‹G.flatten().slice(0, 4)", `‹Q.map("price")`, "‹U.unique()", "‹U.sort(key: ‹K)", "[‹N, null, ‹N].sort().slice(0, 2)",
	},
	texts: {`‹S.split(" ").slice(0, 3)`, `(‹S ++ "x").split("").slice(-2)`, "‹T.sort()", "‹T.sortText()", "‹P.keys()"},
	grid:  {"‹U.chunk(‹N.abs() + 1)", `‹U.groupBy(‹K).map("items")`, "‹G.sort()", "‹G.unique()"},
	product: {
		`[name: ‹S.slice(0, 9), price: ‹N, sizes: ‹U, maker: ["full name": "Ann"]]`, `["note": "new", sizes: [‹N], name: "a", price: 1, maker: ‹P.maker,]`,
		`‹P.with("price", ‹N)`, `‹P.with("note", ‹S.slice(0, 9))`, `‹P.without("note")`, "‹P.merge(‹P)", "‹P.merge([maker: [since: ‹N], sizes: ‹U])", "@data().best",
	},
	products: {`‹Q.sort("price")`, `‹Q.sort("name")`, `‹Q.sortText("name")`, "‹Q.unique()"},
	mixed:    {"‹A.default(‹A)", `‹P.get("note", ‹A)`, `‹P[‹P.keys().slice(0, 2).pick()]`, `(‹N /\ ‹A)`, `(‹N \/ ‹A)`, "(‹N => ‹A)"},
	mixture:  {"‹P.values().slice(0, 2)"},
	trivial:  {"(if 0 then 1 end)", "(while 0 do 0 end)", "null"},
}

// In these X stands for the letter of any kind of vector, and Y for that of its items.
var (
	// vectorForms give a vector like X.
	vectorForms = []string{
		"‹X.sort(‹K)", "‹X.unique(‹K)", "‹X.where(‹C).concat(‹X).slice(0, 4)", "‹X.groupBy(‹K).last().items", "‹X.chunk(2)[0]", "[‹X, [‹Y]].flatten().slice(-4)",
	}
	// itemForms give an item of X.
	itemForms = []string{"‹X.first()", "‹X.last()", "‹X.find(‹C).default(‹Y)", "‹X[‹N].default(‹Y)"}
)

var tests = []string{
	"‹N < ‹N", "‹N _< ‹N", "‹N > ‹N", "‹N >_ ‹N", "0 _< ‹N < ‹N", "‹N = ‹N", "‹N ~= ‹N", "‹S = ‹S", `‹S ~= ""`, "‹U = ‹U", "‹P = ‹P",
	"‹S.contains(‹S)", "‹S.startsWith(‹S)", "‹S.endsWith(‹S)", "‹V.contains(‹N)", `‹P.has("note")`, `‹A.type() = "number"`, "‹N",
	`‹S.matches("^[A-Z]|s$")`, "‹A?", "nick?", "‹P.note?", "‹P.note.trim()?", "‹V[‹N]?", "(‹N > 1)?", "‹A.exists()", "‹P.maker.logo.url.exists()",
}

// placeholders are the kinds that each letter stands for. A stands for anything, and so needs no type.
// K is a key and C a test, for the items of the form's first operand.
var placeholders = map[byte][]kind{
	'N': {number}, 'S': {text}, 'U': {numbers}, 'T': {texts}, 'G': {grid}, 'P': {product}, 'Q': {products}, 'V': vectorKinds, 'W': writable,
	'M': {mixture},
}

var letters = [kinds]string{number: "N", text: "S", numbers: "U", texts: "T", grid: "G", product: "P", products: "Q", mixed: "A", mixture: "M"}

// fillFor writes one of the forms for a kind of vector.
func (g *generator) fillFor(vector kind, forms []string) string {
	return g.fill(strings.NewReplacer("‹X", "‹"+letters[vector], "‹Y", "‹"+letters[itemKinds[vector]]).Replace(pick(g, forms...)))
}

// fill writes a form.
func (g *generator) fill(form string) string {
	if g.parts != nil && g.oneIn(3) {
		form = withAt(form)
	}
	parts := strings.Split(form, "‹")
	written := parts[0]
	for _, part := range parts[1:] {
		switch part[0] {
		case 'A':
			written += g.expr(mixed)
		case 'K':
			written += g.key(placeholders[parts[1][0]][0])
		case 'C':
			written += g.test(placeholders[parts[1][0]][0])
		default:
			written += g.operand(placeholders[part[0]]...)
		}
		written += part[1:]
	}
	return written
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
				func() string { name := g.name(v); return name + "[" + g.index(name) + "]" },
				func() string { return g.fillFor(v, itemForms) })
		}
	}
	canLoop := g.loops < mostLoops && g.blocks < mostBlocks
	item, isVector := itemKinds[k]
	if isVector {
		ways = append(ways, func() string {
			return "[" + g.several(3, ", ", func() string { return g.expr(item) }) + pick(g, "]", ",]")
		},
			func() string { return g.operand(k) + pick(g, ".reverse()", ".shuffle()", ".slice(0)", ".slice(-2)") },
			func() string { return g.fillFor(k, vectorForms) })
	}
	switch {
	case isVector && canLoop:
		ways = append(ways, func() string {
			return "(" + g.loop(func() string { return g.expr(item) }, func() string { return g.expr(k) }) + ")"
		}, func() string {
			over := pick(g, vectorKinds...)
			return g.operand(over) + ".map(" + g.arrow(over, func(string) string { return g.expr(item) }) + ")"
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
