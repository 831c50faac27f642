// Package checktest proves a program's templates against the Go type of their data, in one call of a unit test.
package checktest

import (
	"io/fs"
	"slices"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/source"
)

// T is the part of [testing.TB] that [FS] needs.
type T interface {
	Helper()
	Errorf(format string, args ...any)
}

// FS checks the templates of fsys that match a pattern, and the files that they use, for data of the type Data.
// The pattern is as for interp.CompileSet, such as "**/*.sscript". A template that another one includes is checked
// through that, with its real arguments.
//
// Every finding fails the test, as under sscript-vet --strict, and so does a pattern that matches nothing.
// Give it the options that the program compiles with; [check.Disable] among them turns rules off.
func FS[Data any](t T, fsys fs.FS, pattern string, opts ...check.Option) {
	t.Helper()
	names, err := load.Glob(fsys, pattern)
	if err == nil && len(names) == 0 {
		err = fs.ErrNotExist
	}
	if err != nil {
		t.Errorf("the pattern %s finds no template: %v", pattern, err)
		return
	}
	config := option.Apply(append([]check.Option{check.WithType[Data]()}, opts...))
	loader := load.New(fsys, config.Limits)
	var templates []*load.File
	for _, name := range names {
		if f := loader.Open(name); f != nil {
			templates = append(templates, f)
		}
	}
	included := load.Included(templates)
	config.Uses = loader.Uses()

	var findings []source.Diagnostic
	for _, name := range slices.DeleteFunc(names, func(name string) bool { return included[name] }) {
		findings = append(findings, check.FS(fsys, name, func(c *option.Config) { *c = config })...)
	}
	for _, d := range lint.ByFile(findings, (*source.File).Name) {
		t.Errorf("\n%s [%s]\n%s%s", d.Heading(), d.Rule, d.Excerpt(), d.Trail())
	}
}
