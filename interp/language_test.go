package interp_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

// fails stands in a table for a run-time error.
const fails = "\x00"

func expect(t *testing.T, data any, cases map[string]string, opts ...interp.Option) {
	t.Helper()
	for src, want := range cases {
		got, err := interp.Render(src, data, opts...)
		if want == fails {
			if !assert.Error(t, err, "%s gives %q", src, got) {
				continue
			}
			require.Equal(t, source.RuntimeError, source.Diagnostics(err)[0].Severity, "%s: %v", src, err)
			require.NotErrorIs(t, err, engine.ErrPanic, src)
			continue
		}
		if assert.NoError(t, err, src) {
			assert.Equal(t, want, got, src)
		}
	}
}

func TestNumbersAsStrings(t *testing.T) {
	expect(t, nil, map[string]string{
		"{0.0000001} {-0.5} {.5} {1.}": "0.0000001 -0.5 0.5 1", "{123456789012345.678}": "123456789012346",
		"{999999999999999.9}": "1000000000000000", "{1000000000000000.5}": "1000000000000000.5",
		"{9007199254740993}": "9007199254740992", "{(10).pow(23)}": "100000000000000000000000", "{1 - 0.9}": "0.1",
		"{(10).pow(308)}": "1" + strings.Repeat("0", 308), "{709.7.exp() > 1}": "1",
	})
}

func TestNumberFunctions(t *testing.T) {
	expect(t, nil, map[string]string{
		"{(-3).abs()} {(9).sqrt()} {(0).exp()} {(1).ln()} {(1000).log10()} {(0).sin()} {(0).cos()} {(0).tan()}":   "3 3 1 0 3 0 1 0",
		"{(7).mod(3)} {(-7).mod(3)} {(7).mod(-3)} {7.5.mod(2)} {(-6).mod(3)} {(10000000001).mod(10)}":             "1 2 -2 1.5 0 1",
		"{1.005.round(2)} {(-0.4).round()} {0.5.round()} {(49).round(-2)} {(50).round(-2)} {9.99.round(1)}":       "1.01 0 1 0 100 10",
		"{0.04.round(1)} {0.004.round(1)} {0.05.round(1)} {(1234).round(-15)} {(-0.5).ceil()}":                    "0 0 0.1 0 0",
		`{(-123).fixed(0, ",")} {(-123456).fixed(1, ",")} {0.1.fixed(15)} {(0).fixed(0)} {(5).fixed(1, "", ",")}`: "-123 -123,456.0 0.100000000000000 0 5,0",
		"{(0).ln()}": fails, "{(1000).exp()}": fails, "{(-8).pow(0.5)}": fails, "{(1).round(16)}": fails, "{(1).fixed(-1)}": fails, `{(1).pow("a")}`: fails,
	})
}

func TestStringFunctions(t *testing.T) {
	expect(t, nil, map[string]string{
		`{"é😀".length()} {"éa".upper()} {"ÉA".lower()} [{" \t a b\n".trim()}]`:                 "2 ÉA éa [a b]",
		`{"aaa".replace("aa", "b")} {"ab".replace("", "-")} {"".replace("", "-")}`:             "ba -a-b- -",
		`{#"".split(",")} {#"".split("")} {"a--b--".split("--").join("|")} [{"a".repeat(0)}]`:  "1 0 a|b| []",
		`{" -1.5e2 ".number()} {"+.5".number()} {"7.".number()}`:                               "-150 0.5 7",
		`{"héllo".slice(-99, 2)} {"héllo".slice(1, -1)} [{"abc".slice(9)}] {"éé".slice(0, 3)}`: "hé éll [] éé",
		`{"a".padRight(3, "é")} {1.5.padLeft(4)} {"a".padLeft(-1)}`:                            "aéé  1.5 a",
		`{"".contains("")}{"a".startsWith("ab")}{"a".endsWith("")}`:                            "101",
		`{"".number()}`: fails, `{"1_0".number()}`: fails, `{"inf".number()}`: fails, `{"1e999".number()}`: fails, `{"1 2".number()}`: fails,
		`{"a".repeat(-1)}`: fails, `{"a".padLeft(2, "")}`: fails, `{"a".contains(1)}`: fails, `{"a\u0000".shell()}`: fails, `{"a".csv("")}`: fails,
	})
}

