// Package commit finds the sources that a commit concerns, for sscript-vet --pre-commit.
package commit

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/parallel"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/internal/vet"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// A Commit is what a hook is run for. All the repository's sources are read, since only
// they tell which files are parts, but only those that the commit concerns are checked.
type Commit struct {
	sources []string // the named ones, then the tracked ones
	shared  []string // the data files of every source

	// The keys of these are as [project.Place] gives them.
	named   map[string]bool // sources
	changed map[string]bool // files of any kind, also deleted ones
}

// New asks git for the changes, as pre-commit names neither a deleted file nor one that a template merely reads.
// Each named path is a source, unless it is a sample, a schema, a catalogue or settings.
// Shared are the data files that flags give.
func New(named, shared []string) (*Commit, error) {
	tracked, changed, err := files.Commit()
	if err != nil {
		return nil, err
	}
	c := &Commit{shared: shared, named: map[string]bool{}, changed: map[string]bool{}}
	companion := regexp.MustCompile(`(?i)\.(sample|schema)\.(json|ya?ml|toml)$`)
	for i, path := range slices.Concat(named, changed) {
		file := project.Place(path)
		c.changed[file] = true
		isCompanion := companion.MatchString(path) || project.IsCatalog(path) || filepath.Base(path) == project.FileName
		if i < len(named) && !isCompanion {
			c.named[file], c.sources = true, append(c.sources, path)
		}
	}
	for _, path := range tracked {
		if !cli.IsSourceName(path) {
			continue
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() { // a sparse checkout lacks some
			c.sources = append(c.sources, filepath.FromSlash(path))
		}
	}
	return c, nil
}

// Sources returns the paths to read: none if nothing has changed.
// Faulty settings exclude nothing, and are reported by the check.
func (c *Commit) Sources(settings *project.Finder) []string {
	if len(c.changed) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(c.sources), func(path string) bool {
		excluded, _ := settings.ExcludedOnTheWay(path)
		return excluded
	})
}

// Concerned returns the targets that are named, or depend on a file that has changed. A source
// that has changed but is not named is one that pre-commit's own settings leave out.
func (c *Commit) Concerned(targets []*vet.Target, settings *project.Finder) []*vet.Target {
	// The data of a part counts for its includers too, as it decides how the part is checked.
	hasNewData := func(file string) bool { return slices.ContainsFunc(settings.Candidates(file), c.hasChanged) }
	hasNewCatalog := slices.ContainsFunc(slices.Collect(maps.Keys(c.changed)), project.IsCatalog)
	keep := func(t *vet.Target) *vet.Target {
		file := project.Place(t.Path)
		isNewPart := func(used string) bool { return used != file && (c.hasChanged(used) || hasNewData(used)) }
		if c.named[file] || hasNewData(file) ||
			slices.ContainsFunc(slices.Concat(t.SchemaFiles, c.shared), c.hasChanged) ||
			slices.ContainsFunc(usedFiles(t), isNewPart) || hasNewCatalog && hasMessages(t) {
			return t
		}
		return nil
	}
	kept := slices.Collect(parallel.Map(slices.Values(targets), keep))
	return slices.DeleteFunc(kept, func(t *vet.Target) bool { return t == nil })
}

// hasChanged reports whether a file has changed, or the one that it is a link to.
func (c *Commit) hasChanged(path string) bool {
	// Most candidates do not exist, and resolving links is slow.
	if _, err := os.Lstat(path); err != nil && filepath.IsAbs(path) {
		return c.changed[path]
	}
	file := project.Place(path)
	linked, _ := filepath.EvalSymlinks(file)
	return c.changed[file] || c.changed[linked]
}

// usedFiles returns the files that a template includes, imports or reads, at any depth, whether they exist or not.
func usedFiles(t *vet.Target) []string {
	if t.Root == nil || !load.MayUseFiles(t.Text) {
		return nil
	}
	root := &project.Root{Dir: t.Root.Dir, Encoding: t.Root.Encoding, Watch: new(project.Watcher)}
	load.New(root, t.Config.Limits).Source(t.Name, t.Config.Path, t.Text)
	return root.Watch.Paths()
}

// hasMessages reports whether a template, or a file that it uses, has a @t.
func hasMessages(t *vet.Target) bool {
	if t.Root == nil {
		return false
	}
	loader := load.New(t.Root, t.Config.Limits)
	loader.Source(t.Name, t.Config.Path, t.Text)
	return len(resolve.Files(loader.Files, resolve.Options{Hosts: t.Config.Functions}).Messages) > 0
}
