package browser_test

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/testkit/browser"
)

func TestAFrameLoadsNothing(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { t.Errorf("the browser asked for %s", r.URL) }))
	defer server.Close()
	const text = "</script></title> é & 100%"
	got := browser.Call[string](t, `([url, text]) => {
		const doc = document.body.appendChild(document.createElement("iframe")).contentDocument
		doc.write("<img src=" + url + "/a><p style='background: url(" + url + "/b)'>a<script src=" + url + "/c><\/script>")
		doc.close()
		return text
	}`, []string{server.URL, text})
	require.Equal(t, text, got)
}
