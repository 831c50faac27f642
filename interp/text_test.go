package interp_test

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/testkit/generate"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

// expectOn makes one call on each string.
func expectOn(t *testing.T, call string, cases map[string]string) {
	t.Helper()
	for s, want := range cases {
		got, err := interp.Render("{s."+call+"}", map[string]any{"s": s})
		require.NoError(t, err, "%q.%s", s, call)
		assert.Equal(t, want, got, "%q.%s", s, call)
	}
}

func TestTitleCase(t *testing.T) {
	expectOn(t, "capitalize()", map[string]string{
		"": "", "élan vITAL": "Élan vITAL", "¿qué?": "¿Qué?", "  a b": "  A b", "3 items": "3 items", "ǆep": "ǅep", "ﬁn": "Fin", "\xffa": "\xffA",
	})
	expectOn(t, "title()", map[string]string{
		"it's o’neil's 'tis the dogs' day": "It's O’neil's 'Tis The Dogs' Day", "well-known a_b\nNASA iPod": "Well-Known A_B\nNASA IPod",
		"1st e\u0301te\u0301s": "1st E\u0301te\u0301s", "❤️you": "❤️You", "co\u00adop a''b": "Co\u00adop A''B",
	})
}

func TestWordsOfNames(t *testing.T) {
	expectOn(t, "snake()", map[string]string{
		"": "", "--": "", "__a  b--c__": "a_b_c", "userID": "user_id", "XMLHttpRequest": "xml_http_request", "aB": "a_b", "ABc": "a_bc",
		"base64URL": "base64_url", "HTML5Parser": "html5_parser", "2FA v1.2": "2fa_v1_2", "ÉcoleÉté": "école_été", "XE\u0301cole": "x_e\u0301cole",
		"हिन्दी नाम": "हिन्दी_नाम", "東京Tower": "東京_tower", "ΟΔΟΣ ΕΝΑ": "οδος_ενα", "a\xffb": "a_b",
	})
	expectOn(t, "kebab()", map[string]string{"Hello, World!": "hello-world"})
	expectOn(t, "camel()", map[string]string{"": "", "_USER_ID": "userId", "a 1st b": "a1stB"})
	expectOn(t, "pascal()", map[string]string{"ΩΣ İZMIR ǆep": "Ωςİzmirǅep"})
}

func TestLinesAndIndent(t *testing.T) {
	expectOn(t, "lines().json()", map[string]string{
		"": "[]", "\n": `[""]`, "a": `["a"]`, "a\r\n\r\nb\n": `["a","","b"]`, "a\n\n": `["a",""]`, "a\rb\r": `["a\rb\r"]`, "a\r\r\n": `["a\r"]`,
	})
	expectOn(t, "indent(2)", map[string]string{"": "", "\na\n": "\n  a\n", "a\r\n\r\nb\r\n": "a\r\n\r\n  b\r\n", "a\n \nb": "a\n   \n  b"})
	expect(t, nil, map[string]string{`{"a\nb".indent(0)}`: "a\nb", `{"a".indent(1000000000000)}`: "a", `{"a".indent(-1)}`: fails})
}

const family = "👨‍👩‍👧"

func TestColumns(t *testing.T) {
	expectOn(t, "width()", map[string]string{
		"": "0", "ab": "2", "東ａｱ": "5", "e\u0301": "1", family: "2", "🇳🇴🇸🇪": "4", "👍🏽": "2", "❤️": "2", "1️⃣": "2", "\u1112\u1161\u11ab": "2",
		"a\u200b\t\r\n": "1", "\xff\xe6": "2", "e" + strings.Repeat("\u0301", 2000) + "x": "2",
	})
	expect(t, map[string]any{"side": "middle"}, map[string]string{
		`[{"東".align(5, "center")}][{"abc".align(2, "right")}][{"a".align(-3, "center")}][{"".align(2.5, "left")}]`: "[ 東  ][abc][a][  ]",
		`{"a".align(200, "right").length()}`: "200", `{"a".align(0, side)}`: fails,
	})
	expectOn(t, "truncate(4)", map[string]string{
		"": "", "abcd": "abcd", "abcde": "abc…", "東京": "東京", "東京都": "東…", "abe\u0301\u0302de": "abe\u0301\u0302…",
		"a" + family + "bc": "a" + family + "…", "ab" + family + "c": "ab…", "🇳🇴🇸🇪🇩🇰": "🇳🇴…",
	})
	expect(t, nil, map[string]string{
		`{"abcdef".truncate(5, "...")} {"abcdef".truncate(3, "...")} {"abcdef".truncate(2, "...")} {"ab".truncate(2, "...")}`:  "ab... ... .. ab",
		`{"abc".truncate(2, "")} {"abc".truncate(1)} [{"abc".truncate(0)}{"abc".truncate(-1)}] {"abc".truncate((10).pow(30))}`: "ab … [] abc",
	})
}

