package interp_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

type account struct {
	Name  string         `json:"name"`
	Nick  string         `json:"nick"`
	Age   int            `json:"age"`
	On    bool           `json:"on"`
	Boss  *account       `json:"boss"`
	Tags  []string       `json:"tags"`
	Prefs map[string]int `json:"prefs"`
}

// accounts are the same data as a struct, a pointer and a map.
var accounts = []any{
	account{Name: "Ann", On: true}, &account{Name: "Ann", On: true},
	map[string]any{"name": "Ann", "nick": "", "age": 0, "on": true, "boss": nil, "tags": []any{}, "prefs": map[string]any{}},
}

func TestLenientReads(t *testing.T) {
	for _, u := range accounts {
		expect(t, map[string]any{"u": u}, map[string]string{
			"{u.name?}{u.nick?}{u.age?}{u.on?}{u.boss?}{u.tags?}{u.prefs?}{u.none?}{u?}": "100100001",
			`{for f in ["nick", "age", "boss", "tags", "none"] do u[f].exists() end}`:    "11010",
			`{u.boss.name?}{u.boss[0]?}{u.boss.trim()?}{u.tags[-1]?}{u.prefs["a"].b?}`:   "00000",
			`{0.0000001?}{(-1)?}{" "?}{[null]?}{[a: null]?}{"0"?}{(x := 1)?}`:            "0111110",
			"{for i in 0,..2 do if u.on? then 1 end end}{~u.nick?}{-u.on?}{u.on? + 1}":   "111-12",

			`{a.default(b.default(u.nick.default("c")))}{u.name.default(b.c)}{u.age.default(1)}`: "cAnn0",
			`{u.name.default(@fail("no")).upper()}{u.age.default("no".fail())}`:                  "ANN0",
			`{u.boss.name.default("x").upper()} {u.boss.default(u).none.default(2)}`:             "X 2",
			`{(u.boss).name?}{@upper(u.none)?}{@default(u.none.x, 3)}{@exists(none)}`:            "0030",
			`{u.boss.type()?}{u.none.type()?}{u.boss.get("a", 1)?}{u.none.has("a").default(7)}`:  "1017",

			`{none[@fail("not evaluated")]?}{u.boss.slice(1 / 0)?}`: "00",
			"{n := 0; u.name.default(n := 1); n}":                   "1",
			"{x?}{x := 1}{x?}{true?}{null.exists()}":                "0110",

			"{u.name.nick?}": fails, "{u.age[0]?}": fails, "{u.age.upper()?}": fails, "{u.tags[none]?}": fails, `{u.tags["a"]?}`: fails,
			"{u.name.slice(none)?}": fails, "{(none + 1)?}": fails, "{[none]?}": fails, "{none.default(other)?}": fails, "{u.name.default(1 / 0)}": fails,
			"{none.default(u).none}": fails, "{none?; none}": fails, `{none.has("a")}`: fails,
		})
	}
}

func TestMissingValuesReachNoFunction(t *testing.T) {
	calls := 0
	expect(t, nil, map[string]string{
		"{none.seen()?}{null.seen()?}":                           "01",
		"{@def f(x) do x.type() end}{none.f()?}{@f(null)?}":      "01",
		"{@def f(x) do x.none end}{[:].f()?}":                    fails,
		"{@def f() do mine? end}{mine := 1}{@f()}":               "0",
		"{@def exists(x) do 7 end}{(1).exists()}{none.exists()}": fails,
	}, interp.WithFunc("seen", func(any) int { calls++; return calls }))
	require.Equal(t, 1, calls)
}

func TestUnreadableDataIsNotMissing(t *testing.T) {
	expect(t, map[string]any{"f": func() {}, "r": chained{}}, map[string]string{"{f?}": fails, "{r.Call.exists()}": fails, `{[r].where("Call")}`: fails})
}

func TestFlags(t *testing.T) {
	expect(t, map[string]any{"on": true}, map[string]string{
		`{[on?, x.exists(), on.default(0), x.default(on), [a: on].a, [on].first(), [on].map(b -> b)[0]].json()}`:      "[true,false,true,true,true,true,true]",
		`{[on /\ on, 0 \/ on, on => on, ~on, -on, on = on, [:].has("a")].json()}`:                                     "[true,true,true,false,-1,true,false]",
		`{[1, on, false, 0].unique().json()} {[on, 1].groupBy(b -> b).json()}`:                                        `[1,false] [{"key":true,"items":[true,1]}]`,
		"{(for i, b in [on] do [i, b] end).json()}{for i, b in [on] do i := b end; for i, b in [on] do i.json() end}": "[[0,true]]0",
	})
}
