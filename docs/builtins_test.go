package docs_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/editor"
)

// The editor describes each built-in function of a small language in the words of its row in the manual.
func TestSmallLanguagesPagesHaveTheEditorsDescriptions(t *testing.T) {
	for name, src := range map[string]string{"adam": "f", "simplex": "x.f", "esc": "f", "yasl": "f"} {
		language, _ := dialect.Lookup(name)
		tokens := language.(editor.Describer).Tokens(src, dialect.CheckConfig{})
		visible := tokens[len(tokens)-1].Visible()
		require.True(t, slices.ContainsFunc(visible, func(s editor.Symbol) bool { return s.Class == editor.Function }), name)
		page := strings.ReplaceAll(read(t, name+".md"), "`", "")
		for _, s := range visible {
			row := regexp.QuoteMeta(s.Detail) + `[^|\n]*\| ` + regexp.QuoteMeta(s.Doc) + ` \|`
			assert.True(t, s.Class != "function" || regexp.MustCompile(row).MatchString(page), "%s.md lacks the row | %s | %s |", name, s.Detail, s.Doc)
		}
	}
}
