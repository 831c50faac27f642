// Package compare runs Go's templates beside what they were converted to, and shows where the results differ.
package compare

import (
	"cmp"
	"context"
	htmltemplate "html/template"
	"io"
	"path"
	"slices"
	"strings"
	"testing/fstest"
	texttemplate "text/template"

	"github.com/aymanbagabas/go-udiff"

	"github.com/sscript-lang/sscript/internal/simple/convert"
	"github.com/sscript-lang/sscript/interp"
)

// A Set is a program's templates, and what both versions need to run.
type Set struct {
	Sources []convert.Source
	Options convert.Options
	Funcs   map[string]any
}

// Old runs the source of a file in Go's engine.
func (s Set) Old(file convert.File, data any) (string, error) {
	left, right, name := s.Options.Left, s.Options.Right, cmp.Or(file.Entry, file.Source.Path)
	if file.Engine == convert.HTML {
		return execute(htmltemplate.New("").Delims(left, right).Funcs(s.Funcs), s.needs(file), name, data)
	}
	return execute(texttemplate.New("").Delims(left, right).Funcs(s.Funcs), s.needs(file), name, data)
}

// needs returns the sources that Go parses to run a file, in their order. The file's own is the last.
func (s Set) needs(file convert.File) []convert.Source {
	var needed []convert.Source
	for _, used := range file.Uses {
		i := slices.IndexFunc(s.Sources, func(src convert.Source) bool { return src.Path == used })
		needed = append(needed, s.Sources[i])
	}
	return append(needed, file.Source)
}

// A goTemplate is the Template of either engine.
type goTemplate[T any] interface {
	New(name string) T
	Parse(text string) (T, error)
	ExecuteTemplate(w io.Writer, name string, data any) error
}

func execute[T goTemplate[T]](set T, sources []convert.Source, name string, data any) (string, error) {
	for _, src := range sources {
		// ParseFiles names a template without its folder, and other programs name it by its path.
		for _, name := range slices.Compact([]string{path.Base(src.Path), src.Path}) {
			if _, err := set.New(name).Parse(src.Text); err != nil {
				return "", err
			}
		}
	}
	var out strings.Builder
	err := set.ExecuteTemplate(&out, name, data)
	return out.String(), err
}

// New runs one of the converted files.
func (s Set) New(files []convert.File, file convert.File, data any) (string, error) {
	fsys := fstest.MapFS{}
	for _, f := range files {
		fsys[f.Path] = &fstest.MapFile{Data: []byte(f.Text)}
	}
	program, err := interp.CompileFS(fsys, file.Path, interp.WithGoAccess(), interp.WithFuncs(s.Funcs))
	if err != nil {
		return "", err
	}
	return program.Render(context.Background(), data)
}

// Diff returns the difference between a file's two results as a unified diff, or "" if they are the same:
// text byte for byte, and HTML as a browser parses it.
func Diff(file convert.File, old, new string) string {
	if old == new {
		return ""
	}
	if file.Engine == convert.HTML {
		old, new = parsedPage(old), parsedPage(new)
	}
	return udiff.Unified(file.Source.Path, file.Path, old, new)
}
