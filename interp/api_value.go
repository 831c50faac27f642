package interp

import (
	"context"
	"fmt"
	"reflect"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// A Value is the result of an expression, or an argument of a host function: a
// number, string, vector, record or the trivial value, which is the zero Value.
// It never changes and holds no cycle. It may be passed back as data.
type Value struct {
	v value // a vector is a view of []Value, and a record a *host.Record of them
}

func (v Value) value() value {
	if v.v.kind == unset {
		return trivial
	}
	return v.v
}

// Type returns "number", "string", "vector", "record" or "trivial".
func (v Value) Type() string { return v.value().typ().Name() }

// String returns v as a hole writes it, unescaped, and a record as its json().
func (v Value) String() string {
	if v.v.is(kindString) {
		return v.v.string()
	}
	// The value was paid for when it was made, so nothing here can fail.
	r := &run{}
	r.Unit = &engine.Unit{Limits: budget.Resolved(Limits{Steps: -1, Memory: -1})}
	_ = r.Budget.Start(context.Background(), &r.Unit.Limits)
	r.enter(&errorSite{})
	return r.shown(v, nil)
}

// shown returns v as h writes it, and a record as its json(). With a nil hole nothing is escaped.
func (r *run) shown(v Value, h *hole) string {
	start := r.hold()
	r.display(v.value(), h)
	return r.capture(start)
}

func (r *run) display(v value, h *hole) {
	switch {
	case v.is(kindRecord) && h != nil:
		r.writeValue(text(r.shown(Value{v}, nil)), h, 0)
	case v.is(kindRecord):
		r.writeJSON(v, jsonStyle{quotes: escape.ScriptQuotes}, 0)
	case v.is(kindVector):
		for i := range v.length() {
			r.display(r.item(v, i), h)
		}
	default:
		r.writeValue(v, h, 0)
	}
}

// Interface returns v as a float64, string, []any, map[string]any or nil,
// or as a bool if it is a boolean or the result of a test.
func (v Value) Interface() any {
	if v.v.is(isBoolean | isAnswer) {
		return v.v.num != 0
	}
	return v.partsAs(Value.Interface)
}

// partsAs is parts with each item or field converted.
func (v Value) partsAs(convert func(Value) any) any {
	switch x := v.parts().(type) {
	case []Value:
		items := make([]any, len(x))
		for i, item := range x {
			items[i] = convert(item)
		}
		return items
	case map[string]Value:
		fields := make(map[string]any, len(x))
		for name, field := range x {
			fields[name] = convert(field)
		}
		return fields
	default:
		return x
	}
}

// parts is like Interface, but goes only one level down.
func (v Value) parts() any {
	switch {
	case v.v.is(kindNumber):
		return v.v.num
	case v.v.is(kindString):
		return v.v.string()
	case v.v.is(kindVector):
		items := make([]Value, v.v.length())
		for i := range items {
			items[i] = host.NativeOf[Value](v.v.list().Index(i))
		}
		return items
	case v.v.is(kindRecord):
		fields := map[string]Value{}
		for _, name := range v.v.fields().Names() {
			field, _ := v.v.fields().Field(name)
			fields[name] = host.NativeOf[Value](field)
		}
		return fields
	}
	return nil
}

// Bool returns the truth of v. Only a number has one: it is false within a millionth of 0.
func (v Value) Bool() (bool, error) {
	if !v.v.is(kindNumber) {
		return false, fmt.Errorf("only a number is true or false, but this is %s", v.value().describe())
	}
	return builtin.IsTrue(v.v.num), nil
}

// export copies v out of the run, and charges for all of it. For an argument of a host function, want is the
// parameter's type; host data of exactly that type is then not copied, so that the function gets the original.
func (r *run) export(v value, want reflect.Type, depth int) Value {
	if want != nil {
		if given, ok := r.asGiven(v, want, depth); ok {
			return given
		}
	} else if v.is(kindVector|kindRecord) && v.origin().MarshalsJSON() { // The copy would lose what hides its parts.
		v = r.asJSON(v, depth)
	}
	switch v.typ() {
	case builtin.Number:
		own := number(v.num + 0).with(v.kind &^ (hasOrigin | isSpelled)) // never -0
		if v.is(isSpelled) {
			own = own.spelled(new(v.spelling()))
		}
		return Value{own}
	case builtin.String:
		r.Alloc(v.size(), 1)
		const kept = markup | fragment | allDigits | isResult | trustedHTML | trustedCode | isZeroTime
		return Value{text(v.string()).with(v.kind & kept)}
	case builtin.Vector:
		r.Descend(depth)
		r.Alloc(v.length()+1, valueSize)
		items, wantItem := make([]Value, v.length()), host.ItemType(want)
		for i := range items {
			r.Step(1)
			items[i] = r.export(r.itemAt(v, i, depth), wantItem, depth+1)
		}
		return Value{view(r.Unit.Reader.Read(items))}
	case builtin.Record:
		r.Descend(depth)
		names := r.names(v)
		r.Alloc(len(names)+1, 4*valueSize)
		fields := make([]any, len(names))
		for i, name := range names {
			r.Alloc(len(name), 1)
			fields[i] = r.export(r.fieldAt(v, name, depth), r.Unit.Reader.FieldType(want, name), depth+1)
		}
		return Value{record(r.Unit.Reader.Read(host.NewRecord(names, fields)))}
	}
	return Value{}
}
