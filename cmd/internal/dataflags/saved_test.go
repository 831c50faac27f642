package dataflags

import (
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
)

// TestSavedAgain reads the same data in every format, encoding and kind of line end.
func TestSavedAgain(t *testing.T) {
	const want = `[{name:"Zoë €" zip:"0510" land:"no" sum:1234.5 note:"a\nb"}]`
	const record = `{"name": "Zoë €", "zip": "0510", "land": "no", "sum": 1234.5, "note": "a\nb"}`
	samples := []struct{ format, text string }{
		{"json", "[\n" + record + "\n]\n"},
		{"jsonl", record + "\n"},
		{"yaml", "- name: Zoë €\n  zip: 0510\n  land: no\n  sum: 1234.5\n  note: |-\n    a\n    b\n"},
		{"toml", "[[p]]\nname = 'Zoë €'\nzip = '0510'\nland = 'no'\nsum = 1_234.5\nnote = '''\na\nb'''\n"},
		{"csv", "name,zip,land,sum,note\nZoë €,0510,no,\"1,234.50\",\"a\nb\"\n"},
		{"csv", "sep=;\nname;zip;land;sum;note\nZoë €;0510;no;1.234,5;\"a\nb\"\n;;;;\n"},
		{"tsv", "name\tzip\tland\tsum\tnote\nZoë €\t0510\tno\t1234.5\t\"a\nb\""},
	}
	encodings := []struct {
		name, label string
		codec       encoding.Encoding
	}{
		{"UTF-8", "", unicode.UTF8},
		{"UTF-8 marked", "", unicode.UTF8BOM},
		{"UTF-16LE", "utf-16", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{"UTF-16BE", "utf-16be", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		{"UTF-16LE marked", "", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"UTF-16BE marked", "cp1252", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		{"Windows-1252", "cp1252", charmap.Windows1252},
		{"Mac", "macintosh", charmap.Macintosh},
	}
	for _, sample := range samples {
		for _, enc := range encodings {
			for _, end := range []string{"\n", "\r\n", "\r"} {
				t.Run(fmt.Sprintf("%s %s %q", sample.format, enc.name, end), func(t *testing.T) {
					data, err := enc.codec.NewEncoder().String(strings.ReplaceAll(sample.text, "\n", end))
					require.NoError(t, err)
					options := Options{Encoding: []string{enc.label}, Warn: func(f *files.Error) { t.Error(f) }}
					rows, err := openRows(piped(options, sample.format, data), "-")
					require.NoError(t, err)
					assert.Equal(t, want, show(fieldsOf(collect(t, rows))))
				})
			}
		}
	}
}

func fieldsOf(rows []datafile.Row) (all []any) {
	for _, row := range rows {
		all = append(all, row.Fields)
	}
	return all
}

// TestWrittenTables finds the separator of whatever encoding/csv writes, however full of other separators its cells are.
func TestWrittenTables(t *testing.T) {
	cell := rapid.StringMatching(`([a-zé][a-z,;|\t"\n ]{0,6}[a-z"])?`)
	table := rapid.Custom(func(t *rapid.T) [][]string {
		width := rapid.IntRange(2, 5).Draw(t, "width")
		return append([][]string{strings.Fields("a b c d e")[:width]}, rapid.SliceOfN(rapid.SliceOfN(cell, width, width), 0, 6).Draw(t, "rows")...)
	})
	seeds := 2000
	if testing.Short() {
		seeds = 100
	}
	for seed := range seeds {
		records := table.Example(seed)
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma, w.UseCRLF = rune("\t;,|"[seed%4]), seed%3 == 0
		require.NoError(t, w.WriteAll(records))
		var want []any
		for _, cells := range records[1:] {
			row := host.NewRecord(nil, nil)
			for i, cell := range cells {
				row.Set(records[0][i], cell)
			}
			if strings.Join(cells, "") != "" {
				want = append(want, row)
			}
		}
		got, err := piped(Options{Allow: []string{"multiline-cells"}}, "csv", text.String()).Read("-")
		require.NoError(t, err, text.String())
		require.Equal(t, show(want), show(got), text.String())
	}
}
