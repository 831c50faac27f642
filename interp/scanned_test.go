package interp_test

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

// These tests are about what all scanned modes share. They use a .conf file, where a quote
// in data gets a backslash between quotes and none outside them, so the result shows where it was read.

var quoteData = map[string]any{"x": `a"b`, "xs": []string{`"`, "c"}, "lines": "d\ne", "none": nil, "stray": "\xff\""}

var scannedParts = []string{
	"same.conf", "{x}\n",
	"quoted.conf", "k \"{x}\"\n",
	"plain.txt", "<{x}>\n",
	"two.txt", "1 \"{x}\"\n2\n",
	"outer.txt", "{@include(\"plain.txt\")}!\n",
	"other.eml", "To: {x} <c@d>\n",
	"page.html", "<b>{x}</b>\n",
	"layout.conf", "top \"{title}\" \"{content}\"\n",
	"helpers.txt", "{@def wrap(v) do}[{v}]{end}\n",
}

func TestDataStaysDataInScannedText(t *testing.T) {
	for _, c := range []struct{ name, template, want string }{
		{"function", `{@def f(v) do}<{v}>{end}k {@f(x)} "{@f(x)}"`, `k <a"b> "<a\"b>"`},
		{"function opens a quote", `{@def q() do}"{end}k {@q()}{x}{@q()} {x}`, `k "a\"b" a"b`},
		{"function gives a value", `{@def f(v) do v.upper() end}k "{@f(x)}"`, `k "A\"B"`},
		{"function calls itself", `{@def f(n) do}{if n > 0 then}{x}{@f(n - 1)}{end}{end}k "{@f(2)}"`, `k "a\"ba\"b"`},
		{"function alone", "{@def f() do}\n1 \"{x}\"\n\n2\n{end}\n  {@f()}\n3", "  1 \"a\\\"b\"\n\n  2\n3"},
		{"function writes nothing", "{@def f() do}{none}{end}\n1\n  {@f()}\n2", "1\n2"},
		{"function ends in data's line end", "{@def f() do}{lines ++ \"\\n\"}{end}\n{@f()}\n2", "d\ne\n2"},
		{"function alone with lines", "{@def f() do}\n1\n{lines}\n{end}\n  {@f()}\n", "  1\n  d\n  e\n"},
		{"two alone", "{@def f() do}{lines}{end}\n{@def g() do}\n {@f()}\n{end}\n  {@g()}", "   d\n   e"},
		{"block", `{@def f(content) do}k {content} "{content}"{end}{@f() do}<{x}>{end}`, `k <a"b> "<a\"b>"`},
		{"layout", `{@include("layout.conf", title: x) do}<{x}>{end}`, `top "a\"b" "<a\"b>"`},
		{"same mode", `k "{@include("same.conf")}"`, `k "a\"b"`},
		{"no mode", `k {@include("plain.txt")} "{@include("outer.txt")}"`, `k <a"b> "<a\"b>!"`},
		{"no mode, alone", "  {@include(\"two.txt\")}\n", "  1 \"a\\\"b\"\n  2\n"},
		{"imported", `{@import("helpers.txt")}k "{@wrap(x)}"`, `k "[a\"b]"`},
		{"as a value", `{s := @include("quoted.conf")}{s}; {s}`, `k "a\"b"; k "a\"b"`},
		{"no mode, as a value", `{s := @include("plain.txt")}k "{s}"`, `k "<a\"b>"`},
		{"page", `k "{@include("page.html")}"`, `k "<b>a&#34;b</b>"`},
		{"captured", `{s := if 1 then}"{x}"{end}k {s} {s = "\"a\"b\""}`, `k "a\"b" 1`},
		{"concat", `{s := if 1 then}"{end}k {s ++ x ++ s}`, `k "a\"b"`},
		{"concat twice from one", `{s := if 1 then}"{x}{end}{a := s ++ x; b := s ++ xs[1]}k {a}" {b}"`,
			`k "a\"ba\"b" "a\"bc"`},
		{"plain concat", `k "{"\"" ++ x}"`, `k "\"a\"b"`},
		{"join", `{rows := for v in xs do}"{v}"{end}k {rows.join(", ")}`, `k "\"", "c"`},
		{"join by data", `{rows := for v in xs do}<{v}>{end}k "{rows.join(x)}"`, `k "<\">a\"b<c>"`},
		{"replace in own text", `{s := if 1 then}"_{x}"{end}k {s.replace("_", x)}`, `k "a\"ba\"b"`},
		{"replace in data", `{s := if 1 then}"{x}"{end}k {s.replace("a", "z")}`, `k "z\"b"`},
		{"replace across", `{s := if 1 then}"<{x}>"{end}k {s.replace("<a", "")}`, `k "\"b>"`},
		{"trim", `{s := if 1 then} "{x}" {end}k {s.trim()};`, `k "a\"b";`},
		{"trimPrefix", `{s := if 1 then}<{x}"{end}k "{s.trimPrefix("<a")} {x}`, `k "\"b" a"b`},
		{"trimSuffix", `{s := if 1 then}"{x}>{end}k {s.trimSuffix("b>")}"`, `k "a\""`},
		{"indent", "{s := if 1 then}1\n\"{x}\"{end}{s.indent(2)}", "1\n  \"a\\\"b\""},
		{"another function", `{s := if 1 then}"{x}"{end}k "{s.upper()}"`, `k "\"A\"B\""`},
		{"raw", `k "{x.raw()}`, `k "a"b`},
		{"raw opens a quote", `k {"\"".raw() ++ x}"`, `k "a\"b"`},
		{"raw of captured text", `{s := if 1 then}{x}{end}k "{s.raw()}`, `k "a\"b`},
		{"loops", `k {for v in xs do}"{v}" {end}{i := 0; while i < 2 do i := i + 1 end}{i}`, `k "\"" "c" 2`},
		{"loop of values", `k "{for v in xs do v end}"`, `k "\"c"`},
		{"a byte like a mark", `k "{stray}" {x}`, "k \"\xff\\\"\" a\"b"},
		{"a raw byte like a mark", `k "{stray.raw()} {x}`, "k \"\xff\" a\"b"},
		{"joined to such a byte", `{s := if 1 then}{x}{end}k "{s ++ stray ++ s}"`, "k \"a\\\"b\xff\\\"a\\\"b\""},
		{"another mode", `k "{@include("other.eml")}"`, `k "To: \"a\\\"b\" <c@d>"`},
		{"another mode, as a value", `{s := @include("other.eml")}k "{s}"`, `k "To: \"a\\\"b\" <c@d>"`},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, err := renderFS(files(append([]string{"t.conf", c.template}, scannedParts...)...), "t.conf", quoteData)
			require.NoError(t, err)
			assert.Equal(t, c.want, got)
		})
	}
}

