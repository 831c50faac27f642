package docs_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/testkit/golden"
	"github.com/sscript-lang/sscript/source"
)

// The page lists the rules of each small language, and describes those that Simple-Script lacks.
// A test in package check writes the section on Simple-Script's own.
func TestVetPageHasTheRulesOfEveryLanguage(t *testing.T) {
	const header = "| Language | Errors | Warnings |\n"
	before, rest, found := strings.Cut(read(t, "vet.md"), header)
	require.True(t, found)
	_, after, _ := strings.Cut(rest, "\n## ")

	languages, own := header+"|---|---|---|\n", "\n| Rule | Finds |\n|---|---|\n"
	for _, language := range dialect.All()[1:] {
		names := map[source.Severity][]string{}
		for _, r := range language.Rules() {
			name := "`" + r.Name + "`"
			names[r.Severity] = append(names[r.Severity], name)
			if !strings.Contains(before, "\n### "+name) && !strings.Contains(own, "\n| "+name) {
				own += fmt.Sprintf("| %s | %s |\n", name, r.Doc)
			}
		}
		languages += fmt.Sprintf("| `%s` | %s | %s |\n", language.Name(), strings.Join(names[source.Error], ", "), strings.Join(names[source.Warning], ", "))
	}
	golden.Equal(t, "vet.md", before+languages+own+"\n## "+after)
}
