// Package generate makes Simple-Script templates and their data from a seed, for tests.
//
// The templates use the whole language and every built-in function, and they always
// end: loops count up to small bounds, and nothing that a loop assigns can keep growing.
package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/sscript-lang/sscript/internal/testkit/conformance"
)

// A Case is a template with the data that it is written for.
type Case struct {
	Source string
	Name   string            // of the source; it picks the escape mode
	Files  map[string]string // the others, by path
	Data   map[string]any
	// Varies is true if the fault of [OneFault] is of a type, or has items of a type, that differs from run to run.
	Varies bool
}

// FS returns the source, under its name, and the other files.
func (c Case) FS() fstest.MapFS {
	return conformance.Case{File: c.Name, Source: c.Source, Files: c.Files}.FS()
}

// A Language is how much of Simple-Script a template may use.
type Language int

const (
	// Plain templates are one file with no escape mode, and have no blocks, and no @ but for a function that takes no value.
	Plain Language = iota
	// Parts adds calls with @, definitions, blocks and other files, under any escape mode.
	Parts
)

const plainName = "t.sscript"

// WellTyped is [Language.WellTyped] for a plain template.
func WellTyped(seed uint64) Case { return Plain.WellTyped(seed) }

// Reckless is [Language.Reckless] for a plain template.
func Reckless(seed uint64) Case { return Plain.Reckless(seed) }

// OneFault is [Language.OneFault] for a plain template.
func OneFault(seed uint64) Case { return Plain.OneFault(seed) }

// WellTyped returns a template in which no operation can meet a wrong type or index.
func (l Language) WellTyped(seed uint64) Case { return newGenerator(seed).template(l) }

// Reckless returns a template that takes chances. Its variables and items change type
// in branches and loops, and now and then an operand is of any type at all. Some of its runs fail.
func (l Language) Reckless(seed uint64) Case {
	g := newGenerator(seed)
	g.reckless = true
	return g.template(l)
}

// OneFault returns WellTyped(seed) with one operand, condition, index or argument, picked
// at random in any file, replaced by an expression of another type. A run may or may not get there.
func (l Language) OneFault(seed uint64) Case {
	counter := newGenerator(seed)
	counter.template(l)
	g := newGenerator(seed)
	g.planter = rand.New(rand.NewPCG(seed, 2))
	g.plantAt = 1 + g.planter.IntN(counter.operands)
	return g.template(l)
}

// A kind is a type, as exactly as the generator keeps track of it. Its vectors are never empty.
type kind int

const (
	number kind = iota
	text
	numbers
	texts
	grid    // a vector of vectors of numbers
	product // a record
	products
	mixed // anything
	mixture
	trivial
	kinds // how many there are
)

var (
	vectorKinds = []kind{numbers, texts, grid, products, mixture}
	itemKinds   = map[kind]kind{numbers: number, texts: text, grid: numbers, products: product, mixture: mixed}
	// writable are the kinds that have a string form.
	writable = []kind{number, text, number, text, numbers, texts, grid, trivial}
)

type variable struct {
	name  string
	kind  kind
	fixed bool // a loop's counter, which only that loop assigns
	outer bool // set outside the branch or loop being written, so that it must keep its kind
}

// isInput reports whether v has one of the data's names. Those that the generator makes end in a digit.
func (v variable) isInput() bool { return v.name[len(v.name)-1] > '9' }

// A place is where in a file or a function the generator is writing.
type place struct {
	scope  []variable
	names  int // made so far
	depth  int // of expressions
	blocks int // branches and loops around the place
	loops  int // and arrows

	inArrow bool // so nothing may be assigned
}

type generator struct {
	*rand.Rand
	*parts // nil for a plain template
	place
	reckless bool

	operands int // places so far that need a type
	plantAt  int // which of them gets the fault; 0 for none
	planter  *rand.Rand
	varies   bool
}

func newGenerator(seed uint64) *generator { return &generator{Rand: rand.New(rand.NewPCG(seed, 1))} }

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

// either writes one of the alternatives.
func (g *generator) either(alternatives ...func() string) string { return pick(g, alternatives...)() }

func (g *generator) anyKind() kind { return kind(g.IntN(int(kinds))) }

func (g *generator) newName() string {
	g.names++
	return fmt.Sprint([]string{"a", "b", "c", "d", "e\u0301", "नाम"}[g.names%6], g.names)
}

func (g *generator) template(l Language) Case {
	data := g.data()
	g.scope = slices.Clone(inputs)
	if l == Parts {
		g.parts = &parts{}
		g.file = g.newFile("t")
	}
	var b strings.Builder
	for range 3 + g.IntN(5) {
		b.WriteString(g.item())
	}
	b.WriteString("{" + g.operand(number) + " + 1}") // so that there is always an operand
	c := Case{Source: b.String(), Name: plainName, Data: data, Varies: g.varies}
	if l == Parts {
		g.file.body = c.Source
		c.Name, c.Files = g.file.path, g.sources()
		c.Source = c.Files[c.Name]
		delete(c.Files, c.Name)
	}
	return c
}

