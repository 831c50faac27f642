package interp_test

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/interp"
)

type (
	signal    int
	counted   int
	grams     struct{ n int }
	nickname  string
	described struct{ X any }
)

func (s signal) String() string   { return []string{"<red>", "javascript:go"}[s] }
func (c *counted) String() string { *c++; return fmt.Sprint(int(*c)) }
func (described) String() string  { return "described" }

func hostSamples() []any {
	return []any{
		"a<b", "", 3, -1, int64(1) << 60, int8(4), 2.5, 2.0, math.Copysign(0, -1), math.NaN(), 0.1 + 0.2, true,
		signal(0), signal(1), signal(2), counted(1), time.Second, errors.New("<no>"), nickname("n"), grams{3}, grams{},
		sql.NullString{String: "<", Valid: true}, sql.NullInt64{Int64: 4}, sql.Null[signal]{Valid: true},
		json.Number("7"), json.Number("3.50"), json.Number("x"), template.HTML("<b>&amp;</b>"), template.URL("tel:1"),
		time.Unix(9, 0).UTC(), time.Time{}, []string{"a", "b"}, []string(nil), described{1}, &described{"<"},
		(*described)(nil), new("s"), map[string]int{"X": 1},
	}
}

// holders returns x as the field X of a struct, of a pointer to one, and of two kinds of map.
func holders(x any) []any {
	t := reflect.TypeOf(x)
	record := reflect.New(reflect.StructOf([]reflect.StructField{{Name: "X", Type: t}}))
	record.Elem().Field(0).Set(reflect.ValueOf(x))
	typed := reflect.MakeMap(reflect.MapOf(reflect.TypeFor[string](), t))
	typed.SetMapIndex(reflect.ValueOf("X"), reflect.ValueOf(x))
	all := []any{record.Elem().Interface(), typed.Interface(), map[string]any{"X": x}, described{x}}
	if t != reflect.TypeFor[counted]() { // Its String method would change the host's own value.
		all = append(all, record.Interface())
	}
	return all
}

// outcome returns what gives the text of src, or "failed". The first run fills the caches of the fields.
func outcome(t *testing.T, src string, data any, opts ...interp.Option) func() string {
	opts = append(opts, interp.WithConverter(func(g grams) int { return 6 / g.n }))
	p, err := interp.Compile("t.html", src, opts...)
	require.NoError(t, err)
	return func() string {
		text, err := p.Render(t.Context(), map[string]any{"r": data})
		require.NotErrorIs(t, err, engine.ErrPanic)
		if err != nil {
			return "failed"
		}
		return text
	}
}

func TestFieldsReadInPlaceAgreeWithSubscripts(t *testing.T) {
	for _, x := range hostSamples() {
		for _, data := range holders(x) {
			for _, src := range []string{
				"{r%s}", `<a href="{r%s}">`, `{r%s.default("-")}`, "{r%s?}", "{r%s.X}", `{r%s.X.default("-")}`,
			} {
				for _, opts := range [][]interp.Option{nil, {interp.WithGoAccess()}} {
					want := outcome(t, fmt.Sprintf(src, `["X"]`), data, opts...)()
					got := outcome(t, fmt.Sprintf(src, ".X"), data, opts...)
					require.Equal(t, []string{want, want}, []string{got(), got()}, "%s on %#v", src, data)
				}
			}
		}
	}
}

// A parameter that points to a plain value is always filled by reflection.
func TestArgumentsPassedAsTheyAreAgreeWithDecodedOnes(t *testing.T) {
	show := func(x any) string { return fmt.Sprintf("%T %v", x, x) }
	for _, pair := range [][2]any{
		{func(x string) string { return show(x) }, func(x *string) string { return show(*x) }},
		{func(x nickname) string { return show(x) }, func(x *nickname) string { return show(*x) }},
		{func(x int64) string { return show(x) }, func(x *int64) string { return show(*x) }},
		{func(x float64) string { return show(x) }, func(x *float64) string { return show(*x) }},
		{func(x bool) string { return show(x) }, func(x *bool) string { return show(*x) }},
		{func(x time.Time) string { return show(x) }, func(x *time.Time) string { return show(*x) }},
		{func(x []string) string { return show(x) }, func(x *[]string) string { return show(*x) }},
	} {
		for _, x := range hostSamples() {
			if _, isMarkup := x.(template.HTML); isMarkup { // Only a parameter that is a string gets what it reads as.
				continue
			}
			data := holders(x)[0]
			want := outcome(t, "{r.X.f()}", data, interp.WithFunc("f", pair[1]))()
			got := outcome(t, "{r.X.f()}", data, interp.WithFunc("f", pair[0]))
			require.Equal(t, []string{want, want}, []string{got(), got()}, "%T of %#v", pair[0], x)
		}
	}
}
