// Package idiom lists what people bring along from other languages, with our advice.
// The parser, the interpreter and the checker all take their advice from here, so a new
// idiom of a known kind is one row.
package idiom

import (
	"slices"
	"strings"
	"sync"
)

// A Kind says where an idiom stands, and so who notices it.
type Kind int

// The kinds up to Keyword are syntax errors, and a Method is a function that does not exist. The others
// parse as a variable, so a run finds that it is not set, and the checker may find that its value is dropped.
const (
	Tag       Kind = iota + 1 // how a tag starts, from its brace on
	Phrase                    // how the inside of a broken tag starts; its advice is written in braces
	Block                     // a Phrase that parses, so that only its end is a syntax error
	Operator                  // a != b
	Keyword                   // endif; a name to the lexer, which leaves a construct unfinished
	Infix                     // a and b
	Prefix                    // not a
	Statement                 // let x := 1
	Constant                  // None
	Function                  // range(n)
	Method                    // x.strip(), and also strip(x) and x | strip
)

// Advice that several rows give.
const (
	comment   = "a comment is written {/* note */}"
	loop      = "a loop is written {for item in items do}…{end}, with no dot or $ before a variable"
	assign    = "write just x := 1"
	passes    = "a loop counts nothing by itself; write for i, item in items do"
	joinParts = "join the parts with ++, and write x.fixed(places) for a number"
	include   = `another file is written with {@include("footer.sscript")}`
	imports   = `another file's functions come with {@import("parts.sscript")}`
	define    = "a function is written {@def name(a, b) do}…{end}"
	null      = "write null, or x.exists() to test for it"
	layout    = `a page wraps itself in its layout: {@include("layout.sscript") do}…{end}, ` +
		`and the layout writes {content}`
	noDot = "a variable has no dot before it"
	with  = "there is no with; write x.name for a field, and {if … then}…{end} for a condition"
)

// An Idiom is another language's way to write something.
type Idiom struct {
	Kind   Kind
	Theirs string
	Advice string
	Ours   string // what can simply take its place; may be empty
	Likely bool   // it is also a likely name for a variable, so only its surroundings give it away
}

