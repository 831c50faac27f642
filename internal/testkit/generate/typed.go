package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
)

// This file writes small templates for a type of data. Each hole takes one input and works its way
// down to a number or a string, through guards, loops, variables, functions and files.

// A Typed is a template with the type of the data that it is written for. It has no Data; see [DataOf].
type Typed struct {
	Case
	Type *contract.Type
}

// A Fault is a kind of mistake that can be planted.
type Fault string

// The kinds of fault.
const (
	OfType    Fault = "type"    // a value is used as one of another type
	OfField   Fault = "field"   // a name is misspelt, or is that of another record's field
	OfAbsence Fault = "absence" // a guard is left out, inverted, too weak or on another path
)

// Faults are all the kinds.
var Faults = []Fault{OfType, OfField, OfAbsence}

// Sound returns a template that no data of its type makes fail for a type, a name or a field.
func Sound(seed uint64) Typed { return newTypist(seed).template() }

// Planted returns Sound(seed) with one fault of a kind, if it has a place for one. Some faults do no harm.
func Planted(seed uint64, kind Fault) Typed {
	counter, g := newTypist(seed), newTypist(seed)
	counter.template()
	g.fault, g.plantAt = kind, 1+g.planter.IntN(max(counter.chances[kind], 1))
	return g.template()
}

// Careless returns Sound(seed) with any number of faults.
func Careless(seed uint64) Typed {
	g := newTypist(seed)
	g.reckless = true
	return g.template()
}

// A typist writes a template for a type.
type typist struct {
	*generator
	fault   Fault
	chances map[Fault]int // places so far where each kind could be planted
	head    string        // the definitions
	others  map[string]string
}

func newTypist(seed uint64) *typist {
	g := &typist{generator: newGenerator(seed), chances: map[Fault]int{}, others: map[string]string{}}
	g.planter = rand.New(rand.NewPCG(seed, 2))
	return g
}

// slip returns right, unless a fault is planted here. It draws from the planter only, so that all else stays the same.
func (g *typist) slip(kind Fault, right string, wrong ...string) string {
	g.chances[kind]++
	if kind == g.fault && g.chances[kind] == g.plantAt || g.reckless && g.planter.IntN(20) == 0 {
		return wrong[g.planter.IntN(len(wrong))]
	}
	return right
}

// oneOf picks a form.
func (g *typist) oneOf(forms ...string) string { return pick(g.generator, forms...) }

// A ref is an expression that can be written more than once.
type ref struct {
	text        string
	t           *contract.Type
	optional    bool
	owner, name string // if it is a field
}

func (r ref) only(kinds builtin.Type) ref {
	r.t, r.optional = withKinds(r.t, r.t.Kinds&kinds), false
	return r
}

func (g *typist) template() Typed {
	t := g.dataType()
	var b strings.Builder
	for range 5 + g.IntN(3) {
		fields := t.Records[0].Fields
		f := pick(g.generator, fields[:len(fields)-2]...) // title and n are the other operands
		b.WriteString("{" + g.use(ref{f.Name, f.Type, !f.Required, "@data()", f.Name}) + "}\n")
	}
	return Typed{Case{Source: g.head + b.String(), Name: plainName, Files: g.others}, t}
}

// fieldName returns the name of a field, which may be planted wrong.
func (g *typist) fieldName(name string) string {
	return g.slip(OfField, name, name+"s", name[:len(name)-1]+"x", fieldNames[(slices.Index(fieldNames, name)+1)%len(fieldNames)], "label")
}

// read writes r where it is needed, which is where its name may be wrong.
func (g *typist) read(r ref) string {
	if owner, isField := strings.CutSuffix(r.text, r.name); isField && r.name != "" {
		return owner + g.fieldName(r.name)
	}
	return r.text
}

// use writes an expression that uses r, and has a string form.
func (g *typist) use(r ref) string {
	g.depth++
	defer func() { g.depth-- }()
	kinds := eachKind(r.t.Kinds)
	switch {
	case !r.optional && r.t.Behind != nil && r.t.Behind.Kinds == builtin.Record && g.oneIn(3):
		return g.applied(g.read(r)+"."+g.slip(OfField, "Valid", "valid"), numberType)
	case !r.optional && r.t.HasText && len(kinds) == 1 && g.oneIn(3):
		return g.applied(fmt.Sprintf(g.oneOf(`("" ++ %s)`, "%s.string()", `[%s].join("")`), g.read(r)), stringType)
	case r.optional || r.t.Kinds&builtin.Trivial != 0 && (g.depth > 3 || !g.oneIn(4)):
		return g.guarded(r)
	case g.depth < 4 && g.oneIn(4) || r.t.Kinds&builtin.Trivial != 0:
		return g.passed(g.read(r), r.t)
	case len(kinds) > 1:
		is := r.text + `.type() = "` + kinds[0].Names()[0] + `"`
		return fmt.Sprintf("(if %s then %s else %s end)", g.slip(OfType, is, "~"+is, "n > 0", r.text+"?"), g.body(r.only(kinds[0])), g.use(r.only(^kinds[0])))
	case kinds[0] == builtin.Vector:
		return g.useVector(r)
	case kinds[0] == builtin.Record:
		return g.useRecord(r)
	}
	return g.applied(g.read(r), r.t)
}

