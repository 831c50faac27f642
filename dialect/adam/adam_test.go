package adam

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/formattest"
	"github.com/sscript-lang/sscript/internal/testkit/formulatest"
	"github.com/sscript-lang/sscript/internal/testkit/golden"
	"github.com/sscript-lang/sscript/internal/testkit/linttest"
	"github.com/sscript-lang/sscript/source"
)

var expressions = formulatest.Language[*Tree]{
	Format: formattest.Language[*Tree]{Formatter: formatter(context.Background(), Limits{}), Comments: formattest.CComments, Gaps: gaps},
	Compile: func(src string, limits Limits) (formulatest.Program, error) {
		return Compile("test.adam", src, WithLimits(limits))
	},
	Checker: Check,
	Atoms:   strings.Split(`n,x,s,b,v,d,0,1,2.,0.5,0xFF,true,empty,@k,"a" 'b',[],{},"a string long enough to fill a part of the line"`, ","),
	Forms: strings.Split(`□+□;□-□;□*□;□/□;□%□;□<□;□==□;□<<□;□&□;□^□;-□;+□;!□;~□;(□);[□,□];{k:□,v:□};□[□];□ .k;v[□];`+
		`min(□);max(□,□);round(□);typeof(□);scale(m:□,x:□);xml_escape(□);localize()`, ";"),
	Branching: []string{"□&&□", "□||□", "□?□:□"},
	Whole:     "□",
}

// gaps leaves out those between the pieces of a string, where no comment may stand.
func gaps(src string) []source.Span {
	return slices.DeleteFunc(formattest.Between(formatter(context.Background(), Limits{}).Tokens(src)), func(gap source.Span) bool {
		return strings.Contains(`"'`, src[gap.Start-1:gap.Start]) && strings.Contains(`"'`, src[gap.End:gap.End+1])
	})
}

func TestConformance(t *testing.T) {
	for _, c := range conformance.Load(t, "adam") {
		t.Run(c.Name, func(t *testing.T) { expressions.Conforms(t, c) })
	}
}

func TestFormatGolden(t *testing.T)      { expressions.Format.Golden(t, "testdata") }
func TestFormatterPromises(t *testing.T) { expressions.FormatterPromises(t) }
func TestCheckerPromise(t *testing.T)    { expressions.CheckerPromise(t) }
func TestLimits(t *testing.T)            { expressions.Limits(t) }

func TestChecker(t *testing.T) {
	linttest.Run(t, "testdata/*.vet", rules(), expressions.Check)
	linttest.Examples(t, rules(), expressions.Check)
}

func TestMessages(t *testing.T) {
	golden.Messages(t, "testdata/messages", func(_, src string) error {
		_, err := expressions.Run(src, map[string]any{"width": 3, "size": map[string]any{"height": "2"}}, Limits{})
		return err
	})
}

func FuzzAdam(f *testing.F) {
	for _, c := range conformance.Load(f, "adam") {
		f.Add(c.Source)
	}
	f.Fuzz(expressions.Survives)
}

// TestRulings has a line for each point on which the manual and ASL differ or are silent.
func TestRulings(t *testing.T) {
	expressions.Table(t, `{"input": 1, "when": 2}`, map[string]string{
		"[1.5, 0x1f]": "[1.5, 31]", "2e3": "syntax", ".5": "syntax",
		"[6 & 3, {}, @true, {a: 1, a: 2}]": "[2, {}, @true, {a: 1}]",
		`+"a"`:                             `"a"`,
		"[7][-0.9]":                        "7", "[7][-1]": "runtime", "[7][0 / 0]": "runtime",
		"1 /* a */ + // b\r 2": "3", "1 /* a": "syntax",
		"1 2": "syntax", "input + when": "3",
		"5 % 0": "runtime", "5 % 0.9": "runtime",
		"[10000000001 % 7, -7.9 % 2, -4 % 2]": "[5, -1, 0]", "1 / 0 % 2": "runtime", "2 % (1 / 0)": "runtime",
		"[-1 | 0, 4294967298 | 0, 1 << 33, 8 >> -31, 0xFFFFFFFFFFFFF800 | 0]": "[4294967295, 2, 2, 4, 4294965248]",
		"~(0 / 0)": "runtime", "1 << 1 / 0": "runtime",
		"1.2.3": "syntax", `1 == "`: "syntax",
		"0x10000000000000000": "syntax", "0x00000000000000000001": "1", strings.Repeat("9", 310): "syntax",
		`xml_escape("é€ł😀")`:          `"&eacute;&euro;&#x142;&#x1F600;"`,
		`xml_unescape("&lt; & more")`: `"< & more"`,
		`xml_unescape("&#1x;")`:       "runtime", `xml_unescape("&#;")`: "runtime", `xml_unescape("&#+65;")`: "runtime", `xml_unescape("&#xD800;")`: "runtime",
	})
}

