// Package typed compiles a set of templates for one Go type of data, and checks them against it.
// A misspelt field then stops the program at its start, and Go's compiler refuses data of another type.
//
// It is apart from package interp because it links the checker.
package typed

import (
	"context"
	"io"
	"io/fs"
	"slices"
	"sync/atomic"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

// A Set is an [interp.Set] that runs only what has been checked for data of the type T.
// It is safe for concurrent use.
type Set[T any] struct {
	set      *interp.Set
	warnings atomic.Pointer[[]source.Diagnostic]
}

// CompileSet is [interp.CompileSet], followed by a check of the templates for data of the type T.
// The options serve both. The checker's errors fail the call; for its warnings see [Set.Warnings].
//
// A template that another one includes is checked through that, with its real arguments. Such a one on its own,
// and a fragment that the pattern does not name, is checked when it is first run.
// With [interp.WithReload] each change is checked too, and its errors are those of the next run.
func CompileSet[T any](fsys fs.FS, pattern string, opts ...interp.Option) (*Set[T], error) {
	s := &Set[T]{}
	config := option.Apply(append(slices.Clip(opts), check.WithType[T]()))
	config.Context = nil // the set must not keep it
	checks := func(ctx context.Context, loaded *load.Loader, names []string, isWhole bool) error {
		config := config
		config.Context, config.Loaded = ctx, loaded
		if isWhole { // otherwise no include gives the arguments
			config.Uses = loaded.Uses()
		}
		found := findings(config, names)
		var faults source.ErrorList
		for _, d := range found {
			if d.Severity != source.Warning {
				faults = append(faults, &d)
			}
		}
		if isWhole && faults == nil {
			s.warnings.Store(&found)
		}
		return faults.Err()
	}
	opts = append(slices.Clip(opts), func(c *option.Config) { c.Check = checks })
	set, err := interp.CompileSet(fsys, pattern, opts...)
	if err != nil {
		return nil, err
	}
	s.set = set
	return s, nil
}

func findings(config option.Config, names []string) []source.Diagnostic {
	var found []source.Diagnostic
	for _, name := range names {
		found = append(found, check.FS(nil, name, func(c *option.Config) { *c = config })...)
	}
	return lint.ByFile(found, (*source.File).Name)
}

// Execute is [interp.Set.Execute] for data of the type T.
func (s *Set[T]) Execute(ctx context.Context, w io.Writer, name string, data T, opts ...interp.RunOption) error {
	return s.set.Execute(ctx, w, name, data, opts...)
}

// Names returns the names of the templates that match the pattern, sorted.
func (s *Set[T]) Names() []string { return s.set.Names() }

// Warnings returns those of the last check of the whole set that found no error.
// Package checktest fails a test for them.
func (s *Set[T]) Warnings() []source.Diagnostic { return slices.Clone(*s.warnings.Load()) }
