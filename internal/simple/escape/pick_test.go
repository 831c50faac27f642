package escape_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/internal/simple/escape"
)

func TestSniffingAgreesWithNetHTTP(t *testing.T) {
	modes := map[string]escape.Mode{"text/html": escape.HTML, "text/xml": escape.XML}
	starts := strings.Split("!DOCTYPE HTML,!doctype html,!doctype svg,html,HEAD,Script,iframe,h1,h2,div,font,table,a,"+
		"style,title,b,body,br,p,!--,?xml,?XML,?php,span,li,svg,ſcript,", ",")
	for _, start := range starts {
		for _, before := range []string{"<", " \t\r\n\f<", "\v<", "x<", "</", ""} {
			for _, after := range []string{"", ">", " x", "\n", "/>", "x>", "@b.example>"} {
				text := before + start + after
				kind, _, _ := strings.Cut(http.DetectContentType([]byte(text)), ";")
				want, ok := modes[kind]
				if !ok {
					want = escape.None
				}
				assert.Equal(t, want, escape.ForText("page", text), "%q", text)
			}
		}
	}
}

func TestTheVariantsOfDotEnv(t *testing.T) {
	assert.Equal(t, escape.Shell, escape.ForName("app/.env.local.sscript"))
	assert.Equal(t, escape.YAML, escape.ForName(".env.yaml.tmpl"))
	assert.Equal(t, escape.None, escape.ForName("a.env.local"))
}
