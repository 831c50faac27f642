package merge

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/pdf"
	"github.com/sscript-lang/sscript/internal/simple/word"
)

// This file has what Word templates add. Their runs write a filling, of which a [word.Writer] makes a document.

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

func isPDF(path string) bool { return hasExtension(path, ".pdf") }

func isDocument(path string) bool { return isPDF(path) || hasExtension(path, ".docx") }

const onlyFromWord = "names a kind of file that only a Word template can make; " +
	"write the template as a .docx, or end the name in another way, such as .txt or .html"

// CheckOut fails if the job cannot make the kind of file that Out names.
func (job *Job) CheckOut() (err error) {
	switch {
	case job.Word == nil && isDocument(job.Out):
		err = fmt.Errorf("--out %s %s", job.Out, onlyFromWord)
	case job.Word != nil && !isDocument(job.Out) && !cli.ToStdout(job.Out):
		err = fmt.Errorf("a Word template cannot make %s; end --out in .docx or .pdf", job.Out)
	case isPDF(job.Out):
		_, err = pdf.Find()
	}
	return err
}

// guardPicture fails if path is a picture under another name. The Inputs lack pictures, as any row may name one.
func guardPicture(path string) error {
	start := files.Peek(path, 16) // What cannot be read here, no run can read either.
	if kind := http.DetectContentType(start); kind == "image/png" || kind == "image/jpeg" {
		return errors.New("--out would overwrite " + path + ", which is a picture; give the result another name")
	}
	return nil
}

func (job *Job) newWriter(w io.Writer, isMerge bool) *word.Writer {
	config := job.Config
	options := word.Options{Files: config.Files, Path: config.Path, Limits: config.Limits, IsMerge: isMerge}
	return job.Word.NewWriter(w, options)
}

// WriteDocument writes to w the .docx for the filling of one run. It is safe for concurrent use.
func (job *Job) WriteDocument(w io.Writer, filling []byte) error {
	document := job.newWriter(w, false)
	if err := document.Add(filling); err != nil {
		return err
	}
	return document.Close()
}

// writeFile writes to w the whole file for one run: its text, or the document that it fills.
func (job *Job) writeFile(w io.Writer, run func(io.Writer) error) error {
	if job.Word == nil {
		return run(w)
	}
	var filling bytes.Buffer
	if err := run(&filling); err != nil {
		return err
	}
	return job.WriteDocument(w, filling.Bytes())
}

// deliver sends the command's only file to Out, as a PDF if that is its name.
func (job *Job) deliver(ctx context.Context, c *cli.Command, write func(io.Writer) error) error {
	if job.Word != nil && cli.ToStdout(job.Out) && cli.IsTerminal(os.Stdout) {
		return errors.New("a Word document cannot be shown on a terminal; " +
			"add --out letter.docx or --out letter.pdf, or look at it with sscript preview")
	}
	if job.Word != nil {
		if err := guardPicture(job.Out); err != nil {
			return err
		}
	}
	return c.Deliver(ctx, job.Out, job.Streams, func(w io.Writer) error {
		if isPDF(job.Out) {
			return pdf.Convert(ctx, w, write)
		}
		return write(w)
	})
}

// toPDFs writes a PDF for each row. The documents wait for one start of LibreOffice.
func (m *merger) toPDFs(ctx context.Context) error {
	documents, err := pdf.NewBatch()
	if err != nil {
		return err
	}
	defer documents.Close()
	var rows []datafile.Row
	var paths []string
	m.put = func(row datafile.Row, path string, document []byte) error {
		err := documents.Add(writing(document))
		if err == nil {
			rows, paths = append(rows, row), append(paths, path)
		}
		return err
	}
	err = m.all(ctx)
	if err == nil {
		err = documents.Convert(ctx)
	}
	for n := 0; err == nil && n < len(rows); n++ {
		var result bytes.Buffer
		failure := documents.Copy(&result, n)
		if failure == nil {
			failure = m.save(ctx, paths[n], rows[n].Line, result.Bytes())
		}
		err = cmp.Or(m.report(failure, rows[n]), context.Cause(ctx))
	}
	return err
}
