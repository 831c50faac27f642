package interp_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/interp"
)

// Only a string of a javascript: URL takes an address, and only one that cannot end the string.
func TestAddressInAScriptURL(t *testing.T) {
	render := func(code, s string) (string, error) {
		page := `<a href="javascript:` + code + `">`
		return interp.Render(page, map[string]any{"s": s, "on": true}, interp.WithEscape(interp.EscapeHTML))
	}
	got, err := render("go('{s}/a?b')", "https://example.org:8080/x")
	assert.NoError(t, err)
	assert.Equal(t, `<a href="javascript:go('https://example.org:8080/x/a?b')">`, got)

	for _, s := range []string{"a'b", "a%27", `a\`, "a&#39;"} {
		_, err := render("go('{s}')", s)
		assert.ErrorContains(t, err, "in a javascript: URL", s)
	}
	for _, code := range []string{"go({s})", "go('a', {s})", "go('%27{s}')", "/'/.test({s})", "{if on then}'{end}{s}"} {
		_, err := render(code, "a:b//")
		assert.ErrorContains(t, err, "in a javascript: URL", code)
	}
}
