package locale

import (
	"encoding/json"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

// The results are those of Intl.PluralRules in ICU 78.2, told to show as many decimals as the number has.
func TestPluralForms(t *testing.T) {
	const forms = `(zero: "zero", one: "one", two: "two", few: "few", many: "many", other: "other")`
	for _, c := range []struct{ function, tag, numbers, want string }{
		{"plural", "en", "0 1 -1 1.0 1.5 21", "other one one other other other"},
		{"plural", "ru", "1 2 5 11 21 -22 112 1.5 2.0", "one few many many one few many other other"},
		{"plural", "pl", "1 21 22 12 0", "one many few many many"},
		{"plural", "fr", "0 1.5 2 1000000 1000000.0", "one one other many other"},
		{"plural", "pt-BR", "0 1", "one one"},
		{"plural", "pt-PT", "0 1", "other one"},
		{"plural", "ar", "0 1 2 103 111 100 3.0 3.5", "zero one two few many other few other"},
		{"plural", "he", "1 2 20 0.5", "one two other one"},
		{"plural", "lv", "0 0.1 0.11 0.10 0.01", "zero one zero other one"},
		{"plural", "is", "21 0.10 1.2", "one one other"},
		{"plural", "ja", "1", "other"},
		{"ordinal", "en", "1 2 3 4 11 112 -21 1.5", "one two few other other other one other"},
		{"ordinal", "sv", "1 2 3 12", "one one other other"},
		{"ordinal", "it", "1 8 800", "other many many"},
		{"ordinal", "de", "1 2", "other other"},
	} {
		p, err := interp.Compile("t", `{numbers.split(" ").map(n -> n.`+c.function+forms+`).join(" ")}`, withTables)
		require.NoError(t, err)
		got, err := p.Render(t.Context(), map[string]any{"numbers": c.numbers}, interp.Locale(c.tag))
		require.NoError(t, err)
		assert.Equal(t, c.want, got, c)
	}
}

// A Condition trusts the table, so a newer CLDR must not bring notation that it does not know.
func TestEveryRuleIsInTheKnownNotation(t *testing.T) {
	const relation = `[nivfte]( % 10+)? !?= \d+((,|\.\.)\d+)*`
	known := regexp.MustCompile("^(" + relation + "( (and|or) " + relation + ")*)?$")
	for _, name := range names() {
		var l struct{ Cardinal, Ordinal []string }
		require.NoError(t, json.Unmarshal([]byte(rows()[name]), &l))
		for _, condition := range append(l.Cardinal, l.Ordinal...) {
			if !known.MatchString(condition) {
				t.Errorf("%s has the condition %q", name, condition)
			}
		}
	}
}
