package interp_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
)

// compileYAML compiles a template whose holes are in << and >>, so that braces are YAML's.
func compileYAML(t require.TestingT, template string) *interp.Program {
	p, err := interp.Compile("t.yaml", "{/* sscript delims << >> */}\n"+template)
	require.NoError(t, err, template)
	return p
}

var yamlData = map[string]any{
	"word": "web", "no": "NO", "pair": "a: b", "two": "one\ntwo", "ended": "one\n", "blanks": "  x\ny", "empty": "",
	"crlf": "one\r\ntwo", "n": 80, "none": nil, "list": []any{1, "x, y"}, "long": strings.Repeat("k", 1100),
	"rec": map[string]any{"p": 1, "q": []any{true}}, "nel": "\u0085",
}

func TestPlacesInYAML(t *testing.T) {
	for _, c := range [][2]string{
		// Whole values and keys.
		{"a: <<word>>\nb: <<no>> # <<pair>>\nc: <<n>>\nd: <<none>>\ne: <<empty>>", "a: web\nb: \"NO\" # a: b\nc: 80\nd: \ne: \"\""},
		{"<<no>>: 1\n<<n>>: 2\n<<none>>: 3\n? <<pair>>\n: <<two>>", "\"NO\": 1\n80: 2\nnull: 3\n? \"a: b\"\n: \"one\\ntwo\""},
		{"a: [<<list[1]>>, <<none>>, <<list>>, {<<no>>: <<rec>>}]", `a: ["x, y", null, [1,"x, y"], {"NO": {"p":1,"q":[true]}}]`},
		{`{"a":<<no>>, b: [` + "\n  <<pair>>\n]}", `{"a":"NO", b: [` + "\n  \"a: b\"\n]}"},
		{"\ufeffa: <<no>>\r\nb: <<list>>\r\n", "\ufeffa: \"NO\"\r\nb:\r\n  - 1\r\n  - x, y\r\n"},
		{"# c\ra: <<no>>\r", "# c\ra: \"NO\"\r"},
		// Lists and records.
		{"- a: <<rec>> # c\n  b: <<[]>>", "- a:\n    p: 1\n    q:\n      - true # c\n  b: []"},
		{"- <<rec>>\n  r: 2\n- - <<list>>", "- p: 1\n  q:\n    - true\n  r: 2\n- - - 1\n    - x, y"},
		{"a: &x <<list>>\nb:\n- !t <<list>>", "a: &x\n  - 1\n  - x, y\nb:\n- !t\n  - 1\n  - x, y"},
		{"--- <<list>>\n---\n<<list>>\n", "---\n- 1\n- x, y\n---\n- 1\n- x, y\n"},
		{"a:\n    <<list>>\n    <<list>>\nb:\n<<list>>", "a:\n    - 1\n    - x, y\n    - 1\n    - x, y\nb:\n- 1\n- x, y"},
		{"a:\n  <<[:]>>\n  # c\n  b: 1\n  <<[:]>>\nc:\n  <<[:]>>\n", "a:\n  \n  # c\n  b: 1\n  \nc:\n  {}\n"},
		{"a:\n<<[]>>\nb:\n<<[]>>\n<<[1]>>", "a:\n  []\nb:\n  \n- 1"},
		// The results of yaml() and json().
		{"a: <<no.yaml()>>\nb: <<[p: 1].yaml()>>\nc: <<[\"no\": 1].yaml()>>", "a: \"NO\"\nb:\n  p: 1\nc:\n  \"no\": 1"},
		{"- <<list.yaml().indent(2)>>\n- <<list.yaml()>>", "- - 1\n  - x, y\n- - 1\n  - x, y"},
		{"a:\n  b:\n    <<rec.yaml().indent(2)>>", "a:\n  b:\n    p: 1\n    q:\n      - true"},
		{"- <<[a: [b: 1]].yaml().indent(9).indent(300).trim()>>", "- a:\n    b: 1"},
		{"a: |\n    <<[a: [b: 1]].yaml().indent(2)>>", "a: |\n    a:\n      b: 1"},
		{"a: <<[1].json(2).indent(1)>>\nb: <<[1].json(2).indent(0)>>", "a: [\n   1\n ]\nb: [\n    1\n  ]"},
		{"a:\n- 1\n<<list>>\n<<rec>>\nb: 1\n---\n<<list>>", "a:\n- 1\n- 1\n- x, y\np: 1\nq:\n  - true\nb: 1\n---\n- 1\n- x, y"},
		{"a: <<[1].json(2)>>\nb: <<nel.json()>>\nc: '<<[word].json()>>'", "a: [\n    1\n  ]\nb: \"\\u0085\"\nc: '[\"web\"]'"},
		{"a: [<<list[1].yaml()>>, <<n.yaml()>>, <<pair.yaml()>>]", `a: ["x, y", 80, "a: b"]`},
		// Parts of a plain scalar.
		{"a: <<word>>:<<n>>\nb: <<n>>.<<n>>\nc: :<<n>>\nd: 1<<\"0\">>\ne: <<word>>:<<empty>>", "a: web:80\nb: 80.80\nc: :80\nd: \"10\"\ne: \"web:\""},
		{`a: say "\<<pair>>" # c`, `a: "say \"\\a: b\"" # c`},
		{"a: <<none>>#x\nb: <<n>><<none>>\nc: -<<empty>>", "a: \"#x\"\nb: 80\nc: \"-\""},
		{"if: ${{ a == 'b' }} <<word>>\nrun: ${{ env.A }} <<pair>>", "if: ${{ a == 'b' }} web\nrun: \"${{ env.A }} a: b\""},
		{"a: one\n  <<word>>\n\n  - 'two\nb: <<no>>", "a: one\n  web\n\n  - 'two\nb: \"NO\""},
		{"a: one\n  <<pair>>\n\n  \"two\n# c\nb: <<no>>\n  more", "a: \"one\n  a: b\n\n  \\\"two\"\n# c\nb: NO\n  more"},
		// Quotes.
		{"a: \"<<two>> <<none>>\\\\<<n>>\"\nb: 'it''s <<\"'\">>'", "a: \"one\\ntwo \\\\80\"\nb: 'it''s '''"},
		{"a: \"x\n  <<blanks>>: <<word ++ \" \">>\n  y\"", "a: \"x\n  \\u0020 x\\ny: web\\u0020\n  y\""},
		// Block scalars.
		{"a: |\n  # <<two>>\n    b: \"<<two>>\"\nc: <<no>>", "a: |\n  # one\n  two\n    b: \"one\n  two\"\nc: \"NO\""},
		{"a: |\n  x\n    <<@yaml(list)>>\n  <<two.indent(1)>>", "a: |\n  x\n    - 1\n    - x, y\n  one\n  two"},
		{"- a: |- # <<word>>\n    <<blanks>>\n", "- a: |2- # web\n      x\n    y\n"},
		{"a: |\n  <<empty>>\n    x\nb: |\n  <<empty>>\n  x\nc: |\n  <<none>>\n", "a: |2\n  \n    x\nb: |\n  \n  x\nc: |\n  \n"},
		{"a: |1\n  <<two>>\nb: |\n  <<ended>>\nc: |\n  <<ended>>x", "a: |1\n  one\n two\nb: |\n  one\n\nc: |\n  one\n  x"},
		{"a: >\n  <<two>>\n  <<two.indent(2)>>\n", "a: >\n  one\n\n  two\n  one\n  two\n"},
		{"a: |\r\n  <<crlf>>\r\n", "a: |\r\n  one\r\n  two\r\n"},
		// Anchors and tags.
		{"a: &<<word>>-1 !<<word>> <<no>>\nb: *<<word>>-1", "a: &web-1 !web \"NO\"\nb: *web-1"},
		// Literals and nulls that are a part of the layout.
		{`a: [<<for i, x in [n, no] do>><<x>><<if i = 0 then ", " end>><<end>>]`, `a: [80, "NO"]`},
		{`a: [<<for i in 0,..2 do>><<if i > 0 then "," end>>"<<no>>"<<end>>]`, `a: ["NO","NO"]`},
		{`a: <<no>> # <<"b">>`, `a: "NO" # b`},
		{"a: 1\n<<if n then \"b: 2\\nc: 3\" end>>\n<<none>>\n<<empty>>\nd: <<\"e: 4\">>", "a: 1\nb: 2\nc: 3\n\n\nd: \"e: 4\""},
		{"a:\n  <<\"b: 1\">>\nc: <<n>> <<\"# d\">>\ne: <<\"# f\">>", "a:\n  b: 1\nc: 80 # d\ne: \"# f\""},
		{`a: <<"{">>b: <<list[1]>>}` + "\n" + `c: <<"{}">>` + "\nd: 1\n", "a: {b: \"x, y\"}\nc: {}\nd: 1\n"},
		{"a:\n  <<\"b: 1\">>\n  <<\"# \">>c: <<pair>>\n  <<none>>d: |<<\"-\">>\n    x", "a:\n  b: 1\n  # c: a: b\n  d: |-\n    x"},
	} {
		got, err := compileYAML(t, c[0]).Render(t.Context(), yamlData)
		if assert.NoError(t, err, c[0]) {
			assert.Equal(t, c[1], got, c[0])
			_, err = readYAML(got)
			assert.NoError(t, err, got)
		}
	}
}

