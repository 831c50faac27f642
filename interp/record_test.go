package interp_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/interp"
)

func TestRecordLiterals(t *testing.T) {
	expect(t, map[string]any{"given": []int{1}, "r": map[string]any{"v": []int{1}}}, map[string]string{
		`{[z: 1, "a b": [:], end: [], "": null,].json()}`:                                 `{"z":1,"a b":{},"end":[],"":null}`,
		"{n := 0; [b: n := n + 1; n, a: n := n + 1; n].values()}":                         "12",
		"{(for i in 0,..3 do [n: i] end).map(\"n\")}":                                     "012",
		"{v := [1]; p := [v: v]; v[1] := 2; w := p.v; w[2] := 3; [p.v, v]}":               "123123",
		`{p := [v: given].with("n", 0).merge([m: 0]); given[0] := 2; p.v}`:                "2",
		`{s := "a".repeat(99); s := s ++ "b"; p := [s: s]; s := s ++ "c"; p.s.slice(-2)}`: "ab",

		"{[a: 1]}": fails, `{p := [a: 1]; p["a"] := 2}`: fails, `{v := r.with("n", 0).v; v[0] := 2}`: fails, "{[a: 1] = [a: \"1\"]}": fails,
	})
}

func TestCopiesOfRecords(t *testing.T) {
	for _, u := range accounts {
		expect(t, map[string]any{"u": u}, map[string]string{
			`{c := u.with("name", "Bo").with("new", 1); [c.name, u.name, c.keys().last(), c.keys().slice(0, -1) = u.keys()]}`: "BoAnnnew1",
			`{c := u.without("age").without("none"); [c.age?, c.length(), u.length(), u.without("none") = u]}`:                "0671",
			`{u.merge([prefs: [a: 1]]).merge([prefs: [b: 2], on: null]).prefs.json()}{[on: 5].merge(u).on.json()}`:            `{"a":1,"b":2}true`,
		})
	}
	expect(t, map[string]any{"c": chained{Name: "a"}}, map[string]string{
		`{[a: [b: 1]].merge([a: 2]).json()}{[a: 2].merge([a: [b: 1]]).json()}{[a: [b: 1]].merge([a: null]).json()}`: `{"a":2}{"a":{"b":1}}{"a":null}`,
		`{p := [a: [b: [c: 1]]]; p.merge([a: [b: [d: 2]]]).json() ++ p.json()}`:                                     `{"a":{"b":{"c":1,"d":2}}}{"a":{"b":{"c":1}}}`,
		`{[a: 1, b: 2].without("a").with("a", 3).keys()}{[a: 1].without("a")?}`:                                     "ba0",
		`{c.with("n", 1).merge(c).Name}{c.without("Call").json()}`:                                                  `a{"Name":"a","Next":null}`,

		`{c.with("n", 1).Call}`: fails, "{c.with(1, 1)}": fails, "{c.merge(null)}": fails, `{null.with("a", 1)}`: fails,
	})
}

func TestCopiesOfARowFindItsColumns(t *testing.T) {
	columns := host.NewTableHeader([]string{"Unit Price", "Zip"})
	columns.Explain(1, "the column Zip is text", false)
	row := &host.Record{Header: columns, Values: []any{2, "01"}}
	data := &host.Record{Header: host.NewHeader([]string{"row"}), Values: []any{row}, Under: row}
	expect(t, data, map[string]string{
		`{row.with("unit_price", 3).json()} {row.without("zip").json()}`:           `{"Unit Price":3,"Zip":"01"} {"Unit Price":2}`,
		`{c := row.with("Net Total", 5); [c.unit_price, c.net_total, c.ZIP]}`:      "2501",
		`{row.merge([zip: 1, n: 2]).json()}`:                                       `{"Unit Price":2,"Zip":1,"n":2}`,
		`{c := [unit_price: 0, n: 1].merge(row); [c.unit_price, c.zip, c.keys()]}`: "201unit_pricenZip",
		`{[row].map("unit_price")}{#[row].where("zip")}{row.unit_price?}`:          "211",
		`{@data().keys().join(",")} {@data().without("row").unit_price}`:           "row,Unit Price,Zip 2",
	})
	_, err := interp.Render(`{row.with("n", 1).zip + 1}`, data)
	require.ErrorContains(t, err, "the column Zip is text")
}

