package esc

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/linttest"
	"github.com/sscript-lang/sscript/internal/testkit/proptest"
	"github.com/sscript-lang/sscript/source"
)

func checkText(name, src string, config CheckConfig) []source.Diagnostic {
	return Check(name, []byte(src), config)
}

func TestFixtures(t *testing.T) { linttest.Run(t, "testdata/check/*.txt", rules(), checkText) }

func TestRuleExamples(t *testing.T) { linttest.Examples(t, rules(), checkText) }

func TestNoFalseErrorsInTheCases(t *testing.T) {
	cases := conformance.Load(t, "esc")
	require.NotEmpty(t, cases)
	for _, c := range cases {
		for _, config := range []CheckConfig{{}, {Samples: []any{map[string]any{}}}} {
			for _, d := range checkText(c.Name, c.Source, config) {
				if c.Error == "" {
					require.Equal(t, source.Warning, d.Severity, "%v\n%s", &d, c.Source)
				}
			}
		}
	}
}

func TestNoErrorsInOddProgramsThatRun(t *testing.T) {
	for _, src := range []string{
		`#set(&p) { #p() {} } m = {}; set(m["f" + "g"]); #h() { fg(); } h() ! m;`,
		`a = [1]; print((a << ((a = 5) ? void : void)) - 1);`,
		`x = 0; switch (5) { default: print(1 / x); case x = 1: ; }`,
		`m.f = @(x) {}; m.f(m = void); print(keys(m));`,
		`#f(&a) { a = 1; } x = [1]; f(x << [2]); print(x - 1);`,
		`x = [1]; (x << [2]) = 3; print(x - 1);`,
		`for (i in [1]) ; print(1 / i);`,
		`a = [1]; a[0:1] << [2]; print(a[1]);`,
	} {
		_, err := execute(src, nil)
		require.NoError(t, err, src)
		for _, d := range checkText("", src, CheckConfig{}) {
			require.Equal(t, source.Warning, d.Severity, "%v\n%s", &d, src)
		}
	}
}

func TestInputs(t *testing.T) {
	inputs, err := Inputs("", []byte(`
		say("Dear " + user.name);
		for (i in items) print(items[i].price - 1);
		if (is_void(note)) note = "";
		own = user["a b"];
		#:f() { return -:rate; }
		print([own, note]);`), CheckConfig{})
	require.NoError(t, err)
	require.Equal(t, []source.Input{
		{Name: "user", Type: "map"}, {Name: "user.name", Type: "array"},
		{Name: "items", Type: "array or map"}, {Name: "items[]", Type: "map"}, {Name: "items[].price", Type: "number"},
		{Name: "note", Type: "any", Optional: true}, {Name: `user["a b"]`, Type: "any"}, {Name: "rate", Type: "number"},
	}, inputs)
}

// Each simple statement prints its line once it has ended, which one with an error must never do.
func TestAnErrorMeansThatTheRunFails(t *testing.T) {
	errors, programs := 0, 0
	proptest.CheckN(t, 300, func(t *rapid.T) {
		programs++
		lines := strings.Split((&generator{t: t, straight: true}).program(), "\n")
		for i, line := range lines {
			lines[i] = strings.Replace(line, ended, fmt.Sprintf(`say("ended %d");`, i+1), 1)
		}
		src := strings.Join(lines, "\n")
		data := map[string]any{"a": rapid.SampledFrom([]any{nil, 0, 2, "xy", []any{1, []any{2}}, map[string]any{"k": 1}}).Draw(t, "a")}
		out, _ := execute(src, data, WithLimits(smallLimits))
		for _, config := range []CheckConfig{{}, {Samples: []any{data}}} {
			for _, d := range checkText("", src, config) {
				require.NotEqual(t, "syntax", d.Rule, "%v\n%s", &d, src)
				if line := d.File.Position(d.Span.Start).Line; d.Severity == source.Error {
					errors++
					require.False(t, slices.Contains(strings.Split(out, "\n"), fmt.Sprint("ended ", line)), "%v\n%s", &d, src)
				}
			}
		}
	})
	require.Greater(t, errors, programs/2)
}
