package simplex

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/formattest"
	"github.com/sscript-lang/sscript/internal/testkit/formulatest"
	"github.com/sscript-lang/sscript/internal/testkit/golden"
	"github.com/sscript-lang/sscript/internal/testkit/linttest"
	"github.com/sscript-lang/sscript/source"
)

var expressions = formulatest.Language[*Tree]{
	Format: formattest.Language[*Tree]{
		Formatter: exprFormatter(context.Background(), Limits{}),
		Comments:  []string{"// c", "//", "// } ${ \""},
		Optional:  func(token, next string) bool { return token == "," && (next == "]" || next == "}") },
	},
	Compile: func(src string, limits Limits) (formulatest.Program, error) {
		return Compile("test.simplex", src, WithLimits(limits))
	},
	Checker: Check,
	Atoms:   strings.Split(`n,x,s,b,v,d,0,1,2,.5,1e2,true,'k',"}",[],{},'a string long enough to fill a part of the line'`, ","),
	Forms: strings.Split(`□+□;□-□;□*□;□/□;□%□;□^□;□<□;□==□;-□;!□;(□);[□,□];[□,];{'k':□,□:□,};□[□];v[□];d[□];□(□);`+
		`□.length;□.contains(□);□.get(□,□);□.keys();□.trim;□.toUpper();□.substring(□);[□].join(□)`, ";"),
	Branching: []string{"□&&□", "□||□"},
	Whole:     "□",
}

var templates = func() formulatest.Language[*Tree] {
	l := expressions
	l.Format.Formatter, l.Format.Gaps, l.Checker, l.Whole = templateFormatter(context.Background(), Limits{}), gapsInHoles, CheckTemplate, "a ${□}\n  $ { //${□}${□}}"
	l.Compile = func(src string, limits Limits) (formulatest.Program, error) {
		return CompileTemplate("test.simplext", src, WithLimits(limits))
	}
	return l
}()

func gapsInHoles(src string) (gaps []source.Span) {
	r := syntax.NewReader(context.Background(), "", src, Limits{})
	scanTemplate(r)
	for i, gap := range formattest.Between(syntax.Spans(r.Tokens)) {
		if kind := r.Tokens[i].Kind; kind != kindText && kind != kindClose {
			gaps = append(gaps, gap)
		}
	}
	return gaps
}

func TestConformance(t *testing.T) {
	for _, c := range conformance.Load(t, "simplex") {
		language := expressions
		if c.Template {
			language = templates
		}
		t.Run(c.Name, func(t *testing.T) { language.Conforms(t, c) })
	}
}

func TestFormatter(t *testing.T) {
	expressions.Format.Golden(t, "testdata")
	templates.Format.Golden(t, "testdata/template")
	expressions.FormatterPromises(t)
	templates.FormatterPromises(t)
}

func TestChecker(t *testing.T) {
	linttest.Run(t, "testdata/*.vet", rules(), expressions.Check)
	linttest.Run(t, "testdata/template/*.vet", rules(), templates.Check)
	linttest.Examples(t, rules(), expressions.Check)
	expressions.CheckerPromise(t)
}

func TestLimits(t *testing.T) {
	expressions.Limits(t)
	vars := map[string]any{"s": strings.Repeat("é", 1000), "v": make([]int, 1000)}
	for _, src := range []string{"v.join(s).length", "(s" + strings.Repeat(" + s", 100) + ").length", "s" + strings.Repeat(".toUpper()", 100)} {
		_, err := expressions.Run(src, vars, Limits{Memory: 100_000})
		assert.ErrorIs(t, err, ErrLimit, src)
	}
	_, err := expressions.Run(strings.Repeat("1 ^ ", 201)+"1", nil, Limits{})
	assert.ErrorIs(t, err, ErrLimit)

	// Joined two at a time, these would need 2 GB.
	out, err := expressions.Run("(s"+strings.Repeat(" + s", 1499)+").length", vars, Limits{Memory: 4 << 20})
	require.NoError(t, err)
	assert.Equal(t, "1500000", out)
}

func TestMessages(t *testing.T) {
	golden.Messages(t, "testdata/messages", func(name, src string) error {
		language := expressions
		if strings.HasPrefix(name, "template") {
			language = templates
		}
		_, err := language.Run(src, map[string]any{"price": 3, "user": map[string]any{"name": "Ann"}, "tags": []any{nil}}, Limits{})
		return err
	})
}

