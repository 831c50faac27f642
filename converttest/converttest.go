// Package converttest shows, in one call of a unit test, that what sscript convert wrote gives the same as a program's
// templates of text/template or html/template.
package converttest

import (
	"context"
	htmltemplate "html/template"
	"io"
	"io/fs"
	"strings"
	texttemplate "text/template"

	"github.com/sscript-lang/sscript/internal/simple/convert"
	"github.com/sscript-lang/sscript/internal/simple/convert/compare"
	"github.com/sscript-lang/sscript/interp"
)

// T is the part of [testing.TB] that [Same] needs.
type T interface {
	Helper()
	Errorf(format string, args ...any)
}

// A Template is one of text/template or of html/template.
type Template interface {
	*texttemplate.Template | *htmltemplate.Template
	Name() string
	Execute(w io.Writer, data any) error
}

// Same runs the old template, parsed as the program parses it, and the converted file that has a name in files.
// It does so for each of the values, or for nil if there is none. The test fails with a diff unless text has the same
// bytes, and HTML is the same page to a browser. It also fails if either version does.
//
// For a template that the program runs with ExecuteTemplate, give old.Lookup(name).
// As in a set, the name "page.html.sscript#row" runs one definition.
func Same[Old Template](t T, old Old, files fs.FS, name string, funcs map[string]any, values ...any) {
	t.Helper()
	if old == nil {
		t.Errorf("the old template for %s is nil; Lookup gives that for a name that is not defined", name)
		return
	}
	set, err := interp.CompileSet(files, name, interp.WithGoAccess(), interp.WithFuncs(funcs))
	if err != nil {
		t.Errorf("%s does not compile: %v", name, err)
		return
	}
	file := convert.File{Source: convert.Source{Path: old.Name()}, Engine: convert.Text, Path: name}
	if _, isHTML := any(old).(*htmltemplate.Template); isHTML {
		file.Engine = convert.HTML
	}
	if len(values) == 0 {
		values = []any{nil}
	}
	for i, value := range values {
		var before, after strings.Builder
		if err := old.Execute(&before, value); err != nil {
			t.Errorf("value %d: the old template for %s fails: %v", i+1, name, err)
		} else if err := set.Execute(context.Background(), &after, name, value); err != nil {
			t.Errorf("value %d: %s fails: %v", i+1, name, err)
		} else if diff := compare.Diff(file, before.String(), after.String()); diff != "" {
			t.Errorf("value %d: the results differ:\n%s", i+1, diff)
		}
	}
}
