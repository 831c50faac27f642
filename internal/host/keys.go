package host

import (
	"cmp"
	"encoding"
	"maps"
	"reflect"
	"slices"
	"strconv"
)

// This file names the keys of maps as encoding/json does.

// mapForm returns how a map with such keys is read.
func mapForm(key reflect.Type) form {
	switch zero := reflect.Zero(key); {
	case key.Kind() == reflect.String:
		return formMap
	case key.Implements(reflect.TypeFor[encoding.TextMarshaler]()):
		return formMarshalerMap
	case zero.CanInt() || zero.CanUint() || zero.CanFloat():
		return formMap
	}
	return formUnreadable
}

func (t *goType) hasNumberKeys() bool {
	return t.form == formMap && t.rtype.Key().Kind() != reflect.String
}

// Keys reports whether the names of a Fields value stand for numbers, and whether an iterator has yielded them.
func (v Value) Keys() (areNumbers, areYielded bool) {
	if v.goType().form != formRecord || v.record().keyType == nil {
		return v.goType().hasNumberKeys(), false
	}
	key := v.record().keyType
	return mapForm(key) == formMap && key.Kind() != reflect.String, true
}

func compareNumbers(a, b reflect.Value) int {
	switch {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	}
	return cmp.Compare(a.Float(), b.Float())
}

// nameOfKey returns the name of a key of any type that [mapForm] accepts.
func nameOfKey(key reflect.Value) (name string, err error) {
	if mapForm(key.Type()) == formMap {
		return keyName(key), nil
	}
	var text []byte
	m, ok := reflect.TypeAssert[encoding.TextMarshaler](key)
	if ok && (key.Kind() != reflect.Pointer || !key.IsNil()) {
		if panicked := guard(func() { text, err = m.MarshalText() }); panicked != nil {
			err = panicked
		}
	}
	return string(text), err
}

// keyName returns the name of a key that is a string or a number.
func keyName(key reflect.Value) string {
	switch {
	case key.CanInt():
		return strconv.FormatInt(key.Int(), 10)
	case key.CanUint():
		return strconv.FormatUint(key.Uint(), 10)
	case key.CanFloat():
		return strconv.FormatFloat(key.Float(), 'f', -1, key.Type().Bits())
	}
	return key.String()
}

// longestNumber is more bytes than the name of a key that is a number has.
const longestNumber = 400

// keyNamed is the inverse of keyName, so "01" and "+1" name no integer.
func keyNamed(name string, t reflect.Type) (key reflect.Value, ok bool) {
	if t.Kind() == reflect.String {
		return reflect.ValueOf(name).Convert(t), true
	}
	if len(name) > longestNumber {
		return key, false
	}
	// A name that cannot be parsed, or is out of range, differs from that of the key that it gives.
	key = reflect.New(t).Elem()
	if key.CanInt() {
		n, _ := strconv.ParseInt(name, 10, 64)
		key.SetInt(n)
	} else if key.CanUint() {
		n, _ := strconv.ParseUint(name, 10, 64)
		key.SetUint(n)
	} else if key.CanFloat() {
		x, _ := strconv.ParseFloat(name, t.Bits())
		key.SetFloat(x)
	} else {
		return key, false
	}
	return key, keyName(key) == name
}

// mapItem returns the named item of a formMap. It is invalid if there is none.
func (v Value) mapItem(name string) reflect.Value {
	key, ok := keyNamed(name, v.goType().rtype.Key())
	if !ok {
		return reflect.Value{}
	}
	return v.otherMap().MapIndex(key)
}

// mapField is [Value.Field] for a formMap. Reflection allocates twice, so the usual maps are indexed as
// maps of the same shape.
func (v Value) mapField(name string) (_ Value, ok bool) {
	if item := v.goType().item; item != nil && item.typing == nil {
		switch item.form {
		case formString:
			s, ok := itemAs[string](v, name)
			return found(stringValue(s, nil), ok)
		case formInt64:
			n, ok := itemAs[int64](v, name)
			return found(intValue(n), ok)
		case formFloat64:
			x, ok := itemAs[float64](v, name)
			return found(floatValue(x), ok)
		case formBool:
			b, ok := itemAs[bool](v, name)
			return found(boolValue(b), ok)
		case formPointer:
			p, ok := itemAs[Pointer](v, name)
			return found(item.elem.follow(p, 0), ok)
		}
	}
	if x := v.mapItem(name); x.IsValid() {
		return v.goType().reader.Read(x.Interface()), true
	}
	return Value{}, false
}

func itemAs[T any](v Value, name string) (_ T, ok bool) {
	item, ok := (*(*map[string]T)(Pointer(&v.Ptr)))[name]
	return item, ok
}

// found returns v if ok, and otherwise Null.
func found(v Value, ok bool) (Value, bool) {
	if !ok {
		return Value{}, false
	}
	return v, true
}

// marshalKeys reads the map at p as a record.
// No name can be found without marshaling every key, so that is done once, here.
func (t *goType) marshalKeys(p Pointer) Value {
	items, o := map[string]any{}, &origin{of: t, at: p}
	for key, item := range reflect.NewAt(t.rtype, p).Elem().Seq2() {
		text, err := nameOfKey(key)
		if err != nil {
			return invalid("is a Go %s with a key whose MarshalText failed: %w", t.rtype, err)
		}
		if _, taken := items[text]; taken {
			return invalid("is a Go %s in which two keys have the same text", t.rtype)
		}
		items[text] = item.Interface()
		o.steps += 2*converterSteps + len(text)/4
		o.size += 2*itemSize + len(text) + int(item.Type().Size())
	}
	names := slices.Sorted(maps.Keys(items))
	values := make([]any, len(names))
	for i, name := range names {
		values[i] = items[name]
	}
	v := t.reader.Read(NewRecord(names, values)).from(o)
	o.shape = t
	return v
}
