package interp_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

func TestKeysAndTests(t *testing.T) {
	maps := []any{
		map[string]any{"name": "tea", "qty": 2, "note": nil}, map[string]any{"name": "rice", "qty": 0, "note": "dry"}, map[string]any{"name": "milk", "qty": 2, "note": "cold"},
	}
	for _, items := range []any{maps, asStructs(maps)} {
		expect(t, map[string]any{"items": items}, map[string]string{
			`{items.map("qty")} {items.where("note").map(x -> x.name)} {items.find("note").name} {#items.where("none")}`: "202 ricemilk rice 0",
			`{items.where(x -> x.note.length()).map("name")} [{items.find(x -> x.none.deeper)}]`:                         "ricemilk []",
			`{items.sort("note").map("name")} {items.sort(x -> [-x.qty, x.note]).map("name")}`:                           "milkricetea milktearice",
			`{for g in items.groupBy("qty") do}{g.key}:{g.items.map("name")};{end}{items.unique("qty").map("name")}`:     "2:teamilk;0:rice;tearice",
			`{f := "name"; @map(items.concat([null]).where(f), f)}`:                                                      "tearicemilk",

			`{items.map("none")}`: fails, "{items.map(x -> x.none)}": fails, "{items.where(x -> x.none > 1)}": fails, "{items.map(1)}": fails,
			`{[1].where("a")}`: fails, `{[null].map("a")}`: fails, "{items.sort(x -> x)}": fails,
		})
	}
}

func TestArrows(t *testing.T) {
	expect(t, map[string]any{"x": 7}, map[string]string{
		"{[1, 2].map(x -> x)}{x}{y := 8; [1].map(y -> y); y}{[1].map(z -> z); z?}":          "12780",
		"{[1, 2].map(a -> [3, 4].map(b -> a * b + x)).json()}":                              "[[10,11],[13,15]]",
		"{[[1, 2]].map(a -> [a.map(a -> -a), a])}":                                          "-1-212",
		"{i := 5; [[1], []].map(v -> [for i, x in v do i + x else i end, i, x])}{i}":        "1575575",
		"{[0, 1, \"a\"].find(x -> 1 / (x + 1) < 1)}{[].map(x -> @fail(\"no item\"))}":       "1",
		"{@def f(v) do v.map(x -> if x then [@f(0,..x), x] else x end) end}{@f([2, 1])}":    "001201",
		"{@def f() do x end}{[1].map(x -> @f())}":                                           "7",
		"{@def f(content) do content end}{[1].map(x -> if 1 then}{@f() do}<{x}>{end}{end)}": "<1>",
	})
}

// As in a for loop, the number of items is fixed at the start, and each is read when its turn comes.
func TestAnArrowsFunctionMayChangeTheVector(t *testing.T) {
	cases := map[string]string{}
	for call, want := range map[string]string{"map": "[2,9]", "where": "[2,9]", "find": "2", "sort": "[2,9]", "unique": "[2,9]", "groupBy": `[{"key":2,"items":[2]},{"key":9,"items":[9]}]`} {
		for _, start := range []string{"", "v := [2, 1]; "} {
			cases["{@def f(v, x) do v[#v] := 0; v[0] := 9; v[1] := 9; x end}{"+start+"v."+call+"(x -> @f(v, x)).json()}"] = want
		}
	}
	expect(t, map[string]any{"v": []int{2, 1}}, cases)
}

func TestOrderOfKeys(t *testing.T) {
	expect(t, nil, map[string]string{
		`{[null, 2, null, -1].sort().json()}{[null].sort().json()}`:                                      "[-1,2,null,null][null]",
		`{[[1, "b"], [1], [], [1, null], [0, 5], [1, "a"]].sort().json()}`:                               `[[],[0,5],[1],[1,"a"],[1,"b"],[1,null]]`,
		"{(0,..40).sort(i -> i.mod(2)) = (0,..20).map(i -> 2 * i).concat((0,..20).map(i -> 2 * i + 1))}": "1",

		`{[[1], ["a"]].sort()}`: fails, "{[[1], 1].sort()}": fails, "{[[[:]], [[:]]].sort()}": fails,
	})
}

func TestWhichKeysAreTheSame(t *testing.T) {
	expect(t, nil, map[string]string{
		`{#[1, 1.0000001].unique()}{#[0, -0].unique()}{#["<", "<".raw()].unique()}`:              "211",
		`{#[0, "", "00", [], [:], null, [null], [""], [[]]].unique()}`:                           "9",
		`{#[["a", "b"], ["ab"], ["ab", ""], [["a"], "b"], [["a", "b"]], ["a", "b"]].unique()}`:   "5",
		`{#[[a: 1, b: 2], [b: 2, a: 1], [a: 2, b: 1], [a: 1]].unique()}`:                         "3",
		`{s := "x".repeat(40000); [s ++ 1, s ++ 2, s ++ 1].groupBy(k -> k).map(g -> #g.items)}.`: "21.",
	})
}

func TestFunctionsOnItems(t *testing.T) {
	expect(t, map[string]any{"v": [3]int{1, 2, 3}, "m": [][]int{{1}, nil, {2, 3}}}, map[string]string{
		"{v.first()}{v.last()}{[].first().type()}{[].last()?}":                                          "13trivial0",
		"{v.concat(v).json()}{[].concat([]).json()}{m.flatten().json()}":                                "[1,2,3,1,2,3][][1,2,3]",
		`{[1, [[2], "ab"], null, [a: [3]]].flatten().json()}`:                                           `[1,[2],"ab",null,{"a":[3]}]`,
		"{[1, 2.9, 3, (10).pow(300)].map(n -> v.chunk(n)).json()}{[].chunk(1).json()}":                  "[[[1],[2],[3]],[[1,2],[3]],[[1,2,3]],[[1,2,3]]][]",
		`{v.indexOf(2.0000001)} {m.indexOf([])} {v.indexOf("1")} {"😀ab".indexOf("b")} {"".indexOf("")}`: "1 1 -1 2 0",

		"{a := m.concat([]); a[0][0] := 7; a[1] := 8; m}{c := v.chunk(3); c[0][0] := 7; v}": "723123",

		"{v.chunk(0.5)}": fails, "{v.chunk(-1)}": fails, "{v.concat(1)}": fails, `{"a".first()}`: fails, `{"a".indexOf(1)}`: fails,
	})
}

