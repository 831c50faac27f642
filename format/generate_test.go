package format

import (
	"strings"

	"pgregory.net/rapid"
)

// A generator draws templates that parse. It follows types loosely, so that most
// of them also run. Sprinkle adds the comments and line breaks afterwards.
type generator struct {
	t           *rapid.T
	open, close string
}

// semicolon is a ";" that is optional. The form feed, which is white space, marks it.
const semicolon = "\f;"

var variables = map[string]any{
	"a": 2, "b": -0.5, "sumé": 7, "a_rather_long_name_for_a_number": 3, "v": []int{1, 2, 3},
	"r": map[string]any{"end": 1, "do": 2, "name": "<Ann>"},
}

func drawTemplate(t *rapid.T) string {
	g := generator{t, "{", "}"}
	start := g.pick("", "", "\uFEFF")
	if pair := g.pick("", "", "", "{{ }}", "<< >>", "<% %>", "${ }"); pair != "" {
		start += "{/* sscript delims " + pair + " */}" + g.pick("\n", "")
		g.open, g.close, _ = strings.Cut(pair, " ")
	}
	depth := rapid.IntRange(0, 4).Draw(t, "depth")
	return start + g.template(depth) + g.definitions(depth/2)
}

// definitions writes f, which other expressions call, and one that nothing calls, as it might then call itself.
func (g generator) definitions(depth int) string {
	params := g.pick("", "p", "p,q,", "p,a_rather_long_name_for_a_parameter:"+g.sequence(depth, g.any)+g.pick("", ","))
	return g.open + "@def f(n,by:1,content:0) do n*by end" + g.pick(semicolon, " ", g.closing()+g.text()+g.open) +
		"@def unused(" + params + ") do" + g.body(depth) + "end" + g.closing() + g.text()
}

// arguments writes those of f that follow the first.
func (g generator) arguments(depth int) string {
	return g.pick("", "by:") + g.sequence(depth, g.number) + g.pick("", ",") + ")"
}

// callWithBlock fills a hole, since not even a ";" can follow it.
func (g generator) callWithBlock(depth int) string {
	return g.pick("", "x:=", "b:=1"+semicolon, "b:=1 x:=") + "@f(a," + g.arguments(depth/2) + g.pick(" ", semicolon) + "do" + g.body(depth/2) + "end"
}

func (g generator) pick(choices ...string) string {
	return rapid.SampledFrom(choices).Draw(g.t, "choice")
}

func (g generator) oneOf(choices ...func() string) string {
	return choices[rapid.IntRange(0, len(choices)-1).Draw(g.t, "form")]()
}

// repeat joins from one to most parts, with a fresh separator each time.
func (g generator) repeat(most int, part func() string, separators ...string) string {
	s := part()
	for range rapid.IntRange(0, most-1).Draw(g.t, "more") {
		s += g.pick(separators...) + part()
	}
	return s
}

func (g generator) template(depth int) string {
	return g.text() + g.repeat(2, func() string { return g.hole(depth) + g.text() }, "")
}

func (g generator) text() string {
	return g.pick("", "\n", "  ", "\n    ", " \n\t", "Dear ", "} // é; -\n\n", "end", strings.Repeat("long ", 25))
}

func (g generator) closing() string { return g.pick("", "", "-") + g.close }

func (g generator) hole(depth int) string {
	return g.open + g.oneOf(
		func() string { return g.sequence(depth, g.any) },
		func() string { return g.sequence(depth, g.block) },
		func() string { return g.sequence(depth, g.number) },
		func() string { return g.callWithBlock(depth) },
		func() string { return g.pick("/* c */", "// c\n", "/* two\n   lines */") },
	) + g.closing()
}

// sequence ends in an item of last.
func (g generator) sequence(depth int, last func(int) string) string {
	item := last(depth) + g.pick("", semicolon)
	if depth == 0 || rapid.IntRange(0, 2).Draw(g.t, "single") < 2 {
		return item
	}
	before := g.repeat(3, func() string { return g.assignment(depth - 1) }, semicolon, " ")
	if strings.ContainsAny(item[:1], "-[(") {
		return before + ";" + item
	}
	return before + g.pick(semicolon, " ") + item
}

func (g generator) assignment(depth int) string {
	return g.oneOf(
		func() string { return g.pick("a", "b", "sumé") + ":=" + g.number(depth) },
		func() string { return "x:=" + g.pick("", "y:=") + g.any(depth) },
		func() string { return "x:=do" + g.body(depth/2) + "end" },
		func() string { return "w[0][" + g.pick("0", "a;0") + "]:=" + g.any(depth) },
	)
}

func (g generator) any(depth int) string {
	return g.oneOf(
		func() string { return g.number(depth) },
		func() string { return g.repeat(6, func() string { return g.string(depth / 2) }, "++") },
		func() string { return g.vector(depth) },
		func() string { return g.record(depth) + ".values()" },
		func() string { return g.condition(depth) },
		func() string { return g.block(depth) },
		func() string { return g.assignment(max(depth-1, 0)) },
	)
}