func TestData(t *testing.T) {
	expect(t, map[string]any{"count": 2, "First Name": "Ann", "v": []int{1}}, map[string]string{
		`{@data().count}{@data()["First Name"]}{@def f() do @data().count end}{@f()}`: "2Ann2",
		"{x := 1; v[0] := 2; @data().json()}":                                         `{"First Name":"Ann","count":2,"v":[1]}`,
		"{w := @data().v; w[0] := 2}":                                                 fails,
	})
	expect(t, nil, map[string]string{"{@data().json()}{@data()?}": "{}0"})
	expect(t, point{X: 1}, map[string]string{"{@data().json()}": `{"x":1,"Y":null}`})
}

func TestLoopsOverPairs(t *testing.T) {
	expect(t, map[string]any{"p": point{X: 1}, "m": map[label]int{"b": 1, "a": 2}, "c": chained{}}, map[string]string{
		"{for k, x in p do}{k}={x};{end}{for k, x in m do k ++ x end}{k}{x}": "x=1;Y=;a2b1b1",
		"{for i, x in 5,..7 do i := i + x; i end}":                           "57",
		"{v := [1, 2]; for i, x in v do v[#v] := 0; v[1] := 9; x end}":       "19",

		"{for x in [] do 1 else 2 end}{for k, x in [:] do 1 else 2 end}{for i in 0,..0 do 1 else 2 end}{x?}": "2220",
		"{(for x in [] do 1 else 2 end).json()}{(for x in [0] do 1 else 2 end).json()}":                      "2[1]",
		"{n := 0; for x in [] do n := 1 else n := 2 end; n}":                                                 "2",
		"{v := [1]; for i in 0,..2 do for x in [] do 0 else v[0] := i; v end end}":                           "11",

		"{for x in p do x end}": fails, `{for i, x in "a" do x end}`: fails, "{for x in null do 1 else 2 end}": fails, "{for k, x in c do k end}": "NameNext",
	})
}

func TestNamesMatchInAnyNormalForm(t *testing.T) {
	const composed, decomposed, mixed = "vi\u1ec7t", "vie\u0323\u0302t", "vi\u00ea\u0323t"
	forms := []string{composed, decomposed, mixed}
	for _, inData := range forms {
		record := map[string]any{inData: 1}
		data := map[string]any{inData: 1, "m": record, "s": asStructs(record), "row": &host.Record{Header: host.NewTableHeader([]string{inData}), Values: []any{1}}}
		for _, inSource := range forms {
			cases := map[string]string{}
			spell := strings.NewReplacer("NAME", inSource, "OTHER", inData).Replace
			for src, want := range map[string]string{
				"{NAME}{NAME?}{NAME := 2}{OTHER}{[3].map(NAME -> OTHER)}":                                                           "1123",
				"{@def f(NAME) do OTHER end}{@f(OTHER: 4)}{(1).NAME()}":                                                             "45",
				`{for r in [m, s, row, ["OTHER": 1]] do}{r.NAME}{r["NAME"]}{r.has("NAME")}{r.get("NAME", 0)}{[r].map("NAME")}{end}`: strings.Repeat("1", 20),
				`{for r in [m, s, row] do [r.with("NAME", 2), r.merge([NAME: 3]), r.without("NAME")].map(c -> c.values()) end}`:     "232323",
				`{m = [NAME: 1]}{["NAME": 1] = s}{#[m, s, row, ["NAME": 1]].unique()}`:                                              "111",
			} {
				cases[spell(src)] = want
			}
			expect(t, data, cases, interp.WithFunc(inData, func(int) int { return 5 }))
		}
	}
	expect(t, map[string]any{"m": map[string]any{composed: 1, decomposed: 2}}, map[string]string{
		fmt.Sprintf(`{m["%s"]}{m["%s"]}{m.merge(m).values()}`, composed, decomposed): "1221",
	})
}

func TestHostFunctionsTakeRecords(t *testing.T) {
	expect(t, map[string]any{"p": point{X: 1}}, map[string]string{
		`{[x: 2, Y: 0.5].point()} {p.with("Y", 1.5).point()} {[b: [1], a: [c: null]].show()}`:    "2,0.5 1,1.5 map[a:map[c:<nil>] b:[1]]",
		`{[a: 1, b: 2].total()} {[1, 1].groupBy(x -> x).show()} {[b: true, a: 1].same().json()}`: `3 [map[items:[1 1] key:1]] {"b":true,"a":1}`,
		"{v := [1]; r := [v: v].same(); v[0] := 2; r.v}":                                         "1",

		`{[x: "a"].point()}`: fails, "{v := []; v[0] := [v: v]; v[0].show()}": fails,
	},
		interp.WithFunc("point", func(p point) string { return fmt.Sprint(p.X, ",", *p.Y) }),
		interp.WithFunc("total", func(m map[string]int) int { return m["a"] + m["b"] }),
		interp.WithFunc("show", func(v any) string { return fmt.Sprint(v) }),
		interp.WithFunc("same", func(v interp.Value) interp.Value { return v }))
}