func TestSemantics(t *testing.T) {
	expressions.Table(t, `{"none": null, "big": 18446744073709551616, "d": {"k": [null, 2]}}`, map[string]string{
		"\f1\v": "1", "\uFEFF007": "7", "": "syntax", `"a" /**/ "b"`: "syntax", "[1,]": "syntax", "{a: 1,}": "syntax",
		"min(1, a: 2)": "syntax", "scale(m: 1, 2)": "syntax", "d.empty": "syntax", "true ? 1 : (": "syntax",
		"[none, big, d.k[0], d]":                    "[empty, 18446744073709552000, empty, {k: [empty, 2]}]",
		"[1 / 0, -1 / 0, 0 / 0, -0, 0.0000001]":     "[inf, -inf, nan, -0, 0.0000001]",
		`'a"b' "'c'" '"'`:                           `'a"b' "'c'" '"'`,
		"[0 == -0, [0 / 0] == [0 / 0], @a == 'a']":  "[true, false, false]",
		"{a: 1, b: [2]} == {b: [2], a: 1}":          "true",
		"false ? 1 : false ? 2 : true ? 3 : nope()": "3", "true ? false ? 1 : 2 : 3": "2",
		"[false && 1, true || 1]": "[false, true]", "true && 1": "runtime", "{a: 1, a: nope}": "runtime",
		"d['k']": "runtime", "'ab'[0]": "runtime",
		"[min(0, -0), max(-0, 0), min(0 / 0, 1), max(1, 0 / 0), min('a')]":  `[0, -0, nan, 1, "a"]`,
		"[round(2.5), round(-2.5), round(0.49999999999999994, 'x')]":        "[3, -3, 0]",
		"[scale(x: 2), scale(m: 'a', x: 2, b: 1, z: 9), scale(b: 1, b: 2)]": "[2, 3, 1]",
		"scale()": "runtime", "min()": "runtime", "round(x: 1)": "runtime", "localize('a', 'b')": "runtime",
		"[typeof(none, 1), typeof(d), typeof(@a)]": "[@empty, @dictionary, @name]",
		"xml_escape('&<>\"\t\n\r\x01\x7f' \"'\")":  `"&amp;&lt;&gt;&quot;&tab;&lf;&cr;&#x01;&#x7F;&apos;"`,
		"xml_unescape('&amp;lt;&#0;&#65;&#x42;')":  `"&lt;AB"`, "xml_unescape('&nope;')": "runtime",

		strings.Repeat("false ? 0 : ", 300) + "1": "1",
	})
	assert.Len(t, entities(), 252+4)
}

func TestInputs(t *testing.T) {
	inputs, err := Inputs("test", []byte("wide ? panes[0].size * 2 : typeof(x) == @number ? x + 1 : localize(title)"), CheckConfig{})
	require.NoError(t, err)
	assert.Equal(t, []source.Input{
		{Name: "wide", Type: "boolean"}, {Name: "panes", Type: "array"}, {Name: "panes[]", Type: "dictionary"},
		{Name: "panes[].size", Type: "number"}, {Name: "x", Type: "any"}, {Name: "title", Type: "string"},
	}, inputs)
	_, err = Inputs("test", []byte("1 +"), CheckConfig{})
	assert.Error(t, err)
}

func TestHost(t *testing.T) {
	refused := errors.New("refused")
	eval := func(src string, data any) (Value, error) {
		p, err := Compile("test", src,
			WithFunc("area", func(size struct{ W, H int }) int { return size.W * size.H }),
			WithFunc("twice", func(v Value) []Value { return []Value{v, v} }),
			WithFunc("round", func(context.Context) error { return refused }))
		require.NoError(t, err)
		return p.Eval(t.Context(), data)
	}
	v, err := eval("{area: area(W: 2, H: 3), side: side, none: zero}", map[string]any{"side": Name("left"), "zero": Value{}})
	require.NoError(t, err)
	assert.Equal(t, map[string]any{"area": 6.0, "side": "left", "none": nil}, v.Interface())
	v, err = eval("[side, none == empty]", v)
	require.NoError(t, err)
	assert.Equal(t, "[@left, true]", v.String())

	_, err = eval("round()", nil)
	assert.ErrorIs(t, err, refused)
	_, err = eval("area(1)", nil)
	assert.ErrorContains(t, err, "argument 1 of area must be")
	_, err = eval(strings.Repeat("twice(", 60)+"1"+strings.Repeat(")", 60), nil)
	assert.ErrorIs(t, err, ErrLimit)
	_, err = Compile("test", "1", WithFunc("empty", func() {}))
	assert.ErrorContains(t, err, "reserved word")
}

func BenchmarkRule(b *testing.B) {
	p, err := Compile("rule", formulatest.Rule)
	require.NoError(b, err)
	ctx, data := context.Background(), formulatest.Booking()
	for b.Loop() {
		if v, err := p.Eval(ctx, data); err != nil || v.inner != formula.Bool(true) {
			b.Fatal(v, err)
		}
	}
}

func TestBool(t *testing.T) {
	for _, want := range []bool{false, true} {
		truth, err := Value{formula.Bool(want)}.Bool()
		require.NoError(t, err)
		assert.Equal(t, want, truth)
	}
	_, err := Value{formula.Float(1)}.Bool()
	assert.EqualError(t, err, "only a boolean is true or false, but this is the number 1")
}
