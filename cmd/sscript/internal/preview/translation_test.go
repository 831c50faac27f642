package preview

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/sscript/internal/render"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/locale"
)

func TestFollowsTheCatalogues(t *testing.T) {
	inFolder(t, map[string]string{"a.sscript": `{@t("Hello")}`})
	s := serve(t, "a.sscript", render.Request{Config: dialect.Config{Tables: new(locale.Tables()), Locale: "de"}})
	s.shows("Hello")
	require.NoError(t, os.Mkdir("locales", 0o777))
	save(t, "locales/fr.po", "")
	s.finds("untranslated")
	save(t, "locales/de.po", "msgid \"Hello\"\nmsgstr \"Hallo\"")
	s.shows("Hallo")
	save(t, "locales/de.po", "msgid \"Hello\"\nmsgstr \"Guten Tag\"")
	s.shows("Guten Tag")
}