func TestWrap(t *testing.T) {
	expectOn(t, "wrap(5)", map[string]string{
		"": "", "ab cd ef": "ab cd\nef", "abcdefg h": "abcdefg\nh", "a bcdefgh i": "a\nbcdefgh\ni", "東京 都 a": "東京\n都 a",
		"abc\nde fg\n\nhi jkl\n": "abc\nde fg\n\nhi\njkl\n", "ab cd\r\nef gh": "ab cd\r\nef gh", "  abcdef g": "  abcdef\ng", "\t abcdef": "\t abcdef",
		"abc.  def": "abc. \ndef", "abcde  ": "abcde  ", "abc\u00a0def": "abc\u00a0def",
	})
	expect(t, nil, map[string]string{`{"a b".wrap(0)} {"a b".wrap(-1)} {"a b".wrap((10).pow(30))}`: "a\nb a\nb a b"})
}

func TestCompareAndEncode(t *testing.T) {
	expect(t, map[string]any{"bad": "\xff"}, map[string]string{
		`{"a".compare("abcd")} {"abcd".compare("")} {"\uffff".compare("😀")} {"".compare("")}`: "-1 1 -1 0",
		`[{"".base64()}] {"ab?>".base64()} {bad.base64()}`:                                    "[] YWI/Pg== /w==",
		`{("abc".repeat(1000) ++ "a").base64() = "YWJj".repeat(1000) ++ "YQ=="}`:              "1",
		`{"".sha256()}`: "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855",
		`{"a".repeat(1000000).sha256().slice(0, 16)}`: "cdc76e5c9914fb92",
	})
}

func TestPatterns(t *testing.T) {
	expect(t, map[string]any{"open": "(", "digits": `\d+`}, map[string]string{
		`{["ab".matches("b"), "ab".matches("^b"), "".matches("")].json()}`:                                            "[true,false,true]",
		`{["a12".extract(digits), "k=v".extract("(.)=(.)"), "a".extract("b"), "b".extract("(a)?b")].json()}`:          `["12","k",null,null]`,
		`{["b".extract("(a*)b"), "b".extract("a*"), "ab".extract("(?:a)b")].json()}`:                                  `["","","ab"]`,
		`{"aé".replaceMatches("", "-")} {"baac".replaceMatches("a*", "-")} {"aa a".replaceMatches("^a|\\ba", "-")}`:   "-a-é- -b-c- -a -",
		`{"ab".replaceMatches("(a)(?P<n>b)", "$2_$1x ${1}0 $n ${n}x $0 $$1 $ ${ ${} ${1 $")}`:                         "b_ax a0 b bx ab $1 $ ${ ${} ${1 $",
		`{"a.b".replaceMatches("\\Q.", "!")} {"a\nA".replaceMatches("(?im)^a$", "b")} {"a".matches("(?i)[à-я\\pL]")}`: "a!b b\nb 1",
		`{"b".replaceMatches("(a)?b", "[$1]")}`:                                                                       "[]",
		`{"price".replaceMatches("price", "$5")}`:                                                                     fails, `{"a".replaceMatches("(?P<n>a)", "$nx")}`: fails,
		`{"a".matches(open)}`: fails, `{"a".matches("a{1000}".repeat(11))}`: fails, `{"a".matches("(a)".repeat(101))}`: fails,
	})
}

func TestWrongLiteralsAreRefusedBeforeTheRun(t *testing.T) {
	for call, message := range map[string]string{
		`s.matches("(")`:                `"(" is not a regular expression of Go: missing closing )`,
		`@extract(s, "a**")`:            `invalid nested repetition operator at "**"`,
		`s.replaceMatches("a(?=b)", s)`: "there is no lookahead",
		`s.align(3, "centre")`:          `the side must be "left", "right" or "center", not "centre"`,
	} {
		_, err := interp.Compile("t", "{if 0 then "+call+" end}")
		require.ErrorContains(t, err, message, call)
		assert.Equal(t, source.Error, source.Diagnostics(err)[0].Severity, call)
	}
}

func TestAPatternIsCompiledOnce(t *testing.T) {
	const costly = `\pL\pN\pS` // some 40,000 steps to compile
	for src, steps := range map[string]int{`"a".matches("\\pL\\pN\\pS")`: 5_000, `"a".matches(re)`: 50_000} {
		p, err := interp.Compile("t", "{sum for i in 0,..100 do "+src+" end}", interp.WithLimits(interp.Limits{Steps: steps}))
		require.NoError(t, err)
		_, err = p.Render(t.Context(), map[string]any{"re": costly})
		require.NoError(t, err, src)
	}
}