func TestRecordsAsResults(t *testing.T) {
	v := eval(t, `[b: [1, x?], a: p.with("z", "<")]`, map[string]any{"p": point{X: 1}})
	require.Equal(t, `{"b":[1,false],"a":{"x":1,"Y":null,"z":"\u003c"}}`, v.String())
	require.Equal(t, map[string]any{"b": []any{1.0, false}, "a": map[string]any{"x": 1.0, "Y": nil, "z": "<"}}, v.Interface())
	expect(t, v, map[string]string{`{b[0] := 2; b}{@data().merge([a: [x: 3]]).a.values()}`: "203<"})

	given, err := eval(t, "p.x?", map[string]any{"p": point{X: 1}}).Bool()
	require.NoError(t, err)
	require.True(t, given)
}

func TestSessionKeepsRecordsButNoArrowsVariable(t *testing.T) {
	s := interp.NewSession(map[string]any{"v": []int{1}, "x": 7})
	for _, entry := range [][2]string{
		{"later?", "0"}, {"later := 1; later?", "1"},
		{`r := [v: v].with("n", 1); v.map(x -> for y in [x] do y end)`, "1"}, {"[x, y?]", "70"},
		{"v[1] := 2; r", `{"v":[1,2],"n":1}`}, {"@def twice(v) do v.map(x -> 2 * x) end", ""}, {"r.merge([n: 3]).v.twice()", "24"},
		{"@data().keys()", "vx"},
	} {
		v, err := s.Eval(t.Context(), "entry", entry[0])
		require.NoError(t, err, entry[0])
		require.Equal(t, entry[1], v.String(), entry[0])
	}
}

func TestWithInALoopIsLinear(t *testing.T) {
	const counts = `{r := [:]; for i in 0,..20000 do k := "k" ++ i.mod(n); r := r.with(k, r.get(k, 0) + 1) end; `
	for n, want := range map[int]string{20000: "20000 1", 5000: "5000 4", 3: "3 6667"} {
		expect(t, map[string]any{"n": n}, map[string]string{counts + `r.length()} {r.k0}`: want},
			interp.WithLimits(interp.Limits{Memory: 10 << 20, Steps: 2e6}))
	}
}

func TestWithLeavesEarlierRecordsAsTheyWere(t *testing.T) {
	row := &host.Record{Header: host.NewTableHeader([]string{"First Name"}), Values: []any{"Ann"}}
	expect(t, map[string]any{"row": row}, map[string]string{
		`{a := [:].with("x", 1); b := a.with("y", 2); c := a.with("z", 3); d := b.with("x", 4); [a, b, c, d].json()}`: `[{"x":1},{"x":1,"y":2},{"x":1,"z":3},{"x":4,"y":2}]`,
		`{r := [:]; all := for i in 0,..30 do r := r.with("k" ++ i.mod(12), i); r end; ` +
			`all.map(r -> r.k0).unique().join(" ")} {all[9].has("k10")} {all[12].without("k1").merge([a: 1]).k0}`: "0 12 24 0 12",
		`{a := row.with("n", 1); b := a.with("Last Name", "Lee").with("first_name", "Bo"); ` +
			`[a.has("last_name"), a.first_name, b.last_name, b["First Name"]].join(" ")}`: "0 Ann Lee Bo",
	})
}

func TestARecordThatLeftItsRunCanBeShared(t *testing.T) {
	shared := eval(t, `r := [:]; for i in 0,..20 do r := r.with("k" ++ i, i) end; r`, nil)
	var all sync.WaitGroup
	for i := range 4 {
		all.Go(func() {
			got, err := interp.Render(`{r.with("new", i).with("k0", i).values().slice(-2)} {r.k0} {r.length()}`,
				map[string]any{"r": shared, "i": i})
			assert.NoError(t, err)
			assert.Equal(t, fmt.Sprintf("19%d 0 20", i), got)
		})
	}
	all.Wait()
}