func TestRefusalsInYAML(t *testing.T) {
	const misplaced = "it is neither a key nor the value of one"
	const mixed = "would not go with its own"
	for template, want := range map[string]string{
		"a: 1\n<<pair>>\nb: 2":         misplaced,
		"a:\n<<word>>":                 misplaced,
		"a:\n  <<pair>>\n  b: 2":       misplaced,
		"a:\n  <<word>>\n  - b":        misplaced,
		"a:\n  <<word>>\n  <<rec>>":    misplaced,
		"a:\n  <<rec>>\n  <<word>>":    misplaced,
		"a: \"x\" <<word>>":            misplaced,
		"a: 1\n<<list>>\nb: 2":         mixed,
		"a: 1\n  <<list>>":             mixed,
		"a:\n  b: 1\n <<rec>>":         mixed,
		"a:\n  b:\n<<list.yaml()>>":    mixed,
		"<<list>>\nb: 2\nc: 3\n":       mixed,
		"a:\n  - 1\n  <<rec>>":         mixed,
		"a:\n  <<rec>>\n  - 1":         mixed,
		"<<rec>>: 1":                   "a key is one value",
		"<<long>>: 1":                  "too long",
		"'<<long>>': 1":                "too long",
		"a: x<<rec>>":                  "a record cannot be written",
		"a: [<<rec.yaml()>>]":          "leave out yaml()",
		"# <<two>>":                    "in a YAML comment",
		"a: | # <<nel>>":               "in a YAML comment",
		"a: | <<word>>":                "starts on the next line",
		"a: '<<two>>'":                 "use double quotes",
		`a: "C:\<<word>>"`:             "after a backslash",
		"a: |\n  <<crlf>>\n":           "carriage return",
		"a: |\n          <<blanks>>\n": "by 9 or less",
		"a: &<<pair>> 1":               "anchor or tag",
		"a: !<<empty>> 1":              "would be empty",

		"a: x\n" + strings.Repeat("  more\n", 1000) + "  <<pair>>": "so many lines",
	} {
		_, err := compileYAML(t, template).Render(t.Context(), yamlData)
		assert.ErrorContains(t, err, want, template)
	}
}

