package interp_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

func TestPrintfWritesAsGoDoes(t *testing.T) {
	for format, values := range map[string][]any{
		"%-6s|%6.2f|%q": {"tea", 2.675, "a\"\n"}, "%05d %+d %x %#o %b": {-42, 7, 255, 8, 5}, "%c %U %q": {233, 233, 233},
		"%e %g %v %v": {1234.5, 0.00001, 1.0 / 3, 12}, "%t %v": {true, false}, "% x %.2s %5s": {"hi", "éèa", "東"},
		"%[2]s %[1]s %s": {"a", "b"}, "%*d|%-*d|%.*f": {4, 1, -4, 2, 1, 0.25}, "100%%": nil, "%.f": {2.5},
		"%d %s %v": {time.March, time.March, time.Second}, "%d %x": {int64(1<<62 + 1), uint64(1<<63 + 1)},
	} {
		got, err := interp.Render("{f.printf(values: v)}", map[string]any{"f": format, "v": values})
		require.NoError(t, err, format)
		assert.Equal(t, fmt.Sprintf(format, values...), got, format)
	}
	expect(t, nil, map[string]string{
		`{@printf("%.1f %d %v %s", 3, 6 / 2, 1 < 2, 1.5)}`: "3.0 3 true 1.5", `{"%s|".printf(null)}`: "|",
		`{@printf("%d", 1.5)}`: fails, `{@printf("%d", "a")}`: fails, `{@printf("%s")}`: fails,
		`{@printf("a", 1)}`: fails,
		`{@printf("50%")}`:  fails, `{@printf("%[0]d", 1)}`: fails, `{@printf("%s", [a: 1])}`: fails,
		`{@printf("%999999999d", 1)}`: fails, `{@printf("%.99999999999999999999f", 1)}`: fails,
		`{@printf("%*d", -999999999, 1)}`: fails, `{@printf("%*d", "a", 1)}`: fails,
	})
}

func TestPrintfKeepsTheDataInMarkupEscaped(t *testing.T) {
	expect(t, map[string]any{"s": "<a>"}, map[string]string{
		`{t := do}<b>{s}</b>{end}{@printf("%s!", t).raw()}`:      "<b>&lt;a&gt;</b>!",
		`{t := do}{s}{end}{x := @printf("%4s", t)}{x} {x.raw()}`: " &lt;a&gt;  &lt;a&gt;",
		`{@printf("<%s", s)}`: "&lt;&lt;a&gt;",
	}, interp.WithEscape(interp.EscapeHTML))
}

func TestPrintfIsUnderTheLimits(t *testing.T) {
	_, err := interp.Render(`{"%999999[1]d".repeat(1000).printf(1)}`, nil,
		interp.WithLimits(interp.Limits{Memory: 1 << 22}))
	assert.ErrorIs(t, err, interp.ErrLimit)
}

func TestGoDirective(t *testing.T) {
	data := map[string]any{"s": "héllo", "r": map[string]int{"a": 1}, "point": struct{ X int }{1}}
	for src, want := range map[string]string{
		"[{gone}{gone.a.b}{r.b}]": "[]", `{r["b"]}`: "0", `{gone = "a"}{gone ~= 1}`: "01", `{s < "i"}`: "1",
		"{#s} {#r}": "6 1",
	} {
		expect(t, data, map[string]string{src: fails, "{/* sscript go */}\n" + src: want})
	}
	expect(t, data, map[string]string{
		"{/* sscript delims << >> */}\n<</* sscript go */>>\n<<gone>>.": ".",
		"{/* a note */}{/* sscript go */}{gone}":                        fails,
		"{/* sscript go */}{point.Y}":                                   fails,
		`{/* sscript go */}{s = 1}`:                                     fails,
	})
	expect(t, data, map[string]string{"{gone.twice()}": fails, "{/* sscript go */}[{gone.twice()}]": "[]"},
		interp.WithFunc("twice", func(s string) string { return s + s }))
	mine := interp.WithFunc("default", func(_, _ any) string { return "mine" })
	expect(t, data, map[string]string{
		`{/* sscript go */}{s.default(1)} {@default(s, 1)}`: "héllo mine", `{s.default(1)}`: "mine",
	}, mine)
}

func TestCallNeedsGoAccess(t *testing.T) {
	const src = `{/* sscript go */}{@data().call("f", 2)}`
	data := map[string]any{"f": func(n int) int { return n + 1 }}
	expect(t, data, map[string]string{src: fails})
	expect(t, data, map[string]string{src: "3"}, interp.WithGoAccess())
}

func TestConstantsUnderTheGoDirectiveLastBeyondOneRun(t *testing.T) {
	program, err := interp.Compile("t", "{/* sscript go */}{x := true}{x}")
	require.NoError(t, err)
	for range 3 {
		got, err := program.Render(t.Context(), map[string]any{"true": 5})
		require.NoError(t, err)
		assert.Equal(t, "true", got)
	}
}

func TestAFractionIsShownOutsideAnyFile(t *testing.T) {
	e, err := interp.CompileExpr("[1 / 3]")
	require.NoError(t, err)
	v, err := e.Eval(t.Context(), nil)
	require.NoError(t, err)
	assert.Contains(t, v.String(), "0.333333333333333")
}

// The first pass of a loop reads a struct's field in the general way, and the later ones in place.
func TestGoDirectiveHoldsForFieldsThatAreReadInPlace(t *testing.T) {
	row := struct {
		Name string
		X    float64
		At   time.Time
	}{"a<b", 1.0 / 3, time.Date(2027, 3, 5, 14, 7, 0, 0, time.UTC)}
	const src = "{/* sscript go */}<!DOCTYPE html>{for r in rows do}{r.Name} {r.X} {r.At};{end}"
	want := "<!DOCTYPE html>" + strings.Repeat("a&lt;b 0.3333333333333333 2027-03-05 14:07:00 +0000 UTC;", 2)
	expect(t, map[string]any{"rows": []any{row, row}}, map[string]string{src: want})
}
