package adam

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
)

// A Value is the result of an expression. It never changes, and may be given back
// as data or by a host function. The zero Value is empty.
type Value struct{ v value }

type value = formula.Value

const (
	typeEmpty      = formula.TypeEmpty
	typeBoolean    = formula.TypeBoolean
	typeNumber     = formula.TypeFloat
	typeString     = formula.TypeString
	typeName       = formula.TypeName
	typeArray      = formula.TypeList
	typeDictionary = formula.TypeDict
)

var typing = &formula.Typing{
	Names: []formula.Noun{
		{Types: typeBoolean, Article: "a ", Noun: "boolean"},
		{Types: typeNumber, Article: "a ", Noun: "number"},
		{Types: typeString, Article: "a ", Noun: "string"},
		{Types: typeName, Article: "a ", Noun: "name"},
		{Types: typeArray, Article: "an ", Noun: "array"},
		{Types: typeDictionary, Article: "a ", Noun: "dictionary"},
		{Types: typeEmpty, Noun: "empty"},
	},
	Position: typeNumber, Key: typeName, Condition: typeBoolean,
	Public: public, NaN: "nan", WriteString: writeString, Literal: literal,
	Keywords: keywords, Advice: advice,
}

var public = formula.Public[Value]{Wrap: func(v value) Value { return Value{v} }, Unwrap: Value.unwrap}

func (v Value) unwrap() value { return cmp.Or(v.v, value{Kind: typeEmpty}) }

func advice(need *formula.Need, got formula.Types) string {
	switch {
	case need.Types&typeName != 0 && got == typeString:
		return "; a name is written with @, as in x[@key] or x.key"
	case need.Who == "+" && got == typeString:
		return "; strings cannot be joined, but for pieces written side by side"
	case need.Types == typeBoolean && got == typeNumber:
		return "; compare it, as in x != 0"
	case need.Types == typeNumber && got == typeBoolean && strings.Contains("&|", need.Who):
		return "; for booleans, write " + need.Who + need.Who
	}
	return ""
}

func number(x float64) value { return formula.NewFloat(x) }
func text(s string) value    { return formula.NewText(typeString, s) }
func boolean(b bool) value   { return formula.NewBoolean(b) }

// Name returns the value that a source writes as @word, for use in data.
func Name(word string) Value { return Value{formula.NewText(typeName, word)} }

// Type returns "empty", "boolean", "number", "string", "name", "array" or "dictionary".
func (v Value) Type() string { return typing.Nouns(v.unwrap().Kind) }

// Bool returns the truth of v. Only a boolean has one.
func (v Value) Bool() (bool, error) {
	if v.v.Kind != typeBoolean {
		return false, fmt.Errorf("only a boolean is true or false, but this is %s", typing.Describe(v.unwrap()))
	}
	return v.v.Bits != 0, nil
}

// String returns the value as a source would write it, so a string has its quotes.
func (v Value) String() string { return typing.Text(v.unwrap()) }

// Interface returns nil, or a bool, float64, string, []any or map[string]any. A name is its word, without the @.
func (v Value) Interface() any { return public.Interface(v.v) }

// writeString writes s in pieces that each hold only one kind of quote, as there are no escapes.
func writeString(s string, put func(string)) {
	for {
		quote, end := `"`, len(s)
		if first := strings.IndexAny(s, `"'`); first >= 0 {
			if s[first] == '"' {
				quote = `'`
			}
			if i := strings.Index(s, quote); i >= 0 {
				end = i
			}
		}
		put(quote)
		put(s[:end])
		put(quote)
		s = s[end:]
		if s == "" {
			return
		}
		put(" ")
	}
}