func TestTextFunctionsAndMarkup(t *testing.T) {
	const block = `{b := if 1 then}<i>{s}{end}`
	expect(t, map[string]any{"s": "a\n&"}, map[string]string{
		block + `{b.indent(1)}`:         "<i>a\n &amp;",
		block + `{b.trimPrefix("<i>")}`: "a\n&amp;",
		block + `{b.trimSuffix(";")}`:   "<i>a\n&amp;",
		`{s.indent(1).trimPrefix("a")} {"a&amp;".trimSuffix(";")} {"<i>".raw().truncate(9)} {"<i>".raw().wrap(9)}`: "\n &amp; a&amp;amp &lt;i&gt; &lt;i&gt;",
	}, interp.WithEscape(interp.EscapeHTML))
	expect(t, map[string]any{"s": "%a"}, map[string]string{`{(if 1 then}{s}{end).trimPrefix("\\")}`: `\%a`}, interp.WithEscape(interp.EscapeLaTeX))
}

// The generator's own strings are too tame for these functions.
func TestWalkerAgreesOnText(t *testing.T) {
	text := rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]string{
		"a", "b", "A", "B", "1", " ", " ", "_", "'", "\n", "\r\n", "é", "E\u0301", "Σ", "ǅ", "ß", "東", family, "🇳🇴", "&", ";", ": ",
	}), 0, 12), func(parts []string) string { return strings.Join(parts, "") })
	const src = `{[s.capitalize(), s.title(), s.snake(), s.camel(), s.pascal(), s.lines(), s.indent(1), s.width(), s.align(n, "center"),
		s.truncate(n), s.truncate(n, t), s.wrap(n), s.compare(t), s.base64(), [s, [:].with(t, [s])].yaml()].json(n.abs())}
		{b := if 1 then}{s}{end}{b.trimSuffix(";")}{b.trimPrefix(t.slice(0, 1))}`
	proptest.CheckN(t, 100, func(t *rapid.T) {
		data := map[string]any{"s": text.Draw(t, "s"), "t": text.Draw(t, "t"), "n": float64(rapid.IntRange(-1, 9).Draw(t, "n"))}
		require.True(t, agree(t, generate.Case{Name: rapid.SampledFrom([]string{"t", "t.html"}).Draw(t, "name"), Source: src, Data: data}))
	})
}

func TestTextFunctionsAreCharged(t *testing.T) {
	data := map[string]any{"s": strings.Repeat("a \n", 2<<20), "accents": "e" + strings.Repeat("\u0301", 1<<20), "v": make([]int, 400_000)}
	for _, src := range []string{
		"s.capitalize()", "s.title()", "s.snake()", "accents.pascal()", "s.trimPrefix(s)", "s.trimSuffix(s)", "s.compare(s)", "s.lines()", "s.indent(1)",
		"s.width()", "accents.width()", `"".align(9000000, "left")`, "s.truncate(4000000)", `"ab".truncate(1, s)`, "s.wrap(1)", "s.base64()", "s.sha256()",
		`s.matches("b")`, `s.extract("b")`, `s.replaceMatches("a", "")`, `"a".replaceMatches("a", s)`, "s.yaml()", "v.yaml()", "v.json(1)", "[1].json(9000000)",
		`s.slice(0, 3000).replaceMatches("(?s)a(.*b)?", "")`, // each match reads all the rest
	} {
		p, err := interp.Compile("t", "{x := "+src+"}")
		require.NoError(t, err)
		require.ErrorIs(t, p.Execute(&countdown{t.Context(), 50}, io.Discard, data), context.Canceled, src)
		_, err = interp.Render("{x := "+src+"}", data, interp.WithLimits(interp.Limits{Steps: 100_000}))
		require.ErrorIs(t, err, interp.ErrLimit, src)
	}
}

func TestTextFunctionsAreLinear(t *testing.T) {
	const n = 20_000
	data := map[string]any{"s": strings.Repeat("éB c\n", n)}
	for _, call := range []string{"title()", "camel()", "lines()", "indent(2)", "wrap(2)", "yaml()", "lines().yaml()", `replaceMatches("\\bc", "$0")`} {
		_, err := interp.Render(fmt.Sprintf("{x := s.%s}", call), data, interp.WithLimits(interp.Limits{Steps: 150 * n, Memory: 100 * n}))
		require.NoError(t, err, call)
	}
}