func TestARefusalNamesTheHoleThatWroteTheData(t *testing.T) {
	for template, place := range map[string]string{
		"{@def f() do}k {lines}{end}\n{@f()}":        "t.conf:1:17",
		"{s := if 1 then}{lines}{end}\nk {s.trim()}": "t.conf:1:18",
		"\n{@include(\"plain.txt\", x: lines)}":      "plain.txt:1:3",
	} {
		_, err := renderFS(files(append([]string{"t.conf", template}, scannedParts...)...), "t.conf", quoteData)
		assert.ErrorContains(t, err, place, template)
		assert.ErrorContains(t, err, "cannot be written", template)
	}
}

func TestASetSharesAPartBetweenModes(t *testing.T) {
	const both = `{@import("helpers.txt")}k "{@include("plain.txt")}{s := @wrap(x); s ++ x}"`
	fsys := files(append([]string{"a.txt", both, "b.conf", both, "c.html", both}, scannedParts...)...)
	set, err := interp.CompileSet(fsys, "*")
	require.NoError(t, err)
	for name, want := range map[string]string{
		"a.txt":     `k "<a"b>[a"b]a"b"`,
		"b.conf":    `k "<a\"b>[a\"b]a\"b"`,
		"c.html":    `k "&lt;a&#34;b&gt;[a&#34;b]a&#34;b"`,
		"plain.txt": "<a\"b>\n",
		"outer.txt": "<a\"b>!\n",
	} {
		var got bytes.Buffer
		require.NoError(t, set.Execute(t.Context(), &got, name, quoteData))
		assert.Equal(t, want, got.String(), name)
	}
}

func TestAPartKeepsItsBytesWhenAScannedFileIncludesIt(t *testing.T) {
	const part = "{@def f(v) do}{v}{end}\n  {@f(lines)}\n  {@f(none)}\n{@f(lines ++ \"\\n\")}\n" +
		"{xs}{for v in xs do v end}{1 < 2}{s := if 1 then}{lines}{end}{s.trim()}\n"
	want, err := renderFS(files("a.txt", part), "a.txt", quoteData)
	require.NoError(t, err)
	set, err := interp.CompileSet(files("a.txt", part, "b.conf", `{@include("a.txt")}`), "*")
	require.NoError(t, err)
	var got bytes.Buffer
	require.NoError(t, set.Execute(t.Context(), &got, "a.txt", quoteData))
	assert.Equal(t, want, got.String())
}

