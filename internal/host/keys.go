package host

import (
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
	case zero.CanInt() || zero.CanUint():
		return formMap
	}
	return formUnreadable
}

// keyName returns the name of a key that is a string or an integer.
func keyName(key reflect.Value) string {
	switch {
	case key.CanInt():
		return strconv.FormatInt(key.Int(), 10)
	case key.CanUint():
		return strconv.FormatUint(key.Uint(), 10)
	}
	return key.String()
}

// longestInteger is the most bytes in the name of an integer key.
const longestInteger = 20

// keyNamed is the inverse of keyName, so "01" and "+1" name no integer.
func keyNamed(name string, t reflect.Type) (key reflect.Value, ok bool) {
	if t.Kind() == reflect.String {
		return reflect.ValueOf(name).Convert(t), true
	}
	if len(name) > longestInteger {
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

// marshalKeys reads the map at p as a record.
// No name can be found without marshaling every key, so that is done once, here.
func (t *goType) marshalKeys(p Pointer) Value {
	items, o := map[string]any{}, &origin{of: t, at: p}
	for key, item := range reflect.NewAt(t.rtype, p).Elem().Seq2() {
		var text []byte
		var err error
		m, ok := reflect.TypeAssert[encoding.TextMarshaler](key)
		if ok && (key.Kind() != reflect.Pointer || !key.IsNil()) {
			if panicked := guard(func() { text, err = m.MarshalText() }); panicked != nil {
				err = panicked
			}
		}
		if err != nil {
			return invalid("is a Go %s with a key whose MarshalText failed: %w", t.rtype, err)
		}
		if _, taken := items[string(text)]; taken {
			return invalid("is a Go %s in which two keys have the same text", t.rtype)
		}
		items[string(text)] = item.Interface()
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
