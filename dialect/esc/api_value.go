package esc

import (
	"context"
	"strings"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
)

// A Value is a value that a run has handed to the host. It never changes, and may be
// given to any run, as data, an argument or a function's result. The zero Value is void.
type Value struct{ v value }

// unbounded returns a run for walking a Value, whose size was bounded when it was made.
func unbounded() *run {
	r := &run{Run: engine.Run{Unit: &engine.Unit{Limits: budget.Resolved(Limits{Steps: -1})}}}
	r.Check(r.Budget.Start(context.Background(), &r.Unit.Limits))
	return r
}

// IsVoid reports whether v is void.
func (v Value) IsVoid() bool { return v.v.isVoid() }

// Type returns "void", "number", "array", "map" or "lambda". Text is an array.
func (v Value) Type() string { return v.v.typ().name() }

// Bool returns the truth of v, as an if takes it. Every value has one, so the error is always nil.
func (v Value) Bool() (bool, error) { return v.v.isTrue(), nil }

// String returns v as print writes it. Text is then a list of codes; see [Value.Text].
func (v Value) String() string {
	var out strings.Builder
	renderer{run: unbounded(), write: func(s string) { out.WriteString(s) }}.value(v.v, 0)
	return out.String()
}

// Text returns v as say writes it, if it is an array of nothing but characters.
func (v Value) Text() (_ string, ok bool) {
	if !v.v.is(arrayType) {
		return "", false
	}
	return textOf(v.v.obj.items)
}

// Items returns the elements of an array, and nil for any other value.
func (v Value) Items() []Value {
	if !v.v.is(arrayType) {
		return nil
	}
	items := make([]Value, len(v.v.obj.items))
	for i, item := range v.v.obj.items {
		items[i] = Value{item}
	}
	return items
}

// Field returns the entry v.name of a map. It is void if there is none, or if v is no map.
func (v Value) Field(name string) Value {
	if !v.v.is(mapType) {
		return Value{}
	}
	return Value{unbounded().get(v.v.obj, constantText(name))}
}

// Interface returns v as Go data: nil for void, a float64, or an []any for an array, text
// included. A map is a map[string]any if all its keys are text, and else an [][2]any of its keys
// and values in order. A lambda stays a Value.
func (v Value) Interface() any {
	switch v.v.typ() {
	case voidType:
		return nil
	case numberType:
		return v.v.num
	case arrayType:
		items := make([]any, len(v.v.obj.items))
		for i, item := range v.v.obj.items {
			items[i] = Value{item}.Interface()
		}
		return items
	case mapType:
		if fields, ok := fieldsOf(v, Value.Interface); ok {
			return fields
		}
		var pairs [][2]any
		for k, item := range v.v.obj.entries() {
			pairs = append(pairs, [2]any{Value{k}.Interface(), Value{item}.Interface()})
		}
		return pairs
	}
	return v
}

// fieldsOf returns the entries of a map by name, if all its keys are text.
func fieldsOf[T any](v Value, convert func(Value) T) (_ map[string]T, ok bool) {
	var names []string
	for k := range v.v.obj.entries() {
		name, ok := Value{k}.Text()
		if !ok {
			return nil, false
		}
		names = append(names, name)
	}
	fields := make(map[string]T, len(names))
	for _, item := range v.v.obj.entries() {
		fields[names[0]], names = convert(Value{item}), names[1:]
	}
	return fields, true
}
