package locale_test

import (
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/locale"
)

// filesOf takes names and texts in turn.
func filesOf(pairs ...string) fstest.MapFS {
	files := fstest.MapFS{}
	for i := 0; i < len(pairs); i += 2 {
		files[pairs[i]] = &fstest.MapFile{Data: []byte(pairs[i+1])}
	}
	return files
}

func entry(id, text string) string { return fmt.Sprintf("msgid %q\nmsgstr %q\n\n", id, text) }

func translate(t *testing.T, files fstest.MapFS, name, src, tag string, data any) string {
	t.Helper()
	p, err := interp.Compile(name, src, locale.Translations(files))
	require.NoError(t, err, src)
	text, err := p.Render(t.Context(), data, interp.Locale(tag))
	if err != nil {
		return err.Error()
	}
	return text
}

var polish = entry("", "Plural-Forms: nplurals=3; plural=n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2;\n") + `
msgid "{n} file"
msgid_plural "{n} files"
msgstr[0] "plik"
msgstr[1] "{n} pliki"
msgstr[2] "{n} plików"
`

func TestARunPicksItsCatalogue(t *testing.T) {
	files := filesOf(
		"de.po", entry("a", "de")+entry("b", "de")+entry("c", ""), "de_at.po", entry("a", "AT")+"#, fuzzy\n"+entry("b", "AT"),
		"pt_BR.po", entry("a", "BR"), "ES-mx.PO", entry("a", "MX"), "zh_Hant.po", entry("a", "Hant"), "en.po", entry("c", "en"),
		"fi.po", entry("a", "fi"), "._de.po", "\x00", "all.pot", "x",
	)
	for tag, want := range map[string]string{
		"de": "de de c", "de-AT": "AT de c", "DE_at": "AT de c", "de-CH": "de de c", "pt-BR": "BR b c", "pt": "a b c",
		"es-MX": "MX b c", "zh-TW": "Hant b c", "fil": "a b c", "": "a b en", "en-GB": "a b en",
	} {
		assert.Equal(t, want, translate(t, files, "t", `{@t("a")} {@t("b")} {@t("c")}`, tag, nil), tag)
	}
	assert.Equal(t, "de", translate(t, filesOf("locales/de.po", entry("a", "de")), "t", `{@t("a")}`, "de", nil))

	_, err := interp.Compile("t", "", locale.Translations(filesOf("pt-BR.po", "", "pt_br.po", "")))
	assert.ErrorContains(t, err, "pt-BR.po is for the same locale")
}

func TestTheCountPicksTheForm(t *testing.T) {
	const src = `{for n in [1, 22, 12, 0, -1, -3, 1.5, 1002, 1012] do}{@t("{n} file", "{n} files", n: n)};{end}`
	assert.Equal(t, "plik;22 pliki;12 plików;0 plików;plik;-3 pliki;1.5 pliki;1002 pliki;1012 plików;",
		translate(t, filesOf("pl.po", polish), "t", src, "pl", nil))
	assert.Equal(t, "1 file;22 files;12 files;0 files;-1 file;-3 files;1.5 files;1002 files;1012 files;",
		translate(t, filesOf("pl.po", polish), "t", src, "de", nil))

	short := strings.Replace(polish, `msgstr[2] "{n} plików"`, "", 1)
	assert.Contains(t, translate(t, filesOf("pl.po", short), "t", src, "pl", nil), "22 pliki;12 files;")
	// The catalogue is older than the template, whose message had no plural then.
	assert.Contains(t, translate(t, filesOf("pl.po", entry("{n} file", "x")), "t", src, "pl", nil), "1 file;22 files;")
}

