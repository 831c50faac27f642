// Package project finds a project's settings for a source file: the nearest
// .sscript.toml above it, its schema, sample data and catalogues, and the root of the files that it may use.
package project

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/simple/message"
	"github.com/sscript-lang/sscript/source"
)

// FileName is what a file of settings is called.
const FileName = ".sscript.toml"

// A Config is one file of settings. Callers share it and must not change it.
type Config struct {
	Path      string       // absolute; empty if there is no such file
	Enable    []string     // rules
	Disable   []string     // rules
	Exclude   []string     // globs, from the file's folder
	Functions []string     // the names of the host's functions
	Schemas   []SchemaRule // in the order of the file

	Translations string // the folder of the catalogues, from the file's folder; empty if it names none
}

// CheckConfig returns what the settings tell a check.
func (c *Config) CheckConfig() source.CheckConfig {
	return source.CheckConfig{
		Enable: slices.Clone(c.Enable), Disable: slices.Clone(c.Disable), Functions: slices.Clone(c.Functions),
	}
}

// locate returns the absolute path for one that the settings give.
func (c *Config) locate(path string) string {
	path = filepath.FromSlash(path)
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(c.Path), path)
}

// RuleNames returns the names of the rules of all languages, each once.
func RuleNames() (names []string) {
	for _, language := range dialect.All() {
		for _, r := range language.Rules() {
			if !slices.Contains(names, r.Name) {
				names = append(names, r.Name)
			}
		}
	}
	return names
}

// A Finder reads each folder's settings once. It is safe for concurrent use.
type Finder struct {
	rules   []string
	workDir string

	mu       sync.Mutex
	folders  map[string]outcome        // by absolute path
	catalogs map[string]message.Reader // by the name of their folder
}

type outcome struct {
	config *Config
	err    error
}

// NewFinder returns a finder that refuses any rule but those given; with nil it takes all.
func NewFinder(rules []string) *Finder {
	workDir, _ := os.Getwd() // If this fails, the search ends at the current folder.
	return &Finder{rules: rules, workDir: workDir, folders: map[string]outcome{}, catalogs: map[string]message.Reader{}}
}

// For returns the settings for the file at path, which need not exist. Without a
// .sscript.toml they are empty. All files under one faulty .sscript.toml get the
// same error value; if the fault has a place, that is an [*files.Error].
func (f *Finder) For(path string) (*Config, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	found := f.inFolder(filepath.Dir(f.absolute(path)))
	return found.config, found.err
}

func (f *Finder) absolute(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(f.workDir, path)
}

func (f *Finder) inFolder(dir string) outcome {
	found, ok := f.folders[dir]
	if ok {
		return found
	}
	found.config, found.err = f.read(filepath.Join(dir, FileName))
	if errors.Is(found.err, fs.ErrNotExist) {
		found = outcome{config: &Config{}}
		if parent := filepath.Dir(dir); parent != dir {
			found = f.inFolder(parent)
		}
	}
	f.folders[dir] = found
	return found
}

// largest is far more bytes than any settings need.
const largest = 1 << 20

func (f *Finder) read(path string) (*Config, error) {
	name := nameFrom(f.workDir, path)
	switch info, err := os.Stat(path); {
	case err != nil: // The folder may be closed to this user, which the errors about its sources will say.
		return nil, fs.ErrNotExist
	case !info.Mode().IsRegular() || info.Size() > largest:
		return nil, files.Failure("read", name, errors.New("settings must be a plain file of at most 1 MiB"))
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, files.Failure("read", name, err)
	}
	config, err := parse(name, data, f.rules)
	if err != nil {
		return nil, err
	}
	config.Path = path
	return config, nil
}

// Excluded reports whether the settings for a file or folder exclude it or a folder above it.
func (f *Finder) Excluded(file string) (bool, error) {
	config, err := f.For(file)
	covers := func(glob string) bool { return f.covers(config, glob, file) }
	return err == nil && slices.ContainsFunc(config.Exclude, covers), err
}

// covers reports whether a glob in the settings for a file matches it or a folder above it.
func (f *Finder) covers(config *Config, glob, file string) bool {
	rel, found := Within(filepath.Dir(config.Path), f.absolute(file))
	for rel = filepath.ToSlash(rel); found && rel != "."; rel = path.Dir(rel) {
		if matches(glob, rel) {
			return true
		}
	}
	return false
}

// matches follows .gitignore: a glob with no "/" before its end matches a name at any depth.
func matches(glob, rel string) bool {
	glob = strings.TrimSuffix(glob, "/")
	if !strings.Contains(glob, "/") {
		rel = path.Base(rel)
	}
	return doublestar.MatchUnvalidated(strings.TrimPrefix(path.Clean(glob), "/"), rel)
}
