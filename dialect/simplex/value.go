package simplex

import (
	"errors"
	"fmt"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
)

// A Value is the result of an expression. It never changes, and may be given back
// as data or by a host function. The zero Value is what comes with an error, and is no value.
type Value struct{ v value }

// A value that is a method keeps the text or parts of the value that it is bound to,
// and has its row in [methods] as Bits.
type value = formula.Value

const (
	typeInt      = formula.TypeInt
	typeFloat    = formula.TypeFloat
	typeString   = formula.TypeString
	typeBoolean  = formula.TypeBoolean
	typeList     = formula.TypeList
	typeDict     = formula.TypeDict
	typeFunction = formula.TypeFunction
	typeObject   = formula.TypeObject

	typeNumber = typeInt | typeFloat
	typeTruth  = typeNumber | typeString | typeBoolean | typeList | typeDict
)

var typing = &formula.Typing{
	Names: []formula.Noun{
		{Types: typeBoolean, Article: "a ", Noun: "boolean"},
		{Types: typeNumber, Article: "a ", Noun: "number"},
		{Types: typeInt, Article: "an ", Noun: "int"},
		{Types: typeFloat, Article: "a ", Noun: "float"},
		{Types: typeString, Article: "a ", Noun: "string"},
		{Types: typeList, Article: "a ", Noun: "list"},
		{Types: typeDict, Article: "a ", Noun: "dict"},
		{Types: typeFunction, Article: "a ", Noun: "function"},
		{Types: typeObject, Article: "an ", Noun: "object"},
	},
	Position: typeInt, Key: typeString, Condition: typeTruth,
	HasInts: true, HasFuncs: true,
	NullError: errors.New("is null, which simplex does not have; leave it out of the data, or give it a value"),
	Public:    public, NaN: "NaN", WriteString: func(s string, put func(string)) { put(s) }, Literal: literal,
	Keywords: keywords, Advice: advice,
}

var public = formula.Public[Value]{
	Wrap:   func(v value) Value { return Value{v} },
	Unwrap: func(v Value) value { return v.v },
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

func integer(n int64) value { return formula.NewInt(n) }
func float(x float64) value { return formula.NewFloat(x) }
func text(s string) value   { return formula.NewText(typeString, s) }
func boolean(b bool) value  { return formula.NewBoolean(b) }

// Object returns a value whose members a source reads with a dot, as in a.b(1).c. They are the entries of a map
// with string keys or the fields of a struct, and are read as data is, so a Go func among them can be called.
// No Go method is a member; to offer one, put it in the map, as in map[string]any{"find": store.Find}.
func Object(members any) Value { return Value{formula.NewHost(typeObject, members)} }

// Type returns "int", "float", "string", "boolean", "list", "dict", "function" or "object".
func (v Value) Type() string { return typing.Nouns(v.v.Kind) }

// Bool returns the truth of v as && takes it. A function, an object and any string but "true" and "false" have none.
func (v Value) Bool() (bool, error) {
	truth, ok := typing.Truth(v.v)
	if !ok {
		return false, fmt.Errorf("%s is neither true nor false", typing.Describe(v.v))
	}
	return truth, nil
}

// String returns the text of the value, as a template writes it.
func (v Value) String() string { return typing.Text(v.v) }

// Interface returns an int64, float64, string, bool, []any or map[string]any. A function or an object stays a Value.
func (v Value) Interface() any { return public.Interface(v.v) }
