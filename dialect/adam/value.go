package adam

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
)

// A Value is the result of an expression. It never changes, and may be given back
// as data or by a host function. The zero Value is empty.
type Value struct{ inner formula.Value }

var public = formula.Public[Value]{
	Wrap:   func(v value) Value { return Value{v} },
	Unwrap: func(v Value) value { return v.inner },
}

const (
	typeEmpty      = formula.TypeEmpty
	typeBoolean    = formula.TypeBoolean
	typeNumber     = formula.TypeFloat
	typeString     = formula.TypeString
	typeName       = formula.TypeName
	typeArray      = formula.TypeList
	typeDictionary = formula.TypeDict
)

var language = &formula.Language{
	Types: typeEmpty | typeBoolean | typeNumber | typeString | typeName | typeArray | typeDictionary,
	Names: []formula.Noun{
		{Types: typeBoolean, Article: "a ", Word: "boolean"},
		{Types: typeNumber, Article: "a ", Word: "number"},
		{Types: typeString, Article: "a ", Word: "string"},
		{Types: typeName, Article: "a ", Word: "name"},
		{Types: typeArray, Article: "an ", Word: "array"},
		{Types: typeDictionary, Article: "a ", Word: "dictionary"},
		{Types: typeEmpty, Word: "empty"},
	},
	Position: typeNumber, Key: typeName, Condition: typeBoolean,
	Keywords: keywords, Number: number, Host: public,
	NaN: "nan", WriteString: writeString, Advice: advice,
}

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

// Name returns the value that a source writes as @word, for use in data.
func Name(word string) Value { return Value{formula.NameValue(word)} }

func (v Value) orEmpty() value { return cmp.Or(v.inner, formula.Empty) }

// Type returns "empty", "boolean", "number", "string", "name", "array" or "dictionary".
func (v Value) Type() string { return language.Nouns(v.orEmpty().Type()) }

// Bool returns the truth of v. Only a boolean has one.
func (v Value) Bool() (bool, error) {
	if v.orEmpty().Type() != typeBoolean {
		return false, fmt.Errorf("only a boolean is true or false, but this is %s", language.Describe(v.orEmpty()))
	}
	return v.orEmpty() == formula.Bool(true), nil
}

// String returns the value as a source would write it, so a string has its quotes.
func (v Value) String() string { return language.String(v.orEmpty()) }

// Interface returns nil, or a bool, float64, string, []any or map[string]any. A name is its word, without the @.
func (v Value) Interface() any { return public.Interface(v.inner) }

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
