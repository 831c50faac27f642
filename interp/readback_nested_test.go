package interp_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

const angleDelims = "{/* sscript delims << >> */}\n"

// assertDataFiles renders each template as a file of that name. A result that starts with "!" is a part of a refusal.
func assertDataFiles(t *testing.T, name string, cases [][2]string) {
	t.Helper()
	data := map[string]any{
		"s": `a "b"`, "word": "web", "dotted": "a.b", "lines": "x\ny", "empty": "", "none": nil, "yes": true, "n": 5,
		"minus": -5, "price": json.Number("1.50"), "cents": "05", "list": []any{1, nil, "x"}, "ports": []int{80, 443},
		"nothing": []int{}, "rec": map[string]any{"a": 1, "t": map[string]any{"b": "x"}}, "day": "2024-02-29",
		"formula": "=1+1", "comma": "Lee, Ann", "tab": "a\tb", "star": "a*", "tiny": json.Number("-1e-7"),
	}
	for _, c := range cases {
		p, err := interp.Compile(name, angleDelims+c[0])
		require.NoError(t, err, c[0])
		got, err := p.Render(t.Context(), data)
		if message, isRefused := strings.CutPrefix(c[1], "!"); isRefused {
			assert.ErrorContains(t, err, message, "%s\ngave %s", c[0], got)
		} else if assert.NoError(t, err, c[0]) {
			assert.Equal(t, c[1], got, c[0])
		}
	}
}

func TestJSONPlaces(t *testing.T) {
	assertDataFiles(t, "t.json", [][2]string{
		{`[<<s>>, <<empty>>, <<none>>, <<yes>>, <<n > 1>>, <<price>>]`, `["a \"b\"", "", null, true, true, 1.50]`},
		{`[<<list>>, <<nothing>>, <<rec>>]`, `[[1,null,"x"], [], {"a":1,"t":{"b":"x"}}]`},
		{`{<<n>>: 1, <<s>> : 2, <<word>>_<<n>>: 3, <<n.json()>>: 4}`, `{"5": 1, "a \"b\"" : 2, "web_5": 3, "5": 4}`},
		{`{<<none>>: 1}`, "!as a key"},
		{`{<<ports>>: 1}`, "!as a key"},
		{`{<<word>>}`, "!neither a whole key"},
		{`["a" <<n>>]`, "!neither a whole key"},
		{`["<<s>><<none>>\\<<n>>", "<<ports.json()>>\u00<<cents>>"]`, `["a \"b\"\\5", "[80,443]\u0005"]`},
		{`"C:\<<word>>"`, "!after a backslash"},
		{`"<<rec>>"`, "!a record cannot be written"},
		{`[<<n>>.<<cents>>, -<<price>>, <<n>>e3, <<empty>>1]`, `[5.05, -1.50, 5e3, 1]`},
		{`[-<<minus>>]`, "!make no number"},
		{`[<<n>> <<n>>]`, "!make no number"},
		{`[<<word>>-<<n>>]`, "!make no number"},
		{"<<rec>>\r\n<<none>>\n<<s>>", "{\"a\":1,\"t\":{\"b\":\"x\"}}\r\nnull\n\"a \\\"b\\\"\""},
		{`<<for x in list do>><<x>><<"\n">><<end>>`, "1\nnull\n\"x\"\n"},
		{"// \"<<s>>\n[/* \" <<s>> */ <<s>> // ]\n]", "// \"a \"b\"\n[/* \" a \"b\" */ \"a \\\"b\\\"\" // ]\n]"},
		{`// <<lines>>`, "!in a comment"},
		{`/* <<star>>/ */`, "!in a comment"},
		{"{\n  \"a\": <<ports.json(2)>>\n}", "{\n  \"a\": [\n    80,\n    443\n  ]\n}"},
		{"{\n  \"a\": <<ports.json(2).indent(2)>>\n}", "{\n  \"a\": [\n    80,\n    443\n  ]\n}"},
		{"[\n  <<@json(ports, 1)>>\n]", "[\n  [\n   80,\n   443\n  ]\n]"},

		// A literal is a string where one can stand, and otherwise the template's own text.
		{`[<<"a, b">>, <<",">>, <<" ">>, <<"">>]`, `["a, b", ",", " ", ""]`},
		{`<<"{">>"a": <<none.default("[]")>><<"}">>`, `{"a": []}`},
		{`[<<for x in list do>><<x>><<if x.string() ~= "x" then "," else "" end>><<end>>]`, `[1,null,"x"]`},
		{"[<<c := \"\">><<for x in list do>><<c>>\n <<x>><<c := \",\">><<end>>]", "[\n 1,\n null,\n \"x\"]"},
		{`[<<c := "">><<for x in ["a, b", "", "c"] do>><<c>><<x>><<c := ",">><<end>>]`, `["a, b","","c"]`},
		{"{<<if yes then \"\\\"a\\\": 1,\" end>>\n <<none>><<n>>: 2}", "{\"a\": 1,\n \"5\": 2}"},
		{`[<<ports.map(p -> p.json()).join(", ")>>]`, `[80, 443]`},
	})
}