func TestAScannedFileIsTextInAFileWithoutAMode(t *testing.T) {
	fsys := files(append([]string{"t.txt", "  {@include(\"quoted.conf\")}\n{x}"}, scannedParts...)...)
	got, err := renderFS(fsys, "t.txt", quoteData)
	require.NoError(t, err)
	assert.Equal(t, "  k \"a\\\"b\"\na\"b", got)
}

func TestASessionKeepsScannedText(t *testing.T) {
	session := interp.NewSession(quoteData, interp.WithEscape(interp.EscapeLines))
	for _, c := range []struct{ entry, want string }{
		{`s := "k \"".raw() ++ x; s ++ "\""`, `k "a\"b"`},
		{`s ++ x ++ "\""`, `k "a\"ba\"b"`},
		{`s ++ lines`, "cannot be written"},
		{`s ++ xs[0] ++ "\""`, `k "a\"b\""`},
		{`x`, `a"b`},
	} {
		got, _, err := session.Render(t.Context(), "entry", c.entry)
		if c.want == "cannot be written" {
			assert.ErrorContains(t, err, c.want)
		} else if assert.NoError(t, err, c.entry) {
			assert.Equal(t, c.want, got, c.entry)
		}
	}
}

func TestScannedOutputOverManyFlushes(t *testing.T) {
	const n = 20_000
	data := map[string]any{"x": `a"b`, "rows": make([]int, n), "long": strings.Repeat(`"`, 5*n)}
	for template, want := range map[string]string{
		"{for r in rows do}k \"{x}\"\r\n{end}": strings.Repeat("k \"a\\\"b\"\r\n", n),
		`"{for r in rows do}{x}.{end}"`:        `"` + strings.Repeat(`a\"b.`, n) + `"`,
		`"{long}"`:                             `"` + strings.Repeat(`\"`, 5*n) + `"`,

		"{@def f() do}\n{for r in rows do}\n\"{x}\"\n{end}\n{end}\n  {@f()}\n": strings.Repeat("  \"a\\\"b\"\n", n),
		"{for r in rows do}{s := if 1 then}{x}{end}\"{s}{x}\"\n{end}":          strings.Repeat("\"a\\\"ba\\\"b\"\n", n),
	} {
		p, err := interp.Compile("t.conf", template)
		require.NoError(t, err)
		got, err := p.Render(t.Context(), data)
		require.NoError(t, err, template)
		assert.True(t, got == want, template)
	}
}

func TestScannedRunsShareNothing(t *testing.T) {
	p, err := interp.Compile("t.conf", `{s := if 1 then}{x}{end}k {x} "{s ++ x}`) // ends in an open quote
	require.NoError(t, err)
	var group sync.WaitGroup
	for n := range 8 {
		group.Go(func() {
			plain, escaped := strings.Repeat(`"`, n), strings.Repeat(`\"`, n)
			for range 50 {
				_, err := p.Render(t.Context(), map[string]any{"x": "\n"})
				assert.Error(t, err)
				got, err := p.Render(t.Context(), map[string]any{"x": plain})
				assert.NoError(t, err)
				assert.Equal(t, "k "+plain+` "`+escaped+escaped, got)
			}
		})
	}
	group.Wait()
}

func runScanned(t *testing.T, name, template string, limits interp.Limits) error {
	t.Helper()
	p, err := interp.Compile(name, template, interp.WithLimits(limits))
	require.NoError(t, err)
	return p.Execute(t.Context(), io.Discard, quoteData)
}

func TestLimitsHoldInScannedModes(t *testing.T) {
	const megabyte = 1 << 20
	for _, c := range []struct {
		name, template string
		limits         interp.Limits
		want           string
	}{
		{"t.conf", `{while 1 do}{x}{"\n"}{end}`, interp.Limits{Steps: 100_000}, "steps"},
		{"t.conf", "{while 1 do}{x}\n{end}", interp.Limits{Output: megabyte}, "output"},
		{"t.conf", "{while 1 do}text{end}", interp.Limits{Output: megabyte}, "output"},
		{"t.conf", "{while 1 do}{none}{end}", interp.Limits{Memory: megabyte}, "memory"},
		{"t.conf", "{s := while 1 do}{x}{end}", interp.Limits{Memory: megabyte}, "memory"},
		{"t.conf", "{s := if 1 then}{none}{end; while 1 do s := s ++ s end}", interp.Limits{Memory: 1e6}, "memory"},
		{"t.eml", "A: b\n{while 1 do} some more words {x}\n{end}", interp.Limits{}, "longer than a mail allows"},
		{"t.eml", "A: b\n{while 1 do} some more words\n{end}", interp.Limits{Output: megabyte}, "output"},
	} {
		assert.ErrorContains(t, runScanned(t, c.name, c.template, c.limits), c.want, c.template)
	}
}

