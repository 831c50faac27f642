// Package interp compiles and runs Simple-Script: text with expressions in braces.
//
// [Compile] a template once, then run the [Program] as often as you like, from any
// number of goroutines. [CompileExpr] does the same for the inside of one hole.
// [Limits] are on by default, so a template may come from a stranger.
//
// # Data
//
// The variables of a run start as its data: nil, a map with string keys, a struct, a
// pointer to either, or a record [Value]. Only what the template reads is looked at,
// and nothing is ever changed. Numbers and booleans become numbers, slices vectors, and
// maps and structs records. A struct field goes by its sscript tag, else its json tag,
// and by its name too. A few standard interfaces say how a value is read, such as error,
// [fmt.Stringer] and [encoding.TextMarshaler]; other methods need [WithGoAccess].
//
// # Errors
//
// Every error from compiling or running wraps a [*source.Diagnostic], which has the place.
// [errors.Is] tells [ErrLimit], and the context's, the writer's or a host function's own error.
package interp

import (
	"context"
	"io"
	"io/fs"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/load"
)

// A Program is a compiled template. It never changes, and any number of
// goroutines may run it at once, on the same data too.
type Program struct {
	unit  *unit
	write action
}

// Compile prepares a template. The name is for messages, and picks the escape
// mode unless [WithEscape] does. The error lists every broken hole.
func Compile(name, src string, opts ...Option) (*Program, error) {
	config := newConfig(name, opts)
	return compileFile(config, config.files, func(l *load.Loader) *load.File {
		l.Document = config.document
		f := l.Source(name, config.path, src)
		if document, ok := config.document.(wordDocument); ok && !f.Broken {
			document.AddCommands(f.Tree)
		}
		return f
	})
}

// A wordDocument puts the commands for its formatting among the text of its tree. See escape/word.go.
type wordDocument interface{ AddCommands(*ast.Template) }

// CompileFS prepares the template that fsys has under name, with the files that it includes, imports and reads.
// All are read now, and no run touches fsys. No path in a template leads out of fsys, or to a hidden file.
func CompileFS(fsys fs.FS, name string, opts ...Option) (*Program, error) {
	return compileFile(newConfig(name, opts), fsys, func(l *load.Loader) *load.File { return l.Open(name) })
}

func compileFile(config *config, fsys fs.FS, open func(*load.Loader) *load.File) (_ *Program, err error) {
	defer budget.Stopped(compiling, config.name, &err)
	loader := newLoader(config.common.TakeContext(), fsys, config)
	main := open(loader)
	c := newCompiler(config, loader, nil)
	if err := c.compile(); err != nil {
		return nil, err
	}
	return c.program(main), nil
}

func (c *compiler) program(f *load.File) *Program {
	u := c.units[c.names.Top(f)]
	return &Program{u, u.write}
}

// Render compiles a template and runs it once. It has no name, so unless an option
// names an escape mode, only a template that starts as HTML or XML does is escaped.
func Render(src string, data any, opts ...Option) (string, error) {
	p, err := Compile("template", src, opts...)
	if err != nil {
		return "", err
	}
	return p.Render(context.Background(), data)
}

// Render runs the template and returns its text, which is empty after an error.
func (p *Program) Render(ctx context.Context, data any, opts ...RunOption) (string, error) {
	var text textWriter
	if err := p.Execute(ctx, &text, data, opts...); err != nil {
		return "", err
	}
	return text.String(), nil
}

// Execute runs the template and writes its text to w as it goes, in pieces of
// some kilobytes. After an error w may have been given the start of the text.
func (p *Program) Execute(ctx context.Context, w io.Writer, data any, opts ...RunOption) (err error) {
	r := p.unit.newRun()
	defer r.finish(&err)
	r.Start(ctx, p.unit.Unit, data)
	r.bind(opts)
	r.openOutput(w)
	p.write(r)
	r.At = &p.unit.end.at
	r.endOutput()
	r.finished = true
	return nil
}

// textWriter grows by doubling, which leaves less garbage than append does.
type textWriter struct{ strings.Builder }

func (t *textWriter) Write(p []byte) (int, error) {
	t.Grow(len(p))
	return t.Builder.Write(p)
}
