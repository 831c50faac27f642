package interp_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
)

func TestSumsShowNoNoise(t *testing.T) {
	expect(t, map[string]any{"most": 1.7e308}, map[string]string{
		`{64.10 - 64} {0.1 + 0.2 - 0.3} {-64 + 64.10} {1.1 * 3 - 3.3} {1 + 0.0000000001}`: "0.1 0 0.1 0 1.0000000001",
		`{x := 64.10; x := x - 64; x} {x := 0; for i in 0,..1000 do x := x + 0.1 end; x}`: "0.1 100",
		`{sum for i in 0,..1000 do 0.1 end} {average [64.1, -64]} {1/3 + 1/3 + 1/3}`:      "100 0.05 1",
		`{1234567890123.45 - 1234567890123} {#[0.1 + 0.2, 0.3].unique()}`:                 "0.45 1",
		`{most + most}`: fails, `{x := -most - most}`: fails, `{sum [most, most]}`: fails,
	})
	findings := check.Source("", []byte("{1 / (0.1 + 0.2 - 0.3)}"))
	require.Len(t, findings, 1)
	assert.Contains(t, findings[0].Message, "divides by 0")
}

func TestDecimalsAreRoundedByTheirDigits(t *testing.T) {
	header := host.NewTableHeader([]string{"unclear", "clear"})
	header.Explain(0, "1.204 can be read in two ways", true)
	header.Explain(1, "the column has a word", true)
	expect(t, map[string]any{
		"long":  &host.Spelled{Text: "12345678901234567.895", Number: 12345678901234567.895},
		"euros": &host.Spelled{Text: "-12.345.678.901.234.567,895 EUR", Number: -12345678901234567.895},
		"nines": &host.Spelled{Text: "9.9999999999999999999e-1", Number: 1},
		"below": &host.Spelled{Text: "0.12499999999999999999", Number: 0.125},
		"time":  &host.Spelled{Text: "1700000000.123456", Number: 1700000000.123456},
		"row":   &host.Record{Header: header, Values: []any{"1.204", "1.25"}},
	}, map[string]string{
		`{"12345678901234567.895".money("USD")} {" -.5 ".decimal(0)} {"0.12345".percent(2)}`:   "$12,345,678,901,234,567.90 -1 12.35%",
		`{"+007.".fixed(1)} {"-0.004".fixed(2)} {"15e2".fixed(0, ",")} {"0e9".fixed(1)}`:       "7.0 0.00 1,500 0.0",
		`{long.fixed(2)} {euros.fixed(2)} {nines.fixed(2)}`:                                    "12345678901234567.90 -12345678901234567.90 1.00",
		`{below.fixed(2)} {below.round(2)} {(below + 0).fixed(2)} {time.fixed(6)}`:             "0.12 0.12 0.13 1700000000.123456",
		`{("9".repeat(5000) ++ ".5").fixed(0) = "1" ++ "0".repeat(5000)} {row.clear.fixed(1)}`: "1 1.3",
		`{"".fixed(2)}`: fails, `{".".fixed(2)}`: fails, `{"1,5".money("EUR")}`: fails, `{"1.2.3".decimal(1)}`: fails,
		`{"--1".fixed(0)}`: fails, `{"1e".fixed(0)}`: fails, `{"1e999999999".fixed(0)}`: fails, `{row.unclear.fixed(2)}`: fails,
	})
	proptest.CheckN(t, 500, func(t *rapid.T) {
		s, places := rapid.StringMatching(`-?[0459]{1,30}\.[0459]{0,30}`).Draw(t, "s"), rapid.IntRange(0, 15).Draw(t, "places")
		exact, _ := new(big.Rat).SetString(s)
		want := exact.FloatString(places)
		if strings.Trim(want, "-0.") == "" {
			want = strings.TrimPrefix(want, "-")
		}
		near, _ := exact.Float64()
		for _, x := range []any{s, &host.Spelled{Text: s, Number: near}} {
			got, err := interp.Render("{x.fixed(places)}", map[string]any{"x": x, "places": places})
			require.NoError(t, err)
			require.Equal(t, want, got)
		}
	})
	_, err := interp.Render(`{total.money("USD")}`, map[string]any{"total": "1,204.50"})
	assert.ErrorContains(t, err, `money() needs a number, or a string that spells a decimal such as "-1234.50", but total is`)
}