// body is use, at times as a text block.
func (g *typist) body(r ref) string {
	if !g.inArrow && g.oneIn(4) {
		return "}- {" + g.use(r) + "}{"
	}
	return g.use(r)
}

// In these § is a value of the kind, and no other kind would always do.
var uses = map[builtin.Type][]string{
	builtin.Number: {
		"(§ + 1)", "(n * §)", "§.fixed(2)", "(§ > n)", "(§ = n)", "(if § then 1 end)", "(sum [§, 1])", "[n, §].max()", "[§, n].sort()",
		"title.slice(§)", "([1, §] = [1, n])", "(1 / §)", "[1, 2][§]", "(#(0,..§))",
	},
	builtin.String: {
		"§.upper()", "§.trim().length()", `(§ = "open")`, "(title ~= §)", "title.contains(§)", `§.split(" ")`, "[1, 2].join(§)",
		"[§, title].sort()", "([a: §] = [a: title])", "[a: 1].has(§)", "§.number()",
	},
	builtin.Vector: {"(#§)", "§.reverse().length()", "[1].concat(§).length()"},
	builtin.Record: {"§.keys()", "[a: 1].merge(§).length()"},
}

// applied writes an operation that needs x to be of its one kind.
func (g *typist) applied(x string, t *contract.Type) string {
	var wrong []string
	for _, k := range eachKind(builtin.Any &^ t.Kinds) {
		wrong = append(wrong, uses[k]...)
	}
	if t.Kinds == builtin.Record {
		wrong = append(wrong, "§", `("" ++ §)`, `[§].join("")`)
	}
	return strings.ReplaceAll(g.slip(OfType, g.oneOf(uses[t.Kinds]...), wrong...), "§", x)
}

// guarded is use for what may be absent or null.
func (g *typist) guarded(r ref) string {
	there, nullable := r.only(^builtin.Trivial), r.t.Kinds&builtin.Trivial != 0
	if literal, ok := literals[there.t.Kinds]; ok && g.oneIn(3) {
		return g.defaulted(r, there.t, literal)
	}
	has, notNull := fmt.Sprintf("%s.has(%q)", r.owner, r.name), "("+r.text+`.type() ~= "trivial")`
	tests, wrong := []string{r.text + "?", r.text + ".exists()"}, []string{"1", "title?", "tree.size.exists()"}
	switch {
	case !r.optional:
		tests = append(tests, notNull)
	case r.owner == "":
	case nullable:
		tests, wrong = append(tests, "("+has+` /\ `+notNull+")"), append(wrong, has, notNull)
	default:
		tests, wrong = append(tests, has, has), append(wrong, r.owner+"?")
	}
	test := g.oneOf(tests...)
	test = g.slip(OfAbsence, test, append(wrong, "(~"+test+")", "("+test+` \/ n > 0)`)...)
	if g.oneIn(2) {
		return fmt.Sprintf(g.oneOf("(if %s then %s end)", `(if ~%s then "-" else %s end)`, `(if n < 7 /\ %s then %s end)`,
			`(if ~%s \/ n = 7 then "-" else %s end)`, `(if n = 7 then "-" elseif %s then %s end)`), test, g.body(there))
	}
	return fmt.Sprintf(g.oneOf(`(%s /\ %s)`, `(~%s \/ %s)`, "(%s => %s)", `(%s /\ %s)`, `(if ~%s then @fail("stop") end; %s)`), test, g.use(there))
}

var literals = map[builtin.Type]string{builtin.Number: "1", builtin.String: `"open"`, builtin.Vector: "[]"}

