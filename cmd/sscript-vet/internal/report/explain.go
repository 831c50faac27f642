package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing/fstest"
	"text/tabwriter"

	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// CheckRules returns an error for a name that no language has a rule of.
func CheckRules(names ...string) error {
	known := project.RuleNames()
	for _, name := range names {
		if !slices.Contains(known, name) {
			hint := cmp.Or(wording.Hint(name, known), "; --explain lists them")
			return fmt.Errorf("there is no rule %q%s", name, hint)
		}
	}
	return nil
}

// Explain describes the named rules of a language, each with what it
// finds in its example. Without names it lists all the rules.
func Explain(w io.Writer, language dialect.Language, names []string) error {
	if err := CheckRules(names...); err != nil {
		return err
	}
	rules := language.Rules()
	if len(names) == 0 {
		table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
		for _, r := range rules {
			fmt.Fprintf(table, "%s\t%s\t%s\n", r.Name, standing(r), r.Summary())
		}
		_ = table.Flush()
	}
	for n, name := range names {
		i := slices.IndexFunc(rules, func(r source.Rule) bool { return r.Name == name })
		if i < 0 {
			return fmt.Errorf("%s has no rule %s; name that rule's language with --lang", language.Name(), name)
		}
		r := rules[i]
		catalogs := project.CatalogsIn(fstest.MapFS{"de.po": {Data: []byte(r.ExampleCatalog)}})
		findings, err := lint.Demonstrate(r, language.Check, "example"+language.Extension(), catalogs)
		if err != nil {
			return err
		}
		if n > 0 {
			fmt.Fprintln(w)
		}
		fmt.Fprintf(w, "%s (%s)\n\n%s\n\nExample", r.Name, standing(r), strings.ReplaceAll(r.Doc, ". ", ".\n"))
		if r.ExampleSample != "" {
			fmt.Fprintf(w, ", with the sample data %s", r.ExampleSample)
		}
		if r.ExampleCatalog != "" {
			fmt.Fprintf(w, ", where de.po has %s", strings.ReplaceAll(r.ExampleCatalog, "\n", " "))
		}
		example := strings.NewReplacer("\n", "\n    ", "\r", "␍").Replace(strings.TrimRight(r.Example, "\n"))
		fmt.Fprintf(w, ":\n\n    %s\n\n", example)
		writeText(w, findings)
	}
	return nil
}

func standing(r source.Rule) string {
	if r.Optional {
		return r.Severity.String() + ", off"
	}
	return r.Severity.String()
}
