package fault

import (
	"fmt"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A Consumer is a construct that needs a value of certain types.
type Consumer struct {
	Name  string // such as "+" or "the condition of if"
	hints []hint // its own advice, of which the first that fits is given

	wantsDate bool
	forDate   string // advice for a date, where it wants a number
}

// A hint is advice for a value that can only be of the given types.
type hint struct {
	types  builtin.Type
	advice string
}

// KeyAdvice says how to write the key of a function such as sort or map.
const KeyAdvice = `name a field, as in "price", or write an arrow, as in x -> x.price`

const presenceAdvice = "; to test that it is there and not empty, write ? after it"

var (
	conditionHints = []hint{{builtin.Trivial, presenceAdvice + "; to compare, write ="}, {builtin.Any, presenceAdvice}}
	operatorHints  = map[ast.Op][]hint{
		ast.Plus: {
			{builtin.String, "; to join strings write ++, and to read a number from one write .number()"},
			{builtin.Vector, "; to join two vectors write a.concat(b), and to add the items of one write sum"},
		},
		ast.Length: {{builtin.String | builtin.Record, "; write .length() after it"}},
	}
)

// The consumers that are always called the same.
var (
	Subscript   = Consumer{Name: "a subscript"}
	VectorIndex = Consumer{Name: "the index of a vector"}
	RecordIndex = Consumer{Name: "the index of a record"}
	Store       = Consumer{Name: "assigning to an item"}
	PluralCount = Consumer{Name: "the n of a message with a plural", hints: []hint{
		{builtin.Vector, "; to count its items write # before it"},
	}}
	// FieldKey is a key such as "price", which needs items that are records.
	FieldKey = Consumer{Name: "a key that names a field", hints: []hint{
		{builtin.Any &^ builtin.Trivial, "; for other items write an arrow, as in x -> x"},
	}}
	For = Consumer{Name: "for", hints: []hint{
		{builtin.Number, "; to count, write for i in 0,..n"},
		{builtin.Record, "; to go through a record write for name, x in r do, or take its .keys() or .values()"},
	}}
)

// Operator is the consumer of an operand.
func Operator(op ast.Op) Consumer {
	return Consumer{Name: string(op), hints: operatorHints[op], forDate: dateAdvice(op)}
}

// Condition is the consumer of a condition, which stands at a place such as "of if" or "after ~".
func Condition(place string) Consumer {
	return Consumer{Name: "the condition " + place, hints: conditionHints}
}

// Call is the consumer of the value before the dot of a function.
func Call(name string) Consumer {
	forms := builtin.Lookup(name)
	return Consumer{Name: name + "()", wantsDate: len(forms) > 0 && forms[0].OnDate}
}

// Argument is the consumer of argument i of a built-in function.
func Argument(f *builtin.Func, i int) Consumer {
	c := Consumer{Name: "the argument " + f.Params[i].Name + " of " + f.Name + "()", wantsDate: f.Params[i].IsDate}
	if f.Params[i].Key != 0 {
		c.hints = []hint{{builtin.Any, "; " + KeyAdvice}}
	}
	return c
}

// Field is the consumer of x in x.name, where x is no record but of the given types, and is written as text.
// IsFunction says that the template or the host has a function of that name.
func Field(name string, x builtin.Type, text string, isFunction bool) Consumer {
	advice, foreign := CallAdvice(name, x), idiom.FieldAdvice(name, x == builtin.Vector)
	switch {
	case advice != "":
	case x == builtin.Trivial:
		advice = "; if it may be, write ? or .default(y) at the end"
	case isFunction:
		advice = needsParentheses + name + "()"
	case x == builtin.Number && strings.HasSuffix(text, "."):
		advice = "; a range is written with a comma first: " + strings.TrimSuffix(text, ".") + ",.." + Name(name)
	case foreign != "":
		advice = "; " + foreign
	case x == builtin.Vector:
		advice = "; take one item of it, or that field of each with .map(" + wording.Quote(name) + ")"
	}
	return Consumer{Name: "." + Name(name), hints: []hint{{builtin.Any, advice}}}
}

// WrongType words that the subject is what is described, and not of the wanted types. See [Consumer.Advice].
func (c Consumer) WrongType(want builtin.Type, subject, described string) string {
	return fmt.Sprintf("%s needs %s, but %s is %s", c.Name, want, subject, described)
}

// Advice says what to write when c gets other types than it wants.
func (c Consumer) Advice(want, got builtin.Type) string {
	switch own := c.ownAdvice(got); {
	case own != "":
		return own
	case got == builtin.Trivial:
		return "; an empty cell, a null, an assignment, a while and an if that chooses nothing have no value, " +
			"and .default(y) puts y in its place"
	case got == builtin.Record && want == builtin.Vector:
		return "; write .keys() or .values() after it"
	case got == builtin.String && want&builtin.Vector != 0 && want&builtin.Number == 0:
		return `; .split("") gives its characters`
	case got == builtin.String && want == builtin.Number:
		return "; to read a number from it write .number()"
	case got == builtin.Number && want&builtin.String != 0:
		return "; .string() makes it a string"
	}
	return ""
}

// WrongItem words that an item is of other types than c wants, with advice. Found is such as "item 1 is a string".
func (c Consumer) WrongItem(want, got builtin.Type, found string) string {
	advice := c.ownAdvice(got)
	if got == builtin.Trivial {
		advice = "; .compact() leaves out such items"
	}
	return fmt.Sprintf("%s needs every item to be %s, but %s%s", c.Name, want, found, advice)
}

func (c Consumer) ownAdvice(got builtin.Type) string {
	for _, h := range c.hints {
		if got&^h.types == 0 {
			return h.advice
		}
	}
	return ""
}