// Long strings are worked on in pieces; nothing may show at the seams.
func TestLongStrings(t *testing.T) {
	for _, n := range []int{5460, 5461, 5462, 16383, 16384, 16385, 40000} {
		s := strings.Repeat("€", n) + "a<b" + strings.Repeat("é", n)
		expect(t, map[string]any{"s": s, "n": n}, map[string]string{
			"{s.length() - 2 * n} {s.slice(n, n + 3)} {s.slice(-n - 1, -n)}": "3 a<b b",
			`{s.contains("€a<bé")}{s.contains("éa")} {#s.split("a<b")}`:      "10 2",
			`{s ++ "a" = s ++ "b"}{s ++ "a" = s ++ "a"}`:                     "01",
			"{s.upper()}": strings.ToUpper(s), "{s.repeat(3)}": s + s + s,
			"{s}{t := if 1 then}{s}{u := if 1 then}{s}{end}!{end}|{t}|{u}": s + "|" + s + "!|" + s,
			"{for i in 0,..2 do if i then s else [s] end end}":             s + s,
		})
	}
}

func TestVectorAndRecordFunctions(t *testing.T) {
	data := map[string]any{"r": map[string]any{"a": 1, "n": nil}, "q": map[string]any{"a": 1.0000001, "n": nil}, "p": map[string]any{"a": "1", "n": nil}}
	expect(t, data, map[string]string{
		"{[1, r.n, 2].compact().json()} {[[1, 2], 3].join(\"-\")} {[].sort().json()} {[1, 2].length()}": "[1,2] 12-3 [] 2",
		`{[[1]].contains(["1"])}{[[1]].contains([1])}{[p].contains(r)}{[q].contains(r)}`:                "0101",
		"{[1.0000001, 1].sort().join(\" \")}":                                                           "1 1.0000001", "{v := [[1]]; w := v.reverse(); w[0][0] := 2; v}": "2",
		"{r = q} {r.type()} {r.n.type()} {[].type()} {r.n.default(5)} [{r.get(\"n\", 5)}]": "1 record trivial vector 5 []",
		`{[r.n, "a b", [1, 2], "-", "-a", "\ta"].csv(" ")}`:                                " \"a b\" 12 - '-a '\ta", "[{[].shell()}]{r.n.shell()}": "[]''",
		`{"\u2028\u0001&".json()}`: `"\u2028\u0001\u0026"`,
		"{r = p}":                  fails, "{r.string()}": fails, "{[r].csv()}": fails, "{[].pick()}": fails, "{[[:]].sort()}": fails, `{[1].sort("a")}`: fails, `{["a"].max()}`: fails,
	})
}

func TestSeededDrawsNeverChange(t *testing.T) {
	p, err := interp.Compile("t", `{(0,..10).shuffle()} {for i in 0,..8 do (1,..7).pick() end}`)
	require.NoError(t, err)
	got, err := p.Render(t.Context(), nil, interp.Seed(42))
	require.NoError(t, err)
	require.Equal(t, "8365409217 42344421", got)

	seen := map[string]bool{}
	for range 3 {
		got, _ := p.Render(t.Context(), nil)
		seen[got] = true
	}
	require.Len(t, seen, 3, "without a seed, and after a run with one")
}

func TestMarkup(t *testing.T) {
	expect(t, map[string]any{"s": "<"}, map[string]string{
		`{b := "<b>".raw()}{b ++ [s, b]}|{[b] ++ s}|{[b, s].join(s)}`:                                    "<b>&lt;<b>|<b>&lt;|<b>&lt;&lt;",
		`{b := " <b> ".raw()}{b.trim()}{"".default(b)}{[b].reverse()}{[b].pick()}{[b].sort()}`:           "<b> <b>  <b>  <b>  <b> ",
		`{b := "<b>".raw()}{b.upper()}{b.string()}{b.slice(0)}{b.padLeft(1)}{b.repeat(1)}{b.split(",")}`: "&lt;B&gt;" + strings.Repeat("&lt;b&gt;", 5),
		`{"<".raw() = s}{[s, 1].raw()}`: "1<1", `{i := 0; t := while i < 2 do}<{i := i + 1}{end; t}`: "<<",
		`{t := s.repeat(70); t := t ++ "<".raw(); t := t ++ s; t.length()}`: "72",
	}, interp.WithEscape(interp.EscapeXML))
	expect(t, map[string]any{"s": `#$%&_{}\^~<`}, map[string]string{
		"{s}": `\#\$\%\&\_\{\}\textbackslash{}\textasciicircum{}\textasciitilde{}\textless{}`, `{"{".raw()}`: "{",
	}, interp.WithEscape(interp.EscapeLaTeX))
	expect(t, map[string]any{"u": []string{"java", "script:x"}}, map[string]string{
		`<a href="{u}">`: fails, `<a href="{for p in u do p end}">`: fails, `<a href="{"httpſ:"}">`: fails, `<a href="{" http:"}">`: fails,
		`<a b={-1.5} {"a-b_c.#"}>`: "<a b=-1.5 a-b_c.#>",
	}, interp.WithEscape(interp.EscapeHTML))
}

