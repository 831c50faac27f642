package interp

import (
	"context"
	"io"
	"io/fs"
	"maps"
	"slices"
	"sync"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/message"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Set is the templates of a service, compiled together. What several of them include
// or import is read and compiled once. It is safe for concurrent use.
type Set struct {
	files   fs.FS
	pattern string
	config  *config

	mu      sync.Mutex // guards current, if the set reloads
	current *compiledSet
}

type compiledSet struct {
	loader   *load.Loader // nil unless the set reloads
	catalogs message.Catalogs
	paths    []string // of the files that match
	names    []string // the same, or their fragments if the pattern names one
	entries  map[string]entry
}

// An entry is a template or a fragment of a set.
type entry struct {
	*Program
	check func() error // nil unless a typed set has left the check to the first run
}

// CompileSet compiles the files of fsys that match a pattern, which is as for [path.Match],
// with ** for any number of folders: "pages/**/*.sscript". The error lists the faults
// of all of them. It is an error if no file matches. With a pattern such as "page.html#row" the set has only
// that fragment of each file.
func CompileSet(fsys fs.FS, pattern string, opts ...Option) (*Set, error) {
	s := &Set{files: fsys, pattern: pattern, config: newConfig("", opts)}
	if err := s.update(s.config.common.TakeContext()); err != nil {
		return nil, err
	}
	return s, nil
}

// WithReload makes a [Set] notice changed, new and deleted files before each run, and report
// a fault in them as that run's error. That reads every file each time, so it is for development.
func WithReload() Option { return func(c *options) { c.Reloads = true } }

// update compiles the files, unless they are as they were.
func (s *Set) update(ctx context.Context) (err error) {
	defer budget.Stopped(compiling, s.pattern, &err)
	paths, function, err := load.Match(s.files, s.pattern)
	if err != nil {
		return setError(s.pattern, "this pattern finds no template: "+err.Error(), err)
	}
	if s.current != nil && s.isCurrent(paths) {
		return nil
	}
	loader := newLoader(ctx, s.files, s.config)
	roots := loader.OpenSet(paths, function)
	c := newCompiler(s.config, loader, nil)
	if err := c.compile(); err != nil {
		return err
	}
	set := &compiledSet{catalogs: c.shared.catalogs, paths: paths, names: paths, entries: map[string]entry{}}
	if function != "" {
		set.names = roots
	}
	for _, path := range paths {
		set.add(c, loader.Open(path), function)
	}
	if s.config.check != nil {
		if err := s.config.check(ctx, loader, roots, true); err != nil {
			return err
		}
		set.checkLater(s.config, loader, roots)
	}
	if s.config.reloads {
		set.loader = loader
	}
	s.current = set
	return nil
}

// isCurrent reports whether the templates and the catalogues are still those that were compiled.
func (s *Set) isCurrent(paths []string) bool {
	catalogs, faults := message.Read(s.config.translations)
	return len(faults) == 0 && slices.Equal(catalogs, s.current.catalogs) &&
		slices.Equal(paths, s.current.paths) && !s.current.loader.Changed()
}

// add adds a file and its fragments, or only one fragment if function names it.
func (set *compiledSet) add(c *compiler, f *load.File, function string) {
	if function == "" {
		set.entries[f.Path] = entry{Program: c.program(f)}
	}
	for _, s := range c.names.Top(f).Definitions() {
		if function == "" || function == s.Def.Name.Name {
			set.entries[f.Path+"#"+s.Def.Name.Name] = entry{Program: c.fragment(s)}
		}
	}
}

// checkLater makes the first run of each other entry check it. Most functions and parts
// are not meant to run on the set's data, so their errors must not stop the set.
func (set *compiledSet) checkLater(config *config, loader *load.Loader, checked []string) {
	for name, e := range set.entries {
		e.check = sync.OnceValue(func() error {
			return config.check(context.Background(), loader, []string{name}, false)
		})
		set.entries[name] = e
	}
	for _, name := range checked {
		set.entries[name] = entry{Program: set.entries[name].Program}
	}
}

func (s *Set) compiled(ctx context.Context) (*compiledSet, error) {
	if !s.config.reloads {
		return s.current, nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	err := s.update(ctx)
	return s.current, err
}

// Names returns the paths of the templates that match the pattern, sorted.
func (s *Set) Names() []string {
	set, _ := s.compiled(context.Background()) // if reloading fails, the last set that compiled is kept
	return slices.Clone(set.names)
}

// Execute is [Program.Execute] for the template at a path. If the set has none there, the error wraps [fs.ErrNotExist].
//
// A name such as "page.html#row" is a fragment: it runs only the function row that the file defines. Each parameter
// is what the data has under its name, or else its default.
func (s *Set) Execute(ctx context.Context, w io.Writer, name string, data any, opts ...RunOption) error {
	set, err := s.compiled(ctx)
	if err != nil {
		return err
	}
	e, ok := set.entries[name]
	if !ok {
		hint := wording.Hint(name, slices.Sorted(maps.Keys(set.entries)))
		return setError(name, "the set has no such template"+hint, fs.ErrNotExist)
	}
	if e.check != nil && e.check() != nil {
		return e.check()
	}
	return e.Execute(ctx, w, data, opts...)
}

func setError(name, message string, cause error) error {
	return &source.Diagnostic{File: source.NewFile(name, ""), Message: message, Err: cause}
}
