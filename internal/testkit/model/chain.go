package model

import (
	"math"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// The walker's chains: a value with its fields, subscripts and calls.

// missing is what a lenient read gives for what is not there.
type missing struct{}

func absent(lenient bool, at source.Span) any {
	demand(lenient, at)
	return missing{}
}

// isGiven is "v?".
func isGiven(v any) bool {
	switch v := bare(v).(type) {
	case float64:
		return math.Abs(v) > fuzz
	case str:
		return v.s != ""
	case *vec:
		return len(v.items) > 0
	case rec:
		return len(v.names) > 0
	}
	return false
}

// read evaluates e as a chain, from its last step back to its start.
func (w *walker) read(e ast.Expr, lenient bool) any {
	switch x := node.Unparen(e).(type) {
	case *ast.Ident:
		v, ok := w.variable(x.Name)
		if constant, is := map[string]any{"true": true, "false": false, "null": nil}[x.Name]; is && !ok {
			v, ok = fromData(constant, false), true
			w.vars[x.Name] = v
		}
		if !ok {
			return absent(lenient, x.At)
		}
		return v
	case *ast.CallExpr:
		return w.atCall(x, lenient)
	case *ast.PostfixExpr:
		switch before := node.Receiver(x); last := x.Suffixes[len(x.Suffixes)-1].(type) {
		case *ast.Call:
			v := w.callOn(before, last, nil, lenient)
			if s, ok := v.(str); ok && s.s == "" && w.places.IsInPlace(x) { // a loop with no passes is text too
				return w.rendered("", x)
			}
			return v
		default:
			return w.member(w.read(before, lenient), before.Span(), last, lenient)
		}
	}
	return w.eval(e)
}

// member returns a field or an item of v.
func (w *walker) member(v any, subject source.Span, s ast.Suffix, lenient bool) any {
	if lenient && (v == nil || v == any(missing{})) {
		return missing{}
	}
	if f, ok := s.(*ast.Field); ok {
		for _, form := range builtin.Lookup(f.Name.Name) {
			demand(typeOf(v) == builtin.Record || typeOf(v)&form.On == 0, f.Name.At) // a call without its parentheses
		}
		return as[rec](v, subject).field(f.Name.Name, f.Name.At, lenient)
	}
	index := s.(*ast.Index).X
	if r, ok := v.(rec); ok {
		return r.field(w.reading(as[str](w.eval(index), index.Span()), false).s, index.Span(), lenient)
	}
	list, i := as[*vec](v, subject), integer(w.number(index))
	if i < 0 || i >= len(list.items) {
		return absent(lenient, index.Span())
	}
	return list.items[i]
}

// callOn calls a function whose first argument is x.
func (w *walker) callOn(x ast.Expr, call *ast.Call, block *ast.BlockExpr, lenient bool) any {
	name := call.Name.Name
	def, _ := w.find(name)
	catches := def == nil && (name == "default" || name == "exists")
	before := w.frame
	before.inRaw = w.inRaw || def == nil && name == "raw"
	v := w.in(before, func() any { return w.read(x, lenient || catches) })
	takesTrivial := def != nil || slices.ContainsFunc(builtin.Lookup(name), func(f *builtin.Func) bool { return f.On&builtin.Trivial != 0 })
	isMissing := v == any(missing{})
	switch {
	case catches && name == "exists":
		return answer(v != nil && !isMissing)
	case catches:
		if s, isString := v.(str); v == nil || isMissing || isString && s.s == "" {
			return w.eval(call.Args[0])
		}
		if y, isCall := call.Args[0].(*ast.CallExpr); !isCall || y.Name.Name != "fail" {
			w.read(call.Args[0], true)
		}
		return v
	case isMissing || lenient && v == nil && !takesTrivial:
		return missing{}
	}
	return w.call([]any{v}, x.Span(), call, block)
}