// A list or a record on a line of its own is taken wherever the same text in the template would be YAML.
func TestEntriesAmongOthersInYAML(t *testing.T) {
	var lines []string
	for _, line := range []string{"k:", `k: "v"`, "-", `- "v"`, `<<["1"]>>`, `<<[p: "v"]>>`} {
		lines = append(lines, line+"\n", "  "+line+"\n")
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		template := "top:\n"
		for range 4 {
			template += lines[random.IntN(len(lines))]
		}
		byHand := strings.NewReplacer(`<<["1"]>>`, `- "1"`, `<<[p: "v"]>>`, `p: "v"`).Replace(template)
		want, wantErr := readYAML(byHand)
		text, err := compileYAML(t, template).Render(t.Context(), nil)
		if wantErr == nil {
			require.NoError(t, err, template)
			got, _ := readYAML(text)
			require.Equal(t, want, got, template)
		}
	}
}

// readYAML lists the nodes of all documents, with their types.
func readYAML(text string) (found []string, err error) {
	var list func(n *yaml.Node)
	list = func(n *yaml.Node) {
		found = append(found, fmt.Sprintf("%d %s %d &%s %s", n.Kind, n.ShortTag(), len(n.Content), n.Anchor, n.Value))
		for _, inner := range n.Content {
			list(inner)
		}
	}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for err == nil {
		var document yaml.Node
		err = decoder.Decode(&document)
		list(&document)
	}
	if errors.Is(err, io.EOF) {
		return found, nil
	}
	return nil, err
}

