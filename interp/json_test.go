package interp_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

func TestJSONKeepsTheTypesOfTheData(t *testing.T) {
	type config struct {
		On   bool
		Time float64
		ID   int64
	}
	data := map[string]any{"on": true, "c": config{false, 1700000000.123456, 1<<53 + 1}, "big": []any{json.Number("123456789012345678901234567890")}}
	for src, want := range map[string]string{
		"c.json()":                      `{"On":false,"Time":1700000000.123456,"ID":9007199254740993}`,
		"big.json()":                    `[123456789012345678901234567890]`,
		"c.values().reverse().json()":   `[9007199254740993,1700000000.123456,false]`,
		"c.Time.json() ++ c.ID.json()":  `1700000000.123456"9007199254740993"`,
		"(c.Time + 0).json() ++ c.Time": "1700000000.123461700000000.12346",
		"[on, true, false, null, on + 0, on.round(), ~on, on = 1, on.abs()].json()": "[true,true,false,null,1,1,false,true,1]",
		"x := on; v[0] := x; x := x * 1; v[1] := x; v.json()":                       "[true,1]",
		"for on in [on, 2] do on.json() end":                                        "true2",
		`[on.not(), on.same(), c.get("On", 1), (0.1).plus(0.2)].json()`:             "[false,true,false,0.3]",
		"true ++ false ++ null ++ true.type() ++ null.type()":                       "truefalsenumbertrivial",
		"true := 5; null[0] := 6; true ++ null":                                     "56",
	} {
		got, err := interp.Render("{"+src+"}", data,
			interp.WithFunc("not", func(b bool) bool { return !b }),
			interp.WithFunc("same", func(v interp.Value) interp.Value { return v }),
			interp.WithFunc("plus", func(x, y float64) float64 { return x + y }))
		require.NoError(t, err, src)
		assert.Equal(t, want, got, src)
	}
	got, err := interp.Render("{true}", map[string]any{"true": "given"})
	require.NoError(t, err)
	assert.Equal(t, "given", got)
}

func TestCaseIsMappedInFull(t *testing.T) {
	// The Σ at each position crosses the end of a piece in turn.
	for _, n := range []int{0, 120, 122, 124, 16<<10 - 8, 16<<10 - 4, 16<<10 - 3, 16<<10 - 2} {
		pad := strings.Repeat(" ", n)
		got, err := interp.Render("{s.lower()}{t.upper()}", map[string]any{"s": pad + "ΟΣΟΣ", "t": "Straße ﬁ"})
		require.NoError(t, err)
		assert.Equal(t, "οσοςSTRASSE FI", got[n:])
	}
}

func TestReplaceTreatsMarkupAsJoiningDoes(t *testing.T) {
	for src, want := range map[string]string{
		`s.replace("\n", "<br>".raw())`:    "a&amp;b<br>&lt;c",
		`"<b>X</b>".raw().replace("X", s)`: "<b>a&amp;b\n&lt;c</b>",
		`s.replace("a", "<")`:              "&lt;&amp;b\n&lt;c",
		`"<>".replace("", "|".raw())`:      "|&lt;|&gt;|",
	} {
		got, err := interp.Render("{"+src+"}", map[string]any{"s": "a&b\n<c"}, interp.WithEscape(interp.EscapeHTML))
		require.NoError(t, err)
		assert.Equal(t, want, got, src)
	}
}
