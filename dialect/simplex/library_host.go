package simplex

import (
	"reflect"
	"slices"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// These members read a list or dict of the host without converting it. simplex
// has no null, so one null anywhere in it would otherwise fail the run.

func typeOf(x operand) formula.Types {
	switch x.View.Kind {
	case host.List:
		return typeList
	case host.Fields:
		return typeDict
	}
	return x.Value.Type()
}

// isNull also holds for a cell such as #N/A, which these members take for missing.
func isNull(view host.Value) bool {
	fn, isFunc := view.Func()
	return view.Kind == host.Null || view.IsBroken() || isFunc && reflect.ValueOf(fn).IsNil()
}

// hostPart returns an item or an entry, or null if there is none.
func hostPart(r *run, view host.Value, key value) (part host.Value) {
	if view.Kind == host.List {
		if i := key.Position(view.Len()); i >= 0 {
			part = view.Index(i)
		}
		return part
	}
	r.Walk(len(key.Text()))
	// A table's column answers to other spellings too, which are not among its keys.
	if view.Table() == nil || slices.Contains(view.Names(), key.Text()) {
		part, _ = view.Field(key.Text())
	}
	return part
}

func hostGet(r *run, x operand, args []value, at *source.Span) operand {
	if part := hostPart(r, x.View, args[0]); !isNull(part) {
		return r.Reach(x, part, at)
	}
	return operand{Value: args[1]}
}

func hostHasKey(r *run, x operand, args []value, _ *source.Span) operand {
	return operand{Value: formula.Bool(!isNull(hostPart(r, x.View, args[0])))}
}

func hostKeys(r *run, x operand, _ []value, _ *source.Span) operand {
	items := r.Items(x.View.NumFields())
	r.Step(4 * len(items))
	for i, key := range slices.Sorted(slices.Values(x.View.Names())) {
		items[i] = formula.Text(key)
	}
	return operand{Value: r.List(items)}
}

func hostHasItem(r *run, x operand, args []value, at *source.Span) operand {
	found := false
	for i := 0; !found && i < x.View.Len(); i++ {
		found = hostEqual(r, x.View.Index(i), args[0], at)
	}
	return operand{Value: formula.Bool(found)}
}

// hostEqual is [formula.Run.Equal] for the host's data, in which a null equals nothing.
func hostEqual(r *run, view host.Value, v value, at *source.Span) bool {
	r.Step(1)
	if isNull(view) {
		return false
	}
	x := r.Reach(operand{}, view, at)
	if x.View.Kind == host.Null {
		return r.Equal(x.Value, v)
	}
	if typeOf(x) != v.Type() || length(r, x) != len(v.Parts().Items) {
		return false
	}
	for i, item := range v.Parts().Items {
		key := formula.Int(int64(i))
		if v.Type() == typeDict {
			key = formula.Text(v.Parts().Keys[i])
		}
		if !hostEqual(r, hostPart(r, view, key), item, at) {
			return false
		}
	}
	return true
}
