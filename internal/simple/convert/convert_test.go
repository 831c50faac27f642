package convert_test

import (
	"maps"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/simple/convert"
	"github.com/sscript-lang/sscript/internal/simple/convert/compare"
	"github.com/sscript-lang/sscript/source"
)

// sourcesOf takes paths and texts in turn.
func sourcesOf(files ...string) (sources []convert.Source) {
	for pair := range slices.Chunk(files, 2) {
		sources = append(sources, convert.Source{Path: pair[0], Text: pair[1]})
	}
	return sources
}

// convertAlike converts a set, and requires each file whose name starts with "page" to write just what Go does.
// It returns the files by their new paths, without the directive.
func convertAlike(t *testing.T, files ...string) map[string]string {
	t.Helper()
	data := map[string]any{
		"name": "A & <b>", "on": true, "n": 2, "item": "outer", "tags": []string{"x", "y", "z"},
		"entries": []map[string]any{{"name": "tea", "entries": []map[string]any{{"name": "leaf"}}}, {"name": "rice"}},
		"env":     map[string]string{"b": "2", "a": "1"}, "byID": map[int]string{10: "ten", 2: "two"},
		"pairs": slices.All([]string{"p", "q"}), "letters": slices.Values([]string{"p", "q"}),
	}
	set := compare.Set{Sources: sourcesOf(files...)}
	result := convert.Set(set.Sources, set.Options)
	require.Empty(t, result.Faults)
	texts := map[string]string{}
	for _, file := range result.Files {
		texts[file.Path] = strings.Replace(file.Text, "{/* sscript go */}\n", "", 1)
		if strings.HasPrefix(path.Base(file.Path), "page") {
			want, err := set.Old(file, data)
			require.NoError(t, err)
			got, err := set.New(result.Files, file, data)
			require.NoError(t, err, file.Text)
			assert.Equal(t, want, got, file.Text)
		}
	}
	return texts
}

func TestControlReadsPlainly(t *testing.T) {
	for _, c := range [][2]string{
		{"list:\n{{- range .tags}}\n  - {{.}}\n{{- end}}\nend\n",
			"list:\n{for tag in tags do}\n  - {tag}\n{end}\nend\n"},
		{"a\n  {{if .on -}}\n  b\n  {{end -}}\n  c\n", "a\n  {if on? then}\n  b\n  {end}\n  c\n"},
		{"{{if .on}}\nkept\n{{end}}\n", "\n{if on? then}\nkept\n\n{end}\n"},
		{"  {{if .on}}\nb{{end}}", "  {if on? then}{/**/}\nb{end}"},
		{"{{- /* why */ -}}\n{{$x := .n -}}\n{{$x}}", "{/* why */}\n{x := n -}\n{x}"},
		{"{{range .entries}}{{.name}}{{else}}none{{end}}", "{for entry in entries do}{entry.name}{else}none{end}"},
		{"{{range .env}}{{.}}{{end}}{{.item}}", "{for item2 in env do}{item2}{end}{item}"},
		{"{{with .env}}{{.a}}{{else with .name}}{{.}}{{end}}", "{if env? then}{env.a}{elseif name? then}{name}{end}"},
		{"{{$in := 1}}{{if .on}}{{$in := 2}}{{$in}}{{end}}{{$in}}",
			"{inValue := 1}{if on? then}{inValue2 := 2}{inValue2}{end}{inValue}"},
		{`{{range .tags}}{{if eq . "y"}}{{continue}}{{end}}{{.}}{{end}}`,
			`{for tag in tags do}{if tag ~= "y" then}{tag}{end}{end}`},
		{`{{range .tags}}{{.}}{{if eq . "y"}}{{break}}{{end}}{{end}}`,
			`{done := false}{for tag in tags do}{if ~done then}{tag}{if tag = "y" then}{done := true}{end}{end}{end}`},
		{`{{define "a.b-c"}}{{.name}}{{end}}{{template "a.b-c" .}}`, "{@def a_b_c() do}{name}{end}\n{@a_b_c()}"},
		{`{{define "tree"}}{{range .}}{{.name}}({{template "tree" .entries}}){{end}}{{end}}` +
			`{{template "tree" .entries}}`,
			"{@def tree(entries) do}{for item in entries do}{item.name}({@tree(item.entries)}){end}{end}\n" +
				"{@tree(entries)}"},
		{"{{define \"two\"}}a\nb\n{{end}}  {{template \"two\"}}\n", "{@def two() do}\na\nb\n\n{end}\n  {@two()}\n"},
		{"f() { {{.name}} }", "{/* sscript delims {{ }} */}\n{{/* sscript go */}}\nf() { {{name}} }"},
		{"{{.name}} }", "{name} }"},
	} {
		assert.Equal(t, c[1], convertAlike(t, "page.tmpl", c[0])["page.sscript"])
	}
}

