package compare

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/simple/convert"
)

// A kind is the type of an expression, so that Go can run most of what is generated.
type kind string

// forms has the ways to make each kind. ‹kind› stands for an operand, and ‹.Name› for a field or method of a record.
// The first form of a kind needs no other. A form with a field that only structs have is left out for maps.
var forms = map[kind][]string{
	"string": {
		"‹.Name›", "‹.End›", `"a"`, `""`, `"x y"`, `"<{\"}>\\\n"`, "`r\\`",
		"‹.Title›", "‹.Label›", "‹.gone›", "‹.Env›.a",
		"or ‹string› ‹string›", "and ‹string› ‹string›", "or ‹string› ‹string› ‹string›", "index ‹strings› 0",
		`index ‹map› "a-b"`, "index ‹map› ‹string›", "slice ‹string› 1", "slice ‹string› 0 2", "print ‹scalar›",
		"print ‹scalar› ‹scalar›", "println ‹scalar› ‹scalar›",
		`printf "%s-%s" ‹string› ‹string›`, `printf "%d%%" ‹int›`,
		`printf "%v" ‹scalar›`, `printf "%.2f" ‹float›`, `printf "%-6s|%03d" ‹string› ‹int›`, `printf "%q" ‹string›`,
		`printf "%x %t" ‹int› ‹bool›`, `printf "%8.1f" ‹float›`, "urlquery ‹string›", "html ‹string›", "js ‹string›",
		"upper ‹string›", "join ‹string› ‹strings›", "site", `default "none" ‹string›`,
	},
	"int": {
		"‹.Count›", "0", "2", "-1", "0x10", "'a'", "len ‹strings›", "len ‹string›", "len ‹map›", "len ‹records›",
		"index ‹ints› ‹int›", "or ‹int› ‹int›", "and ‹int› ‹int›", "add ‹int› ‹int›", "‹.Plus› ‹int›",
	},
	"float": {"‹.Price›", "1.5", "2.0", "or ‹float› ‹float›"},
	"bool": {
		"‹.On›", "true", "false", "not ‹any›", "eq ‹string› ‹string›", "eq ‹int› ‹int›", "eq ‹bool› ‹bool›",
		"eq ‹string› ‹string› ‹string›", "ne ‹string› ‹string›", "ne ‹int› ‹int›",
		"lt ‹int› ‹int›", "le ‹float› ‹float›",
		"gt ‹int› ‹int›", "ge ‹int› ‹int›", "lt ‹string› ‹string›", "ge ‹string› ‹string›", "eq ‹record› nil",
		"and ‹bool› ‹bool›", "or ‹bool› ‹bool›", "‹.Has› ‹string›",
	},
	"strings": {
		"‹.Tags›", "‹.Words›", "slice ‹strings› 1", "slice ‹strings› 0 1", "or ‹strings› ‹strings›", "keys ‹string›",
	},
	"ints":    {"‹.Sizes›"},
	"map":     {"‹.Env›"},
	"records": {"‹.Items›", "slice ‹records› 1"},
	"record":  {"$", "‹.User›", "index ‹records› 0", "or ‹record› ‹record›"},
	"scalar":  {"‹string›", "‹int›", "‹bool›", "‹float›", "or ‹scalar› ‹scalar›", "and ‹scalar› ‹scalar›"},
	"any": {
		"‹scalar›", "‹bool›", "‹strings›", "‹map›", "‹.User›", "‹records›", "and ‹any› ‹any›", "or ‹any› ‹any›",
		"and ‹any› ‹any› ‹any›",
	},
}

// pages has the places of HTML. ‹› stands for an action that writes a value, and ‹body› for anything.
var pages = []string{
	"<p>‹body›</p>", `<p class="a ‹›">`, "<p title='‹›'>",
	`<a href="/a/‹›">`, `<a href="/?q=‹›&amp;b=1">`, `<a href="‹›">`,
	"<script>f(‹›);</script>", `<script>let s = "‹›";</script>`, `<b onclick="f(‹›)">`, "<textarea>‹›</textarea>",
	"<title>‹›</title>", "<!-- note -->", "<!-- ‹› -->", "<style>p { color: red }</style>", "<pre>\n‹body›</pre>",
	"<script>// note\nif (a) { f() }</script>", "<input {{if ‹any›}}checked{{end}}>", "{{bold ‹string›}}",
	`<li class="{{if ‹any›}}on{{else}}‹›{{end}}">`, "<input value=‹›>",
}

var (
	placeholder = regexp.MustCompile(`‹[^›]*›`)
	method      = regexp.MustCompile(`Title|Label|Has|Plus|Words`)
)

// A generator writes one set of templates.
type generator struct {
	t       *rapid.T
	html    bool
	structs bool     // the data is of structs, not of maps
	calls   []string // the forms that call the templates written so far
}

// A place is what an action can use.
type place struct {
	dot       kind
	variables map[string]kind
	inLoop    bool
	depth     int
}

