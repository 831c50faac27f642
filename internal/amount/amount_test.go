package amount

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var tables = []struct {
	marks   Marks
	amounts map[string]float64
	others  []string
}{
	{Marks{Point: ".", Group: ","}, map[string]float64{
		"$1,009.00": 1009, "(12.50)": -12.5, "($1,200.00)": -1200, "$(3)": -3, "-$5": -5, "$-5": -5, "5-": -5, "+5": 5, "−5": -5, " 7 ": 7, "007": 7,
		"15%": 0.15, "1.1 %": 0.011, "(2%)": -0.02, ".5": 0.5, "$.50": 0.5, "-.5": -0.5, "1.5E+03": 1500, "1e-2": 0.01, "1234567.5": 1234567.5,
		"USD 1,000": 1000, "12 EUR": 12, "US$3": 3, "R$\u00a03": 3, "3 $US": 3, "Rs.5": 5, "£0.00": 0, "-0": 0, "１２": 12,
	}, []string{
		"", "$", "-", "3,10", "1,2345", "1234,567", "0,125", ",123", "1,", "1,,000", "12,34,567", "1.250,50", "1.2.3", "1 000", "1.000,000",
		"--5", "-(5)", "(5", "5)", ")5(", "5+", "$5%", "$5 €", "%%5", "12 kg", "ABC 5", "$5M", "5 M€", "1-2", "2027-03-05", "1e", "1e999", "0x10", "1_0", "NaN",
		strings.Repeat("0", longest+1),
	}},
	{Marks{Point: ",", Group: "."}, map[string]float64{
		"1.250,50 €": 1250.5, "-1.250,50\u00a0€": -1250.5, "€ -3,10": -3.1, "1.250": 1250, "12,5 %": 0.125, "%12": 0.12, "99 kr.": 99, ",5": 0.5,
	}, []string{"3.10", "1,250.50", "1.25,0", "0.125"}},
	{Marks{Point: ",", Group: "\u202f"}, map[string]float64{"1 234,5": 1234.5, "1\u00a0234\u202f567 zł": 1234567}, []string{"1.234,5", "12 34", "1  234"}},
	{Marks{Point: ".", Group: "'"}, map[string]float64{"CHF-1'234.50": -1234.5, "Fr. 1’000": 1000}, []string{"1,234.50"}},
	{Marks{Point: ".", Group: ",", Indian: true}, map[string]float64{"₹12,34,567.50": 1234567.5, "1,234,567": 1234567}, []string{"123,45,678", "1,23", "1,234,56,789"}},
	{Marks{Point: "٫", Group: "٬"}, map[string]float64{"\u061c-١٬٢٣٤٫٥": -1234.5}, []string{"1.5"}},
	{Marks{Point: ","}, map[string]float64{"1.250,5": 1250.5, "1 250,5": 1250.5, "1'250": 1250, "12.34.567": 1234567}, []string{"1.250 000", "1.5", "1x000"}},
}

func TestParse(t *testing.T) {
	for _, table := range tables {
		for s, want := range table.amounts {
			got, ok := Parse(s, table.marks)
			assert.True(t, ok, s)
			assert.Equal(t, math.Float64bits(want), math.Float64bits(got), "%s gives %v", s, got)
		}
		for _, s := range table.others {
			got, ok := Parse(s, table.marks)
			assert.False(t, ok, "%s gives %v", s, got)
		}
	}
}

func TestPlaces(t *testing.T) {
	for code, want := range map[string]int{"EUR": 2, "JPY": 0, "KWD": 3, "CLF": 4, "eur": -1, "EURO": -1, "D A": -1, "ABC": -1, "": -1} {
		places, ok := Places(code)
		assert.Equal(t, want >= 0, ok, code)
		assert.Equal(t, max(want, 0), places, code)
	}
}

// An amount is finite, keeps its value in other marks, and agrees with Go where that reads it too.
func FuzzParse(f *testing.F) {
	for s := range tables[0].amounts {
		f.Add(s)
	}
	for _, s := range tables[0].others {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		n, ok := Parse(s, Marks{Point: ".", Group: ","})
		if !ok {
			return
		}
		require.False(t, math.IsInf(n, 0) || math.IsNaN(n))
		if want, err := strconv.ParseFloat(s, 64); err == nil {
			require.True(t, want == n, "%v is not %v", n, want)
		}
		if german, ok := Parse(strings.NewReplacer(".", ",", ",", ".").Replace(s), Marks{Point: ",", Group: "."}); ok {
			require.Equal(t, n, german)
		}
	})
}
