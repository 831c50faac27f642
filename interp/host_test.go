package interp_test

import (
	"database/sql"
	"errors"
	"fmt"
	"html/template"
	"log/slog"
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

// converts checks that x is read as the JSON want wherever it stands, also on the second run, which takes the fast paths.
func converts[T any](t *testing.T, x T, want string, opts ...interp.Option) {
	t.Helper()
	type holder struct {
		F T
		P *T
	}
	data := map[string]any{"x": x, "h": holder{x, &x}, "s": []T{x}, "a": []any{&x}, "m": map[string]T{"k": x}, "n": map[int]T{1: x}}
	opts = append(opts, interp.WithFunc("give", func() T { return x }))
	for _, path := range []string{"x", "h.F", "h.P", "s[0]", "a[0]", "m.k", `n["1"]`, "@give()", `h.with("a", h).F`, "@data().x"} {
		p, err := interp.Compile("t", "{"+path+".json()}", opts...)
		require.NoError(t, err)
		for range 2 {
			got, err := p.Render(t.Context(), data)
			require.NoError(t, err, path)
			assert.Equal(t, want, got, "%T as %s", x, path)
		}
	}
}

func nullString(s sql.NullString) any {
	if !s.Valid {
		return nil
	}
	return s.String
}

type grade uint8

func (g grade) String() string { return string(rune('A' + g)) }

func TestConverters(t *testing.T) {
	day := time.Date(2024, 2, 29, 23, 0, 0, 0, time.UTC)
	dateOnly, stringer := interp.WithConverter(func(t time.Time) string { return t.Format(time.DateOnly) }), interp.WithConverter(fmt.Stringer.String)
	converts(t, time.March, "3")
	converts(t, time.March, `"March"`, interp.WithConverter[time.Month](func(m time.Month) any { return m.String() }))
	converts(t, time.Minute, "60", interp.WithConverter(time.Duration.String), interp.WithConverter(time.Duration.Seconds), stringer)
	converts(t, sql.NullString{}, "null", interp.WithConverter(nullString))
	converts(t, sql.NullString{String: "a", Valid: true}, `"a"`, interp.WithConverter(nullString))
	converts(t, day, `"2024-02-29"`, dateOnly)
	converts(t, sql.NullTime{Time: day}, `"2024-02-29"`, dateOnly, interp.WithConverter(func(t sql.NullTime) any { return t.Time }))
	converts(t, []grade{0, 1}, `["A","B"]`, stringer)
	converts(t, fmt.Stringer(time.March), `"March"`, stringer)
	converts(t, *big.NewRat(1, 2), `"1/2"`, stringer)
	converts(t, interp.Value{}, "null", stringer)
	decimal := interp.WithConverter(func(r *big.Rat) string { return r.FloatString(2) })
	converts(t, big.NewRat(1, 2), `"0.50"`, decimal)
	converts(t, (*big.Rat)(nil), "null", decimal)
	converts(t, " a ", `"a"`, interp.WithConverter(strings.TrimSpace))
	converts(t, 1, "2", interp.WithConverter(func(n int) int { return n + 1 }))
	converts(t, 1.5, "[1.5]", interp.WithConverter(func(x float64) any { return []float32{float32(x)} }))
	converts(t, true, `{"Name":"y"}`, interp.WithConverter(func(bool) any { return struct{ Name string }{"y"} }))

	// No converter gets its own result, however that comes back.
	converts(t, day, `"2024-03-01T00:00:00Z"`, interp.WithConverter(func(t time.Time) any { return new(t.Add(time.Hour)) }))
	converts(t, grade(1), "2", interp.WithConverter(func(g grade) time.Month { return time.Month(g) }), interp.WithConverter(func(m time.Month) any { return grade(m + 1) }))
}

func TestConvertersOnTheFastPaths(t *testing.T) {
	type row struct {
		S string
		N int
		B bool
	}
	expect(t, map[string]any{"rows": []row{{"a", 1, true}, {"a", 1, true}}}, map[string]string{
		`{for r in rows do}{r.S}{r.N}{r.N + 1}{r.S = "A"}{if r.B then "y" else "n" end}{end}`: "A-101nA-101n",
	}, interp.WithConverter(strings.ToUpper), interp.WithConverter(func(n int) int { return -n }), interp.WithConverter(func(b bool) bool { return !b }))
}

func TestConverterOfTheData(t *testing.T) {
	expect(t, time.March, map[string]string{"{name}": "March"}, interp.WithConverter(func(m time.Month) any { return map[string]any{"name": m.String()} }))
	_, err := interp.Render("", time.March, interp.WithConverter(time.Month.String))
	require.ErrorContains(t, err, "the converter for a Go time.Month gives none")
}

func TestBadConverters(t *testing.T) {
	data, cause := map[string]any{"g": []grade{1}}, errors.New("cause")
	for want, opt := range map[string]interp.Option{
		"the converter for interp_test.grade cannot be used: it is nil":             interp.WithConverter[grade, any](nil),
		"it would take every value":                                                 interp.WithConverter(func(x any) any { return x }),
		"a template's own value":                                                    interp.WithConverter(interp.Value.String),
		"g[0] is a Go interp_test.grade whose converter failed: it panicked: cause": interp.WithConverter(func(grade) any { panic(cause) }),
		"nested": interp.WithConverter(func(g grade) []grade { return []grade{g} }),
	} {
		_, err := interp.Render("{g.json()}", data, opt)
		require.ErrorContains(t, err, want)
	}
	_, err := interp.Render("", grade(1), interp.WithConverter(func(grade) any { panic(cause) }))
	require.ErrorIs(t, err, cause)
}

func TestConvertersAreCharged(t *testing.T) {
	data := map[string]any{"g": [100]grade{}, "m": []map[slog.Level]int{{1: 1, 2: 2, 3: 3}}}
	const src = "{for x in g do x.exists() end}"
	limits := interp.WithLimits(interp.Limits{Steps: 1000, Memory: 1 << 16})
	for _, converter := range []interp.Option{
		interp.WithConverter(func(grade) int { return 1 }),
		interp.WithConverter(func(grade) any { return nil }),
	} {
		_, err := interp.Render(src, data, converter, limits)
		require.ErrorIs(t, err, interp.ErrLimit)
	}
	_, err := interp.Render(src, data, interp.WithConverter(func(grade) int { return 1 }), interp.WithLimits(interp.Limits{Memory: 1 << 16}))
	require.NoError(t, err)
	_, err = interp.Render(src, data, interp.WithConverter(func(grade) any { return make([]int, 100) }), interp.WithLimits(interp.Limits{Memory: 1 << 16}))
	require.ErrorIs(t, err, interp.ErrLimit)
	_, err = interp.Render("{for x in g do m[0].exists() end}", data, interp.WithLimits(interp.Limits{Steps: 5000}))
	require.ErrorIs(t, err, interp.ErrLimit)
	_, err = interp.Render(src, map[string]any{"g": [100]int{}}, limits)
	require.NoError(t, err)
}

func TestMarkupFromTheHost(t *testing.T) {
	type row struct{ M interp.Markup }
	expect(t, map[string]any{"m": interp.Markup("<b>"), "rows": []row{{"<i>"}, {"<u>"}}, "h": template.HTML("<p>"), "s": "<"}, map[string]string{
		"{m}{s}{h}": "<b>&lt;<p>", "{for r in rows do}{r.M}{end}": "<i><u>", "{m ++ s}": "<b>&lt;", "{m.string()}": "&lt;b&gt;",
		"{s.bold()}{m.bold()}{s.raw().bold()}": "<b>&lt;</b><b><b></b><b><</b>", `{rows[0].with("a", 1).M}`: "<i>",
	}, interp.WithEscape(interp.EscapeHTML), interp.WithConverter(func(h template.HTML) interp.Markup { return interp.Markup(h) }),
		interp.WithFunc("bold", func(m interp.Markup) interp.Markup { return "<b>" + m + "</b>" }))
}

// arrives checks that x reaches a host function as it is, by every way there.
func arrives[T any](t *testing.T, x T, opts ...interp.Option) {
	t.Helper()
	var got []T
	opts = append(opts,
		interp.WithFunc("one", func(x T) { got = append(got, x) }),
		interp.WithFunc("pointer", func(x *T) { got = append(got, *x) }),
		interp.WithFunc("all", func(xs []T) { got = append(got, xs...) }),
		interp.WithFunc("named", func(m map[string]T) { got = append(got, m["a"]) }),
		interp.WithFunc("field", func(s struct{ A []T }) { got = append(got, s.A...) }),
		interp.WithFunc("give", func() T { return x }),
	)
	data := map[string]any{"x": x, "xs": []T{x}, "rows": []struct{ X T }{{x}}, "m": map[string]T{"a": x}}
	for _, src := range []string{
		"{@one(x)}", "{x.pointer()}", "{xs.all()}", "{y := x; y.one()}", "{for y in xs do y.one() end}", "{m.named()}", "{@give().one()}",
		"{xs.where(y -> 1).all()}", "{rows.where(r -> 1)[0].X.one()}", "{rows.map(r -> r.X).all()}", "{v := xs; v[0] := x; v.all()}",
		"{[a: x].a.one()}", "{[a: x].named()}", "{[A: xs].field()}", `{m.with("b", x).named()}`,
		"{@def f(y) do y.one() end}{@f(x)}", "{@def f(y) do y end}{@f(x).one()}",
	} {
		got = nil
		_, err := interp.Render(src, data, opts...)
		if assert.NoError(t, err, "%T in %s", x, src) {
			assert.Equal(t, []T{x}, got, src)
		}
	}
}

func TestValuesReachHostFunctionsWhole(t *testing.T) {
	type event struct {
		time.Time
		Name string
	}
	type secretive struct {
		Call   func()
		hidden int
	}
	noon := time.Date(2024, 7, 1, 12, 0, 0, 0, time.FixedZone("CEST", 2*60*60))
	arrives(t, noon)
	arrives(t, event{noon, "lunch"})
	arrives(t, secretive{hidden: 1})
	arrives(t, map[int]string{1: "a"})
	arrives(t, map[slog.Level]string{slog.LevelWarn: "a"})
	arrives(t, sql.NullString{String: "stale"}, interp.WithConverter(nullString))
	for _, result := range []any{"s", 1, 1.5, true, int64(1 << 60), uint64(1 << 63), []int{1}, map[string]int{}, struct{ A int }{}, noon} {
		arrives(t, time.Minute, interp.WithConverter(func(time.Duration) any { return result }))
	}
}

func TestComputedValuesAreDecoded(t *testing.T) {
	type inner struct{ N int }
	type outer struct {
		inner `json:"in"`
	}
	noon := time.Date(2024, 7, 1, 12, 0, 0, 0, time.FixedZone("CEST", 2*60*60))
	levels := map[slog.Level]int{slog.LevelWarn: 1}
	expect(t, map[string]any{"t": noon, "d": time.Minute, "levels": levels, "maybe": sql.NullTime{Time: noon}}, map[string]string{
		"{t.zone()}{maybe.zone()}": "CESTCEST", "{t.string().zone() = \"CEST\"}": "0", "{t.any()} {d.any()}": "time.Time time.Duration",
		"{d.nanos()} {(d + 1).nanos()}": "60000000000 61", "{e := d; e := e * 2; e.nanos()}": "120",
		`{["in": [N: 3]].outer()}`: "3", `{["ERROR": 1].clear()}{levels.clear()}{levels.WARN}`: "111", "{[x: 1].clear()}": fails,
	}, interp.WithConverter(time.Duration.Seconds), interp.WithConverter(func(t sql.NullTime) time.Time { return t.Time }),
		interp.WithFunc("zone", func(t time.Time) string { return t.Location().String() }),
		interp.WithFunc("any", func(x any) string { return fmt.Sprintf("%T", x) }),
		interp.WithFunc("nanos", time.Duration.Nanoseconds),
		interp.WithFunc("outer", func(o outer) int { return o.N }),
		interp.WithFunc("clear", func(m map[slog.Level]int) int { defer clear(m); return len(m) }))
	assert.Len(t, levels, 1)
}
