package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check/checktest"
)

func get(t *testing.T, s *site, url string, status int) string {
	t.Helper()
	response := httptest.NewRecorder()
	s.ServeHTTP(response, httptest.NewRequest(http.MethodGet, url, nil))
	assert.Equal(t, status, response.Code, url)
	return response.Body.String()
}

// This fails for a misspelt field, a wrong type or an unguarded null, on any page and in any branch.
func TestTemplatesFitTheirData(t *testing.T) {
	checktest.FS[request](t, embedded, pattern, options...)
	checktest.FS[request](t, embedded, pattern+"#results", options...)
}

func TestPages(t *testing.T) {
	s, err := newSite(false)
	require.NoError(t, err)

	green := get(t, s, "/teas/green", http.StatusOK)
	assert.Contains(t, green, "<title>Green &amp; white | The Tea Shed</title>")
	assert.Regexp(t, `<a href="/teas/">Teas</a>\s*<ul>\s*<li>\s*<a href="/teas/green" aria-current="page">`, green)
	assert.Contains(t, get(t, s, "/teas/", http.StatusOK), "<h1>Teas</h1>")
	assert.Contains(t, get(t, s, "/?q=%3Cscript%3E", http.StatusOK), "We have no &lt;script&gt; today.")

	get(t, s, "/coffee", http.StatusNotFound)
	get(t, s, "/../layout", http.StatusNotFound)
}

func TestFragment(t *testing.T) {
	s, err := newSite(false)
	require.NoError(t, err)
	asked, response := httptest.NewRequest(http.MethodGet, "/?q=n", nil), httptest.NewRecorder()
	asked.Header.Set("HX-Target", "results")
	s.ServeHTTP(response, asked)
	assert.Equal(t, `<p><a href="/teas/green">Sencha</a>, from Japan</p>
<p><a href="/teas/green">Mint &amp; green</a>, a blend</p>`, response.Body.String())
}

func TestReload(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.CopyFS(".", embedded))
	s, err := newSite(true)
	require.NoError(t, err)
	save := func(name, text string) { require.NoError(t, os.WriteFile("templates/"+name, []byte(text), 0o666)) }

	save("layout.html.sscript", `{@include("missing.html.sscript")}`)
	assert.Contains(t, get(t, s, "/", http.StatusInternalServerError), "templates/layout.html.sscript:1:11: error:")

	save("layout.html.sscript", "<h2>{title}</h2>")
	assert.Equal(t, "<h2>Welcome</h2>\n", get(t, s, "/", http.StatusOK))

	save("pages/coffee.html.sscript", "New!")
	assert.Equal(t, "New!", get(t, s, "/coffee", http.StatusOK))
}
