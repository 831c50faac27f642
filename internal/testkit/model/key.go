package model

import (
	"cmp"
	"reflect"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/source"
)

// The walker's functions that take a key or a test.

// key returns an item's key, by the function's arguments: none, an arrow, or the name of a field. That of a test may be missing.
func (w *walker) key(item any, args []any, isTest bool, at source.Span) any {
	if len(args) == 0 {
		return item
	}
	if arrow, ok := args[0].(*ast.ArrowExpr); ok {
		return w.withLocals(map[string]any{arrow.Var.Name: item}, func() any { return w.read(arrow.Body, isTest) })
	}
	if item == nil && isTest {
		return missing{}
	}
	return as[rec](item, at).field(args[0].(str).s, at, isTest)
}

// callWithKey reads each item when its turn comes, as a for loop does.
func (w *walker) callWithKey(f *builtin.Func, x *vec, args []any, at source.Span) any {
	var keys, distinct, texts, types []any
	var groups []*vec
	v := &vec{}
	for i := range len(x.items) {
		item := x.items[i]
		key := w.key(item, args, f.Params[0].IsTest, at)
		switch f.Name {
		case "find":
			if isGiven(key) {
				return item
			}
		case "where":
			if isGiven(key) {
				v.items = append(v.items, item)
			}
		case "unique", "groupBy":
			read := w.compared(key)
			now := snapshot(read, func(leaf any) any {
				return map[bool]any{true: w.string(leaf, at), false: bare(leaf)}[typeOf(leaf) == builtin.String]
			}, at, 0)
			texts = append(texts, snapshot(read, func(leaf any) any { return w.string(leaf, at) }, at, 0))
			types = append(types, snapshot(key, func(leaf any) any { return typeOf(leaf) }, at, 0))
			for j := range i {
				demand(!reflect.DeepEqual(texts[j], texts[i]) || reflect.DeepEqual(types[j], types[i]), at)
			}
			j := slices.IndexFunc(distinct, func(other any) bool { return reflect.DeepEqual(other, now) })
			if j < 0 {
				j, distinct, groups = len(groups), append(distinct, now), append(groups, &vec{})
				v.items = append(v.items, map[string]any{"unique": item, "groupBy": rec{}.with("key", key).with("items", groups[j])}[f.Name])
			}
			groups[j].items = append(groups[j].items, item)
		default:
			v.items, keys = append(v.items, item), append(keys, key)
		}
	}
	switch f.Name {
	case "find":
		return nil
	case "map":
		return &vec{items: keys}
	case "sortText":
		return sortedAsText(v.items, keys, at)
	case "sort":
		for _, key := range keys {
			first := keys[max(0, slices.IndexFunc(keys, func(key any) bool { return key != nil }))]
			demand(key == nil || typeOf(key) == typeOf(first) && typeOf(key) != builtin.Record, at)
		}
		return sortedBy(v.items, keys, func(a, b any) int { return order(a, b, at, 0) })
	}
	return v
}

// snapshot returns what a key is now, as Go values that are deeply equal for the same key.
// Each number or string in it counts as what leaf gives.
func snapshot(key any, leaf func(any) any, at source.Span, depth int) any {
	switch key := key.(type) {
	case nil:
		return nil
	case *vec:
		demand(depth < 1000, at)
		items := []any{}
		for _, item := range key.items {
			items = append(items, snapshot(item, leaf, at, depth+1))
		}
		return items
	case rec:
		fields := map[string]any{}
		for name, field := range key.fields {
			fields[norm.NFC.String(name)] = snapshot(field, leaf, at, depth+1)
		}
		return fields
	}
	return leaf(key)
}

func sortedBy(items, keys []any, compare func(a, b any) int) *vec {
	positions, v := make([]int, len(items)), &vec{}
	for i := range positions {
		positions[i] = i
	}
	slices.SortStableFunc(positions, func(i, j int) int { return compare(keys[i], keys[j]) })
	for _, i := range positions {
		v.items = append(v.items, items[i])
	}
	return v
}

func order(a, b any, at source.Span, depth int) int {
	if a == nil || b == nil {
		return cmp.Compare(boolean(a == nil), boolean(b == nil))
	}
	switch a := bare(a).(type) {
	case float64:
		return cmp.Compare(a, as[float64](b, at))
	case str:
		return cmp.Compare(a.s, as[str](b, at).s)
	}
	demand(depth < 1000, at)
	return slices.CompareFunc(as[*vec](a, at).items, as[*vec](b, at).items, func(a, b any) int { return order(a, b, at, depth+1) })
}
