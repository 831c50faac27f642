package simplex

import (
	"fmt"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
)

// A Value is the result of an expression. It never changes, and may be given back
// as data or by a host function. The zero Value is what comes with an error, and is no value.
type Value struct{ inner formula.Value }

var public = formula.Public[Value]{
	Wrap:   func(v value) Value { return Value{v} },
	Unwrap: func(v Value) value { return v.inner },
}

const (
	typeInt      = formula.TypeInt
	typeFloat    = formula.TypeFloat
	typeNumber   = formula.TypeNumber
	typeString   = formula.TypeString
	typeBoolean  = formula.TypeBoolean
	typeList     = formula.TypeList
	typeDict     = formula.TypeDict
	typeFunction = formula.TypeFunction
	typeObject   = formula.TypeObject

	typeTruth = typeNumber | typeString | typeBoolean | typeList | typeDict
)

var language = &formula.Language{
	Types: typeTruth | typeFunction | typeObject,
	Names: []formula.Noun{
		{Types: typeBoolean, Article: "a ", Word: "boolean"},
		{Types: typeNumber, Article: "a ", Word: "number"},
		{Types: typeInt, Article: "an ", Word: "int"},
		{Types: typeFloat, Article: "a ", Word: "float"},
		{Types: typeString, Article: "a ", Word: "string"},
		{Types: typeList, Article: "a ", Word: "list"},
		{Types: typeDict, Article: "a ", Word: "dict"},
		{Types: typeFunction, Article: "a ", Word: "function"},
		{Types: typeObject, Article: "an ", Word: "object"},
	},
	Position: typeInt, Key: typeString, Condition: typeTruth, LastKeyWins: true,
	Keywords: keywords, Number: number, Host: public,
	NaN: "NaN", WriteString: func(s string, put func(string)) { put(s) }, Advice: advice,
}

func advice(need *formula.Need, got formula.Types) string {
	switch {
	case got == typeFunction:
		return "; to call it, write ( ) after it"
	case got == typeFloat && need.Types&typeInt != 0:
		return "; / and ^ always give a float"
	case got == typeString && need.Types == typeList|typeDict:
		return "; for a part of a string, write s.substring(a, b)"
	case need.Who == "+ after a string", need.Who == "+ after a number" && got == typeString:
		return "; to make text of any values, write [a, b].join('')"
	}
	return ""
}

// Object returns a value whose members a source reads with a dot, as in a.b(1).c. They are the entries of a map
// with string keys or the fields of a struct, and are read as data is, so a Go func among them can be called.
// No Go method is a member; to offer one, put it in the map, as in map[string]any{"find": store.Find}.
func Object(members any) Value { return Value{formula.HostValue(typeObject, members)} }

// Type returns "int", "float", "string", "boolean", "list", "dict", "function" or "object".
func (v Value) Type() string { return language.Nouns(v.inner.Type()) }

// Bool returns the truth of v as && takes it. A function, an object and any string but "true" and "false" have none.
func (v Value) Bool() (bool, error) {
	truth, ok := v.inner.Truth()
	if !ok {
		return false, fmt.Errorf("%s is neither true nor false", language.Describe(v.inner))
	}
	return truth, nil
}

// String returns the text of the value, in which a number has its plain form.
func (v Value) String() string { return language.String(v.inner) }

// Interface returns an int64, float64, string, bool, []any or map[string]any. A function or an object stays a Value.
func (v Value) Interface() any { return public.Interface(v.inner) }