func TestTheOutputLimitCountsWhatIsEscaped(t *testing.T) {
	size := len(`"a\"b"`)
	assert.NoError(t, runScanned(t, "t.conf", `"{x}"`, interp.Limits{Output: size}))
	assert.ErrorContains(t, runScanned(t, "t.conf", `"{x}"`, interp.Limits{Output: size - 1}), "output")
}

// Copying the whole string in each pass would need a hundred times these limits.
func TestAddingToScannedTextIsLinear(t *testing.T) {
	limits := interp.Limits{Steps: 2_000_000, Memory: 64 << 20}
	for _, pass := range []string{`s := s ++ piece`, `s := s ++ x ++ "\n"`, `s := s ++ piece; n := s = "a"`} {
		template := "{piece := if 1 then}k \"{x}\"\n{end; s := piece; i := 0}" +
			"{while i < 20000 do " + pass + "; i := i + 1 end}{s}"
		assert.NoError(t, runScanned(t, "t.conf", template, limits), pass)
	}
}

func TestNoRowsWriteNothing(t *testing.T) {
	for template, wants := range map[string][2]string{
		`[{v.map(x -> x.json()).join(",")}]`:                    {`[]`, `["a","b"]`},
		`[{(for x in v do}"{x}"{end).join(",")}]`:               {`[]`, `["a","b"]`},
		`{rows := for x in v do}{x}{end}[{rows.join(",")}]`:     {`[]`, `["a","b"]`},
		`{@def f(x) do}{x}{end}[{v.map(x -> @f(x)).join(",")}]`: {`[]`, `["a","b"]`},
		`[{for x in v do x.json() ++ "," end}0]`:                {`[0]`, `["a","b",0]`},
		`[{v.join(",")}, {v.map(x -> x.upper())}]`:              {`["", []]`, `["a,b", ["A","B"]]`},
		`[{v.map(x -> x.shell()).join(" ")}]`:                   {`[""]`, `["'a' 'b'"]`},
	} {
		for i, v := range [][]string{{}, {"a", "b"}} {
			got, err := interp.Render(template, map[string]any{"v": v}, interp.WithEscape(interp.EscapeJSON))
			require.NoError(t, err, template)
			assert.Equal(t, wants[i], got, template)
		}
	}
}

func TestFixedWithoutQuotesIsANumber(t *testing.T) {
	for name, c := range map[string][2]string{
		"t.json": {`[{x.fixed(2)}, "{x.fixed(2)}", {x.fixed(2, ",")}]`, `[-1250.50, "-1250.50", "-1,250.50"]`},
		"t.yaml": {"a: {x.fixed(2)}\nb: {x.fixed(0).string()}", "a: -1250.50\nb: \"-1251\""},
		"t.toml": {"a = {x.fixed(1)}", "a = -1250.5"},
		"t.sql":  {"select {x.fixed(2)}", "select -1250.50"},
		"t.html": {"<script>f({x.fixed(2)})</script>", "<script>f(-1250.50)</script>"},
	} {
		p, err := interp.Compile(name, c[0])
		require.NoError(t, err)
		got, err := p.Render(t.Context(), map[string]any{"x": -1250.5})
		require.NoError(t, err)
		assert.Equal(t, c[1], got)
	}
}

// The queue goes to the scanner when it is full, which may be in the middle of a line or of an indented call.
func TestAFullQueueChangesNothing(t *testing.T) {
	const src = "{@def pair(i) do}\n- a: [{i}, {\"no\" ++ \"\"}]\n  b: {i}\n{end}\n" +
		"all:\n{for i in 0,..700 do}\n  {@pair(i)}\n{end}\n"
	want := "all:\n"
	for i := range 700 {
		want += fmt.Sprintf("  - a: [%d, \"no\"]\n    b: %d\n", i, i)
	}
	got, err := interp.Render(src, nil, interp.WithEscape(interp.EscapeYAML))
	require.NoError(t, err)
	require.Equal(t, want, got)
}
