package dataflags

import (
	"strings"
	"testing"
)

var tomlExamples = []example{
	{name: "order", text: "z = 1\na.y = true\na.b = 'x'\n[t.u]\nv = [1, {q = 2, p = 3}]\n[t]\nw = 3.0\n",
		want: `{z:1 a:{y:true b:"x"} t:{u:{v:[1 {q:2 p:3}]} w:3.0}}`},
	{name: "arrays of tables", text: "[[p]]\nn = 1\n[p.at]\nx = 1\n[[p]]\n[[p.kid]]\nn = 2\n", want: "{p:[{n:1 at:{x:1}} {kid:[{n:2}]}]}"},
	{name: "dates", text: "v = [2024-01-02, 07:30:00.50, 2024-01-02 03:04:05, 2024-01-02t03:04:05+01:00]",
		want: `{v:["2024-01-02" "07:30:00.50" "2024-01-02 03:04:05" "2024-01-02t03:04:05+01:00"]}`},
	{name: "rare times", text: "v = [2028-02-29, 07:30, 2016-12-31T23:59:60Z, 2024-01-02T03:04:05.123456789012z]",
		want: `{v:["2028-02-29" "07:30" "2016-12-31T23:59:60Z" "2024-01-02T03:04:05.123456789012z"]}`},
	{name: "no such day", text: "a = 1\ndue = 2027-02-30", fault: "2:7: error: there is no such date or time"},
	{name: "no such hour", text: "a = [{b = 25:00:00}]", fault: "1:11: error: there is no such date or time"},
	{name: "no such month", text: "a = 2027-13-01 10:00:00", fault: "1:5: error: there is no such date or time"},
	{name: "no such offset", text: "a = 2027-01-01T10:00:00+25:00", fault: "1:5: error: there is no such date or time"},
	{name: "numbers", text: "v = [1_000, +5, 0xFF, 0o17, 0b11, 1_0.5e1, inf, -nan, 12345678901234567890, 9_007_199_254_740_993]",
		want: `{v:[1000 5 255 15 3 105.0 "inf" "-nan" big(12345678901234567890) "9_007_199_254_740_993"]}`},
	{name: "lines in a string", text: "a = \"\"\"\r\n1\r\n2\"\"\"\r\n", want: `{a:"1\n2"}`},
	{name: "empty", want: "{}"},
	{name: "key twice", text: "a = 1\n\n\"a\" = 2", fault: `3:1: error: the key "a" is given twice; the first is on line 1`},
	{name: "table twice", text: "[a.b]\n[a]\n[a]", fault: `3:2: error: the key "a" is given twice`},
	{name: "inline twice", text: "a = {b = 1, b = 2}", fault: `1:13: error: the key "b" is given twice`},
	{name: "table over a value", text: "a = {}\n[a.b]", fault: `2:2: error: the key "a" is given twice`},
	{name: "array over a table", text: "[a]\n[[a]]", fault: `2:3: error: the key "a" is given twice`},
	{name: "200 deep", text: "a = " + nested("[", "", "]", 199), want: "{a:" + nested("[", "", "]", 199) + "}"},
	{name: "201 deep", text: "\na = " + nested("[", "", "]", 200), fault: "2:1: error: the data is nested more than 200"},
	{name: "deep by dots", text: strings.Repeat("a.", 200) + "a = 1", fault: "1:399: error: the data is nested more than 200"},
	{name: "leading zero", text: "a = 1\nzip = 0510\n", fault: "2:7: error: a number in TOML cannot start with 0"},
	{name: "bare text", text: "a = 1\nname = Ann\n", fault: "2:8: error: a value is missing or wrong"},
	{name: "decimal comma", text: "a = 1,5\n", fault: "1:6: error: the value is complete"},
	{name: "open string", text: "a = 'x\nb = 1\n", fault: "1:7: error: this string has no closing quote"},
	{name: "open array", text: "b = 1\na = [1,\n", fault: "2:8: error: a comma, a value or a closing bracket"},
	{name: "no-break space", text: "a =\u00a01\n", fault: "1:4: error: this is a no-break space"},
	{name: "no equals", text: "a: 1\n", fault: "1:2: error: a key needs ="},
}

func TestTOML(t *testing.T) { check(t, "toml", tomlExamples) }
