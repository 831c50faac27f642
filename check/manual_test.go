package check_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/testkit/golden"
	"github.com/sscript-lang/sscript/internal/testkit/linttest"
)

// rulesSection returns the part of the manual that describes the rules.
func rulesSection(t *testing.T) string {
	var b strings.Builder
	for _, r := range check.Rules() {
		standing := r.Severity.String()
		if r.Optional {
			standing += ", off unless enabled"
		}
		fmt.Fprintf(&b, "\n### `%s` (%s)\n\n%s\n", r.Name, standing, strings.ReplaceAll(r.Doc, ". ", ".\n"))
		if r.ExampleSample != "" {
			fmt.Fprintf(&b, "Here the sample data is `%s`.\n", r.ExampleSample)
		}
		if r.ExampleCatalog != "" {
			fmt.Fprintf(&b, "Here `de.po` has `%s`.\n", strings.ReplaceAll(r.ExampleCatalog, "\n", " "))
		}
		if r.ExampleFile != "" {
			fmt.Fprintf(&b, "Here the file is `%s`.\n", r.ExampleFile)
		}
		fmt.Fprintf(&b, "\n```text\n%s\n\n", r.Example)
		findings, err := linttest.Demonstrate(r, checkWith)
		require.NoError(t, err)
		for _, d := range findings {
			fmt.Fprintf(&b, "%s: %s\n", d.Severity, d.Message)
		}
		b.WriteString("```\n")
	}
	return b.String()
}

func TestManualShowsTheRules(t *testing.T) {
	manual, err := os.ReadFile("../docs/vet.md")
	require.NoError(t, err)
	const heading = "\n## The rules\n"
	before, section, _ := strings.Cut(string(manual), heading)
	_, after, _ := strings.Cut(section, "\n## ")
	golden.Equal(t, "../docs/vet.md", before+heading+rulesSection(t)+"\n## "+after)
}
