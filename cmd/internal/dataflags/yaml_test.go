package dataflags

import (
	"fmt"
	"strings"
	"testing"
)

// laughs has ten to the power of levels values, if its aliases are expanded.
func laughs(levels int) string {
	text := "a0: &a0 [x]\n"
	for i := range levels {
		text += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d,", i), 10))
	}
	return text
}

func tagged(tag, place string) string {
	return "broken(has " + tag + " in <stdin>:" + place +
		"; take the tag out, or if it is text, put quotes around the whole value)"
}

var yamlExamples = []example{
	{name: "as written", text: "[no, on, y, 0510, 1_000, 12:30, +4930, 0x1F, 0o7, .inf, 1., 1.2.3, 2024-01-02, 2024-01-02T03:04:05.0Z, 1e999, --1, e1]",
		want: `["no" "on" "y" "0510" "1_000" "12:30" "+4930" "0x1F" "0o7" ".inf" "1." "1.2.3" "2024-01-02" "2024-01-02T03:04:05.0Z" "1e999" "--1" "e1"]`},
	{name: "typed", text: "[true, False, ~, null, 0, -3, 3.10, 3.0, .5, 1e3, 1e-05, 12345678901234567890]",
		want: "[true false nil nil 0 -3 3.1 3.0 0.5 1000.0 1e-05 big(12345678901234567890)]"},
	{name: "quotes and tags", text: `["1", 'true', !!str 2, !!int "3", !!float 4]`, want: `["1" "true" "2" 3 4.0]`},
	{name: "unknown tags", text: "a: &a !Ref x\nb: !point {x: &x 1}\nc: [*a, *x]\npassword: !plum",
		want: "{a:" + tagged(`the unknown YAML tag "!Ref"`, "1:4") + " b:" + tagged(`the unknown YAML tag "!point"`, "2:4") +
			" c:[" + tagged(`the unknown YAML tag "!Ref"`, "1:4") + " 1] password:" + tagged("an unknown YAML tag", "4:11") + "}"},
	{name: "tag of all", text: "--- !shop\na: 1", fault: `1:5: error: the data has the unknown YAML tag "!shop"`},
	{name: "tag of a key", text: "a: 1\n!new b: 1", fault: `2:1: error: this key has the unknown YAML tag "!new"`},
	{name: "keys without values", text: "- {b:, c: 1, 'd:', e:: 2, f:}\n- [g:, 'h:', i:j]",
		want: `[{b:nil c:1 d::nil e::2 f:nil} [{g:nil} "h:" "i:j"]]`},
	{name: "blocks that start with a tab", text: "a: |\n  \tx\n  y\nb:\n- k: >- # c\n\n     \tx\n     y\n     z\n- !!str |+\n  \t\nc:\n  |\n   \tq: |\n",
		want: `{a:"\tx\ny\n" b:[{k:"\n\tx\ny z"} "\t\n"] c:"\tq: |\n"}`},
	{name: "tabs in and after a block", text: "a: |1\n  x\n \t\n y\nb: 'x'\n \t\nc: 2\n", want: `{a:" x\n\t\ny\n" b:"x" c:2}`},
	{name: "escaped slash", text: `["a\/b", "a\\/b", "\\\/", 'a\/b', a\/b, {"k\/": 1}]`, want: `["a/b" "a\\/b" "\\/" "a\\/b" "a\\/b" {k/:1}]`},
	{name: "question marks", text: "? a\n: [why?, a??b, http://x/?y=1, 'so?', {? k : v?}]", want: `{a:["why?" "a??b" "http://x/?y=1" "so?" {k:"v?"}]}`},
	{name: "private characters", text: "[a?, \U0010F000, \"\\U0010F001\"]", want: `["a?" "\U0010f000" "\U0010f001"]`},
	{name: "lines of a tab", text: "\t\na: 1\n\t \nb: |\n  x\n\t\n  \t\n  y\n\t", want: `{a:1 b:"x\n\n\t\ny\n"}`},
	{name: "line of spaces and a tab", text: "a:\n  b: 'x'\n \t\n  c: 2\n", want: `{a:{b:"x" c:2}}`},
	{name: "fault after those", text: "a: \"\\/\"\n\t\nb: [c?]\nd: @e\n", fault: "4:1: error: put quotes around text that starts with a sign"},
	{name: "blocks", text: "a: |\r\n  1\r\n  2\r\nb: >-\r\n  3\r\nc:\r\n", want: `{a:"1\n2\n" b:"3" c:nil}`},
	{name: "keys are text", text: "1.0: a\nno: b\nnull: c\n007: d\n'<<': e", want: `{1.0:"a" no:"b" null:"c" 007:"d" <<:"e"}`},
	{name: "anchors", text: "&k a: &x [1]\nb: *x\nc: {*k : *k}", want: `{a:[1] b:[1] c:{a:"a"}}`},
	{name: "merges", text: "- &a {x: 1, y: 1}\n- &b {y: 2, z: 2}\n- {x: 0, <<: [*a, *b], z: 3}", want: "[{x:1 y:1} {y:2 z:2} {x:0 y:1 z:3}]"},
	{name: "empty", text: "# nothing yet\n", want: "{}"},
	{name: "one document with marks", text: "# c\n%YAML 1.2\n---\na: 1\n---\n", want: "{a:1}"},
	{name: "200 deep", text: nested("[", "", "]", 200), want: nested("[", "", "]", 200)},
	{name: "201 deep", text: nested("[", "", "]", 201), fault: "1:201: error: the data is nested more than 200"},
	{name: "deep by aliases", text: "- &a " + nested("[", "", "]", 150) + "\n- " + nested("[", "*a", "]", 50), fault: "2:53: error: the data is nested more than 200"},
	{name: "far too deep", text: strings.Repeat("[", 10001), fault: "1:1: error: the data is nested more than 200"},
	{name: "laughs", text: laughs(30), fault: "7:14: error: with *a5, aliases expand to too much data"},
	{name: "cycle", text: "a: &a [*a]", fault: "1:8: error: *a is used inside &a itself"},
	{name: "twice", text: "a: 1\nb: 2\n'a': 3", fault: `3:1: error: the key "a" is given twice; the first is on line 1`},
	{name: "two documents", text: "a: 1\n---\nb: 2\n", fault: "2:1: error: a second YAML document"},
	{name: "bad merge", text: "<<: 1", fault: "1:1: error: << needs a record"},
	{name: "record as key", text: "a: {{ b }}", fault: "1:5: error: a key must be text"},
	{name: "tab", text: "a:\n  b: 1\n\tc: 2\n", fault: "3:1: error: YAML is indented with spaces"},
	{name: "indentation", text: "x: 0\na:\n    b: 1\n    c: 2\n  d: 3\ne: 4\n", fault: "5:3: error: this line does not fit"},
	{name: "colon in text", text: "a: Re: hello\nb: 1\n", fault: "1:1: error: this colon cannot start a value"},
	{name: "no-break space after a key", text: "a:\u00a01\nb: 2\n", fault: "1:3: error: this is a no-break space"},
	{name: "no-break indentation", text: "a:\n\u00a0\u00a0b: 2\n", fault: "2:1: error: this is a no-break space"},
	{name: "no colon", text: "a: 1\nb\nc: 2\n", fault: "2:1: error: this line needs a colon"},
	{name: "open quote", text: "a: \"x\nb: 1\nc: 2\n", fault: "1:1: error: a quote on this line is never closed"},
	{name: "open bracket", text: "a: 1\nb: [1, 2\nc: 2\n", fault: "2:1: error: a comma, a value or a closing bracket"},
	{name: "no anchor", text: "a: 1\nb: *bold\nc: 2\n", fault: "2:1: error: *bold has no anchor"},
	{name: "sign", text: "a: 1\nb: @ann\n", fault: "2:1: error: put quotes around text that starts with a sign"},
	{name: "Windows path", text: "a: 1\nb: \"C:\\Users\"\n", fault: "2:1: error: in double quotes, a backslash"},
}

func TestYAML(t *testing.T) { check(t, "yaml", yamlExamples) }