// inputs are the variables that the data has.
var inputs = []variable{
	{name: "n", kind: number}, {name: "title", kind: text}, {name: "scores", kind: numbers}, {name: "tags", kind: texts},
	{name: "table", kind: grid}, {name: "best", kind: product}, {name: "stock", kind: products},
	{name: "extra", kind: mixed}, {name: "bag", kind: mixture},
}

var words = []string{"", "a", "Ann", "two words", "é😀", "<b>&'\"", "1.5", "=x,y", " pad "}

func (g *generator) data() map[string]any {
	list := func(item func() any) any {
		items := make([]any, 1+g.IntN(3))
		for i := range items {
			items[i] = item()
		}
		return items
	}
	aNumber := func() any { return pick[any](g, 0, 1, 2, 7, -3, 2.5, 19.99, true) }
	aText := func() any { return pick(g, words...) }
	aProduct := func() any {
		p := map[string]any{"name": aText(), "price": aNumber(), "sizes": list(aNumber), "maker": map[string]any{"full name": aText()}}
		if g.oneIn(2) {
			p["note"] = aText()
		}
		return p
	}
	aMixed := func() any { return pick(g, aNumber(), aText(), nil, list(aNumber), aProduct()) }
	data := map[string]any{
		"n": aNumber(), "title": aText(), "scores": list(aNumber), "tags": list(aText),
		"table": list(func() any { return list(aNumber) }), "best": aProduct(), "stock": list(aProduct),
		"extra": aMixed(), "bag": list(aMixed),
		"count": aNumber(), "Gro\u0308ße": aNumber(), // the forms spell it in the other normal form
		"Unit Price": 2.5, "Order count": "many",
	}
	if !g.oneIn(3) {
		data["nick"] = pick(g, aText(), aText(), nil)
	}
	return data
}

// operand writes an expression of one of the kinds, for a place that needs that.
func (g *generator) operand(wanted ...kind) string {
	k := pick(g, wanted...)
	if g.reckless && g.oneIn(60) {
		k = pick(g, mixed, mixed, g.anyKind())
	}
	g.operands++
	own := g.operands
	x := g.expr(k)
	if own != g.plantAt {
		return x
	}
	// The fault is written by a generator of its own, so that all else stays the same.
	other := &generator{Rand: g.planter, place: g.place}
	other.scope, other.names = slices.Clone(g.scope), 1000
	for slices.Contains(wanted, k) {
		k = other.anyKind()
	}
	g.varies = k == mixed || k == mixture
	return other.expr(k)
}

// variables returns those in scope that keep accepts.
func (g *generator) variables(keep func(variable) bool) (found []variable) {
	for _, v := range g.scope {
		if keep(v) {
			found = append(found, v)
		}
	}
	return found
}

// name returns a variable of a kind, or "" if there is none. The newer ones are likelier.
func (g *generator) name(k kind) string {
	found := g.variables(func(v variable) bool { return v.kind == k })
	if len(found) == 0 {
		return ""
	}
	return found[max(g.IntN(len(found)), g.IntN(len(found)))].name
}

// inside writes what stands in a branch or loop, where the given variables are known too.
func (g *generator) inside(write func() string, own ...variable) string {
	outer := g.scope
	g.scope = slices.Concat(outer, own)
	for i := range outer {
		g.scope[i].outer = true
	}
	g.blocks++
	defer func() { g.scope, g.blocks = outer, g.blocks-1 }()
	return write()
}

// loop writes a for over a vector or a record. Only if it may have an else, it may also make no pass.
func (g *generator) loop(body, otherwise func() string) string {
	over := pick(g, slices.Concat(vectorKinds, []kind{product})...)
	subject, own := g.operand(over), []variable{{name: g.newName(), kind: itemKinds[over]}}
	switch {
	case over == product:
		own = []variable{{name: own[0].name, kind: text}, {name: g.newName(), kind: mixed}}
	case g.oneIn(3):
		own = append(own, variable{name: g.newName(), kind: number})
		slices.Reverse(own)
	}
	last := " end"
	if otherwise != nil && g.oneIn(3) {
		if over != product {
			subject += g.either(func() string { return ".slice(1)" }, func() string { return ".where(" + g.test(over) + ")" })
		}
		last = " else " + g.inside(otherwise) + last
	}
	names := own[0].name
	if len(own) > 1 {
		names += ", " + own[1].name
	}
	g.loops++
	defer func() { g.loops-- }()
	return "for " + names + " in " + subject + " do " + g.inside(body, own...) + last
}
