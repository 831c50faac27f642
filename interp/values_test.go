package interp_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/interp"
)

func TestBooleansAreWrittenAsWords(t *testing.T) {
	type settings struct{ On, Off bool }
	for _, data := range []any{map[string]any{"On": true, "Off": false}, settings{On: true}} {
		expect(t, data, map[string]string{
			`{On} {Off} {@data().On} {true} {gone.default(false)}`: "true false true true false",
			`{"x" ++ On} {[On, Off].join(",")} {On.string()}`:      "xtrue true,false true",
			`{On + 0} {sum [On, On]} {-On} {On.round()}`:           "1 2 -1 1",
			`{1 < 2} {~On} {On?} {On.exists()} {"a".matches("a")}`: "1 0 1 1 1",
			`{On /\ Off} {Off /\ On} {Off \/ On} {Off => Off}`:     "false 0 true 1",
			`{[Off /\ On, On \/ 5, On /\ 5, 1 < 2].json()}`:        "[false,true,5,true]",
			`{["ab".contains("a"), [1].contains(2)].yaml()}`:       "- true\n- false",
			`{@show(On)} {@show(1 < 2)} {@show(On + 0)}`:           "bool bool int",
			`{@yes()} {[@data()].map("On")}`:                       "true true",
		}, interp.WithFunc("show", func(x any) string { return fmt.Sprintf("%T", x) }),
			interp.WithFunc("yes", func() bool { return true }))
	}
}

func spelledData() map[string]any {
	return map[string]any{
		"tag":   &host.Spelled{Text: "1.20", Number: 1.2},
		"price": &host.Spelled{Text: "1.204,50", Number: 1204.5},
		"big":   &host.Spelled{Text: "12e3", Number: 12000},
		"swiss": &host.Spelled{Text: "1'000", Number: 1000, IsInt: true},
		"share": &host.Spelled{Text: "15%", Number: 0.15},
	}
}

func TestNumbersKeepTheirSpelling(t *testing.T) {
	expect(t, spelledData(), map[string]string{
		`{tag} {price} {big} {swiss}`:                                 "1.20 1.204,50 12e3 1'000",
		`{tag + 0} {-tag} {price.round(1)} {x := tag; x := x + 0; x}`: "1.2 -1.2 1204.5 1.2",
		`{x := tag; x} {[a: tag].a} {[tag][0]} {gone.default(tag)}`:   "1.20 1.20 1.20 1.20",
		`{@def f(x) do x end}{@f(tag)} {"v" ++ tag} {tag.padLeft(5)}`: "1.20 v1.20  1.20",
		`{@data().with("x", 1).tag} {@data().merge([x: 1]).swiss}`:    "1.20 1'000",
		`{tag = 1.2} {[big, tag, 2].sort().join(" ")}`:                "1 1.20 2 12e3",
		`{#[tag, 1.2].unique()}`:                                      "1",
		`{[2, tag].min()} {[tag, price, 2].max()}`:                    "1.20 1.204,50",
		`{[tag, price, big, swiss].json()}`:                           "[1.20,1204.5,12e3,1000]",
		`{[tag, price, big].yaml()}`:                                  "- 1.20\n- 1204.5\n- 12000",
		`{[price, tag].csv()}`:                                        `"1.204,50",1.20`,
	})
}

func TestASpellingIsEscapedForItsPlace(t *testing.T) {
	expect(t, spelledData(), map[string]string{
		`<p title='{swiss}'>{price}</p>`:              `<p title='1&#39;000'>1.204,50</p>`,
		`<script>f({tag}, {price}, {1 < 2})</script>`: `<script>f(1.20, 1204.5, true)</script>`,
		`<p style="width: {price}px" id={swiss}></p>`: `<p style="width: 1204.5px" id=1&#39;000></p>`,
	}, interp.WithEscape(interp.EscapeHTML))
	expect(t, spelledData(), map[string]string{`{share} {[share]}`: `15\% 15\%`}, interp.WithEscape(interp.EscapeLaTeX))
}

func TestABrokenValueFailsUnlessItIsReadLeniently(t *testing.T) {
	broken := &host.Broken{Err: errors.New("is #N/A")}
	row := host.NewRecord([]string{"name", "owes"}, []any{"Ann", broken})
	expect(t, map[string]any{"owes": broken, "row": row, "list": []any{broken, 1}}, map[string]string{
		`{owes}`: fails, `{row.owes}`: fails, `{row["owes"]}`: fails, `{list[0]}`: fails, `{row.json()}`: fails,
		`{owes?}{owes}`: fails, `{[row].map("owes")}`: fails,
		`{owes?}{row.owes?}{row["owes"]?}{list[0]?}{#[row].where("owes")}`: "00000",
		`{owes.default("-")}{row.owes.exists()}{row.with("a", 1).name}`:    "-0Ann",
		`{list[1] := 2; list[0]?}{list[0] := 3; list[0]?}`:                 "01",
	})
}

func TestAWholeValueIsWrittenForItsReader(t *testing.T) {
	for _, c := range []struct{ name, src, want string }{
		{"a.yaml", "a: {price}\nb: {tag} # c\nc: {1 < 2}\nd: {big}", "a: 1204.5\nb: 1.20 # c\nc: true\nd: 12000"},
		{"a.yml.sscript", "- {price}\n- [{price}, {1 > 2}]\n", "- 1204.5\n- [1204.5, false]\n"},
		{"a.yaml", "a: {if 1 then}{price}{else}0{end}\nit's: {price}", "a: 1204.5\nit's: 1204.5"},
		{"a.yaml", `a: "{price}"` + "\nb: {price} EUR\nc: x{price}", `a: "1.204,50"` + "\nb: 1.204,50 EUR\nc: x1.204,50"},
		{"a.yaml", "a: {tag}{price}\nb: -{price}", "a: 1.201.204,50\nb: -1204.5"},
		{"a.yaml", "a: |\n  Sum: {price}\n\n  {price}\nb: {price}", "a: |\n  Sum: 1.204,50\n\n  1.204,50\nb: 1204.5"},
		{"a.json", `[{price}, "\"{price}", {big}, {~1}]`, `[1204.5, "\"1.204,50", 12e3, false]`},
		{"a.toml", "a = {swiss}\nb = '''\n{swiss}\n'''\nc = {tag?}", "a = 1000\nb = '''\n1'000\n'''\nc = true"},
		{"a.sql", "VALUES ({price}, '{price}')", "VALUES (1204.5, '1.204,50')"},
		{"a.txt", "a: {price} {1 < 2}", "a: 1.204,50 1"},
	} {
		program, err := interp.Compile(c.name, c.src)
		require.NoError(t, err)
		got, err := program.Render(t.Context(), spelledData())
		require.NoError(t, err)
		assert.Equal(t, c.want, got, c.name)
	}
}