func (g *generator) number(below int) int { return rapid.IntRange(0, below-1).Draw(g.t, "n") }

// pick draws evenly, whereas rapid favours the first choices. It still shrinks towards those.
func pick[T any](g *generator, choices ...T) T {
	n := 0
	for range 8 {
		n *= 2
		if rapid.Bool().Draw(g.t, "bit") {
			n++
		}
	}
	return choices[n*len(choices)/256]
}

// set returns sources of which the last is the one to run.
func (g *generator) set() []convert.Source {
	extension := ".tmpl"
	if g.html {
		extension = ".html"
	}
	var sources []convert.Source
	add := func(name, text string) { sources = append(sources, convert.Source{Path: name + extension, Text: text}) }
	page := ""
	for _, name := range []string{"row", "my-part", "end"}[:pick(g, 0, 0, 1, 2, 3)] {
		dot := pick[kind](g, "record", "record", "string", "strings", "")
		body := g.text()
		if dot != "" {
			body = g.topLevel(dot)
		}
		where := pick(g, "here", "apart", "file")
		if where == "file" {
			name += extension
		}
		if dot == "record" && pick(g, false, false, true) {
			body += fmt.Sprintf("{{range %s}}{{template %q .}}{{end}}", g.field("$", ".Items"), name)
		}
		switch where {
		case "here":
			page += g.definition("define", name, body)
		case "apart":
			add("parts-"+name, g.definition("define", name, body))
		case "file":
			add(strings.TrimSuffix(name, extension), body)
		}
		g.calls = append(g.calls, strings.TrimSuffix(fmt.Sprintf("template %q ‹%s›", name, dot), " ‹›"))
	}
	record := func() string { return g.topLevel("record") }
	switch pick(g, "page", "page", "page", "block", "layout") {
	case "page":
		page += record()
	case "block":
		page += record() + g.definition("block", "side", record())
	case "layout":
		add("base", g.text()+g.definition("block", "main", record())+g.definition("block", "side", record()))
		add("other", fmt.Sprintf(`{{template "base%s" .}}{{define "main"}}other{{end}}`, extension))
		page += g.action(fmt.Sprintf(`template "base%s" .`, extension)) + g.space()
		page += g.definition("define", "main", record())
	}
	add("page", page)
	return sources
}

func (g *generator) topLevel(dot kind) string {
	if dot == "record" {
		return g.body(place{dot: dot, variables: map[string]kind{"$": dot}, depth: 2})
	}
	// Without a record at hand, most forms cannot be made.
	form := pick(g, "{{len .}}", "{{if .}}a{{else}}b{{end}}", "{{with $}}{{len .}}{{end}}")
	if dot == "string" {
		form = pick(g, form, "{{.}}", "{{upper $}}")
	}
	return g.space() + form + g.space()
}

func (g *generator) definition(word, name, body string) string {
	opening := fmt.Sprintf("%s %q", word, name)
	if word == "block" {
		opening += " ."
	}
	return g.action(opening) + body + g.action("end") + g.space()
}

func (g *generator) space() string {
	return pick(g, "", "", "", "\n", "\n", "\n", " ", "\n  ", "\n  ", "\n\n", "\t", " \n", "\r\n", "\n\t\n ", "\u00a0")
}