var habits = []Idiom{
	{Kind: Tag, Theirs: "{{", Advice: "a hole has single braces: write {x}, not {{ x }}; " +
		"or start the file with {/* sscript delims {{ }} */} to use double ones"},
	{Kind: Tag, Theirs: "{%", Advice: "a tag has no % signs; write {if x then}…{end} or {for x in xs do}…{end}"},
	{Kind: Tag, Theirs: "{#", Advice: comment},

	{Kind: Phrase, Theirs: "comment %", Advice: comment},
	{Kind: Phrase, Theirs: "comment -%", Advice: comment},
	{Kind: Phrase, Theirs: "comment%", Advice: comment},
	{Kind: Phrase, Theirs: "endcomment", Advice: comment},
	{Kind: Phrase, Theirs: "!--", Advice: comment},
	{Kind: Phrase, Theirs: "if .", Advice: noDot + "; write {if x then}…{end}"},
	{Kind: Phrase, Theirs: "else if .", Advice: noDot + "; write {elseif x then}"},
	{Kind: Phrase, Theirs: "if not .", Advice: noDot + `, and "not" is ~; write {if ~x then}…{end}`},
	{Kind: Phrase, Theirs: "if eq .", Advice: noDot + ", and = compares; write {if x = y then}…{end}"},
	{Kind: Phrase, Theirs: "if ne .", Advice: noDot + ", and ~= compares; write {if x ~= y then}…{end}"},
	{Kind: Phrase, Theirs: "if gt .", Advice: noDot + ", and > compares; write {if x > y then}…{end}"},
	{Kind: Phrase, Theirs: "if lt .", Advice: noDot + ", and < compares; write {if x < y then}…{end}"},
	{Kind: Phrase, Theirs: "if and .", Advice: noDot + `, and "and" is /\; write {if x /\ y then}…{end}`},
	{Kind: Phrase, Theirs: "if or .", Advice: noDot + `, and "or" is \/; write {if x \/ y then}…{end}`},
	{Kind: Phrase, Theirs: "unless ", Advice: "there is no unless; write {if ~x then}…{end}"},
	{Kind: Phrase, Theirs: "set ", Advice: "a variable gets its value with {x := 1}"},
	{Kind: Phrase, Theirs: "assign ", Advice: "a variable gets its value with {x := 1}"},
	{Kind: Phrase, Theirs: "include ", Advice: include},
	{Kind: Phrase, Theirs: "render ", Advice: include},
	{Kind: Phrase, Theirs: `template "`, Advice: include},
	{Kind: Phrase, Theirs: "extends ", Advice: layout},
	{Kind: Phrase, Theirs: "block ", Advice: "there are no named blocks; " + layout},
	{Kind: Phrase, Theirs: "macro ", Advice: define},
	{Kind: Phrase, Theirs: "define ", Advice: define},
	{Kind: Phrase, Theirs: "def ", Advice: define},
	{Kind: Phrase, Theirs: "import ", Advice: imports},
	{Kind: Phrase, Theirs: "capture ", Advice: "text is captured with {x := do}…{end}"},
	{Kind: Phrase, Theirs: "#if ", Advice: "a condition has no #; write {if x then}…{end}"},
	{Kind: Phrase, Theirs: "#each ", Advice: loop},
	{Kind: Block, Theirs: "range .", Advice: loop},
	{Kind: Block, Theirs: "range $", Advice: loop},
	{Kind: Block, Theirs: "with .", Advice: with},
	{Kind: Block, Theirs: "with $", Advice: with},

	operator("==", "equal", "="),
	operator("===", "equal", "="),
	operator("!=", "not equal", "~="),
	operator("!==", "not equal", "~="),
	operator("<>", "not equal", "~="),
	operator("≠", "not equal", "~="),
	operator("<=", "less or equal", "_<"),
	operator("=<", "less or equal", "_<"),
	operator("≤", "less or equal", "_<"),
	operator(">=", "greater or equal", ">_"),
	operator("≥", "greater or equal", ">_"),
	operator("&&", "and", `/\`),
	operator("||", "or", `\/`),
	{Kind: Operator, Theirs: "!", Advice: `for "not" write ~`},
	{Kind: Operator, Theirs: "%", Advice: "for a remainder write x.mod(y)"},
	{Kind: Operator, Theirs: "^", Advice: "for a power write x.pow(y)"},
	{Kind: Operator, Theirs: "**", Advice: "for a power write x.pow(y)"},
	{Kind: Operator, Theirs: "&", Advice: `to join strings write ++, and for "and" write /\`},
	{Kind: Operator, Theirs: "|", Advice: `a function follows a dot, as in name.upper(), and "or" is \/`},
	{Kind: Operator, Theirs: "$", Advice: "a variable is written without it"},
	{Kind: Operator, Theirs: "??", Advice: "write x.default(y)"},
	{Kind: Operator, Theirs: "+=", Advice: "write x := x + y"},
	{Kind: Operator, Theirs: "-=", Advice: "write x := x - y"},
	{Kind: Operator, Theirs: "*=", Advice: "write x := x * y"},
	{Kind: Operator, Theirs: "/=", Advice: `write x := x / y, or ~= for "not equal"`},
	{Kind: Operator, Theirs: "_", Advice: "a name cannot start or end with it"},
	{Kind: Operator, Theirs: "in", Advice: "to look for an item, write items.contains(x)"},
	{Kind: Operator, Theirs: "not in", Advice: "to see that an item is missing, write ~items.contains(x)"},

	{Kind: Keyword, Theirs: "elif", Advice: "write elseif", Ours: "elseif"},
	{Kind: Keyword, Theirs: "elsif", Advice: "write elseif", Ours: "elseif"},
	{Kind: Keyword, Theirs: "endif", Advice: "write end", Ours: "end"},
	{Kind: Keyword, Theirs: "endfor", Advice: "write end", Ours: "end"},
	{Kind: Keyword, Theirs: "endwhile", Advice: "write end", Ours: "end"},
	{Kind: Keyword, Theirs: "End", Advice: "write end", Ours: "end", Likely: true},
	{Kind: Keyword, Theirs: "fi", Advice: "write end", Ours: "end", Likely: true},
	{Kind: Keyword, Theirs: "od", Advice: "write end", Ours: "end", Likely: true},

	{Kind: Infix, Theirs: "and", Advice: `write /\ for "and"`, Ours: `/\`},
	{Kind: Infix, Theirs: "or", Advice: `write \/ for "or"`, Ours: `\/`},
	{Kind: Infix, Theirs: "mod", Advice: "for a remainder write x.mod(y)"},
	{Kind: Infix, Theirs: "contains", Advice: "write x.contains(y)"},
	{Kind: Infix, Theirs: "div", Advice: "write (x / y).floor()", Likely: true},
	{Kind: Infix, Theirs: "is", Advice: `write = to compare, or x.exists() to see whether something is there`,
		Likely: true},
	{Kind: Infix, Theirs: "to", Advice: "write a range as 0,..4", Likely: true},

	{Kind: Prefix, Theirs: "not", Advice: `write ~ for "not"`, Ours: "~"},

	{Kind: Statement, Theirs: "let", Advice: assign, Likely: true},
	{Kind: Statement, Theirs: "var", Advice: assign, Likely: true},
	{Kind: Statement, Theirs: "set", Advice: assign, Likely: true},
	{Kind: Statement, Theirs: "assign", Advice: assign, Likely: true},
	{Kind: Statement, Theirs: "def", Advice: define, Likely: true},
	{Kind: Statement, Theirs: "function", Advice: define, Likely: true},
	{Kind: Statement, Theirs: "macro", Advice: define, Likely: true},
	{Kind: Statement, Theirs: "include", Advice: include, Likely: true},
	{Kind: Statement, Theirs: "import", Advice: imports, Likely: true},
	{Kind: Statement, Theirs: "read", Advice: `a file's text comes with {@read("notes.txt")}`, Likely: true},
	{Kind: Statement, Theirs: "unless", Advice: "write if ~x then … end", Likely: true},
	{Kind: Statement, Theirs: "len", Advice: "write x.length()", Likely: true},
	{Kind: Statement, Theirs: "index", Advice: "write x[i] for an item", Likely: true},
	{Kind: Statement, Theirs: "eq", Advice: "write x = y", Likely: true},
	{Kind: Statement, Theirs: "ne", Advice: "write x ~= y", Likely: true},
	{Kind: Statement, Theirs: "printf", Advice: joinParts, Likely: true},
	{Kind: Statement, Theirs: "return", Advice: "a hole writes its last value", Likely: true},
	{Kind: Statement, Theirs: "print", Advice: "a hole writes its last value", Likely: true},

	{Kind: Constant, Theirs: "True", Advice: "write true", Ours: "true"},
	{Kind: Constant, Theirs: "False", Advice: "write false", Ours: "false"},
	{Kind: Constant, Theirs: "None", Advice: null, Ours: "null"},
	{Kind: Constant, Theirs: "nil", Advice: null, Ours: "null"},
	{Kind: Constant, Theirs: "none", Advice: null, Ours: "null"},
	{Kind: Constant, Theirs: "blank", Advice: `write "" for the empty string`},
	{Kind: Constant, Theirs: "empty", Advice: "write x? to test that x is there and not empty"},
	{Kind: Constant, Theirs: "reversed", Advice: "write x.reverse()"},
	{Kind: Constant, Theirs: "loop", Advice: passes},
	{Kind: Constant, Theirs: "forloop", Advice: passes},

	{Kind: Function, Theirs: "range", Advice: "write 0,..n for the numbers from 0 up to but not including n"},
	{Kind: Function, Theirs: "log", Advice: "write x.ln()"},
}

// table has every idiom. It is put together on first use, as a sound template needs none.
var table = sync.OnceValue(func() []Idiom { return slices.Concat(habits, methods()) })

// operator returns the row for an operator that only has another spelling here.
func operator(theirs, meaning, ours string) Idiom {
	return Idiom{Kind: Operator, Theirs: theirs, Advice: `for "` + meaning + `" write ` + ours, Ours: ours}
}

// Find returns the idiom of one of the kinds that text is written in.
func Find(text string, kinds ...Kind) (Idiom, bool) {
	var wanted uint64 // a bit for each kind, as the checker asks about every name
	for _, kind := range kinds {
		wanted |= 1 << uint(kind)
	}
	all := table()
	for i := range all {
		if wanted&(1<<uint(all[i].Kind)) != 0 && all[i].matches(text) {
			return all[i], true
		}
	}
	return Idiom{}, false
}

func (i *Idiom) matches(text string) bool {
	switch i.Kind {
	case Tag:
		return strings.HasPrefix(text, i.Theirs)
	case Phrase, Block: // but not "if .5"
		rest, starts := strings.CutPrefix(text, i.Theirs)
		return starts && strings.TrimLeft(rest, decimalDigits) == rest
	case Keyword, Method: // also END_IF and to_json
		return strings.EqualFold(strings.ReplaceAll(text, "_", ""), i.Theirs)
	case Infix, Prefix, Statement:
		return strings.EqualFold(text, i.Theirs)
	}
	return text == i.Theirs
}