func TestSameText(t *testing.T) {
	for _, text := range []string{
		"{{range 3}}{{.}}{{end}}{{range .n}}{{.}}{{end}}{{range .gone}}x{{else}}none{{end}}{{range -1}}x{{end}}",
		"{{range $k, $v := .byID}}{{$k}}{{$v}}{{if eq $k 2}}!{{end}}{{end}}",
		"{{range .letters}}{{.}}{{end}}{{range $i, $v := .pairs}}{{$i}}{{$v}}{{end}}{{range .pairs}}{{.}}{{end}}",
		"{{$x := 0}}{{range $x = .tags}}{{$x = 1}}{{.}}{{end}}{{$x}}",
		"{{range .tags}}{{range $.gone}}{{else}}a{{if $.on}}{{break}}{{end}}b{{end}}c{{end}}",
		"{{$ = .env}}{{$.a}}{{.n}}",
		"\ufeff{{.n}}",
		"a\r{{if .on}}\rb\r{{end}}\r  {{/* c */}}\rd",
		"a\r\n{{- if .on}}\r\nb\r\n{{- end}}\r\n",
		`{ {{"{{"}} <% << ${ {{"{"}}{{.n}} {{.n}}`,
	} {
		convertAlike(t, "page.tmpl", text)
	}
}

func TestCheckerKnowsWhatRangeTakes(t *testing.T) {
	const loops = "{for i in 3 do}{i + 1}{end}{for x in null do}{x}{end}{for x in [a: 1] do}{x + 1}{end}"
	errorsIn := func(text string) []source.Diagnostic {
		isNoError := func(d source.Diagnostic) bool { return d.Severity != source.Error }
		return slices.DeleteFunc(check.Source("t", []byte(text)), isNoError)
	}
	assert.NotEmpty(t, errorsIn(loops))
	assert.Empty(t, errorsIn("{/* sscript go */}\n"+loops))
}

func TestLayoutWithPages(t *testing.T) {
	files := convertAlike(t,
		"common/layout.html",
		`{{define "base"}}<title>{{template "title" .}}</title>{{block "foot" .}}end{{end}}{{end}}`,
		"page1.html", `{{define "title"}}{{.name}}{{end}}`,
		"page2.html", `{{define "title"}}Two{{end}}{{define "foot"}}<hr>{{end}}`,
	)
	assert.Equal(t, map[string]string{
		"common/layout.html.sscript": "{@def base(title, foot: @foot()) do}<title>{title}</title>{foot}{end}\n" +
			"{@def foot() do}end{end}\n",
		"page1.html.sscript": "{@import(\"common/layout.html.sscript\")}\n{@base(title: @title()) -}\n" +
			"{@def title() do}{name}{end}\n",
		"page2.html.sscript": "{@import(\"common/layout.html.sscript\")}\n{@base(title: @title(), foot: @foot()) -}\n" +
			"{@def title() do}Two{end}\n{@def foot() do}<hr>{end}\n",
	}, files)
}

func TestPageThatReplacesItsLayout(t *testing.T) {
	files := convertAlike(t,
		"layout.html", `{{define "base"}}<h1>{{template "title" .}}</h1>{{end}}`,
		"page1.html", `{{define "title"}}One{{end}}`, "page2.html", `{{define "title"}}Two{{end}}`,
		"page3.html", `{{define "base"}}Offline{{end}}`,
	)
	assert.Contains(t, files["page3.html.sscript"], "{@base()")
}

func TestSameSets(t *testing.T) {
	for name, files := range map[string][]string{
		"a block in a loop": {
			"base.html",
			`<ul>{{range .entries}}{{block "row" .}}<li>{{.name}}{{end}}{{end}}</ul>{{block "end" .}}.{{end}}`,
			"page1.html", `{{template "base.html" .}}{{define "row"}}<b>{{.name}}</b>{{end}}`,
			"page2.html", `{{define "row"}}<i>{{.name}}</i>{{end}}{{define "end"}}!{{end}}`,
			"page3.html", `{{template "base.html" .}}`,
		},
		"a block in a script": {
			"base.html", `{{define "base"}}<script>{{template "code" .}}</script>{{end}}`,
			"page1.html", `{{define "code"}}go({{.item}}) /* start */{{end}}`,
			"page2.html", `{{template "base" .}}{{define "code"}}if (a < {{.item}}) {}{{end}}`,
		},
		"blocks inside blocks": {
			"base.html", `{{block "main" .}}<p>{{block "side" .}}side{{end}}{{end}}`,
			"page1.html", `{{template "base.html" .}}{{define "side"}}one{{end}}`,
			"page2.html", `{{template "base.html" .}}{{define "main"}}two {{template "side" .}}{{end}}`,
		},
		"a block that is not reached": {
			"base.html", `<p>{{if .gone}}{{template "main" .}}{{end}}`,
			"page1.html", `{{template "base.html" .}}{{define "main"}}{{len .gone}}{{end}}`,
			"page2.html", `{{template "base.html" .}}{{define "main"}}{{index .gone 9}}{{end}}`,
		},
		"files by their names": {
			"parts/head.tmpl", "{{.name}}\n", "row.tmpl", "{{.name}}{{if .gone}}\n{{end}}",
			"page.html", "{{template \"head.tmpl\" .}}\n{{range .entries}}{{template \"row.tmpl\" .}}{{end}}",
		},
		"calls in attributes": {
			"page.html", `{{define "u"}}/a?q={{.}}{{end}}{{define "on"}}checked{{end}}` +
				`<a title="{{template "u" .n}}" href="{{template "u" .item}}" {{template "on"}}>`,
		},
		"LaTeX": {"page1.tex", `\item{{.item}} x_{{.n}}`, "page2.tex", `\emph{{"{"}}{{.item}}}`},
		"tags in a textarea": {
			"page.html", `{{define "b"}}<b>{{.n}}</b>{{end}}<textarea>{{template "b" .}}</textarea>`,
		},
		"a part that opens a tag": {
			"page.html", `{{define "open"}}<a title="{{.n}}{{end}}{{template "open" .}}">`,
		},
		"pages with their own helpers": {
			"page1.txt", `{{block "x" .}}1{{end}}`, "page2.txt", `{{block "x" .}}2{{end}}`,
		},
	} {
		t.Run(name, func(t *testing.T) { convertAlike(t, files...) })
	}
}

