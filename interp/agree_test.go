package interp_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/generate"
	"github.com/sscript-lang/sscript/internal/testkit/model"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

func walk(c generate.Case) (o model.Outcome, tooLarge bool) {
	return model.Run(c.FS(), c.Name, c.Data, interp.Draws(1))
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
func agree(t require.TestingT, c generate.Case) bool {
	p, err := interp.CompileFS(c.FS(), c.Name, interp.WithLimits(interp.Limits{Steps: 200_000, Memory: 1 << 23, Output: 1 << 21}))
	if err != nil {
		return false
	}
	var got []model.Outcome
	for _, data := range []any{asStructs(c.Data), asStructs(c.Data), c.Data} { // the second run knows the structs
		text, err := p.Render(context.Background(), data, interp.Seed(1), interp.Now(model.Now))
		if errors.Is(err, interp.ErrLimit) {
			return false
		}
		o := model.Outcome{Text: text}
		if err != nil {
			require.NotErrorIs(t, err, engine.ErrPanic, c.Source)
			fault := source.Diagnostics(err)[0]
			o = model.Outcome{Failed: true, File: fault.File.Name(), At: fault.Span}
		}
		got = append(got, o)
	}
	if !utf8.ValidString(c.Source) { // what a character is, is then up to each
		return false
	}
	want, tooLarge := walk(c)
	if !tooLarge {
		for _, o := range got {
			require.Equal(t, want, o, "%s\n%s\n%v", c.Name, c.Source, c.Files)
		}
	}
	return !tooLarge
}

func TestWalkerAgreesOnTheCases(t *testing.T) {
	compared := 0
	for _, c := range conformance.SimpleScript(t) {
		var data map[string]any
		if c.Data != nil {
			require.NoError(t, json.Unmarshal(c.Data, &data))
		}
		if agree(t, generate.Case{Name: c.Path(), Source: c.Source, Files: c.Files, Data: data}) {
			compared++
		}
	}
	require.Greater(t, compared, 220)
}

// agreeOnGenerated tries n templates of a language, each after change has been applied to it.
func agreeOnGenerated(t *testing.T, n int, l generate.Language, change func(*rapid.T, *generate.Case)) {
	tried, compared := 0, 0
	proptest.CheckN(t, n, func(t *rapid.T) {
		kinds := []func(uint64) generate.Case{l.WellTyped, l.WellTyped, l.OneFault, l.Reckless}
		c := kinds[rapid.IntRange(0, len(kinds)-1).Draw(t, "kind")](rapid.Uint64().Draw(t, "seed"))
		change(t, &c)
		if tried++; agree(t, c) {
			compared++
		}
	})
	require.Greater(t, compared, tried*9/10)
}

func TestWalkerAgreesOnGeneratedTemplates(t *testing.T) {
	agreeOnGenerated(t, 250, generate.Plain, func(t *rapid.T, c *generate.Case) {
		c.Name = rapid.SampledFrom([]string{"t", "t.html", "t.tex"}).Draw(t, "name")
	})
}

func TestWalkerAgreesOnSharedVectors(t *testing.T) {
	for seed := range uint64(ifShort(10, 150)) {
		require.True(t, agree(t, generate.Tangled(seed)), seed)
	}
}

// TestWalkerAgreesOnChains puts each step after each kind of value, in each way to read a chain.
func TestWalkerAgreesOnChains(t *testing.T) {
	var data map[string]any
	require.NoError(t, json.Unmarshal([]byte(fuzzData), &data))
	for _, start := range []string{"z", "n", "c", "s", "v", "r", "r.z"}[:ifShort(2, 7)] {
		for _, step := range []string{"X", "X.x", "X.length", "X[9]", "X[z]", "X.abs()", "@min(X, z)", `X.get("x", 2)`, "X.own().x", "X.default(z).x"} {
			for _, read := range []string{"X", "X?", "(X).exists()", "@default(X, 1)", "a.default(X)", "v.where(i -> X)"} {
				chain := strings.Replace(read, "X", strings.Replace(step, "X", start, 1), 1)
				require.True(t, agree(t, generate.Case{Name: "t", Source: "{@def own(p) do p end}{(" + chain + ").json()}", Data: data}), chain)
			}
		}
	}
}

func TestWalkerAgreesOnTemplatesInParts(t *testing.T) {
	agreeOnGenerated(t, 150, generate.Parts, func(*rapid.T, *generate.Case) {})
}

// With these changes one call may write several buffers, and the blanks before it may be more than a flush keeps back.
func TestWalkerAgreesOnLargeOutputs(t *testing.T) {
	for l, n := range []int{generate.Plain: 30, generate.Parts: 80} {
		agreeOnGenerated(t, n, generate.Language(l), func(t *rapid.T, c *generate.Case) {
			long := strings.Repeat("x", rapid.IntRange(engine.PieceSize/8, engine.PieceSize).Draw(t, "length"))
			blanks := strings.Repeat(" ", rapid.SampledFrom([]int{1, 3000, 5000}).Draw(t, "blanks"))
			enlarge := strings.NewReplacer("text ", long+"\n&\r\n\n"+long, "R&D", long+"&", "\n\t", "\n"+blanks).Replace
			c.Source = enlarge(c.Source)
			for name, src := range c.Files {
				c.Files[name] = enlarge(src)
			}
		})
	}
}

func TestAFlushMayComeAtAnyByte(t *testing.T) {
	proptest.CheckN(t, 20, flushAtEachByte(generate.Parts.WellTyped))
	proptest.CheckN(t, 200, flushAtEachByte(generate.Lined))
}

// flushAtEachByte puts text of every length before a template, so that the buffer fills up at each byte of its output in turn.
func flushAtEachByte(template func(seed uint64) generate.Case) func(*rapid.T) {
	full := strings.Repeat(".", engine.PieceSize)
	return func(t *rapid.T) {
		c := template(rapid.Uint64().Draw(t, "seed"))
		c.Source, c.Data["before"] = "{before.raw()}\n"+c.Source, ""
		p, err := interp.CompileFS(c.FS(), c.Name)
		require.NoError(t, err)
		want, _ := walk(c)
		for room := range min(len(want.Text)+20, 300) {
			c.Data["before"] = full[room:]
			got, err := p.Render(context.Background(), c.Data, interp.Seed(1), interp.Now(model.Now))
			require.NoError(t, err)
			require.Equal(t, want.Text, strings.TrimPrefix(got, full[room:]), "%d bytes of room for %#v", room, c)
		}
	}
}

// ifShort returns the first size under go test -short, and otherwise the second.
func ifShort(short, full int) int {
	if testing.Short() {
		return short
	}
	return full
}
