package engine

import (
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

func execute(t *testing.T, w io.Writer, limits source.Limits, body func(*Run)) (err error) {
	var r Run
	defer r.Finish(&err)
	r.Start(t.Context(), NewUnit[int](source.NewFile("test", ""), NewConfig([]func(*Config){nil, WithLimits(limits)})), nil)
	r.Open(w)
	body(&r)
	return nil
}

func TestOutputBeforeAFailureIsKept(t *testing.T) {
	var out strings.Builder
	long := strings.Repeat("abc", PieceSize)
	err := execute(t, &out, source.Limits{Output: len(long) + 1}, func(r *Run) {
		r.Write(long)
		r.Write("no")
	})
	assert.ErrorIs(t, err, source.ErrLimit)
	assert.Equal(t, long, out.String())
}

func TestAStreamIsHandedOnWhileTheRunWorks(t *testing.T) {
	var out strings.Builder
	assert.NoError(t, execute(t, &out, source.Limits{}, func(r *Run) {
		r.Unit.Streams = true
		r.Write("early")
		r.Step(10_000)
		assert.Equal(t, "early", out.String())
	}))
}

type panickingWriter struct{}

func (panickingWriter) Write([]byte) (int, error) { panic("broken") }

func TestAPanicOfTheWriterIsAnErrorButNotTheFirst(t *testing.T) {
	assert.ErrorContains(t, execute(t, panickingWriter{}, source.Limits{}, func(r *Run) { r.Write("a") }), "the host program panicked")
	assert.EqualError(t, execute(t, panickingWriter{}, source.Limits{}, func(r *Run) {
		r.Write("a")
		r.Fail("first")
	}), "test:1:1: run-time error: first")
}

func TestAPanicOfOursIsNotBlamedOnTheHost(t *testing.T) {
	f, err := host.NewFunc(func(string) {})
	require.NoError(t, err)
	call := func(r *Run, plain host.Plain[int]) { Call(r, "f", f, []int{1}, plain, nil) }
	for name, body := range map[string]func(*Run){
		"at once":           func(*Run) { panic("bug") },
		"after the writer":  func(r *Run) { r.Write("a"); r.Flush(); panic("bug") },
		"after the context": func(r *Run) { r.Settle(); r.Budget.Done(); panic("bug") },
		"after a function":  func(r *Run) { call(r, func(int, reflect.Type) any { return "" }); panic("bug") },
		"in an argument":    func(r *Run) { call(r, func(int, reflect.Type) any { panic("bug") }) },
	} {
		err := execute(t, io.Discard, source.Limits{}, body)
		assert.ErrorIs(t, err, ErrPanic, name)
		assert.ErrorContains(t, err, "bug", name)
	}
}

func TestWrongCount(t *testing.T) {
	assert.Empty(t, WrongCount("f", 9, 1, -1))
	assert.Equal(t, "f takes no arguments, not 1", WrongCount("f", 1, 0, 0))
	assert.Equal(t, "f takes at least 1 argument, not 0", WrongCount("f", 0, 1, -1))
	assert.Equal(t, "f takes 1 or 2 arguments, not 3", WrongCount("f", 3, 1, 2))
	assert.Equal(t, "f takes 1 to 3 arguments, not 0", WrongCount("f", 0, 1, 3))
}

func TestAFunctionThatCannotBeUsedIsRefused(t *testing.T) {
	for name, fn := range map[string]any{"1st": func() {}, "a-b": func() {}, "if": func() {}, "f": 3} {
		assert.Error(t, NewConfig([]func(*Config){WithFunc(name, fn, "if")}).Err, name)
	}
}