// defaulted uses r with a literal of its type in place of what is missing.
func (g *typist) defaulted(r ref, t *contract.Type, literal string) string {
	literal = g.slip(OfType, literal, "[a: 1]", "2", `"b"`)
	x := r.text + ".default(" + literal + ")"
	switch {
	case t.Kinds == builtin.String && g.oneIn(3):
		x = r.text + ".trim().default(" + literal + ")"
	case g.oneIn(8):
		x = r.text + `.default(@fail("stop"))`
	case r.owner != "" && r.t.Kinds&builtin.Trivial == 0 && g.oneIn(2):
		x = fmt.Sprintf("%s.get(%q, %s)", r.owner, r.name, literal)
	}
	x = g.slip(OfAbsence, x, r.text, r.text+".default(null)", r.text+".default(tree.size)")
	if t.Kinds == builtin.Vector {
		return g.loopOver(x, t.Items)
	}
	return g.applied(x, t)
}

// passed gives the value of x another name, and uses that.
func (g *typist) passed(x string, t *contract.Type) string {
	v := g.newName()
	named := func(form, text string) func() string {
		return func() string {
			return strings.NewReplacer("§", x, "¤", v, "¶", g.use(ref{text: strings.ReplaceAll(text, "¤", v), t: t})).Replace(form)
		}
	}
	apart := func(write func(body string) string) func() string {
		return func() string {
			defer func(inArrow bool) { g.inArrow = inArrow }(g.inArrow)
			g.inArrow = false
			return write(g.use(ref{text: v, t: t}))
		}
	}
	ways := []func() string{
		apart(func(body string) string {
			g.head += fmt.Sprintf("{@def f%s(%[1]s, by: n + 1) do by * 2; %s end}\n", v, body)
			return "@f" + v + "(" + g.oneOf(x, v+": "+x, x+", "+g.slip(OfType, "2", "title")) + ")"
		}),
		apart(func(body string) string {
			if g.others[v+".sscript"] = "{" + body + "}"; strings.Contains(body, "@f") || strings.Contains(body, "@walk") {
				g.others[v+".sscript"] += `{@import("` + plainName + `")}`
			}
			return fmt.Sprintf(`@include("%s.sscript", %s: %s)`, v, g.slip(OfField, v, v+"x"), x)
		}),
		func() string { return "[" + x + "].map(" + g.arrowOn(t) + ")" },
	}
	if !g.inArrow {
		ways = append(ways, named("(¤ := §; ¶)", "¤"), named("(¤ := [k: §, j: n]; ¶)", "¤.k"), named(`(¤ := tree.with("k", §); ¶)`, "¤.k"),
			named("(¤ := [k: [j: 1]].merge([k: [m: §]]); ¶)", "¤.k.m"), named("(s¤ := []; s¤[#s¤] := §; for ¤ in s¤ do ¶ end)", "¤"),
			named("(s¤ := [0]; t¤ := s¤; t¤[0] := §; ¤ := s¤[0]; ¶)", "¤"), func() string {
				g.head += fmt.Sprintf("{@def f%s(x, y: x) do y end}\n", v)
				return named("(¤ := @f¤(§); ¶)", "¤")()
			}, func() string {
				return named("(if n > 1 then ¤ := § else "+g.slip(OfAbsence, "¤ := §", "0", "¤ := null")+" end; ¶)", "¤")()
			})
	}
	return g.either(ways...)
}

// arrowOn writes an arrow that uses a value of a type.
func (g *typist) arrowOn(t *contract.Type) string {
	defer func(inArrow bool) { g.inArrow = inArrow }(g.inArrow)
	g.inArrow = true
	v := g.newName()
	return v + " -> " + g.use(ref{text: v, t: t})
}

func (g *typist) loopOver(x string, item *contract.Type) string {
	if g.oneIn(3) {
		return x + ".map(" + g.arrowOn(item) + `).join(", ")`
	}
	v := g.newName()
	return "(for " + g.oneOf("", "", "i, ") + v + " in " + x + " do " + g.body(ref{text: v, t: item}) + g.oneOf(" end)", ` else "none" end)`)
}

func (g *typist) useVector(r ref) string {
	x, item := g.read(r), r.t.Items
	ways := []func() string{
		func() string { return g.applied(x, r.t) },
		func() string {
			return g.loopOver(x+g.oneOf("", "", ".reverse()", ".slice(1)", ".concat("+r.text+")", ".chunk(2).flatten()"), item)
		},
		func() string { return g.use(ref{text: r.text + "[0]", t: item}) },
		func() string {
			found := withKinds(item, item.Kinds|builtin.Trivial)
			found.Behind = nil // the null for no item has no fields
			return g.passed(x+g.oneOf(".first()", ".last()", ".find(x -> x)"), found)
		},
	}
	switch there := withKinds(item, item.Kinds&^builtin.Trivial); {
	case item.Kinds&builtin.Trivial != 0:
		ways = append(ways, func() string {
			return g.loopOver(x+g.slip(OfAbsence, g.oneOf(".compact()", ".where(x -> x)", ".where(x -> x.exists())"), "", ".where(x -> ~x?)"), there)
		})
	case item.Kinds == builtin.Number || item.Kinds == builtin.String:
		ways = append(ways, func() string {
			return g.loopOver(x+g.slip(OfType, ".sort()", `.concat([1, "a"]).sort()`, `.sort("name")`), item)
		})
	case item.Kinds == builtin.Record && len(item.Records) == 1 && item.Records[0].Fields != nil:
		byField := func() string { return g.byField(x, item.Records[0].Fields) }
		ways = append(ways, byField, byField, byField)
	}
	return g.either(ways...)
}

