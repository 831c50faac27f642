// Package docx fills Word documents whose text has Simple-Script's holes, or the fields of Word's own mail merge.
//
// [Compile] a template once, then execute it as often as you like, from any number of goroutines.
// The language, the data, the options and the errors are those of package interp.
package docx

import (
	"bytes"
	"context"
	"io"
	"slices"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/internal/simple/word"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

// A Template is a compiled Word document. It never changes, and any number of goroutines may execute it at once.
type Template struct {
	document *word.Document
	program  *interp.Program
	options  word.Options
}

// Compile prepares the .docx file whose bytes are data. The name is for messages. Pictures for @image, and files to
// include, come from [interp.WithFiles]. Pictures are read by each run, and all else now.
func Compile(name string, data []byte, opts ...interp.Option) (*Template, error) {
	config := option.Apply(opts)
	document, err := word.Open(name, bytes.Clone(data), config.Limits)
	if err != nil {
		return nil, err
	}
	program, err := interp.Compile(name, document.Text, withDocument(opts, document)...)
	if err != nil {
		return nil, err
	}
	options := word.Options{Files: config.Files, Path: config.Path, Limits: config.Limits}
	return &Template{document, program, options}, nil
}

// Check is [check.Source] for a .docx file.
func Check(name string, data []byte, opts ...check.Option) []source.Diagnostic {
	document, err := word.Open(name, data, option.Apply(opts).Limits)
	if err == nil {
		return check.Source(name, []byte(document.Text), withDocument(opts, document)...)
	}
	if source.Diagnostics(err) == nil {
		err = &source.Diagnostic{File: source.NewFile(name, ""), Message: err.Error(), Err: err}
	}
	var findings lint.Findings
	findings.AddErrors(err)
	return findings.List()
}

func withDocument(opts []interp.Option, document *word.Document) []interp.Option {
	return append(slices.Clip(opts), func(c *option.Config) { c.Document = document })
}

// Execute runs the template, and writes the document to w. If the run fails, w is given nothing.
func (t *Template) Execute(ctx context.Context, w io.Writer, data any, opts ...interp.RunOption) error {
	one := Merge{template: t, writer: t.document.NewWriter(w, t.options)}
	if err := one.Add(ctx, data, opts...); err != nil {
		return err
	}
	return one.Close()
}

// A Merge is one document with any number of letters. Each starts on a new page,
// with its own headers, page numbers and list numbers. It is not safe for concurrent use.
type Merge struct {
	template *Template
	writer   *word.Writer
	filling  bytes.Buffer
	err      error
}

// NewMerge starts a document that is written to w as its letters come.
func (t *Template) NewMerge(w io.Writer) *Merge {
	options := t.options
	options.IsMerge = true
	return &Merge{template: t, writer: t.document.NewWriter(w, options)}
}

// Add runs the template for one letter. After an error the document is of no use, and [Merge.Close] fails too.
func (m *Merge) Add(ctx context.Context, data any, opts ...interp.RunOption) error {
	m.filling.Reset()
	err := m.template.program.Execute(ctx, &m.filling, data, opts...)
	if err == nil {
		err = m.writer.Add(m.filling.Bytes())
	}
	if m.err == nil {
		m.err = err
	}
	return err
}

// Close writes the rest of the document. It fails if there is no letter. It does not close the writer.
func (m *Merge) Close() error {
	if m.err != nil {
		return m.err
	}
	return m.writer.Close()
}
