package interp_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/generate"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

// An outcome is the text of a run, or the place of its error.
type outcome struct {
	Text   string
	Failed bool
	At     source.Span
}

func walk(name, src string, data map[string]any) (o outcome, tooLarge bool) {
	tree, _ := grammar.Parse(name, src)
	mode := escape.ForName(name)
	w := &walker{vars: map[string]any{}, mode: mode, places: escape.FindPlaces(tree, mode), draw: interp.Draws(1)}
	for name, v := range data {
		w.vars[name] = fromData(v, false)
	}
	defer func() {
		if p := recover(); p != nil && p != errTooLarge {
			o = outcome{Failed: true, At: p.(source.Span)}
		} else {
			tooLarge = p != nil
		}
	}()
	return outcome{Text: w.items(tree.Items)}, false
}

// asStructs returns the same data with a Go struct for each map, which the interpreter reads by other paths.
func asStructs(x any) any {
	switch x := x.(type) {
	case []any:
		items := make([]any, len(x))
		for i, item := range x {
			items[i] = asStructs(item)
		}
		return items
	case map[string]any:
		var fields []reflect.StructField
		var values []reflect.Value
		for i, name := range slices.Sorted(maps.Keys(x)) {
			v := reflect.ValueOf(asStructs(x[name]))
			if !v.IsValid() {
				v = reflect.ValueOf((*int)(nil))
			}
			fields = append(fields, reflect.StructField{Name: fmt.Sprint("F", i), Type: v.Type(), Tag: reflect.StructTag(fmt.Sprintf("sscript:%q", name))})
			values = append(values, v)
		}
		s := reflect.New(reflect.StructOf(fields)).Elem()
		for i, v := range values {
			s.Field(i).Set(v)
		}
		return s.Interface()
	}
	return x
}

// agree tests that the interpreter gives the walker's text, or an error at the same place.
// It reports whether they could be compared.
func agree(t require.TestingT, name, src string, data map[string]any) bool {
	p, err := interp.Compile(name, src, interp.WithLimits(interp.Limits{Steps: 20_000, Memory: 1 << 20, Output: 1 << 16}))
	if err != nil {
		return false
	}
	var got []outcome
	for _, data := range []any{asStructs(data), asStructs(data), data} { // the second run knows the structs
		text, err := p.Render(context.Background(), data, interp.Seed(1))
		if errors.Is(err, interp.ErrLimit) {
			return false
		}
		o := outcome{Text: text}
		if err != nil {
			require.NotErrorIs(t, err, engine.ErrPanic, src)
			o = outcome{Failed: true, At: source.Diagnostics(err)[0].Span}
		}
		got = append(got, o)
	}
	if !utf8.ValidString(src) { // what a character is, is then up to each
		return false
	}
	want, tooLarge := walk(name, src, data)
	if !tooLarge {
		require.Equal(t, []outcome{want, want, want}, got, src)
	}
	return !tooLarge
}

const fuzzData = `{"a": 1, "b": 2.5, "c": true, "n": null, "s": "x <é>", "v": [3, 1, 2], "m": [[1], ["a", [2]]], "r": {"x": 1, "s": "y", "t": false, "v": [1]}, "rs": [{"x": 2}, {"x": 1}]}`

func FuzzRun(f *testing.F) {
	for _, c := range conformance.Load(f, "simple-script") {
		f.Add(c.Source, c.File != "")
	}
	f.Add(`{for q in rs.sort("x") do if q.x > 1 /\ r.s = "y" \/ r.t then q.x else m end end}{m[1][1][1] := s}{r.s}{r.x + b}`, true)
	var data map[string]any
	require.NoError(f, json.Unmarshal([]byte(fuzzData), &data))
	f.Fuzz(func(t *testing.T, src string, html bool) {
		agree(t, map[bool]string{true: "t.html", false: "t"}[html], src, data)
	})
}

func TestWalkerAgreesOnTheCases(t *testing.T) {
	compared := 0
	for _, c := range conformance.Load(t, "simple-script") {
		var data map[string]any
		if c.Data != nil {
			require.NoError(t, json.Unmarshal(c.Data, &data))
		}
		if agree(t, c.File, c.Source, data) {
			compared++
		}
	}
	require.Greater(t, compared, 180)
}

func TestWalkerAgreesOnGeneratedTemplates(t *testing.T) {
	tried, compared := 0, 0
	proptest.CheckN(t, 250, func(t *rapid.T) {
		kinds := []func(uint64) generate.Case{generate.WellTyped, generate.WellTyped, generate.OneFault, generate.Reckless}
		c := kinds[rapid.IntRange(0, len(kinds)-1).Draw(t, "kind")](rapid.Uint64().Draw(t, "seed"))
		if tried++; agree(t, rapid.SampledFrom([]string{"t", "t.html", "t.tex"}).Draw(t, "name"), c.Source, c.Data) {
			compared++
		}
	})
	require.Greater(t, compared, tried*9/10)
}
