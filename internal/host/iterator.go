package host

import (
	"reflect"

	"github.com/sscript-lang/sscript/internal/budget"
)

// yielded returns what a func of the form of iter.Seq or iter.Seq2 yields. Key is nil for the first, and
// item for any other type.
func yielded(t reflect.Type) (key, item reflect.Type) {
	switch {
	case t.Kind() != reflect.Func:
	case t.CanSeq():
		return nil, t.In(0).In(0)
	case t.CanSeq2() && mapForm(t.In(0).In(0)) != formUnreadable:
		return t.In(0).In(0), t.In(0).In(1)
	}
	return nil, nil
}

// Collect runs an Iterator to its end under the limits, and returns a List, Fields or Invalid.
// It does so once in a run, since many an iterator has nothing more to give the second time.
func (v Value) Collect(b *budget.Budget) (Value, error) {
	o := v.origin()
	for o.inner != nil {
		o = o.inner
	}
	same := Value{Kind: Iterator, Ptr: v.Ptr, Aux: Pointer(o.shape.reader.typeOf(o.shape.rtype))}
	if known, ok := b.Collected[same].(Value); ok {
		return known, nil
	}
	all, err := o.shape.collect(reflect.NewAt(o.shape.rtype, Pointer(&v.Ptr)).Elem(), b)
	if b.Collected == nil {
		b.Collected = map[any]any{}
	}
	b.Collected[same] = all
	return all, err
}

func (t *goType) collect(fn reflect.Value, b *budget.Budget) (all Value, stopped error) {
	key, item := yielded(t.rtype)
	items, record := reflect.MakeSlice(reflect.SliceOf(item), 0, 0), NewRecord(nil, nil)
	add := func(args []reflect.Value) []reflect.Value {
		if stopped != nil || all.Kind == Invalid {
			panic("it went on after yield had returned false")
		}
		last := args[len(args)-1]
		stopped = pay(b, args)
		if key == nil {
			items = reflect.Append(items, last)
		} else if name, err := nameOfKey(args[0]); err != nil {
			all = invalid("is a Go %s with a key whose MarshalText failed: %w", t.rtype, err)
		} else if record.Header.Find(name) >= 0 {
			all = invalid("is a Go %s that gives the same key twice, which a record cannot hold", t.rtype)
		} else {
			record.Set(name, last.Interface())
		}
		return []reflect.Value{reflect.ValueOf(stopped == nil && all.Kind != Invalid)}
	}
	var err error
	if !fn.IsNil() {
		err = guard(func() { fn.Call([]reflect.Value{reflect.MakeFunc(t.rtype.In(0), add)}) })
	}
	switch {
	case stopped != nil || all.Kind == Invalid:
		return all, stopped
	case err != nil:
		return invalid("is a Go %s that failed: %w", t.rtype, err), nil
	case key != nil:
		record.keyType = key
		return t.reader.Read(record), nil
	}
	return Value{Kind: List, Bits: uint64(items.Len()), Ptr: items.UnsafePointer(), Aux: Pointer(t.elem)}, nil
}

// pay charges for keeping what an iterator has yielded. It looks at the context each time, as the iterator may be slow.
func pay(b *budget.Budget, yielded []reflect.Value) error {
	size := itemSize
	for _, x := range yielded {
		size += 2 * int(x.Type().Size())
		if x.Kind() == reflect.String || x.Kind() == reflect.Slice {
			size += x.Len()
		}
	}
	if err := b.Alloc(size, 1); err != nil {
		return err
	}
	b.Spend(2 * converterSteps)
	return b.Settle()
}