var (
	yamlLine    = only(matching(`^[\t -~\x{a0}-\x{2027}\x{202a}-\x{fefe}\x{ff00}-\x{fffd}\x{10000}-\x{10ffff}]*$`))
	yamlLines   = only(func(s string) bool { return yamlLine.takes(strings.ReplaceAll(s, "\n", "")) })
	yamlKey     = placeRule{func(s string) bool { return len(s) < 150 }, func(string) bool { return false }}
	yamlWrapped = placeRule{matching(`^\w*$`), yamlLine.refuses}
)

// yamlPlaces has templates with the string in s, and its two halves in a and b.
var yamlPlaces = []struct {
	template string
	rule     placeRule
}{
	{"<<s>>", anyString},
	{"--- <<s>>\n...\n---\n<<a>><<b>>\n", anyString},
	{"\ufeffk: <<s>> # c\r\nl:\r\n  <<s>>\r\nm:\r\n- &x !t <<s>>\r\n- - <<s.yaml()>>\r\n- <<s.json()>>", anyString},
	{"<<s>>: 1\nk<<s>>: 2\n<<a>><<b>>l:\n  - \"<<s>>\": {<<s>>: 3}\n", yamlKey},
	{"k: [<<s>>, x<<s>>,<<a>><<b>>, <<s.yaml()>>, {l: <<s>>}, [\n  <<s>>\n  ]]\n", anyString},
	{"- x<<s>>\n- <<s>>x\n- -<<s>>\n- <<s>>#x\n- x <<s>> y\n- x:<<s>>\n- \\<<s>>\"\n- ${{ x }}<<s>>\n- 0<<s>>\n- ?<<s>>\n", anyString},
	{"k: x\n  y<<s>>\n\n  <<s>>z\n  w\nl: <<s>>x\n  - y # c\nm: [x<<s>>\n  <<s>>y]\n", anyString},
	{"x\n<<s>>y\n", anyString},
	{"k: \"<<s>>\"\nl: \"\\\\<<a>><<b>>x\n  y<<a>><<b>>\n<<a>><<b>>z\"\n", anyString},
	{"k: '<<s>>'\nl: '''<<a>><<b>>'''\n", yamlLine},
	{"k: 'x<<s>>\n<<s>>y'\n", yamlWrapped},
	{"k: |+\n  <<s>>\nl:\n  - m: |-\n     <<a>><<b>>x\n       y <<s>> z\n  - |+1\n    <<s>>\n", yamlLines},
	{"k: >+\n  <<s>>\nl: >- # c\n    x <<a>><<b>> y\n", yamlLines},
	{"--- |+\n  <<s>>\n", yamlLines},
	{"# <<s>>\nk: 1 # <<a>><<b>>\nl: | # <<s>>\n  x\n", yamlLine},
	{"k: &x<<s>> 1\nl: *x<<s>>\n", only(matching(`^[\w-]*$`))},
}

// yamlReadsBack checks that a reader finds s in each place where it finds a harmless word.
func yamlReadsBack(t testing.TB) func(t require.TestingT, s string) {
	render := func(p *interp.Program, s string) (string, error) {
		chars := []rune(s)
		a, b := string(chars[:len(chars)/2]), string(chars[len(chars)/2:])
		return p.Render(context.Background(), map[string]any{"s": s, "a": a, "b": b})
	}
	var programs []*interp.Program
	var models [][]string
	for _, place := range yamlPlaces {
		p := compileYAML(t, place.template)
		text, err := render(p, harmless)
		require.NoError(t, err, place.template)
		model, err := readYAML(text)
		require.NoError(t, err, text)
		programs, models = append(programs, p), append(models, model)
	}
	return func(t require.TestingT, s string) {
		for i, place := range yamlPlaces {
			text, err := render(programs[i], s)
			if err != nil {
				require.ErrorContains(t, err, "cannot be written")
				require.False(t, place.rule.takes(s), "%s\nmust take %q: %v", place.template, s, err)
				continue
			}
			require.False(t, place.rule.refuses(s), "%s\nmust refuse %q", place.template, s)
			var want []string
			for _, node := range models[i] {
				want = append(want, strings.ReplaceAll(node, harmless, s))
			}
			got, err := readYAML(text)
			require.NoError(t, err, text)
			require.Equal(t, want, got, text)
		}
	}
}

