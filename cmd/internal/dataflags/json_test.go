package dataflags

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

var jsonExamples = []example{
	{name: "order and types", text: `{"z": 1, "a": 3.0, "t": true, "f":false, "n": null, "v": [[], {}], "": "é\u00e9\n\"\\"}`,
		want: `{z:1 a:3.0 t:true f:false n:nil v:[[] {}] :"éé\n\"\\"}`},
	{name: "numbers", text: `[-0.5,1E3,9007199254740993,-12345678901234567890,1e999,1e-999,0e5]`,
		want: `[-0.5 1000.0 9007199254740993 big(-12345678901234567890) "1e999" "1e-999" 0.0]`},
	{name: "a bare value", text: " 7\n", want: "7"},
	{name: "records that differ", text: `[{"a":1,"b":2},{"b":3,"a":4},{"a":{"a":5}}]`, want: `[{a:1 b:2} {b:3 a:4} {a:{a:5}}]`},
	{name: "200 deep", text: nested("[", "", "]", 200), want: nested("[", "", "]", 200)},
	{name: "201 deep", text: nested("[", "", "]", 201), fault: "1:201: error: the data is nested more than 200"},
	{name: "far too deep", text: strings.Repeat("[", 20000), fault: "1:10001: error: the data is nested more than 200"},
	{name: "twice", text: "{\"a\": 1,\r\n\"\\u0061\": 2}", fault: `2:1: error: the key "a" is given twice; the first is on line 1`},
	{name: "empty", text: " \n", fault: " error: the file is empty"},
	{name: "cut short", text: "{\"a\": [1\n\n", fault: "1:9: error: the JSON ends too early"},
	{name: "last comma", text: "[1,\n]", fault: "1:3: error: JSON allows no comma before ]"},
	{name: "no comma", text: "{\"a\": 1\n\"b\": 2}", fault: "2:1: error: a comma or } is missing"},
	{name: "no comma in a vector", text: "[1 2]", fault: "1:4: error: a comma or ] is missing"},
	{name: "no colon", text: `{"a" 1}`, fault: "1:6: error: a colon is missing"},
	{name: "no value", text: `{"a": }`, fault: "1:7: error: a value is missing"},
	{name: "comment", text: "{\n// why\n}", fault: "2:1: error: JSON has no comments"},
	{name: "curly quotes", text: "{“a”: 1}", fault: "1:2: error: JSON needs straight double quotes"},
	{name: "bare key", text: "{name: 1}", fault: `1:2: error: "name" needs double quotes`},
	{name: "bare word", text: `[trust]`, fault: `1:2: error: "trust" needs double quotes`},
	{name: "leading zero", text: `[0510]`, fault: "1:2: error: a number in JSON cannot start with 0"},
	{name: "Windows path", text: `["C:\dir"]`, fault: "1:6: error: this is not an escape"},
	{name: "open string", text: "[\"a\n]", fault: `1:4: error: this string has no closing "`},
	{name: "no-break space", text: "[1,\u00a02]", fault: "1:4: error: this is a no-break space"},
	{name: "zero-width space", text: "[1,\u200b2]", fault: "1:4: error: the invisible character U+200B"},
	{name: "JSON Lines", text: "{}\n{}", fault: "2:1: error: a second value starts here; for a file with one value on each line, give --data-format jsonl"},
	{name: "CSV", text: "name,age\n", fault: "1:1: error: this is not JSON; if the data has another format, give --data-format"},
}

func TestJSON(t *testing.T) { check(t, "json", jsonExamples) }

var jsonLinesExamples = []example{
	{name: "blank lines and joined files", text: "{\"a\":1}\n\n \n\uFEFF{\"a\":2}\n3", want: "[{a:1} {a:2} 3]"},
	{name: "empty", want: "[]"},
	{name: "fault", text: "{}\n\n{\"a\":1,\"a\":2}\n", fault: `3:8: error: the key "a" is given twice; the first is on line 3`},
	{name: "plain JSON", text: "[\n{}\n]", fault: "1: error: JSON Lines has one whole value on each line"},
}

func TestJSONLines(t *testing.T) { check(t, "ndjson", jsonLinesExamples) }

func TestExcerpt(t *testing.T) {
	_, err := piped(Options{}, "jsonl", strings.Repeat("1\n", 11)+`{"é": None}`).Read("-")
	assert.Equal(t, "  12 | {\"é\": None}\n     |       ^^^^\n", err.(*files.Error).Excerpt)
}
