package vet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/parallel"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/word"
	"github.com/sscript-lang/sscript/source"
)

// A Target is one file to check, and what became of it.
type Target struct {
	cli.Source
	Path     string
	isStdin  bool
	settings *project.Config
	Root     *project.Root // nil for a language that uses no other files
	Config   dialect.CheckConfig
	included bool // by another target, which has the same root and settings

	SchemaFiles []string // its schema, and those that this refers to

	Findings []source.Diagnostic
	Inputs   []source.Input
	Err      error
}

// Read reads the sources that paths name, with their settings.
func (j Job) Read(paths []string) []*Target {
	paths = slices.DeleteFunc(slices.Clone(paths), word.IsLockFile) // as *.docx names them too
	return slices.Collect(parallel.Map(cli.Sources(paths, j.Settings), func(found files.Found) *Target {
		t := &Target{Path: found.Path, Err: found.Err}
		t.Name, t.Language = found.Path, j.Reader.Lang.For(found.Path)
		if t.Err == nil {
			t.Err = j.prepare(t)
		}
		return t
	}))
}

func (j Job) prepare(t *Target) error {
	src, err := j.Reader.Read(t.Path)
	if err != nil {
		return err
	}
	t.Source, t.Data = *src, nil
	if err := j.Escape.Check(src.Language); err != nil {
		return fmt.Errorf("cannot check %s: %w", src.Name, err)
	}
	t.isStdin = t.Path == files.Stdin
	if t.isStdin {
		t.Path = cmp.Or(j.Reader.StdinName, t.Path)
	}
	t.settings, err = j.Settings.For(t.Path)
	if err != nil {
		return err
	}
	t.Config = t.settings.CheckConfig()
	t.Config.Limits, t.Config.Escape, t.Config.Context = j.Reader.Limits, string(j.Escape), j.Data.Context
	t.Config.Document = src.Document()
	if src.Language.Name() != dialect.All()[0].Name() {
		return nil
	}
	t.Root, t.Config.Path, err = project.FindRoot(t.Path, j.Root)
	if err != nil {
		return err
	}
	t.Root.Encoding, t.Root.Watch, t.Config.Files = j.Reader.Encoding, j.Watch, t.Root
	t.Config.Translations = j.Settings.Translations(t.Root, t.Config.Path)
	return nil
}

// Inputs returns what those of the targets read that have no fault.
func Inputs(targets []*Target) (all []source.Input) {
	for _, t := range targets {
		if t.Err == nil {
			inputs, _ := t.Language.Inputs(t.Name, t.Text, t.Config)
			all = append(all, inputs...)
		}
	}
	return all
}

// findUses tells each target what the others do with it, and with the files that it uses.
func findUses(targets []*Target) {
	type key struct {
		root     string
		settings string
	}
	groups := map[key][]*Target{}
	for _, t := range targets {
		if t.Err == nil && t.Root != nil {
			k := key{t.Root.Dir, t.settings.Path}
			groups[k] = append(groups[k], t)
		}
	}
	uses := project.Uses{}
	for _, group := range groups {
		for path, use := range usesIn(group) {
			uses.Add(group[0].Root.Abs(path), use)
		}
	}
	for k, group := range groups {
		inRoot := uses.Under(k.root)
		for _, t := range group {
			t.Config.Uses = inRoot
		}
	}
}

// usesIn loads templates that share their root and settings, and marks those that the others include.
func usesIn(group []*Target) map[string]source.FileUse {
	first := group[0]
	loader := load.New(&project.Root{Dir: first.Root.Dir, Encoding: first.Root.Encoding}, first.Config.Limits)
	var users []*load.File
	for _, t := range group {
		switch {
		case !load.MayUseFiles(t.Text): // It uses no file, so it need not be parsed here too.
		case t.isStdin || t.Word != nil:
			users = append(users, loader.Source(t.Name, t.Config.Path, t.Text))
		default:
			if f := loader.Open(t.Config.Path); f != nil {
				users = append(users, f)
			}
		}
	}
	included := load.Included(users)
	for _, t := range group {
		t.included = included[t.Config.Path] && !t.isStdin
	}
	return loader.Uses()
}
