package dataflags

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/interp"
)

func TestOtherFormatsGetAdvice(t *testing.T) {
	for name, advice := range map[string]string{
		"app.INI": "--data-format toml", "feed.xml": "convert it to JSON",
	} {
		inFolder(t, name, "a = 1")
		_, err := Options{}.Read(name)
		assert.ErrorContains(t, err, advice)

		value, err := Options{Format: "toml"}.Read(name)
		require.NoError(t, err)
		assert.Equal(t, "{a:1}", show(value))
	}
}

func TestSpellings(t *testing.T) {
	for _, c := range []struct {
		format, text string
		want         host.Spelled
	}{
		{"json", `{"a": 1.20}`, host.Spelled{Text: "1.20", Number: 1.2}},
		{"json", `{"a": -0}`, host.Spelled{Text: "-0", IsInt: true}},
		{"json", `{"a": 0.10000000000000000001}`, host.Spelled{Text: "0.10000000000000000001", Number: 0.1}},
		{"yaml", "a: .5", host.Spelled{Text: ".5", Number: 0.5}},
		{"yaml", "a: 1234e56", host.Spelled{Text: "1234e56", Number: 1234e56}},
		{"yaml", "a: !!float 1", host.Spelled{Text: "1", Number: 1}},
		{"toml", "a = 1_000", host.Spelled{Text: "1_000", Number: 1000, IsInt: true}},
		{"toml", "a = 0x1F", host.Spelled{Text: "0x1F", Number: 31, IsInt: true}},
		{"toml", "a = +1.0", host.Spelled{Text: "+1.0", Number: 1}},
	} {
		value, err := piped(Options{}, c.format, c.text).Read("-")
		require.NoError(t, err)
		assert.Equal(t, &c.want, value.(*host.Record).Values[0])
	}
	assert.Equal(t, &host.Spelled{Text: "3.10", Number: 3.1}, setValue("3.10"))
}

func TestRoomForData(t *testing.T) {
	zeros := "[" + strings.Repeat("0,", 4000) + "0]"
	var settings strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&settings, "a%d=0\n", i)
	}
	inFolder(t, "a.json", zeros, "a.yaml", zeros, "a.toml", "a="+zeros, "line.jsonl", zeros, "a.env", settings.String(),
		"a.jsonl", strings.Repeat("{}\n", 4000), "a.csv", "n\n"+strings.Repeat("0\n", 4000))
	load := func(args, each string) error {
		_, rows, err := parseFlags(t, args).Load(each)
		if rows != nil {
			rows.Close()
		}
		return err
	}
	for _, name := range []string{"a.json", "a.yaml", "a.toml", "line.jsonl", "a.env", "a.jsonl", "a.csv"} {
		assert.ErrorContains(t, load("--max-data 100kB -d "+name, ""), name+": error: the data is too large")
		assert.NoError(t, load("--max-data 2MB -d "+name, ""), name)
	}
	assert.NoError(t, load("--max-data 0 -d a.json", ""))
	assert.NoError(t, load("--max-data 200kB -d a.json", ""))
	assert.ErrorContains(t, load("--max-data 200kB -d a.json -d b=a.json", ""), "too large")
	assert.ErrorContains(t, load("--max-data 100kB", "a.json"), "too large")
	assert.NoError(t, load("--max-data 100kB", "a.jsonl"))
	assert.NoError(t, load("--max-data 100kB", "a.csv"))
}

func TestLongestRow(t *testing.T) {
	_, err := piped(Options{}, "csv", "a,b\n"+strings.Repeat("0,", 200_000)).Read("-")
	assert.ErrorContains(t, err, "<stdin>:2: error: this row is too large")
	_, err = piped(Options{}, "csv", strings.Repeat("a;", 200_000)).Read("-")
	assert.ErrorContains(t, err, "<stdin>:1: error: this row is too large")
	inFolder(t, "a.csv", "a\n"+strings.Repeat("x", 100_000))
	_, err = openRows(Options{MaxData: 1000}, "a.csv")
	assert.ErrorContains(t, err, "the data is too large")
}

func TestYAMLIsReadBack(t *testing.T) {
	written := host.NewRecord(nil, nil)
	signs := []string{"\u00a0", "a", ":", " ", "\t", ",", "#", "-", "?", "\n", "\u2028", "!", "<", "\x1a", "1", "|"}
	for _, first := range signs {
		for _, second := range signs {
			written.Set(first+second, []any{first + second, first})
		}
	}
	template, err := interp.Compile("t", "{x.yaml()}")
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, template.Execute(t.Context(), &text, oneField("x", written)))
	read, err := piped(Options{}, "yaml", text.String()).Read("-")
	require.NoError(t, err)
	assert.Equal(t, show(written), show(read))
}

func TestEncodingForAllGarblesNoFile(t *testing.T) {
	inFolder(t, "excel.csv", "n\nZo\xEB", "shop.yaml", "a: Köln", "plain.yaml", "a: Bonn", "marked.yaml", "\uFEFFa: Köln")
	_, _, err := parseFlags(t, "-d excel.csv -d shop.yaml --encoding latin1").Load("")
	assert.ErrorContains(t, err, "shop.yaml: error: this file looks like UTF-8")
	for args, want := range map[string]string{
		"-d shop.yaml --encoding excel.csv=latin1":                   "Köln",
		"-d shop.yaml --encoding latin1 --encoding shop.yaml=latin1": "KÃ¶ln",
		"-d plain.yaml --encoding latin1":                            "Bonn",
		"-d marked.yaml --encoding latin1":                           "Köln",
	} {
		vars, _, err := parseFlags(t, "-d excel.csv "+args).Load("")
		require.NoError(t, err)
		assert.Equal(t, `{excel:[{n:"Zoë"}] a:"`+want+`"}`, show(vars.Record()))
	}
}
