package dialect_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/dialect"
)

func TestCompiledEntryRunsAsInANewSession(t *testing.T) {
	entries := map[string][]string{
		"sscript": {
			"n + 1", "s", "[s, n]", "if n then 1 end", "n := n + 1; n", "v[0] := v[0] + n; v",
			"(1,..99).pick()", "1 / (n - 2)",
		},
		"adam":             {"n + 1", "s", "missing"},
		"simplex":          {"n + 1", "s", "missing"},
		"simplex-template": {"n + 1"},
		"esc":              {"n + 1", "n = n + 1; n", "x = 1", "print(s); n", "rand()", "1 / (n - 2)"},
		"yasl":             {"n + 1", "s", "v", ""},
	}
	for _, l := range dialect.All() {
		for _, src := range entries[l.Name()] {
			for _, mode := range []string{"", "html", "yaml"} {
				config := dialect.Config{Seed: new(uint64(7)), Escape: mode}
				p, err := l.CompileEntry("entry", src, config)
				require.NoError(t, err, "%s: %s", l.Name(), src)
				for n := range uint64(4) {
					var got, want strings.Builder
					data := map[string]any{"n": n, "s": "<a>: b", "v": []int{1, 2}}
					session, err := l.NewSession(data, config.Stream(n))
					require.NoError(t, err)
					value, hasValue, err := session.Eval(t.Context(), &want, "entry", src)
					if err == nil && (hasValue || !l.Streams()) {
						want.WriteString(value + "\n")
					}
					assert.Equal(t, fmt.Sprint(err), fmt.Sprint(p.Execute(t.Context(), &got, data, n)), src)
					assert.Equal(t, want.String(), got.String(), src)
				}
			}
		}
	}
}
