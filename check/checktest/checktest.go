// Package checktest proves a program's templates against the Go type of their data, in one call of a unit test.
package checktest

import (
	"io/fs"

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
// The pattern is as for interp.CompileSet, such as "**/*.sscript" or "page.html#row". A template that another one
// includes is checked through that, with its real arguments.
//
// Every finding fails the test, as under sscript-vet --strict, and so does a pattern that matches nothing.
// Give it the options that the program compiles with; [check.Disable] among them turns rules off.
func FS[Data any](t T, fsys fs.FS, pattern string, opts ...check.Option) {
	t.Helper()
	paths, function, err := load.Match(fsys, pattern)
	if err != nil {
		t.Errorf("the pattern %s finds no template: %v", pattern, err)
		return
	}
	config := option.Apply(append([]check.Option{check.WithType[Data]()}, opts...))
	config.Loaded = load.New(fsys, config.Limits)
	names := config.Loaded.OpenSet(paths, function)
	config.Uses = config.Loaded.Uses()

	var findings []source.Diagnostic
	for _, d := range config.Loaded.Faults { // a file that cannot be opened is in no template's findings
		if d.File.Text() == "" {
			findings = append(findings, *d)
		}
	}
	for _, name := range names {
		findings = append(findings, check.FS(fsys, name, func(c *option.Config) { *c = config })...)
	}
	for _, d := range lint.ByFile(findings, (*source.File).Name) {
		t.Errorf("\n%s [%s]\n%s%s", d.Heading(), d.Rule, d.Excerpt(), d.Trail())
	}
}