func TestMarkupInRecordsAndThroughKeys(t *testing.T) {
	expect(t, map[string]any{"s": "<", "v": []string{"<", "javascript:"}}, map[string]string{
		`{r := [a: "<b>".raw(), b: s]; r.a ++ r.b}{r.with("c", r.a).merge([d: s]).values()}`:          "<b>&lt;<b>&lt;<b>&lt;",
		`{m := ["<b>".raw(), s]; [m.map(x -> x), m.where(x -> x), m.unique(), m.chunk(1).flatten()]}`: "<b>&lt;<b>&lt;<b>&lt;<b>&lt;",
		`{[s].groupBy(x -> x.raw())[0].values()}{none.default(s)}{none.default(s.raw())}`:             "<&lt;&lt;<",
		`{for k, x in [:].with(s.raw(), 1) do k end}`:                                                 "&lt;",
		`{v.map(x -> if 1 then}<i>{x}</i>{end).join("&")}`:                                            "<i>&lt;</i>&amp;<i>javascript:</i>",
		`{for x in [] do}<i>{x}</i>{else}<b title="{s}">{s}</b>{end}{for x in [] do 1 else s end}`:    `<b title="&lt;">&lt;</b>&lt;`,
		`{@def f() do [a: if 1 then}<b>"{end] end}{@f().a}<i title="{@f().a}">`:                       `<b>"<i title="&lt;b&gt;&#34;">`,

		`{v.map(x -> if 1 then}<a href="{x}">{end)}`:           fails,
		`<a href="{for x in [] do}/{else}{v[1]}{end}">`:        fails,
		`<a href="{for x in [] do "/" else v[1] end}">`:        fails,
		`<a href="{for x in [] do}/{else}{end}{v[1]}">`:        fails,
		`{for x in [] do}{x}{else}<script>a.{s}</script>{end}`: fails,
		`{for x in [] do}{x}{else}<script>{end}{s}</script>`:   fails,
		`<a href="{[a: v[1]].a}">`:                             fails,
	}, interp.WithEscape(interp.EscapeHTML))
}

// Few keys are only compared, and many are ranked first.
func TestSortIsStableForManyKeys(t *testing.T) {
	type item struct {
		Index  int
		Number float64
		Text   string
		Maybe  *string
	}
	random := rand.New(rand.NewPCG(1, 2))
	numbers := []float64{0, math.Copysign(0, -1), 1, -1, 1e-300, -1e-300, 1e300, -1e300, 0.1, 255, 256}
	for _, n := range []int{0, 1, 31, 32, 1000} {
		for _, prefix := range []string{"", "item ", strings.Repeat("long", 20)} {
			items := make([]item, n)
			for i := range items {
				text := prefix
				for range random.IntN(6) {
					text += []string{"a", "\x00", "é", "\xff\xff\xff\xff", "bbbbbbb"}[random.IntN(5)]
				}
				items[i] = item{i, numbers[random.IntN(len(numbers))] * float64(1+random.IntN(3)), text, []*string{nil, &text}[random.IntN(2)]}
			}
			for field, compare := range map[string]func(a, b item) int{
				"Number": func(a, b item) int { return cmp.Compare(a.Number, b.Number) },
				"Text":   func(a, b item) int { return cmp.Compare(a.Text, b.Text) },
				"Maybe": func(a, b item) int {
					switch {
					case a.Maybe != nil && b.Maybe != nil:
						return cmp.Compare(*a.Maybe, *b.Maybe)
					case a.Maybe == b.Maybe:
						return 0
					case a.Maybe == nil:
						return 1
					}
					return -1
				},
			} {
				var want strings.Builder
				for _, item := range slices.SortedStableFunc(slices.Values(items), compare) {
					fmt.Fprint(&want, item.Index, " ")
				}
				got, err := interp.Render("{for x in items.sort(field) do}{x.Index} {end}", map[string]any{"items": items, "field": field})
				require.NoError(t, err)
				require.Equal(t, want.String(), got, field)
			}
		}
	}
}

func TestKeysThatAreWrittenAlikeNeedOneType(t *testing.T) {
	expect(t, spelledData(), map[string]string{
		`{[1001, "1001"].unique()}`: fails, `{["1001", "a", 7, 1001].groupBy(x -> x).length()}`: fails,
		`{[["a", 1], ["a", "1"]].unique()}`: fails, `{#[[id: 1], [id: "1"]].unique()}`: fails,
		`{[1.2, tag, "1.20"].unique()}`: fails, `{["1.2", tag, 1.2].unique()}`: fails, `{[true, "true"].unique()}`: fails,
		`{#[1001, "A7", "01001", 1001].unique()} {#[null, "", [], 0, null].unique()}`: "3 4",
		`{#[[1, "23"], ["12", 3], [1, "23"]].unique()} {#[tag, "1.2"].unique()}`:      "2 2",
		`{#[1.1 * 3, 3.3, "a"].unique()} {#[1, "1"].unique(x -> [x.type(), x])}`:      "3 2",
	})
}
