package vet

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/parallel"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/source"
)

// A target is one file to check, and what became of it.
type target struct {
	cli.Source
	path     string
	isStdin  bool
	settings *project.Config
	root     *project.Root // nil for a language that uses no other files
	config   dialect.CheckConfig
	included bool // by another target, which has the same root and settings

	schemaFiles []string // its schema, and those that this refers to

	findings []source.Diagnostic
	inputs   []dialect.Input
	warnings []string
	err      error
}

// read reads the sources that paths name, with their settings.
func (j Job) read(paths []string) []*target {
	return slices.Collect(parallel.Map(cli.Sources(paths, j.Settings), func(found files.Found) *target {
		t := &target{Source: cli.Source{Name: found.Path, Language: j.Reader.Lang.For(found.Path)}, path: found.Path, err: found.Err}
		if t.err == nil {
			t.err = j.prepare(t)
		}
		return t
	}))
}

func (j Job) prepare(t *target) error {
	src, err := j.Reader.Read(t.path)
	if err != nil {
		return err
	}
	t.Source, t.warnings, t.Data = *src, []string{src.Warning}, nil
	if err := j.Escape.Check(src.Language); err != nil {
		return fmt.Errorf("cannot check %s: %w", src.Name, err)
	}
	if t.isStdin = t.path == files.Stdin; t.isStdin {
		t.path = cmp.Or(j.Reader.StdinName, t.path)
	}
	if t.settings, err = j.Settings.For(t.path); err != nil {
		return err
	}
	t.config = t.settings.CheckConfig()
	t.config.Limits, t.config.Escape, t.config.Context = j.Reader.Limits, string(j.Escape), j.Data.Context
	if src.Language.Name() != dialect.All()[0].Name() {
		return nil
	}
	if t.root, t.config.Path, err = project.FindRoot(t.path, j.Root); err != nil {
		return err
	}
	t.root.Encoding, t.root.Watch, t.config.Files = j.Reader.Encoding, j.Watch, t.root
	t.root.Warn = func(line string) { t.warnings = append(t.warnings, line) }
	return nil
}

// survey tells each target what the others do with it, and with the files that it uses.
func survey(targets []*target) {
	type key struct {
		root     string
		settings string
	}
	groups := map[key][]*target{}
	for _, t := range targets {
		if t.err == nil && t.root != nil {
			k := key{t.root.Dir, t.settings.Path}
			groups[k] = append(groups[k], t)
		}
	}
	uses := map[string]source.FileUse{} // by absolute path, as one root may lie inside another
	for k, group := range groups {
		for path, use := range surveyGroup(group) {
			file := filepath.Join(k.root, filepath.FromSlash(path))
			uses[file] = source.FileUse{Imported: use.Imported || uses[file].Imported, Arguments: slices.Concat(use.Arguments, uses[file].Arguments)}
		}
	}
	for k, group := range groups {
		inRoot := map[string]source.FileUse{}
		for file, use := range uses {
			if path, inside := project.Within(k.root, file); inside {
				inRoot[filepath.ToSlash(path)] = use
			}
		}
		for _, t := range group {
			t.config.Uses = inRoot
		}
	}
}

// surveyGroup loads templates that share their root and settings, and marks those that the others include.
func surveyGroup(group []*target) map[string]source.FileUse {
	first := group[0]
	loader := load.New(&project.Root{Dir: first.root.Dir, Encoding: first.root.Encoding}, first.config.Limits)
	var users []*load.File
	for _, t := range group {
		switch {
		case !load.MayUseFiles(t.Text): // it need not be parsed twice
		case t.isStdin:
			users = append(users, loader.Source(t.Name, t.config.Path, t.Text))
		default:
			if f := loader.Open(t.config.Path); f != nil {
				users = append(users, f)
			}
		}
	}
	included := load.Included(users)
	for _, t := range group {
		t.included = included[t.config.Path] && !t.isStdin
	}
	return loader.Uses()
}

// each does the work for every target that could be read. It reports to c those that fail, and returns the
// others by name. If faults are findings, a source that is too large to read has one and does not fail.
func each(c *cli.Command, targets []*target, faultsAreFindings bool, work func(*target)) (done []*target, failed bool) {
	do := func(t *target) *target {
		if t.err == nil {
			work(t)
		}
		return t
	}
	said := map[string]bool{} // faulty settings fail every file below them, and many files may use one
	isNew := func(message string) bool {
		defer func() { said[message] = true }()
		return !said[message]
	}
	for t := range parallel.Map(slices.Values(targets), do) {
		for _, warning := range t.warnings {
			if isNew(warning) {
				c.Warn(warning)
			}
		}
		if faults := source.Diagnostics(t.err); faultsAreFindings && len(faults) == 1 && faults[0].File != nil {
			found := lint.Findings{}
			found.AddErrors(t.err)
			t.findings, t.err = found.List(), nil
		}
		if t.err == nil {
			done = append(done, t)
		} else if failed = true; isNew(t.err.Error()) {
			c.Report(t.err)
		}
	}
	slices.SortStableFunc(done, func(a, b *target) int { return strings.Compare(a.Name, b.Name) })
	return done, failed
}
