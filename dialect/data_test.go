package dialect_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/host"
)

func TestSmallLanguagesReadDataFiles(t *testing.T) {
	row := host.NewRecord([]string{"owes", "name"}, []any{&host.Broken{Err: errors.New("is #N/A")}, "Ann"})
	data := map[string]any{
		"price": &host.Spelled{Text: "1.204,50", Number: 1204.5},
		"n":     &host.Spelled{Text: "1,204", Number: 1204, IsInt: true},
		"whole": &host.Spelled{Text: "1.204", Number: 1204},
		"long":  &host.Spelled{Text: "0.12345678901234567891", Number: 0.12345678901234567891},
		"tiny":  &host.Spelled{Text: "-1.50E-3", Number: -0.0015},
		"paid":  true, "row": row, "token": "plum",
	}
	for _, c := range []struct{ file, src, want, fails string }{
		{"t.adam", "[price, n + 1, paid, row.name]", `[1204.5, 1205, true, "Ann"]`, ""},
		{"t.adam", "row.owes", "", "row.owes is #N/A"},
		{"t.simplext", "${price} ${price + 0} ${n} ${n % 5} ${n == 1204} ${paid}", "1.204,50 1204.5 1,204 4 true true", ""},
		{"t.simplext", "${row['name']} ${row.get('owes', '-')}", "Ann -", ""},
		{"t.simplext", "${row['owes']}", "", "row['owes'] is #N/A"},
		{"t.esc", "print(price); print(n + paid);", "1204.5\n1205", ""},
		{"t.esc", "print(row.name);", "", "row.owes is #N/A"},
		{"t.yasl", "print price\nprint whole\nprint long\nprint tiny\nprint n + 1\nprint paid",
			"1204.50\n1204\n0.12345678901234567891\n-0.00150\n1205\ntrue", ""},
		{"t.yasl", "print row", "", "row.owes is #N/A"},

		{"t.adam", "token - 1", "", "the string (secret, not shown)"},
		{"t.simplex", "token.toUpperCase() - 1", "", "the string (secret, not shown)"},
		{"t.esc", "x = token; x();", "", "the text (secret, not shown)"},
		{"t.yasl", "x := token\nprint x * 2", "", "x is (secret, not shown)"},
	} {
		t.Run(c.src, func(t *testing.T) {
			language, _ := dialect.ForFile(c.file)
			p, err := language.Compile(c.file, c.src, dialect.Config{})
			require.NoError(t, err)
			var out strings.Builder
			err = p.Execute(t.Context(), &out, data, 0)
			if c.fails != "" {
				assert.ErrorContains(t, err, c.fails)
				return
			}
			require.NoError(t, err)
			assert.Equal(t, c.want, strings.TrimSpace(out.String()))
		})
	}
}
