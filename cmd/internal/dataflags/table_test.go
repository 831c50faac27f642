package dataflags

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/host"
)

const twoRows = `[{a:1 b:"x"} {a:2 b:"y"}]`

var tableExamples = []example{
	{name: "commas", text: "a,b\n1,x\n2,y", want: twoRows},
	{name: "more digits than any number has", text: "a\n" + strings.Repeat("1", 310), want: `[{a:"` + strings.Repeat("1", 310) + `"}]`},
	{name: "semicolons", text: "a;b\n1;x\n2;y\n", want: twoRows},
	{name: "tabs", text: "a\tb\n1\tx\n2\ty\n", want: twoRows},
	{name: "bars", text: "a | b\n1 | x\n2 | y\n", want: twoRows},
	{name: "declared", text: "sep=:\na:b\n1:x\n2:y\n", want: twoRows},
	{name: "declared in quotes", text: "\"SEP=,\"\na;z,b\n1;2,3\n", want: `[{a;z:"1;2" b:3}]`},
	{name: "declared and padded", text: "sep=;;\na;b\n1;x\n2;y\n", want: twoRows},
	{name: "given", text: "a§b\n1§x\n2§y\n", options: Options{Separator: []string{"§"}}, want: twoRows},
	{name: "given beats declared", text: "sep=,\na\tb\n1\tx\n2\ty\n", options: Options{Separator: []string{"tab"}}, want: twoRows},
	{name: "given for one column", text: "a\n1,5\n", options: Options{Separator: []string{";"}}, want: "[{a:1.5}]"},
	{name: "given but absent", text: "a,b\n1,x\n", options: Options{Separator: []string{";"}}, want: `[{a,b:"1,x"}]`},
	{name: "tab or semicolon", text: "a\tb;c\n1\t2;3\n", fault: `1: error: both "\t" and ";" can be the separator; give --separator tab or --separator ";"`},
	{name: "then semicolon", text: "a;b, net\nx;1,5\n", want: `[{a:"x" b, net:1.5}]`},
	{name: "comma or bar", text: "a|b,c\n1|2,3\n", fault: `1: error: both "," and "|"`},
	{name: "decimal commas without a header", text: "x;1,5\ny;2,5\n", options: headerLine("none"), want: `[{column_1:"x" column_2:1.5} {column_1:"y" column_2:2.5}]`},
	{name: "no skipping wins", text: "a,b\n1,x;y\n2,y;z\n", want: `[{a:1 b:"x;y"} {a:2 b:"y;z"}]`},
	{name: "no skipping wins with a short row", text: "a,b\n1\n2,x;y\n", want: `[{a:1 b:""} {a:2 b:"x;y"}]`},
	{name: "agreeing wins", text: "a;b,c\n1;2;3,4\n", want: `[{a;b:"1;2;3" c:4}]`},
	{name: "separators in quotes", text: "a,\"b;c\"\n1,\"x;y\"\n", want: `[{a:1 b;c:"x;y"}]`},
	{name: "separators in quotes, first", text: "\"a;b\",c\n\"x;y\",1\n", want: `[{a;b:"x;y" c:1}]`},
	{name: "lines in quotes", text: "a,b\r\n1,\"x;1\r\n\r\ny;2\r\nz;3\"\r\n", want: `[{a:1 b:"x;1\n\ny;2\nz;3"}]`},

	{name: "one column", text: "a\n1\n\n2\n", want: "[{a:1} {a:2}]"},
	{name: "one column, quoted", text: "name\n\"Lee, Ann\"\n", want: `[{name:"Lee, Ann"}]`},
	{name: "one column, padded", text: "a;\n1,5;\n", want: "[{a:1.5}]"},
	{name: "one column, a stray comma", text: "name\nAnn\nLee, Bo\nCy\n", want: `[{name:"Ann"} {name:"Lee, Bo"} {name:"Cy"}]`},
	{name: "one column or no rows", text: "name\nLee, Ann\n", want: `[{name:"Lee, Ann"}]`},
	{name: "one column of decimals", text: "kg\n1,5\n2,5\n", want: `[{kg:"1,5"} {kg:"2,5"}]`},
	{name: "one column of names", text: "name\nSmith, John\nLee, Ann\n", want: `[{name:"Smith, John"} {name:"Lee, Ann"}]`},
	{name: "header or title", text: "Guests\nSmith, John\nLee, Ann\n", fault: "1: error: this line can be the header, or a title above the header on line 2; give --header-line 1 or --header-line 2"},
	{name: "header, overruled", text: "Guests\nSmith, John\nLee, Ann\n", options: headerLine("1"), want: `[{Guests:"Smith, John"} {Guests:"Lee, Ann"}]`},
	{name: "title", text: "\nReport\n\na,b\n1,x\n2,y\n", want: twoRows},
	{name: "padded titles", text: "Report;\n;May\n;\na;b\n1;x\n2;y\n", want: twoRows},
	{name: "title with a comma", text: "Report, May\na;b\n1,5;x\n", want: `[{a:1.5 b:"x"}]`},
	{name: "title above no rows", text: "Report,\na,b\n", want: "[]"},
	{name: "wide title", text: "Made:,May\na,b,c\n", want: "[]"},
	{name: "wide title, overruled", text: "sep=,\n\"Made:,May\na,b\n1,x\n2,y\n", options: Options{HeaderLine: []string{"3"}}, want: twoRows},
	{name: "header line empty", text: "a\n\nb\n", options: Options{HeaderLine: []string{"2"}}, fault: "2: error: --header-line names this line, but it is empty"},
	{name: "header line missing", text: "a\n", options: Options{HeaderLine: []string{"2"}}, fault: " error: --header-line is 2, but the file ends at line 1"},
	{name: "pasted from a chat", text: "```csv\na,b\n1,x\n```\n", fault: "1: error: the data stands in a Markdown code block"},
	{name: "only a header", text: "a,b\n", want: "[]"},
	{name: "empty", text: "\n,,\n", want: "[]", warning: "the table is empty"},

	{name: "empty rows", text: "\n,\na,b\n\n1,x\n , \n\"\",\"\"\n2,y\n,,,,\n\x1a", want: twoRows},
	{name: "empty columns", text: ",a,,b,\n,1,,x,\n,2,,y,\n", want: twoRows},
	{name: "row numbers", text: ",a\n0,x\n1,y\n", want: `[{column_1:0 a:"x"} {column_1:1 a:"y"}]`},
	{name: "unnamed column", text: "a,b,,\n1,x,z,4\n", want: `[{a:1 b:"x" column_3:"z" column_4:4}]`},
	{name: "short rows", text: "a,b,c\n1\n,x,3\n", want: `[{a:1 b:"" c:nil} {a:nil b:"x" c:3}]`},
	{name: "long row", text: "a,b\n1,\"x\ny\"\n2,y,z\n4,x;y\n", fault: "4: error: this row has 3 cells, but the header on line 1 has 2"},
	{name: "long row, late", text: "a,b\n" + strings.Repeat("1,x\n", 20000) + "1,2,3", fault: "20002: error: this row has 3 cells"},
	{name: "twice", text: "\na,b, a\n", want: "[]", warning: `2: warning: the name "a" is repeated, so column 3 is called "a_2"`},
	{name: "blanks", text: " a ,\" b \"\n\u00a01\t, x\n2, \"y\" \n", want: twoRows},
	{name: "blanks in quotes", text: "a\tb\n\t\" x \"\n", want: `[{a:"" b:" x "}]`},
	{name: "quotes", text: "a,b,c,d\n5\" nail,\"say \"\"hi\"\"\",\"Big\" Joe,\"\"\"\"\n", want: `[{a:"5\" nail" b:"say \"hi\"" c:"\"Big\" Joe" d:"\""}]`},
	{name: "open quote", text: "a,b\n1,\"x\n2,y\n", fault: `2: error: cell 2 starts with a quote but does not end with one`},
	{name: "open quote, closed by the next", text: "a,b\n1,\"x\n2,\"y\"\n", fault: "2: error: cell 2 starts"},
	{name: "open quote in the header", text: "\"a,b\n1,x\n", fault: "1: error: cell 1 starts"},

	{name: "--text", text: "Zip Code,b\n3.10,1\n,2\n", options: Options{Text: []string{"zip_code"}}, want: `[{Zip Code:"3.10" b:1} {Zip Code:"" b:2}]`},
}

