package host_test

import (
	"context"
	"fmt"
	"io"
	"math"
	"net/netip"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/host"
)

type fields = map[string]value

func values(items ...any) []value {
	list := make([]value, len(items))
	for i, item := range items {
		list[i] = value{item}
	}
	return list
}

func call(t *testing.T, fn any, args ...any) (any, error) {
	f, err := host.NewFunc(fn)
	require.NoError(t, err)
	return host.Call(t.Context(), f, values(args...), func(v value, _ reflect.Type) any { return v.data })
}

// decodes checks what a parameter of type T gets for arg.
func decodes[T any](t *testing.T, arg any, want T) {
	t.Helper()
	got, err := call(t, func(x T) T { return x }, arg)
	assert.NoError(t, err)
	assert.Equal(t, want, got)
}

// refuses checks that a parameter of type T does not take arg, and what it asks for instead.
func refuses[T any](t *testing.T, arg any, want string) {
	t.Helper()
	_, err := call(t, func(T) {}, arg)
	assert.Equal(t, &host.ArgError{Want: want}, err)
}

func TestDecodeNumbers(t *testing.T) {
	decodes(t, 3.0, 3)
	decodes(t, int64(-128), int8(-128))
	decodes(t, 255.0, uint8(255))
	decodes(t, int64(3), 3.0)
	decodes(t, 0.5, float32(0.5))
	decodes(t, float64(-1<<63), int64(math.MinInt64))
	decodes(t, float64(1<<63), uint64(1<<63))
	decodes(t, "9007199254740993", int64(1<<53+1))
	decodes(t, "18446744073709551615", uint64(math.MaxUint64))

	refuses[int64](t, 1.5, "a whole number")
	refuses[int64](t, math.NaN(), "a whole number")
	refuses[int64](t, "12", "a whole number")
	refuses[int64](t, float64(1<<63), "a whole number from -9223372036854775808 to 9223372036854775807")
	refuses[int8](t, int64(128), "a whole number from -128 to 127")
	refuses[uint8](t, 256.0, "a whole number from 0 to 255")
	refuses[uint64](t, int64(-1), "a whole number from 0 to 18446744073709551615")
	refuses[float32](t, 1e39, "a number")
	refuses[float64](t, "1", "a number")
}

func TestDecodeScalars(t *testing.T) {
	type flag bool
	decodes(t, true, flag(true))
	decodes(t, "a", label("a"))
	decodes(t, "ab", []byte("ab"))
	decodes(t, "::1", netip.IPv6Loopback())
	decodes(t, 2.0, new(2))
	decodes(t, nil, (*int)(nil))
	decodes(t, "a", any("a"))
	decodes(t, nil, any(nil))
	decodes(t, 1.5, value{1.5})

	refuses[bool](t, 1.0, "true or false")
	refuses[string](t, nil, "a string")
	refuses[netip.Addr](t, 1.0, "a string")
	_, err := call(t, func(netip.Addr) {}, "x")
	assert.ErrorContains(t, err, "argument 1 must be a string that can be read as a netip.Addr (")
}

func TestDecodeContainers(t *testing.T) {
	type Inner struct{ N int }
	type outer struct {
		*Inner
		*point        // unexported, so it cannot be made
		Name   string `json:"name"`
	}
	decodes(t, values(1.0, 2.0), []int{1, 2})
	decodes(t, values("a", "b"), [2]string{"a", "b"})
	decodes(t, fields{"a": {values(1.0)}}, map[label][]int{"a": {1}})
	decodes(t, fields{"X": {1.0}, "extra": {true}}, &point{X: 1})
	decodes(t, fields{"N": {1.0}, "X": {2.0}, "name": {"a"}}, outer{Inner: &Inner{1}, Name: "a"})
	decodes(t, point{1, 2}, point{1, 2})

	refuses[[]int](t, "a", "a series of items")
	refuses[[2]int](t, values(1.0), "a series of 2 items")
	refuses[point](t, 1.0, "something with named fields")
	refuses[map[string]bool](t, fields{"a": {1.0}}, "something whose field a is true or false")
	refuses[[]outer](t, values(fields{}, fields{"name": {1.0}}), "a series whose item 1 is something whose field name is a string")
	refuses[second[func()]](t, fields{"F": {1.0}}, "something whose field F is left out, as no value fits a Go func()")
}

func TestNewFuncRefuses(t *testing.T) {
	for want, fn := range map[string]any{
		"it must be a Go func that is not nil, but is a int":              1,
		"it must be a Go func that is not nil, but is a func()":           (func())(nil),
		"no value can be passed as its parameter of type chan int":        func(...chan int) {},
		"no value can be passed as its parameter of type map[bool]int":    func(map[bool]int) {},
		"no value can be passed as its parameter of type context.Context": func(int, context.Context) {},
		"it may return at most one result and an error":                   func() (a, b int) { return },
	} {
		_, err := host.NewFunc(fn)
		assert.EqualError(t, err, want)
	}
}

func TestArity(t *testing.T) {
	f, err := host.NewFunc(func(context.Context, string, int) {})
	require.NoError(t, err)
	least, most := f.Arity()
	assert.Equal(t, []int{2, 2}, []int{least, most})

	f, err = host.NewFunc(func(string, ...int) {})
	require.NoError(t, err)
	least, most = f.Arity()
	assert.Equal(t, []int{1, -1}, []int{least, most})
	assert.Equal(t, reflect.TypeFor[int](), f.Param(5))
}

func TestCall(t *testing.T) {
	join := func(ctx context.Context, s string, ns ...int) (string, error) {
		assert.Same(t, t.Context(), ctx)
		return fmt.Sprint(s, ns), nil
	}
	got, err := call(t, join, "a", 1.0, 2.0)
	assert.NoError(t, err)
	assert.Equal(t, "a[1 2]", got)
	_, err = call(t, join, "a", 1.0, "b")
	assert.ErrorContains(t, err, "argument 3 must be a whole number")

	got, err = call(t, func() error { return nil })
	assert.NoError(t, err)
	assert.Nil(t, got)
	got, err = call(t, func() (int, error) { return 1, io.EOF })
	assert.Equal(t, io.EOF, err)
	assert.Nil(t, got)

	_, err = call(t, func() { panic("oops") })
	assert.EqualError(t, err, "it panicked: oops")
	_, err = call(t, func() { panic(io.EOF) })
	assert.ErrorIs(t, err, io.EOF)
}