func TestTOMLPlaces(t *testing.T) {
	assertDataFiles(t, "t.toml", [][2]string{
		{"a = <<s>>\r\nb = <<yes>> # c\nc = <<day>>", "a = \"a \\\"b\\\"\"\r\nb = true # c\nc = \"2024-02-29\""},
		{"a = [\n  <<n>>, # ]\n  <<ports>>\n]\n<<n>> = <<rec>>",
			"a = [\n  5, # ]\n  [80, 443]\n]\n5 = {a = 1, t = {b = \"x\"}}"},
		{`a = {<<dotted>> = <<empty>>, x.<<word>>_1 = <<price>>}`, `a = {"a.b" = "", x.web_1 = 1.50}`},
		{"[x.<<dotted>>]\n[[ <<word>>.<<empty>> ]]\nx-<<comma>> = 1",
			"[x.\"a.b\"]\n[[ web.\"\" ]]\n\"x-Lee, Ann\" = 1"},
		{`a = <<none>>`, "!has no null"},
		{`a = <<list>>`, "!null or empty"},
		{`[<<none>>]`, "!as a key"},
		{`a = [<<n>>.<<cents>>, 0x<<n>>, <<n>>_000, <<day>> 10:<<cents>>:00Z]`,
			`a = [5.05, 0x5, 5_000, 2024-02-29 10:05:00Z]`},
		{`a = <<word>>:<<n>>`, "!make no number"},
		{`a = <<empty>>"x"`, `a = "x"`},
		{`a = ['<<s>>\<<n>>', "<<lines>>", '<<none>>']`, `a = ['a "b"\5', "x\ny", '']`},
		{`a = '<<lines>>'`, "!between single quotes"},
		{`a = """<<lines>> <<s>>"""`, "a = \"\"\"x\ny a \"b\\\"\"\"\""},
		{"a = '''\n<<lines>>''''\nb = <<word>>", "a = '''\nx\ny''''\nb = \"web\""},
		{`# <<lines>>`, "!in a comment"},
		{"[x]\n  <<rec>>\n<<none>>\nz = 1", "[x]\n  a = 1\n  t = {b = \"x\"}\n\nz = 1"},
		{"<<rec.toml()>>\n[y]\nz = 1", "a = 1\n\n[t]\nb = \"x\"\n[y]\nz = 1"},
		{"<<rec.toml()>>\nz = 1", "!without toml()"},
		{"[x]\n<<rec.toml()>>", "!without toml()"},
		{"a = <<rec.toml()>>", "!without toml()"},
		{"<<lines>>\n", "!neither a whole key"},
		{"<<if yes then \"# \" end>>a = <<word>>\n<<if yes then \"b = 1\" end>>", "# a = web\nb = 1"},
		{`a = [<<for p in ports do>><<p>><<if p = 80 then ", " end>><<end>>]`, `a = [80, 443]`},
	})
}

// A dataPlace is a template in which a reader must find the string s, or its halves a and b.
type dataPlace struct {
	name, template string
	read           reader
	rule           placeRule
}

var (
	commentText = only(matching(`^[^\x00-\x08\n-\x1f\x7f\x{2028}\x{2029}]*$`))
	hasControl  = matching(`[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]|\r([^\n]|$)`)
)