func TestTables(t *testing.T) { check(t, "csv", tableExamples) }

func TestShortRowsCannotFillTheMemory(t *testing.T) {
	var header strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&header, "c%d,", i)
	}
	_, err := piped(Options{}, "csv", header.String()+strings.Repeat("\n1", 10_000)).Read("-")
	assert.ErrorContains(t, err, "the data is too large")
}

func TestColumns(t *testing.T) {
	for _, c := range []struct{ separator, cells, want, why string }{
		{",", `0 -7 3.10 3.0 1e-05 2E+3 "4" `, "0 -7 3.1 3.0 1e-05 2000.0 4 nil", ""},
		{",", "9007199254740992 -9007199254740992", "9007199254740992 -9007199254740992", ""},
		{",", `"1,234.50" "2,000" 7`, "1234.5 2000 7", ""},
		{",", `"1,234" "1,234,567"`, "1234 1234567", ""},
		{",", "1.234", "1.234", ""},
		{";", "1,5 -1.234,5 2.000 1,799 1,5E+03", "1.5 -1234.5 2000 1.799 1500.0", ""},
		{";", "1.234 0.5", "1.234 0.5", ""},
		{";", "1.234 0.125", "1.234 0.125", ""},
		{";", "1.234 1.234.567", "1234 1234567", ""},
		{"\t", "1.234", "1.234", ""},
		{",", "TRUE false  True", "true false nil true", ""},
		{",", "１２ －３．５ 4", "12 -3.5 4", ""},

		{",", "12 01234 ", `"12" "01234" ""`, `"01234" on line 3 has a leading zero`},
		{",", "+4930 x", `"+4930" "x"`, `"+4930" on line 2 has a leading +`},
		{",", "1 9007199254740993", `"1" "9007199254740993"`, `"9007199254740993" on line 3 has too many digits for a number`},
		{",", "1e+999", `"1e+999"`, "too many digits"},
		{",", "true 1", `"true" "1"`, `"true" on line 2 is not a number`},
		{",", "true NA", `"true" "NA"`, "--missing NA"},
		{",", "０１２", `"０１２"`, "has a leading zero"},
		{",", "12E3", `"12E3"`, "is not a number"},
		{",", ".5", `".5"`, "is not a number"},
		{",", "1 -", `"1" "-"`, "is not a number"},
		{",", " ", `"" ""`, "all its cells are empty"},
		{",", `7 "1,234"`, `"7" "1,234"`, `"1,234" on line 3 can be read in two ways`},
		{",", `"1,5"`, `"1,5"`, "does not fit the file's separator"},
		{";", "7 1.234 2.345", `"7" "1.234" "2.345"`, `"1.234" on line 3 can be read in two ways`},
		{";", "1,5 2.5", `"1,5" "2.5"`, `"2.5" on line 3 has a point or comma that does not fit`},
		{";", "192.168.100.200", `"192.168.100.200"`, "two ways"},
		{";", "21.12.2024", `"21.12.2024"`, "is not a number"},
		{"\t", "1,5", `"1,5"`, "does not fit the file's separator"},
	} {
		t.Run(c.separator+c.cells, func(t *testing.T) {
			text := "k" + c.separator + "v\n"
			for cell := range strings.SplitSeq(c.cells, " ") {
				text += "k" + c.separator + cell + "\n"
			}
			value, err := piped(Options{}, "csv", text).Read("-")
			require.NoError(t, err)
			var cells []any
			for _, row := range value.([]any) {
				cells = append(cells, row.(*host.Record).Values[1])
			}
			assert.Equal(t, "["+c.want+"]", show(cells))
			if c.why != "" {
				assert.Contains(t, noteOn(value, "v"), `column "v" of <stdin> is text because `)
				assert.Contains(t, noteOn(value, "v"), c.why)
			}
		})
	}
}

func noteOn(table any, column string) string {
	cell, _ := host.NewReader[example]().Read(table).Index(0).Field(column)
	return cell.Note()
}

func TestTextFlagIsNamed(t *testing.T) {
	value, err := piped(Options{Text: []string{"Unit Price"}}, "csv", "Unit Price\n1\n").Read("-")
	require.NoError(t, err)
	assert.Equal(t, `column "Unit Price" of <stdin> is text because --text says so`, noteOn(value, "unit_price"))
}
