// Package report writes what sscript-vet has to say: findings in each format, the inputs of sources, and the rules.
//
// Its writers drop their errors, as the command reports a failed write when it ends.
package report

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/parallel"
	"github.com/sscript-lang/sscript/cmd/internal/vet"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// Findings checks the targets on all cores, writes the findings as text, json, sarif or github, and returns them.
// A file that cannot be checked is reported to c, and the others go on.
func Findings(c *cli.Command, job vet.Job, targets []*vet.Target, format string) []source.Diagnostic {
	done := each(c, targets, true, job.Check)
	findings := vet.Findings(done)
	switch format {
	case "json":
		writeJSON(c.Stdout, findings)
	case "github":
		writeGitHub(c.Stdout, findings)
	case "sarif":
		writeSARIF(c.Stdout, findings, rulesOf(done), len(done) == len(targets))
	default:
		writeText(c.Stdout, findings)
	}
	return findings
}

// each does the work for every target that could be read. It reports to c those that fail, and returns the others
// sorted by name. With asFindings, a source that is too large to read gets a finding and does not fail.
func each(c *cli.Command, all []*vet.Target, asFindings bool, work func(*vet.Target)) (done []*vet.Target) {
	do := func(t *vet.Target) *vet.Target {
		if t.Err == nil {
			work(t)
		}
		return t
	}
	said := map[string]bool{} // faulty settings fail every file below them, and many files may use one
	for t := range parallel.Map(slices.Values(all), do) {
		if faults := source.Diagnostics(t.Err); asFindings && len(faults) > 0 && faults[0].File != nil {
			found := lint.Findings{}
			found.AddErrors(t.Err)
			t.Findings, t.Err = found.List(), nil
		}
		if t.Err == nil {
			done = append(done, t)
		} else if !said[t.Err.Error()] {
			said[t.Err.Error()] = true
			c.Report(t.Err)
		}
	}
	slices.SortStableFunc(done, func(a, b *vet.Target) int { return strings.Compare(a.Name, b.Name) })
	return done
}

// rulesOf returns the rules of the languages that were checked, each name once.
func rulesOf(done []*vet.Target) (rules []source.Rule) {
	for _, language := range dialect.All() {
		if !slices.ContainsFunc(done, func(t *vet.Target) bool { return t.Language.Name() == language.Name() }) {
			continue
		}
		for _, r := range language.Rules() {
			if !slices.ContainsFunc(rules, func(known source.Rule) bool { return known.Name == r.Name }) {
				rules = append(rules, r)
			}
		}
	}
	return rules
}
