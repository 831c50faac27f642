package simplex

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A Value is the result of an expression. It never changes, and may be given back
// as data or by a host function. The zero Value is what comes with an error, and is no value.
type Value struct {
	kind formula.Types
	// A method keeps the text or parts of the value that it is bound to, and its place
	// in the table of members as bits. A function or an object of the host is in ref.
	bits uint64             // an int, a float, or 1 for true
	ref  formula.Ref[Value] // the text or the parts
}

const (
	typeInt formula.Types = 1 << iota
	typeFloat
	typeString
	typeBoolean
	typeList
	typeDict
	typeFunction
	typeObject

	typeNumber = typeInt | typeFloat
	typeTruth  = typeNumber | typeString | typeBoolean | typeList | typeDict
)

var typing = &formula.Typing{
	Names: []formula.TypeName{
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
	List: typeList, Position: typeInt,
	Dict: typeDict, Key: typeString,
	Condition: typeTruth,
	Keywords:  keywords,
	Advice:    advice,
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

func integer(n int64) Value { return Value{kind: typeInt, bits: uint64(n)} }
func float(x float64) Value { return Value{kind: typeFloat, bits: math.Float64bits(x)} }
func text(s string) Value   { return Value{kind: typeString, ref: formula.TextRef[Value](s)} }

func boolean(b bool) Value {
	if b {
		return Value{kind: typeBoolean, bits: 1}
	}
	return Value{kind: typeBoolean}
}

// Object returns a value whose members a source reads with a dot, as in a.b(1).c. They are the entries of a map
// with string keys or the fields of a struct, and are read as data is, so a Go func among them can be called.
// No Go method is a member; to offer one, put it in the map, as in map[string]any{"find": store.Find}.
func Object(members any) Value { return Value{kind: typeObject, ref: formula.HostRef[Value](members)} }

func (v Value) int() int64 { return int64(v.bits) }

// float returns an int or a float as a float.
func (v Value) float() float64 {
	if v.kind == typeInt {
		return float64(v.int())
	}
	return math.Float64frombits(v.bits)
}

// Type returns "int", "float", "string", "boolean", "list", "dict", "function" or "object".
func (v Value) Type() string { return typing.Nouns(v.kind) }

// Bool returns the truth of v as && takes it. A function, an object and any string but "true" and "false" have none.
func (v Value) Bool() (bool, error) {
	truth, ok := v.truth()
	if !ok {
		return false, fmt.Errorf("%s is neither true nor false", values{}.Describe(v))
	}
	return truth, nil
}

// String returns the text of the value, as a template writes it.
func (v Value) String() string { return formula.Text(v, write) }

// Interface returns an int64, float64, string, bool, []any or map[string]any. A function or an object stays a Value.
func (v Value) Interface() any { return formula.Interface(values{}, v) }

func write(v Value, put func(string)) {
	switch v.kind {
	case typeInt:
		put(strconv.FormatInt(v.int(), 10))
	case typeFloat:
		put(formula.Decimal(v.float(), "NaN"))
	case typeString:
		put(v.ref.Text())
	case typeBoolean:
		put(strconv.FormatBool(v.bits != 0))
	case typeList, typeDict:
		v.ref.Parts().Write(put, write)
	case typeFunction, typeObject:
		put(v.Type())
	}
}

func equal(r *run, a, b Value) bool {
	switch {
	case a.kind != b.kind || a.kind&(typeFunction|typeObject) != 0:
		return false
	case a.kind == typeFloat:
		return a.float() == b.float()
	case a.ref.Parts() != nil:
		return a.ref.Parts().Equal(r, b.ref.Parts(), equal)
	}
	return a.bits == b.bits && r.SameText(a.ref.Text(), b.ref.Text())
}

// values is simplex's [formula.Values].
type values struct{}

func (values) Typing() *formula.Typing      { return typing }
func (values) TypeOf(v Value) formula.Types { return v.kind }
func (values) KeyOf(key Value) string       { return key.ref.Text() }
func (values) Boolean(b bool) Value         { return boolean(b) }

func (values) TextSize(v Value) int {
	if v.kind == typeFloat {
		return formula.DecimalSize(v.float())
	}
	return len(v.ref.Text())
}

func (values) PartsOf(v Value) *formula.Parts[Value] {
	if v.kind == typeFunction {
		return nil
	}
	return v.ref.Parts()
}

func (values) FromParts(p *formula.Parts[Value]) Value {
	kind := typeList
	if p.IsDict {
		kind = typeDict
	}
	return Value{kind: kind, ref: formula.PartsRef(p)}
}

func (values) Describe(v Value) string {
	switch {
	case v.kind == typeString:
		return "the string " + wording.Quote(v.ref.Text())
	case v.kind&(typeNumber|typeBoolean) != 0:
		return "the " + v.Type() + " " + wording.Shorten(v.String())
	case v.kind == 0:
		return "the zero Value"
	}
	return typing.Phrase(v.kind)
}

var errNull = errors.New("is null, which simplex does not have; leave it out of the data, or give it a value")

func (values) FromHost(view host.Value) (Value, error) {
	switch view.Kind {
	case host.Int:
		return integer(view.Int()), nil
	case host.String:
		return text(view.Text()), nil
	case host.Float, host.BigInt:
		return float(formula.Float(view)), nil
	case host.Bool:
		return boolean(view.Bool()), nil
	case host.Native:
		if v := host.NativeOf[Value](view); v.kind != 0 {
			return v, nil
		}
	}
	return Value{}, errNull
}

func (values) Func(fn any) (Value, error) {
	f, err := host.NewFunc(fn)
	return hostFunction(f), err
}

func (values) ToHost(v Value) any {
	switch v.kind {
	case typeInt:
		return v.int()
	case typeFloat:
		return v.float()
	case typeString:
		return v.ref.Text()
	case typeBoolean:
		return v.bits != 0
	case typeFunction, typeObject:
		return v
	}
	return nil
}

func (values) Position(index Value, length int) int {
	i := index.int()
	if i < 0 {
		i += int64(length)
	}
	if i < 0 || i >= int64(length) {
		return -1
	}
	return int(i)
}

func (v Value) truth() (truth, ok bool) {
	switch v.kind {
	case typeFloat:
		return v.float() != 0, true
	case typeList, typeDict:
		return len(v.ref.Parts().Items) > 0, true
	case typeString:
		return v.ref.Text() == "true", v.ref.Text() == "true" || v.ref.Text() == "false"
	}
	return v.bits != 0, v.kind&typeTruth != 0
}

func (values) Truth(r *run, v Value, need *formula.Need) bool {
	truth, ok := v.truth()
	if !ok && v.kind == typeString {
		r.FailAt(need.At, `%s takes only the strings "true" and "false", but %s is %s; to test for text, write s != ''`,
			need.Who, formula.Called(r.Unit.File, need.At), values{}.Describe(v))
	} else if !ok {
		r.Unmet(v, *need)
	}
	return truth
}