func (g generator) condition(depth int) string {
	return g.repeat(3, func() string {
		return g.pick("", "~", "~~") + g.repeat(2, func() string { return g.operand(depth / 2) }, "=", "~=", "<", "_<", ">", ">_")
	}, `/\`, `\/`, "=>")
}

func (g generator) number(depth int) string {
	return g.repeat(3, func() string { return g.operand(depth) }, "+", "-", "*", "/", "\n-")
}

func (g generator) operand(depth int) string {
	atom := func() string {
		return g.pick("a", "1", "b", "1.", ".5", "007", "sumé", "a_rather_long_name_for_a_number", "r.end", "r.do",
			"1 .abs()", "1..abs()", "2.5.floor()", "#v", "v[0]", "count[1,0]", "-a", "- -1", "@f(n:2)", "@abs(b)", "r.none?", "1?", "v[9].default(2)")
	}
	if depth == 0 {
		return atom()
	}
	inner := func() string { return g.sequence(depth-1, g.number) }
	return g.oneOf(atom, atom, atom,
		func() string { return "(" + inner() + ")" },
		func() string { return "(" + inner() + ").max(" + inner() + ").round().abs()" },
		func() string { return g.pick("@f(b,", "a.f(") + g.arguments(depth-1) },
		func() string { return "v[0*(" + inner() + ")]" },
		func() string { return "(" + inner() + ")?" },
		func() string { return "(" + g.record(depth-1) + ".length())" },
		func() string { return g.pick("sum", "average", "count", "#") + "(" + g.vector(depth-1) + ")" },
		func() string { return "if " + g.sequence(depth-1, g.condition) + " then " + inner() + " else 0 end" },
	)
}

func (g generator) string(depth int) string {
	literal := g.pick(`"s"`, `""`, `"} /* \" // >> %>"`, "\"two\n  lines\"", `"`+strings.Repeat("wide é ", 6)+`"`, "r.name", `r["name"]`)
	if depth == 0 {
		return literal
	}
	return g.oneOf(
		func() string { return literal },
		func() string { return literal + `.replace("s",` + g.string(depth-1) + ").upper()" },
		func() string { return g.block(depth) },
	)
}

func (g generator) vector(depth int) string {
	inner := max(depth-1, 0)
	return g.oneOf(
		func() string { return g.pick("v", "0,..3", "1.,...5", "-1,..-a", "[]") },
		func() string {
			return "[" + g.repeat(4, func() string { return g.sequence(inner, g.number) }, ",") + g.pick("", ",") + "]"
		},
		func() string { return "[" + g.repeat(40, func() string { return g.pick("1000", "-a") }, ",") + "]" },
		func() string { return "for i in v do " + g.sequence(inner, g.number) + " end" },
		func() string {
			return g.pick("v.map(", "@where(v,", "v.unique(i->-i).sort(") + g.arrow() + g.pick("", ",") + ")"
		},
	)
}

// arrow writes one that gives a number. As it cannot assign, it is made of operands of depth 0.
func (g generator) arrow() string {
	simple := func() string { return g.number(0) }
	return g.pick("i", "a", "a_rather_long_name_for_an_item") + "->" + g.oneOf(simple,
		func() string { return g.condition(0) },
		func() string { return simple() + semicolon + "a" },
		func() string { return "for j,k in v do " + simple() + " else[0]end[0]" },
		func() string { return "[n:" + simple() + ",m:v.map(j->j?)].n" },
	)
}

func (g generator) record(depth int) string {
	names := []string{"a", `"first name"`, "end", "a_rather_long_name_for_a_field"}
	fields := names[:rapid.IntRange(0, len(names)).Draw(g.t, "fields")]
	if len(fields) == 0 {
		return "[:]"
	}
	for i := range fields {
		fields[i] += ":" + g.sequence(depth/2, g.number)
	}
	return "[" + strings.Join(fields, ",") + g.pick("", ",") + "]"
}

func (g generator) block(depth int) string {
	if depth == 0 {
		return `if a then "s" end`
	}
	depth--
	body := func() string { return g.body(depth) }
	branch := func() string { return g.sequence(depth, g.condition) + " then" + body() }
	return g.oneOf(
		func() string { return "if " + g.repeat(2, branch, "elseif ") + "end" },
		func() string { return "if " + branch() + "else" + body() + "end" },
		func() string { return "for i in " + g.sequence(depth, g.vector) + " do" + body() + "end" },
		func() string {
			return "for i,j in " + g.pick("r", "[]", g.vector(depth)) + " do" + body() + "else" + body() + "end"
		},
		func() string { return "while " + g.pick("0", "a:=1;a<0") + " do" + body() + "end" },
	)
}

func (g generator) body(depth int) string {
	return g.oneOf(
		func() string { return " " + g.sequence(depth, g.any) + " " },
		func() string { return g.closing() + g.template(depth) + g.open },
		func() string { return g.closing() + g.text() + g.open },
	)
}
