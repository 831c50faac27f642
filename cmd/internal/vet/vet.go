// Package vet checks files with their settings, schemas and sample data, for sscript-vet and sscript preview.
package vet

import (
	"path/filepath"
	"slices"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/internal/schema"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// A Job says how files are checked.
type Job struct {
	Enable, Disable []string   // they win over the settings
	Samples         []any      // if there are none, each file has its own
	Schema          string     // the path of the one for all files; if it is empty, each has its own
	Escape          cli.Escape // if it is empty, each file's name picks the mode
	Root            string     // of the files that a template may use; empty to find it
	Reader          cli.Reader
	Settings        *project.Finder
	Data            dataflags.Options // for schemas and samples; its Context also stops a check
	Watch           *project.Watcher  // is told of the schemas and the files that sources use; may be nil
}

// File returns the findings in the one source at path.
func (j Job) File(path string) ([]source.Diagnostic, error) {
	t := &Target{Path: path}
	if err := j.prepare(t); err != nil {
		return nil, err
	}
	targets := []*Target{t}
	j.Survey(targets)
	if t.Err == nil {
		j.Check(t)
	}
	return Findings(targets), t.Err
}

// Survey prepares targets to be checked together: it finds which of them are parts of others, and reads their schemas.
func (j Job) Survey(targets []*Target) {
	findUses(targets)
	j.readSchemas(targets)
}

// isOnlyAPart reports whether a target is checked only through those that include it, with its real arguments.
// The data and the schema that flags or globs give are taken to be for the files that include it.
func (j Job) isOnlyAPart(t *Target) bool {
	hasOwnData := project.OwnSchema(t.Path) != "" || j.Samples == nil && project.Sample(t.Path) != ""
	return t.included && (j.Schema != "" || !hasOwnData)
}

// readSchemas gives each Simple-Script target its schema, and reads each of those once.
func (j Job) readSchemas(targets []*Target) {
	type outcome struct {
		schema *schema.Schema
		files  []string
		err    error
	}
	read := map[string]outcome{}
	for _, t := range targets {
		if t.Err != nil || t.Root == nil || j.isOnlyAPart(t) {
			continue
		}
		path := j.Schema
		if path == "" && t.included {
			path = project.OwnSchema(t.Path)
		} else if path == "" {
			path = j.Settings.Schema(t.Path)
		}
		if path == "" {
			continue
		}
		o, known := read[path]
		if !known {
			o.schema, o.files, o.err = schema.Read(path, j.Data)
			j.Watch.Add(o.files...)
			read[path] = o
		}
		t.SchemaFiles = o.files
		t.Err = o.err
		if o.err == nil {
			t.Config.Schema = o.schema.Type
		}
	}
}

// Check gives a target its findings, or an error. Call [Job.Survey] first.
func (j Job) Check(t *Target) {
	if j.isOnlyAPart(t) {
		return
	}
	config := t.Config
	isEnabled := func(rule string) bool { return slices.Contains(j.Enable, rule) }
	config.Disable = append(slices.DeleteFunc(config.Disable, isEnabled), j.Disable...)
	config.Enable = append(config.Enable, j.Enable...)
	config.Samples = j.Samples
	if j.Samples == nil && config.Schema == nil {
		config.Samples, t.Err = j.Data.ReadSample(project.Sample(t.Path))
	}
	if t.Err == nil {
		t.Findings = t.Language.Check(t.Name, t.Text, config)
	}
}

// Findings returns the findings by file and place. One in a file that several targets use is given once.
func Findings(done []*Target) (findings []source.Diagnostic) {
	for _, t := range done {
		findings = append(findings, t.Findings...)
	}
	return lint.ByFile(findings, func(f *source.File) string {
		path, _ := filepath.Abs(f.Name())
		return path
	})
}
