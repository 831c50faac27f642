// Package vet is the work of sscript-vet: it checks files on all cores and
// writes the findings, lists what templates expect, and explains the rules.
package vet

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/parallel"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Job says how files are checked.
type Job struct {
	Format          string     // text, json, sarif or github
	Enable, Disable []string   // they win over the settings
	Samples         []any      // if there are none, each file has its own
	Escape          cli.Escape // if it is empty, each file's name picks the mode
	Reader          cli.Reader
	Settings        *project.Finder
	Data            datafile.Options // how the sample beside a source is read
}

// CheckRules returns an error for a name that no language has a rule of.
func CheckRules(names ...string) error {
	known := project.RuleNames()
	for _, name := range names {
		if !slices.Contains(known, name) {
			return fmt.Errorf("there is no rule %q%s", name, cmp.Or(wording.Hint(name, known), "; --explain lists them"))
		}
	}
	return nil
}

// An outcome is what became of one file.
type outcome struct {
	name     string
	language dialect.Language
	findings []source.Diagnostic
	inputs   []dialect.Input
	warning  string
	err      error
}

// A task is what is done with one source.
type task func(path string, src *cli.Source, config dialect.CheckConfig) outcome

// each does a task for the sources that paths name. It reports to c the files that fail, and returns the
// others by name. If faults are findings, a source that is too large to read has one and does not fail.
func (j Job) each(c *cli.Command, paths []string, faultsAreFindings bool, work task) (done []outcome, failed bool) {
	do := func(found files.Found) outcome {
		if found.Err != nil {
			return outcome{err: found.Err}
		}
		src, err := j.Reader.Read(found.Path)
		if err != nil {
			return outcome{name: found.Path, language: j.Reader.Lang.For(found.Path), err: err}
		}
		if err := j.Escape.Check(src.Language); err != nil {
			return outcome{err: fmt.Errorf("cannot check %s: %w", src.Name, err)}
		}
		if found.Path == files.Stdin && j.Reader.StdinName != "" {
			found.Path = j.Reader.StdinName
		}
		config, err := j.Settings.CheckConfig(found.Path)
		if err != nil {
			return outcome{err: err}
		}
		config.Limits, config.Escape = j.Reader.Limits, string(j.Escape)
		o := work(found.Path, src, config)
		o.name, o.language, o.warning = src.Name, src.Language, src.Warning
		return o
	}
	reported := map[string]bool{} // faulty settings fail every file below them
	for o := range parallel.Map(cli.Sources(paths, j.Settings), do) {
		c.Warn(o.warning)
		if faults := source.Diagnostics(o.err); faultsAreFindings && len(faults) == 1 && faults[0].File != nil {
			found := lint.Findings{}
			found.AddErrors(o.err)
			o.findings, o.err = found.List(), nil
		}
		if o.err == nil {
			done = append(done, o)
		} else if failed = true; !reported[o.err.Error()] {
			reported[o.err.Error()] = true
			c.Report(o.err)
		}
	}
	slices.SortStableFunc(done, func(a, b outcome) int { return strings.Compare(a.name, b.name) })
	return done, failed
}

// Check writes the findings in the sources that paths name, and returns how many are errors and warnings.
// A file that cannot be checked is reported to c, and the others go on.
func (j Job) Check(c *cli.Command, paths []string) (errs, warnings int) {
	done, failed := j.each(c, paths, true, func(path string, src *cli.Source, config dialect.CheckConfig) (o outcome) {
		config.Disable = append(slices.DeleteFunc(config.Disable, func(rule string) bool { return slices.Contains(j.Enable, rule) }), j.Disable...)
		config.Enable = append(config.Enable, j.Enable...)
		if config.Samples = j.Samples; j.Samples == nil {
			config.Samples, o.err = j.Data.ReadSample(project.Sample(path))
		}
		if o.err == nil {
			o.findings = src.Language.Check(src.Name, src.Text, config)
		}
		return o
	})
	var findings []source.Diagnostic
	for _, o := range done {
		findings = append(findings, o.findings...)
	}
	for _, d := range findings {
		if d.Severity == source.Warning {
			warnings++
		}
	}
	// The command reports a failed write when it ends.
	switch j.Format {
	case "json":
		_ = writeJSON(c.Stdout, findings)
	case "github":
		_ = writeGitHub(c.Stdout, findings)
	case "sarif":
		_ = writeSARIF(c.Stdout, tool{Name: "sscript-vet", Version: cli.Version(), Rules: rulesOf(done), Failed: failed}, findings)
	default:
		writeText(c.Stdout, findings)
	}
	return len(findings) - warnings, warnings
}

func writeText(w io.Writer, findings []source.Diagnostic) {
	style := cli.StyleFor(os.Stdout)
	for _, d := range findings {
		_, _ = io.WriteString(w, style.Diagnostic(&d, " ["+d.Rule+"]"))
	}
}

// rulesOf returns the rules of the languages that were checked, each name once.
func rulesOf(done []outcome) (rules []source.Rule) {
	for _, language := range dialect.All() {
		if !slices.ContainsFunc(done, func(o outcome) bool { return o.language.Name() == language.Name() }) {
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
