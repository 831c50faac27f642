package merge

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/host/secret"
	"github.com/sscript-lang/sscript/source"
)

// This file has what --out, --locale and --where share: each is Simple-Script that runs once for each row.

// A rowInput is what every run for one row is given.
type rowInput struct {
	data   any
	stream uint64 // of random draws
	locale string // empty for that of the job's Config
}

// execute runs a program for the row.
func (in rowInput) execute(ctx context.Context, p dialect.Program, w io.Writer) error {
	if in.locale != "" {
		p = p.InLocale(in.locale)
	}
	return p.Execute(ctx, w, in.data, in.stream)
}

// A flagTemplate is the compiled source of a flag. It is never escaped, and can use no file.
type flagTemplate struct {
	file    *source.File
	program dialect.Program
}

func compileFlag(name, src string, config dialect.Config) (*flagTemplate, error) {
	config.Escape, config.Files, config.Path = "none", noFiles(name), name
	program, err := dialect.All()[0].Compile(name, src, config)
	return &flagTemplate{source.NewFile(name, src), program}, err
}

// noFiles is the root for source in a flag, whose name it holds. A nil root would refuse with advice for Go programs.
type noFiles string

func (flag noFiles) Open(string) (fs.File, error) {
	return nil, errors.New(string(flag) + " can use no file")
}

// render returns the template's text for a row.
func (t *flagTemplate) render(ctx context.Context, in rowInput) (string, error) {
	var text strings.Builder
	err := in.execute(ctx, t.program, &text)
	return text.String(), err
}

// flagError returns an error about the result of a flag's source, which it points at as a whole.
func flagError(file *source.File, message string) error {
	return &source.Diagnostic{
		File: file, Span: source.Span{End: source.Pos(len(file.Text()))},
		Severity: source.RuntimeError, Message: message,
	}
}

// withoutSecrets takes a row's secrets out of an error about the template's result. The runs see to their own errors.
func (t *flagTemplate) withoutSecrets(err error, variables any) error {
	reader := host.NewReader[flagTemplate]()
	run := secret.Run{Reader: reader, Data: reader.Read(variables), Files: []*source.File{t.file}}
	if d, ok := err.(*source.Diagnostic); ok && d.File == t.file && d.Err == nil {
		return run.Hide(d)
	}
	if files.IsFailure(err) {
		return run.Hide(&source.Diagnostic{File: t.file, Message: err.Error(), Err: err}).Err
	}
	return err
}