func TestStringsInYAMLReadBack(t *testing.T) {
	check := yamlReadsBack(t)
	for _, s := range append(misread, samples()...) {
		check(t, s)
	}
	layout := rapid.StringOfN(rapid.RuneFrom([]rune("a1 \n\n\t:#-.")), 0, 8, -1)
	proptest.CheckN(t, 300, func(t *rapid.T) { check(t, layout.Draw(t, "s")) })
}

func TestListsAndRecordsInYAMLReadBack(t *testing.T) {
	p := compileYAML(t, "a: <<v>> # c\nb:\n   <<v>>\nc:\n- <<v>>\n- k: &x <<v.yaml()>>\n  l: <<v.json(1)>>\n- - <<v.yaml()>>\n")
	data := anyData(2)
	proptest.CheckN(t, 200, func(t *rapid.T) {
		v := data.Draw(t, "v")
		compact, _ := json.Marshal(v)
		if len(compact) > 1000 { // JSON has no form for a key that is too long for YAML.
			v = []any{"long"}
		}
		text, err := p.Render(t.Context(), map[string]any{"v": v})
		require.NoError(t, err)
		var got any
		require.NoError(t, yaml.Unmarshal([]byte(text), &got), text)
		wantJSON, _ := json.Marshal(map[string]any{"a": v, "b": v, "c": []any{v, map[string]any{"k": v, "l": v}, []any{v}}})
		gotJSON, err := json.Marshal(got)
		require.NoError(t, err, text)
		require.JSONEq(t, string(wantJSON), string(gotJSON), text)
	})
}

// Lines that end in a bare CR never take the fast path.
func TestTheFastPathOfYAMLChangesNothing(t *testing.T) {
	line := rapid.Custom(func(t *rapid.T) string {
		pick := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "piece") }
		return pick("", "", "  ", "    ") + pick("k:", "k:", "- k:", "-", "", "# c") +
			pick("", " x", " |", " [", " ]", ` "`, " <<no>>", " <<n>>", " <<none>>", " <<rec>>", " <<[]>>", " x<<pair>>") + "\n"
	})
	proptest.CheckN(t, 1000, func(t *rapid.T) {
		template := strings.Join(rapid.SliceOfN(line, 1, 6).Draw(t, "lines"), "")
		slow, slowErr := compileYAML(t, strings.ReplaceAll(template, "\n", "\r")).Render(t.Context(), yamlData)
		for _, end := range []string{"\n", "\r\n"} {
			fast, fastErr := compileYAML(t, strings.ReplaceAll(template, "\n", end)).Render(t.Context(), yamlData)
			require.Equal(t, slowErr == nil, fastErr == nil, template)
			require.Equal(t, strings.NewReplacer("\r", end, "\n", end).Replace(slow), fast, template)
		}
	})
}

func FuzzYAMLReadsBack(f *testing.F) {
	for _, s := range []string{"a: b", " x\n\ny ", "--- #", "'\"\\", "1e3"} {
		f.Add(s)
	}
	check := yamlReadsBack(f)
	f.Fuzz(func(t *testing.T, s string) {
		if utf8.ValidString(s) {
			check(t, s)
		}
	})
}

// Any text may be a template. The scanner must not fail on it, nor change it if it has no holes.
func TestAnyTextIsAYAMLTemplate(t *testing.T) {
	syntax := append(strings.Fields(`k k: - ? : , [ ] { } " ' \ # | >+ 2 & * ! ---`), " ", " ", " # ", "\n", "\n  ", "\r")
	holes := strings.Fields(`word pair none empty rec [] blanks n list.yaml() "x" "," "{" "a\n#" "k:\n"`)
	hole := rapid.Map(rapid.SampledFrom(holes), func(x string) string { return "<<" + x + ">>" })
	pieces := rapid.SliceOfN(rapid.OneOf(rapid.SampledFrom(syntax), rapid.SampledFrom(syntax), hole), 1, 16)
	proptest.CheckN(t, 2000, func(t *rapid.T) {
		template := strings.Join(pieces.Draw(t, "pieces"), "")
		got, err := compileYAML(t, template).Render(t.Context(), yamlData)
		if err != nil {
			require.ErrorContains(t, err, "cannot be written", template)
		} else if !strings.Contains(template, "<<") {
			require.Equal(t, template, got)
		}
		require.NotContains(t, got, "\xff", template)
	})
}