var nestedPlaces = []dataPlace{
	{"t.json", `[<<s>>, {"a": <<s>>}, {<<s>>: <<[s]>>}, {k<<a>><<b>>: 1}]`, readJSONTokens, anyString},
	{"t.json", `["<<a>><<b>>", "\\<<s>>\"", {"<<s>>": <<s.json()>>}]`, readJSONTokens, anyString},
	{"t.jsonl", "<<s>>\r\n<<[a: s]>>\n<<[s].json(0)>>", readJSONTokens, anyString},
	{"t.json", "// <<a>><<b>>\n[<<s>>]", readJSONTokens, commentText},
	{"t.json", "/* *<<a>><<b>>/ */[<<s>>]", readJSONTokens,
		placeRule{matching(`^\w+$`), matching(`^/|^$|\*/|\*$|\n`)}},
	{"t.toml", "a = <<s>>\nb = [\r\n<<s>>, # '\n{c = <<s>>}]\n[d]\n<<[e: [f: s]]>>\ng = 1", readTOMLTokens, anyString},
	{"t.toml", "[a.<<s>>]\n<<s>>.k<<a>><<b>> = {<<s>> = 1}", readTOMLTokens, anyString},
	{"t.toml", `a = ["<<a>><<b>>", "\\<<s>>", """<<a>><<b>>""", """x""<<s>>y<<s>>"""""]`, readTOMLTokens, anyString},
	{"t.toml", "a = \"\"\"<<s>>\nx \\\n  <<a>><<b>>\"\"\"", readTOMLTokens, anyString},
	{"t.toml", `a = '<<a>><<b>>'`, readTOMLTokens, only(matching(`^[^'\x00-\x08\n-\x1f\x7f]*$`))},
	{"t.toml", "a = '''<<a>><<b>>\n'<<s>>' '''", readTOMLTokens,
		placeRule{func(s string) bool { return !strings.ContainsAny(s, "'\r") && !hasControl(s) }, hasControl}},
	{"t.toml", "a = <<s>> # <<a>><<b>>\nb = 1", readTOMLTokens, commentText},
}

var leadingComment = regexp.MustCompile(`^(?s)(//[^\r\n]*|/\*.*?\*/)`)

func readJSONTokens(text string) (tokens []string) {
	d := json.NewDecoder(strings.NewReader(leadingComment.ReplaceAllString(text, "")))
	for {
		token, err := d.Token()
		if err == io.EOF {
			return tokens
		}
		if err != nil {
			return []string{err.Error()}
		}
		tokens = append(tokens, fmt.Sprintf("%T %v", token, token))
	}
}

func readTOMLTokens(text string) []string {
	var read map[string]any
	err := toml.Unmarshal([]byte(text), &read)
	if err != nil {
		return []string{err.Error()}
	}
	asJSON, err := json.Marshal(read)
	if err != nil {
		return []string{err.Error()}
	}
	return readJSONTokens(string(asJSON))
}

func TestJSONAndTOMLAreReadBack(t *testing.T) {
	for _, p := range nestedPlaces {
		readBack(t, p.rule.documents(t, p.name, angleDelims+p.template), p.read, unchanged)
	}
}

// fuzzDataPlaces holds any two strings to the promise: they are read back, or refused where the rule allows it.
func fuzzDataPlaces(f *testing.F, places []dataPlace, skips stringSet) {
	var programs []*interp.Program
	for _, p := range places {
		program, err := interp.Compile(p.name, angleDelims+p.template)
		require.NoError(f, err)
		programs = append(programs, program)
	}
	f.Add(`a"`, "\"\n'")
	f.Add("=*", "/,")
	f.Fuzz(func(t *testing.T, a, b string) {
		if !utf8.ValidString(a) || !utf8.ValidString(b) || skips(a+b) {
			t.Skip()
		}
		for i, p := range places {
			model, err := programs[i].Render(t.Context(), map[string]any{"s": harmless, "a": harmless, "b": ""})
			require.NoError(t, err)
			text, err := programs[i].Render(t.Context(), map[string]any{"s": a + b, "a": a, "b": b})
			if err != nil {
				require.False(t, p.rule.takes(a+b), "%s: %v", p.template, err)
				continue
			}
			readBack(t, []document{{p.template, harmless, model}, {p.template, a + b, text}}, p.read, unchanged)
		}
	})
}

func FuzzJSONAndTOML(f *testing.F) {
	fuzzDataPlaces(f, nestedPlaces, func(string) bool { return false })
}

func TestJSONOnOneLineStreams(t *testing.T) {
	var out bytes.Buffer
	p, err := interp.Compile("t.json", `[{for i in (1,..100000) do}{i},{end}{@written()}]`,
		interp.WithFunc("written", out.Len))
	require.NoError(t, err)
	require.NoError(t, p.Execute(t.Context(), &out, nil))
	var numbers []int
	require.NoError(t, json.Unmarshal(out.Bytes(), &numbers))
	assert.Greater(t, numbers[len(numbers)-1], out.Len()/2)
}
