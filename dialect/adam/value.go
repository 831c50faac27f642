package adam

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A Value is the result of an expression. It never changes, and may be given back
// as data or by a host function. The zero Value is empty.
type Value struct {
	kind formula.Types
	num  float64            // a number; 1 for true
	ref  formula.Ref[Value] // the text or the parts
}

const (
	typeEmpty formula.Types = 1 << iota
	typeBoolean
	typeNumber
	typeString
	typeName
	typeArray
	typeDictionary
)

var typing = &formula.Typing{
	Names: []formula.TypeName{
		{Types: typeBoolean, Article: "a ", Noun: "boolean"},
		{Types: typeNumber, Article: "a ", Noun: "number"},
		{Types: typeString, Article: "a ", Noun: "string"},
		{Types: typeName, Article: "a ", Noun: "name"},
		{Types: typeArray, Article: "an ", Noun: "array"},
		{Types: typeDictionary, Article: "a ", Noun: "dictionary"},
		{Types: typeEmpty, Noun: "empty"},
	},
	List: typeArray, Position: typeNumber,
	Dict: typeDictionary, Key: typeName,
	Condition: typeBoolean,
	Keywords:  keywords,
	Advice:    advice,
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

var empty = Value{kind: typeEmpty}

func number(x float64) Value { return Value{kind: typeNumber, num: x} }
func text(s string) Value    { return Value{kind: typeString, ref: formula.TextRef[Value](s)} }

func boolean(b bool) Value {
	if b {
		return Value{kind: typeBoolean, num: 1}
	}
	return Value{kind: typeBoolean}
}

// Name returns the value that a source writes as @word, for use in data.
func Name(word string) Value { return Value{kind: typeName, ref: formula.TextRef[Value](word)} }

// Type returns "empty", "boolean", "number", "string", "name", "array" or "dictionary".
func (v Value) Type() string { return typing.Nouns(cmp.Or(v.kind, typeEmpty)) }

// Bool returns the truth of v. Only a boolean has one.
func (v Value) Bool() (bool, error) {
	if v.kind != typeBoolean {
		return false, fmt.Errorf("only a boolean is true or false, but this is %s", values{}.Describe(v))
	}
	return v.num != 0, nil
}

// String returns the value as a source would write it, so a string has its quotes.
func (v Value) String() string { return formula.Text(v, write) }

// Interface returns nil, or a bool, float64, string, []any or map[string]any. A name is its word, without the @.
func (v Value) Interface() any { return formula.Interface(values{}, v) }

func write(v Value, put func(string)) {
	switch v.kind {
	case typeBoolean:
		put(strconv.FormatBool(v.num != 0))
	case typeNumber:
		put(formula.Decimal(v.num, "nan"))
	case typeString:
		writeString(v.ref.Text(), put)
	case typeName:
		put("@")
		put(v.ref.Text())
	case typeArray, typeDictionary:
		v.ref.Parts().Write(put, write)
	default:
		put("empty")
	}
}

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

func equal(r *run, a, b Value) bool {
	if a.ref.Parts() != nil {
		return a.kind == b.kind && a.ref.Parts().Equal(r, b.ref.Parts(), equal)
	}
	return a.kind == b.kind && a.num == b.num && r.SameText(a.ref.Text(), b.ref.Text())
}

// values is Adam's [formula.Values].
type values struct{}

func (values) Typing() *formula.Typing               { return typing }
func (values) TypeOf(v Value) formula.Types          { return v.kind }
func (values) TextSize(v Value) int                  { return len(v.ref.Text()) + formula.DecimalSize(v.num) }
func (values) PartsOf(v Value) *formula.Parts[Value] { return v.ref.Parts() }
func (values) KeyOf(key Value) string                { return key.ref.Text() }
func (values) Boolean(b bool) Value                  { return boolean(b) }

func (values) FromParts(p *formula.Parts[Value]) Value {
	if p.IsDict {
		return Value{kind: typeDictionary, ref: formula.PartsRef(p)}
	}
	return Value{kind: typeArray, ref: formula.PartsRef(p)}
}

func (values) Describe(v Value) string {
	switch v.kind {
	case typeString:
		return "the string " + wording.Quote(v.ref.Text())
	case typeBoolean, typeNumber, typeName:
		return "the " + v.Type() + " " + wording.Shorten(v.String())
	}
	return typing.Phrase(cmp.Or(v.kind, typeEmpty))
}

func (values) FromHost(view host.Value) (Value, error) {
	switch view.Kind {
	case host.Bool:
		return boolean(view.Bool()), nil
	case host.Int:
		return number(float64(view.Int())), nil
	case host.Float, host.BigInt:
		return number(formula.Float(view)), nil
	case host.String:
		return text(view.Text()), nil
	case host.Native:
		return cmp.Or(host.NativeOf[Value](view), empty), nil
	}
	return empty, nil
}

func (values) ToHost(v Value) any {
	switch v.kind {
	case typeBoolean:
		return v.num != 0
	case typeNumber:
		return v.num
	case typeString, typeName:
		return v.ref.Text()
	}
	return nil
}

func (values) Position(index Value, length int) int {
	if i := math.Trunc(index.num); 0 <= i && i < float64(length) {
		return int(i)
	}
	return -1
}

func (values) Truth(r *run, v Value, need *formula.Need) bool {
	if v.kind != typeBoolean {
		r.Unmet(v, *need)
	}
	return v.num != 0
}
