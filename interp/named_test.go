package interp_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

func TestBuiltInFunctionsTakeArgumentsByName(t *testing.T) {
	cases := map[string]string{
		`{(1234.5).fixed(2, point: ",")} {@fixed(1234.5, point: ",", places: 1, thousands: ".")}`:              "1234,50 1.234,5",
		`{(84210.66).money("USD", places: 0)} {(5).money("JPY", "en", 2)} {(5).money("USD", "en")}`:            "$84,211 ¥5.00 $5.00",
		`{"2027-03-05".date(locale: "en")} {"2027-03-05".date(locale: "en", format: "d.M.")}`:                  "March 5, 2027 5.3.",
		`{[1, 3, 2].sort(key: x -> -x)} {[[a: 2], [a: 1]].sort(key: "a").map("a")}`:                            "321 12",
		`{"abc".slice(0, to: 2)} {(7).padLeft(3, fill: "0")} {[1, 2].csv(sep: ";")} {(1.26).round(places: 1)}`: "ab 007 1;2 1.3",
		`{(2).pow(y: 3) + 1} {gone.default(y: 4)} {[1].contains(item: 1)} {"a".contains(s: "b")}`:              "9 4 1 0",
		`{s := ""; (1234).fixed(1, point: (s := s ++ "p"; s), thousands: (s := s ++ "t"; s))}`:                 "1pt234p0",
	}
	expect(t, nil, cases)
	for src := range cases {
		for _, finding := range check.Source("", []byte(src)) {
			assert.NotEqual(t, source.Error, finding.Severity, "%s: %s", src, finding.Message)
		}
	}
}

func TestANameGivenTwiceIsOneError(t *testing.T) {
	assert.Len(t, check.Source("", []byte(`{x.round(places: 0, places: 1)}`)), 1)
}

func TestWrongNamesOfArgumentsAreRefused(t *testing.T) {
	for src, want := range map[string]string{
		`{x.money("USD", place: 0)}`:          "money(currency, locale?, places?) has no parameter place; did you mean places?",
		`{x.money("USD", "en", locale: "")}`:  "the argument locale is given twice",
		`{x.fixed(point: ",")}`:               "fixed(places, thousands?, point?) needs the argument places",
		`{x.abs(y: 1)}`:                       "abs() has no parameter y",
		`{@now(y: 1)}`:                        "now() has no parameter y",
		`{@round(places: 1)}`:                 "write @round(x, places?)",
		`{x.round(1, 2, places: 1)}`:          "given twice",
		`{x.money(currency: "EURO")}`:         "is not the code of a currency",
		`{x.round(places: y -> 1)}`:           "takes no arrow here",
		`{@def f(a) do a end}{@f(a: y -> 1)}`: "takes no arrow here",
	} {
		_, err := interp.Compile("t", src)
		assert.ErrorContains(t, err, want, src)
	}
	_, err := interp.Render(`{(1).money("USD", places: "0")}`, nil)
	assert.ErrorContains(t, err, "the argument places of money() needs a number")
}
