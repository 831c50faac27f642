package interp

import (
	"context"
	"io"
	"io/fs"
	"slices"
	"sync"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/load"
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
	names    []string
	programs map[string]*Program
}

// CompileSet compiles the files of fsys that match a pattern, which is as for [path.Match],
// with ** for any number of folders: "pages/**/*.sscript". The error lists the faults
// of all of them. It is an error if no file matches.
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
	names, err := load.Glob(s.files, s.pattern)
	if err == nil && len(names) == 0 {
		err = fs.ErrNotExist
	}
	if err != nil {
		return setError(s.pattern, "this pattern finds no template: "+err.Error(), err)
	}
	if s.current != nil && slices.Equal(names, s.current.names) && !s.current.loader.Changed() {
		return nil
	}
	loader := newLoader(ctx, s.files, s.config)
	files := make([]*load.File, len(names))
	for i, name := range names {
		files[i] = loader.Open(name)
	}
	c := newCompiler(s.config, loader, nil)
	if err := c.compile(); err != nil {
		return err
	}
	s.current = &compiledSet{names: names, programs: map[string]*Program{}}
	for i, name := range names {
		s.current.programs[name] = c.program(files[i])
	}
	if s.config.reloads {
		s.current.loader = loader
	}
	return nil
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
func (s *Set) Execute(ctx context.Context, w io.Writer, name string, data any, opts ...RunOption) error {
	set, err := s.compiled(ctx)
	if err != nil {
		return err
	}
	p := set.programs[name]
	if p == nil {
		return setError(name, "the set has no such template"+wording.Hint(name, set.names), fs.ErrNotExist)
	}
	return p.Execute(ctx, w, data, opts...)
}

func setError(name, message string, cause error) error {
	return &source.Diagnostic{File: source.NewFile(name, ""), Message: message, Err: cause}
}