func TestCommentsOfAPageAreKeptButNotServed(t *testing.T) {
	files := convertAlike(t, "page.html",
		"<p><!-- a {{.name}} --><script>x /* b */ = 1 // c\n</script><style>/* d */</style>")
	want := "<p>{/* a */}{/* {{.name}} */}<script>x {/* b */}  = 1 {/* c */}\n</script><style>{/* d */} </style>"
	assert.Equal(t, want, files["page.html.sscript"])
}

func TestNamesKeepTheEngine(t *testing.T) {
	for _, c := range []struct {
		from             convert.Engine
		path, text, want string
	}{
		{"", "a.html", "x", "a.html.sscript"},
		{"", "a.html.tmpl", "x", "a.html.sscript"},
		{"", "a.tmpl", "<p>x", "a.sscript"},
		{"", "a.tmpl", "<!-- x -->y", "a.html.sscript"},
		{"", "a.tmpl", "<div\n>{{.}}", "a.html.sscript"},
		{"", "a.js", "x", "a.js.txt.sscript"},
		{convert.HTML, "a.tmpl", "x", "a.html.sscript"},
		{convert.Text, "a.html", "x", "a.html.txt.sscript"},
		{convert.Text, "a.tmpl", "<p>x", "a.txt.sscript"},
	} {
		result := convert.Set(sourcesOf(c.path, c.text), convert.Options{From: c.from})
		require.Len(t, result.Files, 1)
		assert.Equal(t, c.want, result.Files[0].Path)
	}
}

func TestFaults(t *testing.T) {
	faults := map[string][]string{
		"a:2:1: error: Go cannot parse this: unexpected EOF": {"a", "x\n{{if .x}}y"},
		`a:1:12: error: no template is named "b"`:            {"a", `{{template "b"}}`},
		`a:1:12: error: both "b" and "c" define "x"`: {
			"a", `{{template "x"}}`, "b", `b{{define "x"}}1{{end}}`, "c", `c{{define "x"}}2{{end}}`},
		`b:1:1: error: it needs "a"`:                     {"a", `{{1i}}.`, "b", `{{template "a"}}`},
		`a.tmpl:1:1: error: "a" becomes "a.sscript" too`: {"a", "x", "a.tmpl", "y"},
		"a.html:1:1: error: html/template refuses":       {"a.html", `<a href="`},
		`a:1:1: error: the converted template would not compile: `: {
			"a", `{{template "x"}}{{template "y"}}`,
			"b", `b{{define "x"}}1{{end}}{{define "z"}}1{{end}}`, "c", `c{{define "y"}}2{{end}}{{define "z"}}2{{end}}`},
		`p:1:1: error: these definitions are for "a" as much as for "b"`: {
			"a", `a{{block "x" .}}1{{end}}`, "b", `b{{block "x" .}}2{{end}}`, "p", `{{define "x"}}3{{end}}`},
		`"x" calls itself where`: {
			"a.html", `{{define "x"}}{{with .}}{{template "x" .y}}{{end}}{{end}}<script>{{template "x" .}}</script>`},
	}
	for _, want := range slices.Sorted(maps.Keys(faults)) {
		assert.ErrorContains(t, convert.Set(sourcesOf(faults[want]...), convert.Options{}).Faults.Err(), want)
	}
}

func TestPageCallsDefinitionsOfPlainText(t *testing.T) {
	const page = `{{define "mail"}}<p>{{template "subject" .}}{{end}}`
	result := convert.Set(sourcesOf("a.tmpl", page, "b.tmpl", `{{define "subject"}}Re: {{.x}}{{end}}`), convert.Options{})
	require.Empty(t, result.Faults)
	assert.Equal(t, []convert.Engine{convert.HTML, convert.Text}, []convert.Engine{result.Files[0].Engine, result.Files[1].Engine})

	result = convert.Set(sourcesOf("a.tmpl", page, "b.tmpl", `{{define "subject"}}Re: <b>{{.x}}</b>{{end}}`), convert.Options{})
	assert.ErrorContains(t, result.Faults.Err(), "choose one engine for both")
}
