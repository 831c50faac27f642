package host

import (
	"errors"
	"fmt"
	"reflect"
	"strconv"

	"github.com/sscript-lang/sscript/internal/budget"
)

// A Builder makes a language's values of type V out of host data.
type Builder[V any] interface {
	// Scalar gets every kind but List, Fields and Invalid. The words of its
	// error follow the value's path, as in "is null, which simplex does not have".
	Scalar(v Value) (V, error)
	List(items []V) V
	// Record must not change names.
	Record(names []string, values []V) V
}

// A FuncBuilder is a [Builder] that makes function values of the Go funcs in the data. A nil func is Null to it.
type FuncBuilder[V any] interface {
	// Func fails if the signature is of no use, as [NewFunc] does.
	Func(fn any) (V, error)
}

// MaxDepth is how deeply data and values may be nested when they are walked whole.
const MaxDepth = 1000

// itemSize is what one converted item is charged, in bytes.
const itemSize = 48

// Convert builds the whole of v at once and charges b for it. It is for a language
// whose values cannot be views. Its errors name the path from the variable called name.
func Convert[V any](name string, v Value, build Builder[V], b *budget.Budget) (V, error) {
	out, err := convert(v, build, b, 0)
	if err == nil {
		return out, nil
	}
	if bad, ok := errors.AsType[*pathError](err); ok {
		return out, fmt.Errorf("%s%s %w", name, bad.path, bad.err)
	}
	return out, err
}

type pathError struct {
	path string
	err  error
}

func (e *pathError) Error() string { return e.path + " " + e.err.Error() }

func within(step string, err error) error {
	if bad, ok := errors.AsType[*pathError](err); ok {
		bad.path = step + bad.path
	}
	return err
}

func convert[V any](v Value, build Builder[V], b *budget.Budget, depth int) (out V, err error) {
	var names []string
	switch v.Kind {
	case Invalid:
		fn, isFunc := v.Func()
		funcs, takesFuncs := build.(FuncBuilder[V])
		if !isFunc || !takesFuncs {
			return out, &pathError{err: v.Err()}
		}
		if reflect.ValueOf(fn).IsNil() {
			return convert(Value{}, build, b, depth)
		}
		out, err = funcs.Func(fn)
		if err != nil {
			return out, &pathError{err: fmt.Errorf("is a Go func that cannot be used: %w", err)}
		}
		return out, nil
	case Iterator:
		v, err = v.Collect(b)
		if err != nil {
			return out, err
		}
		return convert(v, build, b, depth)
	case Fields:
		names = v.Names()
	case List:
	default:
		out, err = build.Scalar(v)
		if err != nil {
			return out, &pathError{err: err}
		}
		return out, nil
	}
	if depth >= MaxDepth {
		return out, errors.New("the data holds itself, or is nested over 1,000 deep")
	}
	n := len(names)
	if v.Kind == List {
		n = v.Len()
	}
	if err := b.Alloc(n, itemSize); err != nil {
		return out, err
	}
	items := make([]V, n)
	for i := range items {
		if err := b.Step(2); err != nil {
			return out, err
		}
		if v.Kind == List {
			items[i], err = convert(v.Index(i), build, b, depth+1)
			if err != nil {
				return out, within("["+strconv.Itoa(i)+"]", err)
			}
			continue
		}
		item, _ := v.Field(names[i])
		items[i], err = convert(item, build, b, depth+1)
		if err != nil {
			return out, within("."+names[i], err)
		}
	}
	if v.Kind == List {
		return build.List(items), nil
	}
	return build.Record(names, items), nil
}