// byField uses a vector of records through a function that takes a key or a test.
func (g *typist) byField(x string, fields []contract.Field) string {
	i := g.IntN(len(fields))
	f := fields[i]
	if !f.Required || f.Type.Kinds&builtin.Trivial != 0 {
		f = required(f.Name, withKinds(f.Type, f.Type.Kinds&^builtin.Trivial))
		test := g.oneOf(`.where("%s")`, `.where("%s")`, ".where(x -> x.%s)", `.where(x -> n < 7 /\ x.%s.exists())`)
		x += g.slip(OfAbsence, fmt.Sprintf(test, f.Name), "", fmt.Sprintf(test, fields[(i+1)%len(fields)].Name), ".where(x -> ~x."+f.Name+"?)")
	}
	key := fmt.Sprintf(g.oneOf(`"%s"`, "x -> x.%s"), g.fieldName(f.Name))
	switch isScalar := f.Type.Kinds == builtin.Number || f.Type.Kinds == builtin.String; {
	case isScalar && g.oneIn(3):
		return g.loopOver(x+".sort("+g.slip(OfType, key, "x -> x", "x -> if x."+f.Name+`? then 1 else "a" end`)+")", recordType(f))
	case isScalar && g.oneIn(2):
		return g.loopOver(x+".groupBy("+key+")", recordType(required("key", f.Type), required("items", vectorType(recordType(f), 1))))
	case g.oneIn(2):
		return g.loopOver(x, recordType(f))
	}
	return g.loopOver(x+".map("+key+")", f.Type)
}

func (g *typist) useRecord(r ref) string {
	record := pick(g.generator, r.t.Records...)
	switch {
	case g.depth > 7 || g.oneIn(10):
		return g.applied(g.read(r), r.t)
	case record.Unlisted == contract.Mapped:
		return g.useMap(r, record.Others)
	case record.Fields[0].Name == "label" && len(record.Fields) > 1 && g.oneIn(2):
		return g.recursion(r)
	}
	f := pick(g.generator, record.Fields...)
	inAll := !slices.ContainsFunc(r.t.Records, func(other *contract.Record) bool { return !slices.Contains(other.Fields, f) })
	return g.use(ref{r.text + "." + f.Name, f.Type, !f.Required || !inAll, r.text, f.Name})
}

func (g *typist) useMap(r ref, held *contract.Type) string {
	v, key := g.newName(), g.oneOf(mapKeys...)
	switch g.IntN(5) {
	case 0:
		return "(for " + g.slip(OfType, "k, ", "") + v + " in " + g.read(r) + " do " + g.body(ref{text: v, t: held}) + " end)"
	case 1:
		return g.loopOver(g.read(r)+g.slip(OfType, ".values()", "", ".keys()"), held)
	case 2:
		return g.use(ref{text: r.text + "[title]", t: held, optional: true})
	case 3:
		return "(for " + v + " in " + g.read(r) + ".keys() do " + g.passed(r.text+"["+g.slip(OfAbsence, v, "title")+"]", held) + " end)"
	}
	return g.use(ref{fmt.Sprintf(g.oneOf("%s.%s", "%s[%q]"), r.text, key), held, true, r.text, key})
}

// recursion writes a call of a function that goes through a tree.
func (g *typist) recursion(r ref) string {
	f := "walk" + g.newName()
	g.head += fmt.Sprintf("{@def %s(t, level: 0) do %s; level + t.size%s + (sum for k in t.%s do @%[1]s(%[5]s, %[6]s) end) + (if %[7]s then @%[1]s(t.next) else %[8]s end) end}\n",
		f, g.applied("t."+g.fieldName("label"), stringType), g.slip(OfAbsence, ".default(0)", ""), g.fieldName("kids"), g.slip(OfType, "k", "k.kids", "k.label"),
		g.slip(OfType, "level + 1", "t.label"), g.slip(OfAbsence, "t.next?", `t.has("next")`, "t.size?"), g.slip(OfType, "0", `""`))
	return "(@" + f + "(" + g.read(r) + ") + 1)"
}