func (g *generator) text() string {
	return pick(g, "a", "b", "b c", "- d:", ",", "é", "{ e }", "}", `"`, `\`, "#", "[1]", "&amp;", "-") + g.space()
}

func (g *generator) action(inside string) string {
	return pick(g, "{{", "{{", "{{ ", "{{- ") + inside + pick(g, "}}", "}}", " }}", " -}}")
}

func (g *generator) body(p place) string {
	p.variables = maps.Clone(p.variables)
	body := g.space()
	for range g.number(4) {
		body += g.statement(p) + g.space()
	}
	return body
}

func (g *generator) statement(p place) string {
	choices := []string{"text", "text", "write", "write", "write", "declare", "assign", "comment", "template"}
	if p.depth > 0 {
		choices = append(choices, "if", "if", "with", "range", "range")
	}
	if p.depth > 0 && g.html {
		choices = append(choices, "markup", "markup", "markup")
	}
	if p.inLoop {
		choices = append(choices, "leave")
	}
	p.depth--
	switch choice := pick(g, choices...); choice {
	case "write":
		return g.action(g.pipeline(p, "scalar", 2))
	case "declare":
		k := pick[kind](g, "string", "int", "bool", "strings", "record")
		value := g.pipeline(p, k, 1)
		return g.action(g.declare(p, k) + " := " + value)
	case "assign":
		if name := pick(g, slices.Sorted(maps.Keys(p.variables))...); name != "$" {
			return g.action(name + " = " + g.pipeline(p, p.variables[name], 1))
		}
	case "comment":
		return pick(g, "{{/* note */}}", "{{- /* a {b}\n c */ -}}", "{{/* note */ -}}")
	case "template":
		if len(g.calls) > 0 {
			return g.action(g.fill(p, pick(g, g.calls...), 1))
		}
	case "if", "with":
		return g.condition(p, choice, choice) + g.action("end")
	case "range":
		return g.loop(p)
	case "markup":
		return g.fill(p, pick(g, pages...), 1)
	case "leave":
		opening := g.action("if " + g.pipeline(p, "any", 1))
		return opening + g.space() + g.action(pick(g, "break", "continue")) + g.action("end")
	}
	return g.text()
}

// declare adds a variable, whose name may be reserved, a field's, or in use.
func (g *generator) declare(p place, k kind) string {
	name := pick(g, "$x", "$x", "$i", "$name", "$item", "$in", "$sum", "$tag")
	p.variables[name] = k
	return name
}

func (g *generator) condition(p place, word, opening string) string {
	p.variables = maps.Clone(p.variables)
	k := kind("any")
	declares := pick(g, false, false, false, true)
	if word == "with" || declares {
		k = pick[kind](g, "string", "record", "int", "strings", "map", "bool")
	}
	value := g.pipeline(p, k, 2)
	if declares {
		value = g.declare(p, k) + " := " + value
	}
	inner := p
	if word == "with" {
		inner.dot = k
	}
	text := g.action(opening+" "+value) + g.body(inner)
	switch pick(g, "", "", "else", "chain") {
	case "else":
		text += g.action("else") + g.body(p)
	case "chain":
		text += g.condition(p, word, "else "+word)
	}
	return text
}

func (g *generator) loop(p place) string {
	over := pick(g, [3]kind{"strings", "int", "string"}, [3]kind{"records", "int", "record"},
		[3]kind{"map", "string", "string"}, [3]kind{"ints", "int", "int"}, [3]kind{"int", "", "int"})
	value := g.pipeline(p, over[0], 1)
	if over[0] == "int" {
		value = g.fill(p, pick(g, "3", "0", "len ‹strings›", "‹.Count›"), 0)
	}
	inner := place{dot: over[2], variables: maps.Clone(p.variables), inLoop: true, depth: p.depth}
	switch count := pick(g, 0, 1, 2); {
	case count == 2 && over[1] != "":
		value = g.declare(inner, over[1]) + ", " + g.declare(inner, over[2]) + " := " + value
	case count > 0:
		value = g.declare(inner, over[2]) + " := " + value
	}
	text := g.action("range "+value) + g.body(inner)
	if pick(g, false, false, true) {
		// In Go the loop's variables live on in its else, where they hold the empty list. Nobody reads them there.
		p.variables = maps.Clone(p.variables)
		maps.DeleteFunc(p.variables, func(name string, _ kind) bool {
			return strings.Contains(value, name) && name != "$"
		})
		text += g.action("else") + g.body(p)
	}
	return text + g.action("end")
}

// pipeline returns an expression of a kind, in which calls nest at most to a depth.
func (g *generator) pipeline(p place, k kind, depth int) string {
	var near []string
	for _, name := range slices.Sorted(maps.Keys(p.variables)) {
		if p.variables[name] == k {
			near = append(near, name)
		}
	}
	if p.dot == k {
		near = append(near, ".", ".")
	}
	if len(near) > 0 && pick(g, true, true, false) {
		return pick(g, near...)
	}
	choices := slices.DeleteFunc(slices.Clone(forms[k]), func(form string) bool {
		isMethod := method.MatchString(form)
		isCall := strings.Contains(form, " ") && strings.Contains(form, "‹")
		return depth <= 0 && isCall || isMethod && !g.structs || form == "‹.gone›" && g.structs
	})
	form := pick(g, choices...)
	if k != "scalar" && k != "any" && pick(g, true, false, false, false) {
		form = choices[0]
	}
	if only := strings.Trim(form, "‹›"); forms[kind(only)] != nil {
		return g.pipeline(p, kind(only), depth)
	}
	if last := strings.LastIndex(form, " ‹"); last >= 0 && strings.HasSuffix(form, "›") && pick(g, false, false, true) {
		form = form[last+1:] + " | " + form[:last]
	}
	return g.fill(p, form, depth-1)
}

// fill replaces the placeholders of a form.
func (g *generator) fill(p place, form string, depth int) string {
	operand := func(k kind, depth int) string {
		text := g.pipeline(p, k, depth)
		if strings.Contains(text, " ") && text[0] != '"' || strings.Contains(text, " | ") {
			return "(" + text + ")"
		}
		return text
	}
	return placeholder.ReplaceAllStringFunc(form, func(found string) string {
		switch name := strings.Trim(found, "‹›"); {
		case name == "":
			return g.action(g.pipeline(p, "scalar", depth))
		case name == "body":
			return g.body(p)
		case name[0] != '.':
			return operand(kind(name), depth)
		default:
			return g.field(operand("record", depth), name)
		}
	})
}

// field reads a field of a record. The keys of maps are in lower case.
func (g *generator) field(record, name string) string {
	if !g.structs {
		name = strings.ToLower(name)
	}
	return strings.TrimSuffix(record, ".") + name
}