func FuzzSimplex(f *testing.F) {
	for _, c := range conformance.Load(f, "simplex") {
		f.Add(c.Source)
	}
	f.Fuzz(func(t *testing.T, src string) {
		expressions.Survives(t, src)
		templates.Survives(t, src)
		templates.Survives(t, "${"+src+"}")
	})
}

// TestRulings has a line for each point on which the manual and the crate differ or are silent.
func TestRulings(t *testing.T) {
	expressions.Table(t, `{"trueish": 1, "false_": 2}`, map[string]string{
		"[3 == 3.0, 8 / 2 == 4, 1 != '1']":                              "[false, false, true]",
		"[-3 ^ 2, 2 ^ 3 ^ 2, {'b': 1, 'a': 2}, 'abc'.substring(-9, 9)]": "[9, 512, {a: 2, b: 1}, abc]",
		"[.5, 2e3, [1,], {'a': 1,}]":                                    "[0.5, 2000, [1], {a: 1}]", "-9223372036854775808": "syntax", "'a'.contains('a',)": "syntax",
		`'\r\t\"' + "\'a\` + "\nb\"": "\r\t\"'a\nb",
		"'a\nb'":                     "syntax", "'a\rb'": "syntax",
		"'http://example.com' // c": "http://example.com",
		"trueish + false_":          "3",
		"'né😀'.length":              "3",
		"9223372036854775807 + 1":   "runtime", "-9223372036854775807 - 2": "runtime", "3037000500 * 3037000500": "runtime",
		"-(-9223372036854775807 - 1)": "runtime", "-1 * (-9223372036854775807 - 1)": "runtime", "(-9223372036854775807 - 1) * -1": "runtime",
	})
	templates.Table(t, "", map[string]string{"${1 / 0} ${1 +}": "syntax"})

	var calls []int
	p, err := Compile("test", "-f(1) <= f(2)", WithFunc("f", func(n int) int { calls = append(calls, n); return n }))
	require.NoError(t, err)
	_, err = p.Eval(t.Context(), nil)
	require.NoError(t, err)
	assert.Equal(t, []int{1, 2}, calls, "left to right, once")
}

func TestSemantics(t *testing.T) {
	expressions.Table(t, `{"none": null, "whole": 3.0, "big": 9223372036854775808, "d": {"k": [1, 2], "none": null}}`, map[string]string{
		"4.": "syntax", "4.x": "runtime", "'a'.true": "runtime", "+1": "syntax", `'\q'`: "syntax", "'a' 'b'": "syntax", "1\f": "syntax", "[,]": "syntax",
		"[010, 1e999, -1e999, 1e999 - 1e999, -0.0, 1e21, 1e-7]": "[10, inf, -inf, NaN, -0, 1000000000000000000000, 0.0000001]",
		"none": "runtime", "d": "runtime", "d['k'][-1]": "2", "[whole == 3, big == 2 ^ 63]": "[false, true]",
		"[-7 % 2, 7.5 % -2, (-9223372036854775807 - 1) % -1]": "[-1, 1.5, 0]", "1 % 0.0": "runtime", "1 / -0.0": "runtime",
		"[9007199254740993 > 9007199254740992, 'Z' < 'a', (-1) ^ 0.5 >= 0]": "[false, true, false]",
		"[!'false', !{}, !((-1) ^ 0.5), 0 && nope, 2 || nope]":              "[true, true, false, false, true]", "!''": "runtime", "!''.trim": "runtime",
		"'a' + 'b' + 1": "runtime", "'a' + 'b' - 'c'": "runtime", "[1] + [2]": "runtime", "[1][0.0]": "runtime", "{1: 2}": "runtime",
		"{'k': 1, 'k': 2}": "{k: 2}", "{'k': 1}.k": "runtime", "[].length()": "runtime", "[1].get(0)": "runtime",
		"[[' a '.trim][0](), [].get, [].get == [].get]":                           "[a, function, false]",
		"['straße ﬁ'.toUpper(), 'ΟΔΟΣ Σ ΑΣ.Α ΑΣ. İ'.toLower()]":                   "[STRASSE FI, οδος σ ασ.α ας. i̇]",
		"'\u00A0a\u3000'.trim()":                                                  "a",
		"['héllo'.substring(1, -1), 'abc'.substring(2, 1), ''.contains('')]":      "[éll, , true]",
		"[[1].get(-2, 0), [[1, 'a'], 2.0].join('|'), [1].contains(1.0)]":          "[0, [1, a]|2, false]",
		"[{'b': 1, 'a': 2}.keys(), {'b': 1, 'a': 2}.values(), {}.get('k', 'no')]": "[[a, b], [2, 1], no]",
		"[1.1 ^ 10, 10 ^ -5, 10 ^ 23, 8 ^ (1 / 3), (-2) ^ -3, 2 ^ -1074 > 0]":     "[2.5937424601000023, 0.00001, 100000000000000000000000, 2, -0.125, true]",
	})
	templates.Table(t, "", map[string]string{"": "", "${'${'}1}": "${1}", "$${1}$": "$1$", "${1": "syntax", "${1 // }": "syntax", "${ // c\n}": "syntax"})
}

func TestLongStringsAreRightAcrossPieces(t *testing.T) {
	for _, n := range []int{16<<10 - 2, 16<<10 - 1, 16 << 10, 64<<10 - 1} {
		s := strings.Repeat("A", n) + "Σ"
		out, err := expressions.Run("[s.length, s.toLower().substring(-1), (s + 'A').toLower().contains('aσa')]", map[string]any{"s": s}, Limits{})
		require.NoError(t, err)
		assert.Equal(t, fmt.Sprintf("[%d, ς, true]", n+1), out)
	}
}

func TestInputs(t *testing.T) {
	inputs, err := TemplateInputs("test", []byte("${user['first name'].trim()} ${price * 2} ${title + '!'} ${opts.get('size', 1)} ${tags[0]}"), CheckConfig{})
	require.NoError(t, err)
	assert.Equal(t, []source.Input{
		{Name: "user", Type: "dict"}, {Name: `user["first name"]`, Type: "string"}, {Name: "price", Type: "number"}, {Name: "title", Type: "string"},
		{Name: "opts", Type: "list or dict"}, {Name: "opts.size", Type: "any", Optional: true}, {Name: "tags", Type: "list"}, {Name: "tags[]", Type: "any"},
	}, inputs)
}

func TestHost(t *testing.T) {
	p, err := Compile("test", "{'n': [sum][0](1, 2, 3), 'f': sum}", WithFunc("sum", func(ns ...int) int { return ns[0] + ns[1] + ns[2] }))
	require.NoError(t, err)
	v, err := p.Eval(t.Context(), map[string]any{"sum": 0})
	require.NoError(t, err)
	assert.Equal(t, int64(6), v.Interface().(map[string]any)["n"])
	out, err := expressions.Run("f(n, 1, 1)", v, Limits{})
	require.NoError(t, err)
	assert.Equal(t, "8", out)

	p, err = CompileTemplate("test", "${n} and ${[n]}", WithLimits(Limits{Output: 9}))
	require.NoError(t, err)
	v, err = p.Eval(t.Context(), v)
	require.NoError(t, err)
	assert.Equal(t, "6 and [6]", v.Interface())
	_, err = p.Eval(t.Context(), map[string]int{"n": 10})
	assert.ErrorIs(t, err, ErrLimit)
}

func TestANullSpoilsNothingElse(t *testing.T) {
	expressions.Table(t, `{"u": {"name": "Ann", "email": null, "home": {"zip": null, "town": "Ely"}}, "v": [null, 1, [null], {"a": [2]}]}`, map[string]string{
		"[u.length, u.keys(), u.get('name', ''), u.get('email', '-'), u.get('no', 0)]":                      "[3, [email, home, name], Ann, -, 0]",
		"[u.contains('name'), u.contains('email'), u.contains('no')]":                                       "[true, false, false]",
		"[u.get('home', {}).get('zip', 0), u.get('home', {})['town'], ((u)['home']).length]":                "[0, Ely, 2]",
		"[v.length, v.get(0, 'no'), v.get(-3, 0), v.get(9, 0), v.get(2, []).length]":                        "[4, no, 1, 0, 1]",
		"[v.contains(1), v.contains(1.0), v.contains([0]), v.contains({'a': [2]}), v.contains({'b': [2]})]": "[true, false, false, true, false]",
		"u.values()": "runtime", "v.join('')": "runtime", "u.get('home', 0)": "runtime", "u.get(0, 0)": "runtime", "u.get('name')": "runtime", "u(1)": "runtime",
	})
	out, err := expressions.Run("[v.length, v.get(-1, 1)]", map[string]any{"v": make([]int, 100_000)}, Limits{Steps: 100, Memory: 1000})
	require.NoError(t, err)
	assert.Equal(t, "[100000, 0]", out)
}

type account struct {
	Owner string
	Rate  func(int) float64
	None  func()
}

func (account) Close() string { return "closed" }

func TestFuncsAndObjects(t *testing.T) {
	type members = map[string]any
	counts := map[string]int{}
	data := members{
		"obj": members{"func": func(a, b int) int { return a + b }},
		"foo": func(a int) func(int) int { return func(b int) int { return a*10 + b } },
		"a": Object(members{
			"b":      func(n int) Value { return Object(members{"c": n * 2}) },
			"get":    func(key string) members { return members{"key": key, "none": nil} },
			"length": "long",
		}),
		"acct":  Object(&account{Owner: "Ann", Rate: func(n int) float64 { return float64(n) / 2 }}),
		"plain": account{},
		"count": func() map[string]int { counts["n"]++; return counts },
		"bad":   func(chan int) int { return 0 },
		"empty": Object(nil),
	}
	for src, want := range map[string]string{
		`[obj["func"](1, 2), foo(1)(2), obj.values()[0](3, 4), foo, a, a == a]`: "[3, 12, 7, function, object, false]",
		"[a.b(1).c, a.get('k').get('none', 0), a.length + '!', (a.b(2)).c]":     "[2, 0, long!, 4]",
		"[acct.Owner.toUpper(), acct.Rate(3), plain.contains('None')]":          "[ANN, 1.5, false]",
		"[count(), count()]": "[{n: 1}, {n: 2}]",
	} {
		out, err := expressions.Run(src, data, Limits{})
		assert.NoError(t, err, src)
		assert.Equal(t, want, out, src)
		for _, config := range []CheckConfig{{Functions: []string{"b", "c", "get", "length", "Owner", "Rate"}}, {Samples: []any{data}}} {
			assert.Empty(t, expressions.Check("test", src, config), src)
		}
	}
	assert.Empty(t, expressions.Check("test", "a.b(1).c + foo(1).c", CheckConfig{Samples: []any{data}}))
	for src, want := range map[string]string{
		"acct.Close()":  "acct is an object, which has no member Close; it has Owner, Rate, None",
		"plain.Close()": "plain is a dict, which has no member Close",
		"acct.owner":    "did you mean Owner?",
		"acct.None()":   "acct.None is null",
		"acct['Owner']": "acct is an object",
		"!acct":         "acct is an object",
		"empty.x":       "has no member x",
		"foo(1)('x')":   "argument 1 of foo(1) must be a whole number",
		"bad(1)":        "bad is a Go func that cannot be used",
	} {
		_, err := expressions.Run(src, data, Limits{})
		assert.ErrorContains(t, err, want, src)
	}
}

func TestBool(t *testing.T) {
	for v, want := range map[Value]bool{{formula.Bool(true)}: true, {formula.Int(0)}: false, {formula.Float(0.5)}: true, {formula.Text("false")}: false} {
		truth, err := v.Bool()
		require.NoError(t, err)
		assert.Equal(t, want, truth, v)
	}
	for _, v := range []Value{{}, Value{formula.Text("")}, Object(nil)} {
		_, err := v.Bool()
		assert.ErrorContains(t, err, "neither true nor false")
	}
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

// BenchmarkLinear shows that the time for each hole does not grow with their number.
func BenchmarkLinear(b *testing.B) {
	for _, n := range []int{1000, 10_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			src := strings.Repeat("${'a' + s} text\n", n)
			b.SetBytes(int64(len(src)))
			for b.Loop() {
				_, err := templates.Run(src, map[string]any{"s": "b"}, Limits{})
				require.NoError(b, err)
			}
		})
	}
}
