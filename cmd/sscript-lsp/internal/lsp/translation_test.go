package lsp

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestMessages(t *testing.T) {
	s := newWorkspace(t, "{}", tree{
		"locales/de.po": "msgid \"Hello\"\nmsgstr \"Hallo\"", "locales/de_AT.po": "", "locales/fr.po": "",
	})
	about := ask[hover](s.client, "hover", s.edit("a.sscript", `{@t("He‸llo")}`))
	assert.Equal(t, "de: \"Hallo\"\nde-AT: \"Hallo\"\nfr: not translated", about.Contents.Value)

	assert.Contains(t, labels(s.complete("a.sscript", `{@‸}`)), "t")
	assert.Equal(t, []string{"n:", "context:"},
		labels(s.complete("a.sscript", `{@t("{who} has one", "{who} has some", who: 1, ‸)}`)))
	assert.NotContains(t, labels(s.complete("a.sscript", `{@t("Hello", ‸)}`)), "plural:")
	help := ask[object](s.client, "signatureHelp", s.edit("a.sscript", `{@t("Dear {name},", name: ‸`))
	assert.EqualValues(t, 2, help["activeParameter"])
}

func TestCataloguesAreFollowed(t *testing.T) {
	waitsForALook(t)
	s := newWorkspace(t, "{}", tree{})
	ask[*hover](s.client, "hover", s.edit("a.sscript", `{@t("He‸llo")}`))
	s.save("locales/de.po", "")
	s.await(`a.sscript "Hello" untranslated`)
	s.save("locales/de.po", "msgid \"Hello\"\nmsgstr \"Hallo\"")
	s.await()
}