// A message is written as the same string from the data is, whether it is the template's or a translation.
func TestAMessageIsEscapedAsData(t *testing.T) {
	const hole = "‹›"
	for name, page := range map[string]string{
		"a.html": `<p>‹›</p>`, "b.html": `<p title="‹›">`, "c.html": `<a href="‹›">`, "d.html": `<script>f(‹›, "‹›")</script>`,
		"e.html": `<a href="/?q=‹›" onclick="f(‹›, '‹›')">`,
		"f.html": `<p title=‹›>`, "a.xml": `<a b="‹›">‹›</a>`, "a.tex": `‹›`,
		"a.js": `f(‹›)`, "a.yaml": "a: ‹›\nb: \"‹›\"\n", "a.json": `[‹›, "‹›"]`, "a.toml": "a = ‹›\n", "a.csv": "‹›,b\n",
		"a.sql": "select ‹›;", "a.sh": "echo ‹›\n", "a.eml": "Subject: ‹›\n\n‹›\n", "a.conf": "a = ‹›\n", "a.txt": "‹›",
	} {
		for _, text := range []string{`<b> & "{x}" 'a': #1, $\`, "java{x}", "{x}", ",", "=1\n{x}"} {
			data := map[string]any{"x": "script:<&", "whole": strings.ReplaceAll(text, "{x}", "script:<&")}
			files := filesOf("de.po", entry("m {x}", text))
			run := func(x string) string {
				got := translate(t, files, name, strings.ReplaceAll(page, hole, x), "de", data)
				_, refusal, isRefused := strings.Cut(got, "run-time error")
				return map[bool]string{true: refusal, false: got}[isRefused]
			}
			assert.Equal(t, run("{whole}"), run(`{@t("m {x}", x: x)}`), name)
			assert.Equal(t, run("{whole}"), run(`{v := @t("m {x}", x: x); v}`), name)
			if strings.Contains(text, "{x}") {
				assert.Equal(t, run("{whole}"), run(fmt.Sprintf(`{@t(%q, x: "script:<&")}`, text)), name)
			}
		}
	}
}

func TestMarkupInAnArgumentStaysMarkup(t *testing.T) {
	files, data := filesOf("de.po", entry("See {a}", "<{a}> & {{a}}")), map[string]any{"x": "A&B"}
	for _, c := range []struct{ name, src, want string }{
		{"t.html", `{b := do}<b>{x}</b>{end}{@t("See {a}", a: b)}`, "&lt;<b>A&amp;B</b>&gt; &amp; {a}"},
		{"t.html", `{v := @t("See {a}", a: "<br>".raw()); v ++ x}`, "&lt;<br>&gt; &amp; {a}A&amp;B"},
		{"t.html", `{b := do}<b>{x}</b>{end}<p title="{@t("See {a}", a: b)}">`, `<p title="&lt;&lt;b&gt;A&amp;B&lt;/b&gt;&gt; &amp; {a}">`},
		{"t.html", `{@t("See {a}", a: x).length()}`, "11"},
		{"t.tex", `{@t("5% {a}", a: "\\it".raw())}`, `5\% \it`},
		{"t.sh", `echo {@t("a b {a}", a: "$HOME".raw())}`, `echo 'a b '$HOME`},
	} {
		assert.Equal(t, c.want, translate(t, files, c.name, c.src, "de", data), c.src)
	}
}

func TestAWrongCallIsRefusedByTheRunAndTheChecker(t *testing.T) {
	for src, want := range map[string]string{
		`@t("Dear {name}", nmae: 1)`:    "no placeholder {nmae}; did you mean",
		`@t("Dear {name}")`:             "the placeholder {name} has no argument",
		`@t("a", n: 1)`:                 "no placeholder {n}",
		`@t("a", "b")`:                  "needs the argument n",
		`@t("a" ++ "b")`:                "written out in quotes",
		`@t("")`:                        "not be empty",
		`@t()`:                          "t takes a message",
		`@t("{ a }")`:                   "write {{ for a brace",
		`@t("a", context: 1)`:           "a context must be written out",
		`@t("{context}", context: "a")`: "choose another name",
		`@t("{a}", a: x -> x)`:          "no arrow",
		`t("a")`:                        "write @t(",
		`"a".t()`:                       "write @t(",
		`@t("a", "b", n: "2")`:          "the n of a message with a plural",
		`@t("{a}", a: [b: 1])`:          "record",
		`@t("a") + 1`:                   "string",
	} {
		_, err := interp.Render("{"+src+"}", nil)
		assert.ErrorContains(t, err, want, src)
		assert.Contains(t, fmt.Sprint(check.Source("t", []byte("{"+src+"}"))), want, src)
	}
}

func TestAnotherProgramsMessageIsJudgedOnlyIfItIsUsed(t *testing.T) {
	option := locale.Translations(filesOf("de.po", entry("${sum}", "${Summe}")))
	_, err := interp.Compile("t", `{@t("a")}`, option)
	require.NoError(t, err)
	_, err = interp.Compile("t", `{@t("${sum}", sum: 1)}`, option)
	assert.ErrorContains(t, err, "de.po:2:1: error: the translation has the placeholder {Summe}")
	assert.Contains(t, fmt.Sprint(check.Source("t", []byte(`{@t("${sum}", sum: 1)}`), option)), "{Summe}")
}

func TestAMessageAloneOnItsLineIsWrittenAsAHoleIs(t *testing.T) {
	data := map[string]any{"x": "a\nb\n"}
	for name, page := range map[string]string{"t.txt": "  {x}\n.", "t.yaml": "a: |\n  {x}\nb: 1\n", "t.eml": "To: a@b.c\n\n{x}\n."} {
		message := strings.Replace(page, "{x}", `{@t("{x}", x: x)}`, 1)
		assert.Equal(t, translate(t, filesOf(), name, page, "", data), translate(t, filesOf(), name, message, "", data), name)
	}
}

func TestAnotherFunctionNamedTWins(t *testing.T) {
	text, err := interp.Render(`{@def t(x) do x ++ "!" end}{@t("{a}")}`, nil)
	require.NoError(t, err)
	assert.Equal(t, "{a}!", text)
	text, err = interp.Render(`{@t("{a}")}`, nil, interp.WithFunc("t", strings.ToUpper))
	require.NoError(t, err)
	assert.Equal(t, "{A}", text)
}

func TestASetReloadsItsCatalogues(t *testing.T) {
	files := filesOf("t.txt", `{@t("a")}`)
	set, err := interp.CompileSet(files, "*.txt", locale.Translations(files), interp.WithReload())
	require.NoError(t, err)
	run := func() string {
		var out strings.Builder
		if err := set.Execute(t.Context(), &out, "t.txt", nil, interp.Locale("de")); err != nil {
			return err.Error()
		}
		return out.String()
	}
	for _, c := range [][2]string{{entry("a", "1"), "1"}, {entry("a", "2"), "2"}, {"\nx", "de.po:2:"}, {entry("a", "3"), "3"}} {
		files["de.po"] = &fstest.MapFile{Data: []byte(c[0])}
		assert.Contains(t, run(), c[1])
	}
	delete(files, "de.po")
	assert.Equal(t, "a", run())
}

// A pair is the same page with messages and with holes.
type pair struct{ name, messages, holes string }

func pairs() (all []pair) {
	const message, holes = `{@t("Dear {name}, you have a file", "Dear {name}, you have {n} files", name: Name, n: N)}`,
		`Hallo {Name}, Sie haben {N} Dateien`
	for _, c := range [][2]string{
		{"text.html", "<p>‹›</p>\n"}, {"attribute.html", "<p title=\"‹›\">\n"}, {"script.html", "<script>f(\"‹›\")</script>\n"},
		{"link.html", "<a href=\"/?q=‹›\">\n"}, {"line.txt", "‹›\n"}, {"indented.txt", "  ‹›\n"}, {"a.xml", "<p>‹›</p>\n"}, {"a.tex", "a ‹›\n"}, {"a.yaml", "- \"‹›\"\n"},
	} {
		page := strings.Repeat(c[1], 20)
		all = append(all, pair{c[0], strings.ReplaceAll(page, "‹›", message), strings.ReplaceAll(page, "‹›", holes)})
	}
	return all
}

func runOf(t testing.TB, name, src string) func() {
	p, err := interp.Compile(name, src, locale.Translations(filesOf("pl.po", polish, "de.po", `
		msgid "Dear {name}, you have a file"
		msgid_plural "Dear {name}, you have {n} files"
		msgstr[0] "Hallo {name}, Sie haben eine Datei"
		msgstr[1] "Hallo {name}, Sie haben {n} Dateien"`)))
	require.NoError(t, err)
	data := &struct {
		Name string
		N    int
	}{"Ann Smith", 12}
	return func() {
		if err := p.Execute(t.Context(), io.Discard, data, interp.Locale("de-AT")); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAMessageAllocatesNothing(t *testing.T) {
	// The race detector makes a pool drop runs, so the best of several counts.
	allocations := func(name, src string) float64 {
		run, least := runOf(t, name, src), math.Inf(1)
		for range 20 {
			least = min(least, testing.AllocsPerRun(1, run))
		}
		return least
	}
	for _, p := range pairs() {
		if p.name == "a.yaml" { // Its scanner allocates for each run.
			assert.LessOrEqual(t, allocations(p.name, p.messages), allocations(p.name, p.holes))
		} else {
			assert.Zero(t, allocations(p.name, p.messages), p.name)
		}
	}
}

func BenchmarkMessage(b *testing.B) {
	for _, p := range pairs() {
		for _, c := range [][2]string{{"holes", p.holes}, {"messages", p.messages}} {
			run := runOf(b, p.name, c[1])
			b.Run(p.name+"/"+c[0], func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					run()
				}
			})
		}
	}
}
