// Package vet is the work of sscript-vet: it checks files on all cores and
// writes the findings, lists what templates expect, and explains the rules. sscript preview takes its findings from here too.
package vet

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/internal/schema"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Job says how files are checked.
type Job struct {
	Format          string     // text, json, sarif or github; for inputs text, json or schema
	Enable, Disable []string   // they win over the settings
	Samples         []any      // if there are none, each file has its own
	Schema          string     // the path of the one for all files; if it is empty, each has its own
	Escape          cli.Escape // if it is empty, each file's name picks the mode
	Root            string     // of the files that a template may use; empty to find it
	Commit          *Commit    // if it is not nil, only the sources that it concerns are checked
	Reader          cli.Reader
	Settings        *project.Finder
	Data            datafile.Options // how schemas, and the sample beside a source, are read; its Context also stops a check
	Watch           project.Watcher  // is told of the schemas and the files that sources use; may be nil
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

// Check writes the findings in the sources that paths name, and returns how many are errors and warnings.
// A file that cannot be checked is reported to c, and the others go on.
func (j Job) Check(c *cli.Command, paths []string) (errs, warnings int) {
	targets := j.read(paths)
	survey(targets)
	j.readSchemas(targets)
	if j.Commit != nil {
		targets = j.Commit.concerned(targets, j.Settings)
	}
	done, failed := each(c, targets, true, j.check)
	findings := allFindings(done)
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

// File returns the findings in the one source at path, as [Job.Check] would write them.
func (j Job) File(path string) ([]source.Diagnostic, error) {
	t := &target{path: path}
	if err := j.prepare(t); err != nil {
		return nil, err
	}
	targets := []*target{t}
	survey(targets)
	if j.readSchemas(targets); t.err == nil {
		j.check(t)
	}
	return allFindings(targets), t.err
}

// isOnlyAPart reports whether a target is checked only through those that include it, with its real arguments.
// Flags and globs are taken to be meant for those others.
func (j Job) isOnlyAPart(t *target) bool {
	hasOwnData := project.OwnSchema(t.path) != "" || j.Samples == nil && project.Sample(t.path) != ""
	return t.included && (j.Schema != "" || !hasOwnData)
}

// readSchemas gives each Simple-Script target its schema, and reads each of those once.
func (j Job) readSchemas(targets []*target) {
	type outcome struct {
		schema *schema.Schema
		files  []string
		err    error
	}
	read := map[string]outcome{}
	for _, t := range targets {
		if t.err != nil || t.root == nil || j.isOnlyAPart(t) {
			continue
		}
		path := j.Schema
		if path == "" && t.included {
			path = project.OwnSchema(t.path)
		} else if path == "" {
			path = j.Settings.Schema(t.path)
		}
		if path == "" {
			continue
		}
		o, known := read[path]
		if !known {
			o.schema, o.files, o.err = schema.Read(path, j.Data)
			j.Watch.Files(o.files...)
			read[path] = o
		}
		t.schemaFiles = o.files
		if t.err = o.err; o.err == nil {
			t.config.Type = o.schema.Type
		}
	}
}

func (j Job) check(t *target) {
	if j.isOnlyAPart(t) {
		return
	}
	config := t.config
	config.Disable = append(slices.DeleteFunc(config.Disable, func(rule string) bool { return slices.Contains(j.Enable, rule) }), j.Disable...)
	config.Enable = append(config.Enable, j.Enable...)
	if config.Samples = j.Samples; j.Samples == nil && config.Type == nil {
		config.Samples, t.err = j.Data.ReadSample(project.Sample(t.path))
	}
	if t.err == nil {
		t.findings = t.Language.Check(t.Name, t.Text, config)
	}
}

// allFindings returns the findings by file and place. One in a file that several targets use is given once.
func allFindings(done []*target) (findings []source.Diagnostic) {
	for _, t := range done {
		findings = append(findings, t.findings...)
	}
	return lint.ByFile(findings, func(f *source.File) string {
		path, _ := filepath.Abs(f.Name())
		return path
	})
}

func writeText(w io.Writer, findings []source.Diagnostic) {
	style := cli.StyleFor(os.Stdout)
	for _, d := range findings {
		_, _ = io.WriteString(w, style.Diagnostic(&d, " ["+d.Rule+"]"))
	}
}

// rulesOf returns the rules of the languages that were checked, each name once.
func rulesOf(done []*target) (rules []source.Rule) {
	for _, language := range dialect.All() {
		if !slices.ContainsFunc(done, func(t *target) bool { return t.Language.Name() == language.Name() }) {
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