func TestEveryPairOfDelimiters(t *testing.T) {
	const template = "«/* only » a comment */»\n" +
		"  «for x in 1,..4 do // a » too\n  »\n" +
		"«y := x * 2 -»\n" +
		"«if y > 4 then»\nbig «y>_6»\n\t«elseif y = 4 then /* c */» \nfour\n«else»«\"»\" -»  \n«end»\n" +
		"«end»\n" +
		"done «1 -» here\n"
	for _, pair := range [][2]string{{"{", "}"}, {"{{", "}}"}, {"<<", ">>"}, {"<%", "%>"}, {"${", "}"}} {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			spell := strings.NewReplacer("«", pair[0], "»", pair[1], "\n", lineEnd).Replace
			src := spell(template)
			if pair[0] != "{" {
				src = fmt.Sprintf("\uFEFF{ /* sscript delims %s %s */ } %s", pair[0], pair[1], lineEnd) + src
			}
			expect(t, nil, map[string]string{src: spell("»four\nbig 1\ndone 1 here\n")})
		}
	}
}

func TestVanishingLines(t *testing.T) {
	expect(t, nil, map[string]string{
		"a\n{x := 1}\nb": "a\n\nb", "a\n  {/* c */}  ": "a\n", "a {1 -} \t": "a 1", "{1 -}{2 -}\nb": "12b", "\uFEFF  {1 -}\nb": "1b",
		"{/* c */}\rb\n": "\rb\n", "a\r {/* c */}\rb": "a\rb", "{/* a */}\n{/* b */}\n\n": "\n", "a{/* c */}b{/* d */}c": "abc", "x {if 1 then}\na{end}": "x \na",
		"{/* sscript delims << >> */ 1}<<2>>": "1<<2>>",
	})
}

func TestLongChains(t *testing.T) {
	n := ifShort(2000, 100_000)
	expect(t, nil, map[string]string{"{0" + strings.Repeat(" + 1", n) + "}": fmt.Sprint(n)})
	for link, want := range map[string]string{" * 1": "1", ` /\ 1`: "1", " = 1": "1", ".abs()": "1", "; 1": "1", ` ++ ""`: "1"} {
		expect(t, nil, map[string]string{"{(1)" + strings.Repeat(link, n/20) + "}": want})
	}
}

// A string may be built at any point of the output buffer, its very end too.
func TestNoOutputIsLostAtTheBuffersEnd(t *testing.T) {
	const piece = 16 << 10
	for _, base := range []int{piece, 2 * piece} {
		for n := base - 3; n <= base+3; n++ {
			s := strings.Repeat("x", n)
			expect(t, map[string]any{"s": s}, map[string]string{
				"{s}{1 ++ 2}.": s + "12.", "{s}{if 1 then}{s}{end; 1}.": s + "1.", "{s}{for x in [[1], s] do x end}.": s + "1" + s + ".",
				"{t := if 1 then}{s}{1 ++ 2}{u := if 1 then}{s}{end}{end}{t}{u}": s + "12" + s,
			})
		}
	}
	var want strings.Builder
	for i := range 100_000 {
		fmt.Fprintf(&want, "row %d.00\n", i)
	}
	got, err := interp.Render("{for i in 0,..100000 do}row {i.fixed(2)}\n{end}", nil)
	require.NoError(t, err)
	require.True(t, got == want.String(), "got %d bytes of %d", len(got), want.Len())
}

func TestPositionsInALongString(t *testing.T) {
	for _, s := range []string{strings.Repeat("abc", 30), strings.Repeat("aé😀", 30)} {
		chars := []rune(s)
		expect(t, map[string]any{"s": s}, map[string]string{
			"{for i in [5, 6, 80, 2, 200, 89, -2, 0] do s.slice(i, i + 1) end}": string([]rune{chars[5], chars[6], chars[80], chars[2], chars[89], chars[88], chars[0]}),
			"{s.length()} {s.slice(1).length()} {s.slice(88)}":                  "90 89 " + string(chars[88:]),
		})
	}
}

func TestEveryBuiltInHasABody(t *testing.T) {
	for _, name := range builtin.Names() {
		assert.True(t, interp.HasBody(name) || name == "t", name) // A message is compiled, not called.
	}
}
