package host

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

type (
	money struct {
		Cents    int32
		Currency string
	}
	wide struct {
		A, B, C, D, E, F, G, H, I string
		X                         float64
	}
	withID struct {
		ID   [16]byte
		Name string
	}
)

// callInFrame calls fn as a language does.
func callInFrame(t *testing.T, fn any, args ...any) (_ Value, isDirect bool, _ error) {
	f, err := NewFunc(fn)
	require.NoError(t, err)
	var frame Frame
	for i, arg := range args {
		copied := reflect.New(f.Param(i))
		copied.Elem().Set(reflect.ValueOf(arg))
		frame.Slots(len(args))[i].at = copied.UnsafePointer()
	}
	reader := NewReader[Frame]()
	reader.KeepsTypes = true
	v, err := frame.Call(t.Context(), f, nil, reader)
	return v, f.plan != nil, err
}

// A func that reflect has made finds its arguments by reflect's own copy of the compiler's rules.
func TestCallsOfRandomSignatures(t *testing.T) {
	samples := []any{
		"text", -7, int8(-3), uint16(9), int32(-5), int64(1) << 40, 2.5, float32(0.25), true, time.Unix(9, 8).UTC(),
		[]string{"a"}, map[string]int{"k": 1}, &money{1, "USD"}, money{-2, "EUR"}, wide{A: "a", I: "i", X: 1.5},
		withID{[16]byte{15: 1}, "n"}, [3]byte{1, 2, 3}, [1]string{"one"}, struct{}{}, struct{ X, Y float64 }{1, 2},
	}
	random, direct := rand.New(rand.NewPCG(1, 2)), 0
	for range 3000 {
		var ins []reflect.Type
		takesContext, result := random.IntN(3) == 0, samples[random.IntN(len(samples))]
		if takesContext {
			ins = append(ins, reflect.TypeFor[context.Context]())
		}
		args := make([]any, random.IntN(7))
		for i := range args {
			args[i] = samples[random.IntN(len(samples))]
			ins = append(ins, []reflect.Type{reflect.TypeOf(args[i]), reflect.TypeFor[any]()}[random.IntN(5)/4])
		}
		want := append([]any{}, args...)
		isVariadic := len(args) > 0 && random.IntN(3) == 0
		if last := len(ins) - 1; isVariadic {
			item := reflect.ValueOf(args[len(args)-1])
			ins[last], args = reflect.SliceOf(ins[last]), append(args, item.Interface())
			want[len(want)-1] = reflect.Append(reflect.Zero(ins[last]), item, item).Interface()
		}
		failure := []error{nil, nil, errors.New("no")}[random.IntN(3)]
		outs := []reflect.Type{reflect.TypeOf(result), reflect.TypeFor[error]()}[:1+random.IntN(2)]
		signature, got := reflect.FuncOf(ins, outs, isVariadic), []any{}
		fn := reflect.MakeFunc(signature, func(in []reflect.Value) []reflect.Value {
			if takesContext {
				require.Equal(t, t.Context(), in[0].Interface())
				in = in[1:]
			}
			for _, arg := range in {
				got = append(got, arg.Interface())
			}
			return []reflect.Value{reflect.ValueOf(result), reflect.ValueOf(&failure).Elem()}[:len(outs)]
		})
		v, isDirect, err := callInFrame(t, fn.Interface(), args...)
		require.Equal(t, want, got, signature)
		if isDirect {
			direct++
		}
		if len(outs) == 2 && failure != nil {
			require.Same(t, failure, err, signature)
			continue
		}
		require.NoError(t, err, signature)
		require.Equal(t, result, asGo(v), signature)
	}
	require.Equal(t, intRegisters() > 0, direct > 1000)
}

func asGo(v Value) any {
	if x, ok := v.Original(reflect.TypeFor[any]()); ok {
		return x
	}
	return map[Kind]func() any{
		String: func() any { return v.Text() }, Int: func() any { return int(v.Int()) },
		Float: func() any { return v.Float() }, Bool: func() any { return v.Bool() },
	}[v.Kind]()
}

func TestCallsWhileTheCollectorRunsAndTheStackGrows(t *testing.T) {
	var deep func(n int) int
	deep = func(n int) int {
		if n == 0 {
			runtime.GC()
			return 0
		}
		return deep(n-1) + 1
	}
	fn := func(_ context.Context, w wide, m *money, x float64, rest ...string) (string, error) {
		return fmt.Sprint(deep(2000), w.A, w.I, w.X, *m, x, rest), nil
	}
	for i := range 20 {
		s := strings.Repeat("x", i)
		args := []any{wide{A: s + "a", I: s + "i", X: 1}, &money{3, s + "c"}, 0.5, s + "1", s + "2"}
		v, isDirect, err := callInFrame(t, fn, args...)
		runtime.GC()
		require.NoError(t, err)
		require.Equal(t, intRegisters() > 0, isDirect)
		require.Equal(t, fmt.Sprint(2000, s+"a", s+"i", 1, money{3, s + "c"}, 0.5, args[3:]), v.Text())
	}
}
