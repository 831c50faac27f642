package interp_test

import (
	"encoding/json"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
)

// misread are strings that some reader of YAML takes for something else, unless they are quoted.
var misread = append(strings.Fields(`
	no No NO y N on OFF yes true False null Null ~ = << 1 -1 +1 1. .5 1e3 1E-3 1.5e+3 0510 089 0o17 0x1F 0X1f 0b101 0b-1 1_000 -_1 1,000 1:30 190:20:30.15
	1.2.3 .inf -.Inf .NaN 2027-03-05 2027-3-5 2027-03-05T10:00:00Z - ? : :a a: --- ... [a] {a} , #x &a *a !a | > 'a' "a" %a @a`),
	"", " ", "a: b", "# x", "a #b", "- a", "? a", " a", "a ", "--- a", "`a`", "2027-03-05 10:00:00 +1", "a\nb", "a\n", "\n a\r\n\n", "a\tb")

func TestYAMLQuotesOnlyWhatItMust(t *testing.T) {
	cases := map[string]string{"\x7f\u0085\u2028\ufeff\x00\xff<": `"\u007f\u0085\u2028\ufeff\u0000\ufffd<"`}
	for _, s := range misread {
		cases[s] = strconv.Quote(s)
	}
	for _, s := range []string{"web", "two words", "nginx:1.25", "https://a.test/b#c", "128Mi", "500m", "-v", "--port=80", "./run", "it's", "a, b", "é😀", "none", "e3", "_", `a\b"`} {
		cases[s] = s
	}
	expectOn(t, "yaml()", cases)
}

func TestLayoutOfYAMLAndJSON(t *testing.T) {
	data := map[string]any{"big": []any{json.Number("123456789012345678901234567890")}, "time": 1700000000.123456}
	expect(t, data, map[string]string{
		`{[[1, [2, 3]], [], [a: [b: [1]], "no": [:]]].yaml()}`:              "- - 1\n  - - 2\n    - 3\n- []\n- a:\n    b:\n      - 1\n  \"no\": {}",
		"{[].yaml()} {[:].yaml()} {null.yaml()} {true.yaml()} {0.5.yaml()}": "[] {} null true 0.5",
		"{big.yaml()} {big[0].yaml()} {time.yaml()}":                        `- 123456789012345678901234567890 "123456789012345678901234567890" 1700000000.123456`,
		"k:\n  {@yaml([a: \"x\\n\\ny\\n\", b: [1]])}\nl: 1":                 "k:\n  a: \"x\\n\\ny\\n\"\n  b:\n    - 1\nl: 1",
		`{[a: [1, []], b: [:], c: "<&>"].json(2)}`:                          "{\n  \"a\": [\n    1,\n    []\n  ],\n  \"b\": {},\n  \"c\": \"<&>\"\n}",
		`{[a: ["<"]].json(0)} {"<".json()} {(1).json(1000000000000)}`:       `{"a":["<"]} "\u003c" 1`,
		"{[].json(-1)}": fails, "{v := []; v[0] := v; v.yaml()}": fails, "{[[[[1]]]].json((10).pow(30))}": fails,
	})
}

func TestIndentedJSONIsCodeOnlyWhereItIsEscaped(t *testing.T) {
	fsys := fstest.MapFS{
		"own.html":   {Data: []byte(`<script>f({v.json(1).indent(1)})</script>`)},
		"other.html": {Data: []byte(`{@import("plain.txt")}<script>f({@pretty(v)})</script>`)},
		"plain.txt":  {Data: []byte(`{@def pretty(v) do v.json(1) end}`)},
	}
	render := func(name string) (string, error) {
		p, err := interp.CompileFS(fsys, name)
		require.NoError(t, err)
		return p.Render(t.Context(), map[string]any{"v": []string{"</script>"}})
	}
	got, err := render("own.html")
	require.NoError(t, err)
	assert.Equal(t, "<script>f([\n  \"\\u003c/script\\u003e\"\n ])</script>", got)
	got, err = render("other.html")
	require.NoError(t, err)
	assert.Contains(t, got, `f("[\n`, "it is a string like any other")
}

// anyData draws what JSON can hold, nested up to a depth.
func anyData(depth int) *rapid.Generator[any] {
	piece := rapid.SampledFrom(misread)
	text := rapid.OneOf(piece, awkward(), rapid.StringMatching(`[-+._0-9:exbo, ]{1,6}`),
		rapid.Custom(func(t *rapid.T) string {
			return strings.Repeat(piece.Draw(t, "a")+piece.Draw(t, "b"), rapid.SampledFrom([]int{1, 1, 1, 400}).Draw(t, "times"))
		}))
	kinds := []*rapid.Generator[any]{text.AsAny(), text.AsAny(), rapid.Float64().AsAny(), rapid.SampledFrom([]any{nil, true, false, 80.0})}
	if depth > 0 {
		inner := anyData(depth - 1)
		kinds = append([]*rapid.Generator[any]{rapid.SliceOfN(inner, 0, 3).AsAny(), rapid.MapOfN(text, inner, 0, 3).AsAny()}, kinds...)
	}
	return rapid.OneOf(kinds...)
}

func TestYAMLAndIndentedJSONReadBack(t *testing.T) {
	data := anyData(3)
	proptest.CheckN(t, 500, func(t *rapid.T) {
		v := data.Draw(t, "v")
		readsAs := func(want any, src string, unmarshal func([]byte, any) error) {
			var got any
			text := render(t, src, v)
			require.NoError(t, unmarshal([]byte(text), &got), text)
			// Through JSON, 80 and 80.0 are the same, and a key that is no string is an error.
			wantJSON, _ := json.Marshal(want)
			gotJSON, err := json.Marshal(got)
			require.NoError(t, err, text)
			require.JSONEq(t, string(wantJSON), string(gotJSON), text)
		}
		readsAs(v, "{v.json(2)}", json.Unmarshal)
		readsAs(v, "{v.yaml()}", yaml.Unmarshal)
		readsAs(map[string]any{"a": v, "b": []any{v}}, "a:\n  {@yaml(v)}\nb:\n  - {v.yaml().indent(4)}\n", yaml.Unmarshal)
	})
}
